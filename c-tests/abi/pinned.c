/* The ABI as released. Lines may be added here, but never changed or removed: programs depend on each of them.
 * A changed type stops this file compiling, a lost symbol stops it linking, and a changed number is printed. */
#include <satsr.h>
#include <stdio.h>

#define FUNCTION(result, name, parameters) result(*const pinned_##name) parameters = name;

FUNCTION(void, sr_cancel, (sr_handle *))
FUNCTION(sr_status, sr_check, (const sr_handle *, sr_clause, sr_clause, sr_conclusion *))
FUNCTION(sr_status, sr_check_resolution, (const sr_handle *, sr_clause, sr_clause, sr_conclusion *))
FUNCTION(sr_status, sr_check_resolution_at, (const sr_handle *, sr_clause, sr_clause, uint32_t, sr_conclusion *))
FUNCTION(sr_status, sr_check_subsumption, (const sr_handle *, sr_clause, sr_clause, sr_conclusion *))
FUNCTION(sr_status, sr_clause_to_flat, (const sr_handle *, sr_clause, uint32_t *, size_t, sr_flat *))
FUNCTION(sr_status, sr_clause_to_text, (const sr_handle *, sr_clause, char *, size_t, size_t *))
FUNCTION(sr_status, sr_collect, (sr_handle *, const uint32_t *, size_t))
FUNCTION(sr_status, sr_declare_symmetric, (sr_handle *, uint32_t))
FUNCTION(void, sr_dump_free, (sr_dump *))
FUNCTION(sr_status, sr_dump_next, (sr_dump *, const sr_statement **))
FUNCTION(sr_status, sr_dump_open, (sr_handle *, const char *, sr_dump **))
FUNCTION(const char *, sr_dump_warning, (const sr_dump *))
FUNCTION(sr_status, sr_get_argument, (const sr_handle *, uint32_t, uint32_t, sr_term *))
FUNCTION(sr_status, sr_get_node, (const sr_handle *, uint32_t, sr_node *))
FUNCTION(sr_status, sr_get_statistic, (const sr_handle *, sr_statistic, uint64_t *))
FUNCTION(sr_status, sr_get_witness, (const sr_handle *, sr_clause, sr_clause, sr_verdict, uint32_t, sr_witness *))
FUNCTION(void, sr_handle_free, (sr_handle *))
FUNCTION(sr_status, sr_handle_new, (sr_handle **))
FUNCTION(const sr_hit *, sr_hits_array, (const sr_hits *))
FUNCTION(bool, sr_hits_complete, (const sr_hits *))
FUNCTION(size_t, sr_hits_count, (const sr_hits *))
FUNCTION(void, sr_hits_free, (sr_hits *))
FUNCTION(sr_status, sr_hits_new, (sr_hits **))
FUNCTION(const char *, sr_last_error, (void))
FUNCTION(sr_status, sr_make_clause, (sr_handle *, sr_flat, sr_literal *, size_t, sr_clause *))
FUNCTION(sr_status, sr_make_complement, (const sr_handle *, sr_literal, sr_literal *))
FUNCTION(sr_status, sr_make_equality, (sr_handle *, bool, sr_term, sr_term, sr_term, sr_literal *))
FUNCTION(sr_status, sr_make_flat, (sr_handle *, sr_flat, uint32_t *))
FUNCTION(sr_status, sr_make_function, (sr_handle *, uint32_t, const sr_term *, size_t, sr_term *))
FUNCTION(sr_status, sr_make_literal, (sr_handle *, bool, uint32_t, const sr_term *, size_t, sr_literal *))
FUNCTION(sr_status, sr_make_variable, (sr_handle *, uint32_t, sr_term *))
FUNCTION(sr_status, sr_name_function, (sr_handle *, uint32_t, const char *))
FUNCTION(sr_status, sr_name_predicate, (sr_handle *, uint32_t, const char *))
FUNCTION(sr_status, sr_parse_clause, (sr_handle *, const char *, sr_literal *, size_t, sr_clause *))
FUNCTION(sr_status, sr_query_exclude, (sr_query *, uint64_t))
FUNCTION(sr_status, sr_query_exclude_none, (sr_query *))
FUNCTION(void, sr_query_free, (sr_query *))
FUNCTION(sr_status, sr_query_new, (sr_query **))
FUNCTION(sr_status, sr_query_use_filter, (sr_query *, sr_filter, void *))
FUNCTION(sr_status, sr_query_use_rule, (sr_query *, sr_rule, uint32_t))
FUNCTION(sr_status, sr_record_start, (sr_handle *, const char *))
FUNCTION(sr_status, sr_record_status, (const sr_handle *))
FUNCTION(sr_status, sr_record_stop, (sr_handle *))
FUNCTION(void, sr_resume, (sr_handle *))
FUNCTION(sr_status, sr_set_backward, (const sr_set *, sr_clause, const sr_query *, sr_hits *))
FUNCTION(sr_status, sr_set_backward_flat, (const sr_set *, sr_flat, const sr_query *, sr_hits *))
FUNCTION(sr_status, sr_set_bytes, (const sr_set *, size_t *))
FUNCTION(sr_status, sr_set_forward, (const sr_set *, sr_clause, const sr_query *, sr_conclusion *))
FUNCTION(sr_status, sr_set_forward_flat, (const sr_set *, sr_flat, const sr_query *, sr_conclusion *))
FUNCTION(sr_status, sr_set_free, (sr_set *))
FUNCTION(sr_status, sr_set_get, (const sr_set *, uint64_t, sr_clause *))
FUNCTION(sr_status, sr_set_insert, (sr_set *, uint64_t, sr_clause))
FUNCTION(sr_status, sr_set_insert_flat, (sr_set *, uint64_t, sr_flat))
FUNCTION(sr_status, sr_set_new, (sr_handle *, sr_directions, sr_set **))
FUNCTION(sr_status, sr_set_remove, (sr_set *, uint64_t))
FUNCTION(sr_status, sr_set_size, (const sr_set *, size_t *))
FUNCTION(sr_status, sr_term_to_text, (const sr_handle *, sr_term, char *, size_t, size_t *))
FUNCTION(sr_status, sr_use_budget, (sr_handle *, uint64_t))
FUNCTION(sr_status, sr_use_engine, (sr_handle *, sr_engine))
FUNCTION(sr_status, sr_use_shared_match_set, (sr_handle *, bool))
FUNCTION(sr_status, sr_use_vectors, (sr_handle *, sr_vectors))
FUNCTION(const char *, sr_version, (void))

