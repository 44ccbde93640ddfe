/* Verifies subsumption and subsumption resolution, for pairs and sets. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "verifier.h"

static void print_verdict(sr_verdict verdict, sr_numbers positions) {
    static const char *const words[] = {"none", "subsumed", "resolved", "unknown"};
    fputs(words[verdict], stdout);
    if (verdict != SR_RESOLVED) return;
    putchar('(');
    print_numbers(positions);
    putchar(')');
}

static void print_hits(const sr_hits *hits, sr_verdict verdict) {
    const char *separator = "";
    putchar('[');
    for (size_t i = 0; i < sr_hits_count(hits); i++) {
        if (sr_hits_array(hits)[i].verdict != verdict) continue;
        printf("%s%" PRIu64, separator, sr_hits_array(hits)[i].id);
        separator = ",";
    }
    putchar(']');
}

static sr_conclusion ask(Verifier *verifier, const sr_statement *statement, sr_rule rule, uint32_t position) {
    sr_conclusion answer;
    const Input *input = &verifier->input;
    if (statement->kind == SR_STATEMENT_PAIR) {
        require(input, check_pair(input->handle, statement, rule, position, &answer));
    } else {
        query_prepare(input, verifier->query, statement);
        require(input, sr_query_use_rule(verifier->query, rule, position));
        const sr_set *set = sets_current(&verifier->sets, input);
        require(input, sr_set_forward(set, statement->clause, verifier->query, &answer));
    }
    return answer;
}

static bool can_cut(Verifier *verifier, const sr_statement *statement, uint64_t position) {
    if (statement->rule == SR_RULE_RESOLUTION_AT && position != statement->rule_position) return false;
    return ask(verifier, statement, SR_RULE_RESOLUTION_AT, (uint32_t)position).verdict == SR_RESOLVED;
}

static bool is_shortened_rightly(sr_clause main, sr_conclusion answer) {
    const size_t before = answer.position, size = sizeof(sr_literal);
    return before < main.length && answer.clause.length == main.length - 1 &&
           !memcmp(answer.clause.literals, main.literals, before * size) &&
           !memcmp(answer.clause.literals + before, main.literals + before + 1, (main.length - 1 - before) * size);
}

static bool is_right_verdict(Verifier *verifier, const sr_statement *statement, sr_conclusion answer) {
    if (answer.verdict == SR_RESOLVED && !is_shortened_rightly(statement->clause, answer)) return false;
    if (statement->verdict == SR_UNKNOWN) return true;
    if (statement->verdict != SR_RESOLVED) return answer.verdict == statement->verdict;
    if (answer.verdict == SR_RESOLVED && numbers_contain(statement->positions, answer.position)) return true;
    /* A recording lists one position of several, so both it and ours are checked on their own. */
    if (answer.verdict == SR_RESOLVED && statement->recorded)
        return can_cut(verifier, statement, answer.position) &&
               can_cut(verifier, statement, statement->positions.values[0]);
    return answer.verdict == SR_SUBSUMED && statement->incomplete &&
           can_cut(verifier, statement, statement->positions.values[0]);
}

void verify_verdict(Verifier *verifier, const sr_statement *statement) {
    const sr_conclusion answer = ask(verifier, statement, statement->rule, statement->rule_position);
    if (!report(verifier, statement, statement->has_answer && is_right_verdict(verifier, statement, answer))) return;
    if (statement->has_answer) {
        fputs("expected ", stdout);
        print_verdict(statement->verdict, statement->positions);
        fputs(", got ", stdout);
    }
    const uint64_t position = answer.position;
    print_verdict(answer.verdict, (sr_numbers){&position, 1});
    putchar('\n');
}

/* Asks a backward query, and returns how many of its hits the statement lists. */
static size_t listed_hits(Verifier *verifier, const sr_statement *statement) {
    const Input *input = &verifier->input;
    query_prepare(input, verifier->query, statement);
    const sr_set *set = sets_current(&verifier->sets, input);
    require(input, sr_set_backward(set, statement->clause, verifier->query, verifier->hits));
    size_t listed = 0;
    for (size_t i = 0; i < sr_hits_count(verifier->hits); i++) {
        const sr_hit hit = sr_hits_array(verifier->hits)[i];
        listed += numbers_contain(hit.verdict == SR_SUBSUMED ? statement->subsumed : statement->resolved, hit.id);
    }
    return listed;
}

void verify_backward(Verifier *verifier, const sr_statement *statement) {
    size_t listed = listed_hits(verifier, statement);
    const size_t count = sr_hits_count(verifier->hits);
    const size_t expected = statement->subsumed.count + statement->resolved.count;
    const bool is_right_count = count == expected || (count > expected && statement->incomplete);
    /* Which hits come first is up to the index, so the listed ones need only be among all. */
    if (is_right_count && listed < expected && statement->has_hit_limit) {
        sr_statement unlimited = *statement;
        unlimited.has_hit_limit = false;
        listed = listed_hits(verifier, &unlimited);
    }
    if (!report(verifier, statement, is_right_count && listed == expected)) return;
    if (statement->has_answer) {
        fputs("expected ", stdout);
        print_numbers(statement->subsumed);
        fputs(", ", stdout);
        print_numbers(statement->resolved);
        fputs(", got ", stdout);
    }
    print_hits(verifier->hits, SR_SUBSUMED);
    fputs(", ", stdout);
    print_hits(verifier->hits, SR_RESOLVED);
    putchar('\n');
}
