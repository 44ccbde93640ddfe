#include "satsr_search.h"

#include <ccl_proofstate.h>
#include <che_hcb.h>

enum { NON_UNITS, EQUATIONS, NEGATIVE_UNITS, RULES, WATCHLIST, MIRRORS };

static struct {
    satsr_mirror mirrors[MIRRORS];
    /* NULL after SatsrAttach alone. */
    const HeuristicParmsCell *options;
    /* Hints from before the watchlist was attached, which E is about to take out and put back. */
    long unindexed_hints;
    /* What E's estimate of its memory holds of satsr's, and the insertions that will pass before it is renewed. */
    long pointers_charged;
    size_t insertions_to_charge;
    bool has_oversized_symbol, has_run[HOOKS];
} search;

/* A clause that goes through E's insertion and extraction before the search, and is never stored. */
static struct {
    ClauseCell clause;
    int insertions, removals;
    /* An empty set that is being freed, until SatsrDetach has seen it. */
    ClauseSet_p set;
} probe;

static satsr_mirror *mirror_of(ClauseSet_p set) {
    for (int i = 0; set && i < MIRRORS; i++) {
        if (search.mirrors[i].clauses == set) return &search.mirrors[i];
    }
    return NULL;
}

static bool stands_aside(void) {
    return mode == MODE_OFF || problemType == PROBLEM_HO || search.has_oversized_symbol;
}

/* The checks of the hooks. */

void satsr_blame_hook(const char *name, const char *symptom) {
    Error("satsr: the hook %s is missing or misplaced: %s. Run satsr's hooks.py check on E's folder", OTHER_ERROR, name,
          symptom);
}

bool satsr_hook_has_run(satsr_hook hook) {
    return search.has_run[hook];
}

static void expect_in_step(const satsr_mirror *self) {
    if ((size_t)self->clauses->members == self->ids.members) return;
    if (search.unindexed_hints) satsr_blame_hook("SatsrAttachSearch", "E has not indexed the watchlist after it");
    satsr_blame_hook((size_t)self->clauses->members > self->ids.members ? "SatsrInsert" : "SatsrRemove",
                     "E and satsr hold different numbers of clauses");
}

bool satsr_enter(satsr_hook hook) {
    search.has_run[hook] = true;
    if (search.options || (satsr_handle() && hook < HOOK_FIND_FIRST_SUBSUMED)) return true;
    if (!stands_aside()) satsr_blame_hook("SatsrAttachSearch", "E is searching without it");
    return false;
}

satsr_mirror *satsr_enter_set(satsr_hook hook, ClauseSet_p set) {
    satsr_mirror *self = satsr_enter(hook) ? mirror_of(set) : NULL;
    if (self) expect_in_step(self);
    return self;
}

static void expect_hook(satsr_hook hook, const char *name, bool is_due) {
    if (is_due && !search.has_run[hook]) satsr_blame_hook(name, "E has processed a clause without calling it");
}

/* E simplifies Boolean terms after simplify-reflect, and that can turn a literal's sign. */
static bool may_have_changed_signs(Clause_p clause) {
    for (PStackPointer i = 0; clause->derivation && i < PStackGetSP(clause->derivation); i++) {
        if (PStackElementInt(clause->derivation, i) == DCNormalize) return true;
    }
    return false;
}

