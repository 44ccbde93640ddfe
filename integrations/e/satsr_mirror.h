/* One of E's clause sets, as satsr holds it. */

#ifndef SATSR_MIRROR_H
#define SATSR_MIRROR_H

#include <ccl_clausesets.h>

#include "satsr_ids.h"
#include "satsr_library.h"
#include "satsr_shadow.h"
#include "satsr_sieve.h"

typedef struct {
    ClauseSet_p clauses;
    work_kind work;
    sr_directions directions;
    satsr_ids ids;
    /* Renewed by each change, and never the same for two sets. */
    uint64_t version;
    /* The library's copy. A set of units has none until its scans have tested more literals than a copy would cost. */
    sr_set *set;
    uint64_t literals_scanned;
    /* Under the id of each clause that has any: the pairs inside its equations, as the literals of one clause. */
    sr_set *inner_pairs;
    size_t clauses_with_inner_pairs;
    /* Members that are too large for the copy, and those that E treats in a way of its own. */
    size_t oversized_clauses, reflexive_clauses, boolean_variable_units;
    /* In the mode `on`, E's feature vector index if the set had one. It holds the reflexive clauses, or all. */
    FVIAnchor_p e_index;
    bool e_index_holds_all;
    /* Only for a set of units that is asked forward. Its units all have one sign. */
    bool has_positive_units;
    satsr_sieve sieve;
} satsr_mirror;

void satsr_open_mirror(satsr_mirror *self, ClauseSet_p clauses, work_kind work, sr_directions directions);
void satsr_close_mirror(satsr_mirror *self);
void satsr_mirror_insert(satsr_mirror *self, Clause_p clause);
void satsr_mirror_remove(satsr_mirror *self, uint64_t id);
size_t satsr_mirror_bytes(const satsr_mirror *self);

/* Whether to answer a unit query by testing each member on E's terms. If not, the library's copy is ready. */
bool satsr_prefers_scan(satsr_mirror *self);

/* The set as E's own searches must see it. From the first view of all clauses on, E's index is kept whole. */
ClauseSetCell satsr_view_of_all(satsr_mirror *self);
ClauseSetCell satsr_view_of_reflexive(const satsr_mirror *self);

#endif
