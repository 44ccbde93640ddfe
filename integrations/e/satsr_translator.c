/* E gives each shared term an entry number that it never uses again, even after a garbage collection, and rewriting
 * makes new terms. So an id that is remembered under entry numbers cannot go stale. Those numbers run into the millions
 * while few terms are ever asked about, so the cache is a small table in which a newer entry displaces an older one. */

#include "satsr_translator.h"

enum { CACHE_BITS = 13, ITEMS_BETWEEN_COUNTS = 1 << 12, FEWEST_TERMS_TO_COLLECT = 1 << 16 };

/* No symbol has the number 0. This predicate stands for a Boolean variable that is a literal by itself. */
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

/* A literal that is not in the cache, and the item that builds it. */
typedef struct {
    size_t position, item;
} new_literal;

typedef struct {
    int arity;
    /* The number of the next use of the same symbol, or 0. */
    uint32_t next;
    /* Where the sorts of its arguments start. */
    size_t first_sort;
} symbol_use;

static struct {
    sr_handle *handle;
    /* Entry numbers only tell apart the terms of one bank. */
    TB_p bank;
    bool recording;
    uint64_t items_since_count, terms_to_collect;
    /* By E's code of a symbol: the number of its latest use, or 0. */
    SATSR_ARRAY(uint32_t) latest_uses;
    /* By number, less one. */
    SATSR_ARRAY(symbol_use) uses;
    SATSR_ARRAY(Type_p) sorts;
    /* The flat array being spelt, with the key of each item that is worth remembering. All have room for `capacity`. */
    size_t items, capacity;
    uint32_t *words, *ids;
    cache_key *keys;
    SATSR_ARRAY(frame) frames;
    SATSR_ARRAY(sr_literal) literals;
    SATSR_ARRAY(new_literal) new_literals;
    cache_entry cache[1 << CACHE_BITS];
} translator;

static const cache_key NO_KEY = {0, 0};

static cache_key term_key(Term_p term) {
    return (cache_key){term->entry_no, 0};
}

static cache_key literal_key(term_pair literal) {
    return (cache_key){literal.left->entry_no, 4 * literal.right->entry_no + (literal.positive ? 1 : 2)};
}

static cache_entry *slot(cache_key key) {
    return &translator.cache[hash_of_entries(key.left, key.right, CACHE_BITS)];
}

static cache_entry *find(cache_key key) {
    cache_entry *entry = slot(key);
    return entry->key.left == key.left && entry->key.right == key.right ? entry : NULL;
}

static bool is_use_of(const symbol_use *use, Term_p term) {
    if (use->arity != term->arity) return false;
    for (int i = 0; i < term->arity; i++) {
        if (translator.sorts.items[use->first_sort + (size_t)i] != term->args[i]->type) return false;
    }
    return true;
}

/* The number of the term's top symbol, from 1.
 *
 * satsr needs a symbol to fix its arity and the sorts of its arguments. E's do not: $let and $distinct take any number
 * of arguments, those and $ite, the quantifiers, nested equality and arithmetic take several sorts, and E does not
 * check the arguments of an undeclared symbol. So each use of a symbol with other sorts gets a number of its own. */
static uint32_t symbol_number(Term_p term) {
    while (translator.latest_uses.count <= (size_t)term->f_code) SATSR_PUSH(translator.latest_uses, 0);
    uint32_t *latest = &translator.latest_uses.items[term->f_code];
    for (uint32_t number = *latest; number; number = translator.uses.items[number - 1].next) {
        if (is_use_of(&translator.uses.items[number - 1], term)) return number;
    }
    SATSR_PUSH(translator.uses, (symbol_use){term->arity, *latest, translator.sorts.count});
    for (int i = 0; i < term->arity; i++) SATSR_PUSH(translator.sorts, term->args[i]->type);
    return *latest = (uint32_t)translator.uses.count;
}

static void grow(void) {
    translator.capacity = 2 * translator.capacity + 64;
    translator.words = satsr_resize(translator.words, 2 * translator.capacity * sizeof *translator.words);
    translator.ids = satsr_resize(translator.ids, translator.capacity * sizeof *translator.ids);
    translator.keys = satsr_resize(translator.keys, translator.capacity * sizeof *translator.keys);
}

static inline void emit(uint32_t operation, uint32_t arity, uint32_t value, cache_key key) {
    if (translator.items == translator.capacity) grow();
    translator.words[2 * translator.items] = operation | arity << SR_FLAT_ARITY_SHIFT;
    translator.words[2 * translator.items + 1] = value;
    translator.keys[translator.items] = key;
    if (key.left) *slot(key) = (cache_entry){key, (uint32_t)translator.items, true};
    translator.items++;
}

/* Functions get the even numbers, and sorts the odd ones. */
static void emit_sort(Type_p sort) {
    emit(SR_FLAT_FUNCTION, 0, 2 * (uint32_t)sort->type_uid + 1, NO_KEY);
}

static void emit_application(Term_p term, uint32_t operation, cache_key key) {
    bool is_function = operation == SR_FLAT_FUNCTION;
    uint32_t symbol = symbol_number(term) << is_function;
    emit(operation, (uint32_t)term->arity, symbol, key);
    if (!translator.recording) return;
    /* A name that is refused leaves the symbol its number. */
    const char *name = SigFindName(translator.bank->sig, term->f_code);
    SATSR_RUN((is_function ? sr_name_function : sr_name_predicate)(translator.handle, symbol, name));
}