/* For a clause that E has just processed. */
static void expect_hooks_for(Clause_p clause) {
    const HeuristicParmsCell *options = search.options;
    expect_hook(HOOK_PACK, "SatsrPackClause", true);
    expect_hook(HOOK_FIND_SUBSUMED, "SatsrFindSubsumed", true);
    if (!options) return;
    bool is_unit = ClauseIsUnit(clause), has_watchlist = search.mirrors[WATCHLIST].clauses != NULL;
    expect_hook(HOOK_FIND_FIRST_SUBSUMED, "SatsrFindFirstSubsumed", has_watchlist && options->watchlist_is_static);
    expect_hook(HOOK_FIND_CUTTABLE, "SatsrFindCuttable", options->backward_context_sr);
    expect_hook(HOOK_UNIT_SIMPLIFY, "SatsrUnitSimplify", is_unit && !ClauseIsRWRule(clause));
    if (!options->enable_given_forward_simpl) return;
    expect_hook(HOOK_FIND_SUBSUMER, "SatsrFindSubsumer", !is_unit);
    expect_hook(HOOK_CUT, "SatsrCutLiterals", !is_unit && options->forward_context_sr);
    expect_hook(HOOK_FIND_UNIT_SUBSUMER, "SatsrFindUnitSubsumer", true);
    expect_hook(HOOK_CONDENSE, "SatsrCondense", options->condensing);
    if (may_have_changed_signs(clause)) return;
    expect_hook(HOOK_POSITIVE_REFLECT, "SatsrPositiveSimplifyReflect", clause->neg_lit_no > 0);
    expect_hook(HOOK_NEGATIVE_REFLECT, "SatsrNegativeSimplifyReflect", clause->pos_lit_no > 0);
}

/* The set is shown without its indices, as the mode `on` leaves it. So a hook that only runs where there is a feature
 * vector index fails in shadow mode too. */
static void probe_set_hooks(ClauseSet_p set) {
    FVIAnchor_p index = set->fvindex;
    FreqVectorCell packed = {.clause = &probe.clause};
    memset(&probe, 0, sizeof probe);
    set->fvindex = NULL;
    ClauseSetIndexedInsert(set, &packed);
    if (probe.insertions != 1 || probe.clause.set != set) {
        satsr_blame_hook("SatsrInsert", "it must run once a clause is in its set, even one with no index");
    }
    ClauseSetExtractEntry(&probe.clause);
    if (probe.removals != 1 || probe.clause.set) {
        satsr_blame_hook("SatsrRemove", "it must run as a clause leaves its set, even one with no index");
    }
    set->fvindex = index;
}

/* This takes cells from E's heap, which shadow mode must not. */
static void probe_detach_hook(void) {
    ClauseSetFree(probe.set = ClauseSetAlloc());
    if (probe.set) satsr_blame_hook("SatsrDetach", "E has freed a set without calling it");
}

/* The hooks of the sets. */

bool SatsrOwns(ClauseSet_p set) {
    return mirror_of(set) != NULL;
}

void SatsrAttach(ClauseSet_p set) {
    if (stands_aside() || SatsrOwns(set)) return;
    if (satsr_handle()) satsr_blame_hook("SatsrDetach", "the sets of an earlier search are still attached");
    satsr_open_library();
    satsr_open_mirror(&search.mirrors[NON_UNITS], set, WORK_SUBSUMPTION, SR_FORWARD | SR_BACKWARD);
    probe_set_hooks(set);
}

void SatsrAttachSearch(ProofState_p state, const HeuristicParmsCell *options) {
    search.has_oversized_symbol = SigFindMaxUsedArity(state->signature) > SR_MAX_ARITY;
    if (stands_aside() || SatsrOwns(state->processed_pos_rules)) return;
    if (!state->fvi_initialized) satsr_blame_hook("SatsrAttachSearch", "the feature vector indices do not exist yet");
    SatsrAttach(state->processed_non_units);
    if (mode == MODE_ON) probe_detach_hook();
    search.options = options;
    satsr_mirror *mirrors = search.mirrors;
    satsr_open_mirror(&mirrors[EQUATIONS], state->processed_pos_eqns, WORK_UNITS, SR_FORWARD | SR_BACKWARD);
    satsr_open_mirror(&mirrors[NEGATIVE_UNITS], state->processed_neg_units, WORK_UNITS, SR_FORWARD | SR_BACKWARD);
    /* Rules simplify forward by rewriting alone. */
    satsr_open_mirror(&mirrors[RULES], state->processed_pos_rules, WORK_UNITS, SR_BACKWARD);
    if (!state->watchlist) return;
    search.unindexed_hints = state->watchlist->members;
    satsr_open_mirror(&mirrors[WATCHLIST], state->watchlist, WORK_WATCHLIST, SR_BACKWARD);
}

