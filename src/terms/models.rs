//! Readers beside a builder, under every interleaving and every stale read that `loom` allows.

use std::sync::Arc;

use super::flat::{FUNCTION, POSITIVE, operation};
use super::id::{Raw, Term};
use super::scratch::{Clause, Scratch};
use super::store::Terms;
use super::view::View;

const LEAF: u32 = 1;
const BRANCH: u32 = 2;

/// Runs `build` and `read` at once on the store that `prepare` makes, and then hands `verify` what both returned.
fn race<T: 'static, U: 'static>(
    prepare: fn() -> Terms,
    build: fn(&Terms) -> T,
    read: fn(&Terms) -> U,
    verify: fn(T, U),
) {
    let mut model = loom::model::Builder::new();
    model.max_branches = 10_000;
    model.preemption_bound = model.preemption_bound.or(Some(3));
    model.check(move || {
        let terms = Arc::new(prepare());
        let shared = Arc::clone(&terms);
        let reader = loom::thread::spawn(move || read(&shared));
        verify(build(&terms), reader.join().unwrap());
    });
}

fn empty() -> Terms {
    Terms::new().unwrap()
}

/// A store whose first four slots are free, and are filled before its length changes.
fn with_holes() -> Terms {
    let mut terms = empty();
    let kept = [10, 11, 12].map(|symbol| terms.function(symbol, &[]).unwrap())[2];
    assert_eq!(terms.retain_reachable([kept.0].into_iter()), Ok(4));
    terms
}

fn build_branch(terms: &Terms) -> Term {
    terms.function(BRANCH, &[terms.function(LEAF, &[]).unwrap()]).unwrap()
}

fn assert_is_branch(view: View, id: Raw) {
    let node = view.node(id);
    assert_eq!((node.head().symbol(), node.weight()), (BRANCH, 2));
    assert_eq!(view.node(node.arguments()[0]).head().symbol(), LEAF);
}

/// A flat query spells the term that is being built, twice. Both must be the same term, stored or not.
fn ask_for_branch(terms: &Terms) {
    let branch = [FUNCTION, LEAF, operation(FUNCTION, 1), BRANCH];
    let (flat, mut scratch) = ([&branch[..], &branch, &[operation(POSITIVE, 2), 0]].concat(), Scratch::default());
    let (view, literals) = scratch.load(terms, Clause::Flat(&flat)).unwrap();
    let arguments = view.node(literals[0].0).arguments();
    assert_eq!(arguments[0], arguments[1]);
    assert_is_branch(view, arguments[0]);
}

/// A host may pass any id, also one that another thread is just making. It is refused, or its term is whole.
fn guess_branch(terms: &Terms) -> Option<Term> {
    let (view, guess) = (terms.view(), Term(Raw::new(4, Raw::GROUND)));
    view.require_term(guess).ok().map(|()| assert_is_branch(view, guess.0)).map(|()| guess)
}

fn is_same_if_seen(built: Term, seen: Option<Term>) {
    assert_eq!((built.0.index(), seen.unwrap_or(built)), (4, built));
}

#[test]
fn model_a_flat_query_while_the_store_moves() {
    race(empty, build_branch, ask_for_branch, |_, ()| ());
}

#[test]
fn model_a_flat_query_while_free_slots_are_filled() {
    race(with_holes, build_branch, ask_for_branch, |_, ()| ());
}

#[test]
fn model_an_id_is_checked_while_the_store_moves() {
    race(empty, build_branch, guess_branch, is_same_if_seen);
}

#[test]
fn model_an_id_is_checked_while_free_slots_are_filled() {
    race(with_holes, build_branch, guess_branch, is_same_if_seen);
}

#[test]
fn model_a_sort_is_read_while_it_is_declared() {
    let declare = |terms: &Terms| {
        let sort = build_branch(terms);
        terms.declare_sort(7, sort).map(|()| sort).unwrap()
    };
    let read = |terms: &Terms| {
        let view = terms.view();
        terms.declared_sort(view, 7).inspect(|&sort| assert_is_branch(view, sort)).map(Term)
    };
    race(empty, declare, read, is_same_if_seen);
    race(with_holes, declare, read, is_same_if_seen);
}

#[test]
fn model_two_builders_agree_on_an_id() {
    race(empty, build_branch, build_branch, |first, second| assert_eq!(first, second));
}
