// Vampire's own engine for a rule. It answers the queries that satsr leaves open, and in shadow mode all of them.

#ifndef SATSR_NATIVE_ENGINE_HPP
#define SATSR_NATIVE_ENGINE_HPP

#include <iostream>
#include <memory>

#include "Lib/ScopeGuard.hpp"

#include "SatsrConclusions.hpp"
#include "SatsrStore.hpp"
#include "satsr_shadow.h"

namespace Satsr {

/// Reaches the list of those who subscribe to an event.
struct Subscribers : Lib::BaseEvent {
    /// Runs `action` as if the event had no subscriber yet. Those that it adds stay.
    static void setAsideFor(Lib::BaseEvent &event, auto action) {
        HandlerList *&handlers = event.*&Subscribers::_handlers;
        HandlerList *earlier = std::exchange(handlers, nullptr);
        ON_SCOPE_EXIT({ handlers = HandlerList::concat(handlers, earlier); });
        action();
    }
};

template <class Engine> class NativeEngine {
public:
    using Make = std::unique_ptr<Engine> (*)(SaturationAlgorithm &);

    /// `store` is null for a rule without an index.
    NativeEngine(SaturationAlgorithm &saturation, work_kind work, Make make, const Store *store)
        : saturation(saturation), work(work), make(make), store(store) {
        if (mode != MODE_SHADOW) return;
        // The engine's indices subscribe between two listeners, so that their upkeep is between two clock readings.
        if (store) first.listen(this);
        engine = make(saturation);
        if (store) second.listen(this);
    }

    bool forward(Clause *clause, Clause *&replacement, ClauseIterator &premises) {
        return ask([&] { return engine->perform(clause, replacement, premises); });
    }

    void backward(Clause *premise, Records &records) {
        records.loadFromIterator(ask([&] {
            BwSimplificationRecordIterator simplifications;
            engine->perform(premise, simplifications);
            return simplifications;
        }));
    }

    Clause *simplify(Clause *clause) {
        return ask([&] { return engine->simplify(clause); });
    }

    /// Books both verdicts on a clause. Where only Vampire's is there, or it is stronger, `isByDefinition` tests it.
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
        void listen(NativeEngine *engine) {
            owner = engine;
            attachContainer(owner->saturation.getSimplifyingClauseContainer());
        }
        void handleClause(Clause *, bool) override {
            if (owner->since) book_work_time(owner->work, PROVER_NANOSECONDS, owner->since);
            owner->since = owner->since ? 0 : shadow_clock();
        }
        NativeEngine *owner = nullptr;
    };

    template <class Question> auto ask(Question question) {
        if (!engine) startLate();
        const uint64_t start = shadow_clock();
        auto answer = question();
        book_work_time(work, PROVER_NANOSECONDS, start);
        book_work(work, QUERIES, 1);
        return answer;
    }

    /// Most searches never need the engine, and never pay for its indices. Those that it makes now are told of the
    /// clauses kept so far. One that it shares with another rule has them already, and is not told again.
    [[gnu::noinline]] void startLate() {
        auto &added = saturation.getSimplifyingClauseContainer()->addedEvent;
        Subscribers::setAsideFor(added, [&] {
            engine = make(saturation);
            if (store) store->forEachKept([&](Clause *kept) { added.fire(kept); });
        });
    }

    const char *name(sr_verdict verdict) const {
        if (work == WORK_SUBSUMPTION || verdict == SR_NONE) return verdict_name(verdict);
        return work == WORK_CONDENSATION ? "condensed" : "demodulated";
    }

    /// `Clause::toString` would make the clause fix its weight, before AVATAR has added to it.
    void tell(const char *who, Clause *main, sr_verdict vampires, sr_verdict ours) const {
        std::cerr << "satsr: " << who << " says " << name(vampires) << " and satsr " << name(ours) << " on "
                  << main->number() << ". " << main->literalsOnlyToString() << std::endl;
    }

    SaturationAlgorithm &saturation;
    const work_kind work;
    const Make make;
    const Store *const store;
    Listener first, second;
    std::unique_ptr<Engine> engine;
    uint64_t since = 0;
};

/// The one premise of a forward simplification, which stays in `premises`.
inline Clause *peekPremise(ClauseIterator &premises) {
    Clause *premise = premises.hasNext() ? premises.next() : nullptr;
    premises = onlyPremise(premise);
    return premise;
}

} // namespace Satsr

#endif
