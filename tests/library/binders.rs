//! A variable never takes a term with a loose index. Random clauses with binders are with the tests of each rule.

use satsr::Predicate::{Equality, Plain};
use satsr::{Checker, Directions};

use crate::model::generate::Shape;
use crate::model::random::Random;
use crate::model::signature::{BINDERS, index_symbol};
use crate::model::simulation::Simulation;
use crate::model::tree::{Lit, Tree, new_declared_store};
use crate::model::verify::{verify_condensation, verify_pair};
use crate::model::verify_rewrites::{Expectation, verify_demodulation};

fn lambda(body: Tree) -> Tree {
    Tree::function(BINDERS[0].0, vec![body])
}

fn index(number: u32) -> Tree {
    Tree::constant(index_symbol(number, false))
}

fn atom(argument: Tree) -> Lit {
    Lit::atom(Plain(1), vec![argument])
}

#[test]
fn what_a_variable_under_a_binder_may_take() {
    let binds_second = |first, second| Tree::function(BINDERS[1].0, vec![first, second]);
    let cases = [
        (Tree::constant(0), true),
        (index(0), false),
        (Tree::function(1, vec![index(0)]), false),
        (lambda(index(0)), true),
        (lambda(index(1)), false),
        (lambda(lambda(index(1))), true),
        (binds_second(Tree::constant(0), index(0)), true),
        (binds_second(index(0), Tree::constant(0)), false),
        ((0..300).fold(index(0), |tree, _| Tree::function(1, vec![tree])), false),
    ];
    let (terms, checker, random) = (new_declared_store(), &mut Checker::new().unwrap(), &mut Random::seeded(0));
    let (pattern, other) = (lambda(Tree::Variable(0)), Tree::constant(16));
    for (body, is_allowed) in cases {
        let (side, main) = ([atom(pattern.clone())], [atom(lambda(body.clone()))]);
        let truth = verify_pair(&terms, checker, random, (&side, &main)).unwrap();
        assert_eq!((truth.subsumed, truth.included), (is_allowed, is_allowed), "{body}");
        let truth = verify_pair(&terms, checker, random, (&side, &[main[0].complement()])).unwrap();
        assert_eq!(truth.cuts.len(), usize::from(is_allowed), "{body}");
        let kept = verify_condensation(&terms, checker, random, &[side[0].clone(), main[0].clone()]);
        assert_eq!(kept, 2 - usize::from(is_allowed), "{body}");
        let equation = [Lit::atom(Equality, vec![pattern.clone(), other.clone()])];
        let expectation = Expectation::of(&equation, &[], &main).unwrap();
        assert_eq!(expectation.candidates.iter().any(|candidate| candidate.path == [0]), is_allowed, "{body}");
        verify_demodulation(&terms, checker, random, expectation);
    }
}

#[test]
fn clause_sets() {
    for shape in [Shape::binders(), Shape::applications(), Shape { literals: 1..=1, ..Shape::applications() }] {
        for (seed, directions) in (0..).zip([Directions::Both, Directions::Forward, Directions::Backward]) {
            let (mut simulation, mut random) = (Simulation::new(shape.clone(), directions), Random::seeded(seed));
            (0..700).for_each(|_| simulation.step(&mut random));
            let seen = simulation.outcomes;
            assert!(seen.none.min(seen.subsumed).min(seen.resolved) > 0, "{seen:?}");
        }
    }
}
