/* Stands in for glibc's allocator, to count the library's allocations and to make each in turn fail. */
#include "harness.h"

#include <errno.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static uint64_t allocations, first_to_fail = UINT64_MAX;

static bool grants(void) { return allocations++ < first_to_fail; }

void *malloc(size_t size) { return grants() ? __libc_malloc(size) : NULL; }

void *calloc(size_t count, size_t size) { return grants() ? __libc_calloc(count, size) : NULL; }

void *realloc(void *memory, size_t size) { return grants() ? __libc_realloc(memory, size) : NULL; }

int posix_memalign(void **memory, size_t alignment, size_t size) {
    *memory = grants() ? __libc_memalign(alignment, size) : NULL;
    return *memory ? 0 : ENOMEM;
}

enum { PAIRS = 5 };
static Pair pairs[PAIRS];
static sr_flat flat_sides[PAIRS], flat_mains[PAIRS];
static const sr_verdict VERDICTS[PAIRS] = {SR_SUBSUMED, SR_RESOLVED, SR_NONE, SR_NONE, SR_RESOLVED};

static void make_pairs(void) {
    enum { LONG = 100 };
    sr_literal *side = scratch(LONG, sizeof *side), *main = scratch(LONG, sizeof *main);
    for (uint32_t i = 0; i < LONG; i++) {
        side[i] = literal(true, i % 50, 2, (sr_term[]){variable(5000 + i), variable(5001 + i)});
        main[i] = literal(i != 9, i % 50, 2, (sr_term[]){constant(i), constant(i + 1)});
    }
    pairs[0] = (Pair){parse("q(X) | f(X) = Y"), parse("c = f(d) | q(c) | q(d)")};
    pairs[1] = (Pair){parse("e(X,Y) | e(Y,Z) | e(Z,X)"), parse("e(c,a) | e(c,d) | e(d,k) | ~e(k,c)")};
    pairs[2] = (Pair){parse("r(X) | s(Y)"), parse("~s(c) | ~r(d)")};
    pairs[3] = missing_clique(EASY_CLIQUE);
    pairs[4] = (Pair){{side, LONG}, {main, LONG}};
    for (size_t i = 0; i < PAIRS; i++) {
        flat_sides[i] = flatten(pairs[i].side);
        flat_mains[i] = flatten(pairs[i].main);
    }
}

static void expect_no_allocation_when_warm(void (*work)(size_t)) {
    const uint64_t cold = allocations;
    EACH_ENGINE(engine) {
        /* Twice, since conclusions alternate between two arrays. */
        for (size_t i = 0; i < 2 * PAIRS; i++) work(i / 2);
        const uint64_t warm = allocations;
        EXPECT(warm > cold);
        for (size_t i = 0; i < 3 * PAIRS; i++) work(i % PAIRS);
        EQUAL(allocations, warm);
    }
}

static void check_pair(size_t i) { EQUAL(check(pairs[i].side, pairs[i].main).verdict, VERDICTS[i]); }

static void a_warm_check_allocates_nothing(void) {
    make_pairs();
    expect_no_allocation_when_warm(check_pair);
}

static void query_both_ways(size_t i) {
    sr_conclusion answer;
    OK(sr_query_exclude(query, PAIRS + i));
    EQUAL(forward(pairs[i].main).verdict, VERDICTS[i]);
    OK(sr_set_forward_flat(set, flat_mains[i], query, &answer));
    OK(sr_set_backward(set, pairs[i].side, query, hits));
    OK(sr_set_backward_flat(set, flat_sides[i], query, hits));
}

static void a_warm_query_allocates_nothing(void) {
    make_pairs();
    for (size_t i = 0; i < PAIRS; i++) {
        OK(sr_set_insert(set, i, pairs[i].side));
        OK(sr_set_insert(set, PAIRS + i, pairs[i].main));
    }
    expect_no_allocation_when_warm(query_both_ways);
}

static uint64_t refusals;

