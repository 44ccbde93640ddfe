#include "satsr_library.h"

#include <ccl_subsumption.h>

#include "satsr_shadow.h"
#include "satsr_translator.h"

#ifndef SATSR_MOST_STEPS
#define SATSR_MOST_STEPS (1 << 20)
#endif

/* A stored clause that is hopeless for one query is so for many, and the library does not say which it is. So a query
 * that is given up halves the bound for its kind, and one that is answered gives a few steps back. Above the lowest
 * bound, the steps lost in a search are at most twice those at the start and those given back. */
static const uint64_t MOST_STEPS = SATSR_MOST_STEPS, FEWEST_STEPS = SATSR_MOST_STEPS / 128, STEPS_GIVEN_BACK = 64;

volatile sig_atomic_t satsr_is_running;

static struct {
    sr_handle *handle;
    sr_query *queries[QUESTIONS];
    sr_hits *hits;
    uint64_t bounds[QUESTIONS], bound_in_use, candidates_counted;
} library;

/* Also runs at exit, since E leaves without freeing its sets. The library's lock may be held if it was interrupted. */
static void check_dump(void) {
    if (library.handle && !satsr_is_running) SATSR_RUN(warn_of_failed_dump(library.handle));
}

void satsr_open_library(void) {
    static bool checks_dump_at_exit;
    SATSR_CALL(sr_handle_new(&library.handle));
    check_dump();
    if (!checks_dump_at_exit) checks_dump_at_exit = atexit(check_dump) == 0;
    satsr_open_translator(library.handle);
    for (int i = 0; i < QUESTIONS; i++) {
        SATSR_CALL(sr_query_new(&library.queries[i]));
        SATSR_CALL(sr_query_use_rule(library.queries[i], i == ASK_CUT ? SR_RULE_RESOLUTION : SR_RULE_SUBSUMPTION, 0));
        library.bounds[i] = MOST_STEPS;
    }
    SATSR_CALL(sr_query_use_hit_limit(library.queries[ASK_FIRST_SUBSUMPTION], 1));
    SATSR_CALL(sr_hits_new(&library.hits));
    library.bound_in_use = UINT64_MAX;
}

void satsr_close_library(void) {
    check_dump();
    satsr_close_translator();
    sr_hits_free(library.hits);
    for (int i = 0; i < QUESTIONS; i++) sr_query_free(library.queries[i]);
    sr_handle_free(library.handle);
    memset(&library, 0, sizeof library);
}

sr_handle *satsr_handle(void) {
    return library.handle;
}

static void allow_steps(uint64_t bound) {
    if (bound != library.bound_in_use) SATSR_CALL(sr_use_budget(library.handle, bound));
    library.bound_in_use = bound;
}

void satsr_allow_most_steps(void) {
    allow_steps(MOST_STEPS);
}

static void adjust_bound(satsr_question question, bool was_answered) {
    uint64_t *bound = &library.bounds[question];
    *bound = was_answered ? MIN(*bound + STEPS_GIVEN_BACK, MOST_STEPS) : MAX(*bound / 2, FEWEST_STEPS);
}

/* Counts the library's work as E counts its own tests of a pair. In shadow mode E counts only its own. */
static void count_checks(sr_clause query, size_t successes) {
    uint64_t before = library.candidates_counted;
    if (mode != MODE_ON) return;
    SATSR_CALL(sr_get_statistic(library.handle, SR_STATISTIC_CANDIDATES, &library.candidates_counted));
    long pairs = (long)(library.candidates_counted - before);
    if (query.length == 1) {
        UnitClauseClauseSubsumptionCalls += pairs;
    } else {
        ClauseClauseSubsumptionCalls += pairs;
        ClauseClauseSubsumptionCallsRec += pairs;
        ClauseClauseSubsumptionSuccesses += (long)successes;
    }
}

sr_conclusion satsr_ask_forward(const sr_set *set, sr_clause clause, satsr_question question) {
    sr_conclusion found;
    allow_steps(library.bounds[question]);
    SATSR_CALL(sr_set_forward(set, clause, library.queries[question], &found));
    adjust_bound(question, found.complete);
    count_checks(clause, found.verdict == SR_SUBSUMED || found.verdict == SR_RESOLVED);
    return found;
}

const sr_hits *satsr_ask_backward(const sr_set *set, sr_clause clause, satsr_question question) {
    allow_steps(library.bounds[question]);
    SATSR_CALL(sr_set_backward(set, clause, library.queries[question], library.hits));
    adjust_bound(question, sr_hits_complete(library.hits));
    count_checks(clause, sr_hits_count(library.hits));
    return library.hits;
}

sr_condensation satsr_ask_condensation(sr_clause clause) {
    sr_condensation found;
    allow_steps(library.bounds[ASK_CONDENSATION]);
    SATSR_CALL(sr_condense(library.handle, clause, &found));
    adjust_bound(ASK_CONDENSATION, found.complete);
    return found;
}
