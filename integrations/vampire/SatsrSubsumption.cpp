// The adapter's one source file: what the hooks call. Each rule is in a header of its own.

#include "SatsrSubsumption.hpp"

#include "SatsrCondensation.hpp"
#include "SatsrDemodulation.hpp"
#include "SatsrHooks.hpp"
#include "SatsrSubsumptionRule.hpp"

namespace Satsr {

bool takesOver(const Problem &problem, const Shell::Options &options) {
    // Randomised simplifications skip steps by chance, inside Vampire's own engines.
    const bool takes = mode != MODE_OFF && !Version::skipsStepsByChance(options) && Translator::suits(problem);
    HookCheck::expect(takes);
    return takes;
}

bool condenses(const Problem &problem, const Shell::Options &options) {
    return takesOver(problem, options) && options.condensation() != Shell::Options::Condensation::OFF;
}

/// For a hook that declares `report` itself, without the header.
void report() { Detail::reportAtExit(); }

namespace Detail {

bool countHook(Hook hook) {
    HookCheck::count(hook);
    return true;
}

SaturationAlgorithm &currentSearch() { return *SaturationAlgorithm::tryGetInstance(); }

void reportAtExit() {
    HookCheck::reportIfUnhooked();
    shadow_report();
}

[[maybe_unused]] static const bool checksAtExit = std::atexit(HookCheck::reportIfUnhooked) == 0;

std::unique_ptr<ForwardSimplificationEngine> makeForward(Hook hook, SaturationAlgorithm &saturation) {
    const bool declines = hook == Hook::FORWARD_DEMODULATION && !Version::hasPlainOrdering(saturation.getOptions());
    HookCheck::install(hook, declines || mode == MODE_SHADOW);
    if (declines) return Version::forwardDemodulation(saturation);
    if (hook == Hook::FORWARD) return std::make_unique<ForwardSubsumptionRule>(saturation);
    return std::make_unique<ForwardDemodulationRule>(saturation);
}

std::unique_ptr<BackwardSimplificationEngine> makeBackward(Hook hook, SaturationAlgorithm &saturation) {
    const bool declines = hook == Hook::BACKWARD_DEMODULATION && !Version::hasPlainOrdering(saturation.getOptions());
    HookCheck::install(hook, declines || mode == MODE_SHADOW);
    if (declines) return Version::backwardDemodulation(saturation);
    if (hook == Hook::BACKWARD) return std::make_unique<BackwardSubsumptionRule>(saturation);
    return std::make_unique<BackwardDemodulationRule>(saturation);
}

std::unique_ptr<ImmediateSimplificationEngine> makeImmediate(Hook hook, SaturationAlgorithm &saturation) {
    HookCheck::install(hook, mode == MODE_SHADOW);
    return std::make_unique<CondensationRule>(saturation);
}

} // namespace Detail

} // namespace Satsr
