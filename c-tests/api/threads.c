/* Handles and threads in every combination, and cancelling. */
#include "harness.h"

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

enum { THREADS = 4 };

static Pair pair;

static pthread_t spawn(void *(*body)(void *), void *argument) {
    pthread_t thread;
    EXPECT(!pthread_create(&thread, NULL, body, argument));
    return thread;
}

static void join(pthread_t thread) { EXPECT(!pthread_join(thread, NULL)); }

/* Runs `body` on THREADS threads, and `meanwhile` on this one. */
static void in_parallel(void *(*body)(void *), void (*meanwhile)(void)) {
    pthread_t threads[THREADS];
    uint32_t indices[THREADS];
    for (uint32_t i = 0; i < THREADS; i++) threads[i] = spawn(body, (indices[i] = i, &indices[i]));
    if (meanwhile) meanwhile();
    for (uint32_t i = 0; i < THREADS; i++) join(threads[i]);
}

static void make_resolving_pair(void) {
    pair = (Pair){parse("e(X,Y) | e(Y,Z) | e(Z,X)"), parse("e(c,a) | e(c,d) | e(d,k) | ~e(k,c)")};
    OK(sr_set_insert(set, 1, pair.side));
}

static void expect_resolved(sr_conclusion answer) {
    EXPECT(answer.verdict == SR_RESOLVED && answer.clause.length == 3);
    EXPECT(!memcmp(answer.clause.literals, pair.main.literals, 3 * sizeof(sr_literal)));
}

static void handles_on_one_thread_are_independent(void) {
    sr_handle *handles[2] = {handle};
    Pair pairs[2];
    OK(sr_handle_new(&handles[1]));
    OK(sr_use_engine(handles[1], SR_ENGINE_INDIRECT));
    /* The same ids mean different literals in the two. */
    for (int i = 1; i >= 0; i--) {
        handle = handles[i];
        pairs[i] = (Pair){parse(i ? "p(X,X)" : "p(X,Y)"), parse("p(c,d)")};
    }
    sr_conclusion answer;
    for (int round = 0; round < 6; round++) {
        OK(sr_check(handles[round % 2], pairs[round % 2].side, pairs[round % 2].main, &answer));
        EQUAL(answer.verdict, round % 2 ? SR_NONE : SR_SUBSUMED);
    }
    sr_cancel(handles[1]);
    sr_handle_free(handles[1]);
    EQUAL(check(pairs[0].side, pairs[0].main).verdict, SR_SUBSUMED);
    EQUAL(statistic(SR_STATISTIC_CHECKS), 4);
}

static void *ask_often(void *index) {
    sr_hits *own_hits;
    OK(sr_hits_new(&own_hits));
    for (uint32_t i = 0; i < scaled(10000); i++) {
        expect_resolved(check(pair.side, pair.main));
        expect_resolved(forward(pair.main));
        OK(sr_set_backward(set, pair.side, query, own_hits));
        EQUAL(sr_hits_count(own_hits), 1);
    }
    sr_hits_free(own_hits);
    return index;
}

static void many_threads_ask_one_handle_and_one_set(void) {
    make_resolving_pair();
    EACH_ENGINE(engine) in_parallel(ask_often, NULL);
    EQUAL(statistic(SR_STATISTIC_CHECKS), 3 * THREADS * scaled(10000));
}

static void build_many(void) { tower(0, 1, scaled(300000), constant(1)); }

static void terms_are_built_while_others_check(void) {
    make_resolving_pair();
    in_parallel(ask_often, build_many);
}

static sr_term towers[THREADS];

static void *build_tower(void *index) {
    towers[*(uint32_t *)index] = tower(0, 2, scaled(50000), constant(1));
    return NULL;
}

static void threads_that_build_the_same_term_get_the_same_id(void) {
    in_parallel(build_tower, NULL);
    for (size_t i = 1; i < THREADS; i++) EQUAL(towers[i], towers[0]);
    EQUAL(statistic(SR_STATISTIC_TERMS), scaled(50000) + 3);
}

static bool went_through(sr_status status) {
    if (status != SR_ERROR_BUSY) OK(status);
    return status == SR_OK;
}

