//! How `satsr simplify` takes files: encodings, includes and mistakes.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::run::{Run, check, folder, satsr, simplify};

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn simplify_in(folder: &Path, file: &str, root: Option<&str>) -> Run {
    Run::of(satsr(&["simplify", file]).current_dir(folder).envs(root.map(|root| ("TPTP", root))), "")
}

fn names(run: Run) -> String {
    run.output().lines().map(|line| line[4..].split(',').next().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn files_as_people_save_them_give_one_result() {
    let clean = "cnf(a, axiom, p('é', X)).\ncnf(b, axiom, ~p('é', 1) | q(\"x\")).\n";
    let expected = simplify(clean, &[]).output();
    assert!(expected.contains("cnf(b_sr, axiom, q(\"x\"), "));
    let marked = format!("\u{feff}{clean}");
    let variants: [Vec<u8>; 10] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("% é\n{clean}").chars().map(|latin_1| latin_1 as u8).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace(", ", " /* a */ ,\n\n\t% b\n# c\n").into(),
        clean.replace("axiom, ", "axiom, ((").replace(").\n", "))).\n").into(),
        gzipped(clean.as_bytes()),
    ];
    for variant in variants {
        assert_eq!(simplify(&variant, &[]).output(), expected, "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn a_cut_off_file_is_refused() {
    let whole = gzipped(b"cnf(a, axiom, p).\ncnf(b, axiom, q).\n");
    for length in [12, whole.len() / 2 + 3, whole.len() - 4] {
        simplify(&whole[..length], &[]).assert_refused("cut off");
    }
    simplify("cnf(a, axiom, p).\ncnf(b, axiom, q", &[]).assert_refused("<stdin>:2:16:");
}

#[test]
fn mistakes_get_a_place_and_a_cause() {
    for (text, cause) in [
        ("cnf(a, axiom, p & q).", "1:17: expected `|`, `,` or `)` after a literal, but found `&`"),
        ("cnf(a, axiom, p)\ncnf(b, axiom, q).", "2:1: expected `.`"),
        ("cnf(a, axiom, p => q).", "1:17: expected `|`, `,` or `)` after a literal, but found `=>`: this is no clause"),
        ("fof(a, axiom, ![X]: p(X) | q(X)).", "1:28: the quantifier of X ends before this literal"),
        ("tff(a, axiom, (![X]: p(X)) | q(X)).", "1:30: the quantifier of X ends before this literal"),
        ("tff(a, axiom, ![A: $tType, X: A, A: $tType]: p).", "1:34: the type variable A is already in use"),
        ("fof(a, axiom, p(a,)).", "1:19: expected a term"),
        ("cnf(a, p(X)).", "1:9: expected `,`"),
        ("cnf(A, axiom, p).", "1:5: expected the name of a formula"),
        ("cnf(a, Axiom, p).", "1:8: expected a role"),
        ("cnf(a, axiom, p, file(f, [a)).", "1:28: expected `]`"),
        ("cnf(a, axiom, p, file(f).\ncnf(b, axiom, q).", "1:25: expected `)`"),
        ("cnf(a, axiom, p(c)). cnf(b, axiom, p).", "1:36: predicate p has arity 1"),
        ("cnf(a, axiom, X = Y : s).", "1:15: a sort after an equation is not TPTP"),
        ("tff(a, type, p).", "1:14: expected a type declaration"),
        ("p cnf 1 1\n1 0\n", "1:1: expected a TPTP statement"),
    ] {
        simplify(text, &[]).assert_refused(&format!("<stdin>:{cause}"));
    }
    Run::of(&mut satsr(&["simplify", "no-such-file.p"]), "").assert_refused("no-such-file.p: ");
}

#[test]
fn formulas_must_be_clausified_first() {
    for language in ["fof", "tff", "thf"] {
        let run = simplify(format!("cnf(a, axiom, p).\n{language}(b, axiom, ![X]: (q(X) => p))."), &[]);
        run.assert_refused(&format!("2:1: b is a {language} formula, so the problem must be clausified first"));
        run.assert_refused("eprover --cnf");
    }
    for (formula, mark) in [
        ("p & q", "&"),
        ("p <=> q", "<=>"),
        ("p <= q", "<="),
        ("p ~| q", "~|"),
        ("~(p | q)", "|"),
        ("~ ![X]: p(X)", "!"),
        ("?[X]: p(X)", "?"),
        ("p | ![X]: q(X)", "!"),
        ("p(a = b)", "="),
        ("$let(c: $o, c := p, c)", ":"),
    ] {
        let run = simplify(format!("tff(a, axiom, {formula})."), &[]);
        run.assert_refused(&format!("it is no clause because of the `{mark}` at 1:"));
    }
}

#[test]
fn an_unsupported_construct_is_named() {
    for (formula, construct) in [
        ("~$let(b : $o, b := $true, b)", "`$let`"),
        ("p(f($let([a: $i, b: $i], [a := c, b := c], a)))", "`$let`"),
        ("c = $let_tt(a = b, a)", "`$let_tt`"),
        ("p($ite(a = b, c, d))", "a formula as an argument of `$ite`"),
        ("$ite_f(p & q, r, s)", "a formula as an argument of `$ite_f`"),
        ("p(f(~q))", "a formula as an argument of `f`"),
        ("p(![X]: q(X))", "a formula as an argument of `p`"),
        ("p([a, b])", "a tuple, a sequent or the modal box"),
        ("[p] --> [q]", "a tuple, a sequent or the modal box"),
        ("f = ^[X: $i]: X", "a lambda term"),
        ("p @ a", "higher-order application, choice or description"),
        ("{$box} @ (p)", "a non-classical connective"),
        ("<.> p", "a non-classical connective"),
    ] {
        for language in ["cnf", "tcf", "tff"] {
            let run = simplify(format!("{language}(a, axiom, {formula})."), &[]);
            run.assert_refused(&format!(": {construct} is not supported"));
        }
    }
    check("p(f($let(b : $o, b := $true, b)))", "p(c)", &[]).assert_refused(": `$let` is not supported");
    check("p(X)", "p(f(a = b))", &[]).assert_refused(": a formula as an argument of `f` is not supported");
    simplify("tff(s5, logic, $modal == [$domains == $constant]).", &[]).assert_refused("a non-classical logic");
    assert!(!simplify("cnf(a, axiom, p(a b)).", &[]).err.contains("supported"));
}

#[test]
fn a_message_shows_only_the_start_of_a_long_name() {
    let name = "n".repeat(1 << 20);
    for text in [
        "cnf(a, axiom, NAME(c) | NAME).",
        "fof(NAME, axiom, p & q).",
        "cnf(a, axiom, p NAME).",
        "cnf(NAME, NAME, p).",
        "tcf(NAME, axiom, p(XNAME)).",
        "include('NAME').",
        "cnf(NAME, axiom, p). cnf(NAME, axiom, ~p | q).",
    ] {
        let message = simplify(text.replace("NAME", &name), &["--quiet"]).err;
        assert!((30..400).contains(&message.len()), "{text}: {message:.500}");
    }
}

#[test]
fn labels_are_written_out() {
    assert_eq!(
        simplify("cnf(a, axiom, ~p(@1(f(X)),@1) | @1 = c).", &[]).output(),
        "cnf(a, axiom, ~p(f(X),f(X)) | f(X) = c).\n"
    );
}

#[test]
fn includes_are_found_beside_the_file_then_under_the_root_then_here() {
    let folder = folder(
        "includes",
        &[
            ("problems/main.p", b"include('a.ax'). include('Axioms/b.ax'). include('c.ax'). cnf(main, axiom, m)."),
            ("problems/a.ax", b"cnf(beside, axiom, a)."),
            ("root/a.ax", b"cnf(hidden, axiom, a)."),
            ("root/Axioms/b.ax", b"cnf(root, axiom, b). include('it\\'s.ax')."),
            ("root/Axioms/it's.ax.gz", &gzipped(b"cnf(nested, axiom, n).")),
            ("c.ax", b"cnf(here, axiom, c)."),
        ],
    );
    assert_eq!(names(simplify_in(&folder, "problems/main.p", Some("root"))), "beside root nested here main");
    let run = simplify_in(&folder, "problems/main.p", None);
    run.assert_refused("main.p:1:18: cannot find the included file Axioms/b.ax");
    run.assert_refused("set TPTP");
    assert_eq!(names(Run::of(satsr(&["simplify", "-"]).current_dir(&folder), "include('c.ax').")), "here");
}

#[test]
fn includes_select_formulas_by_name() {
    let folder = folder(
        "selections",
        &[
            ("outer.ax", b"cnf(a, axiom, a). fof(f, axiom, ![X]: (p(X) => q)). include('inner.ax', [1, c])."),
            ("inner.ax", b"cnf(1, axiom, b). cnf(c, axiom, c). cnf(d, axiom, d)."),
        ],
    );
    let run = |text: &str| Run::of(satsr(&["simplify", "-"]).current_dir(&folder), text);
    assert_eq!(names(run("include('outer.ax', [1, 'a']). cnf(own, axiom, e).")), "a 1 own");
    assert_eq!(names(run("include('inner.ax', [d]). include('inner.ax', *).")), "d 1 c");
    assert_eq!(names(run("include('inner.ax', [d], space). include('inner.ax', *, 'a space').")), "d 1 c");
    run("include('outer.ax', [a, d]).").assert_refused("<stdin>:1:1: outer.ax has no formula named d");
    run("include('outer.ax').").assert_refused("outer.ax:1:19: f is a fof formula");
}

#[test]
fn includes_may_not_form_a_cycle() {
    let folder = folder("cycle", &[("a.p", b"include('sub/b.ax')."), ("sub/b.ax", b"\ninclude('../a.p').")]);
    simplify_in(&folder, "a.p", None).assert_refused("b.ax:2:1: the includes form a cycle");
}

#[test]
fn files_that_each_include_the_next_twice_are_answered_or_refused() {
    let run = |name: &str, includes: &str, last: &str| {
        let mut texts: Vec<_> = (1..=30).map(|next| includes.replace("NEXT", &format!("'{next}.p'"))).collect();
        texts.push(last.to_owned());
        let paths: Vec<_> = (0..=30).map(|index| format!("{index}.p")).collect();
        let files: Vec<_> = paths.iter().zip(&texts).map(|(path, text)| (path.as_str(), text.as_bytes())).collect();
        simplify_in(&folder(name, &files), "0.p", None)
    };
    assert_eq!(names(run("doubling", "include(NEXT). include(NEXT).", "cnf(a, axiom, p).")), "a");
    assert_eq!(names(run("doubling-names", "include(NEXT, [a]). include(NEXT, [a]).", "cnf(a, axiom, p).")), "a");
    run("doubling-differently", "include(NEXT, [a]). include(NEXT).", "cnf(a, axiom, p).")
        .assert_refused("more than the limit of 1000 different includes of one file");
}

#[test]
fn a_warning_names_the_file_of_its_clause() {
    let main = b"cnf(a, odd, p).\ninclude('b.ax').\ncnf(c, odd, p).";
    let run = simplify_in(&folder("warnings", &[("a.p", main), ("b.ax", b"\ncnf(b, odd, p).")]), "a.p", None);
    for warning in ["a.p:1: clause a", "b.ax:2: clause b", "a.p:3: clause c"] {
        run.assert_warned(warning);
    }
}
