/* Verifies subsumption demodulation. It plays the host, who accepts what the dump lists as accepted. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "verifier.h"

typedef struct {
    Verifier *verifier;
    const sr_statement *statement;
    bool *was_shown; /* for each accepted rewrite, and then each rejected one */
    bool is_wrong;
} Host;

static sr_listed_rewrite listed_form(const sr_rewrite *rewrite) {
    return (sr_listed_rewrite){.id = rewrite->id,
                               .equation = rewrite->equation,
                               .literal = rewrite->literal,
                               .reversed = rewrite->reversed,
                               .path = rewrite->path,
                               .path_length = rewrite->path_length,
                               .bindings = rewrite->witness.bindings,
                               .binding_count = rewrite->witness.binding_count};
}

static void print_term(const Input *input, sr_term term) {
    size_t size;
    const sr_status measured = sr_term_to_text(input->handle, term, NULL, 0, &size);
    if (measured != SR_ERROR_CAPACITY) require(input, measured);
    char *text = reallocate(NULL, size, 1);
    require(input, sr_term_to_text(input->handle, term, text, size, NULL));
    fputs(text, stdout);
    free(text);
}

static void print_rewrite(const Host *host, sr_listed_rewrite rewrite) {
    const Input *input = &host->verifier->input;
    fputs("rewrite(", stdout);
    if (host->statement->kind != SR_STATEMENT_DEMODULATE) printf("%" PRIu64 ",", rewrite.id);
    printf("%" PRIu32 ",%s,%" PRIu32 ",[", rewrite.equation, rewrite.reversed ? "second" : "first", rewrite.literal);
    for (size_t i = 0; i < rewrite.path_length; i++) printf("%s%" PRIu32, i ? "," : "", rewrite.path[i]);
    for (size_t i = 0; i < rewrite.binding_count; i++) {
        sr_term variable;
        require(input, sr_make_variable(input->handle, rewrite.bindings[i].variable, &variable));
        fputs(i ? "," : "],[", stdout);
        print_term(input, variable);
        fputs(" = ", stdout);
        print_term(input, rewrite.bindings[i].term);
    }
    fputs("])", stdout);
}

/* Only the first fault of a statement is printed. */
static void complain(Host *host, const char *before, sr_listed_rewrite rewrite, const char *after) {
    if (host->is_wrong) return;
    host->is_wrong = report(host->verifier, host->statement, false);
    fputs(before, stdout);
    print_rewrite(host, rewrite);
    puts(after);
}

/* The order of a statement's lists, as far as the literal. */
static bool is_before(const sr_listed_rewrite *a, const sr_listed_rewrite *b) {
    if (a->id != b->id) return a->id < b->id;
    if (a->equation != b->equation) return a->equation < b->equation;
    if (a->reversed != b->reversed) return b->reversed;
    return a->literal < b->literal;
}

static size_t first_not_before(sr_listed_rewrites list, const sr_listed_rewrite *key) {
    size_t low = 0, high = list.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (is_before(&list.values[middle], key)) low = middle + 1;
        else high = middle;
    }
    return low;
}

static bool has_path(const sr_listed_rewrite *candidate, const sr_listed_rewrite *listed) {
    return candidate->path_length == listed->path_length &&
           (!listed->path_length || !memcmp(candidate->path, listed->path, listed->path_length * sizeof *listed->path));
}

static bool has_bindings(const sr_listed_rewrite *candidate, const sr_listed_rewrite *listed) {
    size_t found = 0;
    for (size_t i = 0; i < candidate->binding_count && found < listed->binding_count; i++)
        found += candidate->bindings[i].variable == listed->bindings[found].variable &&
                 candidate->bindings[i].term == listed->bindings[found].term;
    return found == listed->binding_count;
}

/* What a list says about a candidate. */
typedef struct {
    bool has_occurrence; /* some entry is at its occurrence */
    bool has_bindings;   /* one of those has bindings */
    bool has_candidate;  /* one of those describes it */
} Listing;

/* It also marks the entries that describe the candidate. */
static Listing look_up(sr_listed_rewrites list, const sr_listed_rewrite *candidate, bool *marks) {
    Listing listing = {false, false, false};
    for (size_t i = first_not_before(list, candidate); i < list.count && !is_before(candidate, &list.values[i]); i++) {
        if (!has_path(candidate, &list.values[i])) continue;
        listing.has_occurrence = true;
        listing.has_bindings |= list.values[i].binding_count > 0;
        if (has_bindings(candidate, &list.values[i])) listing.has_candidate = marks[i] = true;
    }
    return listing;
}

