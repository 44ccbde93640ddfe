/* What a new clause does to a set: subsumption, also of the watchlist, contextual literal cutting and simplify-reflect.
 * What satsr gives up on goes to E's own search. */

#include <ccl_context_sr.h>

#include "satsr_comparison.h"
#include "satsr_matching.h"
#include "satsr_search.h"
#include "satsr_translator.h"

/* The ids that the latest search has found, in ascending order. */
static SATSR_ARRAY(uint64_t) hits;

static Clause_p hit_clause(const satsr_mirror *self, size_t i) {
    return satsr_clause_of(&self->ids, hits.items[i]);
}

static int by_id(const void *first, const void *second) {
    uint64_t left = *(const uint64_t *)first, right = *(const uint64_t *)second;
    return (left > right) - (left < right);
}

/* Puts the hits of several searches in order, each once. */
static void merge_hits(void) {
    size_t kept = 1;
    if (hits.count < 2) return;
    SATSR_RUN(qsort(hits.items, hits.count, sizeof *hits.items, by_id));
    for (size_t i = 1; i < hits.count; i++) {
        if (hits.items[i] != hits.items[kept - 1]) hits.items[kept++] = hits.items[i];
    }
    hits.count = kept;
}

/* Returns whether the search was complete. */
static bool add_hits(const sr_set *set, sr_clause clause, satsr_question question) {
    const sr_hits *found = satsr_ask_backward(set, clause, question);
    for (size_t i = 0, count = sr_hits_count(found); i < count; i++) SATSR_PUSH(hits, sr_hits_array(found)[i].id);
    return sr_hits_complete(found);
}

static bool ask_for_instances(satsr_mirror *self, TB_p bank, term_pair unit, satsr_question question, bool inside) {
    sr_clause literal = satsr_translate_pairs(bank, &unit, 1);
    if (!add_hits(self->set, literal, question)) return false;
    if (!inside || !unit.positive || !self->clauses_with_inner_pairs) return true;
    if (hits.count && question == ASK_FIRST_SUBSUMPTION) return true;
    bool is_complete = add_hits(self->inner_pairs, literal, question);
    merge_hits();
    return is_complete;
}

/* Finds the clauses with an instance of the unit, or for ASK_CUT of its negation: as a literal, or `inside` one. */
static void find_instances(satsr_mirror *self, Clause_p unit, satsr_question question, bool inside) {
    term_pair pair = question == ASK_CUT ? negated(pair_of(unit->literals)) : pair_of(unit->literals);
    if (question == ASK_CUT) question = ASK_SUBSUMPTION;
    hits.count = 0;
    if (!is_boolean_variable_unit(unit) && !satsr_prefers_scan(self) &&
        ask_for_instances(self, unit->literals->bank, pair, question, inside)) {
        return;
    }
    hits.count = 0;
    for (Clause_p each = self->clauses->anchor->succ; each != self->clauses->anchor; each = each->succ) {
        if (satsr_unit_subsumes(pair, each, inside)) SATSR_PUSH(hits, satsr_id_of(&self->ids, each));
    }
}

/* Returns whether the search was complete. Reflexive clauses may be missing all the same. */
static bool find_hits(satsr_mirror *self, Clause_p side, satsr_question question) {
    if (ClauseIsUnit(side)) {
        find_instances(self, side, question, true);
        return true;
    }
    hits.count = 0;
    if (!self->ids.members) return true;
    return self->set && !is_too_long(side) && add_hits(self->set, satsr_translate(side), question) &&
           !self->oversized_clauses;
}

static long push_hits(const satsr_mirror *self, PStack_p found) {
    for (size_t i = 0; i < hits.count; i++) PStackPushP(found, hit_clause(self, i));
    return (long)hits.count;
}

/* Whether only E's own test finds what `side` does to the target. */
static bool is_reflexive_hit(Clause_p side, Clause_p target, sr_verdict verdict) {
    return ClauseIsUnit(side) && is_positive_unit(side) == (verdict == SR_SUBSUMED) && is_reflexive(target);
}

