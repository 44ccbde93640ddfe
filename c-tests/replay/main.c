/* The command line of sr_replay. */
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "replay.h"

static const char USAGE[] =
    "usage: sr_replay [OPTION]... FILE...\n"
    "       sr_replay [OPTION]... --time MODE FILE\n"
    "\n"
    "Replays dumps (plain, gzip, or - for standard input) and prints each wrong answer.\n"
    "Exits with 0 if all are right, 1 if not, and 2 for bad input.\n"
    "\n"
    "  --engine auto|direct|indirect\n"
    "  --vectors best|portable|avx2|avx512\n"
    "  --no-shared-match-set   build a match set for each rule\n"
    "  --time MODE             print `operations seconds subsumed resolved` and check nothing\n"
    "      pairs, subsumption             both rules or one on each pair; the best of 5 passes\n"
    "      forward, backward              one pass, with inserts and removes\n"
    "      forward-flat, backward-flat    the same, with the hand-over of every clause\n"
    "      forward-each                   adds the mean and the standard deviation of a query\n"
    "  --statistics            with --time, print counts and sizes to standard error\n"
    "  --help, --version\n";

static void refuse(const char *complaint, const char *subject) {
    fprintf(stderr, "sr_replay: %s%s\n%s", complaint, subject, USAGE);
    exit(EXIT_BAD_INPUT);
}

/* The value of `--name value` or `--name=value` at `**argument`, which moves past it; NULL for another option. */
static const char *option_value(char ***argument, const char *name) {
    const size_t length = strlen(name);
    if (strncmp(**argument, name, length)) return NULL;
    if ((**argument)[length] == '=') return **argument + length + 1;
    if ((**argument)[length]) return NULL;
    if (!*++*argument) refuse("a value must follow ", name);
    return **argument;
}

static uint32_t index_of(const char *value, const char *const *names, const char *complaint) {
    for (uint32_t i = 0; names[i]; i++)
        if (!strcmp(names[i], value)) return i;
    refuse(complaint, value);
    return 0;
}

/* A SATSR_DUMP left over from recording would empty the very file that is to be replayed. */
static void protect_from_recording(const char *path) {
    const char *recording = getenv("SATSR_DUMP");
    struct stat input, output;
    if (!recording || stat(recording, &output) || (strcmp(path, "-") ? stat(path, &input) : fstat(0, &input))) return;
    if (input.st_dev != output.st_dev || input.st_ino != output.st_ino) return;
    fprintf(stderr, "sr_replay: warning: not recording, since SATSR_DUMP names the input %s\n", path);
    unsetenv("SATSR_DUMP");
}

static int finish(int status) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    perror("sr_replay: standard output");
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv) {
    /* In the order of the SR_ENGINE_* and SR_VECTORS_* constants. */
    static const char *const engines[] = {"auto", "direct", "indirect", NULL};
    static const char *const vectors[] = {"best", "portable", "avx2", "avx512", NULL};
    Settings settings = {SR_ENGINE_AUTO, SR_VECTORS_BEST, true, false};
    const char *mode = NULL, *value;
    char **files = argv + 1;
    int file_count = 0;
    bool takes_options = true;
    for (char **argument = argv + 1; argument < argv + argc; argument++) {
        if (!takes_options || **argument != '-' || !strcmp(*argument, "-")) files[file_count++] = *argument;
        else if (!strcmp(*argument, "--")) takes_options = false;
        else if ((value = option_value(&argument, "--engine")))
            settings.engine = index_of(value, engines, "unknown engine ");
        else if ((value = option_value(&argument, "--vectors")))
            settings.vectors = index_of(value, vectors, "unknown vectors ");
        else if ((value = option_value(&argument, "--time"))) mode = value;
        else if (!strcmp(*argument, "--no-shared-match-set")) settings.shares_match_set = false;
        else if (!strcmp(*argument, "--statistics")) settings.prints_statistics = true;
        else if (!strcmp(*argument, "--help") || !strcmp(*argument, "-h")) return fputs(USAGE, stdout), finish(0);
        else if (!strcmp(*argument, "--version")) return printf("sr_replay %s\n", sr_version()), finish(0);
        else refuse("unknown option ", *argument);
    }
    if (!file_count) refuse("no file given", "");
    for (int i = 0; i < file_count; i++) protect_from_recording(files[i]);

    if (mode) {
        if (!is_timing_mode(mode)) refuse("unknown timing mode ", mode);
        if (file_count > 1) refuse("--time takes one file", "");
        time_file(files[0], mode, &settings);
        return finish(0);
    }
    Score score = {0, 0};
    for (int i = 0; i < file_count; i++) verify_file(files[i], &settings, &score);
    printf("%" PRIu64 " passed, %" PRIu64 " failed\n", score.passed, score.failed);
    return finish(score.failed ? EXIT_WRONG_ANSWER : 0);
}
