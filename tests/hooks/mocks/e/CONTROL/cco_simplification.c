#include "mock.h"

long ClauseSetUnitSimplify(Mock *set, Mock *simplifier, Mock *tmp_set, Mock *archive, Mock *gindices, int lambda_demod)
{
   return each(set, ClauseMoveSimplified);
}

long cuttable(Mock *set) { return ClauseSetFindContextSRClauses(set, 0, 0); }
