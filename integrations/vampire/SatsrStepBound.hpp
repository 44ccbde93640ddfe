// The bound on each of satsr's calls. It counts steps, so that a run is repeatable.
//
// A query that reaches the bound goes to Vampire's own engine, so a low bound loses no step. A hopeless premise tends
// to come up again and again. So each such query halves the bound, and each settled one earns a little back: in the
// long run the work that is given up is LEAST for each open query, and twice EARNED for each other one.

#ifndef SATSR_STEP_BOUND_HPP
#define SATSR_STEP_BOUND_HPP

#include <algorithm>

#include "SatsrCalls.hpp"

namespace Satsr {

class StepBound {
public:
    /// Makes a call that returns whether its search was complete, on a set of this many clauses, and returns that.
    template <class Call> bool settles(sr_handle *handle, size_t clauses, Call call) {
        const uint64_t bound = steps * (1 + clauses / CLAUSES_A_BOUND);
        if (std::exchange(imposed, bound) != bound) require(sr_use_budget(handle, bound));
        const bool isComplete = call();
        steps = isComplete ? std::min(MOST, steps + EARNED) : std::max(LEAST, steps / 2);
        return isComplete;
    }

private:
    static constexpr uint64_t MOST = 1 << 20, LEAST = 1 << 12, EARNED = 32;
    /// An ordinary query's steps grow with the set.
    static constexpr size_t CLAUSES_A_BOUND = 1 << 16;

    /// The budget of the process's one handle.
    static inline uint64_t imposed = UINT64_MAX;
    uint64_t steps = MOST;
};

} // namespace Satsr

#endif
