/* What a handle records, and that sr_replay reproduces it. */
#include "harness.h"

#include <pthread.h>
#include <unistd.h>

static void start(void) { OK(sr_record_start(handle, "out.sr")); }

/* Ends the recording, replays it, and returns its text. */
static char *finish(uint64_t questions) {
    OK(sr_record_stop(handle));
    expect_clean_replay("out.sr", questions);
    return read_file("out.sr", NULL);
}

static bool veto_2(void *context, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)context, (void)verdict, (void)position;
    return id != 2;
}

static void every_call_is_written_with_its_answer(void) {
    const sr_clause side = parse("q(X0)"), main = parse("~q(c) | q(d)");
    sr_conclusion answer;
    start();
    check(side, main);
    OK(sr_check_subsumption(handle, main, side, &answer));
    OK(sr_check_resolution(handle, side, main, &answer));
    OK(sr_check_resolution_at(handle, side, main, 1, &answer));
    OK(sr_set_insert(set, 1, side));
    OK(sr_set_insert_flat(set, 2, flatten(main)));
    FAILS(sr_set_insert(set, 1, main), SR_ERROR_DUPLICATE_ID, "id 1");
    forward(parse("~q(e)"));
    OK(sr_set_backward(set, parse("q(c)"), NULL, hits));
    const uint32_t fresh[] = {SR_FLAT_FUNCTION, 5, OPERATION(SR_FLAT_NEGATIVE, 1), 6};
    OK(sr_set_forward_flat(set, FLAT(fresh), NULL, &answer));
    OK(sr_query_exclude(query, 1));
    OK(sr_query_use_filter(query, veto_2, NULL));
    OK(sr_set_backward_flat(set, flatten(side), query, hits));
    OK(sr_set_remove(set, 1));
    const char *text = finish(8);
    SAME_TEXT(text, "format(1, recorded).\n"
                    "pair(q(X0), ~q(c) | q(d), subsumed).\n"
                    "pair(~q(c) | q(d), q(X0), none, subsumption).\n"
                    "pair(q(X0), ~q(c) | q(d), resolved([0]), resolution).\n"
                    "pair(q(X0), ~q(c) | q(d), none, at(1)).\n"
                    "insert(1, q(X0)).\n"
                    "insert(2, ~q(c) | q(d)).\n"
                    "forward(~q(e), resolved([0])).\n"
                    "backward(q(c), [], [2]).\n"
                    "forward(~p6(f5), none).\n"
                    "backward(q(X0), [], [], except([1,2])).\n"
                    "remove(1).\n");
    check(side, main);
    SAME_TEXT(read_file("out.sr", NULL), text);
}

static void a_recording_started_midway_has_the_stored_clauses(void) {
    insert(1, "q(X)");
    insert(2, "r");
    insert(3, "s");
    start();
    FAILS(sr_record_start(handle, "other.sr"), SR_ERROR_INVALID, "already recording to out.sr");
    OK(sr_set_remove(set, 3));
    EQUAL(forward(parse("q(c)")).verdict, SR_SUBSUMED);
    EQUAL(forward(parse("s")).verdict, SR_NONE);
    finish(2);

    OK(sr_set_remove(set, 1));
    start();
    insert(1, "s");
    OK(sr_set_backward(set, parse("$false"), NULL, hits));
    CONTAINS(finish(1), "backward($false, [1,2], []).");
}

static void sets_are_kept_apart(void) {
    sr_conclusion answer;
    start();
    insert(1, "q");
    for (int round = 0; round < 3; round++) {
        sr_set *other;
        OK(sr_set_new(handle, SR_FORWARD, &other));
        OK(sr_set_forward(other, parse("q"), NULL, &answer));
        OK(sr_set_insert(other, 1, parse("~q")));
        EQUAL(forward(parse("q")).verdict, SR_SUBSUMED);
        OK(sr_set_forward(other, parse("q"), NULL, &answer));
        OK(sr_set_free(other));
    }
    CONTAINS(finish(9), "discard(3).");
}

