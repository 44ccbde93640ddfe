/* The throughput of two threads against one, on one handle and one set. */
#include "bench.h"

#include <pthread.h>

enum { CLAUSES = 4096, CHECKS = 8000000, QUERIES = 400000, RUNS = 5 };

static sr_handle *handle;
static sr_set *set;
static sr_clause *clauses;

static void *check_pairs(void *unused) {
    sr_conclusion conclusion;
    for (size_t i = 0; i < CHECKS; i++)
        require(sr_check(handle, clauses[i % CLAUSES], clauses[i / 7 % CLAUSES], &conclusion));
    return unused;
}

static void *query_set(void *unused) {
    sr_conclusion conclusion;
    for (size_t i = 0; i < QUERIES; i++) require(sr_set_forward(set, clauses[CLAUSES + i % CLAUSES], NULL, &conclusion));
    return unused;
}

static double seconds(void *(*work)(void *), int count) {
    pthread_t threads[2];
    const double start = now();
    for (int i = 0; i < count; i++)
        if (pthread_create(&threads[i], NULL, work, NULL)) abort();
    for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
    return now() - start;
}

static void compare(const char *name, void *(*work)(void *)) {
    double best[2] = {1e9, 1e9};
    for (int run = 0; run < 2 * RUNS; run++) {
        const double time = seconds(work, 1 + run % 2);
        if (time < best[run % 2]) best[run % 2] = time;
    }
    printf("%s: two threads give %.2f times the throughput of one\n", name, 2 * best[0] / best[1]);
}

int main(void) {
    uint64_t seed = 1;
    require(sr_handle_new(&handle));
    require(sr_set_new(handle, SR_FORWARD, &set));
    clauses = build_clauses(handle, &seed, 2 * CLAUSES);
    for (size_t i = 0; i < CLAUSES; i++) require(sr_set_insert(set, i, clauses[i]));
    compare("pair checks", check_pairs);
    compare("forward queries", query_set);
    free(clauses);
    require(sr_set_free(set));
    sr_handle_free(handle);
    return 0;
}
