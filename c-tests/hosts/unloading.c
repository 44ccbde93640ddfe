/* `unloading LIBRARY`: loads, uses and unloads the library, also while a thread that used it lives on. */
#define _XOPEN_SOURCE 700
#undef NDEBUG
#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <satsr.h>
#include <string.h>

static const char *path;

static void find(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    assert(address);
    memcpy(function, &address, sizeof address);
}

static void *load_use_and_unload(void *unused) {
    sr_status (*handle_new)(sr_handle **);
    sr_status (*parse_clause)(sr_handle *, const char *, sr_literal *, size_t, sr_clause *);
    sr_status (*check)(const sr_handle *, sr_clause, sr_clause, sr_conclusion *);
    void (*handle_free)(sr_handle *);
    void *library = dlopen(path, RTLD_NOW);
    assert(library);
    find(library, "sr_handle_new", &handle_new);
    find(library, "sr_parse_clause", &parse_clause);
    find(library, "sr_check", &check);
    find(library, "sr_handle_free", &handle_free);

    sr_handle *handle;
    sr_literal literals[3];
    sr_clause side, main;
    sr_conclusion answer;
    assert(handle_new(&handle) == SR_OK);
    assert(parse_clause(handle, "q(X)", literals, 1, &side) == SR_OK);
    assert(parse_clause(handle, "r | ~q(c)", literals + 1, 2, &main) == SR_OK);
    assert(check(handle, side, main, &answer) == SR_OK && answer.verdict == SR_RESOLVED);
    handle_free(handle);
    assert(dlclose(library) == 0);
    /* The thread's arenas are freed after this, by code of the library. */
    return unused;
}

int main(int argc, char **argv) {
    assert(argc == 2);
    path = argv[1];
    for (int round = 0; round < 2; round++) {
        pthread_t thread;
        assert(!pthread_create(&thread, NULL, load_use_and_unload, NULL) && !pthread_join(thread, NULL));
        load_use_and_unload(NULL);
    }
    return 0;
}
