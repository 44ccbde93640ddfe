/* A clause is stored under its address, because E renumbers clauses when it prints them. */

#include "satsr_subsumption.h"

#include <ccl_context_sr.h>

#include "satsr_shadow.h"
#include "satsr_translator.h"

static struct {
    ClauseSet_p clauses;
    sr_handle *handle;
    sr_set *set;
    sr_query *subsumption, *resolution;
    sr_hits *hits;
    satsr_translator *translator;
    /* The stored clauses that a unit equation might subsume below the top of a literal. */
    PTree_p deep_candidates;
    /* Whether one of them has had Boolean arguments there, which a unit that is no equation can match too. */
    bool has_deep_atoms;
} attached;

static uint64_t id_of(Clause_p clause) {
    return (uintptr_t)clause;
}

static Clause_p clause_of(uint64_t id) {
    return (Clause_p)(uintptr_t)id;
}

static Eqn_p literal_at(Clause_p clause, uint32_t position) {
    Eqn_p literal = clause->literals;
    while (position--) literal = literal->next;
    return literal;
}

static sr_clause translate(Clause_p clause) {
    SatsrCollectIfDue(attached.translator);
    return SatsrTranslate(attached.translator, clause);
}

/* Shadow mode. */

/* It works on E's terms, so it checks the translation too. */
static bool instantiates(Term_p pattern, Term_p target, Subst_p bindings) {
    if (pattern->type != target->type) return false;
    if (TermIsFreeVar(pattern)) {
        if (!pattern->binding) SubstAddBinding(bindings, pattern, target);
        return pattern->binding == target;
    }
    if (pattern->f_code != target->f_code) return false;
    for (int i = 0; i < pattern->arity; i++) {
        if (!instantiates(pattern->args[i], target->args[i], bindings)) return false;
    }
    return true;
}

static bool witness_holds(Clause_p side, Clause_p target, sr_verdict verdict, uint32_t cut) {
    sr_clause side_ids = SatsrTranslate(attached.translator, side);
    size_t size = side_ids.length * sizeof(sr_literal);
    sr_literal *copy = memcpy(SecureMalloc(size), side_ids.literals, size);
    sr_witness witness;
    bool holds = sr_get_witness(attached.handle, (sr_clause){copy, side_ids.length},
                                SatsrTranslate(attached.translator, target), verdict, cut, &witness) == SR_OK &&
                 placements_fit(&witness, verdict, cut);
    FREE(copy);
    Subst_p bindings = SubstAlloc();
    size_t i = 0;
    for (Eqn_p from = side->literals; holds && from; from = from->next) {
        sr_placement place = witness.placements[i++];
        Eqn_p to = literal_at(target, place.position);
        bool negated = verdict == SR_RESOLVED && place.position == cut;
        holds = (EqnIsPositive(from) != EqnIsPositive(to)) == negated &&
                instantiates(from->lterm, place.swapped ? to->rterm : to->lterm, bindings) &&
                instantiates(from->rterm, place.swapped ? to->lterm : to->rterm, bindings);
    }
    SubstDelete(bindings);
    return holds;
}

/* Whether `side` does to `target` what a backward query says. E reorders literals, so the position is found afresh. */
static bool hit_holds(Clause_p side, Clause_p target, sr_verdict verdict) {
    if (verdict == SR_SUBSUMED && ClauseIsUnit(side) && UnitClauseSubsumesClause(side, target)) return true;
    int tries = verdict == SR_SUBSUMED ? 1 : ClauseLiteralNumber(target);
    for (int cut = 0; cut < tries; cut++) {
        if (witness_holds(side, target, verdict, (uint32_t)cut)) return true;
    }
    return false;
}

static void compare(Clause_p clause, sr_verdict provers, sr_verdict ours, bool holds) {
    if (verdicts_agree(provers, ours, holds)) return;
    fprintf(stderr, "satsr: E says %s and satsr %s on ", verdict_name(provers), verdict_name(ours));
    ClausePrint(stderr, clause, true);
    fputc('\n', stderr);
}

