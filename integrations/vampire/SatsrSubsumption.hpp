// Vampire's forward and backward subsumption and subsumption resolution, decided by satsr. README.md has the hooks.

#ifndef SATSR_SUBSUMPTION_HPP
#define SATSR_SUBSUMPTION_HPP

#include <memory>

#include "Inferences/InferenceEngine.hpp"

namespace Satsr {

/// False where Vampire's own engines are to be installed.
bool takesOver(const Kernel::Problem &problem, const Shell::Options &options);

/// Prints the figures of shadow mode. A normal exit does so by itself; `_Exit` does not.
void report();

class Forward : public Inferences::ForwardSimplificationEngine {
public:
    explicit Forward(Saturation::SaturationAlgorithm &saturation);
    ~Forward() override;
    bool perform(Kernel::Clause *clause, Kernel::Clause *&replacement, Kernel::ClauseIterator &premises) override;

private:
    struct State;
    std::unique_ptr<State> state;
};

class Backward : public Inferences::BackwardSimplificationEngine {
public:
    explicit Backward(Saturation::SaturationAlgorithm &saturation);
    ~Backward() override;
    void perform(Kernel::Clause *premise, Inferences::BwSimplificationRecordIterator &simplifications) override;

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace Satsr

#endif
