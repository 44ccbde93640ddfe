/* satsr: subsumption and subsumption resolution for first-order provers. MIT OR Apache-2.0.
 *
 * Every function obeys these conventions; docs/c-api.md has them in full.
 *  - A call that can fail returns an sr_status, and answers through its `out_` parameters.
 *  - An out-parameter or a buffer may overlap any input.
 *  - After an error all state is as it was, and sr_last_error() names the cause.
 *  - NULL for a required pointer is an error. An array may be NULL if its length is 0.
 *  - The library keeps no pointer to the caller's arrays or strings.
 *  - It starts no thread, installs no signal handler and prints nothing.
 */

#ifndef SATSR_H
#define SATSR_H

/* Generated from src/ffi by cbindgen: `make header`. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The major version of this header. A library of the same major version and a later minor one can stand in.
#define SR_VERSION_MAJOR 0

// The minor version.
#define SR_VERSION_MINOR 3

// The patch level.
#define SR_VERSION_PATCH 0

// The most arguments of one symbol.
#define SR_MAX_ARITY 65535

// The most literals in one clause.
#define SR_MAX_LITERALS 65535

// The most distinct terms, atoms and symbols alive in one handle.
#define SR_MAX_TERMS 200000000

// The most clauses in one set.
#define SR_MAX_CLAUSES 1000000000

// The most literal matches and variable bindings, together, that one pair may bring to the SAT solver.
#define SR_MAX_MATCH_SET 250000000

// The variable whose number is the value.
#define SR_FLAT_VARIABLE 1

// The function whose number is the value, applied to its arguments.
#define SR_FLAT_FUNCTION 2

// The predicate whose number is the value, applied to its arguments.
#define SR_FLAT_POSITIVE 3

// The negation of `SR_FLAT_POSITIVE`.
#define SR_FLAT_NEGATIVE 4

// An equation, of arity 2, or 3 with the sort last. The value is 0.
#define SR_FLAT_EQUAL 5

// The negation of `SR_FLAT_EQUAL`.
#define SR_FLAT_UNEQUAL 6

// The term or literal whose id is the value.
#define SR_FLAT_ID 7

// Once more the result of the earlier item whose index is the value.
#define SR_FLAT_SAME 8

// How far left the arity stands in an operation.
#define SR_FLAT_ARITY_SHIFT 8

// A dump being read, by one thread at a time.
typedef struct sr_dump sr_dump;

// Owns terms, literals and options. Any number of threads may use one at once.
typedef struct sr_handle sr_handle;

// The answer to a backward query. It stays as it is, whatever happens to the set, until it is used again or freed.
typedef struct sr_hits sr_hits;

// What a query asks, beyond the clause. NULL in its place asks for both rules, with all stored clauses.
typedef struct sr_query sr_query;

// The rewrites that were accepted. They stay as they are, whatever happens to a set, until this is used again or freed.
typedef struct sr_rewrites sr_rewrites;

// Clauses under the caller's own ids, indexed for simplification. Many threads may query a set while none changes it;
// a change and another call that overlap get `SR_ERROR_BUSY`.
typedef struct sr_set sr_set;

// `SR_OK` or one of `SR_ERROR_*`. After an error all state is as it was, and `sr_last_error` names the cause.
typedef uint32_t sr_status;

// The method that decides a pair. All are exact; they may cut different positions.
typedef uint32_t sr_engine;

// Which instructions the filters use. All give the same answers.
typedef uint32_t sr_vectors;

// The id of a term of one handle. Equal terms have equal ids, and 0 is never one.
typedef uint32_t sr_term;

// The id of a literal of one handle. It is never 0, and never a term's id.
typedef uint32_t sr_literal;

// A clause, or any terms and literals, as a postfix program of items. An item is two words: an operation
// `SR_FLAT_* | arity << SR_FLAT_ARITY_SHIFT`, and a value. It takes `arity` terms from a stack and leaves one term or
// literal; what remains at the end is the clause. `length` counts words.
typedef struct sr_flat {
    const uint32_t *words;
    size_t length;
} sr_flat;

// A clause, over the caller's own array. `literals` may be NULL if `length` is 0.
typedef struct sr_clause {
    const sr_literal *literals;
    size_t length;
} sr_clause;

// The top of a term or literal.
typedef struct sr_node {
    // One of `SR_FLAT_VARIABLE` to `SR_FLAT_UNEQUAL`.
    uint32_t kind;
    // The number of the variable, function or predicate.
    uint32_t number;
    uint32_t arity;
} sr_node;

// What a side premise L does to a main premise M.
typedef uint32_t sr_verdict;

// The answer to a check or a forward query.
typedef struct sr_conclusion {
    sr_verdict verdict;
    // For `SR_RESOLVED`, the position cut, counted from 0.
    uint32_t position;
    // For `SR_RESOLVED`, the main premise without that position, in order; otherwise, and after a flat query, empty.
    // The library owns it. It is valid until this thread's next check or forward query, and may be passed to that.
    struct sr_clause clause;
    // After a forward query that found something, the id of the stored clause.
    uint64_t premise;
    // False if the search was cut short. The verdict is then `SR_UNKNOWN` or, after a forward query, a valid
    // `SR_RESOLVED` that a subsumption may have beaten.
    bool complete;
} sr_conclusion;

// What the substitution does to one variable of L.
typedef struct sr_binding {
    // The variable's number.
    uint32_t variable;
    // A subterm of M.
    sr_term term;
} sr_binding;

// Where one literal of L goes.
typedef struct sr_placement {
    // The position in M. At the position cut, the substitution gives the complement.
    uint32_t position;
    // Whether the literal is symmetric and lands with its sides exchanged.
    bool swapped;
} sr_placement;

// Why a rule applies. The library owns the arrays. Those from `sr_get_witness` or `sr_get_rule_witness` are valid until
// this thread's next call of either.
typedef struct sr_witness {
    // One for each variable of L, by ascending number.
    const struct sr_binding *bindings;
    size_t binding_count;
    // One for each literal of L, in order.
    const struct sr_placement *placements;
    size_t placement_count;
} sr_witness;

// Which rules are asked for.
typedef uint32_t sr_rule;

// The answer of `sr_condense`. The library owns the arrays. They are valid until this thread's next `sr_condense`, to
// which `clause` may be passed.
typedef struct sr_condensation {
    // The literals that stay, in order: all of them if the clause is condensed already.
    struct sr_clause clause;
    // Their `clause.length` positions in the given clause.
    const uint32_t *kept;
    // A substitution that takes the given clause to those literals, with the position in the given clause that each
    // literal goes to. It is empty if all stay.
    struct sr_witness witness;
    // False if the search was cut short: the subset is valid, but may not be the smallest.
    bool complete;
} sr_condensation;

// Which sides of an equation, as it was written, may be the left side of a rewrite: 0, `SR_FIRST_SIDE`,
// `SR_SECOND_SIDE`, or both joined by `|`. An array of them has one for each literal, and NULL allows all.
typedef uint8_t sr_sides;

// One way in which a side premise L, which is `l = r | C`, rewrites a main premise M. The library owns it, and later
// versions may add fields at the end.
typedef struct sr_rewrite {
    // The stored clause: L in a forward query, and M in a backward one. It is 0 for a pair.
    uint64_t id;
    // The position of the equation in L.
    uint32_t equation;
    // The position in M of the literal that is rewritten.
    uint32_t literal;
    // Whether l is the equation's second side.
    bool reversed;
    // The instance of l that is rewritten.
    sr_term occurrence;
    // The argument positions that lead from the literal down to the occurrence, as they were written.
    const uint32_t *path;
    size_t path_length;
    // The substitution, and where each literal of C goes. The equation's position is `literal`.
    struct sr_witness witness;
} sr_rewrite;

// A figure that `sr_get_statistic` reports.
typedef uint32_t sr_statistic;

// Which queries a set will be asked: `SR_FORWARD`, `SR_BACKWARD`, or both joined by `|`, with or without
// `SR_DEMODULATION`.
typedef uint32_t sr_directions;

// Is shown each stored clause that a rule applies with, and the verdict. If it returns false, the search goes on as if
// that clause were not stored. It may call the library, but not change the set, and must return normally.
typedef bool (*sr_filter)(void *context, uint64_t id, sr_verdict verdict, uint32_t position);

// Is shown each candidate of subsumption demodulation, which is valid until it returns, and returns whether it accepts
// it. It may call the library, but not change the set, and must return normally.
typedef bool (*sr_chooser)(void *context, const struct sr_rewrite *candidate);

// The answer to a candidate. A rejection says which further candidates it also covers, and those are not shown. C can
// have factorially many placements, so give the widest that is true.
typedef uint32_t sr_choice;

// An `sr_chooser` that says how far each rejection reaches.
typedef sr_choice (*sr_scoped_chooser)(void *context, const struct sr_rewrite *candidate);

// A stored clause that can be simplified.
typedef struct sr_hit {
    uint64_t id;
    // `SR_SUBSUMED` or `SR_RESOLVED`.
    sr_verdict verdict;
    // For `SR_RESOLVED`, the position to cut from the stored clause.
    uint32_t position;
} sr_hit;

// The kind of a statement.
typedef uint32_t sr_statement_kind;

// Ids or positions, in ascending order.
typedef struct sr_numbers {
    const uint64_t *values;
    size_t count;
} sr_numbers;

// A candidate of subsumption demodulation as a dump lists it, with the fields of an `sr_rewrite` that fix the
// conclusion.
typedef struct sr_listed_rewrite {
    uint64_t id;
    uint32_t equation;
    uint32_t literal;
    bool reversed;
    const uint32_t *path;
    size_t path_length;
    // Part of the substitution, by ascending number. A recording has the variables of the right side.
    const struct sr_binding *bindings;
    size_t binding_count;
} sr_listed_rewrite;

// In ascending order of `id`, `equation`, `reversed` and `literal`.
typedef struct sr_listed_rewrites {
    const struct sr_listed_rewrite *values;
    size_t count;
} sr_listed_rewrites;

// One statement of a dump. Fields that its kind has no use for are zero. The reader owns it, and later versions may
// add fields at the end.
typedef struct sr_statement {
    sr_statement_kind kind;
    // What a question asks for, with `rule_position` for `SR_RULE_RESOLUTION_AT`.
    sr_rule rule;
    uint32_t rule_position;
    // The expected verdict of `pair` and `forward`.
    sr_verdict verdict;
    // Where the statement starts.
    uint64_t line;
    uint64_t column;
    uint64_t id;
    struct sr_clause side;
    struct sr_clause clause;
    // The stored clauses that a query leaves out.
    struct sr_numbers except;
    // For `SR_RESOLVED`, the positions that may be cut. For `condense`, those that stay.
    struct sr_numbers positions;
    // The expected ids of `backward`.
    struct sr_numbers subsumed;
    struct sr_numbers resolved;
    // Whether the statement gives an answer at all.
    bool has_answer;
    // Whether the library recorded it, so that `positions` has one valid position and not all.
    bool recorded;
    // Whether the recorded search was cut short, so that the right answer may be stronger.
    bool incomplete;
    // Whether a query stops at a number of hits, and that number.
    bool has_hit_limit;
    size_t hit_limit;
    // One for each literal of the statement's first clause, or NULL for all.
    const sr_sides *sides;
    // What the host chose among the candidates of subsumption demodulation.
    struct sr_listed_rewrites accepted;
    struct sr_listed_rewrites rejected;
} sr_statement;

// Success.
#define SR_OK 0

// A required pointer is NULL.
#define SR_ERROR_NULL 1

// No live term, literal or stored clause has this id.
#define SR_ERROR_UNKNOWN_ID 2

// A term stands where a literal belongs, or the reverse.
#define SR_ERROR_WRONG_KIND 3

// A symbol is used with two arities.
#define SR_ERROR_ARITY 4

// The set already holds this id.
#define SR_ERROR_DUPLICATE_ID 5

// Another argument makes no sense.
#define SR_ERROR_INVALID 6

// One of `SR_MAX_*` is exceeded.
#define SR_ERROR_LIMIT 7

// Memory ran out.
#define SR_ERROR_OUT_OF_MEMORY 8

// Text does not parse.
#define SR_ERROR_SYNTAX 9

// A file cannot be read or written.
#define SR_ERROR_IO 10

// The call conflicts with another one in progress.
#define SR_ERROR_BUSY 11

// The caller's buffer is too small. The length that it needs has been written.
#define SR_ERROR_CAPACITY 12

// A bug in satsr. Free the handle, and please report the message.
#define SR_ERROR_INTERNAL 13

// In place of the sort of an equation.
#define SR_NO_SORT 0

// No rule that was asked for applies.
#define SR_NONE 0

// Some substitution maps L's literals to distinct positions of M, or under `SR_RULE_SET_SUBSUMPTION` to any.
#define SR_SUBSUMED 1

// Some substitution maps every literal of L to the complement of the literal at `position` or to another position of
// M, and at least one to the complement. That literal can be cut.
#define SR_RESOLVED 2

// The budget ran out, or the handle is cancelled.
#define SR_UNKNOWN 3

// Subsumption, and failing that, subsumption resolution.
#define SR_RULE_BOTH 0

// Subsumption alone.
#define SR_RULE_SUBSUMPTION 1

// Subsumption resolution alone, whether or not subsumption also applies.
#define SR_RULE_RESOLUTION 2

// Subsumption resolution at a given position.
#define SR_RULE_RESOLUTION_AT 3

// Subsumption by set inclusion: several literals may land on one. The verdict is `SR_SUBSUMED`.
#define SR_RULE_SET_SUBSUMPTION 4

// The default and the fastest: a short search first, then the encoding that suits the match set.
#define SR_ENGINE_AUTO 0

// The paper's method with the direct encoding.
#define SR_ENGINE_DIRECT 1

// The paper's method with the indirect encoding.
#define SR_ENGINE_INDIRECT 2

// The default: the widest that the processor has.
#define SR_VECTORS_BEST 0

// Any processor.
#define SR_VECTORS_PORTABLE 1

// x86-64 with AVX2.
#define SR_VECTORS_AVX2 2

// x86-64 with AVX-512.
#define SR_VECTORS_AVX512 3

// Pairs checked.
#define SR_STATISTIC_CHECKS 0

// Forward queries.
#define SR_STATISTIC_FORWARD_QUERIES 1

// Backward queries.
#define SR_STATISTIC_BACKWARD_QUERIES 2

// Subsumptions found, by checks and queries.
#define SR_STATISTIC_SUBSUMED 3

// Subsumption resolutions found.
#define SR_STATISTIC_RESOLVED 4

// Checks, queries and condensations that were cut short.
#define SR_STATISTIC_INCOMPLETE 5

// Stored clauses that passed a set's filter and were checked.
#define SR_STATISTIC_CANDIDATES 6

// Formulas given to the SAT solver.
#define SR_STATISTIC_SOLVER_CALLS 7

// The solver's conflicts.
#define SR_STATISTIC_CONFLICTS 8

// Calls of `sr_condense`.
#define SR_STATISTIC_CONDENSATIONS 9

// Those that shortened their clause.
#define SR_STATISTIC_CONDENSED 10

// Pairs and queries of subsumption demodulation.
#define SR_STATISTIC_DEMODULATIONS 11

// The rewrites that those gave.
#define SR_STATISTIC_REWRITES 12

// Live terms, atoms and symbols.
#define SR_STATISTIC_TERMS 100

// The bytes allocated for those.
#define SR_STATISTIC_TERM_BYTES 101

// The set answers `sr_set_forward`.
#define SR_FORWARD 1

// The set answers `sr_set_backward`.
#define SR_BACKWARD 2

// The set answers `sr_set_demodulate_forward` or `sr_set_demodulate_backward` in place of those.
#define SR_DEMODULATION 4

// Rejects this candidate alone, as `false` from an `sr_chooser` does.
#define SR_REJECT_CANDIDATE 0

// Takes the candidate.
#define SR_ACCEPT 1

// Rejects this direction of the equation, at this path of this literal, with this instance of r, wherever C goes.
#define SR_REJECT_INSTANCE 2

// The same for any instance of r. The subterms of the occurrence are still shown.
#define SR_REJECT_OCCURRENCE 3

// Rejects all candidates of these two premises. A query goes on with the other stored clauses.
#define SR_REJECT_PAIR 4

// `s` in `s = t`.
#define SR_FIRST_SIDE 1

// `t` in `s = t`.
#define SR_SECOND_SIDE 2

// `pair`: what does `side` do to `clause`?
#define SR_STATEMENT_PAIR 1

// `insert`: add `clause` to the current set under `id`.
#define SR_STATEMENT_INSERT 2

// `remove`: take `id` out of the current set.
#define SR_STATEMENT_REMOVE 3

// `forward`: what does the current set do to `clause`?
#define SR_STATEMENT_FORWARD 4

// `backward`: what does `clause` do to the current set?
#define SR_STATEMENT_BACKWARD 5

// `set`: set number `id` is the current one from here on. That is set 0 at first, and a new set is empty.
#define SR_STATEMENT_SET 6

// `discard`: empty set number `id`.
#define SR_STATEMENT_DISCARD 7

// `condense`: which positions of `clause` does condensation keep?
#define SR_STATEMENT_CONDENSE 8

// `demodulation_set`: replace set number `id` by an empty one for `SR_DEMODULATION`, which is the current one.
#define SR_STATEMENT_DEMODULATION_SET 9

// `insert` with `sides`.
#define SR_STATEMENT_INSERT_DEMODULATOR 10

// `demodulate`: how does `side` rewrite `clause`?
#define SR_STATEMENT_DEMODULATE 11

// `demodulate_forward`: how does the current set rewrite `clause`?
#define SR_STATEMENT_DEMODULATE_FORWARD 12

// `demodulate_backward`: how does `clause` rewrite the current set?
#define SR_STATEMENT_DEMODULATE_BACKWARD 13

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of this thread's last error, or "". It is valid until the thread's next error.
const char *sr_last_error(void);

// The library's version, such as "0.3.0".
const char *sr_version(void);

// Makes a handle. If the environment variable `SATSR_DUMP` names a path, the handle records to it. If
// that cannot be opened, the handle still works, and `sr_record_status` gives the error.
sr_status sr_handle_new(struct sr_handle **out_handle);

// Gives up a handle, or does nothing for NULL. Its sets and dump readers stay usable until they are freed too.
void sr_handle_free(struct sr_handle *handle);

// Selects the engine of later checks and queries.
sr_status sr_use_engine(struct sr_handle *handle, sr_engine engine);

// Limits each later check or query to this many steps, as docs/c-api.md defines them. The same call always stops at the
// same point. The default, `UINT64_MAX`, is unlimited.
sr_status sr_use_budget(struct sr_handle *handle, uint64_t steps);

// Forces the vector instructions. `SR_ERROR_INVALID` says that the processor lacks them.
sr_status sr_use_vectors(struct sr_handle *handle, sr_vectors vectors);

// With false, each rule builds a match set of its own. That only serves to measure what sharing gains.
sr_status sr_use_shared_match_set(struct sr_handle *handle, bool shared);

// Makes running and later checks and queries give up, until `sr_resume`. It is safe in a signal handler, and does
// nothing for NULL.
void sr_cancel(struct sr_handle *handle);

// Ends the effect of `sr_cancel`. It is safe in a signal handler, and does nothing for NULL.
void sr_resume(struct sr_handle *handle);

// Frees every term and literal that neither a stored clause nor one of the `count` ids in `keep` needs. Zeros in
// `keep` are skipped, so a cache can be passed as it is. What is kept keeps its id; other ids will be given out again.
// The time is linear in `SR_STATISTIC_TERMS`, so call it when that has doubled. While it runs, other calls on the
// handle get `SR_ERROR_BUSY`, and so does this one if another is running.
sr_status sr_collect(struct sr_handle *handle, const uint32_t *keep, size_t count);

// The variable with this number. Any number will do; those below 4096 are the fastest.
sr_status sr_make_variable(struct sr_handle *handle, uint32_t number, sr_term *out_term);

// The function with the caller's number `symbol`, applied to `arity` arguments. A constant has none.
sr_status sr_make_function(struct sr_handle *handle,
                           uint32_t symbol,
                           const sr_term *arguments,
                           size_t arity,
                           sr_term *out_term);

// A predicate applied to `arity` arguments, or the negation of that. Predicates are numbered apart from functions.
sr_status sr_make_literal(struct sr_handle *handle,
                          bool positive,
                          uint32_t predicate,
                          const sr_term *arguments,
                          size_t arity,
                          sr_literal *out_literal);

// An equation or a disequation. `sort` is a term, which may hold variables, or `SR_NO_SORT`. It is matched like a
// third argument, so an equation with a sort never matches one without.
sr_status sr_make_equality(struct sr_handle *handle,
                           bool positive,
                           sr_term left,
                           sr_term right,
                           sr_term sort,
                           sr_literal *out_literal);

// The literal with the opposite sign.
sr_status sr_make_complement(const struct sr_handle *handle, sr_literal literal, sr_literal *out_literal);

// Builds any number of terms and literals in one call, and writes the id of item `i` to `out_ids[i]`, for the caller's
// cache. `out_ids` has room for `flat.length / 2` ids.
sr_status sr_make_flat(struct sr_handle *handle, struct sr_flat flat, uint32_t *out_ids);

// Builds a flat clause, writes its literals to `buffer`, which has room for `capacity`, and points `out_clause` at
// them.
sr_status sr_make_clause(struct sr_handle *handle,
                         struct sr_flat flat,
                         sr_literal *buffer,
                         size_t capacity,
                         struct sr_clause *out_clause);

// Describes the top of a term or literal.
sr_status sr_get_node(const struct sr_handle *handle, uint32_t id, struct sr_node *out_node);

// Argument `position` of a term or literal, counted from 0 in the order in which they were given.
sr_status sr_get_argument(const struct sr_handle *handle, uint32_t id, uint32_t position, sr_term *out_term);

// Spells a clause out as a flat clause that uses no id, in `buffer`, which has room for `capacity` words, and points
// `out_flat` at it.
sr_status sr_clause_to_flat(const struct sr_handle *handle,
                            struct sr_clause clause,
                            uint32_t *buffer,
                            size_t capacity,
                            struct sr_flat *out_flat);

// Makes a binary predicate match in both orientations, like equality. It must come before the predicate's first use.
sr_status sr_declare_symmetric(struct sr_handle *handle, uint32_t predicate);

// Declares the result sort of a function, at any time. Variable `i` in `sort` stands for the function's argument `i`.
// Subsumption demodulation needs it where the left side of an equation with a sort is a variable.
sr_status sr_declare_sort(struct sr_handle *handle, uint32_t symbol, sr_term sort);

// Declares that a function binds one de Bruijn index in this argument, counted from 0. It must come before the
// function's first use.
sr_status sr_declare_binder(struct sr_handle *handle, uint32_t symbol, size_t arity, size_t argument);

// Declares that a function is the de Bruijn index `index`; its arguments, if any, are sorts. A variable never takes a
// term with a loose index. It must come before the function's first use.
sr_status sr_declare_index(struct sr_handle *handle, uint32_t symbol, size_t arity, uint32_t index);

// Declares that a function's last two arguments are a function and its operand, and any before them sorts. That only
// sharpens the filters. It must come before the function's first use.
sr_status sr_declare_application(struct sr_handle *handle, uint32_t symbol, size_t arity);

// What the side premise L does to the main premise M: subsumption, and failing that, subsumption resolution. Only L's
// variables are bound; M's act as constants, even where they have the same numbers.
sr_status sr_check(const struct sr_handle *handle,
                   struct sr_clause lits_L,
                   struct sr_clause lits_M,
                   struct sr_conclusion *out_conclusion);

// Like `sr_check`, for subsumption alone.
sr_status sr_check_subsumption(const struct sr_handle *handle,
                               struct sr_clause lits_L,
                               struct sr_clause lits_M,
                               struct sr_conclusion *out_conclusion);

// Like `sr_check`, for subsumption by set inclusion alone: several literals of L may land on one of M.
sr_status sr_check_set_subsumption(const struct sr_handle *handle,
                                   struct sr_clause lits_L,
                                   struct sr_clause lits_M,
                                   struct sr_conclusion *out_conclusion);

// Like `sr_check`, for subsumption resolution alone, whether or not L also subsumes M.
sr_status sr_check_resolution(const struct sr_handle *handle,
                              struct sr_clause lits_L,
                              struct sr_clause lits_M,
                              struct sr_conclusion *out_conclusion);

// Like `sr_check`, for subsumption resolution that cuts this position of M.
sr_status sr_check_resolution_at(const struct sr_handle *handle,
                                 struct sr_clause lits_L,
                                 struct sr_clause lits_M,
                                 uint32_t position,
                                 struct sr_conclusion *out_conclusion);

// The witness that L subsumes M (`SR_SUBSUMED`), or cuts `position` from it (`SR_RESOLVED`). It is worked out here,
// with no budget, so that checks and queries do not pay for it; `sr_set_get` gives the stored clause of a query's
// answer. `SR_ERROR_INVALID` says that the verdict does not hold, and `SR_ERROR_BUSY` that the handle is cancelled.
sr_status sr_get_witness(const struct sr_handle *handle,
                         struct sr_clause lits_L,
                         struct sr_clause lits_M,
                         sr_verdict verdict,
                         uint32_t position,
                         struct sr_witness *out_witness);

// Like `sr_get_witness`, for a rule, which may be `SR_RULE_SET_SUBSUMPTION`. `position` only counts for
// `SR_RULE_RESOLUTION_AT`. `SR_RULE_BOTH` and `SR_RULE_RESOLUTION` are refused, as they do not say what is cut.
sr_status sr_get_rule_witness(const struct sr_handle *handle,
                              struct sr_clause lits_L,
                              struct sr_clause lits_M,
                              sr_rule rule,
                              uint32_t position,
                              struct sr_witness *out_witness);

// Finds a smallest subset of a clause that some substitution maps the whole clause into. The two are equivalent.
sr_status sr_condense(const struct sr_handle *handle,
                      struct sr_clause clause,
                      struct sr_condensation *out_condensation);

// Subsumption demodulation: finds the ways in which L, read as `l = r | C`, rewrites an instance of l in a literal of
// M, where the same instance of C is a sub-multiset of M's other literals. It shows each to the query's chooser, and
// fills `rewrites` with the first that is accepted, if any. `sides` and `query` may be NULL.
sr_status sr_demodulate(const struct sr_handle *handle,
                        struct sr_clause lits_L,
                        const sr_sides *sides,
                        struct sr_clause lits_M,
                        const struct sr_query *query,
                        struct sr_rewrites *rewrites);

// Builds the conclusion of a rewrite of these premises, which is M with that one occurrence rewritten. It writes the
// literals to `buffer`, which has room for `capacity`, and points `out_clause` at them. A chooser may call it.
sr_status sr_apply_rewrite(struct sr_handle *handle,
                           struct sr_clause lits_L,
                           struct sr_clause lits_M,
                           const struct sr_rewrite *rewrite,
                           sr_literal *buffer,
                           size_t capacity,
                           struct sr_clause *out_clause);

// Reports one figure, for all threads together, since the handle was made.
sr_status sr_get_statistic(const struct sr_handle *handle, sr_statistic statistic, uint64_t *out_value);

// Names a function, for text and dumps. The name may hold any bytes. Without one, function 12 is `f12`.
sr_status sr_name_function(struct sr_handle *handle, uint32_t symbol, const char *name);

// Names a predicate, for text and dumps. The name may hold any bytes. Without one, predicate 12 is `p12`.
sr_status sr_name_predicate(struct sr_handle *handle, uint32_t predicate, const char *name);

// Parses a TPTP CNF formula such as `p(X) | ~q(f(X)) | X != c`, writes its literals to `buffer`, which has room for
// `capacity`, and points `out_clause` at them. A new name gets an unused number from `UINT32_MAX` downwards.
sr_status sr_parse_clause(struct sr_handle *handle,
                          const char *text,
                          sr_literal *buffer,
                          size_t capacity,
                          struct sr_clause *out_clause);

// Writes a clause as a C string to `buffer`, which has room for `capacity` bytes. `out_size`, unless NULL, gets the
// bytes needed, the final NUL included. Sorts and large repeated subterms are written as in a dump.
sr_status sr_clause_to_text(const struct sr_handle *handle,
                            struct sr_clause clause,
                            char *buffer,
                            size_t capacity,
                            size_t *out_size);

// Writes a term, as `sr_clause_to_text` writes a clause.
sr_status sr_term_to_text(const struct sr_handle *handle,
                          sr_term term,
                          char *buffer,
                          size_t capacity,
                          size_t *out_size);

// Starts writing every check, query and change, with its answer, to a dump that `sr_replay` reproduces. What the sets
// already hold is written too. A path that ends in `.gz` is compressed. A forked child, or a handle that finds
// the file being recorded to, puts the process id before the extension.
sr_status sr_record_start(struct sr_handle *handle, const char *path);

// Ends the recording, if any, and returns what `sr_record_status` would.
sr_status sr_record_stop(struct sr_handle *handle);

// `SR_OK`, or the error that ended the last recording early, such as a full disk. No other call fails for that reason.
sr_status sr_record_status(const struct sr_handle *handle);

// Makes an empty set. It only keeps the indices that `directions` needs.
sr_status sr_set_new(struct sr_handle *handle, sr_directions directions, struct sr_set **out_set);

// Frees a set, or does nothing for NULL. It only fails with `SR_ERROR_BUSY`, as from the set's own callback.
sr_status sr_set_free(struct sr_set *set);

// Stores a copy of a clause under an id that is not in use.
sr_status sr_set_insert(struct sr_set *set, uint64_t id, struct sr_clause clause);

// `sr_set_insert` for a set with `SR_DEMODULATION`. `sides` says which sides of the clause's equations may be left sides
// in forward queries. NULL allows all, as `sr_set_insert` does.
sr_status sr_set_insert_demodulator(struct sr_set *set,
                                    uint64_t id,
                                    struct sr_clause clause,
                                    const sr_sides *sides);

// Builds a flat clause and stores it, in one call.
sr_status sr_set_insert_flat(struct sr_set *set, uint64_t id, struct sr_flat flat);

// Removes a clause. Its id may be used again, and its terms are left for `sr_collect`.
sr_status sr_set_remove(struct sr_set *set, uint64_t id);

// The clause stored under `id`. The set owns the array, which is valid until the set changes.
sr_status sr_set_get(const struct sr_set *set, uint64_t id, struct sr_clause *out_clause);

// The number of stored clauses.
sr_status sr_set_size(const struct sr_set *set, size_t *out_size);

// The bytes that the set has allocated, without its terms.
sr_status sr_set_bytes(const struct sr_set *set, size_t *out_bytes);

// What the stored clauses do to `clause`: `SR_SUBSUMED` if any subsumes it, else `SR_RESOLVED` if any cuts a literal.
// `query` may be NULL.
sr_status sr_set_forward(const struct sr_set *set,
                         struct sr_clause clause,
                         const struct sr_query *query,
                         struct sr_conclusion *out_conclusion);

// `sr_set_forward` for a flat clause, which leaves nothing behind in the handle. So its literals have no ids, and the
// conclusion gives the position alone.
sr_status sr_set_forward_flat(const struct sr_set *set,
                              struct sr_flat flat,
                              const struct sr_query *query,
                              struct sr_conclusion *out_conclusion);

// Fills `hits` with every stored clause that `clause` subsumes or shortens. `query` may be NULL.
sr_status sr_set_backward(const struct sr_set *set,
                          struct sr_clause clause,
                          const struct sr_query *query,
                          struct sr_hits *hits);

// `sr_set_backward` for a flat clause, which leaves nothing behind in the handle.
sr_status sr_set_backward_flat(const struct sr_set *set,
                               struct sr_flat flat,
                               const struct sr_query *query,
                               struct sr_hits *hits);

// `sr_demodulate` with each stored clause for L, until a rewrite is accepted.
sr_status sr_set_demodulate_forward(const struct sr_set *set,
                                    struct sr_clause lits_M,
                                    const struct sr_query *query,
                                    struct sr_rewrites *rewrites);

// `sr_demodulate` with each stored clause for M. `rewrites` gets the first that is accepted for each of them.
sr_status sr_set_demodulate_backward(const struct sr_set *set,
                                     struct sr_clause lits_L,
                                     const sr_sides *sides,
                                     const struct sr_query *query,
                                     struct sr_rewrites *rewrites);

// Makes a query that asks for both rules, with all stored clauses. Threads may share one while none changes it.
sr_status sr_query_new(struct sr_query **out_query);

// Frees a query, or does nothing for NULL.
void sr_query_free(struct sr_query *query);

// Selects the rule. `position` only counts for `SR_RULE_RESOLUTION_AT`.
sr_status sr_query_use_rule(struct sr_query *query, sr_rule rule, uint32_t position);

// Leaves out the stored clause with this id, typically the query itself, in place of any left out before.
sr_status sr_query_exclude(struct sr_query *query, uint64_t id);

// Undoes `sr_query_exclude`.
sr_status sr_query_exclude_none(struct sr_query *query);

// Lets `filter` veto stored clauses; NULL removes it. `context` is kept, and passed to each call.
sr_status sr_query_use_filter(struct sr_query *query, sr_filter filter, void *context);

// Lets `chooser` decide on the candidates of subsumption demodulation, which ignores the query's rule and filter. With
// NULL, the first candidate is accepted. `context` is kept, and passed to each call.
sr_status sr_query_use_chooser(struct sr_query *query, sr_chooser chooser, void *context);

// `sr_query_use_chooser` for a chooser that returns an `sr_choice`. Either call replaces the chooser of both.
sr_status sr_query_use_scoped_chooser(struct sr_query *query, sr_scoped_chooser chooser, void *context);

// Ends a backward query at its `hits`-th accepted hit. Which hits those are is the library's choice, and the answer
// counts as complete. The default, `SIZE_MAX`, is no limit.
sr_status sr_query_use_hit_limit(struct sr_query *query, size_t hits);

// Makes an empty answer for backward queries. Keep it for the next query, which then allocates nothing.
sr_status sr_hits_new(struct sr_hits **out_hits);

// Frees an answer, or does nothing for NULL.
void sr_hits_free(struct sr_hits *hits);

// The number of hits; 0 for NULL.
size_t sr_hits_count(const struct sr_hits *hits);

// The hits: each stored clause that a rule applies to, once, by ascending id.
const struct sr_hit *sr_hits_array(const struct sr_hits *hits);

// False if the search was cut short: every hit is valid, but some may be missing.
bool sr_hits_complete(const struct sr_hits *hits);

// Makes an empty answer for subsumption demodulation. Keep it for the next call, which then allocates nothing.
sr_status sr_rewrites_new(struct sr_rewrites **out_rewrites);

// Frees an answer, or does nothing for NULL.
void sr_rewrites_free(struct sr_rewrites *rewrites);

// The number of rewrites; 0 for NULL.
size_t sr_rewrites_count(const struct sr_rewrites *rewrites);

// Rewrite number `index`, by ascending id, or NULL if there is no such one.
const struct sr_rewrite *sr_rewrites_get(const struct sr_rewrites *rewrites, size_t index);

// False if the search was cut short: every rewrite is valid, but some candidates were not shown.
bool sr_rewrites_complete(const struct sr_rewrites *rewrites);

// Opens a dump, plain or gzip, or standard input for "-". Its clauses will be built in `handle`.
sr_status sr_dump_open(struct sr_handle *handle, const char *path, struct sr_dump **out_dump);

// Reads the next statement, which is valid until the next call, or gives NULL at the end. An error names the file, the
// line, the column and the cause, and ends the reading.
sr_status sr_dump_next(struct sr_dump *dump, const struct sr_statement **out_statement);

// After the end: a message if the dump was cut off within a statement, and otherwise NULL. The reader owns it.
const char *sr_dump_warning(const struct sr_dump *dump);

// Closes a dump, or does nothing for NULL.
void sr_dump_free(struct sr_dump *dump);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SATSR_H */
