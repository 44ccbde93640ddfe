/* Counts answers, and starts the line of one that is printed. */
#include <inttypes.h>
#include <stdio.h>

#include "verifier.h"

bool report(Verifier *verifier, const sr_statement *statement, bool is_right) {
    verifier->questions++;
    if (statement->has_answer) ++*(is_right ? &verifier->score->passed : &verifier->score->failed);
    if (statement->has_answer && is_right) return false;
    printf("%s:%" PRIu64 ": ", verifier->input.path, statement->line);
    return true;
}

void print_numbers(sr_numbers numbers) {
    putchar('[');
    for (size_t i = 0; i < numbers.count; i++) printf("%s%" PRIu64, i ? "," : "", numbers.values[i]);
    putchar(']');
}
