//! Many cuts of one long clause: the right result, for work that grows as the input does.

use satsr::text::{Names, Problem};
use satsr::{Checker, Literal, Options, Rule, Terms, Verdict};

use crate::random::Random;
use crate::run::simplify;

const BY: &str = "inference(subsumption_resolution,[status(thm)],";

/// `pattern` for each number below `size`, which stands for `#`, while `+` is the next.
fn each(pattern: &str, size: usize) -> Vec<String> {
    (0..size).map(|index| pattern.replace('#', &index.to_string()).replace('+', &(index + 1).to_string())).collect()
}

/// The output, and how many literals the library was asked about. The budget bounds what else each call does.
fn simplify_counting(problem: String, size: usize) -> (String, u64) {
    let run = simplify(problem, &["--quiet", "--statistics", "--budget", &(100 * size).to_string()]);
    assert!(!run.err.contains("warning"), "{}", run.err);
    let literals = run.err.split(' ').rev().nth(1).and_then(|literals| literals.parse().ok()).expect(&run.err);
    (run.output(), literals)
}

#[track_caller]
fn assert_linear(name: &str, work: impl Fn(usize) -> u64) {
    let (small, large) = (work(300), work(3_000));
    assert!(large < 15 * small && large < 100 * 3_000, "{name}: {small}, then {large}");
}

/// A clause that has the literals `main` for each number and then `rest`, and a premise for each number if it has one.
struct Family {
    premise: &'static str,
    main: &'static [&'static str],
    rest: &'static str,
    /// Which of `main` stay.
    left: &'static [&'static str],
}

impl Family {
    fn work(&self, size: usize) -> u64 {
        let clause = |patterns: &[&str]| {
            // The group of `q` is reversed, so that neighbours in the clause have nothing in common.
            let mut groups: Vec<_> = patterns.iter().map(|pattern| each(pattern, size)).collect();
            groups.iter_mut().filter(|group| group[0].starts_with('q')).for_each(|group| group.reverse());
            groups.push(vec![self.rest.to_owned()]);
            groups.concat().join(" | ")
        };
        let count = if self.premise.contains('#') { size } else { 1 };
        let premises = each(&format!("cnf(c#, axiom, {}).\n", self.premise), count).concat();
        let problem = format!("cnf(long, axiom, {}).\n{premises}", clause(self.main));
        let (output, literals) = simplify_counting(problem, size);
        let parents = each(",c#", count).concat();
        let expected = format!("cnf(long_sr, axiom, {}, {BY}[long{parents}])).\n{premises}", clause(self.left));
        assert!(output == expected, "{} at {size}: {output:.300}", self.premise);
        literals
    }
}

#[test]
fn ten_times_the_cuts_take_about_ten_times_the_work() {
    let family = |premise, main, rest, left| Family { premise, main, rest, left };
    for family in [
        family("~p(c#) | r", &["p(c#)"], "r | s", &[]),
        family("~p(c#)", &["p(c#)", "q(c#)"], "r", &["q(c#)"]),
        family("~p(c#,X)", &["p(c#,Y)"], "r", &[]),
        family("c# != f(X)", &["f(d#) = c#"], "r", &[]),
        family("~p(X)", &["p(c#)"], "r", &[]),
        family("~p(X) | r", &["p(c#)"], "r | s", &[]),
        family("~p(c#) | q(X)", &["p(c#)", "q(d#)"], "r", &["q(d#)"]),
        family("~p(c#,X) | q(X)", &["p(c#,d#)", "q(d#)"], "r", &["q(d#)"]),
        family("~p(X) | q(X)", &["p(c#)", "q(c#)"], "r", &["q(c#)"]),
    ] {
        assert_linear(family.premise, |size| family.work(size));
    }
}

