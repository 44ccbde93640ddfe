//! What `satsr simplify` does to clauses, and how it prints them.

use std::process::Stdio;

use satsr::text::{Names, Problem};
use satsr::{Checker, Literal, Options, Rule, Terms, Verdict};

use crate::random::Random;
use crate::run::{assert_simplifies, folder, satsr, simplify};

const BY: &str = "inference(subsumption_resolution,[status(thm)],";

#[test]
fn keeps_names_roles_variables_order_and_annotations() {
    assert_simplifies(
        "cnf('Long name', hypothesis, (p(Who) | ~ q(Who, X123456)), file('a.p', 'Long name'), [note(1.5)]).
         cnf(7, negated_conjecture, r(X) | s | t).  cnf(variant, axiom, t | r(Y) | s).
         cnf(weaker, axiom, a = b | u).  cnf('plain', axiom-local, b = a).",
        &[
            "cnf('Long name', hypothesis, p(Who) | ~q(Who,X123456), file('a.p','Long name'),[note(1.5)]).",
            "cnf(7, negated_conjecture, r(X) | s | t).",
            "cnf(plain, axiom-local, b = a).",
        ],
    );
}

#[test]
fn a_shortened_clause_has_a_fresh_name_and_its_parents() {
    assert_simplifies(
        "cnf(goal, negated_conjecture, ~a | x(Y) | ~b, file(f, goal)). cnf(goal_sr, axiom, a). cnf(b, axiom, b).
         cnf(12, lemma, ~a | y). cnf('Q\\'', axiom, ~b | z).",
        &[
            &format!("cnf(goal_sr2, negated_conjecture, x(Y), {BY}[goal,goal_sr,b]))."),
            "cnf(goal_sr, axiom, a).",
            "cnf(b, axiom, b).",
            &format!("cnf('12_sr', lemma, y, {BY}[12,goal_sr]))."),
            &format!("cnf('Q\\'_sr', axiom, z, {BY}['Q\\'',b]))."),
        ],
    );
}

#[test]
fn a_shortened_clause_goes_back_to_simplify_earlier_ones() {
    assert_simplifies(
        "cnf(early, axiom, ~c | d). cnf(one, axiom, a | c). cnf(two, axiom, ~a | c).",
        &[
            &format!("cnf(early_sr, axiom, d, {BY}[early,two_sr]))."),
            &format!("cnf(two_sr, axiom, c, {BY}[two,one]))."),
        ],
    );
}

#[test]
fn a_premise_that_is_in_neither_file_gives_way_to_its_parents() {
    assert_simplifies(
        "cnf(a, axiom, p). cnf(b, axiom, ~p | q(c)). cnf(c, axiom, ~q(c) | r). cnf(d, axiom, ~r | q(X)).",
        &[
            "cnf(a, axiom, p).",
            &format!("cnf(c_sr, axiom, r, {BY}[c,a,b]))."),
            &format!("cnf(d_sr, axiom, q(X), {BY}[d,c_sr]))."),
        ],
    );
}

#[test]
fn the_empty_clause_is_all_that_remains() {
    let run = simplify(
        "cnf(a, axiom, p(X)). cnf(b, axiom, ~p(c) | q). cnf(c, negated_conjecture, ~q). cnf(d, axiom, r).",
        &[],
    );
    assert!(run.err.contains("4 clauses read, 1 kept, 3 subsumed, 1 shortened by 2 literals"), "{}", run.err);
    assert!(run.err.contains("unsatisfiable"));
    assert_eq!(run.output(), format!("cnf(b_sr, negated_conjecture, $false, {BY}[b,a,c])).\n"));
    assert_simplifies("cnf(a, axiom, p). cnf(b, axiom, $false).", &["cnf(b, axiom, $false)."]);
}

#[test]
fn truth_values_keep_their_meaning() {
    assert_simplifies(
        "cnf(a, axiom, $true). cnf(b, axiom, p | $false | ~$true).
         cnf(c, axiom, ~$false | q). cnf(d, axiom, $true | r).",
        &["cnf(a, axiom, $true).", "cnf(b, axiom, p).", "cnf(c, axiom, ~$false | q)."],
    );
}

#[test]
fn a_conjecture_is_no_premise_and_is_never_changed() {
    let clauses = ["cnf(a, conjecture, p(X)).", "cnf(b, axiom, p(c) | q).", "cnf(c, conjecture, p(c) | q | r)."];
    assert_simplifies(&clauses.concat(), &clauses);
}

#[test]
fn a_hint_is_no_premise_and_is_never_changed() {
    let clauses = [
        "cnf(h1, axiom, $hint(m(X,Y))).",
        "cnf(h2, axiom, $hint(m(inv(X),m(X,Y)))).",
        "cnf(h3, axiom, ~$hint(m(a,b)) | p).",
        "cnf(a, axiom, p).",
    ];
    assert_simplifies(&clauses.concat(), &clauses);
    let with_empty = [clauses[0], "tff(h, axiom, ![X: $int]: ($hint($uminus(X)))).", "cnf(a, axiom, $false)."];
    let run = simplify(with_empty.concat(), &["--quiet"]);
    assert_eq!((run.out.lines().collect::<Vec<_>>(), run.err.as_str()), (with_empty.to_vec(), ""));
}

#[test]
fn an_unknown_role_is_named_and_its_clause_left_alone() {
    let run = simplify("cnf(a, axiom, rains).\ncnf(g, conjecure, ~rains).", &[]);
    run.assert_warned("warning: <stdin>:2: clause g has the unknown role conjecure, so it is neither used nor changed");
    assert!(!run.err.contains("unsatisfiable"));
    assert_eq!(run.out, "cnf(a, axiom, rains).\ncnf(g, conjecure, ~rains).\n");

    let run = simplify("cnf(g, conjecure, p).\n".repeat(1_000), &["--quiet"]);
    run.assert_warned("in all, 1000 clauses have an unknown role");
    assert_eq!(run.err.lines().count(), 21);
}

#[test]
fn what_is_derived_from_the_goal_has_its_role() {
    assert_simplifies(
        "cnf(goal, negated_conjecture, ~wet(X) | cold(X)). cnf(fact, axiom, wet(X) | cold(X)).
         cnf(next, lemma, ~cold(ice) | hard(ice) | p). cnf(own, lemma, ~q | r). cnf(q, axiom, q).",
        &[
            &format!("cnf(fact_sr, negated_conjecture, cold(X), {BY}[fact,goal]))."),
            &format!("cnf(next_sr, negated_conjecture, hard(ice) | p, {BY}[next,fact_sr]))."),
            &format!("cnf(own_sr, lemma, r, {BY}[own,q]))."),
            "cnf(q, axiom, q).",
        ],
    );
    simplify("cnf(a, axiom, p(X)). cnf(goal, negated_conjecture, p(c)).", &[]).assert_warned("no negated conjecture");
}

#[test]
fn a_literal_that_a_cut_rests_on_is_not_cut_with_it() {
    // The premise could cut either of the two literals, but not both.
    let rest: String = (0..100).map(|index| format!(" | r(c{index})")).collect();
    let problem = format!("cnf(swap, axiom, ~p(X,Y) | p(Y,X)). cnf(long, axiom, ~p(a,b) | ~p(b,a){rest}).");
    assert_eq!(simplify(problem, &[]).output().matches("~p(").count(), 2);
}

#[test]
fn repeated_names_are_kept_with_a_warning_if_one_is_a_parent() {
    let run = simplify("cnf(a, axiom, p). cnf(a, axiom, ~p | q). cnf(a, axiom, ~p | r).", &["--quiet"]);
    assert!(run.err.contains("several clauses have that name"));
    let names: Vec<_> = run.out.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(names, ["cnf(a", "cnf(a_sr", "cnf(a_sr2"]);
    assert_eq!(simplify("cnf(a, axiom, p). cnf(a, axiom, q).", &["--quiet"]).err, "");
}

#[test]
fn options_choose_the_rule_and_the_budget() {
    let problem = "cnf(a, axiom, p). cnf(b, axiom, p | q). cnf(c, axiom, ~p | r).";
    let lines = |options: &[&str]| simplify(problem, options).output().lines().map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(lines(&["--rule", "subsumption"])[1..], ["cnf(c, axiom, ~p | r)."]);
    assert_eq!(
        lines(&["--rule", "resolution"])[1..],
        ["cnf(b, axiom, p | q).", &format!("cnf(c_sr, axiom, r, {BY}[c,a])).")]
    );
    let repeated = "cnf(a, axiom, p(X) | p(Y)). cnf(b, axiom, p(c)).";
    assert_eq!(simplify(repeated, &["--rule", "set-subsumption"]).output(), "cnf(a, axiom, p(X) | p(Y)).\n");
    // One step is enough to look a ground unit up, but not to search the index.
    let run = simplify("cnf(a, axiom, p(X)). cnf(b, axiom, p(c) | q).", &["--budget", "1"]);
    assert!(run.err.contains("the budget ran out"));
    assert_eq!(run.output().lines().count(), 2);
}

#[test]
fn an_empty_problem_is_called_empty() {
    for text in ["", "% nothing\n"] {
        let run = simplify(text, &["--quiet"]);
        assert!(run.err.contains("the problem is empty") && run.err.contains("clausifier"));
        assert_eq!(run.output(), "");
    }
}

/// Checked pair by pair, without the clause set that the command uses.
#[test]
fn random_problems_reach_a_fixpoint_that_covers_the_input() {
    let (mut random, mut checker, mut shortened) = (Random(1), Checker::new().unwrap(), 0);
    for round in 0..60 {
        let terms = ["X", "Y", "a", "b", "c", "f(X)", "f(a)"];
        let input: String =
            (0..60).map(|id| format!("cnf(c{id}, axiom, {}).\n", random.clause(2, 4, &terms))).collect();
        let options = ["--engine", ["auto", "direct", "indirect"][round % 3]];
        let output = simplify(&input, &options).output();
        assert_eq!(simplify(&input, &options).output(), output, "the output is deterministic");
        assert_eq!(simplify(&output, &[]).output(), output, "nothing is left to do");

        let (terms, mut names) = (Terms::new().unwrap(), Names::default());
        let mut read = |text: &str| Problem::read("text", text.as_bytes(), None, &terms, &mut names).unwrap().clauses;
        let (before, after) = (read(&input), read(&output));
        let mut verdict = |side: &[Literal], main: &[Literal]| {
            checker.check(&terms, side, main, Rule::Both, &Options::default()).unwrap()
        };
        for main in &before {
            assert!(after.iter().any(|side| verdict(&side.literals, &main.literals) == Verdict::Subsumed), "{input}");
        }
        for main in &after {
            let mut others = after.iter().filter(|side| side.name != main.name);
            assert!(others.all(|side| verdict(&side.literals, &main.literals) == Verdict::None), "{input}");
            let Some(record) = &main.annotations else { continue };
            shortened += 1;
            for parent in record.strip_prefix(BY).unwrap().trim_matches(['[', ']', ')']).split(',') {
                assert!(parent != main.name && before.iter().chain(&after).any(|clause| clause.name == parent));
            }
        }
    }
    assert!(shortened > 100, "only {shortened} clauses were shortened");
}

fn chain(length: usize) -> String {
    let links =
        (0..length).rev().map(|link| format!("cnf(c{link}, axiom, ~p{link}(X{link}) | p{}(X{link})).\n", link + 1));
    links.chain(["cnf(start, axiom, p0(X)).".to_owned()]).collect()
}

#[test]
fn a_long_chain_propagates_to_its_end() {
    let output = simplify(chain(5_000), &[]).output();
    assert_eq!(output.lines().count(), 5_001);
    assert!(output.starts_with(&format!("cnf(c4999_sr, axiom, p5000(X4999), {BY}[c4999,c4998_sr])).\n")));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let file = folder("pipe", &[("chain.p", chain(5_000).as_bytes())]).join("chain.p");
    let mut child = satsr(&["simplify"]).arg(file).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = satsr(&["check", "p", "p"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
}
