/* Expectations, and what is printed when one fails. */
#include "harness.h"

#include <inttypes.h>
#include <stdarg.h>
#include <unistd.h>

static void fail(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _exit(EXIT_FAILURE);
}

void expect_true(const char *file, int line, const char *source, bool holds) {
    if (!holds) fail(file, line, "%s does not hold", source);
}

void expect_number(const char *file, int line, const char *source, uint64_t actual, uint64_t expected) {
    if (actual != expected) fail(file, line, "%s is %" PRIu64 ", not %" PRIu64, source, actual, expected);
}

void expect_text(const char *file, int line, const char *actual, const char *expected, bool is_whole) {
    if (!actual || (is_whole ? strcmp(actual, expected) != 0 : !strstr(actual, expected)))
        fail(file, line, "\"%s\" %s \"%s\"", actual ? actual : "(NULL)", is_whole ? "is not" : "lacks", expected);
}

void expect_status(const char *file, int line, const char *source, sr_status actual, sr_status expected,
                   const char *cause) {
    if (actual != expected)
        fail(file, line, "%s gave status %" PRIu32 ", not %" PRIu32 " (last error: %s)", source, actual, expected,
             sr_last_error());
    if (expected != SR_OK) expect_text(file, line, sr_last_error(), cause, false);
}
