/* Replays a dump and holds each answer against the expected one. */
#include <stdio.h>

#include "verifier.h"

/* Terms are collected when there are this many, and twice as many as after the last time. */
enum { FEWEST_TERMS_TO_COLLECT = 1 << 18 };

/* Keeps the memory of a long dump in step with what its sets hold. */
static void collect_if_due(Verifier *verifier) {
    uint64_t terms;
    require(&verifier->input, sr_get_statistic(verifier->input.handle, SR_STATISTIC_TERMS, &terms));
    if (terms < verifier->collect_at) return;
    require(&verifier->input, sr_collect(verifier->input.handle, NULL, 0));
    require(&verifier->input, sr_get_statistic(verifier->input.handle, SR_STATISTIC_TERMS, &terms));
    verifier->collect_at = FEWEST_TERMS_TO_COLLECT + 2 * terms;
}

void verify_file(const char *path, const Settings *settings, Score *score) {
    Verifier verifier = {.input = input_open(path, settings),
                         .sets = {.directions = SR_FORWARD | SR_BACKWARD},
                         .collect_at = FEWEST_TERMS_TO_COLLECT,
                         .score = score};
    require(&verifier.input, sr_query_new(&verifier.query));
    require(&verifier.input, sr_hits_new(&verifier.hits));
    require(&verifier.input, sr_rewrites_new(&verifier.rewrites));
    for (const sr_statement *statement; (statement = input_next(&verifier.input)); collect_if_due(&verifier)) {
        switch (statement->kind) {
        case SR_STATEMENT_PAIR:
        case SR_STATEMENT_FORWARD: verify_verdict(&verifier, statement); break;
        case SR_STATEMENT_BACKWARD: verify_backward(&verifier, statement); break;
        case SR_STATEMENT_CONDENSE: verify_condensation(&verifier, statement); break;
        case SR_STATEMENT_DEMODULATE:
        case SR_STATEMENT_DEMODULATE_FORWARD:
        case SR_STATEMENT_DEMODULATE_BACKWARD: verify_rewrites(&verifier, statement); break;
        default: sets_apply(&verifier.sets, &verifier.input, statement);
        }
    }
    if (verifier.input.statements && !verifier.questions)
        fprintf(stderr, "sr_replay: warning: %s asks no question\n", verifier.input.path);
    sr_rewrites_free(verifier.rewrites);
    sr_hits_free(verifier.hits);
    sr_query_free(verifier.query);
    sets_free(&verifier.sets);
    input_close(&verifier.input);
}
