/* Building terms, taking them apart, flat arrays and text. */
#include "harness.h"

static void the_version_is_the_headers(void) {
    char version[40];
    sprintf(version, "%d.%d.%d", SR_VERSION_MAJOR, SR_VERSION_MINOR, SR_VERSION_PATCH);
    SAME_TEXT(sr_version(), version);
}

static void equal_terms_have_equal_ids(void) {
    const sr_term x = variable(0), c = constant(0), term = function(1, 2, (sr_term[]){x, c});
    EXPECT(x && c && x != c);
    EQUAL(function(1, 2, (sr_term[]){variable(0), constant(0)}), term);
    EXPECT(function(1, 2, (sr_term[]){c, x}) != term);

    /* Predicate 1 has nothing to do with function 1. */
    const sr_literal positive = literal(true, 1, 1, &term);
    sr_literal negative;
    OK(sr_make_complement(handle, positive, &negative));
    EXPECT(negative != positive);
    EQUAL(literal(false, 1, 1, &term), negative);
}

static void expect_node(uint32_t id, uint32_t kind, uint32_t number, uint32_t arity, const sr_term *arguments) {
    sr_node node;
    OK(sr_get_node(handle, id, &node));
    EQUAL(node.kind, kind);
    EQUAL(node.number, number);
    EQUAL(node.arity, arity);
    sr_term argument;
    for (uint32_t i = 0; i < arity; i++) {
        OK(sr_get_argument(handle, id, i, &argument));
        EQUAL(argument, arguments[i]);
    }
    FAILS(sr_get_argument(handle, id, arity, &argument), SR_ERROR_INVALID, "has no argument");
}

static void terms_come_apart_as_they_were_given(void) {
    const sr_term terms[] = {constant(7), variable(3), variable(UINT32_MAX), constant(8), constant(7), variable(3)};
    expect_node(terms[0], SR_FLAT_FUNCTION, 7, 0, NULL);
    expect_node(terms[1], SR_FLAT_VARIABLE, 3, 0, NULL);
    expect_node(terms[2], SR_FLAT_VARIABLE, UINT32_MAX, 0, NULL);
    expect_node(function(9, 6, terms), SR_FLAT_FUNCTION, 9, 6, terms);
    expect_node(literal(true, 4, 3, terms), SR_FLAT_POSITIVE, 4, 3, terms);
    OK(sr_declare_symmetric(handle, 5));
    for (const sr_term *sides = terms; sides < terms + 4; sides++) {
        sr_literal equation;
        OK(sr_make_equality(handle, true, sides[0], sides[1], SR_NO_SORT, &equation));
        expect_node(equation, SR_FLAT_EQUAL, 0, 2, sides);
        OK(sr_make_equality(handle, false, sides[1], sides[0], sides[2], &equation));
        expect_node(equation, SR_FLAT_UNEQUAL, 0, 3, (sr_term[]){sides[1], sides[0], sides[2]});
        expect_node(literal(false, 5, 2, sides), SR_FLAT_NEGATIVE, 5, 2, sides);
    }
}

static void a_flat_array_builds_what_single_calls_build(void) {
    const sr_term cached = constant(2);
    const uint32_t words[] = {
        SR_FLAT_VARIABLE, 0, OPERATION(SR_FLAT_FUNCTION, 1), 1, SR_FLAT_ID, cached, OPERATION(SR_FLAT_NEGATIVE, 2), 7,
        SR_FLAT_SAME,     1, SR_FLAT_VARIABLE,               1, SR_FLAT_FUNCTION, 3, OPERATION(SR_FLAT_EQUAL, 3),   0,
    };
    sr_literal buffer[2];
    sr_clause clause;
    OK(sr_make_clause(handle, FLAT(words), buffer, COUNT(buffer), &clause));
    EXPECT(clause.literals == buffer);
    SAME_TEXT(text_of(clause), "~p7(f1(X0),f2) | f1(X0) = X1 : f3");

    uint32_t ids[COUNT(words) / 2];
    OK(sr_make_flat(handle, FLAT(words), ids));
    const sr_term shared = function(1, 1, (sr_term[]){variable(0)});
    const uint32_t expected[] = {variable(0), shared, cached, buffer[0], shared, variable(1), constant(3), buffer[1]};
    EXPECT(!memcmp(ids, expected, sizeof ids));

    const sr_flat spelled_out = flatten(clause);
    OK(sr_collect(handle, NULL, 0));
    OK(sr_make_clause(handle, spelled_out, buffer, COUNT(buffer), &clause));
    SAME_TEXT(text_of(clause), "~p7(f1(X0),f2) | f1(X0) = X1 : f3");
}

static void empty_arrays_may_be_null(void) {
    sr_clause clause;
    OK(sr_make_flat(handle, (sr_flat){NULL, 0}, NULL));
    OK(sr_make_clause(handle, (sr_flat){NULL, 0}, NULL, 0, &clause));
    SAME_TEXT(text_of(clause), "$false");
    OK(sr_parse_clause(handle, "$false", NULL, 0, &clause));
    EQUAL(clause.length, 0);
    EQUAL(flatten(clause).length, 0);
    EQUAL(check((sr_clause){NULL, 0}, (sr_clause){NULL, 0}).verdict, SR_SUBSUMED);
}

static void text_goes_there_and_back(void) {
    static const char *const texts[] = {"p(X) | ~q(f(X),c) | X != c", "r", "X = Y : list(A)", "'a b'(12,\"x\")"};
    for (size_t i = 0; i < COUNT(texts); i++) SAME_TEXT(text_of(parse(texts[i])), texts[i]);
    SAME_TEXT(text_of(parse(" ( p( X ) /* why */ | ~ r ) ")), "p(X) | ~r");
}

static void names_tie_text_to_the_callers_numbers(void) {
    OK(sr_name_function(handle, 1, "succ"));
    OK(sr_name_function(handle, 2, "It's"));
    OK(sr_name_predicate(handle, 1, "even"));
    const sr_term term = function(1, 1, (sr_term[]){constant(2)});
    EQUAL(parse("even(succ('It\\'s'))").literals[0], literal(true, 1, 1, &term));
    EQUAL(parse("p12(f12)").literals[0], literal(true, 12, 1, (sr_term[]){constant(12)}));

    char text[20];
    size_t size;
    OK(sr_term_to_text(handle, term, text, sizeof text, &size));
    SAME_TEXT(text, "succ('It\\'s')");
    EQUAL(size, strlen(text) + 1);
}

const Case CASES[] = {
    CASE(the_version_is_the_headers),
    CASE(equal_terms_have_equal_ids),
    CASE(terms_come_apart_as_they_were_given),
    CASE(a_flat_array_builds_what_single_calls_build),
    CASE(empty_arrays_may_be_null),
    CASE(text_goes_there_and_back),
    CASE(names_tie_text_to_the_callers_numbers),
    END_OF_CASES,
};
