//! The methods of `auto` together, against the paper's method alone. With the usual thresholds a small pair never changes
//! hands, so these tests lower them.

use std::collections::BTreeSet;

use super::stages::Stages;
use super::thresholds::Thresholds;
use crate::support::hash::mix;
use crate::text::Names;
use crate::{Checker, Condensation, Engine, Literal, Options, Rewrite, Rewrites, Rule, Terms, Verdict};

const SHORT_SLICES: Thresholds =
    Thresholds { most_further_steps: 1, first_slice: 16, steps_for_each_match: 0, ..Thresholds::USUAL };

/// Each leaves a pair to fewer methods: to all, to propagation, to it until its trail is full, to the solver, and to
/// the search.
const THRESHOLDS: [Thresholds; 5] = [
    SHORT_SLICES,
    Thresholds {
        largest_match_set: 0,
        most_supports: 0,
        smallest_lazy_clique: 4,
        unshared_projections: 0,
        ..SHORT_SLICES
    },
    Thresholds { largest_match_set: 0, most_table_entries: 260, ..SHORT_SLICES },
    Thresholds { most_table_entries: 0, ..SHORT_SLICES },
    Thresholds { most_table_entries: 0, largest_match_set: 50, ..SHORT_SLICES },
];

fn checker_with(thresholds: Thresholds) -> Checker {
    let mut checker = Checker::new().unwrap();
    checker.decider.stages = Stages::with(thresholds).unwrap();
    checker
}

/// Random edges between distinct vertices, as text. One in `negated` has a minus sign.
fn graph(seed: u64, (vertex, vertices, edges): (char, u64, u64), is_symmetric: bool, negated: u64) -> String {
    let edge = |index: u64| {
        let draw = |part: u64, bound: u64| mix(mix(seed, vertex as u64), 3 * index + part) % bound;
        let from = draw(0, vertices);
        let to = (from + 1 + draw(1, vertices - 1)) % vertices;
        match (is_symmetric, draw(2, negated) == 0) {
            (true, is_negated) => format!("{vertex}{from} {}= {vertex}{to}", if is_negated { "!" } else { "" }),
            (false, is_negated) => format!("{}e({vertex}{from}, {vertex}{to})", if is_negated { "~" } else { "" }),
        }
    };
    (0..edges).map(edge).collect::<Vec<_>>().join(" | ")
}

fn parse(terms: &Terms, side: &str, main: &str) -> (Vec<Literal>, Vec<Literal>) {
    let mut names = Names::default();
    (names.parse_clause(terms, side).unwrap(), names.parse_clause(terms, main).unwrap())
}

/// Compares the verdicts on pairs of graphs, and returns the first checker.
fn compare_verdicts(count: u64, pair: impl Fn(u64) -> [String; 2]) -> Checker {
    let (mut checkers, mut direct, mut found) = (THRESHOLDS.map(checker_with), Checker::new().unwrap(), 0);
    for seed in 0..count {
        let (terms, [side, main]) = (Terms::new().unwrap(), pair(seed));
        let (side, main) = parse(&terms, &side, &main);
        for rule in [Rule::Subsumption, Rule::Resolution, Rule::SetSubsumption] {
            let right = direct.check(&terms, &side, &main, rule, &Options::default().engine(Engine::Direct)).unwrap();
            for (index, auto) in checkers.iter_mut().enumerate() {
                // Working the witness out asserts that its placements match.
                let (verdict, _) = auto.witness(&terms, &side, &main, rule, &Options::default()).unwrap();
                assert_eq!(verdict == Verdict::None, right == Verdict::None, "seed {seed}, {rule:?}, checker {index}");
            }
            found += u64::from(right != Verdict::None);
        }
    }
    assert!((count / 3..count * 8 / 3).contains(&found), "{found}");
    assert_eq!([1, 2, 4].map(|index| checkers[index].statistics().solver_calls), [0; 3]);
    checkers.into_iter().next().unwrap()
}

