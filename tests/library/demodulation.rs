//! Subsumption demodulation shows exactly the candidates of its definition, for pairs and for clause sets.

use satsr::Predicate::{Equality, Plain};
use satsr::text::Names;
use satsr::{Checker, Choice, ClauseSet, Directions, Options, Query, Rewrite, Rewrites, Sides, Terms};

use crate::model::demodulators::{any_sides, demodulator, rewritable};
use crate::model::families::{Pair, near_symmetry};
use crate::model::generate::Shape;
use crate::model::random::Random;
use crate::model::rewrite_simulation::RewriteSimulation;
use crate::model::rewriting::Candidate;
use crate::model::tree::{Lit, Tree, clause_variables, new_store};
use crate::model::verify::ENGINES;
use crate::model::verify_rewrites::{Expectation, verify_demodulation};

/// Verifies `count` pairs. Some must have no candidate, and some one that `is_notable`.
fn verify_shape(count: usize, shape: Shape, is_notable: impl Fn(&Expectation, &Candidate) -> bool) {
    let (mut terms, mut checker, mut empty, mut notable) = (shape.store(), Checker::new().unwrap(), 0, 0);
    for seed in 0..count as u64 {
        let random = &mut Random::seeded(seed);
        let side = demodulator(&shape, random);
        let (sides, main) = (any_sides(random, &side), rewritable(&shape, random, &side));
        let Some(expectation) = Expectation::of(&side, &sides, &main) else { continue };
        empty += usize::from(expectation.candidates.is_empty());
        notable += usize::from(expectation.candidates.iter().any(|candidate| is_notable(&expectation, candidate)));
        verify_demodulation(&terms, &mut checker, random, expectation);
        if seed % 16 == 0 {
            terms.collect(&mut [], &[], &[]).unwrap();
        }
    }
    assert!(empty.min(notable) > count / 50, "{empty} and {notable} of {count}");
}

fn has_condition(expectation: &Expectation, _: &Candidate) -> bool {
    expectation.side.len() > 1
}

/// The conclusions of all candidates, as text.
fn conclusions(side: &str, sides: &[Sides], main: &str, options: &Options) -> Vec<String> {
    let (terms, mut names, mut shown) = (Terms::new().unwrap(), Names::default(), Vec::new());
    let [side, main] = [side, main].map(|text| names.parse_clause(&terms, text).unwrap());
    let mut reject = |rewrite: &Rewrite| {
        shown.push(rewrite.clone());
        false
    };
    let answer = &mut Rewrites::default();
    Checker::new().unwrap().demodulate(&terms, &side, sides, &main, options, &mut reject, answer).unwrap();
    assert!(answer.is_complete() && answer.as_slice().is_empty());
    let print = |rewrite: &Rewrite| {
        let conclusion = rewrite.conclusion(&terms, &side, &main).unwrap();
        names.clause_to_text(&terms, &conclusion, satsr::text::Sharing::Labels).unwrap().replace(' ', "")
    };
    let mut texts: Vec<_> = shown.iter().map(print).collect();
    texts.sort();
    texts.dedup();
    texts
}

#[test]
fn known_pairs() {
    let cases: [(&str, &[Sides], &str, &[&str]); 10] = [
        ("f(X) = X | ~q(X)", &[Sides::FIRST; 2], "p(f(a)) | ~q(a)", &["p(a)|~q(a)"]),
        ("f(X) = X | ~q(X)", &[], "p(f(a)) | ~q(a)", &["p(a)|~q(a)", "p(f(f(a)))|~q(a)"]),
        ("f(X) = X | ~q(X)", &[Sides::NONE; 2], "p(f(a)) | ~q(a)", &[]),
        ("a = b", &[], "r(a, a)", &["r(a,b)", "r(b,a)"]),
        ("a != b", &[], "p(a)", &[]),
        // The literal that the condition lands on is not rewritten, and the condition is a multiset.
        ("a = b | p(a)", &[], "p(a)", &[]),
        ("a = b | q(X) | q(Y)", &[], "p(a) | q(c)", &[]),
        // The right side's variables must be bound, if only by the condition.
        ("f(a) = g(Y)", &[], "p(f(a))", &[]),
        ("f(a) = g(Y) | q(Y)", &[], "p(f(a)) | q(b) | q(c)", &["p(g(b))|q(b)|q(c)", "p(g(c))|q(b)|q(c)"]),
        ("r2(X, Y) = r2(Y, X)", &[], "p(r2(a, a))", &[]),
    ];
    for (side, sides, main, expected) in cases {
        for options in ENGINES.map(|engine| Options::default().engine(engine)) {
            assert_eq!(conclusions(side, sides, main, &options), expected, "{side} on {main}, {options:?}");
        }
    }
}

