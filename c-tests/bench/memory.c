/* Memory over 10 million cycles on a set of steady size. Each cycle asks about a fresh clause, inserts another and
 * removes the oldest. The constants drift, so that symbols too must be reclaimed. */
#include "bench.h"

#include <sys/resource.h>

enum { STORED = 10000, CYCLES = 10000000, REPORTS = 10, CYCLES_BETWEEN_LOOKS = 1000 };

int main(void) {
    sr_handle *handle;
    sr_set *set;
    require(sr_handle_new(&handle));
    require(sr_set_new(handle, SR_FORWARD | SR_BACKWARD, &set));
    uint64_t seed = 1, collect_at = 0;
    RandomClause clause;
    puts("  cycles  set-KiB  term-KiB  peak-resident-KiB");
    for (uint32_t cycle = 1; cycle <= CYCLES; cycle++) {
        sr_conclusion conclusion;
        require(sr_set_forward_flat(set, random_clause(&clause, &seed, cycle / 100), NULL, &conclusion));
        require(sr_set_insert_flat(set, cycle, random_clause(&clause, &seed, cycle / 100)));
        if (cycle > STORED) require(sr_set_remove(set, cycle - STORED));
        if (cycle % CYCLES_BETWEEN_LOOKS == 0 && statistic(handle, SR_STATISTIC_TERMS) > collect_at) {
            require(sr_collect(handle, NULL, 0));
            collect_at = 2 * statistic(handle, SR_STATISTIC_TERMS);
        }
        if (cycle % (CYCLES / REPORTS) == 0) {
            size_t bytes;
            struct rusage usage;
            require(sr_set_bytes(set, &bytes));
            getrusage(RUSAGE_SELF, &usage);
            printf("%8lu %8zu %9zu %18ld\n", (unsigned long)cycle, bytes >> 10,
                   (size_t)statistic(handle, SR_STATISTIC_TERM_BYTES) >> 10, usage.ru_maxrss);
        }
    }
    require(sr_set_free(set));
    sr_handle_free(handle);
    return 0;
}
