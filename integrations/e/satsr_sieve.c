#include "satsr_sieve.h"

enum { SIEVE_BITS_FOR_A_UNIT = 256, ANY_TERM = 0 };

static uint64_t scrambled(uint64_t number) {
    number *= UINT64_C(0x9e3779b97f4a7c15);
    return (number ^ number >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
}

static uint64_t symbol_summary(Term_p term) {
    return scrambled(2 * (uint64_t)term->f_code);
}

static uint64_t ground_summary(Term_p term) {
    return scrambled(2 * (uint64_t)term->entry_no + 1);
}

/* Lists how a generalisation of the term can be summed up. The term's own summary is the last. */
static inline int summaries(Term_p term, uint64_t found[3]) {
    int count = 0;
    found[count++] = ANY_TERM;
    if (TermIsFreeVar(term)) return count;
    if (term->arity) found[count++] = symbol_summary(term);
    if (TBTermIsGround(term)) found[count++] = ground_summary(term);
    return count;
}

static void set_bit(satsr_sieve *self, uint64_t summary) {
    size_t bit = (size_t)(summary >> 32) & (self->bits - 1);
    self->words[bit / 64] |= UINT64_C(1) << bit % 64;
}

static bool has_bit(const satsr_sieve *self, uint64_t summary) {
    size_t bit = (size_t)(summary >> 32) & (self->bits - 1);
    return self->words[bit / 64] >> bit % 64 & 1;
}

/* Two terms, whose summaries are added up as `base + left + weight * right`. */
typedef struct {
    Term_p left, right;
    uint64_t base, weight;
} parts;

/* The sides weigh the same, since they match either way round. */
static parts sides_of(term_pair equation) {
    return (parts){equation.left, equation.right, 0, 1};
}

static parts first_arguments_of(Term_p atom) {
    return (parts){atom->args[0], atom->args[atom->arity > 1], scrambled(~(uint64_t)atom->f_code), 3};
}

static uint64_t own_summary(Term_p term) {
    uint64_t found[3];
    return found[summaries(term, found) - 1];
}

static void mark_parts(satsr_sieve *self, parts two) {
    set_bit(self, two.base + own_summary(two.left) + two.weight * own_summary(two.right));
}

static inline bool parts_pass(const satsr_sieve *self, parts two) {
    uint64_t left[3], right[3];
    int lefts = summaries(two.left, left), rights = summaries(two.right, right);
    bool passes = false;
    for (int i = 0; i < lefts; i++) {
        for (int j = 0; j < rights; j++) passes |= has_bit(self, two.base + left[i] + two.weight * right[j]);
    }
    return passes;
}

static void sieve_mark(satsr_sieve *self, Clause_p unit) {
    term_pair literal = pair_of(unit->literals);
    self->units_added++;
    if (is_truth(literal.right)) {
        set_bit(self, own_summary(literal.left));
        if (literal.left->arity && !TBTermIsGround(literal.left)) mark_parts(self, first_arguments_of(literal.left));
    } else {
        mark_parts(self, sides_of(literal));
    }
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
    if (!is_truth(literal.right)) return parts_pass(self, sides_of(literal));
    Term_p atom = literal.left;
    if (TBTermIsGround(atom) && has_bit(self, ground_summary(atom))) return true;
    return atom->arity && has_bit(self, symbol_summary(atom)) && parts_pass(self, first_arguments_of(atom));
}