#[test]
fn verdicts_survive_changing_hands() {
    let auto = compare_verdicts(120, |seed| {
        let is_symmetric = seed % 2 == 0;
        let side = graph(seed, ('X', 7, if is_symmetric { 12 } else { 10 }), is_symmetric, u64::MAX);
        [side, graph(seed, ('c', 16, 36), is_symmetric, 12)]
    });
    assert!(auto.statistics().solver_calls > 20 && auto.statistics().conflicts > 20, "{:?}", auto.statistics());
}

/// Writes each vertex of a graph as a term with two parts, either of which it may share with another vertex.
fn with_compound_vertices(graph: &str, vertex: char) -> String {
    (0..10).fold(graph.to_owned(), |text, index| {
        let other = if vertex == 'X' { format!("Y{index}") } else { format!("d{}", index % 2) };
        text.replace(
            &format!("{vertex}{index}"),
            &format!("g({vertex}_{}, {other})", index - index % 2 * (index / 4 % 2)),
        )
    })
}

#[test]
fn counting_values_loses_no_solution() {
    compare_verdicts(150, |seed| {
        let members = 4 + seed % 2;
        let clique = (0..members).flat_map(|one| (0..one).map(move |other| format!("X{one} = X{other} | ")));
        let side = format!("{}p(X{})", String::from_iter(clique), seed % 4);
        let loops = ["", " | c0 = c0", " | c1 != c1", ""][(seed / 2 % 4) as usize];
        let main = format!("p(c2) | p(c3) | p(c4) | {}{loops}", graph(seed, ('c', 10, 24 + seed % 3 * 22), true, 12));
        if seed % 5 == 0 {
            [with_compound_vertices(&side, 'X'), with_compound_vertices(&main, 'c')]
        } else {
            [side, main]
        }
    });
}

#[test]
fn every_method_finds_a_core_of_the_same_size() {
    let (mut checkers, mut direct, mut shortened) = (THRESHOLDS.map(checker_with), Checker::new().unwrap(), 0);
    for seed in 0..100 {
        let terms = Terms::new().unwrap();
        let [first, second] = ['X', 'Y'].map(|vertex| graph(seed, (vertex, 7, 12 + seed % 12), seed % 3 > 0, u64::MAX));
        let (clause, _) = parse(&terms, &format!("{first} | {second} | p(X{})", seed % 14), "$false");
        let size = |checker: &mut Checker, engine| {
            let mut answer = Condensation::default();
            checker.condense(&terms, &clause, &Options::default().engine(engine), &mut answer).unwrap();
            answer.kept.len()
        };
        let right = size(&mut direct, Engine::Direct);
        assert_eq!(checkers.each_mut().map(|auto| size(auto, Engine::Auto)), [right; 5], "seed {seed}");
        shortened += usize::from(right < clause.len() / 2);
    }
    assert!(shortened > 20, "{shortened}");
}

#[test]
fn every_rewrite_is_shown_whichever_method_lists_it() {
    let (mut checkers, mut total, mut solver_calls) = (THRESHOLDS.map(checker_with), 0, 0);
    for seed in 0..100 {
        let checker = &mut checkers[seed as usize % THRESHOLDS.len()];
        let terms = Terms::new().unwrap();
        let side = format!("f(Y) = X0 | {}", graph(seed, ('X', 7, 9), false, u64::MAX));
        let (side, main) = parse(&terms, &side, &format!("q(f(a)) | {}", graph(seed, ('c', 14, 44), false, u64::MAX)));
        let [auto, direct] = [Engine::Auto, Engine::Direct].map(|engine| {
            let (mut shown, options) = (BTreeSet::new(), Options::default().engine(engine));
            let choose = &mut |rewrite: &Rewrite| {
                shown.insert((rewrite.witness.substitution.clone(), rewrite.witness.positions.clone()));
                false
            };
            checker.take_statistics();
            checker.demodulate(&terms, &side, &[], &main, &options, choose, &mut Rewrites::default()).unwrap();
            solver_calls += if engine == Engine::Auto { checker.statistics().solver_calls } else { 0 };
            shown
        });
        assert_eq!(auto, direct, "seed {seed}");
        total += auto.len();
    }
    assert!(total > 100 && solver_calls > 5, "{total} rewrites, {solver_calls} solver calls");
}
