/* What the benchmarks share: a clock, seeded random numbers, and random flat clauses. */
#ifndef BENCH_H
#define BENCH_H

#define _POSIX_C_SOURCE 200809L
#include <satsr.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline void require(sr_status status) {
    if (status == SR_OK) return;
    fprintf(stderr, "%s\n", sr_last_error());
    exit(1);
}

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static inline uint64_t statistic(const sr_handle *handle, sr_statistic which) {
    uint64_t value;
    require(sr_get_statistic(handle, which, &value));
    return value;
}

/* A linear congruential generator, of which only the high bits are used. */
static inline uint32_t below(uint64_t *seed, uint32_t bound) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((*seed >> 32) * bound >> 32);
}

/* Favours small numbers, as proof searches favour a few symbols. */
static inline uint32_t skewed(uint64_t *seed, uint32_t bound) { return below(seed, 1 + below(seed, bound)); }

enum { MOST_LITERALS = 7, MOST_WORDS = 2 * MOST_LITERALS * (1 + 3 * 7) };

typedef struct {
    uint32_t words[MOST_WORDS];
    size_t length;
} RandomClause;

static inline void emit(RandomClause *clause, uint32_t code, uint32_t arity, uint32_t value) {
    clause->words[clause->length++] = code | arity << SR_FLAT_ARITY_SHIFT;
    clause->words[clause->length++] = value;
}

static inline void random_term(RandomClause *clause, uint64_t *seed, int depth, uint32_t first_constant) {
    enum { FUNCTIONS = 20, CONSTANTS = 30, VARIABLES = 4 };
    const uint32_t kind = below(seed, depth ? 10 : 6);
    if (kind < 3) {
        emit(clause, SR_FLAT_VARIABLE, 0, skewed(seed, VARIABLES));
    } else if (kind < 6) {
        emit(clause, SR_FLAT_FUNCTION, 0, FUNCTIONS + first_constant + skewed(seed, CONSTANTS));
    } else {
        const uint32_t function = skewed(seed, FUNCTIONS), arity = 1 + function % 2;
        for (uint32_t i = 0; i < arity; i++) random_term(clause, seed, depth - 1, first_constant);
        emit(clause, SR_FLAT_FUNCTION, arity, function);
    }
}

/* 3 to 7 literals over 25 predicates, 20 functions, and the 30 constants from `first_constant` on. */
static inline sr_flat random_clause(RandomClause *clause, uint64_t *seed, uint32_t first_constant) {
    clause->length = 0;
    for (uint32_t literals = 3 + below(seed, MOST_LITERALS - 2); literals > 0; literals--) {
        const uint32_t predicate = skewed(seed, 25), arity = 1 + (predicate + 1) % 3;
        for (uint32_t i = 0; i < arity; i++) random_term(clause, seed, 2, first_constant);
        emit(clause, below(seed, 2) ? SR_FLAT_POSITIVE : SR_FLAT_NEGATIVE, arity, predicate);
    }
    return (sr_flat){clause->words, clause->length};
}

/* `count` random clauses, built in `handle`. One `free` releases them all. */
static inline sr_clause *build_clauses(sr_handle *handle, uint64_t *seed, size_t count) {
    sr_clause *clauses = malloc(count * (sizeof *clauses + MOST_LITERALS * sizeof(sr_literal)));
    if (!clauses) abort();
    sr_literal *literals = (sr_literal *)(clauses + count);
    RandomClause clause;
    for (size_t i = 0; i < count; i++, literals += MOST_LITERALS)
        require(sr_make_clause(handle, random_clause(&clause, seed, 0), literals, MOST_LITERALS, &clauses[i]));
    return clauses;
}

#endif
