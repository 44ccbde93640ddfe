/* E's non-unit subsumption and contextual literal cutting, decided by satsr. README.md has the hooks.
 *
 * A function that stands in for one of E's has its parameters, and calls it for any set but the attached one. */

#ifndef SATSR_SUBSUMPTION_H
#define SATSR_SUBSUMPTION_H

#include <ccl_clausesets.h>

/* Takes over an empty set of non-unit clauses, unless the mode is off or the problem is higher-order. */
void SatsrAttach(ClauseSet_p set);

/* Lets go of the set, if it is the attached one. */
void SatsrDetach(ClauseSet_p set);

bool SatsrOwns(ClauseSet_p set);

/* For a clause that has entered the attached set, and for one that is about to leave it. They keep E's feature vector
 * index too, where it is still there. */
void SatsrInsert(FVPackedClause_p packed);
void SatsrRemove(Clause_p clause);

/* Stands in for FVIndexPackClause, and leaves out the feature vector where no index will read it. */
FVPackedClause_p SatsrPackClause(Clause_p clause, FVIAnchor_p unit_index);

/* Stands in for ClauseSetSubsumesFVPackedClause. */
Clause_p SatsrFindSubsumer(ClauseSet_p set, FVPackedClause_p packed);

/* Stands in for ClauseSetFindFVSubsumedClauses. */
long SatsrFindSubsumed(ClauseSet_p set, FVPackedClause_p packed, PStack_p found);

/* Stands in for ClauseContextualSimplifyReflect. */
int SatsrCutLiterals(ClauseSet_p set, Clause_p clause);

/* Stands in for ClauseSetFindContextSRClauses. */
long SatsrFindCuttable(ClauseSet_p set, Clause_p clause, PStack_p found);

#endif
