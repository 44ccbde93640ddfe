/* Forward subsumption and simplify-reflect by E's unit sets. Both ask whether a unit generalises a literal: subsumption
 * of the literal as it is, and simplify-reflect of its negation. */

#include <ccl_subsumption.h>

#include "satsr_comparison.h"
#include "satsr_matching.h"
#include "satsr_search.h"
#include "satsr_translator.h"

typedef struct {
    Clause_p unit;
    term_pair instance;
} unit_match;

/* What shadow mode has yet to check. */
static SATSR_ARRAY(unit_match) unit_matches;

/* The clauses that one given clause generates share most of their literals, so answers are remembered. One holds while
 * no unit has entered or left the set. */
typedef struct {
    long left, right;
    uint64_t version;
    Clause_p unit;
} unit_answer;

enum { ANSWER_BITS = 10 };

static unit_answer unit_answers[1 << ANSWER_BITS];

static Clause_p ask_for_unit(satsr_mirror *self, TB_p bank, term_pair pair) {
    if (!self->boolean_variable_units && !satsr_prefers_scan(self)) {
        sr_conclusion found = satsr_ask_forward(self->set, satsr_translate_pairs(bank, &pair, 1), ASK_SUBSUMPTION);
        if (found.complete) return found.verdict == SR_SUBSUMED ? satsr_clause_of(&self->ids, found.premise) : NULL;
    }
    for (Clause_p unit = self->clauses->anchor->succ; unit != self->clauses->anchor; unit = unit->succ) {
        if (satsr_generalises(pair_of(unit->literals), pair)) return unit;
    }
    return NULL;
}

static inline Clause_p find_generalisation(satsr_mirror *self, TB_p bank, term_pair pair) {
    if (!self->boolean_variable_units && !satsr_sieve_passes(&self->sieve, pair)) return NULL;
    long left = pair.left->entry_no, right = pair.right->entry_no;
    unit_answer *answer = &unit_answers[hash_of_entries(left, right, ANSWER_BITS)];
    if (answer->left != left || answer->right != right || answer->version != self->version) {
        *answer = (unit_answer){left, right, self->version, ask_for_unit(self, bank, pair)};
    }
    if (answer->unit && mode == MODE_SHADOW) SATSR_PUSH(unit_matches, (unit_match){answer->unit, pair});
    return answer->unit;
}

/* With --strong-forward-subsumption the sides may differ in many places, each covered by a unit. E names just one. */
static Clause_p find_covering_unit(satsr_mirror *self, TB_p bank, term_pair whole) {
    static pair_array open;
    Clause_p unit = NULL;
    open.count = 0;
    SATSR_PUSH(open, whole);
    while (open.count) {
        term_pair pair = open.items[--open.count];
        if ((unit = find_generalisation(self, bank, pair))) continue;
        if (!have_same_top(pair.left, pair.right) || !pair.left->arity) return NULL;
        for (int i = 0; i < pair.left->arity; i++) {
            Term_p left = pair.left->args[i], right = pair.right->args[i];
            if (left != right) SATSR_PUSH(open, pair_of_terms(left, right, true));
        }
    }
    return unit;
}

/* A unit of the set, which is not empty, that subsumes the literal, or if `refutes` its negation. */
static Clause_p find_unit(satsr_mirror *self, Eqn_p literal, bool refutes) {
    term_pair pair = refutes ? negated(pair_of(literal)) : pair_of(literal);
    if (pair.positive != self->has_positive_units) return NULL;
    if (pair.positive && StrongUnitForwardSubsumption) return find_covering_unit(self, literal->bank, pair);
    Clause_p unit;
    do {
        unit = find_generalisation(self, literal->bank, pair);
    } while (!unit && step_inside(&pair));
    return unit;
}

static bool unit_matches_hold(void) {
    bool all_hold = true;
    while (unit_matches.count) {
        unit_match match = unit_matches.items[--unit_matches.count];
        all_hold &= satsr_generalises(pair_of(match.unit->literals), match.instance);
    }
    return all_hold;
}

