/* Shadow mode's checks of satsr's answers. They work on E's terms, so they check the translation too, and they call
 * nothing of E's that counts or allocates. */

#ifndef SATSR_COMPARISON_H
#define SATSR_COMPARISON_H

#include "satsr_literals.h"
#include "satsr_shadow.h"

#define NO_CUT UINT32_MAX

/* Whether one substitution takes each literal of `side` to its position in `target`, negated at `cut`. */
bool satsr_placements_hold(Clause_p side, const pair_array *target, const sr_witness *witness, uint32_t cut);

/* Whether `side`, which is not empty, cuts that position from `target`, or with NO_CUT subsumes it. */
bool satsr_witness_holds(Clause_p side, const pair_array *target, uint32_t cut);

/* Whether `side` does to `target` what a query says. */
bool satsr_verdict_holds(Clause_p side, Clause_p target, sr_verdict verdict);

/* Whether some substitution maps each of the two clauses into the other. */
bool satsr_map_into_each_other(Clause_p one, const pair_array *other);

/* Books whether E and satsr apply the rule of `verdict` to the clause, and prints a disagreement. `holds` says whether
 * satsr's witness does. */
void satsr_compare(work_kind work, Clause_p clause, sr_verdict verdict, bool by_e, bool by_satsr, bool holds);

#endif