/// How many candidates are shown to a host that always makes this choice, where C has 13! placements.
fn offers(equation: &str, target: &str, choice: Choice, options: Options) -> usize {
    let (terms, mut names, mut offers) = (Terms::new().unwrap(), Names::default(), 0);
    let [side, main] = [(equation, "X", 12), (target, "c", 13)].map(|(first, argument, count)| {
        let rest = String::from_iter((0..count).map(|number| format!(" | p({argument}{number})")));
        names.parse_clause(&terms, format!("{first}{rest}")).unwrap()
    });
    let mut choose = |_: &Rewrite| {
        offers += 1;
        choice
    };
    let (sides, options, answer) = ([Sides::FIRST; 13], options.budget(2_000_000), &mut Rewrites::default());
    Checker::new().unwrap().demodulate_scoped(&terms, &side, &sides, &main, &options, &mut choose, answer).unwrap();
    assert!(answer.is_complete() && answer.as_slice().is_empty(), "{equation} on {target}, {options:?}");
    offers
}

#[test]
fn a_rejection_ends_all_the_placements_that_it_covers() {
    let cases = [
        ("g(Y,Z) = g(Z,Y)", "q(g(a,b), g(b,a))", Choice::RejectPair, 1),
        ("g(Y,Z) = g(Z,Y)", "q(g(a,b), g(b,a))", Choice::RejectOccurrence, 2),
        ("g(Y,Z) = g(Z,Y)", "q(g(a,b), g(b,a))", Choice::RejectInstance, 2),
        ("f(Y) = h(X3)", "q(f(a), f(f(b)))", Choice::RejectOccurrence, 3),
        ("f(Y) = h(X3)", "q(f(a), f(f(b)))", Choice::RejectInstance, 3 * 13),
        ("f(Y) = g(X3,X7)", "q(f(a), b)", Choice::RejectInstance, 13 * 12),
        // What changes nothing is no candidate, wherever C goes.
        ("g(Y,Z) = g(Z,Y)", "q(g(a,a), b)", Choice::RejectCandidate, 0),
        ("f(Y) = f(X3)", "q(f(c0), f(c1))", Choice::RejectInstance, 2 * 12),
    ];
    for (equation, target, choice, expected) in cases {
        for options in ENGINES.map(|engine| Options::default().engine(engine)) {
            assert_eq!(offers(equation, target, choice, options), expected, "{equation}, {choice:?}, {options:?}");
        }
    }
}

#[test]
fn a_long_condition_is_not_searched_again_for_each_occurrence() {
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let chain = |name: &str| String::from_iter((0..30).map(|at| format!(" | ~e{at}({name}{at}, {name}{})", at + 1)));
    let side = names.parse_clause(&terms, format!("X29 = X30{}", chain("X"))).unwrap();
    let unbroken = format!("q(c29){}", chain("c"));
    for (main, rewrites) in [(unbroken.replace("e20(c20", "e20(d"), 0), (unbroken, 1)] {
        let (main, answer) = (names.parse_clause(&terms, main).unwrap(), &mut Rewrites::default());
        let (options, mut offers) = (Options::default().budget(400), 0);
        let mut reject = |_: &Rewrite| {
            offers += 1;
            false
        };
        checker.demodulate(&terms, &side, &[], &main, &options, &mut reject, answer).unwrap();
        assert_eq!((answer.is_complete(), offers), (true, rewrites));
    }
}

#[test]
fn repeated_literals() {
    verify_shape(2000, Shape::tiny(), has_condition);
}

#[test]
fn several_equations() {
    verify_shape(2000, Shape::equational(), has_condition);
    verify_shape(500, Shape::values(2), has_condition);
}

#[test]
fn typical_clauses_and_large_numbers() {
    verify_shape(1500, Shape::typical(), has_condition);
    verify_shape(1000, Shape::sparse(), has_condition);
}

#[test]
fn sorts_without_declarations() {
    verify_shape(1500, Shape::sorted(), |it, candidate| it.side[candidate.equation].arguments.len() == 3);
}

#[test]
fn a_variable_as_the_left_side_takes_terms_of_its_sort() {
    verify_shape(3000, Shape { literals: 1..=3, ..Shape::polymorphic() }, |it, candidate| {
        let mut condition = it.side.clone();
        let equation = condition.remove(candidate.equation).arguments;
        let is_free = |tree: &Tree| matches!(tree, Tree::Variable(it) if !clause_variables(&condition).contains(it));
        is_free(&equation[usize::from(candidate.reversed)]) && equation.get(2).is_some_and(is_free)
    });
}

#[test]
fn binders() {
    for shape in [Shape::binders(), Shape::applications()] {
        verify_shape(1500, shape, |_, candidate| candidate.path.len() > 2);
    }
}

#[test]
fn deep_and_heavy_terms() {
    verify_shape(100, Shape::heavy(), |_, candidate| candidate.path.len() > 5);
}

#[test]
fn long_clauses() {
    verify_shape(100, Shape::long(), has_condition);
}