FUNCTION(sr_status, sr_declare_application, (sr_handle *, uint32_t, size_t))
FUNCTION(sr_status, sr_declare_binder, (sr_handle *, uint32_t, size_t, size_t))
FUNCTION(sr_status, sr_declare_index, (sr_handle *, uint32_t, size_t, uint32_t))
FUNCTION(sr_status, sr_declare_sort, (sr_handle *, uint32_t, sr_term))
FUNCTION(sr_status, sr_query_use_hit_limit, (sr_query *, size_t))

FUNCTION(sr_status, sr_apply_rewrite,
         (sr_handle *, sr_clause, sr_clause, const sr_rewrite *, sr_literal *, size_t, sr_clause *))
FUNCTION(sr_status, sr_check_set_subsumption, (const sr_handle *, sr_clause, sr_clause, sr_conclusion *))
FUNCTION(sr_status, sr_condense, (const sr_handle *, sr_clause, sr_condensation *))
FUNCTION(sr_status, sr_demodulate,
         (const sr_handle *, sr_clause, const sr_sides *, sr_clause, const sr_query *, sr_rewrites *))
FUNCTION(sr_status, sr_get_rule_witness, (const sr_handle *, sr_clause, sr_clause, sr_rule, uint32_t, sr_witness *))
FUNCTION(sr_status, sr_query_use_chooser, (sr_query *, sr_chooser, void *))
FUNCTION(sr_status, sr_query_use_scoped_chooser, (sr_query *, uint32_t (*)(void *, const sr_rewrite *), void *))
FUNCTION(bool, sr_rewrites_complete, (const sr_rewrites *))
FUNCTION(size_t, sr_rewrites_count, (const sr_rewrites *))
FUNCTION(void, sr_rewrites_free, (sr_rewrites *))
FUNCTION(const sr_rewrite *, sr_rewrites_get, (const sr_rewrites *, size_t))
FUNCTION(sr_status, sr_rewrites_new, (sr_rewrites **))
FUNCTION(sr_status, sr_set_demodulate_backward,
         (const sr_set *, sr_clause, const sr_sides *, const sr_query *, sr_rewrites *))