static void *ask_change_or_collect(void *index) {
    const uint32_t role = *(uint32_t *)index;
    for (uint32_t i = 0; i < scaled(20000); i++) {
        const uint32_t fresh[] = {SR_FLAT_FUNCTION, i, OPERATION(SR_FLAT_POSITIVE, 1), 0};
        sr_conclusion answer;
        if (role == 0) {
            if (i % 20 == 0) went_through(sr_collect(handle, pair.main.literals, pair.main.length));
        } else if (role == 1) {
            if (went_through(sr_set_insert_flat(set, 2, FLAT(fresh))))
                while (!went_through(sr_set_remove(set, 2))) sched_yield();
        } else if (went_through(sr_set_forward(set, pair.main, NULL, &answer))) {
            expect_resolved(answer);
        }
    }
    return NULL;
}

static void calls_that_conflict_are_right_or_refused(void) {
    make_resolving_pair();
    in_parallel(ask_change_or_collect, NULL);
    EQUAL(set_size(), 1);
    expect_resolved(forward(pair.main));
}

static void *fail_differently(void *unused) {
    SAME_TEXT(sr_last_error(), "");
    FAILS(sr_use_engine(handle, 77), SR_ERROR_INVALID, "77");
    return unused;
}

static void each_thread_has_its_own_message(void) {
    FAILS(sr_use_engine(handle, 55), SR_ERROR_INVALID, "55");
    join(spawn(fail_differently, NULL));
    CONTAINS(sr_last_error(), "55");
}

static pthread_key_t key;
static int late_checks;

static void check_late(void *unused) {
    (void)unused;
    late_checks += check(pair.side, pair.side).verdict == SR_SUBSUMED;
}

static void *check_and_leave(void *value) {
    sr_witness witness;
    expect_resolved(check(pair.side, pair.main));
    OK(sr_get_witness(handle, pair.side, pair.main, SR_RESOLVED, 3, &witness));
    EXPECT(!pthread_setspecific(key, value));
    return NULL;
}

/* That nothing is left behind is for valgrind to say. */
static void a_thread_may_check_while_it_exits_and_takes_its_arenas_along(void) {
    make_resolving_pair();
    EXPECT(!pthread_key_create(&key, check_late));
    for (int i = 0; i < 10; i++) join(spawn(check_and_leave, &key));
    EQUAL(late_checks, 10);
}

static void *cancel_soon(void *unused) {
    nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    sr_cancel(handle);
    return unused;
}

static void another_thread_cancels_an_endless_check_or_query(void) {
    pair = missing_clique(ENDLESS_CLIQUE);
    OK(sr_set_insert(set, 1, pair.side));
    EACH_ENGINE(engine) {
        for (int is_query = 0; is_query < 2; is_query++) {
            const pthread_t canceller = spawn(cancel_soon, NULL);
            const sr_conclusion answer = is_query ? forward(pair.main) : check(pair.side, pair.main);
            EXPECT(answer.verdict == SR_UNKNOWN && !answer.complete);
            join(canceller);
            sr_resume(handle);
        }
    }
}

static void cancel_on_signal(int number) { (void)number, sr_cancel(handle); }

static void a_signal_handler_cancels_until_the_host_resumes(void) {
    const sr_clause clause = parse("q(X)");
    sr_witness witness;
    pair = missing_clique(ENDLESS_CLIQUE);
    EXPECT(!sigaction(SIGPROF, &(struct sigaction){.sa_handler = cancel_on_signal}, NULL));
    EACH_ENGINE(engine) {
        EXPECT(!setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_usec = 20000}, NULL));
        EQUAL(check(pair.side, pair.main).verdict, SR_UNKNOWN);
        EQUAL(check(clause, clause).verdict, SR_UNKNOWN);
        FAILS(sr_get_witness(handle, clause, clause, SR_SUBSUMED, 0, &witness), SR_ERROR_BUSY, "cancelled");
        sr_resume(handle);
        EQUAL(check(clause, clause).verdict, SR_SUBSUMED);
    }
}

const Case CASES[] = {
    CASE(handles_on_one_thread_are_independent),
    CASE(many_threads_ask_one_handle_and_one_set),
    CASE(terms_are_built_while_others_check),
    CASE(threads_that_build_the_same_term_get_the_same_id),
    CASE(calls_that_conflict_are_right_or_refused),
    CASE(each_thread_has_its_own_message),
    CASE(a_thread_may_check_while_it_exits_and_takes_its_arenas_along),
    CASE(another_thread_cancels_an_endless_check_or_query),
    CASE(a_signal_handler_cancels_until_the_host_resumes),
    END_OF_CASES,
};