/* Compares our backward hits with those of E, which lie in `found` from `first` on and may repeat. */
static void compare_hits(Clause_p side, sr_verdict verdict, PStack_p ours, PStack_p found, PStackPointer first) {
    PTree_p unmatched = NULL;
    book(QUERIES, 1);
    for (PStackPointer i = first; i < PStackGetSP(found); i++) PTreeStore(&unmatched, PStackElementP(found, i));
    while (!PStackEmpty(ours)) {
        Clause_p target = PStackPopP(ours);
        bool shared = PTreeDeleteEntry(&unmatched, target);
        /* What a unit does to a clause that E finds too may rest on E's own rule, which has no witness here. */
        bool holds = (shared && ClauseIsUnit(side)) || hit_holds(side, target, verdict);
        compare(target, shared ? verdict : SR_NONE, verdict, holds);
    }
    while (unmatched) compare(PTreeExtractRootKey(&unmatched), verdict, SR_NONE, false);
    PStackFree(ours);
}

/* The set. */

void SatsrAttach(ClauseSet_p set) {
    if (mode == MODE_OFF || problemType == PROBLEM_HO) return;
    SatsrDetach(attached.clauses);
    SatsrRequire(sr_handle_new(&attached.handle));
    SatsrRequire(sr_set_new(attached.handle, SR_FORWARD | SR_BACKWARD, &attached.set));
    SatsrRequire(sr_query_new(&attached.subsumption));
    SatsrRequire(sr_query_use_rule(attached.subsumption, SR_RULE_SUBSUMPTION, 0));
    SatsrRequire(sr_query_new(&attached.resolution));
    SatsrRequire(sr_query_use_rule(attached.resolution, SR_RULE_RESOLUTION, 0));
    SatsrRequire(sr_hits_new(&attached.hits));
    attached.translator = SatsrTranslatorAlloc(attached.handle);
    attached.clauses = set;
    if (mode == MODE_ON && set->fvindex) {
        FVIAnchorFree(set->fvindex);
        set->fvindex = NULL;
    }
}

void SatsrDetach(ClauseSet_p set) {
    if (!SatsrOwns(set)) return;
    PTreeFree(attached.deep_candidates);
    SatsrTranslatorFree(attached.translator);
    sr_hits_free(attached.hits);
    sr_query_free(attached.subsumption);
    sr_query_free(attached.resolution);
    SatsrRequire(sr_set_free(attached.set));
    sr_handle_free(attached.handle);
    memset(&attached, 0, sizeof attached);
}

bool SatsrOwns(ClauseSet_p set) {
    return set && set == attached.clauses;
}

/* For E, s = t also subsumes u[s'] = u[t'], where s' = t' is an instance of it. The two sides then have one symbol on
 * top, and differ in one argument. */
static bool is_deep_candidate(Clause_p clause) {
    bool is_candidate = false;
    for (Eqn_p literal = clause->literals; literal; literal = literal->next) {
        Term_p left = literal->lterm, right = literal->rterm;
        while (EqnIsPositive(literal) && left->f_code == right->f_code) {
            int differences = 0, last = 0;
            for (int i = 0; i < left->arity; i++) {
                if (left->args[i] != right->args[i]) differences++, last = i;
            }
            is_candidate |= differences <= 1;
            if (differences != 1) break;
            left = left->args[last];
            right = right->args[last];
            attached.has_deep_atoms |= TypeIsBool(left->type);
        }
    }
    return is_candidate;
}

void SatsrInsert(FVPackedClause_p packed) {
    Clause_p clause = packed->clause;
    /* E's index does this in passing, and the order of literals steers the search. */
    ClauseSubsumeOrderSortLits(clause);
    uint64_t start = shadow_clock();
    SatsrRequire(sr_set_insert(attached.set, id_of(clause), translate(clause)));
    if (is_deep_candidate(clause)) PTreeStore(&attached.deep_candidates, clause);
    book_time(SATSR_NANOSECONDS, start);
    if (!attached.clauses->fvindex) return;
    start = shadow_clock();
    FVIndexInsert(attached.clauses->fvindex, packed);
    book_time(PROVER_NANOSECONDS, start);
}

