/* The clause sets of a dump, and the statements that change them. */
#include <stdlib.h>

#include "replay.h"

static struct NumberedSet *find(Sets *sets, uint64_t number) {
    for (size_t i = 0; i < sets->count; i++)
        if (sets->all[i].number == number) return &sets->all[i];
    return NULL;
}

sr_set *sets_current(Sets *sets, const Input *input) {
    if (sets->current) return sets->current;
    struct NumberedSet *entry = find(sets, sets->current_number);
    if (!entry) {
        sets->all = reallocate(sets->all, sets->count + 1, sizeof *sets->all);
        entry = &sets->all[sets->count++];
        entry->number = sets->current_number;
        require(input, sr_set_new(input->handle, sets->directions, &entry->set));
    }
    return sets->current = entry->set;
}

void sets_apply(Sets *sets, const Input *input, const sr_statement *change) {
    struct NumberedSet *entry;
    switch (change->kind) {
    case SR_STATEMENT_INSERT:
        require(input, sr_set_insert(sets_current(sets, input), change->id, change->clause));
        break;
    case SR_STATEMENT_REMOVE: require(input, sr_set_remove(sets_current(sets, input), change->id)); break;
    case SR_STATEMENT_SET:
        sets->current_number = change->id;
        sets->current = NULL;
        break;
    case SR_STATEMENT_DISCARD:
        if ((entry = find(sets, change->id))) {
            require(input, sr_set_free(entry->set));
            *entry = sets->all[--sets->count];
            sets->current = NULL;
        }
        break;
    }
}

void sets_free(Sets *sets) {
    for (size_t i = 0; i < sets->count; i++) sr_set_free(sets->all[i].set);
    free(sets->all);
}
