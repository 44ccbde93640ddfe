/* sr_replay: checks or times a dump, through the public header alone. */
#ifndef REPLAY_H
#define REPLAY_H

#include <satsr.h>

enum { EXIT_WRONG_ANSWER = 1, EXIT_BAD_INPUT = 2 };

typedef struct {
    sr_engine engine;
    sr_vectors vectors;
    bool shares_match_set;
    bool prints_statistics;
} Settings;

typedef struct {
    uint64_t passed, failed;
} Score;

/* A dump being read, with a handle of its own. */
typedef struct {
    const char *path;
    sr_handle *handle;
    sr_dump *dump;
    uint64_t line, column; /* of the statement in hand */
    uint64_t statements;
} Input;

/* The sets of a dump, by number. */
typedef struct {
    struct NumberedSet {
        uint64_t number;
        sr_set *set;
        bool is_for_demodulation;
    } *all;
    size_t count;
    uint64_t current_number;
    sr_set *current; /* NULL until it is needed */
    sr_directions directions;
} Sets;

/* input.c: all of these leave with EXIT_BAD_INPUT if they fail. */
Input input_open(const char *path, const Settings *settings);
const sr_statement *input_next(Input *input);
void input_close(Input *input);
void input_refuse(const Input *input);
void *reallocate(void *memory, size_t count, size_t size);
void query_prepare(const Input *input, sr_query *query, const sr_statement *statement);
sr_status check_pair(const sr_handle *handle, const sr_statement *pair, sr_rule rule, uint32_t position,
                     sr_conclusion *answer);
bool numbers_contain(sr_numbers numbers, uint64_t value);

static inline void require(const Input *input, sr_status status) {
    if (status != SR_OK) input_refuse(input);
}

/* sets.c */
sr_set *sets_current(Sets *sets, const Input *input);
bool sets_current_is_for_demodulation(Sets *sets);
void sets_apply(Sets *sets, const Input *input, const sr_statement *change);
void sets_free(Sets *sets);

/* verifier.c */
void verify_file(const char *path, const Settings *settings, Score *score);

/* timing.c */
bool is_timing_mode(const char *mode);
void time_file(const char *path, const char *mode, const Settings *settings);

#endif
