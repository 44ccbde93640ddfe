#include "satsr_comparison.h"

#include "satsr_library.h"
#include "satsr_matching.h"
#include "satsr_translator.h"

typedef struct {
    sr_clause side, target;
} premises;

/* In one translation, since a second would void the first. */
static premises translate_premises(Clause_p side, const pair_array *target) {
    static pair_array both;
    both.count = 0;
    append_pairs(&both, side);
    size_t length = both.count;
    for (size_t i = 0; i < target->count; i++) SATSR_PUSH(both, target->items[i]);
    const sr_literal *ids = satsr_translate_pairs(side->literals->bank, both.items, both.count).literals;
    return (premises){{ids, length}, {ids + length, target->count}};
}

bool satsr_placements_hold(Clause_p side, const pair_array *target, const sr_witness *witness, uint32_t cut) {
    bool holds = witness->placement_count == (size_t)ClauseLiteralNumber(side);
    const sr_placement *to = witness->placements;
    for (Eqn_p from = side->literals; holds && from; from = from->next, to++) {
        term_pair pair = to->position == cut ? negated(pair_of(from)) : pair_of(from);
        holds = to->position < target->count && satsr_match(pair, target->items[to->position], to->swapped);
    }
    satsr_unbind();
    return holds;
}

bool satsr_witness_holds(Clause_p side, const pair_array *target, uint32_t cut) {
    premises ids = translate_premises(side, target);
    sr_verdict verdict = cut == NO_CUT ? SR_SUBSUMED : SR_RESOLVED;
    sr_witness witness;
    return SATSR_TRY(sr_get_witness(satsr_handle(), ids.side, ids.target, verdict, cut, &witness)) == SR_OK &&
           placements_fit(&witness, verdict, cut) && satsr_placements_hold(side, target, &witness, cut);
}

bool satsr_verdict_holds(Clause_p side, Clause_p target, sr_verdict verdict) {
    static pair_array pairs;
    if (!side->literals) return verdict == SR_SUBSUMED;
    if (ClauseIsUnit(side)) {
        term_pair unit = pair_of(side->literals);
        return satsr_unit_subsumes(verdict == SR_SUBSUMED ? unit : negated(unit), target, true);
    }
    pairs.count = 0;
    append_pairs(&pairs, target);
    if (verdict == SR_SUBSUMED) return satsr_witness_holds(side, &pairs, NO_CUT);
    /* E reorders literals, so the cut is looked for afresh. A witness has no bound, so it is not asked for in vain. */
    premises ids = translate_premises(side, &pairs);
    sr_conclusion found;
    satsr_allow_most_steps();
    SATSR_CALL(sr_check_resolution(satsr_handle(), ids.side, ids.target, &found));
    return !found.complete || (found.verdict == SR_RESOLVED && satsr_witness_holds(side, &pairs, found.position));
}

bool satsr_map_into_each_other(Clause_p one, const pair_array *other) {
    premises ids = translate_premises(one, other);
    sr_conclusion there, back;
    satsr_allow_most_steps();
    SATSR_CALL(sr_check_set_subsumption(satsr_handle(), ids.side, ids.target, &there));
    SATSR_CALL(sr_check_set_subsumption(satsr_handle(), ids.target, ids.side, &back));
    return there.verdict != SR_NONE && back.verdict != SR_NONE;
}

void satsr_compare(work_kind work, Clause_p clause, sr_verdict verdict, bool by_e, bool by_satsr, bool holds) {
    sr_verdict provers = by_e ? verdict : SR_NONE, ours = by_satsr ? verdict : SR_NONE;
    if (work_verdicts_agree(work, provers, ours, holds)) return;
    fprintf(stderr, "satsr: E says %s and satsr %s on ", verdict_name(provers), verdict_name(ours));
    ClausePrint(stderr, clause, true);
    fputc('\n', stderr);
}
