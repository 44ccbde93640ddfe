#include "satsr_mirror.h"

#include <ccl_subsumption.h>

#include "satsr_translator.h"

/* Testing this many literals on E's terms costs about as much as translating one. */
enum { TESTS_FOR_A_TRANSLATION = 32 };

static uint64_t latest_version;

/* The array is valid until the next call. */
static const pair_array *inner_pairs_of(Clause_p clause) {
    static pair_array pairs;
    pairs.count = 0;
    for (Eqn_p literal = clause->literals; literal; literal = literal->next) {
        for (term_pair pair = pair_of(literal); step_inside(&pair);) SATSR_PUSH(pairs, pair);
    }
    return &pairs;
}

static void add_to_copy(satsr_mirror *self, uint64_t id, Clause_p clause) {
    const pair_array *pairs = inner_pairs_of(clause);
    if (is_too_long(clause) || pairs->count > SR_MAX_LITERALS) {
        self->oversized_clauses++;
        return;
    }
    sr_clause literals = satsr_translate(clause);
    SATSR_CALL(sr_set_insert(self->set, id, literals));
    if (!pairs->count) return;
    literals = satsr_translate_pairs(clause->literals->bank, pairs->items, pairs->count);
    SATSR_CALL(sr_set_insert(self->inner_pairs, id, literals));
    self->clauses_with_inner_pairs++;
}

static void remove_from_copy(satsr_mirror *self, uint64_t id, Clause_p clause) {
    const pair_array *pairs = inner_pairs_of(clause);
    if (is_too_long(clause) || pairs->count > SR_MAX_LITERALS) {
        self->oversized_clauses--;
        return;
    }
    SATSR_CALL(sr_set_remove(self->set, id));
    if (!pairs->count) return;
    SATSR_CALL(sr_set_remove(self->inner_pairs, id));
    self->clauses_with_inner_pairs--;
}

static void make_copy(satsr_mirror *self) {
    SATSR_CALL(sr_set_new(satsr_handle(), self->directions, &self->set));
    SATSR_CALL(sr_set_new(satsr_handle(), SR_BACKWARD, &self->inner_pairs));
    for (uint64_t id = 1; id <= self->ids.clauses.count; id++) {
        Clause_p clause = satsr_clause_of(&self->ids, id);
        if (clause) add_to_copy(self, id, clause);
    }
}

bool satsr_prefers_scan(satsr_mirror *self) {
    if (self->clauses->literals <= TESTS_FOR_A_TRANSLATION) return true;
    if (!self->set) {
        self->literals_scanned += self->ids.members;
        if (self->literals_scanned <= TESTS_FOR_A_TRANSLATION * self->ids.clauses.count) return true;
        make_copy(self);
    }
    return self->oversized_clauses != 0;
}

static void add_to_e_index(satsr_mirror *self, Clause_p clause) {
    FVPackedClause_p packed = FVIndexPackClause(clause, self->e_index);
    FVIndexInsert(self->e_index, packed);
    FVUnpackClause(packed);
}

ClauseSetCell satsr_view_of_reflexive(const satsr_mirror *self) {
    ClauseSetCell view = *self->clauses;
    view.fvindex = self->e_index;
    return view;
}

/* Without the index, E would test pairs that its feature vectors refuse, and some of those take it exponential time. */
ClauseSetCell satsr_view_of_all(satsr_mirror *self) {
    if (self->e_index && !self->e_index_holds_all) {
        for (Clause_p each = self->clauses->anchor->succ; each != self->clauses->anchor; each = each->succ) {
            if (!is_reflexive(each)) add_to_e_index(self, each);
        }
        self->e_index_holds_all = true;
    }
    return satsr_view_of_reflexive(self);
}

void satsr_mirror_insert(satsr_mirror *self, Clause_p clause) {
    /* E's index does this in passing, and the order of literals steers the search. */
    if (self->e_index) ClauseSubsumeOrderSortLits(clause);
    uint64_t id = satsr_add_id(&self->ids, clause);
    bool reflexive = is_reflexive(clause);
    self->version = ++latest_version;
    self->reflexive_clauses += reflexive;
    self->boolean_variable_units += is_boolean_variable_unit(clause);
    if (self->work == WORK_UNITS && (self->directions & SR_FORWARD)) {
        self->has_positive_units = is_positive_unit(clause);
        satsr_add_to_sieve(&self->sieve, clause);
    }
    if (self->set) add_to_copy(self, id, clause);
    if (self->e_index && (reflexive || self->e_index_holds_all)) add_to_e_index(self, clause);
}

void satsr_mirror_remove(satsr_mirror *self, uint64_t id) {
    Clause_p clause = satsr_clause_of(&self->ids, id);
    bool reflexive = is_reflexive(clause);
    satsr_remove_id(&self->ids, id);
    self->version = ++latest_version;
    self->reflexive_clauses -= reflexive;
    self->boolean_variable_units -= is_boolean_variable_unit(clause);
    if (self->set) remove_from_copy(self, id, clause);
    if (self->e_index && (reflexive || self->e_index_holds_all)) FVIndexDelete(self->e_index, clause);
}

void satsr_open_mirror(satsr_mirror *self, ClauseSet_p clauses, work_kind work, sr_directions directions) {
    *self = (satsr_mirror){.clauses = clauses, .work = work, .directions = directions};
    if (work != WORK_UNITS) make_copy(self);
    if (mode != MODE_ON) return;
    self->e_index = clauses->fvindex;
    clauses->fvindex = NULL;
}

void satsr_close_mirror(satsr_mirror *self) {
    SATSR_CALL(sr_set_free(self->set));
    SATSR_CALL(sr_set_free(self->inner_pairs));
    if (self->e_index) FVIAnchorFree(self->e_index);
    satsr_free_ids(&self->ids);
    free(self->sieve.words);
    memset(self, 0, sizeof *self);
}

size_t satsr_mirror_bytes(const satsr_mirror *self) {
    size_t set = 0, inner_pairs = 0;
    if (self->set) SATSR_CALL(sr_set_bytes(self->set, &set));
    if (self->set) SATSR_CALL(sr_set_bytes(self->inner_pairs, &inner_pairs));
    return set + inner_pairs + satsr_ids_bytes(&self->ids) + self->sieve.bits / 8;
}
