#include "mock.h"
#include <other.h>

static void backward(Mock *set) {
   ClauseSetFindFVSubsumedClauses(set, 0, 0);
   ClauseSetFindFirstSubsumedClause(set, 0);
}

void ProofStateInit(Mock *state, Mock *control) {
   if(!state->ready) {
      make_indices(control->heuristic_parms);
   }
   ProofStateInitWatchlist(state, 0);
}
