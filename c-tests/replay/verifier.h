/* What verifying the kinds of question shares. */
#ifndef VERIFIER_H
#define VERIFIER_H

#include "replay.h"

typedef struct {
    Input input;
    Sets sets;
    sr_query *query;
    sr_hits *hits;
    sr_rewrites *rewrites;
    uint64_t questions, collect_at;
    Score *score;
} Verifier;

/* report.c */
/* Counts an answer. If it is wrong or the dump leaves it out, starts its line and returns true. */
bool report(Verifier *verifier, const sr_statement *statement, bool is_right);
void print_numbers(sr_numbers numbers);

/* verdicts.c */
void verify_verdict(Verifier *verifier, const sr_statement *statement);
void verify_backward(Verifier *verifier, const sr_statement *statement);

/* condensation.c */
void verify_condensation(Verifier *verifier, const sr_statement *statement);

/* rewrites.c */
void verify_rewrites(Verifier *verifier, const sr_statement *statement);

#endif