/* Emits a term that needs no building, or else returns false. */
static inline bool refer(Term_p term) {
    if (TermIsFreeVar(term)) {
        emit(SR_FLAT_VARIABLE, 0, (uint32_t)-term->f_code, NO_KEY);
        return true;
    }
    cache_entry *entry = find(term_key(term));
    if (entry) emit(entry->pending ? SR_FLAT_SAME : SR_FLAT_ID, 0, entry->id, NO_KEY);
    return entry != NULL;
}

static void spell_term(Term_p term) {
    if (refer(term)) return;
    for (frame top = {term, 0};;) {
        if (top.next == top.term->arity) {
            emit_application(top.term, SR_FLAT_FUNCTION, term_key(top.term));
            if (translator.frames.count == 0) return;
            top = translator.frames.items[--translator.frames.count];
            continue;
        }
        Term_p argument = top.term->args[top.next++];
        if (refer(argument)) continue;
        SATSR_PUSH(translator.frames, top);
        top = (frame){argument, 0};
    }
}

static void spell_literal(term_pair literal) {
    Term_p left = literal.left;
    uint32_t operation = literal.positive ? SR_FLAT_POSITIVE : SR_FLAT_NEGATIVE;
    if (!is_truth(literal.right)) {
        /* E has no sort variables, so the default sort can go without saying. */
        bool has_sort = left->type != translator.bank->sig->type_bank->i_type;
        spell_term(left);
        spell_term(literal.right);
        if (has_sort) emit_sort(left->type);
        emit(literal.positive ? SR_FLAT_EQUAL : SR_FLAT_UNEQUAL, 2 + has_sort, 0, literal_key(literal));
    } else if (TermIsFreeVar(left)) {
        spell_term(left);
        emit(operation, 1, IS_TRUE, literal_key(literal));
    } else {
        for (int i = 0; i < left->arity; i++) spell_term(left->args[i]);
        emit_application(left, operation, literal_key(literal));
    }
}

static inline void add_literal(term_pair literal) {
    cache_entry *entry = find(literal_key(literal));
    sr_literal id = entry && !entry->pending ? entry->id : 0;
    if (!id) {
        spell_literal(literal);
        SATSR_PUSH(translator.new_literals, (new_literal){translator.literals.count, translator.items - 1});
    }
    SATSR_PUSH(translator.literals, id);
}

static void build(void) {
    SATSR_CALL(sr_make_flat(translator.handle, (sr_flat){translator.words, 2 * translator.items}, translator.ids));
    for (size_t item = 0; item < translator.items; item++) {
        cache_key key = translator.keys[item];
        if (key.left) *slot(key) = (cache_entry){key, translator.ids[item], false};
    }
    for (size_t i = 0; i < translator.new_literals.count; i++) {
        new_literal literal = translator.new_literals.items[i];
        translator.literals.items[literal.position] = translator.ids[literal.item];
    }
    translator.items_since_count += translator.items;
    translator.items = translator.new_literals.count = 0;
}

/* Frees the terms that no stored clause needs, if enough have gathered. */
static void collect_if_due(void) {
    uint64_t terms;
    translator.items_since_count = 0;
    SATSR_CALL(sr_get_statistic(translator.handle, SR_STATISTIC_TERMS, &terms));
    if (terms < translator.terms_to_collect) return;
    memset(translator.cache, 0, sizeof translator.cache);
    SATSR_CALL(sr_collect(translator.handle, NULL, 0));
    SATSR_CALL(sr_get_statistic(translator.handle, SR_STATISTIC_TERMS, &terms));
    translator.terms_to_collect = 2 * terms + FEWEST_TERMS_TO_COLLECT;
}

static inline void start_clause(TB_p bank) {
    if (translator.items_since_count >= ITEMS_BETWEEN_COUNTS) collect_if_due();
    if (bank != translator.bank) memset(translator.cache, 0, sizeof translator.cache);
    translator.bank = bank;
    translator.literals.count = 0;
}

static sr_clause finish_clause(void) {
    if (translator.items) build();
    return (sr_clause){translator.literals.items, translator.literals.count};
}

sr_clause satsr_translate(Clause_p clause) {
    start_clause(clause->literals ? clause->literals->bank : translator.bank);
    for (Eqn_p literal = clause->literals; literal; literal = literal->next) add_literal(pair_of(literal));
    return finish_clause();
}

sr_clause satsr_translate_pairs(TB_p bank, const term_pair *pairs, size_t count) {
    start_clause(bank);
    for (size_t i = 0; i < count; i++) add_literal(pairs[i]);
    return finish_clause();
}

void satsr_open_translator(sr_handle *handle) {
    const char *dump = getenv("SATSR_DUMP");
    translator.handle = handle;
    translator.recording = dump && *dump;
    translator.terms_to_collect = FEWEST_TERMS_TO_COLLECT;
}

void satsr_close_translator(void) {
    free(translator.latest_uses.items);
    free(translator.uses.items);
    free(translator.sorts.items);
    free(translator.words);
    free(translator.ids);
    free(translator.keys);
    free(translator.frames.items);
    free(translator.literals.items);
    free(translator.new_literals.items);
    memset(&translator, 0, sizeof translator);
}