FUNCTION(sr_status, sr_set_demodulate_forward, (const sr_set *, sr_clause, const sr_query *, sr_rewrites *))
FUNCTION(sr_status, sr_set_insert_demodulator, (sr_set *, uint64_t, sr_clause, const sr_sides *))

static int breaks;

static void pin(const char *what, uint64_t actual, uint64_t pinned) {
    if (actual != pinned) printf("%s has changed\n", what), breaks++;
}

/* Comparing pointers to different types does not compile. */
#define HAS_TYPE(pointer, type) (void)sizeof((pointer) == (type *)0)
#define TYPE(name, type) HAS_TYPE((name *)0, type)
#define CONSTANT(name, value) pin(#name, name, value)
#define AT_LEAST(name, value) pin(#name, name >= value, true)
/* The numbers are those of 64-bit systems. */
#define LAYOUT(what, actual, bytes) (sizeof(void *) == 8 ? pin(what, actual, bytes) : (void)0)
#define SIZE(name, bytes) LAYOUT("the size of " #name, sizeof(name), bytes)
#define FIELD(name, type, field, offset) \
    (HAS_TYPE(&((name *)0)->field, type), LAYOUT(#name "." #field, offsetof(name, field), offset))

typedef bool (*Filter)(void *, uint64_t, uint32_t, uint32_t);
typedef bool (*Chooser)(void *, const sr_rewrite *);

static void pin_types(void) {
    TYPE(sr_status, uint32_t);
    TYPE(sr_literal, uint32_t);
    TYPE(sr_verdict, uint32_t);
    TYPE(sr_term, uint32_t);
    TYPE(sr_statement_kind, uint32_t);
    TYPE(sr_rule, uint32_t);
    TYPE(sr_engine, uint32_t);
    TYPE(sr_vectors, uint32_t);
    TYPE(sr_directions, uint32_t);
    TYPE(sr_statistic, uint32_t);
    TYPE(sr_filter, Filter);
    TYPE(sr_chooser, Chooser);
    TYPE(sr_sides, uint8_t);
}

static void pin_structs(void) {
    FIELD(sr_clause, const sr_literal *, literals, 0);
    FIELD(sr_clause, size_t, length, 8);
    SIZE(sr_clause, 16);

    FIELD(sr_conclusion, sr_verdict, verdict, 0);
    FIELD(sr_conclusion, uint32_t, position, 4);
    FIELD(sr_conclusion, sr_clause, clause, 8);
    FIELD(sr_conclusion, uint64_t, premise, 24);
    FIELD(sr_conclusion, bool, complete, 32);
    SIZE(sr_conclusion, 40);

    FIELD(sr_binding, uint32_t, variable, 0);
    FIELD(sr_binding, sr_term, term, 4);
    SIZE(sr_binding, 8);

    FIELD(sr_placement, uint32_t, position, 0);
    FIELD(sr_placement, bool, swapped, 4);
    SIZE(sr_placement, 8);

    FIELD(sr_witness, const sr_binding *, bindings, 0);
    FIELD(sr_witness, size_t, binding_count, 8);
    FIELD(sr_witness, const sr_placement *, placements, 16);
    FIELD(sr_witness, size_t, placement_count, 24);
    SIZE(sr_witness, 32);

    FIELD(sr_numbers, const uint64_t *, values, 0);
    FIELD(sr_numbers, size_t, count, 8);
    SIZE(sr_numbers, 16);

    FIELD(sr_statement, sr_statement_kind, kind, 0);
    FIELD(sr_statement, sr_rule, rule, 4);
    FIELD(sr_statement, uint32_t, rule_position, 8);
    FIELD(sr_statement, sr_verdict, verdict, 12);
    FIELD(sr_statement, uint64_t, line, 16);
    FIELD(sr_statement, uint64_t, column, 24);
    FIELD(sr_statement, uint64_t, id, 32);
    FIELD(sr_statement, sr_clause, side, 40);
    FIELD(sr_statement, sr_clause, clause, 56);
    FIELD(sr_statement, sr_numbers, except, 72);
    FIELD(sr_statement, sr_numbers, positions, 88);
    FIELD(sr_statement, sr_numbers, subsumed, 104);
    FIELD(sr_statement, sr_numbers, resolved, 120);
    FIELD(sr_statement, bool, has_answer, 136);
    FIELD(sr_statement, bool, recorded, 137);
    FIELD(sr_statement, bool, incomplete, 138);
    FIELD(sr_statement, bool, has_hit_limit, 139);
    FIELD(sr_statement, size_t, hit_limit, 144);
    FIELD(sr_statement, const sr_sides *, sides, 152);
    FIELD(sr_statement, sr_listed_rewrites, accepted, 160);
    FIELD(sr_statement, sr_listed_rewrites, rejected, 176);
    /* The library allocates it, so it may grow. */

    FIELD(sr_listed_rewrite, uint64_t, id, 0);
    FIELD(sr_listed_rewrite, uint32_t, equation, 8);
    FIELD(sr_listed_rewrite, uint32_t, literal, 12);
    FIELD(sr_listed_rewrite, bool, reversed, 16);
    FIELD(sr_listed_rewrite, const uint32_t *, path, 24);
    FIELD(sr_listed_rewrite, size_t, path_length, 32);
    FIELD(sr_listed_rewrite, const sr_binding *, bindings, 40);
    FIELD(sr_listed_rewrite, size_t, binding_count, 48);
    SIZE(sr_listed_rewrite, 56);

    FIELD(sr_listed_rewrites, const sr_listed_rewrite *, values, 0);
    FIELD(sr_listed_rewrites, size_t, count, 8);
    SIZE(sr_listed_rewrites, 16);

    FIELD(sr_hit, uint64_t, id, 0);
    FIELD(sr_hit, sr_verdict, verdict, 8);
    FIELD(sr_hit, uint32_t, position, 12);
    SIZE(sr_hit, 16);

    FIELD(sr_flat, const uint32_t *, words, 0);
    FIELD(sr_flat, size_t, length, 8);
    SIZE(sr_flat, 16);

    FIELD(sr_node, uint32_t, kind, 0);
    FIELD(sr_node, uint32_t, number, 4);
    FIELD(sr_node, uint32_t, arity, 8);
    SIZE(sr_node, 12);

    FIELD(sr_condensation, sr_clause, clause, 0);
    FIELD(sr_condensation, const uint32_t *, kept, 16);
    FIELD(sr_condensation, sr_witness, witness, 24);
    FIELD(sr_condensation, bool, complete, 56);
    SIZE(sr_condensation, 64);

    FIELD(sr_rewrite, uint64_t, id, 0);
    FIELD(sr_rewrite, uint32_t, equation, 8);
    FIELD(sr_rewrite, uint32_t, literal, 12);
    FIELD(sr_rewrite, bool, reversed, 16);
    FIELD(sr_rewrite, sr_term, occurrence, 20);
    FIELD(sr_rewrite, const uint32_t *, path, 24);
    FIELD(sr_rewrite, size_t, path_length, 32);
    FIELD(sr_rewrite, sr_witness, witness, 40);
    /* The library allocates it, so it may grow. */
}

static void pin_constants(void) {
    CONSTANT(SR_VERSION_MAJOR, 0);
    AT_LEAST(SR_VERSION_MINOR, 1);
    AT_LEAST(SR_MAX_ARITY, 65535);
    AT_LEAST(SR_MAX_LITERALS, 65535);
    AT_LEAST(SR_MAX_TERMS, 200000000);
    AT_LEAST(SR_MAX_CLAUSES, 1000000000);
    AT_LEAST(SR_MAX_MATCH_SET, 250000000);
    CONSTANT(SR_FLAT_VARIABLE, 1);
    CONSTANT(SR_FLAT_FUNCTION, 2);
    CONSTANT(SR_FLAT_POSITIVE, 3);
    CONSTANT(SR_FLAT_NEGATIVE, 4);
    CONSTANT(SR_FLAT_EQUAL, 5);
    CONSTANT(SR_FLAT_UNEQUAL, 6);
    CONSTANT(SR_FLAT_ID, 7);
    CONSTANT(SR_FLAT_SAME, 8);
    CONSTANT(SR_FLAT_ARITY_SHIFT, 8);
    CONSTANT(SR_STATEMENT_PAIR, 1);
    CONSTANT(SR_STATEMENT_INSERT, 2);
    CONSTANT(SR_STATEMENT_REMOVE, 3);
    CONSTANT(SR_STATEMENT_FORWARD, 4);
    CONSTANT(SR_STATEMENT_BACKWARD, 5);
    CONSTANT(SR_STATEMENT_SET, 6);
    CONSTANT(SR_STATEMENT_DISCARD, 7);
    CONSTANT(SR_STATEMENT_CONDENSE, 8);
    CONSTANT(SR_STATEMENT_DEMODULATION_SET, 9);
    CONSTANT(SR_STATEMENT_INSERT_DEMODULATOR, 10);
    CONSTANT(SR_STATEMENT_DEMODULATE, 11);
    CONSTANT(SR_STATEMENT_DEMODULATE_FORWARD, 12);
    CONSTANT(SR_STATEMENT_DEMODULATE_BACKWARD, 13);
    CONSTANT(SR_ENGINE_AUTO, 0);
    CONSTANT(SR_ENGINE_DIRECT, 1);
    CONSTANT(SR_ENGINE_INDIRECT, 2);
    CONSTANT(SR_VECTORS_BEST, 0);
    CONSTANT(SR_VECTORS_PORTABLE, 1);
    CONSTANT(SR_VECTORS_AVX2, 2);
    CONSTANT(SR_VECTORS_AVX512, 3);
    CONSTANT(SR_FORWARD, 1);
    CONSTANT(SR_BACKWARD, 2);
    CONSTANT(SR_STATISTIC_CHECKS, 0);
    CONSTANT(SR_STATISTIC_FORWARD_QUERIES, 1);
    CONSTANT(SR_STATISTIC_BACKWARD_QUERIES, 2);
    CONSTANT(SR_STATISTIC_SUBSUMED, 3);
    CONSTANT(SR_STATISTIC_RESOLVED, 4);
    CONSTANT(SR_STATISTIC_INCOMPLETE, 5);
    CONSTANT(SR_STATISTIC_CANDIDATES, 6);
    CONSTANT(SR_STATISTIC_SOLVER_CALLS, 7);
    CONSTANT(SR_STATISTIC_CONFLICTS, 8);
    CONSTANT(SR_STATISTIC_TERMS, 100);
    CONSTANT(SR_STATISTIC_TERM_BYTES, 101);
    CONSTANT(SR_OK, 0);
    CONSTANT(SR_ERROR_NULL, 1);
    CONSTANT(SR_ERROR_UNKNOWN_ID, 2);
    CONSTANT(SR_ERROR_WRONG_KIND, 3);
    CONSTANT(SR_ERROR_ARITY, 4);
    CONSTANT(SR_ERROR_DUPLICATE_ID, 5);
    CONSTANT(SR_ERROR_INVALID, 6);
    CONSTANT(SR_ERROR_LIMIT, 7);
    CONSTANT(SR_ERROR_OUT_OF_MEMORY, 8);
    CONSTANT(SR_ERROR_SYNTAX, 9);
    CONSTANT(SR_ERROR_IO, 10);
    CONSTANT(SR_ERROR_BUSY, 11);
    CONSTANT(SR_ERROR_CAPACITY, 12);
    CONSTANT(SR_ERROR_INTERNAL, 13);
    CONSTANT(SR_NO_SORT, 0);
    CONSTANT(SR_NONE, 0);
    CONSTANT(SR_SUBSUMED, 1);
    CONSTANT(SR_RESOLVED, 2);
    CONSTANT(SR_UNKNOWN, 3);
    CONSTANT(SR_RULE_BOTH, 0);
    CONSTANT(SR_RULE_SUBSUMPTION, 1);
    CONSTANT(SR_RULE_RESOLUTION, 2);
    CONSTANT(SR_RULE_RESOLUTION_AT, 3);
    CONSTANT(SR_RULE_SET_SUBSUMPTION, 4);
    CONSTANT(SR_DEMODULATION, 4);
    CONSTANT(SR_FIRST_SIDE, 1);
    CONSTANT(SR_SECOND_SIDE, 2);
    CONSTANT(SR_STATISTIC_CONDENSATIONS, 9);
    CONSTANT(SR_STATISTIC_CONDENSED, 10);
    CONSTANT(SR_STATISTIC_DEMODULATIONS, 11);
    CONSTANT(SR_STATISTIC_REWRITES, 12);
    CONSTANT(SR_REJECT_CANDIDATE, 0);
    CONSTANT(SR_ACCEPT, 1);
    CONSTANT(SR_REJECT_INSTANCE, 2);
    CONSTANT(SR_REJECT_OCCURRENCE, 3);
    CONSTANT(SR_REJECT_PAIR, 4);
}

int main(void) {
    pin_types();
    pin_structs();
    pin_constants();
    return breaks != 0;
}
