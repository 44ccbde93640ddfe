/* Time for a query, and bytes for a stored clause, as a set of random clauses grows to a million. */
#include "bench.h"

enum { QUERIES = 20000 };

static void measure(size_t size, sr_directions direction) {
    sr_handle *handle;
    sr_set *set;
    sr_hits *hits;
    require(sr_handle_new(&handle));
    require(sr_set_new(handle, direction, &set));
    require(sr_hits_new(&hits));
    uint64_t seed = 1;
    sr_clause *stored = build_clauses(handle, &seed, size);
    const double term_bytes = (double)statistic(handle, SR_STATISTIC_TERM_BYTES);
    sr_clause *queries = build_clauses(handle, &seed, QUERIES);

    const double start = now();
    for (size_t i = 0; i < size; i++) require(sr_set_insert(set, i, stored[i]));
    const double filled = now();
    for (size_t i = 0; i < QUERIES; i++) {
        sr_conclusion conclusion;
        require(direction == SR_FORWARD ? sr_set_forward(set, queries[i], NULL, &conclusion)
                                        : sr_set_backward(set, queries[i], NULL, hits));
    }
    const double end = now();

    size_t bytes;
    require(sr_set_bytes(set, &bytes));
    printf("%-9s %8zu %10.2f %9.2f %10.0f %11.0f\n", direction == SR_FORWARD ? "forward" : "backward", size,
           (filled - start) / (double)size * 1e6, (end - filled) / QUERIES * 1e6, (double)bytes / (double)size,
           term_bytes / (double)size);
    free(stored);
    free(queries);
    sr_hits_free(hits);
    require(sr_set_free(set));
    sr_handle_free(handle);
}

int main(void) {
    puts("direction  clauses  insert-us  query-us  set-bytes  term-bytes");
    for (sr_directions direction = SR_FORWARD; direction <= SR_BACKWARD; direction++)
        for (size_t size = 10000; size <= 1000000; size *= 10) measure(size, direction);
    return 0;
}
