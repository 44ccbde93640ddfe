//! Dumps as people save and type them, and as a kill leaves them.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use satsr::text::{DumpReader, Expected, Names, Statement};
use satsr::{ErrorKind, Options, Rule, Terms};

use crate::model::reading::read_dump;
use crate::model::replay::replay;
use crate::model::verify::{ENGINES, on_each_path};

const EDGE_CASES: &str = include_str!("../../samples/edge-cases.sr");
const RULES: &str = include_str!("../../samples/rules.sr");

/// Every statement, modifier and kind of name of format 1, with one statement on each line.
const EVERYTHING: &str = r#"format(1).
symmetric(near).
pair(near(X,a), near(a,b), subsumed).
pair(X = Y : s, a = b : t, none).
pair(X = Y : list(A) | q(X), a = b : list(t) | ~q(b), resolved([1])).
pair(q(X), ~q(a) | q(b), resolved([0]), resolution).
pair(q(X), ~q(a), none, subsumption).
pair(q(X), ~q(a) | ~q(b), resolved([1]), at(1)).
pair(p(X,X), p(@1(f(f2(a,-1.5))),@1), subsumed).
pair(q("a") | f(a) != 'café. %', q(a) | f(a) != 'café. %', none).
pair(q(f(X)), q(f(f(a))), unknown).
insert(18446744073709551615, q(X)).
insert(0, ~q(f(X))).
forward(q(f(a)), resolved([0]), except([18446744073709551615])).
forward(q(f(a)), resolved([0]), incomplete).
backward(q(X), [18446744073709551615], [0]).
backward(q(X), [], [0], incomplete).
set(7).
forward(q(a), none).
insert(0, $false).
discard(7).
forward(q(a), none).
set(0).
remove(0).
backward(q(X), [], [], except([18446744073709551615])).
"#;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf_16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

/// Ways of saving a text that keep its lines.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("BOM", marked.clone().into()),
        ("UTF-16LE", utf_16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf_16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without BOM, CRLF", utf_16(&windows, u16::to_le_bytes)),
        ("UTF-16BE without BOM", utf_16(text, u16::to_be_bytes)),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("DOS end mark", format!("{windows}\x1a").into()),
        ("a BOM on each line", text.replace('\n', "\n\u{feff}").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("Latin-1", latin_1(&text.replace('\n', " % Kovács\n"))),
        ("gzip", gzip(text.as_bytes())),
        ("gzip of UTF-16", gzip(&utf_16(&marked, u16::to_le_bytes))),
        ("two gzip members", [gzip(front), gzip(back)].concat()),
    ]
}

#[test]
fn the_samples_replay_on_every_engine_and_path() {
    for options in ENGINES.into_iter().flat_map(|engine| on_each_path(Options::default().engine(engine))) {
        assert_eq!(replay(DumpReader::new("edge-cases.sr", EDGE_CASES.as_bytes()).unwrap(), options), 52);
        assert_eq!(replay(DumpReader::new("everything", EVERYTHING.as_bytes()).unwrap(), options), 16);
    }
}

#[test]
fn dumps_as_people_save_them() {
    for text in [EDGE_CASES, RULES, EVERYTHING] {
        let clean = read_dump(text.as_bytes());
        assert_eq!((&clean.error, &clean.warning), (&None, &None));
        for (way, bytes) in savings(text) {
            assert_eq!(read_dump(&bytes), clean, "{way}");
        }
    }
}

#[test]
fn dumps_as_people_type_them() {
    let clean = read_dump(b"pair(p(X) | ~q(a), a != b | p(1), none).\ninsert(1, p(\"b\")).\nforward(p(a)).\n");
    assert_eq!(clean.statements.len(), 3);
    for text in [
        "pair(p(X)|~q(a),a!=b|p(1),none).insert(1,p(\"b\")).forward(p(a)).",
        "\n\npair(\n  p(X)\n  | ~ q(a),\n\n  a != b | p(1),\n  none\n)\n.\n\n\
         insert (1, p (\"b\")) .\n\tforward(p(a)).\n\n",
        "/* a\n * b **/ pair(p(X) /**/ | ~q(a), % it's\n a != b | p(1), none). # c\n\
         insert(1, p(\"b\")). forward(p(a)). %",
        "pair((p(X) | ~q(a)), ((a != b) | (p(1))), none).\ninsert(1, (p(\"b\"))).\nforward(((p(a)))).\n",
        "pair('p'(X) | ~('q'('a')), ~ 'a' = b | p(1), none).\ninsert(01,\u{a0}p(\"b\") | $false).\nforward(p(a)).\n",
    ] {
        assert_eq!(read_dump(text.as_bytes()), clean, "{text}");
    }
}

