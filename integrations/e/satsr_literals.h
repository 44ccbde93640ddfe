/* E's literals as signed pairs of terms, and the pairs inside an equation that E's unit rules look at. */

#ifndef SATSR_LITERALS_H
#define SATSR_LITERALS_H

#include <ccl_clauses.h>

#include "satsr_calls.h"

/* An atom has $true on the right. */
typedef struct {
    Term_p left, right;
    bool positive;
} term_pair;

typedef SATSR_ARRAY(term_pair) pair_array;

static inline bool is_truth(Term_p term) {
    return term->f_code == SIG_TRUE_CODE;
}

static inline term_pair pair_of_terms(Term_p left, Term_p right, bool positive) {
    return is_truth(left) ? (term_pair){right, left, positive} : (term_pair){left, right, positive};
}

static inline term_pair pair_of(Eqn_p literal) {
    return pair_of_terms(literal->lterm, literal->rterm, EqnIsPositive(literal));
}

static inline term_pair negated(term_pair pair) {
    return (term_pair){pair.left, pair.right, !pair.positive};
}

static inline void append_pairs(pair_array *pairs, Clause_p clause) {
    for (Eqn_p literal = clause->literals; literal; literal = literal->next) SATSR_PUSH(*pairs, pair_of(literal));
}

/* An index into a table of 2^bits entries, from the entry numbers of two terms. */
static inline size_t hash_of_entries(long left, long right, int bits) {
    return (size_t)(((uint64_t)left + ((uint64_t)right << 24)) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - bits));
}

/* $let is one symbol of E's, with any number of arguments. */
static inline bool have_same_top(Term_p left, Term_p right) {
    return left->f_code == right->f_code && left->arity == right->arity;
}

/* For E, s = t also subsumes u[s'] = u[t'], where s' = t' is an instance of it. This goes one step down u, if the sides
 * of a positive equation differ in a single argument. */
static inline bool step_inside(term_pair *pair) {
    if (!pair->positive || !have_same_top(pair->left, pair->right)) return false;
    Term_p left = NULL, right = NULL;
    for (int i = 0; i < pair->left->arity; i++) {
        if (pair->left->args[i] == pair->right->args[i]) continue;
        if (left) return false;
        left = pair->left->args[i];
        right = pair->right->args[i];
    }
    if (left) *pair = pair_of_terms(left, right, true);
    return left != NULL;
}

/* In a unit, a Boolean variable as a side can match an atom or $true. satsr keeps atoms and equations apart, so such
 * units are matched on E's terms. */
static inline bool is_boolean_variable_unit(Clause_p clause) {
    Eqn_p literal = clause->literals;
    return ClauseIsUnit(clause) && (TermIsFreeVar(literal->lterm) || TermIsFreeVar(literal->rterm)) &&
           TypeIsBool(literal->lterm->type);
}

static inline bool is_too_long(Clause_p clause) {
    return ClauseLiteralNumber(clause) > SR_MAX_LITERALS;
}

static inline bool is_positive_unit(Clause_p clause) {
    return clause->pos_lit_no == 1 && clause->neg_lit_no == 0;
}

/* E lets any positive unit subsume a literal f(..) = f(..) with identical sides, if their feature vectors agree. Hints
 * are often rewritten to that, so E's own test is kept for such clauses. */
static inline bool is_reflexive(Clause_p clause) {
    for (Eqn_p literal = clause->literals; literal; literal = literal->next) {
        if (literal->lterm == literal->rterm && EqnIsPositive(literal) && literal->lterm->arity) return true;
    }
    return false;
}

#endif
