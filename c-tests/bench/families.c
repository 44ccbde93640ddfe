/* Prints a dump of hard pairs. `families.sh` times the engines on them. */
#include "bench.h"

#include <string.h>

enum { PAIRS = 4, MOST = 1000 };

typedef struct {
    uint32_t from, to;
} Edge;

static uint64_t seed = 1;

static void shuffle(Edge *edges, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        const uint32_t other = below(&seed, i + 1);
        const Edge edge = edges[i];
        edges[i] = edges[other];
        edges[other] = edge;
    }
}

/* Distinct edges, each from a lower vertex to a higher one. */
static void random_graph(Edge *edges, uint32_t count, uint32_t vertices) {
    for (uint32_t made = 0; made < count;) {
        const Edge edge = {below(&seed, vertices), below(&seed, vertices)};
        bool is_new = edge.from < edge.to;
        for (uint32_t i = 0; i < made; i++) is_new &= edges[i].from != edge.from || edges[i].to != edge.to;
        if (is_new) edges[made++] = edge;
    }
}

/* Edge `negated`, if there is one, gets a minus sign. */
static void print_edges(const Edge *edges, uint32_t count, char vertex, uint32_t negated) {
    for (uint32_t i = 0; i < count; i++)
        printf("%s%sp(%c%u,%c%u)", i ? "|" : "", i == negated ? "~" : "", vertex, (unsigned)edges[i].from, vertex,
               (unsigned)edges[i].to);
}

/* Resolved if a random graph near the threshold has a 3-colouring. */
static void colouring(uint32_t size) {
    Edge edges[MOST];
    random_graph(edges, size, size * 10 / 23 + 2);
    print_edges(edges, size, 'X', MOST);
    fputs("|q, p(c0,c1)|p(c1,c0)|p(c0,c2)|p(c2,c0)|p(c1,c2)|p(c2,c1)|~q", stdout);
}

/* Subsumed if a graph of density one half has a clique a little larger than is likely. */
static void clique(uint32_t size) {
    Edge edges[MOST];
    uint32_t vertices = 2, members = 2, count = 0;
    while (vertices * (vertices - 1) < 4 * size) vertices++;
    while (1u << (members - 2) < vertices) members++;
    for (uint32_t to = 1; to < members; to++)
        for (uint32_t from = 0; from < to; from++) edges[count++] = (Edge){from, to};
    print_edges(edges, count, 'X', MOST);
    fputs(", ", stdout);
    random_graph(edges, size, vertices);
    print_edges(edges, size, 'c', below(&seed, size));
}

/* Never subsumed: the pigeons need a literal of the shape p(c,c) each, and there is one too few. */
static void pigeonhole(uint32_t size) {
    Edge edges[MOST];
    for (uint32_t i = 0; i < size; i++) edges[i] = (Edge){i, i};
    print_edges(edges, size, 'X', MOST);
    fputs(", ", stdout);
    edges[0].to = 1;
    shuffle(edges, size);
    print_edges(edges, size, 'c', MOST);
}

/* A path onto a path, both shuffled. Half the time the second is broken, and it has one negated edge. */
static void chain(uint32_t size) {
    Edge edges[MOST];
    for (uint32_t i = 0; i < size; i++) edges[i] = (Edge){i, i + 1};
    shuffle(edges, size);
    print_edges(edges, size, 'X', MOST);
    fputs(", ", stdout);
    if (below(&seed, 2)) edges[0].to = size + 1;
    shuffle(edges, size);
    print_edges(edges, size, 'c', below(&seed, size));
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*print)(uint32_t size);
    } families[] = {{"colouring", colouring}, {"clique", clique}, {"pigeonhole", pigeonhole}, {"chain", chain}};
    const long size = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
    for (size_t i = 0; size >= 10 && size <= MOST && i < sizeof families / sizeof *families; i++) {
        if (strcmp(argv[1], families[i].name)) continue;
        for (int pair = 0; pair < PAIRS; pair++) {
            fputs("pair(", stdout);
            families[i].print((uint32_t)size);
            puts(", unknown).");
        }
        return 0;
    }
    fprintf(stderr, "usage: %s colouring|clique|pigeonhole|chain LITERALS (10 to %d)\n", argv[0], MOST);
    return 2;
}
