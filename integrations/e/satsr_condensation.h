/* Condensation. */

#ifndef SATSR_CONDENSATION_H
#define SATSR_CONDENSATION_H

#include <ccl_condensation.h>

#include "satsr_attachment.h"
#include "satsr_comparison.h"
#include "satsr_screen.h"

/* Returns whether any literal goes. */
static bool find_condensation(Clause_p clause, sr_condensation *found) {
    sr_clause literals = translate(clause);
    SATSR_CALL(sr_condense(session.handle, literals, found));
    return found->clause.length < literals.length;
}

static void keep_only(Clause_p clause, const sr_condensation *found) {
    size_t kept = 0;
    Eqn_p *literal = &clause->literals;
    for (uint32_t position = 0; *literal; position++) {
        if (kept < found->clause.length && found->kept[kept] == position) {
            kept++;
            literal = &(*literal)->next;
        } else {
            ClauseRemoveLiteralRef(clause, literal);
        }
    }
    clause->weight = ClauseStandardWeight(clause);
    DocClauseModificationDefault(clause, inf_condense, NULL);
    ClausePushDerivation(clause, DCCondense, NULL, NULL);
}

static bool condensation_holds(Clause_p clause, const pair_array *literals, const sr_condensation *found) {
    for (size_t i = 0; i < found->witness.placement_count; i++) {
        size_t kept = 0;
        while (kept < found->clause.length && found->kept[kept] != found->witness.placements[i].position) kept++;
        if (kept == found->clause.length) return false;
    }
    return placements_hold(clause, literals, &found->witness, SIZE_MAX);
}

static bool maps_into(sr_clause side, sr_clause target) {
    sr_conclusion conclusion;
    SATSR_CALL(sr_check_set_subsumption(session.handle, side, target, &conclusion));
    return conclusion.verdict != SR_NONE;
}

/* A clause and its condensation map into each other. E also drops an equation that its unifier makes one between
 * distinct objects or numbers, and then the clause does not map into the result. And it takes any positive unit to
 * subsume f(X) = f(X), so that it may keep an instance which does not map back. */
static bool departs_from_definition(TB_p bank, const pair_array *before, Clause_p after) {
    sr_clause side = keep_translation(SatsrTranslatePairs(session.translator, bank, before->items, before->count));
    sr_clause result = SatsrTranslate(session.translator, after);
    return !maps_into(side, result) || !maps_into(result, side);
}

static void report_condensation(TB_p bank, const pair_array *before, size_t ours, bool holds, size_t provers) {
    fprintf(stderr, "satsr: satsr keeps %zu literals%s and E keeps %zu of ", ours, holds ? "" : " without a witness",
            provers);
    for (size_t i = 0; i < before->count; i++) {
        fputs(i ? " | " : "", stderr);
        TBPrintTermFull(stderr, bank, before->items[i].left);
        fputs(before->items[i].positive ? " = " : " != ", stderr);
        TBPrintTermFull(stderr, bank, before->items[i].right);
    }
    fputc('\n', stderr);
}

/* The mode `on` would spend E's time too. */
static bool shadow_clause_left_to_e(Clause_p clause, uint64_t our_start) {
    uint64_t start = shadow_clock();
    bool has_condensed = Condense(clause);
    uint64_t end = shadow_clock();
    book_work(WORK_CONDENSATION, PROVER_NANOSECONDS, end - start);
    book_work(WORK_CONDENSATION, SATSR_NANOSECONDS, end - our_start);
    book_work(WORK_CONDENSATION, QUERIES, 1);
    return has_condensed;
}

static bool shadow_condensation(Clause_p clause) {
    static pair_array before;
    sr_condensation found;
    uint64_t start = shadow_clock();
    screening outcome = screen(clause);
    if (outcome == MAY_LOSE_DISEQUATION) return shadow_clause_left_to_e(clause, start);
    bool condenses = outcome == MAY_CONDENSE && find_condensation(clause, &found);
    book_work_time(WORK_CONDENSATION, SATSR_NANOSECONDS, start);
    list_pairs(clause, &before);
    TB_p bank = clause->literals->bank;
    size_t ours = condenses ? found.clause.length : before.count;
    bool holds = !condenses || condensation_holds(clause, &before, &found);

    start = shadow_clock();
    bool has_condensed = Condense(clause);
    book_work_time(WORK_CONDENSATION, PROVER_NANOSECONDS, start);
    book_work(WORK_CONDENSATION, QUERIES, 1);
    size_t provers = (size_t)ClauseLiteralNumber(clause);
    if (holds && provers < ours && departs_from_definition(bank, &before, clause)) {
        book_work(WORK_CONDENSATION, AGAINST_DEFINITION, 1);
    } else if (!holds || provers < ours) {
        book_work(WORK_CONDENSATION, DISAGREEMENTS, 1);
        report_condensation(bank, &before, ours, holds, provers);
    } else if (ours < provers) {
        book_work(WORK_CONDENSATION, MISSED_BY_PROVER, 1);
    }
    return has_condensed;
}

bool SatsrCondense(Clause_p clause) {
    if (!enter_search_hook(HOOK_CONDENSE, attached.mirrors[NON_UNITS].clauses)) return Condense(clause);
    if (is_too_long(clause)) return Condense(clause);
    /* E only counts such a clause. */
    if (clause->pos_lit_no < 2 && clause->neg_lit_no < 2) return Condense(clause);
    if (mode == MODE_SHADOW) return shadow_condensation(clause);
    screening outcome = screen(clause);
    if (outcome == MAY_LOSE_DISEQUATION) return Condense(clause);
    sr_condensation found;
    CondensationAttempts++;
    if (outcome == IS_CONDENSED || !find_condensation(clause, &found)) return false;
    CondensationSuccesses++;
    keep_only(clause, &found);
    return true;
}

#endif
