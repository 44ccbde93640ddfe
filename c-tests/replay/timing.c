/* Times one kind of question. Parsing comes before the clock, and so does term building unless the mode is flat. */
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "replay.h"

typedef struct {
    const char *name;
    sr_statement_kind question;
    bool is_subsumption_alone, is_flat, times_each;
} Mode;

static const Mode MODES[] = {
    {"pairs", SR_STATEMENT_PAIR, false, false, false},
    {"subsumption", SR_STATEMENT_PAIR, true, false, false},
    {"forward", SR_STATEMENT_FORWARD, false, false, false},
    {"backward", SR_STATEMENT_BACKWARD, false, false, false},
    {"forward-flat", SR_STATEMENT_FORWARD, false, true, false},
    {"backward-flat", SR_STATEMENT_BACKWARD, false, true, false},
    {"forward-each", SR_STATEMENT_FORWARD, false, false, true},
};

enum { PAIR_PASSES = 5 };

/* A statement, with its clauses as offsets into the script's words. */
typedef struct {
    sr_statement_kind kind;
    uint32_t side_length, length;
    uint64_t id, line;
    size_t start;
    sr_statement *unusual; /* a copy, if it asks for one rule, leaves clauses out or has a hit limit */
} Step;

typedef struct {
    Step *steps;
    size_t count, capacity;
    uint32_t *words;
    size_t word_count, word_capacity;
} Script;

typedef struct {
    uint64_t operations, by_verdict[4];
    double seconds, each_sum, each_squares;
    size_t set_bytes, set_size;
} Counts;

static const Mode *find_mode(const char *name) {
    for (size_t i = 0; i < sizeof MODES / sizeof *MODES; i++)
        if (!strcmp(MODES[i].name, name)) return &MODES[i];
    return NULL;
}

