/* Builds two clauses from a prover's own symbol numbers, and asks what the first does to the second. */
#include <satsr.h>
#include <stdio.h>
#include <stdlib.h>

enum { PREDICATE_P, PREDICATE_Q, PREDICATE_R };
enum { FUNCTION_C };

static void must(sr_status status) {
    if (status == SR_OK) return;
    fprintf(stderr, "satsr: %s\n", sr_last_error());
    exit(EXIT_FAILURE);
}

int main(void) {
    sr_handle *handle;
    must(sr_handle_new(&handle));

    /* Names only serve printing. */
    must(sr_name_predicate(handle, PREDICATE_P, "p"));
    must(sr_name_predicate(handle, PREDICATE_Q, "q"));
    must(sr_name_predicate(handle, PREDICATE_R, "r"));
    must(sr_name_function(handle, FUNCTION_C, "c"));

    sr_term x, c;
    must(sr_make_variable(handle, 0, &x));
    must(sr_make_function(handle, FUNCTION_C, NULL, 0, &c));

    sr_literal side[2]; /* p(X) | q(X) */
    must(sr_make_literal(handle, true, PREDICATE_P, &x, 1, &side[0]));
    must(sr_make_literal(handle, true, PREDICATE_Q, &x, 1, &side[1]));

    sr_literal premise[3]; /* ~p(c) | q(c) | r */
    must(sr_make_literal(handle, false, PREDICATE_P, &c, 1, &premise[0]));
    must(sr_make_literal(handle, true, PREDICATE_Q, &c, 1, &premise[1]));
    must(sr_make_literal(handle, true, PREDICATE_R, NULL, 0, &premise[2]));

    sr_conclusion conclusion;
    must(sr_check(handle, (sr_clause){side, 2}, (sr_clause){premise, 3}, &conclusion));
    if (conclusion.verdict == SR_RESOLVED) {
        char text[100];
        must(sr_clause_to_text(handle, conclusion.clause, text, sizeof text, NULL));
        printf("cut literal %u, leaving %s\n", (unsigned)conclusion.position, text);
    } else {
        puts(conclusion.verdict == SR_SUBSUMED ? "subsumed" : "no rule applies");
    }

    sr_handle_free(handle);
    return 0;
}