static void two_handles_never_share_a_file(void) {
    sr_handle *other;
    sr_conclusion answer;
    const sr_clause empty = {NULL, 0};
    start();
    OK(sr_handle_new(&other));
    OK(sr_record_start(other, "out.sr"));
    for (int i = 0; i < 2; i++) OK(sr_check(other, empty, empty, &answer));
    check(empty, empty);
    sr_handle_free(other);
    finish(1);
    char path[40];
    sprintf(path, "out.%ld.sr", (long)getpid());
    expect_clean_replay(path, 2);
}

static void a_gz_path_gives_gzip(void) {
    OK(sr_record_start(handle, "out.sr.gz"));
    check(parse("q(X)"), parse("q(c)"));
    OK(sr_record_stop(handle));
    EXPECT(!memcmp(read_file("out.sr.gz", NULL), "\x1f\x8b", 2));
    expect_clean_replay("out.sr.gz", 1);
}

static void sorts_and_symmetric_predicates_round_trip(void) {
    OK(sr_declare_symmetric(handle, 1));
    start();
    OK(sr_declare_symmetric(handle, 2));
    EQUAL(check(parse("p1(X,c)"), parse("p1(c,d)")).verdict, SR_SUBSUMED);
    EQUAL(check(parse("p2(X,c)"), parse("~p2(c,d)")).verdict, SR_RESOLVED);
    EQUAL(check(parse("p3(X,c)"), parse("p3(c,d)")).verdict, SR_NONE);
    EQUAL(check(parse("X = Y : nat"), parse("c = d : bool | c = d")).verdict, SR_NONE);
    EQUAL(check(parse("X = c : list(A)"), parse("c != d : list(nat)")).verdict, SR_RESOLVED);
    finish(5);
}

static void answers_that_were_cut_short_round_trip(void) {
    const Pair pair = missing_clique(4);
    uint64_t questions = 0;
    insert(1, "~q(X) | r(X)");
    insert(2, "r(X) | s(X,Y) | s(Y,X)");
    start();
    for (uint64_t steps = 0; steps < 40; steps++, questions += 3) {
        OK(sr_use_budget(handle, steps));
        check(pair.side, pair.main);
        forward(parse("q(c) | r(c) | s(c,e) | s(c,d) | s(d,c)"));
        OK(sr_set_backward(set, parse("r(X)"), NULL, hits));
    }
    const char *text = finish(questions);
    CONTAINS(text, ", unknown).");
    CONTAINS(text, ", incomplete).");
}

static void a_dag_whose_tree_has_2_to_the_100_nodes_stays_small(void) {
    const sr_clause side = unit(literal(true, 0, 1, (sr_term[]){tower(0, 2, 100, variable(0))}));
    const sr_clause main = unit(literal(false, 0, 1, (sr_term[]){tower(0, 2, 100, constant(1))}));
    sr_conclusion answer;
    start();
    EQUAL(check(side, main).verdict, SR_RESOLVED);
    OK(sr_set_insert(set, 1, side));
    OK(sr_set_forward_flat(set, flatten(main), NULL, &answer));
    EXPECT(strlen(finish(2)) < 10000);
}

static void symbols_stay_apart_whatever_their_names(void) {
    static const char *const names[] = {
        "",    "X",        "a b",  "it's",  "back\\", "line\nbreak", "\r", "%",   "/*",  "$false", "$true", "=",
        "a).", "\xc3\xa9", "\xe9", "\\xe9", "12",     "\"text\"",    "@1", "f40", "p40", "'a'",    "a",     "\x7f\x01",
    };
    sr_clause clauses[COUNT(names) + 1];
    for (uint32_t i = 0; i <= COUNT(names); i++) {
        const uint32_t symbol = i < COUNT(names) ? i : 40;
        if (i < COUNT(names)) OK(sr_name_function(handle, symbol, names[i]));
        if (i < COUNT(names)) OK(sr_name_predicate(handle, symbol, names[i]));
        sr_literal *literals = scratch(2, sizeof *literals);
        literals[0] = literal(true, symbol, 0, NULL);
        OK(sr_make_equality(handle, true, constant(symbol), variable(0), SR_NO_SORT, &literals[1]));
        clauses[i] = (sr_clause){literals, 2};
    }
    start();
    for (size_t i = 0; i < COUNT(clauses); i++)
        for (size_t j = 0; j < 2 * COUNT(clauses); j++)
            EQUAL(check(unit(clauses[i].literals[j % 2]), clauses[j / 2]).verdict, i == j / 2 ? SR_SUBSUMED : SR_NONE);
    const char *text = finish(2 * COUNT(clauses) * COUNT(clauses));
    CONTAINS(text, "'a b'");
    CONTAINS(text, "'it\\'s'");
}

