/* fork, exit, and what the library leaves alone in its host's process. */
#include "harness.h"

#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

static void a_child_works_on_its_own_copy(void) {
    insert(1, "q(X)");
    EQUAL(forward(parse("q(c)")).verdict, SR_SUBSUMED);
    const pid_t child = fork();
    if (child == 0) {
        OK(sr_set_remove(set, 1));
        insert(2, "~q(X)");
        tower(0, 1, 1000, constant(1));
        OK(sr_collect(handle, NULL, 0));
        EQUAL(forward(parse("q(c)")).verdict, SR_RESOLVED);
        _exit(0);
    }
    expect_success_of(child);
    EQUAL(forward(parse("q(c)")).verdict, SR_SUBSUMED);
}

/* Pipes by which one thread or process tells another that it has arrived, and is told to go on. */
static int arrived[2], go_on[2];

static void tell(int *pipe_ends) { EXPECT(write(pipe_ends[1], "", 1) == 1); }

static void await(int *pipe_ends) { EXPECT(read(pipe_ends[0], &(char){0}, 1) == 1); }

static bool linger(void *context, uint64_t id, sr_verdict verdict, uint32_t position) {
    (void)context, (void)id, (void)verdict, (void)position;
    tell(arrived);
    await(go_on);
    return true;
}

static void *ask(void *clause) {
    EQUAL(forward(*(sr_clause *)clause).verdict, SR_SUBSUMED);
    return NULL;
}

static void a_child_forked_during_another_threads_query_is_right_or_refused(void) {
    sr_clause main = parse("q(c)");
    sr_conclusion answer;
    pthread_t thread;
    insert(1, "q(X)");
    OK(sr_query_use_filter(query, linger, NULL));
    EXPECT(!pipe(arrived) && !pipe(go_on) && !pthread_create(&thread, NULL, ask, &main));
    await(arrived);
    const pid_t child = fork();
    if (child == 0) {
        OK(sr_set_forward(set, parse("~q(d)"), NULL, &answer));
        EQUAL(answer.verdict, SR_RESOLVED);
        FAILS(sr_set_remove(set, 1), SR_ERROR_BUSY, "in progress");
        FAILS(sr_collect(handle, NULL, 0), SR_ERROR_BUSY, "in progress");
        _exit(0);
    }
    expect_success_of(child);
    tell(go_on);
    EXPECT(!pthread_join(thread, NULL));
    OK(sr_set_remove(set, 1));
}

static void a_child_records_to_its_own_file_and_leaves_its_parents_alone(void) {
    insert(1, "q(X)");
    OK(sr_record_start(handle, "out.sr.gz"));
    forward(parse("q(c)"));
    pid_t children[2];
    for (int asks = 0; asks < 2; asks++) {
        if ((children[asks] = fork()) == 0) {
            if (asks) forward(parse("~q(c)"));
            OK(sr_record_stop(handle));
            _exit(0);
        }
        expect_success_of(children[asks]);
    }
    forward(parse("r"));
    OK(sr_record_stop(handle));
    expect_clean_replay("out.sr.gz", 2);
    char path[40];
    sprintf(path, "out.%ld.sr.gz", (long)children[1]);
    expect_clean_replay(path, 1);
}

static void an_idle_child_does_not_keep_its_parents_file_in_use(void) {
    EXPECT(!pipe(go_on));
    OK(sr_record_start(handle, "again.sr"));
    const pid_t child = fork();
    if (child == 0) await(go_on), _exit(0);
    OK(sr_record_stop(handle));
    OK(sr_record_start(handle, "again.sr"));
    forward(parse("r"));
    tell(go_on);
    expect_success_of(child);
    expect_clean_replay("again.sr", 1);
}

static void check_at_exit(void) {
    SAME_TEXT(text_of(check(parse("q(X)"), parse("r | ~q(c)")).clause), "r");
    _exit(0);
}

static void a_check_works_in_an_exit_handler(void) {
    const pid_t child = fork();
    if (child == 0) {
        check(parse("q(X)"), parse("s | ~q(c)"));
        atexit(check_at_exit);
        exit(EXIT_FAILURE);
    }
    expect_success_of(child);
}

/* 0 on a system that does not list them. */
static int count_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *entry; tasks && (entry = readdir(tasks));) count += entry->d_name[0] != '.';
    if (tasks) closedir(tasks);
    return count;
}

static void the_library_starts_no_thread_and_handles_no_signal(void) {
    OK(sr_record_start(handle, "quiet.sr.gz"));
    insert(1, "q(X)");
    forward(parse("q(c)"));
    EXPECT(count_threads() <= 1);
    for (int number = 1; number < 32; number++) {
        struct sigaction action;
        if (!sigaction(number, NULL, &action)) EXPECT(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
    }
}

const Case CASES[] = {
    CASE(a_child_works_on_its_own_copy),
    /* The child has lost the other thread, and with it that thread's memory. */
    NATIVE_CASE(a_child_forked_during_another_threads_query_is_right_or_refused),
    CASE(a_child_records_to_its_own_file_and_leaves_its_parents_alone),
    CASE(an_idle_child_does_not_keep_its_parents_file_in_use),
    CASE(a_check_works_in_an_exit_handler),
    CASE(the_library_starts_no_thread_and_handles_no_signal),
    END_OF_CASES,
};
