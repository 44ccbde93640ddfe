/* Forward subsumption and contextual literal cutting, which is subsumption resolution, by the non-unit clauses. What
 * satsr gives up on goes to E's own search. */

#include <ccl_context_sr.h>

#include "satsr_comparison.h"
#include "satsr_search.h"
#include "satsr_translator.h"

/* Returns whether the search was complete. */
static bool find_subsumer(const satsr_mirror *self, Clause_p clause, Clause_p *out_subsumer) {
    *out_subsumer = NULL;
    if (is_too_long(clause)) return false;
    sr_conclusion found = satsr_ask_forward(self->set, satsr_translate(clause), ASK_SUBSUMPTION);
    if (found.verdict != SR_SUBSUMED) return found.complete && !self->oversized_clauses;
    *out_subsumer = satsr_clause_of(&self->ids, found.premise);
    return true;
}

Clause_p SatsrFindSubsumer(ClauseSet_p set, FVPackedClause_p packed) {
    satsr_mirror *self = satsr_enter_set(HOOK_FIND_SUBSUMER, set);
    if (!self) return ClauseSetSubsumesFVPackedClause(set, packed);
    Clause_p clause = packed->clause, ours, provers;
    bool is_complete;
    TIMED(self->work, SATSR_NANOSECONDS, is_complete = find_subsumer(self, clause, &ours));
    if (mode == MODE_ON) {
        if (is_complete) return ours;
        ClauseSetCell view = satsr_view_of_all(self);
        return ClauseSetSubsumesClause(&view, clause);
    }

    TIMED(self->work, PROVER_NANOSECONDS, provers = ClauseSetSubsumesFVPackedClause(set, packed));
    book_work(self->work, QUERIES, 1);
    if (is_complete) {
        bool holds = ours && satsr_verdict_holds(ours, clause, SR_SUBSUMED);
        satsr_compare(self->work, clause, SR_SUBSUMED, provers, ours, holds);
    } else {
        book_given_up(self->work, provers != NULL);
    }
    return provers;
}

/* `position` counts the literals that the earlier cuts have left. */
typedef struct {
    Clause_p premise;
    uint32_t position;
} literal_cut;

static SATSR_ARRAY(literal_cut) cuts;

/* Lists cuts while there are any, but leaves one literal, as E does. Returns whether the search was complete. */
static bool find_cuts(const satsr_mirror *self, Clause_p clause) {
    cuts.count = 0;
    if (is_too_long(clause)) return false;
    for (sr_clause rest = satsr_translate(clause); rest.length > 1;) {
        sr_conclusion found = satsr_ask_forward(self->set, rest, ASK_CUT);
        if (found.verdict != SR_RESOLVED) return found.complete && !self->oversized_clauses;
        SATSR_PUSH(cuts, (literal_cut){satsr_clause_of(&self->ids, found.premise), found.position});
        rest = found.clause;
    }
    return true;
}

static void make_cut(Clause_p clause, literal_cut cut) {
    Eqn_p *literal = &clause->literals;
    while (cut.position--) literal = &(*literal)->next;
    ClauseRemoveLiteralRef(clause, literal);
    ClauseSetProp(clause, ClauseGiveProps(cut.premise, CPIsSOS));
    ClauseDelProp(clause, CPInitial | CPLimitedRW);
    DocClauseModificationDefault(clause, inf_context_simplify_reflect, cut.premise);
    ClausePushDerivation(clause, DCContextSR, cut.premise, NULL);
}

static bool cuts_hold(Clause_p clause) {
    static pair_array rest;
    rest.count = 0;
    append_pairs(&rest, clause);
    for (size_t i = 0; i < cuts.count; i++) {
        literal_cut cut = cuts.items[i];
        if (!satsr_witness_holds(cut.premise, &rest, cut.position)) return false;
        term_pair *gap = rest.items + cut.position;
        memmove(gap, gap + 1, (--rest.count - cut.position) * sizeof *gap);
    }
    return true;
}

int SatsrCutLiterals(ClauseSet_p set, Clause_p clause) {
    satsr_mirror *self = satsr_enter_set(HOOK_CUT, set);
    if (!self) return ClauseContextualSimplifyReflect(set, clause);
    bool is_complete;
    TIMED(self->work, SATSR_NANOSECONDS, is_complete = find_cuts(self, clause));
    int ours = (int)cuts.count, provers;
    if (mode == MODE_ON) {
        clause->weight = ClauseStandardWeight(clause);
        for (int i = 0; i < ours; i++) make_cut(clause, cuts.items[i]);
        if (is_complete) return ours;
        ClauseSetCell view = satsr_view_of_all(self);
        return ours + ClauseContextualSimplifyReflect(&view, clause);
    }

    bool holds = cuts_hold(clause);
    TIMED(self->work, PROVER_NANOSECONDS, provers = ClauseContextualSimplifyReflect(set, clause));
    book_work(self->work, QUERIES, 1);
    if (!is_complete) book_given_up(self->work, (uint64_t)MAX(provers - ours, 0));
    /* Which literals go after the first depends on the order, so only whether any goes is compared. */
    if (is_complete || ours) satsr_compare(self->work, clause, SR_RESOLVED, provers, ours, holds);
    return provers;
}
