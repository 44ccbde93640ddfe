// What Vampire's hooks call: an engine for each rule that satsr decides. hooks.md has the hooks.
//
// The engines are templates so that the adapter learns, before main, which hooks were compiled in: a template's members
// exist only where they are used. A missing hook would otherwise leave Vampire as it was, without a word.

#ifndef SATSR_SUBSUMPTION_HPP
#define SATSR_SUBSUMPTION_HPP

#include <memory>

#include "Inferences/InferenceEngine.hpp"

namespace Satsr {

/// False where Vampire's own engines are to be installed.
bool takesOver(const Kernel::Problem &problem, const Shell::Options &options);

/// Whether the options ask for condensation, and satsr takes it over.
bool condenses(const Kernel::Problem &problem, const Shell::Options &options);

enum class Hook { FORWARD, BACKWARD, FORWARD_DEMODULATION, BACKWARD_DEMODULATION, CONDENSATION, EXIT };

namespace Detail {

bool countHook(Hook hook);
void reportAtExit();

/// The search that is being set up, for a hook that has none to pass.
Saturation::SaturationAlgorithm &currentSearch();

/// One for each source file that uses `hook`.
template <Hook hook> static const bool counted = countHook(hook);

template <Hook hook> struct Presence {
    static inline const bool counted = countHook(hook);
};

std::unique_ptr<Inferences::ForwardSimplificationEngine> makeForward(Hook, Saturation::SaturationAlgorithm &);
std::unique_ptr<Inferences::BackwardSimplificationEngine> makeBackward(Hook, Saturation::SaturationAlgorithm &);
std::unique_ptr<Inferences::ImmediateSimplificationEngine> makeImmediate(Hook, Saturation::SaturationAlgorithm &);

template <Hook hook> class ForwardEngine : public Inferences::ForwardSimplificationEngine {
public:
    explicit ForwardEngine(Saturation::SaturationAlgorithm &saturation = currentSearch())
        : rule(makeForward(hook, saturation)) {
        (void)Presence<hook>::counted;
    }
    bool perform(Kernel::Clause *clause, Kernel::Clause *&replacement, Kernel::ClauseIterator &premises) override {
        return rule->perform(clause, replacement, premises);
    }

private:
    std::unique_ptr<ForwardSimplificationEngine> rule;
};

template <Hook hook> class BackwardEngine : public Inferences::BackwardSimplificationEngine {
public:
    explicit BackwardEngine(Saturation::SaturationAlgorithm &saturation = currentSearch())
        : rule(makeBackward(hook, saturation)) {
        (void)Presence<hook>::counted;
    }
    void perform(Kernel::Clause *premise, Inferences::BwSimplificationRecordIterator &simplifications) override {
        rule->perform(premise, simplifications);
    }

private:
    std::unique_ptr<BackwardSimplificationEngine> rule;
};

template <Hook hook> class ImmediateEngine : public Inferences::ImmediateSimplificationEngine {
public:
    explicit ImmediateEngine(Saturation::SaturationAlgorithm &saturation = currentSearch())
        : rule(makeImmediate(hook, saturation)) {
        (void)Presence<hook>::counted;
    }
    Kernel::Clause *simplify(Kernel::Clause *clause) override { return rule->simplify(clause); }

private:
    std::unique_ptr<ImmediateSimplificationEngine> rule;
};

} // namespace Detail

using Forward = Detail::ForwardEngine<Hook::FORWARD>;
using Backward = Detail::BackwardEngine<Hook::BACKWARD>;
using ForwardDemodulation = Detail::ForwardEngine<Hook::FORWARD_DEMODULATION>;
using BackwardDemodulation = Detail::BackwardEngine<Hook::BACKWARD_DEMODULATION>;
using Condensation = Detail::ImmediateEngine<Hook::CONDENSATION>;

/// Prints the figures of shadow mode. A normal exit does so by itself; `_Exit` does not.
template <Hook hook = Hook::EXIT> static void report() {
    (void)Detail::counted<hook>;
    Detail::reportAtExit();
}

} // namespace Satsr

#endif
