// Forward and backward subsumption and subsumption resolution: `-fs`, `-fsr`, `-bs` and `-bsr`.

#ifndef SATSR_SUBSUMPTION_RULE_HPP
#define SATSR_SUBSUMPTION_RULE_HPP

#include <map>

#include "SatsrBindings.hpp"
#include "SatsrNativeEngine.hpp"

namespace Satsr {

inline bool asksBackwardSubsumption(const Shell::Options &options) {
    using Setting = Shell::Options::Subsumption;
    return options.backwardSubsumption() != Setting::OFF || options.backwardSubsumptionResolution() != Setting::OFF;
}

/// The set that both directions of a search share.
inline std::shared_ptr<Store> subsumptionStore(SaturationAlgorithm &saturation) {
    static std::weak_ptr<Store> current;
    auto store = current.lock();
    if (store && &store->saturation == &saturation) return store;
    const auto &options = saturation.getOptions();
    const sr_directions directions =
        (options.forwardSubsumption() ? SR_FORWARD : 0) | (asksBackwardSubsumption(options) ? SR_BACKWARD : 0);
    current = store = std::make_shared<Store>(saturation, directions, WORK_SUBSUMPTION);
    return store;
}

/// Checks verdicts in shadow mode, on Vampire's own terms.
class VerdictCheck {
public:
    /// Whether satsr has a witness for its verdict that holds. `cut` is a literal of `main`, or null for a subsumption.
    bool witnessHolds(Translator &translator, Clause *side, Clause *main, Literal *cut) {
        const unsigned position = cut ? std::find(main->begin(), main->end(), cut) - main->begin() : NOWHERE;
        sr_witness witness;
        const sr_clause sideIds = *translator.translate(side, sideBuffer);
        const sr_clause mainIds = *translator.translate(main, mainBuffer);
        const sr_verdict verdict = cut ? SR_RESOLVED : SR_SUBSUMED;
        const sr_status status =
            sr_get_witness(translator.handle, sideIds, mainIds, verdict, cut ? position : 0, &witness);
        if (status == SR_ERROR_INVALID) return false;
        // Any other failure says nothing about the verdict.
        if (!accepted(status)) return true;
        return bindings.follow(literalsOf(side), literalsOf(main), witness.placements, {!cut, position});
    }

    bool isByDefinition(Clause *side, Clause *main, sr_verdict verdict) {
        if (verdict == SR_SUBSUMED) return bindings.search(literalsOf(side), literalsOf(main), {true});
        for (unsigned cut = 0; cut < main->length(); cut++) {
            if (bindings.search(literalsOf(side), literalsOf(main), {false, cut})) return true;
        }
        return false;
    }

private:
    Bindings bindings;
    std::vector<sr_literal> sideBuffer, mainBuffer;
};

class ForwardSubsumptionRule final : public ForwardSimplificationEngine {
public:
    explicit ForwardSubsumptionRule(SaturationAlgorithm &saturation)
        : store(subsumptionStore(saturation)),
          native(saturation, WORK_SUBSUMPTION, Version::forwardSubsumption, store.get()) {
        if (saturation.getOptions().forwardSubsumptionResolution()) return;
        require(sr_query_use_rule(query.get(), SR_RULE_SUBSUMPTION, 0));
    }

