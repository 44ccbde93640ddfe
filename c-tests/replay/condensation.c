/* Verifies condensation. A clause may have several smallest subsets, and each is right. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "verifier.h"

static bool maps_into(const Input *input, sr_clause clause, sr_clause subset) {
    sr_conclusion answer;
    require(input, sr_check_set_subsumption(input->handle, clause, subset, &answer));
    return answer.verdict == SR_SUBSUMED;
}

static bool is_right(const Input *input, const sr_statement *statement, sr_condensation answer) {
    const sr_numbers kept = statement->positions;
    if (answer.clause.length > kept.count || (answer.clause.length < kept.count && !statement->incomplete))
        return false;
    bool is_same = answer.clause.length == kept.count;
    for (size_t i = 0; is_same && i < kept.count; i++) is_same = answer.kept[i] == kept.values[i];
    if (is_same) return true;
    sr_literal *listed = reallocate(NULL, kept.count, sizeof *listed);
    for (size_t i = 0; i < kept.count; i++) listed[i] = statement->clause.literals[kept.values[i]];
    const bool are_both_valid = maps_into(input, statement->clause, (sr_clause){listed, kept.count}) &&
                                maps_into(input, statement->clause, answer.clause);
    free(listed);
    return are_both_valid;
}

void verify_condensation(Verifier *verifier, const sr_statement *statement) {
    sr_condensation answer;
    require(&verifier->input, sr_condense(verifier->input.handle, statement->clause, &answer));
    if (!report(verifier, statement, statement->has_answer && is_right(&verifier->input, statement, answer))) return;
    if (statement->has_answer) {
        fputs("expected ", stdout);
        print_numbers(statement->positions);
        fputs(", got ", stdout);
    }
    putchar('[');
    for (size_t i = 0; i < answer.clause.length; i++) printf("%s%" PRIu32, i ? "," : "", answer.kept[i]);
    puts("]");
}
