/* Recordings of format 2: the further rules, the host's choices and declarations replay on every engine. */
#include "harness.h"

#include <string.h>

static uint64_t state = 1;

static uint32_t draw(uint32_t below) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % below;
}

static bool on_a_whim(void *counts, const sr_rewrite *candidate) {
    const bool accepts = draw(6) == 0;
    (void)candidate;
    ((uint32_t *)counts)[accepts]++;
    return accepts;
}

static sr_choice with_any_reach(void *counts, const sr_rewrite *candidate) {
    const sr_choice rejections[] = {SR_REJECT_CANDIDATE, SR_REJECT_INSTANCE, SR_REJECT_OCCURRENCE, SR_REJECT_PAIR};
    return on_a_whim(counts, candidate) ? SR_ACCEPT : rejections[draw(7) / 2];
}

/* Makes these choices, and then the last one for ever. */
typedef struct {
    sr_choice choices[3];
    size_t offers;
} Script;

static sr_choice by_script(void *context, const sr_rewrite *candidate) {
    Script *script = context;
    const size_t offer = script->offers++, last = COUNT(script->choices) - 1;
    (void)candidate;
    return script->choices[offer < last ? offer : last];
}

static bool reject(void *context, const sr_rewrite *candidate) {
    (void)context, (void)candidate;
    return false;
}

static char *finish(uint64_t questions) {
    OK(sr_record_stop(handle));
    expect_clean_replay("out.sr", questions);
    return read_file("out.sr", NULL);
}

enum { CONSTANTS = 3, UNARY = CONSTANTS, BINARY, LAMBDA, INDEX, SORT, MOST_LITERALS = 4 };

static sr_term random_term(uint32_t depth) {
    const uint32_t shape = draw(depth ? 12 : 7);
    if (shape < 3) return variable(shape);
    if (shape < 6) return constant(draw(CONSTANTS));
    if (shape == 6) return constant(INDEX);
    const sr_term first = random_term(depth - 1), arguments[] = {first, random_term(depth - 1)};
    return shape < 9 ? function(UNARY, 1, arguments)
                     : shape < 11 ? function(BINARY, 2, arguments) : function(LAMBDA, 1, arguments);
}

static sr_clause random_clause(uint32_t depth, uint32_t most_literals) {
    const size_t length = 1 + draw(most_literals);
    sr_literal *literals = scratch(length, sizeof *literals);
    for (size_t i = 0; i < length; i++) {
        const sr_term left = random_term(depth), right = random_term(depth);
        if (draw(2)) literals[i] = literal(true, 0, 1, &left);
        else OK(sr_make_equality(handle, true, left, right, draw(3) ? SR_NO_SORT : constant(SORT), &literals[i]));
    }
    return (sr_clause){literals, length};
}

static const sr_sides *random_sides(sr_sides *sides) {
    for (size_t i = 0; i < MOST_LITERALS; i++) sides[i] = (sr_sides)draw(4);
    return draw(2) ? sides : NULL;
}

static void a_host_that_chooses_at_random_replays(void) {
    const uint32_t rounds = 220;
    uint32_t counts[2] = {0, 0};
    sr_sides sides[MOST_LITERALS];
    sr_condensation condensation;
    OK(sr_declare_binder(handle, LAMBDA, 1, 0));
    OK(sr_declare_index(handle, INDEX, 0, 0));
    OK(sr_declare_application(handle, BINARY, 2));
    use_demodulation_set();
    for (uint32_t id = 0; id < 12; id++) OK(sr_set_insert_demodulator(set, id, random_clause(1, 2), random_sides(sides)));
    OK(sr_record_start(handle, "out.sr"));
    for (uint32_t round = 0; round < rounds; round++) {
        const sr_clause side = random_clause(1, 2), main = random_clause(2, MOST_LITERALS);
        if (round % 2) OK(sr_query_use_scoped_chooser(query, with_any_reach, counts));
        else OK(sr_query_use_chooser(query, on_a_whim, counts));
        if (round == rounds / 3) OK(sr_declare_sort(handle, UNARY, constant(SORT)));
        if (round == rounds / 2) OK(sr_declare_sort(handle, 0, constant(SORT)));
        OK(sr_query_exclude(query, round + draw(24)));
        OK(sr_query_use_hit_limit(query, draw(2) ? SIZE_MAX : draw(3)));
        OK(sr_demodulate(handle, side, random_sides(sides), main, query, rewrites));
        OK(sr_set_demodulate_forward(set, main, query, rewrites));
        OK(sr_set_demodulate_backward(set, side, random_sides(sides), query, rewrites));
        OK(sr_condense(handle, main, &condensation));
        OK(sr_set_insert_demodulator(set, round + 12, draw(2) ? side : main, random_sides(sides)));
        OK(sr_set_remove(set, round));
    }
    EXPECT(counts[false] > rounds && counts[true] > rounds / 4);
    finish(4 * rounds);
}

#define TWELVE(name) \
    "|p(" name "0)|p(" name "1)|p(" name "2)|p(" name "3)|p(" name "4)|p(" name "5)|p(" name "6)|p(" name "7)|p(" name \
    "8)|p(" name "9)|p(" name "10)|p(" name "11)"

