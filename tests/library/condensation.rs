//! Condensation keeps a smallest subset that the clause maps into, and shows the map.

use satsr::text::Names;
use satsr::{Checker, Condensation, Options, Terms};

use crate::model::families::{Pair, near_symmetry};
use crate::model::generate::Shape;
use crate::model::oracle::maps_into;
use crate::model::random::Random;
use crate::model::tree::{Lit, new_store, show};
use crate::model::verify::{ENGINES, verify_condensation};

/// Verifies `count` clauses, and makes sure that both outcomes were common.
fn verify_many(count: usize, mut terms: Terms, mut clause: impl FnMut(&mut Random) -> Vec<Lit>) {
    let (mut checker, mut shortened) = (Checker::new().unwrap(), 0);
    for seed in 0..count as u64 {
        let random = &mut Random::seeded(seed);
        let clause = clause(random);
        shortened += usize::from(verify_condensation(&terms, &mut checker, random, &clause) < clause.len());
        if seed % 16 == 0 {
            terms.collect(&mut [], &[], &[]).unwrap();
        }
    }
    assert!(shortened.min(count - shortened) > count / 20, "{shortened} of {count}");
}

fn verify_shape(count: usize, shape: Shape) {
    verify_many(count, shape.store(), |random| shape.redundant(random));
}

#[test]
fn known_clauses() {
    let cases: [(&str, &[usize]); 8] = [
        ("$false", &[]),
        ("p(X) | p(a)", &[1]),
        ("p(X) | ~p(a)", &[0, 1]),
        ("p(X) | p(a) | q(X)", &[0, 1, 2]),
        ("p(X) | p(f(X))", &[0, 1]),
        ("f(X) = a | q(Y) | a = f(Y)", &[1, 2]),
        ("e(X,Y) | e(Y,Z) | e(Z,X) | e(U,V) | e(V,U)", &[0, 1, 2, 3, 4]),
        // No single literal can be merged with another: the whole square has to move at once.
        ("e(A,B) | e(B,C) | e(C,D) | e(D,A) | e(a,b) | e(b,a)", &[4, 5]),
    ];
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let mut answer = Condensation::default();
    for (text, kept) in cases {
        let clause = names.parse_clause(&terms, text).unwrap();
        for engine in ENGINES {
            checker.condense(&terms, &clause, &Options::default().engine(engine), &mut answer).unwrap();
            assert_eq!((&answer.kept[..], answer.complete), (kept, true), "{text} with {engine:?}");
        }
    }
}

#[test]
fn no_smaller_subset_of_all_will_do() {
    let (terms, mut checker) = (new_store(), Checker::new().unwrap());
    for seed in 0..600 {
        let random = &mut Random::seeded(seed);
        let mut clause = random.pick(&[Shape::tiny(), Shape::values(2), Shape::graphs()]).redundant(random);
        clause.truncate(6);
        let subset =
            |bits: u32| Vec::from_iter((0..clause.len()).filter(|at| bits >> at & 1 == 1).map(|at| clause[at].clone()));
        let targets = (0..1 << clause.len()).filter(|&bits| maps_into(&clause, &subset(bits)).unwrap());
        let smallest = targets.map(u32::count_ones).min().unwrap() as usize;
        assert_eq!(verify_condensation(&terms, &mut checker, random, &clause), smallest, "{}", show(&clause));
    }
}

#[test]
fn repeated_literals_and_tautologies() {
    verify_shape(2000, Shape::tiny());
}

#[test]
fn equations_and_sorts() {
    verify_shape(1500, Shape::equational());
    verify_shape(1000, Shape::sorted());
    verify_shape(500, Shape::values(3));
}

#[test]
fn typical_clauses_and_large_numbers() {
    verify_shape(1500, Shape::typical());
    verify_shape(1000, Shape::sparse());
}

#[test]
fn deep_and_heavy_terms() {
    verify_shape(200, Shape::heavy());
}

#[test]
fn long_clauses() {
    verify_shape(40, Shape { literals: 40..=70, open: 60, ..Shape::long() });
}

#[test]
fn graphs() {
    verify_shape(300, Shape::graphs());
}

#[test]
fn binders() {
    verify_shape(1000, Shape::applications());
    let shape = Shape::binders();
    // A clause beside its instance folds onto it, unless a variable would have to take a loose index.
    verify_many(2000, shape.store(), |random| {
        let (general, instance) = shape.pair(random);
        [general, instance].concat()
    });
}

#[test]
fn hard_pairs_as_one_clause() {
    verify_many(300, new_store(), |random| {
        let (side, main) = if random.percent(90) { near_symmetry(random) } else { Pair::small(random).premises() };
        if random.percent(20) {
            main
        } else if random.percent(30) {
            side
        } else {
            [side, main].concat()
        }
    });
}

const COPIES: usize = 3000;

/// Condenses [`COPIES`] copies of some literals, in which `#` is the number of the copy and `+` the next. In every order,
/// the steps are a small multiple of the length.
#[track_caller]
fn assert_linear(literals: &[&str], others: &str, kept: usize) {
    let (terms, mut checker, mut answer) = (Terms::new().unwrap(), Checker::new().unwrap(), Condensation::default());
    let copy =
        |number: usize| literals.join(" | ").replace('#', &number.to_string()).replace('+', &(number + 1).to_string());
    let text = Vec::from_iter((0..COPIES).map(copy)).join(" | ");
    let by_copy = Names::default().parse_clause(&terms, format!("{text} | {others}")).unwrap();
    let by_literal = (0..literals.len()).flat_map(|first| by_copy.iter().skip(first).step_by(literals.len()).copied());
    let mut orders = [by_copy.clone(), by_literal.collect(), by_copy.clone()];
    Random::seeded(0).shuffle(&mut orders[2]);
    for (order, mut clause) in orders.into_iter().enumerate() {
        for direction in ["forwards", "backwards"] {
            let options = Options::default().budget(50 * clause.len() as u64);
            checker.condense(&terms, &clause, &options, &mut answer).unwrap();
            assert_eq!((answer.complete, answer.kept.len()), (true, kept), "{literals:?}, order {order} {direction}");
            clause.reverse();
        }
    }
}

#[test]
fn many_spare_literals() {
    assert_linear(&["p#(Y#)", "p#(c)"], "q", COPIES + 1);
    assert_linear(&["p(f(c#, Y#))", "p(f(c#, d))"], "q", COPIES + 1);
    assert_linear(&["p#(X, Y#)", "p#(X, Z#)"], "q", COPIES + 1);
    assert_linear(&["f#(Y#) = Z#", "q(Z#)", "d = f#(c)"], "q(d)", COPIES + 1);
}

#[test]
fn many_copies_of_one_part() {
    assert_linear(&["p(X#)", "q(X#)"], "r", 3);
    assert_linear(&["e(X#, Y#)", "e(Y#, Z#)"], "r", 3);
    assert_linear(&["e(X, Y#)"], "r", 2);
}

#[test]
fn a_chain_that_is_rigid_from_one_end() {
    assert_linear(&["e(X#, X+)"], "a(X0)", COPIES + 1);
    assert_linear(&["f(X#) = X+"], "a(X0)", COPIES + 1);
    assert_linear(&["e(X#, X+)", "e(X#, Y#)"], "a(X0)", COPIES + 1);
}
