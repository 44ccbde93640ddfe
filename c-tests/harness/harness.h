/* What the programs in c-tests/api share. Each lists its CASES, and each case runs in a process of its own. */
#ifndef HARNESS_H
#define HARNESS_H

#define _XOPEN_SOURCE 700
#include <satsr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

typedef struct {
    const char *name;
    void (*run)(void);
    bool suits_valgrind;
} Case;

/* The last one has no name. */
extern const Case CASES[];

#define CASE(function) {#function, function, true}
/* For a case that valgrind cannot run, such as one that exhausts or replaces the allocator. */
#define NATIVE_CASE(function) {#function, function, false}
#define END_OF_CASES {NULL, NULL, false}

/* Fresh for each case, and freed after it. The set answers in both directions. */
extern sr_handle *handle;
extern sr_set *set;
extern sr_query *query;
extern sr_hits *hits;
extern sr_rewrites *rewrites;

/* expect.c: a failure ends the case. */
#define PLACE __FILE__, __LINE__
#define EXPECT(condition) expect_true(PLACE, #condition, condition)
#define EQUAL(actual, expected) expect_number(PLACE, #actual, actual, expected)
#define SAME_TEXT(actual, expected) expect_text(PLACE, actual, expected, true)
#define CONTAINS(actual, part) expect_text(PLACE, actual, part, false)
#define OK(call) expect_status(PLACE, #call, call, SR_OK, "")
#define FAILS(call, status, cause) expect_status(PLACE, #call, call, status, cause)
#define COUNT(array) (sizeof(array) / sizeof *(array))

void expect_true(const char *file, int line, const char *source, bool holds);
void expect_number(const char *file, int line, const char *source, uint64_t actual, uint64_t expected);
void expect_text(const char *file, int line, const char *actual, const char *expected, bool is_whole);
void expect_status(const char *file, int line, const char *source, sr_status actual, sr_status expected,
                   const char *cause);

/* main.c */
/* Zeroed memory that lasts until the case ends. Only for one thread at a time. */
void *scratch(size_t count, size_t size);
/* `size`, or a fiftieth of it under valgrind. */
uint32_t scaled(uint32_t size);
void cap_memory(size_t megabytes);
void lift_memory_cap(void);
void expect_success_of(pid_t child);

/* clauses.c: shorthands for calls on `handle` and `set` that must succeed. */
#define OPERATION(code, arity) ((code) | (uint32_t)(arity) << SR_FLAT_ARITY_SHIFT)
#define FLAT(array) ((sr_flat){array, COUNT(array)})
#define EACH_ENGINE(engine) \
    for (sr_engine engine = 0; engine <= SR_ENGINE_INDIRECT && (OK(sr_use_engine(handle, engine)), true); engine++)

typedef struct {
    sr_clause side, main;
} Pair;

sr_term variable(uint32_t number);
sr_term constant(uint32_t symbol);
sr_term function(uint32_t symbol, size_t arity, const sr_term *arguments);
sr_literal literal(bool positive, uint32_t predicate, size_t arity, const sr_term *arguments);
sr_clause unit(sr_literal only);
sr_clause parse(const char *text);
sr_flat flatten(sr_clause clause);
const char *text_of(sr_clause clause);
sr_conclusion check(sr_clause side, sr_clause main);
sr_conclusion forward(sr_clause clause);
/* Replaces `set` by an empty one for subsumption demodulation, in both directions. */
void use_demodulation_set(void);
void insert(uint64_t id, const char *text);
/* Such as "1 4@0": 1 is subsumed, and 4 loses position 0. */
const char *text_of_hits(void);
uint64_t statistic(sr_statistic which);
size_t set_size(void);
/* `leaf` under `depth` applications of function `symbol`, each with all its `arity` (1 or 2) arguments the same. */
sr_term tower(uint32_t symbol, size_t arity, uint32_t depth, sr_term leaf);
/* Asks for a clique of `size` in a graph whose largest is one smaller. No rule applies, and showing it takes
 * exponential time: moments at EASY_CLIQUE, and years at ENDLESS_CLIQUE. */
enum { EASY_CLIQUE = 5, ENDLESS_CLIQUE = 18 };
Pair missing_clique(uint32_t size);

/* files.c */
void write_file(const char *path, const char *bytes, size_t size);
/* The bytes, with a NUL after them. `size` may be NULL. */
char *read_file(const char *path, size_t *size);
/* Runs the program that SR_REPLAY names, expects its exit code, and returns all that it printed. */
const char *replay(const char *arguments, int exit_code);
/* Expects every engine to replay a dump with this many right answers, and with no warning. */
void expect_clean_replay(const char *path, uint64_t questions);

/* witness.c */
/* Of a term or literal, with its first two arguments exchanged if `swapped`. */
uint32_t instance_of(const sr_witness *witness, uint32_t id, bool swapped);
/* Gets the witness of a verdict, applies it, and holds the result against the definition. */
void expect_valid_witness(sr_clause side, sr_clause main, sr_verdict verdict, uint32_t position);

#endif