static void rejections_that_cover_13_factorial_placements_replay(void) {
    const sr_clause side = parse("f(Y) = h(X3)" TWELVE("X")), main = parse("q(f(a),f(b))|p(c)" TWELVE("c"));
    const Script scripts[] = {
        {{SR_REJECT_CANDIDATE, SR_REJECT_PAIR, SR_ACCEPT}, 2},
        {{SR_REJECT_CANDIDATE, SR_REJECT_OCCURRENCE, SR_REJECT_OCCURRENCE}, 3},
        {{SR_REJECT_INSTANCE, SR_REJECT_INSTANCE, SR_REJECT_INSTANCE}, 2 * 13},
        {{SR_REJECT_OCCURRENCE, SR_REJECT_INSTANCE, SR_ACCEPT}, 3},
    };
    use_demodulation_set();
    OK(sr_set_insert(set, 1, side));
    OK(sr_set_insert(set, 2, main));
    OK(sr_record_start(handle, "out.sr"));
    for (size_t i = 0; i < 3 * COUNT(scripts); i++) {
        Script script = scripts[i / 3];
        script.offers = 0;
        OK(sr_query_use_scoped_chooser(query, by_script, &script));
        OK(sr_query_exclude(query, i % 3 == 1 ? 2 : 1));
        if (i % 3 == 0) OK(sr_demodulate(handle, side, NULL, main, query, rewrites));
        if (i % 3 == 1) OK(sr_set_demodulate_forward(set, main, query, rewrites));
        if (i % 3 == 2) OK(sr_set_demodulate_backward(set, side, NULL, query, rewrites));
        EQUAL(script.offers, scripts[i / 3].offers);
        EQUAL(sr_rewrites_count(rewrites), i / 3 == 3);
        EXPECT(sr_rewrites_complete(rewrites));
    }
    const char *text = finish(3 * COUNT(scripts));
    CONTAINS(text, ", [], incomplete).\n");
    CONTAINS(text, ", [], except([1,2])).\n");
    CONTAINS(text, ", [], rejected([rewrite(0,first,0,[0]),rewrite(0,first,0,[1])])).\n");
}

static void an_unknown_choice_is_an_error(void) {
    Script script = {{5, 5, 5}, 0};
    OK(sr_query_use_scoped_chooser(query, by_script, &script));
    FAILS(sr_demodulate(handle, parse("a = b"), NULL, parse("p(a)"), query, rewrites), SR_ERROR_INVALID, "returned 5");
    OK(sr_query_use_chooser(query, NULL, NULL));
    OK(sr_demodulate(handle, parse("a = b"), NULL, parse("p(a)"), query, rewrites));
    EXPECT(script.offers == 1 && sr_rewrites_count(rewrites) == 1);
}

static void a_sort_is_written_before_the_first_answer_that_it_can_change(void) {
    const sr_clause side = parse("X0 = f0 : f1");
    const sr_sides first = SR_FIRST_SIDE;
    use_demodulation_set();
    insert(1, "p0(f2)");
    OK(sr_record_start(handle, "out.sr"));
    OK(sr_query_use_chooser(query, reject, NULL));
    OK(sr_set_demodulate_backward(set, side, &first, query, rewrites));
    OK(sr_declare_sort(handle, 2, constant(1)));
    OK(sr_declare_sort(handle, 9, constant(1)));
    OK(sr_set_demodulate_backward(set, side, &first, query, rewrites));
    SAME_TEXT(finish(2), "format(1, recorded).\n"
                         "format(2, recorded).\n"
                         "demodulation_set(0).\n"
                         "insert(1, p0(f2)).\n"
                         "demodulate_backward(X0 = f0 : f1, [], sides([first])).\n"
                         "sort(f2, f1).\n"
                         "demodulate_backward(X0 = f0 : f1, [], rejected([rewrite(1,0,first,0,[0])]), sides([first])).\n");
}

static void a_rewrite_is_written_with_the_bindings_of_its_right_side(void) {
    OK(sr_record_start(handle, "out.sr"));
    OK(sr_demodulate(handle, parse("q(X1) | g(X1) = f(X0,X2)"), NULL, parse("r(a,g(f(b,c))) | q(d)"), NULL, rewrites));
    CONTAINS(finish(1), "| q(d), [rewrite(1,second,0,[1,0],[X1 = d])]).\n");
}

static void a_number_that_returns_with_more_arguments_keeps_its_sort_apart(void) {
    OK(sr_record_start(handle, "out.sr"));
    OK(sr_demodulate(handle, parse("f0 = f1"), NULL, parse("p0(f0)"), NULL, rewrites));
    OK(sr_collect(handle, NULL, 0));
    OK(sr_declare_sort(handle, 0, variable(0)));
    OK(sr_demodulate(handle, parse("X0 = f1 : f2"), NULL, parse("p0(f0(f2))"), NULL, rewrites));
    EQUAL(sr_rewrites_count(rewrites), 1);
    const char *text = finish(2);
    EXPECT(strstr(text, "sort(f0_") && !strstr(text, "sort(f0,"));
}

static void answers_that_were_cut_short_replay(void) {
    sr_condensation condensation;
    OK(sr_record_start(handle, "out.sr"));
    OK(sr_use_budget(handle, 1));
    OK(sr_condense(handle, parse("q(X,Y) | q(Y,Z) | q(Z,X) | q(W,W)"), &condensation));
    OK(sr_demodulate(handle, parse("f(X) = X | r(X) | r(Y)"), NULL, parse("s(f(a)) | r(b) | r(a)"), NULL, rewrites));
    EXPECT(!condensation.complete && !sr_rewrites_complete(rewrites));
    CONTAINS(finish(2), ", [], incomplete).\n");
}

const Case CASES[] = {
    CASE(a_host_that_chooses_at_random_replays),
    CASE(rejections_that_cover_13_factorial_placements_replay),
    CASE(an_unknown_choice_is_an_error),
    CASE(a_sort_is_written_before_the_first_answer_that_it_can_change),
    CASE(a_rewrite_is_written_with_the_bindings_of_its_right_side),
    CASE(a_number_that_returns_with_more_arguments_keeps_its_sort_apart),
    CASE(answers_that_were_cut_short_replay),
    END_OF_CASES,
};
