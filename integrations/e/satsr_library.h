/* The library's handle and its queries, each with a bound on its steps. */

#ifndef SATSR_LIBRARY_H
#define SATSR_LIBRARY_H

#include "satsr_calls.h"

typedef enum { ASK_SUBSUMPTION, ASK_FIRST_SUBSUMPTION, ASK_CUT, ASK_CONDENSATION, QUESTIONS } satsr_question;

void satsr_open_library(void);
void satsr_close_library(void);

/* NULL while the library is not open. */
sr_handle *satsr_handle(void);

/* An answer is valid until the next of its kind. It is not complete if the steps ran out. */
sr_conclusion satsr_ask_forward(const sr_set *set, sr_clause clause, satsr_question question);
const sr_hits *satsr_ask_backward(const sr_set *set, sr_clause clause, satsr_question question);
sr_condensation satsr_ask_condensation(sr_clause clause);

/* For shadow mode's checks of a pair. */
void satsr_allow_most_steps(void);

#endif
