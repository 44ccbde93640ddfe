// One of satsr's clause sets, kept in step with Vampire's simplifying clauses.

#ifndef SATSR_STORE_HPP
#define SATSR_STORE_HPP

#include <algorithm>
#include <vector>

#include "Debug/TimeProfiling.hpp"
#include "Indexing/Index.hpp"

#include "SatsrStepBound.hpp"
#include "SatsrTranslator.hpp"

namespace Satsr {

using Hits = std::span<const sr_hit>;

/// A query is open, and has no answer, if it reaches its bound or satsr cannot take one of the clauses.
class Store : public Indexing::Index {
public:
    /// Shadow mode books the upkeep to `work`.
    Store(SaturationAlgorithm &saturation, sr_directions directions, work_kind work)
        : saturation(saturation), translator(Translator::of(saturation.getProblem())),
          set(own(sr_set_free, sr_set_new, translator.handle, directions)), work(work) {
        attachContainer(saturation.getSimplifyingClauseContainer());
    }

    /// Puts the clause to `call`, unless the set is empty, and says whether that has settled the query.
    template <class Call> bool settles(Clause *clause, StepBound &bound, Call call) {
        if (counts[REFUSED]) return false;
        // AVATAR can split many thousands of input clauses before the first one is kept.
        if (!counts[STORED]) return true;
        const auto translated = translator.translate(clause, buffer);
        return translated && bound.settles(translator.handle, counts[STORED], [&] { return call(*translated); });
    }

    std::optional<sr_conclusion> forward(Clause *clause, const sr_query *query) {
        sr_conclusion answer{};
        const auto call = [&](sr_clause main) {
            return accepted(sr_set_forward(set.get(), main, query, &answer)) && answer.complete;
        };
        return settles(clause, forwardBound, call) ? std::optional(answer) : std::nullopt;
    }

    /// Valid until the next call.
    std::optional<Hits> backward(Clause *premise, const sr_query *query) {
        Hits answer;
        const auto call = [&](sr_clause side) {
            if (!accepted(sr_set_backward(set.get(), side, query, hits.get()))) return false;
            answer = {sr_hits_array(hits.get()), sr_hits_count(hits.get())};
            return sr_hits_complete(hits.get());
        };
        return settles(premise, backwardBound, call) ? std::optional(answer) : std::nullopt;
    }

    Clause *clause(uint64_t id) const { return clauses[id]; }

    /// Visits all of Vampire's simplifying clauses, stored or not, from the oldest.
    template <class Visit> void forEachKept(Visit visit) const {
        for (Clause *kept : clauses) {
            if (kept) visit(kept);
        }
    }

    /// A stored clause in the order that satsr's positions refer to: selection and shuffling reorder Vampire's copy.
    /// Valid until the next call.
    Literals literalsAsStored(uint64_t id) {
        sr_clause stored;
        require(sr_set_get(set.get(), id, &stored));
        // All have ids, so this only looks them up.
        translator.translate(clause(id), present).value();
        ordered.assign(clause(id)->begin(), clause(id)->end());
        for (size_t i = 0; i < stored.length; i++) {
            const size_t found = std::find(present.begin() + i, present.end(), stored.literals[i]) - present.begin();
            std::swap(present[i], present[found]);
            std::swap(ordered[i], ordered[found]);
        }
        return ordered;
    }

    SaturationAlgorithm &saturation;
    Translator &translator;
    const Owned<sr_set, sr_status> set;

protected:
    virtual bool wants(Clause *) { return true; }

    /// Follows a call of `wants` for the same clause.
    virtual sr_status insert(uint64_t id, sr_clause clause) { return sr_set_insert(set.get(), id, clause); }

private:
    enum State : uint8_t { UNWANTED, STORED, REFUSED, STATES };

    void handleClause(Clause *clause, bool adding) final {
        TIME_TRACE("satsr index maintenance");
        const uint64_t start = shadow_clock();
        adding ? add(clause) : remove(clause);
        book_work_time(work, SATSR_NANOSECONDS, start);
    }

    void add(Clause *clause) {
        State state = UNWANTED;
        if (wants(clause)) {
            const auto translated = translator.translate(clause, buffer);
            state = translated && accepted(insert(clauses.size(), *translated)) ? STORED : REFUSED;
        }
        // Small steps touch no page before it is needed; the vector still doubles its capacity.
        if (clause->number() >= ids.size()) ids.resize(clause->number() + 1024);
        ids[clause->number()] = clauses.size();
        clauses.push_back(clause);
        states.push_back(state);
        counts[state]++;
    }

    void remove(Clause *clause) {
        const uint32_t id = clause->number() < ids.size() ? std::exchange(ids[clause->number()], 0) : 0;
        if (!id) return;
        if (states[id] == STORED) require(sr_set_remove(set.get(), id));
        clauses[id] = nullptr;
        counts[states[id]]--;
    }

    const work_kind work;
    const Owned<sr_hits> hits = own(sr_hits_free, sr_hits_new);
    StepBound forwardBound, backwardBound;
    std::vector<sr_literal> buffer, present;
    std::vector<Literal *> ordered;
    /// By id. Ids count kept clauses from 1: clause numbers have wide gaps, so satsr's tables would miss the cache.
    std::vector<Clause *> clauses{nullptr};
    std::vector<State> states{UNWANTED};
    size_t counts[STATES] = {};
    /// By clause number; 0 for a clause that is not kept.
    std::vector<uint32_t> ids;
};

} // namespace Satsr

#endif
