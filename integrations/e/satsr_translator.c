/* E gives each shared term an entry number that it never uses again, even after a garbage collection, and rewriting
 * makes new terms. So an id that is remembered under entry numbers cannot go stale. Those numbers run into the millions
 * while few terms are ever asked about, so the cache is a small table in which a newer entry displaces an older one. */

#include "satsr_translator.h"

enum { CACHE_BITS = 13, COLLECTION_CHECK_INTERVAL = 1024, FEWEST_TERMS_TO_COLLECT = 1 << 17 };

/* No symbol of E has the code 0. This predicate stands for a Boolean variable that is a literal by itself. */
enum { IS_TRUE = 0 };

/* A term has its entry number on the left. A literal has those of both sides, and its sign in the right one. */
typedef struct {
    long left, right;
} cache_key;

typedef struct {
    cache_key key;
    uint32_t id;
    /* Until the flat array is built, this is set and `id` is the index of an item. */
    bool pending;
} cache_entry;

typedef struct {
    Term_p term;
    int next;
} frame;

struct satsr_translator {
    sr_handle *handle;
    bool recording;
    uint64_t translations, terms_to_collect;
    /* The flat array being spelt, with the key of each item that is worth remembering. All have room for `capacity`. */
    size_t items, capacity;
    uint32_t *words, *ids;
    cache_key *keys;
    frame *frames;
    size_t frame_capacity;
    /* For each literal, its id, or else 0 and the item that builds it. */
    sr_literal *literals;
    uint32_t *literal_items;
    size_t literal_capacity;
    cache_entry cache[1 << CACHE_BITS];
};

static const cache_key NO_KEY = {0, 0};

void SatsrRequire(sr_status status) {
    if (status == SR_OK) return;
    Error("satsr: %s", status == SR_ERROR_OUT_OF_MEMORY ? OUT_OF_MEMORY : OTHER_ERROR, sr_last_error());
}

static cache_key term_key(Term_p term) {
    return (cache_key){term->entry_no, 0};
}

static cache_key literal_key(Eqn_p literal) {
    return (cache_key){literal->lterm->entry_no, 4 * literal->rterm->entry_no + (EqnIsPositive(literal) ? 1 : 2)};
}

static cache_entry *slot(satsr_translator *self, cache_key key) {
    uint64_t hash = ((uint64_t)key.left + ((uint64_t)key.right << 24)) * UINT64_C(0x9e3779b97f4a7c15);
    return &self->cache[hash >> (64 - CACHE_BITS)];
}

static cache_entry *find(satsr_translator *self, cache_key key) {
    cache_entry *entry = slot(self, key);
    return entry->key.left == key.left && entry->key.right == key.right ? entry : NULL;
}

static void emit(satsr_translator *self, uint32_t operation, uint32_t arity, uint32_t value, cache_key key) {
    if (self->items == self->capacity) {
        self->capacity = 2 * self->capacity + 64;
        self->words = SecureRealloc(self->words, 2 * self->capacity * sizeof *self->words);
        self->ids = SecureRealloc(self->ids, self->capacity * sizeof *self->ids);
        self->keys = SecureRealloc(self->keys, self->capacity * sizeof *self->keys);
    }
    self->words[2 * self->items] = operation | arity << SR_FLAT_ARITY_SHIFT;
    self->words[2 * self->items + 1] = value;
    self->keys[self->items] = key;
    if (key.left) *slot(self, key) = (cache_entry){key, (uint32_t)self->items, true};
    self->items++;
}

/* Functions get the even numbers, and sorts the odd ones. */
static void emit_sort(satsr_translator *self, Type_p sort) {
    emit(self, SR_FLAT_FUNCTION, 0, 2 * (uint32_t)sort->type_uid + 1, NO_KEY);
}

static void emit_application(satsr_translator *self, Sig_p signature, Term_p term, uint32_t operation, cache_key key) {
    bool is_function = operation == SR_FLAT_FUNCTION;
    uint32_t arity = (uint32_t)term->arity, symbol = (uint32_t)term->f_code << is_function;
    /* The symbol of an equation that is nested in a term does not tell the sort of its sides. */
    if (term->f_code == signature->eqn_code || term->f_code == signature->neqn_code) {
        emit_sort(self, term->args[0]->type);
        arity++;
    }
    emit(self, operation, arity, symbol, key);
    if (!self->recording) return;
    /* A name that is refused leaves the symbol its number. */
    (is_function ? sr_name_function : sr_name_predicate)(self->handle, symbol, SigFindName(signature, term->f_code));
}

/* Emits a term that needs no building, or else returns false. */
static bool refer(satsr_translator *self, Term_p term) {
    if (TermIsFreeVar(term)) {
        emit(self, SR_FLAT_VARIABLE, 0, (uint32_t)-term->f_code, NO_KEY);
        return true;
    }
    cache_entry *entry = find(self, term_key(term));
    if (entry) emit(self, entry->pending ? SR_FLAT_SAME : SR_FLAT_ID, 0, entry->id, NO_KEY);
    return entry != NULL;
}