void SatsrRemove(Clause_p clause) {
    uint64_t start = shadow_clock();
    SatsrRequire(sr_set_remove(attached.set, id_of(clause)));
    if (is_deep_candidate(clause)) PTreeDeleteEntry(&attached.deep_candidates, clause);
    book_time(SATSR_NANOSECONDS, start);
    if (!attached.clauses->fvindex) return;
    start = shadow_clock();
    FVIndexDelete(attached.clauses->fvindex, clause);
    book_time(PROVER_NANOSECONDS, start);
}

FVPackedClause_p SatsrPackClause(Clause_p clause, FVIAnchor_p unit_index) {
    if (!attached.clauses || ClauseIsUnit(clause)) return FVIndexPackClause(clause, unit_index);
    uint64_t start = shadow_clock();
    FVPackedClause_p packed = FVIndexPackClause(clause, attached.clauses->fvindex);
    book_time(PROVER_NANOSECONDS, start);
    return packed;
}

/* Forward. */

static sr_conclusion ask_forward(Clause_p clause, const sr_query *query) {
    sr_conclusion conclusion;
    uint64_t start = shadow_clock();
    SatsrRequire(sr_set_forward(attached.set, translate(clause), query, &conclusion));
    book_time(SATSR_NANOSECONDS, start);
    return conclusion;
}

static bool conclusion_holds(sr_conclusion ours, Clause_p clause) {
    return ours.verdict != SR_NONE && witness_holds(clause_of(ours.premise), clause, ours.verdict, ours.position);
}

Clause_p SatsrFindSubsumer(ClauseSet_p set, FVPackedClause_p packed) {
    if (!SatsrOwns(set)) return ClauseSetSubsumesFVPackedClause(set, packed);
    sr_conclusion ours = ask_forward(packed->clause, attached.subsumption);
    if (mode == MODE_ON) return ours.verdict == SR_SUBSUMED ? clause_of(ours.premise) : NULL;

    uint64_t start = shadow_clock();
    Clause_p subsumer = ClauseSetSubsumesFVPackedClause(set, packed);
    book_time(PROVER_NANOSECONDS, start);
    book(QUERIES, 1);
    compare(packed->clause, subsumer ? SR_SUBSUMED : SR_NONE, ours.verdict, conclusion_holds(ours, packed->clause));
    return subsumer;
}

static void record_cut(Clause_p clause, Clause_p premise) {
    ClauseSetProp(clause, ClauseGiveProps(premise, CPIsSOS));
    ClauseDelProp(clause, CPInitial | CPLimitedRW);
    DocClauseModificationDefault(clause, inf_context_simplify_reflect, premise);
    ClausePushDerivation(clause, DCContextSR, premise, NULL);
}

/* Cuts while it can, but leaves one literal, as E does. A `trial` is checked, and leaves no proof step. */
static int cut_repeatedly(Clause_p clause, bool trial, bool *all_hold) {
    int cuts = 0;
    clause->weight = ClauseStandardWeight(clause);
    for (; ClauseLiteralNumber(clause) > 1; cuts++) {
        sr_conclusion ours = ask_forward(clause, attached.resolution);
        if (ours.verdict != SR_RESOLVED) break;
        if (trial) *all_hold &= conclusion_holds(ours, clause);
        ClauseRemoveLiteral(clause, literal_at(clause, ours.position));
        if (!trial) record_cut(clause, clause_of(ours.premise));
    }
    return cuts;
}

