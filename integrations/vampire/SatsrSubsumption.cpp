#include "SatsrSubsumption.hpp"

#include <iostream>
#include <map>

#include "Inferences/BackwardSubsumptionAndResolution.hpp"
#include "Inferences/CodeTreeForwardSubsumptionAndResolution.hpp"
#include "Inferences/ForwardSubsumptionAndResolution.hpp"
#include "Inferences/ProofExtra.hpp"
#include "Kernel/Problem.hpp"
#include "Saturation/SaturationAlgorithm.hpp"
#include "Shell/Statistics.hpp"

#include "SatsrTranslator.hpp"
#include "satsr_shadow.h"

namespace Satsr {

using namespace Inferences;
using Saturation::SaturationAlgorithm;
using Setting = Shell::Options::Subsumption;

namespace {

template <class Object, class Result> using Owned = std::unique_ptr<Object, Result (*)(Object *)>;

template <class Object, class Result, class Create, class... Arguments>
Owned<Object, Result> own(Result (*release)(Object *), Create create, Arguments... arguments) {
    Object *object = nullptr;
    require(create(arguments..., &object));
    return {object, release};
}

/// Extends `bindings` so that `pattern` becomes `target`. On Vampire's terms, this checks the translation too.
bool instantiates(TermList pattern, TermList target, std::map<unsigned, TermList> &bindings) {
    if (pattern.isVar()) return bindings.emplace(pattern.var(), target).first->second == target;
    if (target.isVar() || pattern.term()->functor() != target.term()->functor()) return false;
    for (unsigned i = 0; i < pattern.term()->arity(); i++) {
        if (!instantiates(*pattern.term()->nthArgument(i), *target.term()->nthArgument(i), bindings)) return false;
    }
    return true;
}

/// The simplifying clauses, in one set that both directions share.
class Store : public Indexing::Index {
public:
    static std::shared_ptr<Store> of(SaturationAlgorithm &saturation) {
        static std::weak_ptr<Store> current;
        auto store = current.lock();
        if (!store || &store->saturation != &saturation) current = store = std::make_shared<Store>(saturation);
        return store;
    }

    explicit Store(SaturationAlgorithm &saturation)
        : saturation(saturation), handle(own(sr_handle_free, sr_handle_new)),
          set(own(sr_set_free, sr_set_new, handle.get(), directions(saturation.getOptions()))),
          translator(handle.get(), saturation.getProblem().hasPolymorphicSym() ||
                                       saturation.getProblem().quantifiesOverPolymorphicVar()) {
        attachContainer(saturation.getSimplifyingClauseContainer());
    }

    sr_conclusion forward(Clause *clause, const sr_query *query) {
        sr_conclusion conclusion;
        require(sr_set_forward(set.get(), translator.translate(clause, buffer), query, &conclusion));
        return conclusion;
    }

    void backward(Clause *clause, const sr_query *query, sr_hits *hits) {
        require(sr_set_backward(set.get(), translator.translate(clause, buffer), query, hits));
    }

    Clause *clause(uint64_t id) { return clauses[id]; }

    /// Where a hit's literal stands now: literal selection reorders a clause while it is stored.
    unsigned presentPosition(const sr_hit &hit) {
        sr_clause stored;
        require(sr_set_get(set.get(), hit.id, &stored));
        Clause *main = clause(hit.id);
        unsigned position = 0;
        while (translator.known((*main)[position]) != stored.literals[hit.position]) position++;
        return position;
    }

    bool witnessHolds(Clause *side, Clause *main, sr_verdict verdict, unsigned cut) {
        sr_witness witness;
        const sr_clause sideIds = translator.translate(side, sideBuffer), mainIds = translator.translate(main, buffer);
        if (sr_get_witness(handle.get(), sideIds, mainIds, verdict, cut, &witness) != SR_OK) return false;
        std::map<unsigned, TermList> bindings;
        for (unsigned i = 0; i < side->length(); i++) {
            const auto [position, swapped] = witness.placements[i];
            Literal *from = (*side)[i], *to = (*main)[position];
            const bool negated = verdict == SR_RESOLVED && position == cut;
            if (from->functor() != to->functor() || (from->polarity() != to->polarity()) != negated) return false;
            if (swapped && !from->isEquality()) return false;
            if (from->isEquality() && !instantiates(from->eqArgSort(), to->eqArgSort(), bindings)) return false;
            for (unsigned j = 0; j < from->arity(); j++) {
                if (!instantiates(*from->nthArgument(j), *to->nthArgument(j ^ swapped), bindings)) return false;
            }
        }
        return placements_fit(&witness, verdict, cut);
    }

private:
    static sr_directions directions(const Shell::Options &options) {
        const bool backward =
            options.backwardSubsumption() != Setting::OFF || options.backwardSubsumptionResolution() != Setting::OFF;
        return (options.forwardSubsumption() ? SR_FORWARD : 0) | (backward ? SR_BACKWARD : 0);
    }

