/* A mock. This is no definition: ClauseSetFree(junk) { */
#include "mock.h"

void ClauseSetFree(Mock *junk) {
   ClauseSetFreeClauses(junk /* all of them */);
   release(junk);
}

void ClauseSetIndexedInsert(Mock *set, Mock *newclause) {
   append(set, newclause);
   if(NULL != set->fvindex) {
      enter(newclause);
   }
}

void ClauseSetExtractEntry(Mock *clause) {
   if(clause->flags & CPIsSIndexed) {
      leave(clause);
   }
   unlink_from(clause->set);
}
