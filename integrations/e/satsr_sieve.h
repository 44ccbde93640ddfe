/* Rules out, on E's own terms, most literals that no unit of a set generalises.
 *
 * E asks its unit sets about every literal that it generates, and nearly always in vain. Translating each would cost
 * more than E's own search. So a side of a unit is summed up as a variable, as a ground term or by its top symbol, and
 * a bit is set for the two sides together. An instance has one of at most three summaries for each side. An atom
 * has a bit for its own summary and, unless it is ground, one for its first two arguments. */

#ifndef SATSR_SIEVE_H
#define SATSR_SIEVE_H

#include <ccl_clausesets.h>

#include "satsr_literals.h"

/* Empty when zeroed. Removal clears no bit: they go when the sieve is full and is made anew. */
typedef struct {
    uint64_t *words;
    size_t bits, units_added;
} satsr_sieve;

/* For a unit that has just entered its set. */
void satsr_add_to_sieve(satsr_sieve *self, Clause_p unit);

/* The set must have had a unit, and hold none with a Boolean variable as a side. */
bool satsr_sieve_passes(const satsr_sieve *self, term_pair literal);

#endif