/* Repeats a call with memory running out at its first allocation, then its second, and so on until it succeeds. */
#define STARVED(call) \
    for (uint64_t granted = 0;; granted++, refusals++) { \
        const size_t clauses = set_size(); \
        first_to_fail = allocations + granted; \
        const sr_status status = call; \
        first_to_fail = UINT64_MAX; \
        if (status == SR_OK) break; \
        FAILS(status, SR_ERROR_OUT_OF_MEMORY, "out of memory"); \
        EQUAL(set_size(), clauses); \
    }

/* A thread's first call registers a destructor, and glibc aborts if that one allocation fails. */
static void make_the_first_call(void) {
    sr_conclusion answer;
    const sr_clause empty = {NULL, 0};
    first_to_fail = allocations;
    FAILS(sr_set_forward(set, empty, NULL, &answer), SR_ERROR_OUT_OF_MEMORY, "out of memory");
    first_to_fail = UINT64_MAX;
    forward(empty);
}

static void checks_survive_any_failed_allocation(void) {
    sr_conclusion answer;
    sr_witness witness;
    make_the_first_call();
    make_pairs();
    EACH_ENGINE(engine) {
        for (size_t i = 0; i < PAIRS; i++) {
            STARVED(sr_check(handle, pairs[i].side, pairs[i].main, &answer));
            EQUAL(answer.verdict, VERDICTS[i]);
            if (answer.verdict == SR_NONE) continue;
            STARVED(sr_get_witness(handle, pairs[i].side, pairs[i].main, answer.verdict, answer.position, &witness));
        }
    }
    EQUAL(statistic(SR_STATISTIC_CHECKS), 3 * PAIRS);
    EXPECT(refusals > 10);
}

static void sets_survive_any_failed_allocation(void) {
    enum { COPIES = 100 };
    sr_conclusion answer;
    sr_set *other;
    make_the_first_call();
    make_pairs();
    STARVED(sr_collect(handle, NULL, 0));
    STARVED(sr_set_new(handle, SR_FORWARD, &other));
    for (size_t i = 0; i < PAIRS; i++) {
        STARVED(sr_set_insert_flat(other, i, flat_sides[i]));
        STARVED(sr_set_forward_flat(other, flat_mains[i], NULL, &answer));
        EQUAL(answer.verdict, VERDICTS[i]);
        if (i == 3) continue;
        for (size_t copy = 0; copy < COPIES; copy++) STARVED(sr_set_insert_flat(set, copy, flat_mains[i]));
        STARVED(sr_collect(handle, NULL, 0));
        STARVED(sr_set_backward_flat(set, flat_sides[i], NULL, hits));
        EQUAL(sr_hits_count(hits), VERDICTS[i] == SR_NONE ? 0 : COPIES);
        for (size_t copy = 0; copy < COPIES; copy++) STARVED(sr_set_remove(set, copy));
    }
    STARVED(sr_set_free(other));
    EXPECT(refusals > 10);
}

static void terms_survive_any_failed_allocation(void) {
    sr_term arguments[9] = {0};
    STARVED(sr_make_variable(handle, UINT32_MAX, &arguments[0]));
    for (uint32_t symbol = 0; symbol < 300; symbol++) {
        for (size_t i = 1; i < COUNT(arguments); i++) arguments[i] = arguments[0];
        const uint64_t terms = statistic(SR_STATISTIC_TERMS);
        STARVED(sr_make_function(handle, symbol, arguments, COUNT(arguments), &arguments[0]));
        EQUAL(statistic(SR_STATISTIC_TERMS), terms + 2);
    }
    EXPECT(refusals > 10);
}

const Case CASES[] = {
    NATIVE_CASE(a_warm_check_allocates_nothing),
    NATIVE_CASE(a_warm_query_allocates_nothing),
    NATIVE_CASE(checks_survive_any_failed_allocation),
    NATIVE_CASE(sets_survive_any_failed_allocation),
    NATIVE_CASE(terms_survive_any_failed_allocation),
    END_OF_CASES,
};
