#include "satsr_ids.h"

Clause_p satsr_clause_of(const satsr_ids *self, uint64_t id) {
    return self->clauses.items[id - 1];
}

/* The slot with the clause's id, or the empty one where it belongs. */
static size_t *slot_of(const satsr_ids *self, Clause_p clause) {
    for (size_t at = (size_t)((uintptr_t)clause * UINT64_C(0x9e3779b97f4a7c15) >> 32);; at++) {
        size_t *slot = &self->slots[at & (self->slot_count - 1)];
        if (!*slot || satsr_clause_of(self, *slot) == clause) return slot;
    }
}

uint64_t satsr_id_of(const satsr_ids *self, Clause_p clause) {
    return self->slots ? *slot_of(self, clause) : 0;
}

static void rebuild_slots(satsr_ids *self) {
    size_t *old = self->slots, old_count = self->slot_count;
    for (self->slot_count = 64; self->slot_count < 3 * self->members;) self->slot_count *= 2;
    self->slots = satsr_zeroed(self->slot_count * sizeof *self->slots);
    self->slots_used = self->members;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i] && satsr_clause_of(self, old[i])) *slot_of(self, satsr_clause_of(self, old[i])) = old[i];
    }
    free(old);
}

uint64_t satsr_add_id(satsr_ids *self, Clause_p clause) {
    if (2 * self->slots_used >= self->slot_count) rebuild_slots(self);
    SATSR_PUSH(self->clauses, clause);
    self->members++;
    self->slots_used++;
    return *slot_of(self, clause) = self->clauses.count;
}

void satsr_remove_id(satsr_ids *self, uint64_t id) {
    self->clauses.items[id - 1] = NULL;
    self->members--;
}

size_t satsr_ids_bytes(const satsr_ids *self) {
    return self->clauses.capacity * sizeof *self->clauses.items + self->slot_count * sizeof *self->slots;
}

void satsr_free_ids(satsr_ids *self) {
    free(self->clauses.items);
    free(self->slots);
}
