// Forward and backward subsumption demodulation: `-fsd` and `-bsd`.
//
// Vampire's engines also delete a clause that the side premise subsumes, which matters where `-fs` or `-bs` is not on.
// Not every such subsumption is a rewrite, so a second set finds them.

#ifndef SATSR_DEMODULATION_HPP
#define SATSR_DEMODULATION_HPP

#include <exception>
#include <set>

#include "SatsrRewriter.hpp"
#include "SatsrSubsumptionRule.hpp"

namespace Satsr {

/// The clauses that can be side premises, which are also the only ones that a side premise can subsume.
class EquationStore final : public Store {
public:
    EquationStore(SaturationAlgorithm &saturation, sr_directions direction)
        : Store(saturation, direction, WORK_DEMODULATION) {}

    bool wants(Clause *clause) override {
        return clause->length() >= 2 && std::any_of(clause->begin(), clause->end(), isPositiveEquation);
    }
};

/// The side premises, with the sides of their equations that can be left sides.
class DemodulatorStore final : public Store {
public:
    explicit DemodulatorStore(SaturationAlgorithm &saturation)
        : Store(saturation, SR_DEMODULATION | SR_FORWARD, WORK_DEMODULATION), rewriter(saturation.getOrdering()) {}

private:
    bool wants(Clause *clause) override { return rewriter.findSides(clause, sides); }

    sr_status insert(uint64_t id, sr_clause clause) override {
        return sr_set_insert_demodulator(set.get(), id, clause, sides.data());
    }

    Rewriter rewriter;
    std::vector<sr_sides> sides;
};

/// The clauses that can be main premises.
class TargetStore final : public Store {
public:
    explicit TargetStore(SaturationAlgorithm &saturation)
        : Store(saturation, SR_DEMODULATION | SR_BACKWARD, WORK_DEMODULATION) {}

private:
    bool wants(Clause *clause) override { return clause->length() >= 2; }
};

/// Puts satsr's candidates to the rewriter, in either direction.
class RewriteSearch {
public:
    RewriteSearch(Store &store, bool forward)
        : rewriter(store.saturation.getOrdering()), store(store), forward(forward) {
        store.translator.declareSorts();
        require(sr_query_use_scoped_chooser(query.get(), chooser, this));
    }

    /// Finds the steps between `clause` and the stored clauses, and says whether that has settled the query.
    bool run(Clause *clause, const sr_sides *sides) {
        given = {clause, literalsOf(clause)};
        steps.clear();
        storedId = 0;
        hasGivenUp = false;
        return store.settles(clause, bound, [&](sr_clause ids) {
            sr_set *set = store.set.get();
            const sr_status status = forward ? sr_set_demodulate_forward(set, ids, query.get(), rewrites.get())
                                             : sr_set_demodulate_backward(set, ids, sides, query.get(), rewrites.get());
            if (thrown) std::rethrow_exception(std::exchange(thrown, nullptr));
            if (!accepted(status)) return false;
            while (const sr_rewrite *step = sr_rewrites_get(rewrites.get(), steps.size())) steps.push_back(step);
            return sr_rewrites_complete(rewrites.get()) && !hasGivenUp;
        });
    }

    bool holds(const sr_rewrite &step) {
        fetch(step.id);
        return rewriter.holds(step, side(), main());
    }

    Clause *conclude(const sr_rewrite &step) {
        fetch(step.id);
        return rewriter.conclude(step, side(), main(), forward);
    }

    Rewriter rewriter;
    /// What the last run has found, by ascending id.
    std::vector<const sr_rewrite *> steps;

private:
    /// satsr's steps do not count the time of a callback, so refusals that settle only one placement have a bound too.
    static constexpr unsigned MAX_PLACEMENTS = 256;

    static sr_choice chooser(void *context, const sr_rewrite *candidate) {
        auto &search = *static_cast<RewriteSearch *>(context);
        // No exception may pass through satsr, and accepting is the quickest way out.
        try {
            return search.thrown || search.hasGivenUp ? SR_ACCEPT : search.choose(*candidate);
        } catch (...) {
            search.thrown = std::current_exception();
            return SR_ACCEPT;
        }
    }

    sr_choice choose(const sr_rewrite &candidate) {
        fetch(candidate.id);
        const sr_choice choice = rewriter.choose(candidate, side(), main());
        hasGivenUp = choice == SR_REJECT_CANDIDATE && ++placements == MAX_PLACEMENTS;
        return choice;
    }

    void fetch(uint64_t id) {
        if (std::exchange(storedId, id) == id) return;
        stored = {store.clause(id), store.literalsAsStored(id)};
        placements = 0;
    }

    const Premise &side() const { return forward ? stored : given; }
    const Premise &main() const { return forward ? given : stored; }

    Store &store;
    const bool forward;
    StepBound bound;
    const Owned<sr_query> query = own(sr_query_free, sr_query_new);
    const Owned<sr_rewrites> rewrites = own(sr_rewrites_free, sr_rewrites_new);
    Premise given{}, stored{};
    uint64_t storedId = 0;
    unsigned placements = 0;
    bool hasGivenUp = false;
    std::exception_ptr thrown;
};

inline Owned<sr_query> subsumptionQuery() {
    auto query = own(sr_query_free, sr_query_new);
    require(sr_query_use_rule(query.get(), SR_RULE_SUBSUMPTION, 0));
    return query;
}

/// Shadow mode does not rank a deletion above a rewrite here: Vampire takes whichever it meets first.
inline sr_verdict verdictIf(bool simplified) { return simplified ? SR_RESOLVED : SR_NONE; }

class ForwardDemodulationRule final : public ForwardSimplificationEngine {
public:
    explicit ForwardDemodulationRule(SaturationAlgorithm &saturation)
        : store(saturation), search(store, true),
          native(saturation, WORK_DEMODULATION, Version::forwardDemodulation, &store) {
        if (!saturation.getOptions().forwardSubsumption()) subsumers.emplace(saturation, SR_FORWARD);
    }

