/* Gives each clause of a set an id.
 *
 * E renumbers clauses when it prints them, and their addresses differ from run to run. So ids count insertions, and
 * hits, which come by ascending id, are in the order of E's own list. */

#ifndef SATSR_IDS_H
#define SATSR_IDS_H

#include "satsr_literals.h"

/* Empty when zeroed. */
typedef struct {
    /* By id, less one. A clause that has left is NULL. */
    SATSR_ARRAY(Clause_p) clauses;
    size_t members;
    /* Ids by the hash of an address, with linear probing. Those of clauses that have left stay until it is rebuilt. */
    size_t *slots, slot_count, slots_used;
} satsr_ids;

uint64_t satsr_add_id(satsr_ids *self, Clause_p clause);
void satsr_remove_id(satsr_ids *self, uint64_t id);

/* 0 if the clause has none. */
uint64_t satsr_id_of(const satsr_ids *self, Clause_p clause);
Clause_p satsr_clause_of(const satsr_ids *self, uint64_t id);

size_t satsr_ids_bytes(const satsr_ids *self);
void satsr_free_ids(satsr_ids *self);

#endif
