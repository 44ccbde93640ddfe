/* Whole files, and replaying them. */
#include "harness.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <sys/wait.h>

void write_file(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    EXPECT(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

char *read_file(const char *path, size_t *size) {
    struct stat status;
    EXPECT(stat(path, &status) == 0);
    const size_t length = (size_t)status.st_size;
    char *bytes = scratch(length + 1, 1);
    FILE *file = fopen(path, "rb");
    EXPECT(file && fread(bytes, 1, length, file) == length && fclose(file) == 0);
    if (size) *size = length;
    return bytes;
}

const char *replay(const char *arguments, int exit_code) {
    char command[300];
    snprintf(command, sizeof command, "\"$SR_REPLAY\" %s > replay.out 2>&1", arguments);
    const int status = system(command);
    const char *output = read_file("replay.out", NULL);
    if (!WIFEXITED(status) || WEXITSTATUS(status) != exit_code) fprintf(stderr, "%s\n%s", command, output);
    EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == exit_code);
    return output;
}

void expect_clean_replay(const char *path, uint64_t questions) {
    static const char *const engines[] = {"auto", "direct", "indirect"};
    char arguments[200], summary[60];
    snprintf(summary, sizeof summary, "%" PRIu64 " passed, 0 failed\n", questions);
    for (size_t i = 0; i < COUNT(engines); i++) {
        snprintf(arguments, sizeof arguments, "--engine %s %s", engines[i], path);
        SAME_TEXT(replay(arguments, 0), summary);
    }
}
