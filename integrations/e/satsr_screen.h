/* Tells on E's own clause whether it is worth trying to condense.
 *
 * Nearly every clause is condensed already, and translating it would cost a good part of what E spends on finding that
 * out. If a clause maps into a part of itself, then some substitution does so that fixes the literals that stay. A
 * literal that matches no other must stay, and its variables are fixed; that may leave further literals without a
 * match. The library is asked only if some literal is still free to go.
 *
 * E's rule does more than condense: it drops a disequation that the unifier of two literals makes false, and so turns
 * X != Y | p(X) | p(Y) into p(X). The few clauses where that can happen are left to E. */

#ifndef SATSR_SCREEN_H
#define SATSR_SCREEN_H

#include "satsr_literals.h"

typedef enum { IS_CONDENSED, MAY_CONDENSE, MAY_LOSE_DISEQUATION } satsr_screening;

satsr_screening satsr_screen(Clause_p clause);

#endif