/* Compares our hits with those of E, which are the last `count` in `found` and may repeat. */
static void compare_hits(const satsr_mirror *self, Clause_p side, sr_verdict verdict, bool is_complete, PStack_p found,
                         long count) {
    static SATSR_ARRAY(bool) is_shared;
    uint64_t missed = 0;
    for (is_shared.count = 0; is_shared.count < hits.count;) SATSR_PUSH(is_shared, false);
    for (PStackPointer i = PStackGetSP(found) - count; i < PStackGetSP(found); i++) {
        Clause_p target = PStackElementP(found, i);
        uint64_t id = satsr_id_of(&self->ids, target);
        const uint64_t *ours = hits.count ? bsearch(&id, hits.items, hits.count, sizeof id, by_id) : NULL;
        if (ours) {
            is_shared.items[ours - hits.items] = true;
        } else if (!is_complete) {
            missed++;
        } else if (!is_reflexive_hit(side, target, verdict)) {
            satsr_compare(self->work, target, verdict, true, false, false);
        }
    }
    for (size_t i = 0; i < hits.count; i++) {
        Clause_p target = hit_clause(self, i);
        bool holds = satsr_verdict_holds(side, target, verdict);
        satsr_compare(self->work, target, verdict, is_shared.items[i], true, holds);
    }
    book_work(self->work, QUERIES, 1);
    if (!is_complete) book_given_up(self->work, missed);
}

static void add_reflexive_hits(const satsr_mirror *self, Clause_p unit) {
    ClauseSetCell view = satsr_view_of_reflexive(self);
    PStack_p found = PStackAlloc();
    ClauseSetFindSubsumedClauses(&view, unit, found);
    while (!PStackEmpty(found)) SATSR_PUSH(hits, satsr_id_of(&self->ids, PStackPopP(found)));
    PStackFree(found);
    merge_hits();
}

long SatsrFindSubsumed(ClauseSet_p set, FVPackedClause_p packed, PStack_p found) {
    satsr_mirror *self = satsr_enter_set(HOOK_FIND_SUBSUMED, set);
    if (set->fvindex && !packed->array) satsr_blame_hook("SatsrPackClause", "a unit set needs a feature vector");
    if (!self) return ClauseSetFindFVSubsumedClauses(set, packed, found);
    Clause_p clause = packed->clause;
    bool is_complete;
    TIMED(self->work, SATSR_NANOSECONDS, is_complete = find_hits(self, clause, ASK_SUBSUMPTION));
    if (mode == MODE_ON) {
        if (self->reflexive_clauses && is_positive_unit(clause)) add_reflexive_hits(self, clause);
        if (is_complete) return push_hits(self, found);
        ClauseSetCell view = satsr_view_of_all(self);
        return ClauseSetFindSubsumedClauses(&view, clause, found);
    }

    long count;
    TIMED(self->work, PROVER_NANOSECONDS, count = ClauseSetFindFVSubsumedClauses(set, packed, found));
    compare_hits(self, clause, SR_SUBSUMED, is_complete, found, count);
    return count;
}

/* Of a static watchlist, E only asks whether a clause subsumes any hint. */
Clause_p SatsrFindFirstSubsumed(ClauseSet_p set, Clause_p clause) {
    satsr_mirror *self = satsr_enter_set(HOOK_FIND_FIRST_SUBSUMED, set);
    if (!self) return ClauseSetFindFirstSubsumedClause(set, clause);
    bool is_complete;
    TIMED(self->work, SATSR_NANOSECONDS, is_complete = find_hits(self, clause, ASK_FIRST_SUBSUMPTION));
    Clause_p ours = hits.count ? hit_clause(self, 0) : NULL, provers;
    if (mode == MODE_ON) {
        if (ours || (is_complete && !(self->reflexive_clauses && is_positive_unit(clause)))) return ours;
        ClauseSetCell view = is_complete ? satsr_view_of_reflexive(self) : satsr_view_of_all(self);
        return ClauseSetFindFirstSubsumedClause(&view, clause);
    }

    TIMED(self->work, PROVER_NANOSECONDS, provers = ClauseSetFindFirstSubsumedClause(set, clause));
    book_work(self->work, QUERIES, 1);
    if (ours) {
        satsr_compare(self->work, ours, SR_SUBSUMED, provers, true, satsr_verdict_holds(clause, ours, SR_SUBSUMED));
    } else if (!is_complete) {
        book_given_up(self->work, provers != NULL);
    } else if (provers && !is_reflexive_hit(clause, provers, SR_SUBSUMED)) {
        satsr_compare(self->work, provers, SR_SUBSUMED, true, false, false);
    }
    return provers;
}