bool is_timing_mode(const char *mode) { return find_mode(mode) != NULL; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static uint32_t *append_words(Script *script, size_t count) {
    if (script->word_count + count >= script->word_capacity) {
        script->word_capacity = 2 * (script->word_count + count) + 1;
        script->words = reallocate(script->words, script->word_capacity, sizeof *script->words);
    }
    script->word_count += count;
    return script->words + script->word_count - count;
}

/* Returns the number of words. */
static uint32_t append_clause(Script *script, const Input *input, sr_clause clause, bool is_flat) {
    if (!clause.length) return 0;
    if (!is_flat) {
        memcpy(append_words(script, clause.length), clause.literals, clause.length * sizeof(sr_literal));
        return (uint32_t)clause.length;
    }
    sr_flat flat;
    const sr_status measured = sr_clause_to_flat(input->handle, clause, NULL, 0, &flat);
    if (measured != SR_ERROR_CAPACITY) require(input, measured);
    require(input, sr_clause_to_flat(input->handle, clause, append_words(script, flat.length), flat.length, &flat));
    return (uint32_t)flat.length;
}

static sr_statement *copy_if_unusual(const sr_statement *statement) {
    if (statement->rule == SR_RULE_BOTH && !statement->except.count && !statement->has_hit_limit) return NULL;
    sr_statement *copy = reallocate(NULL, 1, sizeof *copy + statement->except.count * sizeof(uint64_t));
    uint64_t *ids = (uint64_t *)(copy + 1);
    for (size_t i = 0; i < statement->except.count; i++) ids[i] = statement->except.values[i];
    *copy = (sr_statement){.rule = statement->rule, .rule_position = statement->rule_position};
    copy->has_hit_limit = statement->has_hit_limit;
    copy->hit_limit = statement->hit_limit;
    copy->except = (sr_numbers){ids, statement->except.count};
    return copy;
}

/* Whether a statement is on the clock. `sets` follows which sets are for demodulation, since those are not. */
static bool is_timed(const sr_statement *statement, const Mode *mode, Sets *sets, const Input *input) {
    switch (statement->kind) {
    case SR_STATEMENT_SET:
    case SR_STATEMENT_DEMODULATION_SET:
    case SR_STATEMENT_DISCARD: sets_apply(sets, input, statement); return mode->question != SR_STATEMENT_PAIR;
    case SR_STATEMENT_INSERT:
    case SR_STATEMENT_REMOVE: return mode->question != SR_STATEMENT_PAIR && !sets_current_is_for_demodulation(sets);
    default: return statement->kind == mode->question;
    }
}

static Script read_script(Input *input, const Mode *mode) {
    Script script = {0};
    Sets sets = {.directions = SR_FORWARD};
    append_words(&script, 0);
    for (const sr_statement *statement; (statement = input_next(input));) {
        if (!is_timed(statement, mode, &sets, input)) continue;
        if (script.count == script.capacity)
            script.steps = reallocate(script.steps, script.capacity = 2 * script.count + 1, sizeof(Step));
        Step *step = &script.steps[script.count++];
        *step = (Step){.kind = statement->kind, .id = statement->id, .line = statement->line};
        step->start = script.word_count;
        step->unusual = copy_if_unusual(statement);
        step->side_length = append_clause(&script, input, statement->side, false);
        step->length = append_clause(&script, input, statement->clause, mode->is_flat);
    }
    sets_free(&sets);
    /* The flat modes start from an empty store, so that building terms is timed. */
    if (mode->is_flat) require(input, sr_collect(input->handle, NULL, 0));
    return script;
}

static Counts run_pairs(const Script *script, Input *input, const Mode *mode) {
    Counts counts = {.operations = script->count, .seconds = -now()};
    for (const Step *step = script->steps; step < script->steps + script->count; step++) {
        const sr_clause side = {script->words + step->start, step->side_length};
        const sr_clause main = {side.literals + side.length, step->length};
        sr_conclusion answer;
        input->line = step->line;
        if (mode->is_subsumption_alone) {
            require(input, sr_check_subsumption(input->handle, side, main, &answer));
        } else if (step->unusual) {
            const sr_statement pair = {.side = side, .clause = main};
            const sr_statement *asked = step->unusual;
            require(input, check_pair(input->handle, &pair, asked->rule, asked->rule_position, &answer));
        } else {
            require(input, sr_check(input->handle, side, main, &answer));
        }
        counts.by_verdict[answer.verdict]++;
    }
    counts.seconds += now();
    return counts;
}

static Counts run_queries(const Script *script, Input *input, const Mode *mode) {
    Sets sets = {.directions = mode->question == SR_STATEMENT_FORWARD ? SR_FORWARD : SR_BACKWARD};
    sr_query *unusual_query;
    sr_hits *hits;
    require(input, sr_query_new(&unusual_query));
    require(input, sr_hits_new(&hits));
    Counts counts = {.seconds = -now()};
    for (const Step *step = script->steps; step < script->steps + script->count; step++) {
        const sr_clause clause = {script->words + step->start, step->length};
        const sr_flat flat = {clause.literals, clause.length};
        const sr_query *query = step->unusual ? unusual_query : NULL;
        input->line = step->line;
        if (step->unusual) query_prepare(input, unusual_query, step->unusual);
        sr_set *set = sets_current(&sets, input);
        if (step->kind == SR_STATEMENT_FORWARD) {
            sr_conclusion answer;
            const double start = mode->times_each ? now() : 0;
            require(input, mode->is_flat ? sr_set_forward_flat(set, flat, query, &answer)
                                         : sr_set_forward(set, clause, query, &answer));
            if (mode->times_each) {
                const double seconds = now() - start;
                counts.each_sum += seconds;
                counts.each_squares += seconds * seconds;
            }
            counts.by_verdict[answer.verdict]++;
            counts.operations++;
        } else if (step->kind == SR_STATEMENT_BACKWARD) {
            require(input, mode->is_flat ? sr_set_backward_flat(set, flat, query, hits)
                                         : sr_set_backward(set, clause, query, hits));
            for (size_t i = sr_hits_count(hits); i-- > 0;) counts.by_verdict[sr_hits_array(hits)[i].verdict]++;
            counts.operations++;
        } else if (step->kind == SR_STATEMENT_INSERT) {
            require(input, mode->is_flat ? sr_set_insert_flat(set, step->id, flat)
                                         : sr_set_insert(set, step->id, clause));
        } else {
            sets_apply(&sets, input, &(sr_statement){.kind = step->kind, .id = step->id});
        }
    }
    counts.seconds += now();
    require(input, sr_set_bytes(sets_current(&sets, input), &counts.set_bytes));
    require(input, sr_set_size(sets_current(&sets, input), &counts.set_size));
    sr_hits_free(hits);
    sr_query_free(unusual_query);
    sets_free(&sets);
    return counts;
}

static void print_statistics(const Input *input, const Counts *counts) {
    static const struct {
        const char *name;
        sr_statistic statistic;
    } figures[] = {{"candidates", SR_STATISTIC_CANDIDATES}, {"solver-calls", SR_STATISTIC_SOLVER_CALLS},
                   {"conflicts", SR_STATISTIC_CONFLICTS},   {"terms", SR_STATISTIC_TERMS},
                   {"term-bytes", SR_STATISTIC_TERM_BYTES}};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        uint64_t value;
        require(input, sr_get_statistic(input->handle, figures[i].statistic, &value));
        fprintf(stderr, "%s=%" PRIu64 " ", figures[i].name, value);
    }
    fprintf(stderr, "clauses=%zu set-bytes=%zu\n", counts->set_size, counts->set_bytes);
}

void time_file(const char *path, const char *mode_name, const Settings *settings) {
    const Mode *mode = find_mode(mode_name);
    Input input = input_open(path, settings);
    Script script = read_script(&input, mode);
    input.column = 1;
    const bool is_pairs = mode->question == SR_STATEMENT_PAIR;
    Counts best = is_pairs ? run_pairs(&script, &input, mode) : run_queries(&script, &input, mode);
    for (int pass = 1; is_pairs && pass < PAIR_PASSES; pass++) {
        const Counts counts = run_pairs(&script, &input, mode);
        if (counts.seconds < best.seconds) best = counts;
    }
    if (!best.operations)
        fprintf(stderr, "sr_replay: warning: %s has no question for --time %s\n", input.path, mode_name);
    printf("%" PRIu64 " %.9f %" PRIu64 " %" PRIu64, best.operations, best.seconds, best.by_verdict[SR_SUBSUMED],
           best.by_verdict[SR_RESOLVED]);
    if (mode->times_each) {
        const double count = best.operations ? (double)best.operations : 1, mean = best.each_sum / count;
        printf(" %.9f %.9f", mean, sqrt(fmax(0, best.each_squares / count - mean * mean)));
    }
    putchar('\n');
    if (settings->prints_statistics) print_statistics(&input, &best);
    for (size_t i = 0; i < script.count; i++) free(script.steps[i].unusual);
    free(script.steps);
    free(script.words);
    input_close(&input);
}
