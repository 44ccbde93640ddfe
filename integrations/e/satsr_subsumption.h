/* E's subsumption, unit sets, watchlist, contextual literal cutting and condensation, decided by satsr. hooks.md has
 * the hooks.
 *
 * A function that stands in for one of E's has its parameters, and calls it for any set that is not attached. */

#ifndef SATSR_SUBSUMPTION_H
#define SATSR_SUBSUMPTION_H

#include <ccl_clausesets.h>

struct global_indices_cell;
struct heuristic_parms_cell;
struct proofstatecell;

/* Takes over the four sets of processed clauses, which are empty, and the watchlist, which is not yet indexed. Like
 * SatsrAttach, it does nothing if the mode is off or the problem is higher-order. */
void SatsrAttachSearch(struct proofstatecell *state, const struct heuristic_parms_cell *options);

/* Takes over the empty set of processed non-unit clauses alone. */
void SatsrAttach(ClauseSet_p set);

/* Lets go of the set, if it is attached. */
void SatsrDetach(ClauseSet_p set);

bool SatsrOwns(ClauseSet_p set);

/* For a clause that has entered an attached set, and for one that is about to leave it. They keep E's feature vector
 * index too, where it is still there. */
void SatsrInsert(FVPackedClause_p packed);
void SatsrRemove(Clause_p clause);

/* Stands in for FVIndexPackClause, and leaves out the feature vector where no index will read it. After SatsrAttach
 * alone, `unit_index` must be the index of a unit set. */
FVPackedClause_p SatsrPackClause(Clause_p clause, FVIAnchor_p unit_index);

/* Stands in for ClauseSetSubsumesFVPackedClause. */
Clause_p SatsrFindSubsumer(ClauseSet_p set, FVPackedClause_p packed);

/* Stands in for ClauseSetFindFVSubsumedClauses. */
long SatsrFindSubsumed(ClauseSet_p set, FVPackedClause_p packed, PStack_p found);

/* Stands in for ClauseSetFindFirstSubsumedClause. */
Clause_p SatsrFindFirstSubsumed(ClauseSet_p set, Clause_p clause);

/* Stands in for ClauseContextualSimplifyReflect. */
int SatsrCutLiterals(ClauseSet_p set, Clause_p clause);

/* Stands in for ClauseSetFindContextSRClauses. */
long SatsrFindCuttable(ClauseSet_p set, Clause_p clause, PStack_p found);

/* Stands in for UnitClauseSetSubsumesClause. */
Clause_p SatsrFindUnitSubsumer(ClauseSet_p set, Clause_p clause);

/* Stand in for ClausePositiveSimplifyReflect and ClauseNegativeSimplifyReflect. */
bool SatsrPositiveSimplifyReflect(ClauseSet_p set, Clause_p clause);
bool SatsrNegativeSimplifyReflect(ClauseSet_p set, Clause_p clause);

/* The type of ClauseMoveSimplified, which lives in a library that not all of E's programs link. */
typedef void satsr_mover(struct global_indices_cell *indices, Clause_p clause, ClauseSet_p queue, ClauseSet_p archive,
                         bool lambda_demod);

/* Does the work of ClauseSetUnitSimplify for an attached set. */
long SatsrUnitSimplify(ClauseSet_p set, Clause_p unit, ClauseSet_p queue, ClauseSet_p archive,
                       struct global_indices_cell *indices, bool lambda_demod, satsr_mover *move);

/* Stands in for Condense. */
bool SatsrCondense(Clause_p clause);

#endif