long SatsrFindCuttable(ClauseSet_p set, Clause_p clause, PStack_p found) {
    satsr_mirror *self = satsr_enter_set(HOOK_FIND_CUTTABLE, set);
    if (!self) return ClauseSetFindContextSRClauses(set, clause, found);
    bool is_complete;
    TIMED(self->work, SATSR_NANOSECONDS, is_complete = find_hits(self, clause, ASK_CUT));
    if (mode == MODE_ON) {
        /* E does not cut a backward hit: it queues the clause again, and leaves the cut to the forward rule. Where that
         * is off, the clause comes back unchanged and may queue its own premise in turn, without end. So then only E's
         * own hits will do. Where it is on, it has run on every stored clause. */
        if (is_complete && (!hits.count || satsr_hook_has_run(HOOK_CUT))) return push_hits(self, found);
        ClauseSetCell view = satsr_view_of_all(self);
        return ClauseSetFindContextSRClauses(&view, clause, found);
    }

    long count;
    TIMED(self->work, PROVER_NANOSECONDS, count = ClauseSetFindContextSRClauses(set, clause, found));
    compare_hits(self, clause, SR_RESOLVED, is_complete, found, count);
    return count;
}

/* As in E, this does not look inside equations, and a negative unit only simplifies positive clauses. */
static void find_refuted_clauses(satsr_mirror *self, Clause_p unit) {
    size_t kept = 0;
    find_instances(self, unit, ASK_CUT, false);
    for (size_t i = 0; i < hits.count; i++) {
        if (is_positive_unit(unit) || ClauseIsPositive(hit_clause(self, i))) hits.items[kept++] = hits.items[i];
    }
    hits.count = kept;
}

/* Replaces our hits by those of E, which tests each clause of the set, and compares the two. */
static void shadow_refuted_clauses(const satsr_mirror *self, Clause_p unit) {
    static SATSR_ARRAY(Clause_p) provers;
    provers.count = 0;
    uint64_t start = shadow_clock();
    for (Clause_p each = self->clauses->anchor->succ; each != self->clauses->anchor; each = each->succ) {
        if (ClauseUnitSimplifyTest(each, unit)) SATSR_PUSH(provers, each);
    }
    book_work_time(WORK_UNITS, PROVER_NANOSECONDS, start);
    book_work(WORK_UNITS, QUERIES, 1);
    size_t next = 0;
    for (size_t i = 0; i < hits.count; i++) {
        Clause_p ours = hit_clause(self, i);
        bool is_shared = next < provers.count && provers.items[next] == ours;
        next += is_shared;
        satsr_compare(WORK_UNITS, ours, SR_RESOLVED, is_shared, true,
                      satsr_unit_subsumes(negated(pair_of(unit->literals)), ours, false));
    }
    if (next < provers.count) satsr_compare(WORK_UNITS, provers.items[next], SR_RESOLVED, true, false, false);
    for (next = hits.count = 0; next < provers.count; next++) {
        SATSR_PUSH(hits, satsr_id_of(&self->ids, provers.items[next]));
    }
}

long SatsrUnitSimplify(ClauseSet_p set, Clause_p unit, ClauseSet_p queue, ClauseSet_p archive,
                       struct global_indices_cell *indices, bool lambda_demod, satsr_mover *move) {
    satsr_mirror *self = satsr_enter_set(HOOK_UNIT_SIMPLIFY, set);
    if (!self) satsr_blame_hook("SatsrUnitSimplify", "the set is not attached");
    TIMED(WORK_UNITS, SATSR_NANOSECONDS, find_refuted_clauses(self, unit));
    if (mode == MODE_SHADOW) shadow_refuted_clauses(self, unit);
    for (size_t i = 0; i < hits.count; i++) move(indices, hit_clause(self, i), queue, archive, lambda_demod);
    return (long)hits.count;
}