static void spell_term(satsr_translator *self, Sig_p signature, Term_p term) {
    if (refer(self, term)) return;
    frame top = {term, 0};
    for (size_t depth = 0;;) {
        if (top.next == top.term->arity) {
            emit_application(self, signature, top.term, SR_FLAT_FUNCTION, term_key(top.term));
            if (depth == 0) return;
            top = self->frames[--depth];
            continue;
        }
        Term_p argument = top.term->args[top.next++];
        if (refer(self, argument)) continue;
        if (depth == self->frame_capacity) {
            self->frame_capacity = 2 * depth + 16;
            self->frames = SecureRealloc(self->frames, self->frame_capacity * sizeof *self->frames);
        }
        self->frames[depth++] = top;
        top = (frame){argument, 0};
    }
}

static void spell_literal(satsr_translator *self, Eqn_p literal) {
    Sig_p signature = literal->bank->sig;
    Term_p left = literal->lterm;
    uint32_t operation = EqnIsPositive(literal) ? SR_FLAT_POSITIVE : SR_FLAT_NEGATIVE;
    if (literal->rterm != literal->bank->true_term) {
        /* E has no sort variables, so the default sort can go without saying. */
        bool has_sort = left->type != signature->type_bank->i_type;
        spell_term(self, signature, left);
        spell_term(self, signature, literal->rterm);
        if (has_sort) emit_sort(self, left->type);
        emit(self, EqnIsPositive(literal) ? SR_FLAT_EQUAL : SR_FLAT_UNEQUAL, 2 + has_sort, 0, literal_key(literal));
    } else if (TermIsFreeVar(left)) {
        spell_term(self, signature, left);
        emit(self, operation, 1, IS_TRUE, literal_key(literal));
    } else {
        for (int i = 0; i < left->arity; i++) spell_term(self, signature, left->args[i]);
        emit_application(self, signature, left, operation, literal_key(literal));
    }
}

static void build(satsr_translator *self, size_t length) {
    SatsrRequire(sr_make_flat(self->handle, (sr_flat){self->words, 2 * self->items}, self->ids));
    for (size_t item = 0; item < self->items; item++) {
        cache_key key = self->keys[item];
        if (key.left) *slot(self, key) = (cache_entry){key, self->ids[item], false};
    }
    for (size_t i = 0; i < length; i++) {
        if (!self->literals[i]) self->literals[i] = self->ids[self->literal_items[i]];
    }
    self->items = 0;
}

sr_clause SatsrTranslate(satsr_translator *self, Clause_p clause) {
    size_t length = (size_t)ClauseLiteralNumber(clause), i = 0;
    if (length > self->literal_capacity) {
        self->literal_capacity = 2 * length;
        self->literals = SecureRealloc(self->literals, 2 * length * sizeof *self->literals);
        self->literal_items = SecureRealloc(self->literal_items, 2 * length * sizeof *self->literal_items);
    }
    for (Eqn_p literal = clause->literals; literal; literal = literal->next, i++) {
        cache_entry *entry = find(self, literal_key(literal));
        self->literals[i] = entry && !entry->pending ? entry->id : 0;
        if (self->literals[i]) continue;
        spell_literal(self, literal);
        self->literal_items[i] = (uint32_t)self->items - 1;
    }
    if (self->items) build(self, length);
    return (sr_clause){self->literals, length};
}

void SatsrCollectIfDue(satsr_translator *self) {
    uint64_t terms;
    if (++self->translations % COLLECTION_CHECK_INTERVAL) return;
    SatsrRequire(sr_get_statistic(self->handle, SR_STATISTIC_TERMS, &terms));
    if (terms < self->terms_to_collect) return;
    memset(self->cache, 0, sizeof self->cache);
    SatsrRequire(sr_collect(self->handle, NULL, 0));
    SatsrRequire(sr_get_statistic(self->handle, SR_STATISTIC_TERMS, &terms));
    self->terms_to_collect = 2 * terms + FEWEST_TERMS_TO_COLLECT;
}

satsr_translator *SatsrTranslatorAlloc(sr_handle *handle) {
    satsr_translator *self = memset(SecureMalloc(sizeof *self), 0, sizeof *self);
    self->handle = handle;
    self->recording = getenv("SATSR_DUMP") != NULL;
    self->terms_to_collect = FEWEST_TERMS_TO_COLLECT;
    return self;
}

void SatsrTranslatorFree(satsr_translator *self) {
    void *blocks[] = {self->words, self->ids, self->keys, self->frames, self->literals, self->literal_items, self};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        if (blocks[i]) FREE(blocks[i]);
    }
}