#[test]
fn half_a_surrogate_pair_does_not_extend_a_comment() {
    let text = [utf_16("% ", u16::to_le_bytes), vec![0x3d, 0xd8], utf_16("\nremove(1).\n", u16::to_le_bytes)].concat();
    assert_eq!(read_dump(&text).statements, [Statement::Remove { id: 1 }]);
}

#[test]
fn answers_and_modifiers_are_read_as_written() {
    let reading =
        read_dump(b"forward(a | b, resolved([1,0,1]), incomplete, except([9,3]), resolution). pair(a, a, at(0)).");
    let [Statement::Forward { expected, question, .. }, Statement::Pair { expected: None, question: bare, .. }] =
        &reading.statements[..]
    else {
        panic!("{reading:?}");
    };
    assert_eq!(*expected, Some(Expected::Resolved(vec![0, 1])));
    assert_eq!((question.rule, &question.except[..], question.incomplete), (Rule::Resolution, &[3, 9][..], true));
    assert_eq!(bare.rule, Rule::ResolutionAt(0));
}

#[test]
fn mistakes_have_file_line_column_and_cause_however_the_file_is_saved() {
    for (line, expected) in [
        (
            "condence(a).",
            "1: expected a statement (pair, insert, remove, forward, backward, set, discard, condense, \
             demodulation_set, demodulate, demodulate_forward, demodulate_backward, symmetric, sort, binder, index, \
             application, format), but found `condence`",
        ),
        ("pair(a, a, none);", "17: expected `.`, but found `;`"),
        ("pair(a, a, none.", "16: expected `)`, but found `.`"),
        ("pair(a).", "7: expected `,`, but found `)`"),
        ("pair(a, a, yes).", "12: expected a verdict: subsumed, none, resolved([...]) or unknown, but found `yes`"),
        ("pair(a, ~a, resolved(0)).", "22: expected `[`, but found `0`"),
        ("pair(a, ~a, resolved([])).", "13: `resolved` lists no position"),
        ("pair(a, ~a, resolved([1])).", "13: position 1 is outside a clause of 1 literals"),
        (
            "pair(a, a, none, none).",
            "18: expected a modifier of `pair` (subsumption, set_subsumption, resolution, at, incomplete), but found `none`",
        ),
        ("pair(a, a, subsumption, at(0)).", "25: the statement names a second rule; naming none asks for both"),
        ("pair(a, a, except([1])).", "12: `except` leaves out stored clauses, and `pair` looks at none"),
        ("forward(a, except([1]), except([2])).", "25: the statement has a second `except`; list all ids in one"),
        ("backward(a, [1 2], []).", "16: expected `,` or `]`, but found `2`"),
        ("remove(-1).", "8: expected an id, a whole number from 0 to 2^64 - 1, but found `-1`"),
        (
            "remove(18446744073709551616).",
            "8: expected an id, a whole number from 0 to 2^64 - 1, but found `18446744073709551616`",
        ),
        ("forward(p(a)).", "9: predicate p has arity 2, but is used with arity 1"),
        ("condense(a | b, [2]).", "17: position 2 is outside a clause of 2 literals"),
        ("condense(a, [0], at(0)).", "18: expected a modifier of `condense` (incomplete), but found `at`"),
        ("backward(a, at_most(1), at_most(2)).", "25: the statement has a second `at_most`"),
        ("insert(1, a, first).", "14: expected `sides`, but found `first`"),
        ("insert(1, a | b, sides([both])).", "24: sides are given for 1 literals, but the clause has 2"),
        ("demodulate(a, b, sides([left])).", "25: expected first, second, both or none, but found `left`"),
        ("demodulate(a, b, [0]).", "19: expected `rewrite`, but found `0`"),
        ("demodulate(a, b, [rewrite(0,both,0,[])]).", "29: expected first or second, but found `both`"),
        ("demodulate(a, b, [rewrite(0,first,0,[],[a = b])]).", "41: expected a variable, but found `a`"),
        ("demodulate_forward(a, [rewrite(1,4294967296)]).", "34: 4294967296 is too large for a position"),
        ("binder(a, 1, 0).", "8: a has arity 0, but is used with arity 1"),
        ("symmetric(p).", "11: p is declared symmetric after its first use"),
        ("format(3).", "8: the dump has format version 3, and this library reads up to version 2"),
        (
            "\x1b[1mset(1).",
            "1: unexpected character `\\u{1b}` (U+001B): it starts a terminal's colour code; \
             save the text without colours",
        ),
    ] {
        let text = format!("% A mistake.\nforward(p(a,b)).\n\n{line}\n");
        for (way, bytes) in savings(&text) {
            let reading = read_dump(&bytes);
            assert_eq!((reading.statements.len(), reading.error), (1, Some(format!("in.sr:4:{expected}"))), "{way}");
        }
    }
}

