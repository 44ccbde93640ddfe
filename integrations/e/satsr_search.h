/* Attaches E's sets, keeps satsr in step with them, and ends E when a hook is missing or misplaced, which would
 * otherwise only show as a weaker or slower search. */

#ifndef SATSR_SEARCH_H
#define SATSR_SEARCH_H

#include "satsr_mirror.h"
#include "satsr_subsumption.h"

/* Books the statement's time in shadow mode. */
#define TIMED(work, account, statement)                                                                                \
    do {                                                                                                               \
        uint64_t timed_from = shadow_clock();                                                                          \
        statement;                                                                                                     \
        book_work_time(work, account, timed_from);                                                                     \
    } while (0)

/* Those from HOOK_FIND_FIRST_SUBSUMED on need SatsrAttachSearch. */
typedef enum {
    HOOK_PACK,
    HOOK_FIND_SUBSUMED,
    HOOK_FIND_SUBSUMER,
    HOOK_CUT,
    HOOK_FIND_CUTTABLE,
    HOOK_FIND_FIRST_SUBSUMED,
    HOOK_FIND_UNIT_SUBSUMER,
    HOOK_POSITIVE_REFLECT,
    HOOK_NEGATIVE_REFLECT,
    HOOK_UNIT_SIMPLIFY,
    HOOK_CONDENSE,
    HOOKS
} satsr_hook;

/* What each stand-in starts with: the first for a rule that has no set. False or NULL leaves the work to E. */
bool satsr_enter(satsr_hook hook);
satsr_mirror *satsr_enter_set(satsr_hook hook, ClauseSet_p set);

bool satsr_hook_has_run(satsr_hook hook);
void satsr_blame_hook(const char *name, const char *symptom);

#endif