static Clause_p find_unit_subsumer(satsr_mirror *self, Clause_p clause) {
    Clause_p unit = NULL;
    for (Eqn_p each = clause->literals; self->ids.members && each && !unit; each = each->next) {
        unit = find_unit(self, each, false);
    }
    return unit;
}

Clause_p SatsrFindUnitSubsumer(ClauseSet_p set, Clause_p clause) {
    satsr_mirror *self = satsr_enter_set(HOOK_FIND_UNIT_SUBSUMER, set);
    if (!self) return UnitClauseSetSubsumesClause(set, clause);
    Clause_p ours, provers;
    TIMED(WORK_UNITS, SATSR_NANOSECONDS, ours = find_unit_subsumer(self, clause));
    if (mode == MODE_ON) return ours;

    TIMED(WORK_UNITS, PROVER_NANOSECONDS, provers = UnitClauseSetSubsumesClause(set, clause));
    book_work(WORK_UNITS, QUERIES, 1);
    satsr_compare(WORK_UNITS, clause, SR_SUBSUMED, provers, ours, unit_matches_hold());
    return provers;
}

static void remove_refuted_literals(satsr_mirror *self, Clause_p clause) {
    for (Eqn_p *literal = &clause->literals; self->ids.members && *literal;) {
        Clause_p unit = find_unit(self, *literal, true);
        if (!unit) {
            literal = &(*literal)->next;
            continue;
        }
        ClauseRemoveLiteralRef(clause, literal);
        ClauseSetProp(clause, ClauseGiveProps(unit, CPIsSOS));
        ClauseDelProp(clause, CPInitial | CPLimitedRW);
        DocClauseModificationDefault(clause, inf_simplify_reflect, unit);
        ClausePushDerivation(clause, DCSR, unit, NULL);
    }
}

typedef bool reflection(ClauseSet_p set, Clause_p clause);

/* Compares literal by literal. E keeps the order of those that stay. */
static void shadow_reflection(satsr_mirror *self, Clause_p clause, reflection *provers) {
    static SATSR_ARRAY(Eqn_p) literals, refuted;
    literals.count = refuted.count = 0;
    uint64_t start = shadow_clock();
    for (Eqn_p each = clause->literals; self->ids.members && each; each = each->next) {
        if (find_unit(self, each, true)) SATSR_PUSH(refuted, each);
    }
    book_work_time(WORK_UNITS, SATSR_NANOSECONDS, start);
    for (Eqn_p each = clause->literals; each; each = each->next) SATSR_PUSH(literals, each);

    TIMED(WORK_UNITS, PROVER_NANOSECONDS, provers(self->clauses, clause));
    book_work(WORK_UNITS, QUERIES, 1);
    bool holds = unit_matches_hold();
    Eqn_p next_kept = clause->literals;
    for (size_t i = 0, next_refuted = 0; i < literals.count; i++) {
        bool is_kept = literals.items[i] == next_kept;
        bool is_refuted = next_refuted < refuted.count && literals.items[i] == refuted.items[next_refuted];
        if (is_kept) next_kept = next_kept->next;
        next_refuted += is_refuted;
        satsr_compare(WORK_UNITS, clause, SR_RESOLVED, !is_kept, is_refuted, holds);
    }
}

static bool simplify_reflect(satsr_hook hook, ClauseSet_p set, Clause_p clause, reflection *provers) {
    satsr_mirror *self = satsr_enter_set(hook, set);
    if (!self) return provers(set, clause);
    if (mode == MODE_ON) {
        remove_refuted_literals(self, clause);
    } else {
        shadow_reflection(self, clause, provers);
    }
    return !clause->literals;
}

bool SatsrPositiveSimplifyReflect(ClauseSet_p set, Clause_p clause) {
    return simplify_reflect(HOOK_POSITIVE_REFLECT, set, clause, ClausePositiveSimplifyReflect);
}

bool SatsrNegativeSimplifyReflect(ClauseSet_p set, Clause_p clause) {
    return simplify_reflect(HOOK_NEGATIVE_REFLECT, set, clause, ClauseNegativeSimplifyReflect);
}