#[test]
fn hard_pairs_as_conditions() {
    let (terms, mut checker, mut fruitful) = (new_store(), Checker::new().unwrap(), 0);
    for seed in 0..500 {
        let random = &mut Random::seeded(seed);
        let (mut side, mut main) = if seed % 8 == 0 { Pair::small(random).premises() } else { near_symmetry(random) };
        let bound = Tree::Variable(random.pick(&Vec::from_iter(clause_variables(&side))));
        side.push(Lit::atom(Equality, vec![Tree::constant(0), Tree::function(17, vec![bound])]));
        main.push(Lit::atom(Plain(0xf001), vec![Tree::constant(0)]));
        let sides = [vec![Sides::NONE; side.len() - 1], vec![Sides::FIRST]].concat();
        if let Some(expectation) = Expectation::of(&side, &sides, &main) {
            fruitful += usize::from(!expectation.candidates.is_empty());
            verify_demodulation(&terms, &mut checker, random, expectation);
        }
    }
    assert!(fruitful > 10, "{fruitful}");
}

fn simulate(shape: Shape, steps: usize) {
    for (seed, directions) in (0..).zip([Directions::Both, Directions::Forward, Directions::Backward]) {
        let (mut simulation, mut random) = (RewriteSimulation::new(shape.clone(), directions), Random::seeded(seed));
        let has_met_every_ending = (0..4).any(|_| {
            (0..steps).for_each(|_| simulation.step(&mut random));
            let seen = &simulation.endings;
            seen.no_candidate.min(seen.all_rejected).min(seen.rewritten).min(seen.incomplete) > 0
        });
        assert!(has_met_every_ending, "{:?}", simulation.endings);
    }
}

#[test]
fn sets_of_equations() {
    simulate(Shape::tiny(), 400);
    simulate(Shape::equational(), 400);
}

#[test]
fn sets_of_typical_clauses() {
    simulate(Shape::typical(), 500);
    simulate(Shape::sparse(), 400);
}

#[test]
fn sets_with_sorts() {
    simulate(Shape::sorted(), 400);
    simulate(Shape::polymorphic(), 500);
}

#[test]
fn sets_with_binders() {
    simulate(Shape::binders(), 400);
    simulate(Shape::applications(), 400);
}

#[test]
fn sets_of_heavy_and_long_clauses() {
    simulate(Shape { heavy: 8, ..Shape::heavy() }, 150);
    simulate(Shape::long(), 150);
}

#[test]
fn a_set_of_thousands_that_shrinks_again() {
    let mut simulation = RewriteSimulation::new(Shape { literals: 3..=5, ..Shape::typical() }, Directions::Both);
    let random = &mut Random::seeded(0);
    for step in 0..4000 {
        if step < 2000 {
            simulation.insert(random)
        } else {
            simulation.mirror.remove(random)
        }
        if step % 100 == 0 {
            simulation.query(random);
        }
    }
    assert!(simulation.endings.rewritten > 0 && simulation.mirror.set.is_empty(), "{:?}", simulation.endings);
}

#[test]
fn a_set_tells_the_sides_that_it_was_given() {
    let (terms, mut names) = (Terms::new().unwrap(), Names::default());
    let clause = names.parse_clause(&terms, "b = a | a = c | d = f(d)").unwrap();
    let (mut set, sides) =
        (ClauseSet::for_demodulation(&terms, Directions::Forward), [Sides::SECOND, Sides::NONE, Sides::FIRST]);
    set.insert_demodulator(&terms, 1, &clause, &sides).unwrap();
    set.insert(&terms, 2, &clause).unwrap();
    assert_eq!((set.sides(1).unwrap(), set.sides(2).unwrap()), (sides.into(), vec![Sides::BOTH; 3]));
    assert!(set.insert_demodulator(&terms, 3, &clause, &sides[..2]).is_err() && set.len() == 2);
}

#[test]
fn conditions_that_differ_only_in_their_variables_are_no_candidates() {
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let (mut premises, mut targets) =
        [Directions::Forward, Directions::Backward].map(|it| ClauseSet::for_demodulation(&terms, it)).into();
    // Each order of four variables on the right, against a fixed one on the left.
    let orders = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let pairs: Vec<_> = (orders.filter(|order| (0..4).all(|variable| order.contains(&variable))))
        .map(|[a, b, c, d]| format!("p(f(f(X0,X1),f(X2,X3)), f(f(X{a},X{b}),f(X{c},X{d})))"))
        .map(|condition| {
            ["a = b", "q(a)"].map(|rest| names.parse_clause(&terms, format!("{rest} | {condition}")).unwrap())
        })
        .collect();
    let (sides, query, answer) = ([Sides::FIRST; 2], Query::default(), &mut Rewrites::default());
    for (id, [side, main]) in (0..).zip(&pairs) {
        premises.insert_demodulator(&terms, id, side, &sides).unwrap();
        targets.insert(&terms, id, main).unwrap();
    }
    for (id, [side, main]) in (0..).zip(&pairs) {
        premises.demodulate_forward(&terms, &mut checker, main, &query, &mut |_| true, answer).unwrap();
        assert_eq!(answer.as_slice().iter().map(|rewrite| rewrite.id).collect::<Vec<_>>(), [id]);
        targets.demodulate_backward(&terms, &mut checker, side, &sides, &query, &mut |_| true, answer).unwrap();
        assert_eq!(answer.as_slice().iter().map(|rewrite| rewrite.id).collect::<Vec<_>>(), [id]);
    }
    let candidates = checker.statistics().candidates;
    assert!(candidates < 3 * pairs.len() as u64, "{candidates} candidates");
}
