// Checks the hooks. Without this a missing one would leave a rule to Vampire, and a misplaced one run it twice or
// against the options, and shadow mode would still report no disagreement.

#ifndef SATSR_HOOKS_HPP
#define SATSR_HOOKS_HPP

#include <array>
#include <string>

#include "SatsrCalls.hpp"
#include "SatsrSubsumption.hpp"
#include "SatsrSubsumptionRule.hpp"
#include "satsr_shadow.h"

namespace Satsr {

/// Hooks do not change within a process, so only its first search is checked, when that keeps its first clause.
class HookCheck final : public Indexing::Index {
public:
    /// Before main, once for each source file with the hook.
    static void count(Hook hook) { at(hook).files++; }

    /// From a hook that has asked whether to install its engine.
    static void expect(bool takesOver) {
        SaturationAlgorithm *saturation = SaturationAlgorithm::tryGetInstance();
        // It is never freed, since it must not outlive Vampire's allocator.
        if (mode != MODE_OFF && saturation && !instance) instance = new HookCheck(*saturation, takesOver);
    }

    /// From a hook that installs its engine. `runsVampiresOwn` says that the engine is, or holds, Vampire's.
    static void install(Hook hook, bool runsVampiresOwn) {
        if (mode == MODE_OFF) fail(hook, "runs without its condition");
        at(hook).engines++;
        at(hook).runsVampiresOwn = runsVampiresOwn;
    }

    /// With no hook at all, nothing calls the adapter until the process ends. It is safe in a signal handler.
    static void reportIfUnhooked() {
        static constexpr char text[] = "satsr: error: the hook of Satsr::Forward is missing, so satsr was not used\n";
        if (mode == MODE_OFF || at(Hook::FORWARD).files || instance) return;
        if (write(STDERR_FILENO, text, sizeof text - 1) < 0) return;
    }

private:
    struct Uses {
        unsigned files, engines;
        bool runsVampiresOwn;
    };

    HookCheck(SaturationAlgorithm &saturation, bool takesOver) : saturation(saturation), takesOver(takesOver) {
        attachContainer(saturation.getSimplifyingClauseContainer());
    }

    static Uses &at(Hook hook) { return usesByHook[static_cast<unsigned>(hook)]; }

    static std::string about(Hook hook, const char *fault) {
        static constexpr const char *names[] = {"Forward", "Backward", "ForwardDemodulation", "BackwardDemodulation",
                                                "Condensation", "report"};
        return std::string("the hook of Satsr::") + names[static_cast<unsigned>(hook)] + " " + fault;
    }

    [[noreturn]] static void fail(Hook hook, const char *fault) {
        USER_ERROR("satsr: " + about(hook, fault) + "; run hooks.py check, or see hooks.md");
    }

    bool isAsked(Hook hook) const {
        const auto &options = saturation.getOptions();
        const bool hasEquality = SaturationAlgorithm::couldEqualityArise(saturation.getProblem(), options);
        switch (hook) {
        case Hook::FORWARD: return options.forwardSubsumption();
        case Hook::BACKWARD: return asksBackwardSubsumption(options);
        case Hook::FORWARD_DEMODULATION: return hasEquality && options.forwardSubsumptionDemodulation();
        case Hook::BACKWARD_DEMODULATION: return hasEquality && options.backwardSubsumptionDemodulation();
        default: return options.condensation() != Shell::Options::Condensation::OFF;
        }
    }

    void checkInstalled(Hook hook, bool mayBeLeftOut) const {
        const Uses &uses = at(hook);
        const bool isDue = takesOver && isAsked(hook);
        if (!uses.files && !mayBeLeftOut) fail(hook, "is missing");
        if (uses.engines > 1) fail(hook, "runs twice");
        if (uses.engines && !isDue) fail(hook, "runs where it should not");
        if (uses.engines || !isDue) return;
        if (uses.files) fail(hook, "is in a place that was not reached");
        warn(about(hook, "is missing, so Vampire's own engine runs"));
    }

    /// How many of Vampire's own engines should run for this hook.
    long ownEngines(Hook hook) const { return at(hook).engines ? at(hook).runsVampiresOwn : isAsked(hook); }

    void checkReplaced() const {
        using namespace Indexing;
        using Version::holders;
        const char *fault = "runs beside Vampire's own engine, and not in its place";
        const long forward =
            holders<CodeTreeSubsumptionIndex>(saturation) + holders<FwSubsSimplifyingLiteralIndex>(saturation);
        if (forward > ownEngines(Hook::FORWARD)) fail(Hook::FORWARD, fault);
        const long demodulating = holders<FSDLiteralIndex>(saturation);
        const long backward = holders<BackwardSubsumptionIndex>(saturation);
        if (demodulating > ownEngines(Hook::FORWARD_DEMODULATION)) fail(Hook::FORWARD_DEMODULATION, fault);
        // The two backward engines share one index.
        if (backward > ownEngines(Hook::BACKWARD) + ownEngines(Hook::BACKWARD_DEMODULATION)) {
            if (!isAsked(Hook::BACKWARD)) fail(Hook::BACKWARD_DEMODULATION, fault);
            if (!isAsked(Hook::BACKWARD_DEMODULATION)) fail(Hook::BACKWARD, fault);
            fail(Hook::BACKWARD, (std::string("or of Satsr::BackwardDemodulation ") + fault).c_str());
        }
    }

    void handleClause(Clause *, bool) override {
        if (std::exchange(checked, true)) return;
        for (Hook hook : {Hook::FORWARD, Hook::BACKWARD}) checkInstalled(hook, false);
        for (Hook hook : {Hook::FORWARD_DEMODULATION, Hook::BACKWARD_DEMODULATION, Hook::CONDENSATION}) {
            checkInstalled(hook, true);
        }
        checkReplaced();
        if (at(Hook::EXIT).files < 2) {
            warn(about(Hook::EXIT, "is missing from Lib/Timer.cpp or Lib/System.cpp, so a shadow report can be lost"));
        }
    }

    /// Constant-initialised, since other files count their hooks before this one's constructors have run.
    static constinit inline std::array<Uses, static_cast<unsigned>(Hook::EXIT) + 1> usesByHook{};
    static inline HookCheck *instance = nullptr;

    SaturationAlgorithm &saturation;
    const bool takesOver;
    bool checked = false;
};

} // namespace Satsr

#endif