#[test]
fn files_of_other_kinds_are_named() {
    for (bytes, cause) in [
        (&b"PK\x03\x04"[..], "zip data"),
        (b"BZh91AY", "bzip2 data"),
        (b"\xfd7zXZ\0", "xz data"),
        (b"\x28\xb5\x2f\xfd", "zstd data"),
        (b"BZB", "1:1: expected a statement"),
        (b"PKG(a).", "1:1: expected a statement"),
        (b"\x7fELF", "is this a text file?"),
        (b"pair(caf\xe9, a).", "1:9: unexpected byte 0xe9"),
    ] {
        let error = read_dump(bytes).error.unwrap();
        assert!(error.starts_with("in.sr:") && error.contains(cause), "{error}");
    }
    let error = DumpReader::open("no/such/dump.sr").err().unwrap();
    assert!(error.kind() == ErrorKind::Io && error.message().starts_with("no/such/dump.sr: "), "{error}");
}

#[test]
fn a_damaged_gzip_file_is_an_error() {
    let mut bytes = gzip(EDGE_CASES.as_bytes());
    let checksum = bytes.len() - 8;
    bytes[checksum] ^= 1;
    assert!(read_dump(&bytes).error.is_some_and(|error| error.starts_with("in.sr:") && error.contains("checksum")));
}

#[test]
fn an_empty_dump_has_no_statement() {
    for (way, bytes) in ["", "\n", "% nothing\n", "format(1, recorded).\n"].into_iter().flat_map(savings) {
        assert_eq!(read_dump(&bytes), Default::default(), "{way}");
    }
}

#[test]
fn a_dump_cut_at_any_byte_is_read_up_to_its_last_whole_statement() {
    expect_whole_statements_after_any_cut(&EVERYTHING.replace("format(1)", "format(1, recorded)"));
    let lines = RULES.replace(",\n ", ",").replace("format(2)", "format(2, recorded)");
    let lines = lines.split_inclusive('\n').filter(|line| line.starts_with(char::is_alphabetic));
    expect_whole_statements_after_any_cut(&lines.collect::<String>());
}

/// `text` has one statement on each line.
fn expect_whole_statements_after_any_cut(text: &str) {
    let whole = read_dump(text.as_bytes());
    let mut start = text.find('\n').unwrap() + 1;
    for (line, number) in text.split_inclusive('\n').zip(1..).skip(1) {
        let before = read_dump(&text.as_bytes()[..start]).statements;
        assert!(whole.statements.starts_with(&before));
        for length in 1..line.len() - 1 {
            let cut = read_dump(&text.as_bytes()[..start + length]);
            let warning =
                format!("in.sr:{number}: the dump is cut off here; it was read up to its last whole statement");
            assert_eq!((&cut.statements, cut.error, cut.warning), (&before, None, Some(warning)), "{length} of {line}");
        }
        start += line.len();
    }
}

#[test]
fn a_gzip_dump_cut_at_any_byte_is_read_with_a_warning() {
    let (bytes, whole) = (gzip(EVERYTHING.as_bytes()), read_dump(EVERYTHING.as_bytes()));
    for length in 2..bytes.len() {
        let cut = read_dump(&bytes[..length]);
        assert!(cut.error.is_none() && cut.warning.is_some(), "{length}: {cut:?}");
        assert!(whole.statements.starts_with(&cut.statements));
    }
}

#[test]
fn a_reader_repeats_how_it_ended() {
    let (terms, mut names) = (Terms::new().unwrap(), Names::default());
    let mut reader = DumpReader::new("in.sr", &b"\n  set(1).\nset(a).\nset(2).\n"[..]).unwrap();
    assert_eq!(reader.next(&terms, &mut names), Ok(Some(Statement::Select { set: 1 })));
    assert_eq!((reader.line(), reader.column()), (2, 3));
    let error = reader.next(&terms, &mut names).unwrap_err();
    assert_eq!(reader.next(&terms, &mut names), Err(error));
}
