/* Reading dumps statement by statement. */
#include "harness.h"

static sr_dump *open_text(const char *text) {
    sr_dump *dump;
    write_file("text.sr", text, strlen(text));
    OK(sr_dump_open(handle, "text.sr", &dump));
    return dump;
}

static const sr_statement *next(sr_dump *dump, sr_statement_kind kind) {
    const sr_statement *statement;
    OK(sr_dump_next(dump, &statement));
    EQUAL(statement ? statement->kind : 0, kind);
    return statement;
}

static bool are_two(sr_numbers numbers, uint64_t first, uint64_t second) {
    return numbers.count == 2 && numbers.values[0] == first && numbers.values[1] == second;
}

static void every_statement_is_described(void) {
    sr_dump *dump = open_text("% a comment\n"
                              "pair(q(X), ~q(c) | ~q(d), resolved([1,0])).  pair(r, r, at(0)).\n"
                              "insert(18446744073709551615, r). remove(4). set(5). discard(6).\n"
                              "format(1, recorded).\n"
                              "forward(r, unknown, subsumption, except([9,8]), incomplete).\n"
                              "backward($false, [2,1], [3,4]).\n");
    const sr_statement *read = next(dump, SR_STATEMENT_PAIR);
    SAME_TEXT(text_of(read->side), "q(X)");
    SAME_TEXT(text_of(read->clause), "~q(c) | ~q(d)");
    EXPECT(read->line == 2 && read->column == 1 && read->rule == SR_RULE_BOTH && !read->recorded);
    EXPECT(read->has_answer && read->verdict == SR_RESOLVED && are_two(read->positions, 0, 1));
    read = next(dump, SR_STATEMENT_PAIR);
    EXPECT(read->line == 2 && read->column == 46 && !read->has_answer && !read->positions.count);
    EXPECT(read->rule == SR_RULE_RESOLUTION_AT && read->rule_position == 0);
    read = next(dump, SR_STATEMENT_INSERT);
    EXPECT(read->id == UINT64_MAX && read->clause.length == 1 && !read->side.length);
    EQUAL(next(dump, SR_STATEMENT_REMOVE)->id, 4);
    EQUAL(next(dump, SR_STATEMENT_SET)->id, 5);
    EQUAL(next(dump, SR_STATEMENT_DISCARD)->id, 6);
    read = next(dump, SR_STATEMENT_FORWARD);
    EXPECT(read->verdict == SR_UNKNOWN && read->rule == SR_RULE_SUBSUMPTION && are_two(read->except, 8, 9));
    EXPECT(read->recorded && read->incomplete);
    read = next(dump, SR_STATEMENT_BACKWARD);
    EXPECT(read->has_answer && are_two(read->subsumed, 1, 2) && are_two(read->resolved, 3, 4) && !read->incomplete);
    next(dump, 0);
    next(dump, 0);
    EXPECT(!sr_dump_warning(dump));
    sr_dump_free(dump);
}

static void an_error_names_its_place_and_ends_the_reading(void) {
    sr_dump *dump = open_text("remove(1).\npair(p, q | , none).\nremove(2).\n");
    const sr_statement *statement = next(dump, SR_STATEMENT_REMOVE);
    FAILS(sr_dump_next(dump, &statement), SR_ERROR_SYNTAX, "text.sr:2:13: expected a literal");
    FAILS(sr_dump_next(dump, &statement), SR_ERROR_SYNTAX, "text.sr:2:13: expected a literal");
    sr_dump_free(dump);
}

static void a_cut_gives_a_warning(void) {
    sr_dump *dump = open_text("remove(1).\npair(p, q |");
    next(dump, SR_STATEMENT_REMOVE);
    next(dump, 0);
    CONTAINS(sr_dump_warning(dump), "text.sr:2: the dump is cut off");
    sr_dump_free(dump);
}

static void a_reader_and_a_set_outlive_their_handle(void) {
    sr_dump *dump = open_text("insert(1, q(X)). forward(q(c)).");
    sr_handle_free(handle);
    handle = NULL;
    OK(sr_set_insert(set, 1, next(dump, SR_STATEMENT_INSERT)->clause));
    EQUAL(forward(next(dump, SR_STATEMENT_FORWARD)->clause).verdict, SR_SUBSUMED);
    sr_dump_free(dump);
}

const Case CASES[] = {
    CASE(every_statement_is_described),
    CASE(an_error_names_its_place_and_ends_the_reading),
    CASE(a_cut_gives_a_warning),
    CASE(a_reader_and_a_set_outlive_their_handle),
    END_OF_CASES,
};