/// Each literal but the last can be cut while the next is there, so the order of the cuts decides which stay.
#[test]
fn a_ladder_is_cut_by_one_premise_for_each_lost_literal() {
    assert_linear("ladder", |size| {
        let long = format!("cnf(long, axiom, {} | s).\n", each("p#", size + 1).join(" | "));
        let (output, literals) = simplify_counting(long + &each("cnf(c#, axiom, ~p# | p+).\n", size).concat(), size);
        let (clause, record) = output.strip_prefix("cnf(long_sr, axiom, ").unwrap().split_once(" | s, ").unwrap();
        let left: Vec<usize> = clause.split(" | ").map(|literal| literal[1..].parse().unwrap()).collect();
        assert!(left.last() == Some(&size) && left.is_sorted_by(|one, next| one + 1 < *next), "{left:?}");
        let parents: String = (0..size).filter(|rung| !left.contains(rung)).map(|rung| format!(",c{rung}")).collect();
        assert!(record.starts_with(&format!("{BY}[long{parents}])).\n")));
        literals
    });
}

#[test]
fn a_clause_is_subsumed_rather_than_cut() {
    let cutters = each("cnf(c#, axiom, ~p(c#) | r).\n", 2_000).concat() + "cnf(last, axiom, p(c7) | p(c8) | s).\n";
    let long = format!("cnf(long, axiom, {} | r | s).", each("p(c#)", 2_000).join(" | "));
    assert_eq!(simplify(cutters.clone() + &long, &[]).output(), cutters);
}

/// Checked pair by pair: the parents, applied in some order, lead to the result, and nothing simplifies that.
#[test]
fn random_long_clauses_are_cut_by_their_parents_and_no_further() {
    let (mut random, mut checker, mut cuts) = (Random(5), Checker::new().unwrap(), 0);
    for round in 0..40 {
        let constants = each("c#", 10 + 3 * round);
        let mut pick = |choices: &[&str]| choices[random.below(choices.len())].to_owned();
        let constants = Vec::from_iter(constants.iter().map(String::as_str));
        let arguments = [&constants[..4], &["X", "Y", "X", "Y"]].concat();
        let mut input = String::new();
        for index in 0..12 {
            let [a, b, c, d] = [(); 4].map(|()| pick(&arguments));
            // The signs keep the premises from simplifying each other into the empty clause.
            let (cut, needed) = (pick(&["p", "q"]), pick(&["r", "s"]));
            input += &format!("cnf(c{index}, axiom, ~{cut}({a},{b}) | {needed}({c},{d})).\n");
        }
        let literal = |_| format!("{}({},{})", pick(&["p", "q", "r", "s"]), pick(&constants), pick(&constants));
        input += &format!("cnf(long, axiom, {}).\n", Vec::from_iter((0..200).map(literal)).join(" | "));

        let (terms, mut names) = (Terms::new().unwrap(), Names::default());
        let mut read = |text: &str| Problem::read("text", text.as_bytes(), None, &terms, &mut names).unwrap().clauses;
        let (before, after) = (read(&input), read(&simplify(&input, &[]).output()));
        let mut check = |side: &[Literal], main: &[Literal], rule| {
            checker.check(&terms, side, main, rule, &Options::default()).unwrap()
        };
        let (result, premises) = after.split_last().unwrap();
        assert!(premises.iter().all(|side| check(&side.literals, &result.literals, Rule::Both) == Verdict::None));
        let record = result.annotations.as_deref().unwrap_or_default();
        let parents = Vec::from_iter(premises.iter().filter(|side| record.split([',', ']']).any(|at| at == side.name)));
        // No literal that a cut rests on can itself be cut, so the result has them all.
        for &lost in before[12].literals.iter().filter(|literal| !result.literals.contains(literal)) {
            let main = [&[lost], &result.literals[..]].concat();
            assert!(parents.iter().any(|side| check(&side.literals, &main, Rule::ResolutionAt(0)) != Verdict::None));
            cuts += 1;
        }
    }
    assert!(cuts > 200, "only {cuts} literals were cut");
}