    bool perform(Clause *clause, Clause *&replacement, ClauseIterator &premises) override {
        TIME_TRACE("satsr forward subsumption");
        const uint64_t start = shadow_clock();
        const auto ours = store->forward(clause, query.get());
        Clause *premise = ours && ours->verdict != SR_NONE ? store->clause(ours->premise) : nullptr;
        Literal *cut = premise && ours->verdict == SR_RESOLVED ? (*clause)[ours->position] : nullptr;
        book_work_time(WORK_SUBSUMPTION, SATSR_NANOSECONDS, start);

        if (ours && mode != MODE_SHADOW) {
            if (!premise) return false;
            replacement = cut ? cutLiteral(clause, cut, premise, true) : subsume(true);
            premises = onlyPremise(premise);
            return true;
        }
        const bool found = native.forward(clause, replacement, premises);
        if (!ours) {
            book_given_up(WORK_SUBSUMPTION, found);
            return found;
        }
        const sr_verdict vampires = !found ? SR_NONE : replacement ? SR_RESOLVED : SR_SUBSUMED;
        native.compare(clause, vampires, ours->verdict,
                       premise && check.witnessHolds(store->translator, premise, clause, cut),
                       [&] { return check.isByDefinition(peekPremise(premises), clause, vampires); });
        return found;
    }

private:
    const std::shared_ptr<Store> store;
    const Owned<sr_query> query = own(sr_query_free, sr_query_new);
    NativeEngine<ForwardSimplificationEngine> native;
    VerdictCheck check;
};

class BackwardSubsumptionRule final : public BackwardSimplificationEngine {
public:
    explicit BackwardSubsumptionRule(SaturationAlgorithm &saturation)
        : store(subsumptionStore(saturation)), subsumption(saturation.getOptions().backwardSubsumption()),
          resolution(saturation.getOptions().backwardSubsumptionResolution()),
          native(saturation, WORK_SUBSUMPTION, Version::backwardSubsumption, store.get()) {}

    void perform(Clause *premise, BwSimplificationRecordIterator &simplifications) override {
        TIME_TRACE("satsr backward subsumption");
        const uint64_t start = shadow_clock();
        const auto ours = ask(premise);
        book_work_time(WORK_SUBSUMPTION, SATSR_NANOSECONDS, start);

        records.reset();
        if (ours && mode != MODE_SHADOW) {
            for (const sr_hit &hit : *ours) {
                Clause *main = store->clause(hit.id);
                Literal *cut = cutOf(hit);
                records.push({main, cut ? cutLiteral(main, cut, premise, false) : subsume(false)});
            }
        } else {
            native.backward(premise, records);
            ours ? compare(premise, *ours) : book_given_up(WORK_SUBSUMPTION, records.size());
        }
        simplifications = handOver(records);
    }

private:
    using Setting = Shell::Options::Subsumption;

    /// The hits of the rules that the options allow this premise.
    std::optional<Hits> ask(Clause *premise) {
        const auto allows = [&](Setting setting) {
            return setting == Setting::ON || (setting == Setting::UNIT_ONLY && premise->length() == 1);
        };
        const bool subsumes = allows(subsumption), resolves = allows(resolution);
        if (!subsumes && !resolves) return Hits();
        const sr_rule rule = !resolves ? SR_RULE_SUBSUMPTION : !subsumes ? SR_RULE_RESOLUTION : SR_RULE_BOTH;
        require(sr_query_use_rule(query.get(), rule, 0));
        return store->backward(premise, query.get());
    }

    Literal *cutOf(const sr_hit &hit) const {
        return hit.verdict == SR_RESOLVED ? store->literalsAsStored(hit.id)[hit.position] : nullptr;
    }

    /// Compares Vampire's answer, in `records`, with ours, clause by clause.
    void compare(Clause *premise, Hits ours) {
        std::map<Clause *, sr_verdict> vampires;
        for (const auto &record : records) vampires[record.toRemove] = record.replacement ? SR_RESOLVED : SR_SUBSUMED;
        const auto compareOn = [&](Clause *main, sr_verdict theirs, sr_verdict verdict, bool witnessHolds) {
            native.compare(main, theirs, verdict, witnessHolds,
                           [&] { return check.isByDefinition(premise, main, theirs); });
        };
        for (const sr_hit &hit : ours) {
            Clause *main = store->clause(hit.id);
            const auto found = vampires.extract(main);
            compareOn(main, found ? found.mapped() : SR_NONE, hit.verdict,
                      check.witnessHolds(store->translator, premise, main, cutOf(hit)));
        }
        for (const auto &[main, verdict] : vampires) compareOn(main, verdict, SR_NONE, false);
    }

    const std::shared_ptr<Store> store;
    const Setting subsumption, resolution;
    const Owned<sr_query> query = own(sr_query_free, sr_query_new);
    Records records;
    NativeEngine<BackwardSimplificationEngine> native;
    VerdictCheck check;
};

} // namespace Satsr

#endif