static bool accepts_any(const sr_statement *statement, uint64_t id) {
    const size_t next = first_not_before(statement->accepted, &(sr_listed_rewrite){.id = id});
    return next < statement->accepted.count && statement->accepted.values[next].id == id;
}

/* Whether the statement claims to list every candidate with this stored clause. A search that ended early may have
   met others than this one does. */
static bool lists_all(const sr_statement *statement, uint64_t id) {
    const size_t accepted = statement->accepted.count;
    if (statement->incomplete || (statement->has_hit_limit && accepted >= statement->hit_limit)) return false;
    return statement->kind == SR_STATEMENT_DEMODULATE_BACKWARD ? !accepts_any(statement, id) : !accepted;
}

/* Each rejection reaches as far as it can without hiding a candidate that the statement tells from this one. */
static sr_choice choose(void *context, const sr_rewrite *rewrite) {
    Host *host = context;
    const sr_statement *statement = host->statement;
    const sr_listed_rewrite candidate = listed_form(rewrite);
    if (numbers_contain(statement->except, rewrite->id)) return SR_REJECT_PAIR;
    /* A recording has the bindings that fix the instance, and no others. */
    const sr_choice by_bindings = statement->recorded ? SR_REJECT_INSTANCE : SR_REJECT_CANDIDATE;
    if (statement->has_answer && !lists_all(statement, rewrite->id)) {
        const Listing accepted = look_up(statement->accepted, &candidate, host->was_shown);
        if (accepted.has_candidate) return SR_ACCEPT;
        if (accepted.has_occurrence) return by_bindings;
        return accepts_any(statement, rewrite->id) ? SR_REJECT_OCCURRENCE : SR_REJECT_PAIR;
    }
    const Listing rejected = look_up(statement->rejected, &candidate, host->was_shown + statement->accepted.count);
    if (rejected.has_candidate) return rejected.has_bindings ? by_bindings : SR_REJECT_OCCURRENCE;
    if (!statement->has_answer) return SR_ACCEPT;
    complain(host, "got ", candidate, ", which is not listed");
    return SR_REJECT_PAIR;
}

static sr_status ask(Verifier *verifier, const sr_statement *asked) {
    if (asked->kind == SR_STATEMENT_DEMODULATE)
        return sr_demodulate(verifier->input.handle, asked->side, asked->sides, asked->clause, verifier->query,
                             verifier->rewrites);
    const sr_set *set = sets_current(&verifier->sets, &verifier->input);
    if (asked->kind == SR_STATEMENT_DEMODULATE_FORWARD)
        return sr_set_demodulate_forward(set, asked->clause, verifier->query, verifier->rewrites);
    return sr_set_demodulate_backward(set, asked->clause, asked->sides, verifier->query, verifier->rewrites);
}

static void print_answer(const Host *host) {
    const sr_rewrites *rewrites = host->verifier->rewrites;
    putchar('[');
    for (size_t i = 0; i < sr_rewrites_count(rewrites); i++) {
        if (i) putchar(',');
        print_rewrite(host, listed_form(sr_rewrites_get(rewrites, i)));
    }
    puts("]");
}

void verify_rewrites(Verifier *verifier, const sr_statement *statement) {
    const Input *input = &verifier->input;
    const sr_listed_rewrites accepted = statement->accepted, rejected = statement->rejected;
    Host host = {verifier, statement, reallocate(NULL, accepted.count + rejected.count, sizeof(bool)), false};
    memset(host.was_shown, 0, (accepted.count + rejected.count) * sizeof(bool));
    query_prepare(input, verifier->query, statement);
    require(input, sr_query_use_scoped_chooser(verifier->query, choose, &host));
    require(input, ask(verifier, statement));
    require(input, sr_query_use_chooser(verifier->query, NULL, NULL));
    for (size_t i = 0; i < accepted.count; i++)
        if (!host.was_shown[i]) complain(&host, "expected ", accepted.values[i], ", which was not offered");
    for (size_t i = 0; statement->has_answer && i < rejected.count; i++)
        if (!host.was_shown[accepted.count + i] && lists_all(statement, rejected.values[i].id))
            complain(&host, "expected to reject ", rejected.values[i], ", which was not offered");
    if (!host.is_wrong && report(verifier, statement, sr_rewrites_count(verifier->rewrites) == accepted.count)) {
        if (statement->has_answer) printf("expected %zu rewrites, got ", accepted.count);
        print_answer(&host);
    }
    free(host.was_shown);
}
