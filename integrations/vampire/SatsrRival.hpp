// Shadow mode: Vampire's own engine under the clock, and the comparison of its answers with satsr's.

#ifndef SATSR_RIVAL_HPP
#define SATSR_RIVAL_HPP

#include <iostream>
#include <memory>

#include "Indexing/Index.hpp"
#include "Inferences/InferenceEngine.hpp"
#include "Saturation/SaturationAlgorithm.hpp"

#include "satsr_shadow.h"

namespace Satsr {

using namespace Inferences;

/// Makes the first-order or the higher-order form of one of Vampire's engines.
template <class Engine, template <bool> class Concrete, class... Arguments>
std::unique_ptr<Engine> makeForOrder(const Problem &problem, Arguments &...arguments) {
    if (problem.isHigherOrder()) return std::make_unique<Concrete<true>>(arguments...);
    return std::make_unique<Concrete<false>>(arguments...);
}

/// The engine's indices subscribe to the clause container between two listeners, so that their upkeep happens between
/// two readings of the clock.
template <class Engine> class Rival {
public:
    template <class Make> Rival(SaturationAlgorithm &saturation, work_kind work, Make make) : work(work) {
        if (mode != MODE_SHADOW) return;
        // Condensation has no index.
        if (work != WORK_CONDENSATION) first.listen(this, saturation);
        engine = make(saturation);
        if (work != WORK_CONDENSATION) second.listen(this, saturation);
    }

    /// Counts a query, and the time that `question` takes on the engine.
    template <class Question> void ask(Question question) {
        const uint64_t start = shadow_clock();
        question(*engine);
        book_work_time(work, PROVER_NANOSECONDS, start);
        book_work(work, QUERIES, 1);
    }

    /// Books both verdicts on a clause. Where only Vampire's is there, or it is stronger, `isByDefinition` judges it.
    template <class Definition>
    void compare(Clause *main, sr_verdict vampires, sr_verdict ours, bool witnessHolds, Definition isByDefinition) {
        const bool isStronger = vampires != ours && (vampires == SR_SUBSUMED || ours == SR_NONE);
        if (isStronger && (ours == SR_NONE || witnessHolds) && !isByDefinition()) {
            book_work(work, AGAINST_DEFINITION, 1);
            if (work_balance(work, AGAINST_DEFINITION) == 1) tell("against the definition, Vampire", main, vampires, ours);
        } else if (!work_verdicts_agree(work, vampires, ours, witnessHolds)) {
            tell("Vampire", main, vampires, ours);
        }
    }

private:
    struct Listener : Indexing::Index {
        void listen(Rival *owner, SaturationAlgorithm &saturation) {
            rival = owner;
            attachContainer(saturation.getSimplifyingClauseContainer());
        }
        void handleClause(Clause *, bool) override {
            if (rival->since) book_work_time(rival->work, PROVER_NANOSECONDS, rival->since);
            rival->since = rival->since ? 0 : shadow_clock();
        }
        Rival *rival = nullptr;
    };

    const char *name(sr_verdict verdict) const {
        if (work == WORK_SUBSUMPTION || verdict == SR_NONE) return verdict_name(verdict);
        return work == WORK_CONDENSATION ? "condensed" : "demodulated";
    }

    /// `Clause::toString` would make the clause fix its weight, before AVATAR has added to it.
    void tell(const char *who, Clause *main, sr_verdict vampires, sr_verdict ours) const {
        std::cerr << "satsr: " << who << " says " << name(vampires) << " and satsr " << name(ours) << " on "
                  << main->number() << ". " << main->literalsOnlyToString() << std::endl;
    }

    const work_kind work;
    Listener first, second;
    std::unique_ptr<Engine> engine;
    uint64_t since = 0;
};

/// The one premise of a forward simplification, which stays in `premises`.
inline Clause *peekPremise(ClauseIterator &premises) {
    Clause *premise = premises.hasNext() ? premises.next() : nullptr;
    premises = pvi(getSingletonIterator(premise));
    return premise;
}

} // namespace Satsr

#endif
