/* Matching and unification on E's own terms, without the stacks that E's versions take from its heap. */

#ifndef SATSR_MATCHING_H
#define SATSR_MATCHING_H

#include "satsr_literals.h"

/* These three bind variables in E's terms. Call satsr_unbind before E runs again. */
bool satsr_match(term_pair pattern, term_pair target, bool swapped);
bool satsr_unify(Term_p left, Term_p right);
void satsr_bind_to_themselves(Term_p term);

void satsr_unbind(void);

/* Either way round, under the present bindings, which stay as they are. */
bool satsr_generalises(term_pair pattern, term_pair target);

/* Whether the unit generalises a literal of the clause or, if `looks_inside`, a pair inside one. */
bool satsr_unit_subsumes(term_pair unit, Clause_p clause, bool looks_inside);

/* Whether the present unifier makes the terms equal. */
bool satsr_are_unified(Term_p left, Term_p right);

/* False only if two symbols clash. It spares the occurs check, which can take exponential time. */
bool satsr_may_unify(Term_p left, Term_p right);

#endif
