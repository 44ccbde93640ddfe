#include "mock.h"

void forward(Mock *state, Mock *given) {
   Mock *packed = FVIndexPackClause(given, state->processed_non_units->fvindex);
   Mock *plain = FVIndexPackClause(given, 0);
   ClauseSetSubsumesFVPackedClause(state, packed);
   ClauseContextualSimplifyReflect(state, plain);
   UnitClauseSetSubsumesClause(state->processed_pos_eqns, given);
   ClausePositiveSimplifyReflect(state, given);
   ClauseNegativeSimplifyReflect(state, given);
   Condense(given);
}