static void late_names_and_reused_numbers_round_trip(void) {
    start();
    OK(sr_set_insert(set, 1, unit(literal(true, 1, 1, (sr_term[]){constant(1)}))));
    OK(sr_name_function(handle, 1, "late"));
    OK(sr_name_function(handle, 2, "f1"));
    EQUAL(forward(unit(literal(true, 1, 1, (sr_term[]){constant(1)}))).verdict, SR_SUBSUMED);
    EQUAL(forward(unit(literal(true, 1, 1, (sr_term[]){constant(2)}))).verdict, SR_NONE);
    OK(sr_collect(handle, NULL, 0));
    EQUAL(forward(unit(literal(true, 1, 1, (sr_term[]){tower(2, 2, 1, variable(UINT32_MAX))}))).verdict, SR_NONE);
    finish(3);
}

static void any_engine_replays_the_cut_of_any_other(void) {
    insert(1, "q(X) | ~q(Y)");
    start();
    EACH_ENGINE(engine) {
        check(parse("q(X)"), parse("~q(a) | ~q(b) | r | ~q(c)"));
        forward(parse("r | q(a) | q(b) | q(c)"));
    }
    finish(6);
}

static void a_tampered_answer_fails(void) {
    static const struct {
        const char *right, *wrong;
    } edits[] = {{"subsumed)", "none    )"}, {"resolved([1])", "resolved([0])"}, {"[1], []", "[], [1]"}};
    start();
    insert(1, "q(X)");
    forward(parse("q(c)"));
    check(parse("q(X)"), parse("r | ~q(c)"));
    OK(sr_set_backward(set, parse("q(Y)"), NULL, hits));
    finish(3);
    for (size_t i = 0; i < COUNT(edits); i++) {
        char *text = read_file("out.sr", NULL);
        memcpy(strstr(text, edits[i].right), edits[i].wrong, strlen(edits[i].wrong));
        write_file("tampered.sr", text, strlen(text));
        CONTAINS(replay("tampered.sr", 1), "2 passed, 1 failed");
    }
}

static void *ask_often(void *clause) {
    for (int i = 0; i < 100; i++) EQUAL(forward(*(sr_clause *)clause).verdict, SR_RESOLVED);
    return NULL;
}

static void threads_write_whole_statements(void) {
    sr_clause main = parse("r | ~q(c)");
    pthread_t threads[4];
    insert(1, "q(X)");
    start();
    for (size_t i = 0; i < COUNT(threads); i++) EXPECT(!pthread_create(&threads[i], NULL, ask_often, &main));
    for (size_t i = 0; i < COUNT(threads); i++) EXPECT(!pthread_join(threads[i], NULL));
    finish(400);
}

const Case CASES[] = {
    CASE(every_call_is_written_with_its_answer),
    CASE(a_recording_started_midway_has_the_stored_clauses),
    CASE(sets_are_kept_apart),
    CASE(two_handles_never_share_a_file),
    CASE(a_gz_path_gives_gzip),
    CASE(sorts_and_symmetric_predicates_round_trip),
    CASE(answers_that_were_cut_short_round_trip),
    CASE(a_dag_whose_tree_has_2_to_the_100_nodes_stays_small),
    CASE(symbols_stay_apart_whatever_their_names),
    CASE(late_names_and_reused_numbers_round_trip),
    CASE(any_engine_replays_the_cut_of_any_other),
    CASE(a_tampered_answer_fails),
    CASE(threads_write_whole_statements),
    END_OF_CASES,
};
