/* The host's veto, and callbacks that call back into the library. */
#include "harness.h"

static unsigned calls;

static bool veto_by_mask(void *mask, uint64_t id, sr_verdict verdict, uint32_t position) {
    EXPECT(id == 3 ? verdict == SR_RESOLVED && position == 1 : verdict == SR_SUBSUMED);
    return !(*(unsigned *)mask >> id & 1);
}

static void the_search_goes_on_after_a_veto(void) {
    insert(0, "q(X)");
    insert(1, "q(c) | r");
    insert(2, "r");
    insert(3, "q(X) | ~r");
    insert(4, "s");
    const sr_clause main = parse("q(c) | r");
    unsigned mask;
    OK(sr_query_use_filter(query, veto_by_mask, &mask));
    for (mask = 0; mask < 16; mask++) {
        const sr_conclusion answer = forward(main);
        EQUAL(answer.verdict, (mask & 7) != 7 ? SR_SUBSUMED : mask == 7 ? SR_RESOLVED : SR_NONE);
        EXPECT(answer.complete && (answer.verdict == SR_NONE || !(mask >> answer.premise & 1)));
    }
    mask = 1 << 1;
    OK(sr_set_backward(set, parse("r"), query, hits));
    SAME_TEXT(text_of_hits(), "2 3@1");
    OK(sr_query_use_filter(query, NULL, NULL));
    OK(sr_set_backward(set, parse("r"), query, hits));
    SAME_TEXT(text_of_hits(), "1 2 3@1");
}

/* Asks in both directions, by ids and flat. The filter must accept id 2 alone, and is shown all three backward. */
static void ask_through(sr_filter filter, void *context) {
    insert(1, "q(X) | r(X)");
    insert(2, "q(X) | ~s(X)");
    insert(3, "q(X)");
    OK(sr_query_use_filter(query, filter, context));
    const sr_clause main = parse("q(f(c)) | s(f(c)) | r(f(c))"), side = parse("q(Y)");
    const sr_flat flat_main = flatten(parse("q(f7(f8)) | s(f7(f8)) | r(f7(f8))")), flat_side = flatten(side);
    sr_conclusion answer = forward(main);
    EXPECT(answer.verdict == SR_RESOLVED && answer.premise == 2);
    SAME_TEXT(text_of(answer.clause), "q(f(c)) | r(f(c))");
    OK(sr_set_backward(set, side, query, hits));
    SAME_TEXT(text_of_hits(), "2");

    OK(sr_collect(handle, NULL, 0));
    OK(sr_set_forward_flat(set, flat_main, query, &answer));
    EXPECT(answer.verdict == SR_RESOLVED && answer.premise == 2 && answer.position == 1);
    OK(sr_set_backward_flat(set, flat_side, query, hits));
    SAME_TEXT(text_of_hits(), "2");
    EXPECT(calls >= 12);
}

static bool ask_again(void *context, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)context, (void)verdict, (void)position;
    sr_clause premise;
    sr_conclusion answer;
    OK(sr_set_get(set, id, &premise));
    expect_valid_witness(premise, premise, SR_SUBSUMED, 0);
    SAME_TEXT(text_of(check(parse("t(X)"), parse("u | ~t(d)")).clause), "u");
    OK(sr_set_forward_flat(set, flatten(parse("~q(e) | u")), NULL, &answer));
    EXPECT(answer.verdict == SR_RESOLVED && answer.premise == 3);
    OK(sr_set_backward(set, parse("r(Z)"), NULL, hits));
    SAME_TEXT(text_of_hits(), "1");
    return calls++, id == 2;
}

static void a_callback_may_check_and_query(void) { ask_through(ask_again, NULL); }

static bool build_and_store(void *other_set, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)verdict, (void)position;
    /* So many terms that the store has to move. */
    const sr_term term = tower(100 + calls, 1, 1000, constant(99));
    OK(sr_set_insert(other_set, calls, unit(literal(true, 99, 1, &term))));
    return calls++, id == 2;
}

static void a_callback_may_build_terms_and_change_another_set(void) {
    sr_set *other;
    OK(sr_set_new(handle, SR_FORWARD, &other));
    ask_through(build_and_store, other);
    OK(sr_set_free(other));
}

static bool try_changes(void *context, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)context, (void)verdict, (void)position;
    FAILS(sr_set_insert(set, 9, (sr_clause){NULL, 0}), SR_ERROR_BUSY, "cannot change");
    FAILS(sr_set_insert_flat(set, 9, (sr_flat){NULL, 0}), SR_ERROR_BUSY, "cannot change");
    FAILS(sr_set_remove(set, id), SR_ERROR_BUSY, "cannot change");
    FAILS(sr_set_free(set), SR_ERROR_BUSY, "cannot change");
    FAILS(sr_collect(handle, NULL, 0), SR_ERROR_BUSY, "another call is in progress");
    EQUAL(set_size(), 3);
    return calls++, id == 2;
}

static void a_callback_cannot_change_the_set_or_collect(void) {
    ask_through(try_changes, NULL);
    OK(sr_set_remove(set, 1));
}

static bool make_conclusions(void *context, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)context, (void)id, (void)verdict, (void)position;
    for (int i = 0; i < 2; i++) EQUAL(check(parse("t"), parse("u | u | u | ~t")).verdict, SR_RESOLVED);
    return true;
}

static void a_callback_does_not_disturb_a_conclusion_that_is_being_queried(void) {
    insert(1, "~q");
    insert(2, "r | s");
    insert(3, "r | s | v");
    OK(sr_query_use_filter(query, make_conclusions, NULL));
    SAME_TEXT(text_of(forward(check(parse("a"), parse("~a | b | q | c")).clause).clause), "b | c");
    OK(sr_set_backward(set, check(parse("a"), parse("~a | r | s")).clause, query, hits));
    SAME_TEXT(text_of_hits(), "2 3");
}

static bool recurse(void *depth, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)verdict, (void)position;
    sr_clause premise;
    OK(sr_set_get(set, id, &premise));
    return ++calls == *(unsigned *)depth || forward(premise).verdict == SR_SUBSUMED;
}

static void callbacks_nest(void) {
    unsigned depth = 20;
    insert(1, "q(X) | r(X)");
    OK(sr_query_use_filter(query, recurse, &depth));
    EQUAL(forward(parse("q(c) | r(c)")).verdict, SR_SUBSUMED);
    EQUAL(calls, depth);
}

static bool give_up_everything(void *context, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)context, (void)verdict, (void)position;
    sr_query_free(query);
    sr_handle_free(handle);
    query = NULL;
    handle = NULL;
    return id == 2;
}

static void a_callback_may_free_the_query_and_the_handle(void) {
    insert(1, "q");
    insert(2, "~r");
    OK(sr_query_use_filter(query, give_up_everything, NULL));
    EQUAL(forward(parse("q | r")).premise, 2);
    EXPECT(!handle);
}

const Case CASES[] = {
    CASE(the_search_goes_on_after_a_veto),
    CASE(a_callback_may_check_and_query),
    CASE(a_callback_may_build_terms_and_change_another_set),
    CASE(a_callback_cannot_change_the_set_or_collect),
    CASE(a_callback_does_not_disturb_a_conclusion_that_is_being_queried),
    CASE(callbacks_nest),
    CASE(a_callback_may_free_the_query_and_the_handle),
    END_OF_CASES,
};