int SatsrCutLiterals(ClauseSet_p set, Clause_p clause) {
    if (!SatsrOwns(set)) return ClauseContextualSimplifyReflect(set, clause);
    if (mode == MODE_ON) return cut_repeatedly(clause, false, NULL);

    /* Which literals go after the first depends on the order, so only whether any goes is compared. */
    bool all_hold = true;
    Clause_p copy = ClauseFlatCopy(clause);
    int our_cuts = cut_repeatedly(copy, true, &all_hold);
    uint64_t start = shadow_clock();
    int cuts = ClauseContextualSimplifyReflect(set, clause);
    book_time(PROVER_NANOSECONDS, start);
    book(QUERIES, 1);
    compare(copy, cuts ? SR_RESOLVED : SR_NONE, our_cuts ? SR_RESOLVED : SR_NONE, all_hold);
    ClauseFree(copy);
    return cuts;
}

/* Backward. */

static int by_id(const void *id, const void *hit) {
    uint64_t left = *(const uint64_t *)id, right = ((const sr_hit *)hit)->id;
    return (left > right) - (left < right);
}

/* Adds what a positive unit equation subsumes by E's own rule alone. */
static void add_deep_hits(Eqn_p equation, PStack_p found) {
    size_t count = sr_hits_count(attached.hits);
    PStack_p walk = PTreeTraverseInit(attached.deep_candidates);
    for (PTree_p node; (node = PTreeTraverseNext(walk));) {
        uint64_t id = id_of(node->key);
        if (!LiteralSubsumesClause(equation, node->key)) continue;
        if (count && bsearch(&id, sr_hits_array(attached.hits), count, sizeof(sr_hit), by_id)) continue;
        PStackPushP(found, node->key);
    }
    PTreeTraverseExit(walk);
}

static void ask_backward(Clause_p clause, sr_verdict verdict, PStack_p found) {
    uint64_t start = shadow_clock();
    const sr_query *query = verdict == SR_SUBSUMED ? attached.subsumption : attached.resolution;
    SatsrRequire(sr_set_backward(attached.set, translate(clause), query, attached.hits));
    const sr_hit *hits = sr_hits_array(attached.hits);
    for (size_t i = 0, count = sr_hits_count(attached.hits); i < count; i++) PStackPushP(found, clause_of(hits[i].id));
    if (ClauseIsUnit(clause) && (EqnIsEquLit(clause->literals) || attached.has_deep_atoms)) {
        EqnCell equation = *clause->literals;
        if (verdict == SR_RESOLVED) EqnFlipProp(&equation, EPIsPositive);
        if (EqnIsPositive(&equation)) add_deep_hits(&equation, found);
    }
    book_time(SATSR_NANOSECONDS, start);
}

/* `packed` is NULL for cutting. */
static long find_backward(Clause_p clause, FVPackedClause_p packed, PStack_p found) {
    sr_verdict verdict = packed ? SR_SUBSUMED : SR_RESOLVED;
    PStackPointer first = PStackGetSP(found);
    PStack_p ours = mode == MODE_ON ? found : PStackAlloc();
    ask_backward(clause, verdict, ours);
    if (mode == MODE_SHADOW) {
        uint64_t start = shadow_clock();
        if (packed) {
            ClauseSetFindFVSubsumedClauses(attached.clauses, packed, found);
        } else {
            ClauseSetFindContextSRClauses(attached.clauses, clause, found);
        }
        book_time(PROVER_NANOSECONDS, start);
        compare_hits(clause, verdict, ours, found, first);
    }
    return PStackGetSP(found) - first;
}

long SatsrFindSubsumed(ClauseSet_p set, FVPackedClause_p packed, PStack_p found) {
    if (!SatsrOwns(set)) return ClauseSetFindFVSubsumedClauses(set, packed, found);
    return find_backward(packed->clause, packed, found);
}

long SatsrFindCuttable(ClauseSet_p set, Clause_p clause, PStack_p found) {
    if (!SatsrOwns(set)) return ClauseSetFindContextSRClauses(set, clause, found);
    return find_backward(clause, NULL, found);
}