    void handleClause(Clause *clause, bool adding) override {
        const uint64_t start = shadow_clock();
        if (adding) {
            require(sr_set_insert(set.get(), clauses.size(), translator.translate(clause, buffer)));
            if (clause->number() >= ids.size()) ids.resize(clause->number() + 1024);
            ids[clause->number()] = clauses.size();
            clauses.push_back(clause);
        } else {
            require(sr_set_remove(set.get(), ids[clause->number()]));
        }
        book_time(SATSR_NANOSECONDS, start);
    }

    SaturationAlgorithm &saturation;
    Owned<sr_handle, void> handle;
    Owned<sr_set, sr_status> set;
    Translator translator;
    std::vector<sr_literal> buffer, sideBuffer;
    /// By id. Ids count insertions: clause numbers have wide gaps, so tables by number would miss the cache.
    std::vector<Clause *> clauses;
    /// By clause number.
    std::vector<uint32_t> ids;
};

/// Vampire's own engine, for shadow mode. Its indices subscribe to the clause container between two listeners, so that
/// their upkeep happens between two readings of the clock.
template <class Engine> class Rival {
public:
    template <class Concrete> void start(SaturationAlgorithm &saturation) {
        first.listen(this, saturation);
        engine = std::make_unique<Concrete>(saturation);
        second.listen(this, saturation);
    }

    template <class... Arguments> auto perform(Arguments &...arguments) {
        struct Timing {
            uint64_t start = shadow_clock();
            ~Timing() { book_time(PROVER_NANOSECONDS, start); }
        } timing;
        return engine->perform(arguments...);
    }

private:
    struct Listener : Indexing::Index {
        void listen(Rival *owner, SaturationAlgorithm &saturation) {
            rival = owner;
            attachContainer(saturation.getSimplifyingClauseContainer());
        }
        void handleClause(Clause *, bool) override {
            if (rival->since) book_time(PROVER_NANOSECONDS, rival->since);
            rival->since = rival->since ? 0 : shadow_clock();
        }
        Rival *rival = nullptr;
    };

    Listener first, second;
    std::unique_ptr<Engine> engine;
    uint64_t since = 0;
};

void compare(Clause *main, sr_verdict vampires, sr_verdict ours, bool witnessHolds) {
    if (verdicts_agree(vampires, ours, witnessHolds)) return;
    std::cerr << "satsr: Vampire says " << verdict_name(vampires) << " and satsr " << verdict_name(ours) << " on "
              << main->toString() << std::endl;
}

Clause *cutLiteral(Clause *main, unsigned position, Clause *side, InferenceRule rule) {
    RStack<Literal *> rest;
    for (unsigned i = 0; i < main->length(); i++) {
        if (i != position) rest->push((*main)[i]);
    }
    Clause *conclusion = Clause::fromStack(*rest, SimplifyingInference2(rule, main, side));
    if (rule == InferenceRule::FORWARD_SUBSUMPTION_RESOLUTION &&
        env.options->proofExtra() == Shell::Options::ProofExtra::FULL) {
        env.proofExtra.insert(conclusion, new LiteralInferenceExtra((*main)[position]));
    }
    return conclusion;
}

} // namespace

bool takesOver(const Problem &problem, const Shell::Options &options) {
    return mode != MODE_OFF && !problem.isHigherOrder() && !options.randomizedSimplifications();
}

void report() { shadow_report(); }

struct Forward::State {
    std::shared_ptr<Store> store;
    Owned<sr_query, void> query = own(sr_query_free, sr_query_new);
    Rival<ForwardSimplificationEngine> rival;
};

Forward::Forward(SaturationAlgorithm &saturation) : state(std::make_unique<State>()) {
    const auto &options = saturation.getOptions();
    state->store = Store::of(saturation);
    if (!options.forwardSubsumptionResolution()) require(sr_query_use_rule(state->query.get(), SR_RULE_SUBSUMPTION, 0));
    if (mode != MODE_SHADOW) return;
    if (options.codeTreeSubsumption()) {
        state->rival.start<CodeTreeForwardSubsumptionAndResolution<false>>(saturation);
    } else {
        state->rival.start<ForwardSubsumptionAndResolution>(saturation);
    }
}

Forward::~Forward() = default;

bool Forward::perform(Clause *clause, Clause *&replacement, ClauseIterator &premises) {
    Store &store = *state->store;
    const uint64_t start = shadow_clock();
    const sr_conclusion ours = store.forward(clause, state->query.get());
    Clause *premise = ours.verdict == SR_NONE ? nullptr : store.clause(ours.premise);
    book_time(SATSR_NANOSECONDS, start);

    if (mode == MODE_SHADOW) {
        const bool found = state->rival.perform(clause, replacement, premises);
        const sr_verdict vampires = !found ? SR_NONE : replacement ? SR_RESOLVED : SR_SUBSUMED;
        book(QUERIES, 1);
        compare(clause, vampires, ours.verdict,
                premise && store.witnessHolds(premise, clause, ours.verdict, ours.position));
        return found;
    }
    if (!premise) return false;
    if (ours.verdict == SR_SUBSUMED) {
        env.statistics->forwardSubsumed++;
    } else {
        replacement = cutLiteral(clause, ours.position, premise, InferenceRule::FORWARD_SUBSUMPTION_RESOLUTION);
    }
    // AVATAR reads the premise, to bring the clause back when the premise's assertions no longer hold.
    premises = pvi(getSingletonIterator(premise));
    return true;
}

struct Backward::State {
    std::shared_ptr<Store> store;
    Setting subsumption, resolution;
    Owned<sr_query, void> query = own(sr_query_free, sr_query_new);
    Owned<sr_hits, void> hits = own(sr_hits_free, sr_hits_new);
    Stack<BwSimplificationRecord> records;
    Rival<BackwardSimplificationEngine> rival;

