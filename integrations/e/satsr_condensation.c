/* Condensation. A clause that satsr gives up on, or from which E may drop a disequation, goes to E's own rule. */

#include <ccl_condensation.h>

#include "satsr_comparison.h"
#include "satsr_screen.h"
#include "satsr_search.h"
#include "satsr_translator.h"

typedef enum { STAYS, CONDENSES, IS_GIVEN_UP, IS_LEFT_TO_E } condensation_outcome;

static condensation_outcome find_condensation(Clause_p clause, sr_condensation *out_found) {
    if (is_too_long(clause)) return IS_GIVEN_UP;
    satsr_screening screening = satsr_screen(clause);
    if (screening != MAY_CONDENSE) return screening == IS_CONDENSED ? STAYS : IS_LEFT_TO_E;
    *out_found = satsr_ask_condensation(satsr_translate(clause));
    if (!out_found->complete) return IS_GIVEN_UP;
    return out_found->clause.length < (size_t)ClauseLiteralNumber(clause) ? CONDENSES : STAYS;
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
    return satsr_placements_hold(clause, literals, &found->witness, NO_CUT);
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

static bool shadow_condensation(Clause_p clause, condensation_outcome outcome, const sr_condensation *found) {
    static pair_array before;
    before.count = 0;
    append_pairs(&before, clause);
    TB_p bank = clause->literals->bank;
    size_t ours = outcome == CONDENSES ? found->clause.length : before.count;
    bool holds = outcome != CONDENSES || condensation_holds(clause, &before, found);

    uint64_t start = shadow_clock();
    bool has_condensed = Condense(clause);
    uint64_t time = shadow_clock() - start;
    book_work(WORK_CONDENSATION, PROVER_NANOSECONDS, time);
    book_work(WORK_CONDENSATION, QUERIES, 1);
    size_t provers = (size_t)ClauseLiteralNumber(clause);
    if (outcome == IS_LEFT_TO_E) {
        /* The mode `on` would spend E's time too. */
        book_work(WORK_CONDENSATION, SATSR_NANOSECONDS, time);
    } else if (outcome == IS_GIVEN_UP) {
        book_given_up(WORK_CONDENSATION, has_condensed);
    } else if (holds && provers < ours && (!provers || !satsr_map_into_each_other(clause, &before))) {
        /* E also drops an equation that its unifier makes one between distinct objects or numbers. And it takes any
         * positive unit to subsume f(X) = f(X), so that it may keep an instance which does not map back. */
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
    /* E only counts a clause that has no two literals of one sign. */
    if (!satsr_enter(HOOK_CONDENSE) || (clause->pos_lit_no < 2 && clause->neg_lit_no < 2)) return Condense(clause);
    sr_condensation found;
    condensation_outcome outcome;
    TIMED(WORK_CONDENSATION, SATSR_NANOSECONDS, outcome = find_condensation(clause, &found));
    if (mode == MODE_SHADOW) return shadow_condensation(clause, outcome, &found);
    if (outcome == IS_GIVEN_UP || outcome == IS_LEFT_TO_E) return Condense(clause);
    CondensationAttempts++;
    if (outcome == STAYS) return false;
    CondensationSuccesses++;
    keep_only(clause, &found);
    return true;
}