    bool perform(Clause *clause, Clause *&replacement, ClauseIterator &premises) override {
        TIME_TRACE("satsr forward subsumption demodulation");
        const uint64_t start = shadow_clock();
        const bool isSettled = ask(clause);
        const sr_rewrite *step = search.steps.empty() ? nullptr : search.steps[0];
        book_work_time(WORK_DEMODULATION, SATSR_NANOSECONDS, start);

        if (isSettled && mode != MODE_SHADOW) {
            if (!step && !subsumer) return false;
            replacement = step ? search.conclude(*step) : subsume(true);
            premises = onlyPremise(step ? store.clause(step->id) : subsumer);
            return true;
        }
        const bool found = native.forward(clause, replacement, premises);
        if (!isSettled) {
            book_given_up(WORK_DEMODULATION, found);
            return found;
        }
        const bool holds =
            step ? search.holds(*step) : subsumer && check.witnessHolds(store.translator, subsumer, clause, nullptr);
        native.compare(clause, verdictIf(found), verdictIf(step || subsumer), holds,
                       [&] { return search.rewriter.mayBeByDefinition(peekPremise(premises), clause); });
        return found;
    }

private:
    /// Finds a `subsumer`, or else the search's step, and says whether the query is settled.
    bool ask(Clause *clause) {
        subsumer = nullptr;
        search.steps.clear();
        if (clause->length() < 2) return true;
        if (subsumers && subsumers->wants(clause)) {
            const auto found = subsumers->forward(clause, query.get());
            if (!found) return false;
            if (found->verdict == SR_SUBSUMED) subsumer = subsumers->clause(found->premise);
        }
        return subsumer || search.run(clause, nullptr);
    }

    DemodulatorStore store;
    RewriteSearch search;
    std::optional<EquationStore> subsumers;
    const Owned<sr_query> query = subsumptionQuery();
    Clause *subsumer = nullptr;
    NativeEngine<ForwardSimplificationEngine> native;
    VerdictCheck check;
};

class BackwardDemodulationRule final : public BackwardSimplificationEngine {
public:
    explicit BackwardDemodulationRule(SaturationAlgorithm &saturation)
        : store(saturation), search(store, false),
          native(saturation, WORK_DEMODULATION, Version::backwardDemodulation, &store) {
        if (saturation.getOptions().backwardSubsumption() == Shell::Options::Subsumption::ON) return;
        subsumable.emplace(saturation, SR_BACKWARD);
    }

    void perform(Clause *premise, BwSimplificationRecordIterator &simplifications) override {
        TIME_TRACE("satsr backward subsumption demodulation");
        const uint64_t start = shadow_clock();
        const bool isSettled = ask(premise);
        book_work_time(WORK_DEMODULATION, SATSR_NANOSECONDS, start);

        records.reset();
        if (isSettled && mode != MODE_SHADOW) {
            for (Clause *main : subsumed) records.push({main, subsume(false)});
            for (const sr_rewrite *step : search.steps) records.push({store.clause(step->id), search.conclude(*step)});
        } else {
            native.backward(premise, records);
            isSettled ? compare(premise) : book_given_up(WORK_DEMODULATION, records.size());
        }
        simplifications = handOver(records);
    }

private:
    /// Fills `subsumed` and the search's steps, with no clause in both, and says whether the query is settled.
    bool ask(Clause *premise) {
        subsumed.clear();
        search.steps.clear();
        if (!search.rewriter.findSides(premise, sides)) return true;
        if (!search.run(premise, sides.data())) return false;
        const auto hits = subsumable ? subsumable->backward(premise, query.get()) : Hits();
        if (!hits) return false;
        for (const sr_hit &hit : *hits) subsumed.push_back(subsumable->clause(hit.id));
        if (subsumed.empty() || search.steps.empty()) return true;
        const std::set<Clause *> gone(subsumed.begin(), subsumed.end());
        std::erase_if(search.steps, [&](const sr_rewrite *step) { return gone.contains(store.clause(step->id)); });
        return true;
    }

    /// Compares Vampire's answer, in `records`, with ours, clause by clause.
    void compare(Clause *premise) {
        std::set<Clause *> vampires;
        for (const auto &record : records) vampires.insert(record.toRemove);
        const auto compareOn = [&](Clause *main, bool theirs, bool ours, bool holds) {
            native.compare(main, verdictIf(theirs), verdictIf(ours), holds,
                           [&] { return search.rewriter.mayBeByDefinition(premise, main); });
        };
        for (Clause *main : subsumed) {
            compareOn(main, vampires.erase(main), true, check.witnessHolds(store.translator, premise, main, nullptr));
        }
        for (const sr_rewrite *step : search.steps) {
            Clause *main = store.clause(step->id);
            compareOn(main, vampires.erase(main), true, search.holds(*step));
        }
        for (Clause *main : vampires) compareOn(main, true, false, false);
    }

    TargetStore store;
    RewriteSearch search;
    std::optional<EquationStore> subsumable;
    const Owned<sr_query> query = subsumptionQuery();
    std::vector<sr_sides> sides;
    std::vector<Clause *> subsumed;
    Records records;
    NativeEngine<BackwardSimplificationEngine> native;
    VerdictCheck check;
};

} // namespace Satsr

#endif
