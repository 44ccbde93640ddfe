/* SATSR_MODE and the accounts of shadow mode, for GNU C or C++ on POSIX.
 * Any number of a prover's files may include it, in either language. They share one ledger. */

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

/* Subsumption includes subsumption resolution. */
typedef enum { WORK_SUBSUMPTION, WORK_UNITS, WORK_WATCHLIST, WORK_DEMODULATION, WORK_CONDENSATION, WORKS } work_kind;

/* AGAINST_DEFINITION counts answers of the prover's that the adapter has confirmed to break the rule's definition.
 * GIVEN_UP counts queries that satsr left open, and MISSED_BY_SATSR the prover's steps there that satsr lacks. */
typedef enum {
    QUERIES,
    DISAGREEMENTS,
    MISSED_BY_PROVER,
    PROVER_NANOSECONDS,
    SATSR_NANOSECONDS,
    AGAINST_DEFINITION,
    GIVEN_UP,
    MISSED_BY_SATSR,
    ACCOUNTS
} account;

typedef struct {
    uint64_t accounts[WORKS][ACCOUNTS];
    bool reported, warned_of_dump;
} shadow_ledger;

#ifdef __cplusplus
extern "C" {
#endif
/* Weak, so that the linker keeps one of the files' definitions. */
__attribute__((weak)) shadow_ledger satsr_ledger;
#ifdef __cplusplus
}
#endif

/* Each file reads its own copy before main. */
static adapter_mode mode;

/* Atomic, since a timer thread or a signal handler may report. Only the search writes. */
static inline uint64_t work_balance(work_kind work, account which) {
    return __atomic_load_n(&satsr_ledger.accounts[work][which], __ATOMIC_RELAXED);
}

static inline uint64_t balance(account which) {
    uint64_t total = 0;
    for (int work = 0; work < WORKS; work++) total += work_balance((work_kind)work, which);
    return total;
}

static inline void book_work(work_kind work, account which, uint64_t amount) {
    __atomic_store_n(&satsr_ledger.accounts[work][which], work_balance(work, which) + amount, __ATOMIC_RELAXED);
}

/* Only shadow mode pays for the clock. */
static inline uint64_t shadow_clock(void) {
    struct timespec now;
    if (mode != MODE_SHADOW) return 0;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000u + (uint64_t)now.tv_nsec;
}

static inline void book_work_time(work_kind work, account which, uint64_t start) {
    if (mode == MODE_SHADOW) book_work(work, which, shadow_clock() - start);
}

/* Prints once, in one write and without a lock, because the search may be stopped anywhere. */
static inline void shadow_report(void) {
    static const char *const names[WORKS] = {"subsumption", "units", "watchlist", "subsumption-demodulation",
                                             "condensation"};
    /* A line with the longest name and the longest numbers takes 166 bytes. */
    char text[(WORKS + 5) * 192], *end = text, *const limit = text + sizeof text;
    if (mode != MODE_SHADOW || __atomic_exchange_n(&satsr_ledger.reported, true, __ATOMIC_RELAXED)) return;
    end += snprintf(end, (size_t)(limit - end),
                    "satsr: %" PRIu64 " queries, %" PRIu64 " disagreements\n"
                    "satsr: %" PRIu64 " valid simplifications that the prover missed\n"
                    "satsr: %.6f s in the prover's engine, %.6f s in satsr\n",
                    balance(QUERIES), balance(DISAGREEMENTS), balance(MISSED_BY_PROVER),
                    (double)balance(PROVER_NANOSECONDS) / 1e9, (double)balance(SATSR_NANOSECONDS) / 1e9);
    for (int i = 0; i < WORKS; i++) {
        work_kind work = (work_kind)i;
        if (!work_balance(work, QUERIES)) continue;
        end += snprintf(end, (size_t)(limit - end),
                        "satsr: %s: %" PRIu64 " queries, %" PRIu64 " disagreements, "
                        "%.6f s in the prover's engine, %.6f s in satsr\n",
                        names[work], work_balance(work, QUERIES), work_balance(work, DISAGREEMENTS),
                        (double)work_balance(work, PROVER_NANOSECONDS) / 1e9,
                        (double)work_balance(work, SATSR_NANOSECONDS) / 1e9);
    }
    end += snprintf(end, (size_t)(limit - end),
                    "satsr: gave up on %" PRIu64 " queries, and missed %" PRIu64 " of the prover's steps\n",
                    balance(GIVEN_UP), balance(MISSED_BY_SATSR));
    if (balance(AGAINST_DEFINITION)) {
        end += snprintf(end, (size_t)(limit - end),
                        "satsr: %" PRIu64 " confirmed cases where the prover departs from the definition\n",
                        balance(AGAINST_DEFINITION));
    }
    if (write(STDERR_FILENO, text, (size_t)(end - text)) < 0) return;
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

/* Says once why the dump that SATSR_DUMP asks for could not be opened, or has ended early. The proof goes on. Call it
 * on a new handle, and again when the search ends. It takes a lock, so it is not for a signal handler. */
static inline void warn_of_failed_dump(const sr_handle *handle) {
    if (satsr_ledger.warned_of_dump || sr_record_status(handle) == SR_OK) return;
    satsr_ledger.warned_of_dump = true;
    fprintf(stderr, "satsr: warning: SATSR_DUMP: %s\n", sr_last_error());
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
static inline bool work_verdicts_agree(work_kind work, sr_verdict provers, sr_verdict ours, bool witness_holds) {
    bool is_weaker = ours != provers && (provers == SR_SUBSUMED || ours == SR_NONE);
    bool agree = !is_weaker && (ours == SR_NONE || witness_holds);
    if (!agree) book_work(work, DISAGREEMENTS, 1);
    if (agree && ours != provers) book_work(work, MISSED_BY_PROVER, 1);
    return agree;
}

/* Books a query that satsr left open, and how many steps the prover made in it that satsr did not. */
static inline void book_given_up(work_kind work, uint64_t missed_steps) {
    book_work(work, GIVEN_UP, 1);
    book_work(work, MISSED_BY_SATSR, missed_steps);
}

static inline const char *verdict_name(sr_verdict verdict) {
    return verdict == SR_SUBSUMED ? "subsumed" : verdict == SR_RESOLVED ? "resolved" : "none";
}

/* Short forms for the work of subsumption. */

static inline void book(account which, uint64_t amount) {
    book_work(WORK_SUBSUMPTION, which, amount);
}

static inline void book_time(account which, uint64_t start) {
    book_work_time(WORK_SUBSUMPTION, which, start);
}

static inline bool verdicts_agree(sr_verdict provers, sr_verdict ours, bool witness_holds) {
    return work_verdicts_agree(WORK_SUBSUMPTION, provers, ours, witness_holds);
}

#endif