void SatsrDetach(ClauseSet_p set) {
    satsr_mirror *self = mirror_of(set);
    if (set == probe.set) probe.set = NULL;
    if (!self) return;
    if (self->ids.members) satsr_blame_hook("SatsrDetach", "the set still holds clauses");
    satsr_close_mirror(self);
    for (int i = 0; i < MIRRORS; i++) {
        if (search.mirrors[i].clauses) return;
    }
    satsr_close_library();
    memset(&search, 0, sizeof search);
}

/* E deletes clauses when its estimate of its memory passes --delete-bad-limit. satsr's memory enters that estimate as
 * argument pointers of the term bank, a count that nothing else reads. Adding it up takes a walk over the indices, so
 * it is done the more seldom the larger they are. */
static void charge_memory(TB_p bank) {
    if (search.insertions_to_charge--) return;
    uint64_t bytes;
    size_t members = 0;
    SATSR_CALL(sr_get_statistic(satsr_handle(), SR_STATISTIC_TERM_BYTES, &bytes));
    for (int i = 0; i < MIRRORS; i++) {
        bytes += satsr_mirror_bytes(&search.mirrors[i]);
        members += search.mirrors[i].ids.members;
    }
    long pointers = (long)(bytes / TERMP_MEM);
    bank->term_store.arg_count += pointers - search.pointers_charged;
    search.pointers_charged = pointers;
    search.insertions_to_charge = members / 32;
}

void SatsrInsert(FVPackedClause_p packed) {
    Clause_p clause = packed->clause;
    satsr_mirror *self = mirror_of(clause->set);
    if (!self) satsr_blame_hook("SatsrInsert", "the clause is in no attached set");
    if (clause == &probe.clause) {
        probe.insertions++;
        return;
    }
    if (self->work != WORK_WATCHLIST) expect_hooks_for(clause);
    FVIAnchor_p index = self->clauses->fvindex;
    if (index && index->index->clause_count != (long)self->ids.members) {
        satsr_blame_hook("SatsrInsert", "E indexes clauses twice");
    }
    if (index) TIMED(self->work, PROVER_NANOSECONDS, FVIndexInsert(index, packed));
    TIMED(self->work, SATSR_NANOSECONDS, satsr_mirror_insert(self, clause));
    expect_in_step(self);
    if (mode == MODE_ON && clause->literals) charge_memory(clause->literals->bank);
}

void SatsrRemove(Clause_p clause) {
    satsr_mirror *self = mirror_of(clause->set);
    if (!self) satsr_blame_hook("SatsrRemove", "the clause is in no attached set");
    if (clause == &probe.clause) {
        probe.removals++;
        return;
    }
    if (self->work == WORK_WATCHLIST && search.unindexed_hints) {
        if (ClauseQueryProp(clause, CPIsSIndexed)) satsr_blame_hook("SatsrAttachSearch", "E had indexed a set before");
        search.unindexed_hints--;
        return;
    }
    uint64_t start = shadow_clock(), id = satsr_id_of(&self->ids, clause);
    if (!id) satsr_blame_hook("SatsrInsert", "satsr has never seen a clause that leaves its set");
    satsr_mirror_remove(self, id);
    book_work_time(self->work, SATSR_NANOSECONDS, start);
    ClauseDelProp(clause, CPIsSIndexed);
    if (self->clauses->fvindex) TIMED(self->work, PROVER_NANOSECONDS, FVIndexDelete(self->clauses->fvindex, clause));
}

FVPackedClause_p SatsrPackClause(Clause_p clause, FVIAnchor_p unit_index) {
    const satsr_mirror *non_units = satsr_enter_set(HOOK_PACK, search.mirrors[NON_UNITS].clauses);
    bool is_unit = ClauseIsUnit(clause);
    if (!non_units || !unit_index || (is_unit && !search.options)) return FVIndexPackClause(clause, unit_index);
    /* All of E's processed sets have the same features. */
    FVPackedClause_p packed;
    TIMED(is_unit ? WORK_UNITS : WORK_SUBSUMPTION, PROVER_NANOSECONDS,
          packed = FVIndexPackClause(clause, non_units->clauses->fvindex));
    return packed;
}
