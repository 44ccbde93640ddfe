#include "satsr_sieve.h"

enum { SIEVE_BITS_FOR_A_UNIT = 256, ANY_TERM = 0 };

static uint64_t scrambled(uint64_t number) {
    number *= UINT64_C(0x9e3779b97f4a7c15);
    return (number ^ number >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
}

/* Lists how a generalisation of the term can be summed up. The term's own summary is the last. */
static inline int summaries(Term_p term, uint64_t found[3]) {
    int count = 0;
    found[count++] = ANY_TERM;
    if (TermIsFreeVar(term)) return count;
    if (term->arity) found[count++] = scrambled(2 * (uint64_t)term->f_code);
    if (TBTermIsGround(term)) found[count++] = scrambled(2 * (uint64_t)term->entry_no + 1);
    return count;
}

/* A sum, since the sides match either way round. */
static size_t sieve_bit(const satsr_sieve *self, uint64_t left, uint64_t right) {
    return (size_t)((left + right) >> 32) & (self->bits - 1);
}

static void sieve_mark(satsr_sieve *self, Clause_p unit) {
    uint64_t left[3], right[3];
    int lefts = summaries(unit->literals->lterm, left), rights = summaries(unit->literals->rterm, right);
    size_t bit = sieve_bit(self, left[lefts - 1], right[rights - 1]);
    self->words[bit / 64] |= UINT64_C(1) << bit % 64;
    self->units_added++;
}

void satsr_add_to_sieve(satsr_sieve *self, Clause_p unit) {
    ClauseSet_p units = unit->set;
    if (self->units_added < self->bits / SIEVE_BITS_FOR_A_UNIT) {
        sieve_mark(self, unit);
        return;
    }
    free(self->words);
    for (self->bits = 4096; self->bits / SIEVE_BITS_FOR_A_UNIT < 2 * (size_t)units->members;) self->bits *= 2;
    self->words = satsr_zeroed(self->bits / 8);
    self->units_added = 0;
    for (Clause_p each = units->anchor->succ; each != units->anchor; each = each->succ) sieve_mark(self, each);
}

bool satsr_sieve_passes(const satsr_sieve *self, term_pair literal) {
    uint64_t left[3], right[3], passes = 0;
    int lefts = summaries(literal.left, left), rights = summaries(literal.right, right);
    /* Only a Boolean variable could stand for an atom or for $true. */
    int first = is_truth(literal.right);
    for (int i = first; i < lefts; i++) {
        for (int j = first; j < rights; j++) {
            size_t bit = sieve_bit(self, left[i], right[j]);
            passes |= self->words[bit / 64] >> bit % 64;
        }
    }
    return passes & 1;
}
