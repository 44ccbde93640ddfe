/* Shorthands for building, asking and printing, and the families of clauses that several programs use. */
#include "harness.h"

#include <inttypes.h>

sr_term variable(uint32_t number) {
    sr_term term;
    OK(sr_make_variable(handle, number, &term));
    return term;
}

sr_term constant(uint32_t symbol) { return function(symbol, 0, NULL); }

sr_term function(uint32_t symbol, size_t arity, const sr_term *arguments) {
    sr_term term;
    OK(sr_make_function(handle, symbol, arguments, arity, &term));
    return term;
}

sr_literal literal(bool positive, uint32_t predicate, size_t arity, const sr_term *arguments) {
    sr_literal made;
    OK(sr_make_literal(handle, positive, predicate, arguments, arity, &made));
    return made;
}

sr_clause unit(sr_literal only) {
    sr_literal *literals = scratch(1, sizeof *literals);
    *literals = only;
    return (sr_clause){literals, 1};
}

sr_clause parse(const char *text) {
    size_t capacity = 1;
    for (const char *next = text; *next; next++) capacity += *next == '|';
    sr_clause clause;
    OK(sr_parse_clause(handle, text, scratch(capacity, sizeof(sr_literal)), capacity, &clause));
    return clause;
}

sr_flat flatten(sr_clause clause) {
    sr_flat flat;
    EQUAL(sr_clause_to_flat(handle, clause, NULL, 0, &flat), clause.length ? SR_ERROR_CAPACITY : SR_OK);
    OK(sr_clause_to_flat(handle, clause, scratch(flat.length, sizeof(uint32_t)), flat.length, &flat));
    return flat;
}

const char *text_of(sr_clause clause) {
    size_t size;
    EQUAL(sr_clause_to_text(handle, clause, NULL, 0, &size), SR_ERROR_CAPACITY);
    char *text = scratch(size, 1);
    OK(sr_clause_to_text(handle, clause, text, size, NULL));
    return text;
}

sr_conclusion check(sr_clause side, sr_clause main) {
    sr_conclusion answer;
    OK(sr_check(handle, side, main, &answer));
    return answer;
}

sr_conclusion forward(sr_clause clause) {
    sr_conclusion answer;
    OK(sr_set_forward(set, clause, query, &answer));
    return answer;
}

void use_demodulation_set(void) {
    OK(sr_set_free(set));
    OK(sr_set_new(handle, SR_DEMODULATION | SR_FORWARD | SR_BACKWARD, &set));
}

void insert(uint64_t id, const char *text) { OK(sr_set_insert(set, id, parse(text))); }

const char *text_of_hits(void) {
    char *text = scratch(sr_hits_count(hits) + 1, 32), *end = text;
    for (size_t i = 0; i < sr_hits_count(hits); i++) {
        const sr_hit hit = sr_hits_array(hits)[i];
        end += sprintf(end, "%s%" PRIu64, i ? " " : "", hit.id);
        if (hit.verdict != SR_SUBSUMED) end += sprintf(end, "@%" PRIu32, hit.position);
    }
    return text;
}

uint64_t statistic(sr_statistic which) {
    uint64_t value;
    OK(sr_get_statistic(handle, which, &value));
    return value;
}

size_t set_size(void) {
    size_t size;
    OK(sr_set_size(set, &size));
    return size;
}

sr_term tower(uint32_t symbol, size_t arity, uint32_t depth, sr_term leaf) {
    while (depth--) leaf = function(symbol, arity, (sr_term[]){leaf, leaf});
    return leaf;
}

/* The missing edges are a cycle of five, and then pairs. Without the cycle, a colouring would bound the clique. */
static bool are_joined(uint32_t one, uint32_t other) {
    if (one < 5 && other < 5) return (one + 2) % 5 == other || (other + 2) % 5 == one;
    return (one + 1) / 2 != (other + 1) / 2;
}

Pair missing_clique(uint32_t size) {
    enum { EDGE = 900000, FIRST_VERTEX = 900000 };
    const uint32_t vertices = 2 * size - 1;
    sr_literal *side = scratch(size * size, sizeof *side), *main = scratch(vertices * vertices, sizeof *main);
    Pair pair = {{side, 0}, {main, 0}};
    for (uint32_t from = 0; from < vertices; from++) {
        for (uint32_t to = 0; to < vertices; to++) {
            const sr_term ends[] = {constant(FIRST_VERTEX + from), constant(FIRST_VERTEX + to)};
            if (are_joined(from, to)) main[pair.main.length++] = literal(true, EDGE, 2, ends);
            if (from < to && to < size)
                side[pair.side.length++] = literal(true, EDGE, 2, (sr_term[]){variable(from), variable(to)});
        }
    }
    return pair;
}