    /// The hits of the rules that the options allow this premise.
    std::pair<const sr_hit *, size_t> ask(Clause *premise) {
        const auto allows = [&](Setting setting) {
            return setting == Setting::ON || (setting == Setting::UNIT_ONLY && premise->length() == 1);
        };
        const bool subsumes = allows(subsumption), resolves = allows(resolution);
        if (!subsumes && !resolves) return {nullptr, 0};
        const sr_rule rule = !resolves ? SR_RULE_SUBSUMPTION : !subsumes ? SR_RULE_RESOLUTION : SR_RULE_BOTH;
        require(sr_query_use_rule(query.get(), rule, 0));
        store->backward(premise, query.get(), hits.get());
        return {sr_hits_array(hits.get()), sr_hits_count(hits.get())};
    }

    /// Fills `records` with Vampire's own answer, and compares it with ours, clause by clause.
    void shadow(Clause *premise, const sr_hit *ours, size_t count) {
        BwSimplificationRecordIterator answer;
        rival.perform(premise, answer);
        std::map<Clause *, sr_verdict> vampires;
        while (answer.hasNext()) {
            records.push(answer.next());
            vampires[records.top().toRemove] = records.top().replacement ? SR_RESOLVED : SR_SUBSUMED;
        }
        book(QUERIES, 1);
        for (const sr_hit *hit = ours; hit != ours + count; hit++) {
            Clause *main = store->clause(hit->id);
            const unsigned cut = hit->verdict == SR_RESOLVED ? store->presentPosition(*hit) : 0;
            const auto found = vampires.extract(main);
            compare(main, found ? found.mapped() : SR_NONE, hit->verdict,
                    store->witnessHolds(premise, main, hit->verdict, cut));
        }
        for (const auto &[main, verdict] : vampires) compare(main, verdict, SR_NONE, false);
    }
};

Backward::Backward(SaturationAlgorithm &saturation) : state(std::make_unique<State>()) {
    state->store = Store::of(saturation);
    state->subsumption = saturation.getOptions().backwardSubsumption();
    state->resolution = saturation.getOptions().backwardSubsumptionResolution();
    if (mode == MODE_SHADOW) state->rival.start<BackwardSubsumptionAndResolution<false>>(saturation);
}

Backward::~Backward() = default;

void Backward::perform(Clause *premise, BwSimplificationRecordIterator &simplifications) {
    const uint64_t start = shadow_clock();
    const auto [hits, count] = state->ask(premise);
    book_time(SATSR_NANOSECONDS, start);

    state->records.reset();
    if (mode == MODE_SHADOW) state->shadow(premise, hits, count);
    for (size_t i = 0; mode == MODE_ON && i < count; i++) {
        Clause *main = state->store->clause(hits[i].id), *replacement = nullptr;
        if (hits[i].verdict == SR_SUBSUMED) {
            env.statistics->backwardSubsumed++;
        } else {
            replacement = cutLiteral(main, state->store->presentPosition(hits[i]), premise,
                                     InferenceRule::BACKWARD_SUBSUMPTION_RESOLUTION);
        }
        state->records.push(BwSimplificationRecord(main, replacement));
    }
    using Records = Stack<BwSimplificationRecord>::BottomFirstIterator;
    simplifications = state->records.size() ? pvi(Records(state->records)) : BwSimplificationRecordIterator::getEmpty();
}

} // namespace Satsr
