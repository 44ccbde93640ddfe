//! Random pairs: every engine, rule and vector path against the oracle.

use satsr::{Checker, Options, Rule, Terms, Verdict};

use crate::model::generate::{Shape, colouring};
use crate::model::random::Random;
use crate::model::simulation::Outcomes;
use crate::model::tree::{Lit, new_declared_store, new_store};
use crate::model::verify::{on_each_path, verify_pair};

/// Verifies `count` pairs, and makes sure that each verdict was common and that the oracle seldom gave up.
fn verify_in(mut terms: Terms, count: usize, mut pair: impl FnMut(&mut Random) -> (Vec<Lit>, Vec<Lit>)) {
    let (mut checker, mut seen) = (Checker::new().unwrap(), Outcomes::default());
    for seed in 0..count as u64 {
        let mut random = Random::seeded(seed);
        let (side, main) = pair(&mut random);
        let truth = verify_pair(&terms, &mut checker, &mut random, (&side, &main));
        seen.count(truth.map_or(Verdict::Unknown, |truth| truth.verdicts(Rule::Both)[0]));
        // Ids are given out again, so anything that the checker remembers by id goes stale.
        if seed % 16 == 0 {
            terms.collect(&mut [], &[], &[]).unwrap();
        }
    }
    assert!(seen.none.min(seen.subsumed).min(seen.resolved) > count / 20 && seen.incomplete <= count / 10, "{seen:?}");
}

fn verify_many(count: usize, pair: impl FnMut(&mut Random) -> (Vec<Lit>, Vec<Lit>)) {
    verify_in(new_store(), count, pair);
}

fn verify_shape(count: usize, shape: Shape) {
    verify_in(shape.store(), count, |random| shape.pair(random));
}

#[test]
fn repeated_literals_and_tautologies() {
    verify_shape(6000, Shape::tiny());
}

#[test]
fn equality_and_symmetric_predicates() {
    verify_shape(4000, Shape::equational());
}

#[test]
fn sorts_with_variables() {
    verify_shape(3000, Shape::sorted());
}

#[test]
fn large_numbers_and_arities() {
    verify_shape(2000, Shape::sparse());
}

#[test]
fn typical_clauses() {
    verify_shape(3000, Shape::typical());
}

#[test]
fn unit_clauses() {
    verify_shape(3000, Shape::units());
}

#[test]
fn deep_and_heavy_terms() {
    verify_shape(500, Shape::heavy());
}

#[test]
fn long_clauses() {
    verify_shape(150, Shape::long());
}

#[test]
fn short_side_premises_in_long_main_premises() {
    let (short, long) = (Shape::typical(), Shape { literals: 25..=140, ..Shape::typical() });
    verify_many(300, |random| {
        let (side, mut main) = Shape { literals: 3..=6, ..short.clone() }.pair(random);
        main.extend(long.clause(random));
        random.shuffle(&mut main);
        (side, main)
    });
}

#[test]
fn long_side_premises_on_short_main_premises() {
    verify_many(300, |random| {
        let (mut side, main) = Shape { literals: 1..=4, ..Shape::equational() }.pair(random);
        if random.percent(70) {
            side = side.iter().cycle().take(random.within(&(60..=70))).cloned().collect();
        }
        (side, main)
    });
}

#[test]
fn equations_over_two_and_three_values() {
    verify_shape(800, Shape::values(2));
    verify_shape(800, Shape::values(3));
}

#[test]
fn binders_and_applications() {
    verify_shape(3000, Shape::binders());
    verify_shape(1500, Shape::applications());
    verify_shape(200, Shape { heavy: 30, ..Shape::binders() });
    verify_shape(60, Shape { functions: Shape::binders().functions, depth: 2, is_declared: true, ..Shape::long() });
}

#[test]
fn graphs() {
    verify_shape(600, Shape::graphs());
}

#[test]
fn colourings() {
    verify_many(120, |random| {
        let vertices = random.within(&(4..=24));
        colouring(random, vertices)
    });
}

#[test]
fn all_shapes_on_one_checker() {
    let shapes = Shape::all_and_declared();
    verify_in(new_declared_store(), 400, |random| random.pick(&shapes).pair(random));
}

#[test]
fn every_column_of_every_length_counts_and_none_past_the_end() {
    let (terms, mut checker) = (new_store(), Checker::new().unwrap());
    let literals: Vec<_> =
        (100..166).map(|predicate| terms.literal(predicate % 3 == 0, predicate, &[]).unwrap()).collect();
    for options in on_each_path(Options::default()) {
        // Longest first, so that the checker has seen the columns past the end.
        for length in (0..=literals.len()).rev() {
            for (column, &literal) in literals.iter().enumerate() {
                let verdicts = [literal, !literal]
                    .map(|side| checker.check(&terms, &[side], &literals[..length], Rule::Both, &options).unwrap());
                let expected =
                    if column < length { [Verdict::Subsumed, Verdict::Resolved(column)] } else { [Verdict::None; 2] };
                assert_eq!(verdicts, expected, "column {column} of {length}");
            }
        }
    }
}
