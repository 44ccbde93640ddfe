/* Turns E's clauses into satsr's. A translation is valid until the next, which may collect its terms. */

#ifndef SATSR_TRANSLATOR_H
#define SATSR_TRANSLATOR_H

#include "satsr_literals.h"

void satsr_open_translator(sr_handle *handle);
void satsr_close_translator(void);

/* The clause in its present order of literals. */
sr_clause satsr_translate(Clause_p clause);

/* Likewise for literals that E need not have, over terms of `bank`. */
sr_clause satsr_translate_pairs(TB_p bank, const term_pair *pairs, size_t count);

#endif
