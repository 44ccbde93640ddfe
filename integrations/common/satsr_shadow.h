/* SATSR_MODE and the accounts of shadow mode, for GNU C or C++ on POSIX.
 * It holds state: include it in one file of a prover. */

#ifndef SATSR_SHADOW_H
#define SATSR_SHADOW_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "satsr.h"

typedef enum { MODE_ON, MODE_OFF, MODE_SHADOW } adapter_mode;

typedef enum { QUERIES, DISAGREEMENTS, MISSED_BY_PROVER, PROVER_NANOSECONDS, SATSR_NANOSECONDS, ACCOUNTS } account;

static adapter_mode mode;
static uint64_t accounts[ACCOUNTS];

/* Atomic, since a timer thread or a signal handler may report. Only the search writes. */
static inline uint64_t balance(account which) {
    return __atomic_load_n(&accounts[which], __ATOMIC_RELAXED);
}

static inline void book(account which, uint64_t amount) {
    __atomic_store_n(&accounts[which], balance(which) + amount, __ATOMIC_RELAXED);
}

/* Only shadow mode pays for the clock. */
static inline uint64_t shadow_clock(void) {
    struct timespec now;
    if (mode != MODE_SHADOW) return 0;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000u + (uint64_t)now.tv_nsec;
}

static inline void book_time(account which, uint64_t start) {
    if (mode == MODE_SHADOW) book(which, shadow_clock() - start);
}

/* Prints once, in one write and without a lock, because the search may be stopped anywhere. */
static inline void shadow_report(void) {
    static bool reported;
    char text[256];
    if (mode != MODE_SHADOW || __atomic_exchange_n(&reported, true, __ATOMIC_RELAXED)) return;
    int length = snprintf(text, sizeof text,
                          "satsr: %" PRIu64 " queries, %" PRIu64 " disagreements\n"
                          "satsr: %" PRIu64 " valid simplifications that the prover missed\n"
                          "satsr: %.6f s in the prover's engine, %.6f s in satsr\n",
                          balance(QUERIES), balance(DISAGREEMENTS), balance(MISSED_BY_PROVER),
                          (double)balance(PROVER_NANOSECONDS) / 1e9, (double)balance(SATSR_NANOSECONDS) / 1e9);
    if (write(STDERR_FILENO, text, (size_t)length) < 0) return;
}

/* Runs before main, so that a misspelt mode stops the prover at once, and a run without a search reports too. */
__attribute__((constructor)) static void read_mode(void) {
    const char *name = getenv("SATSR_MODE");
    if (!name || !*name || !strcmp(name, "on")) {
        mode = MODE_ON;
    } else if (!strcmp(name, "off")) {
        mode = MODE_OFF;
    } else if (!strcmp(name, "shadow")) {
        mode = MODE_SHADOW;
        atexit(shadow_report);
    } else {
        fprintf(stderr, "satsr: SATSR_MODE is \"%s\", but must be on, off or shadow\n", name);
        _exit(2);
    }
}

/* Whether the literals land as the verdict requires. The adapter checks the terms, on the prover's own clauses. */
static inline bool placements_fit(const sr_witness *witness, sr_verdict verdict, uint32_t cut) {
    bool reaches_cut = false;
    for (size_t i = 0; i < witness->placement_count; i++) {
        uint32_t position = witness->placements[i].position;
        reaches_cut |= position == cut;
        for (size_t earlier = 0; verdict == SR_SUBSUMED && earlier < i; earlier++) {
            if (witness->placements[earlier].position == position) return false;
        }
    }
    return verdict == SR_SUBSUMED || reaches_cut;
}

/* Books both verdicts on one clause. They agree if satsr's has a witness and is at least as strong. */
static inline bool verdicts_agree(sr_verdict provers, sr_verdict ours, bool witness_holds) {
    bool is_weaker = ours != provers && (provers == SR_SUBSUMED || ours == SR_NONE);
    bool agree = !is_weaker && (ours == SR_NONE || witness_holds);
    if (!agree) book(DISAGREEMENTS, 1);
    if (agree && ours != provers) book(MISSED_BY_PROVER, 1);
    return agree;
}

static inline const char *verdict_name(sr_verdict verdict) {
    return verdict == SR_SUBSUMED ? "subsumed" : verdict == SR_RESOLVED ? "resolved" : "none";
}

#endif
