//! Mistakes of the caller are errors that name the cause and change nothing.

use satsr::flat::{EQUAL, FUNCTION, ID, POSITIVE, SAME, VARIABLE, operation};
use satsr::{
    Backward, Checker, Clause, ClauseSet, Directions, ErrorKind, Literal, Options, Query, Rule, Term, Terms, Verdict,
};

#[track_caller]
fn assert_error<T>(outcome: satsr::Result<T>, kind: ErrorKind, cause: &str) {
    let error = outcome.err().expect("an error");
    assert!(error.kind() == kind && error.message().contains(cause), "{error:?}");
}

#[test]
fn ids_of_the_wrong_kind_or_of_nothing() {
    let (terms, mut checker, options) = (Terms::new().unwrap(), Checker::new().unwrap(), Options::default());
    let term = terms.function(0, &[]).unwrap();
    let literal = terms.literal(true, 0, &[term]).unwrap();
    let count = terms.count();
    assert_error(terms.function(1, &[Term::from_id(literal.id())]), ErrorKind::WrongKind, "is a literal");
    let as_literal = [Literal::from_id(term.id())];
    assert_error(checker.check(&terms, &as_literal, &[literal], Rule::Both, &options), ErrorKind::WrongKind, "side");
    for id in [0, 1 << 20, u32::MAX] {
        assert_error(terms.literal(true, 1, &[Term::from_id(id)]), ErrorKind::UnknownId, "argument 0");
        let main = [literal, Literal::from_id(id)];
        assert_error(checker.check(&terms, &[], &main, Rule::Both, &options), ErrorKind::UnknownId, "position 1");
    }
    assert_error(
        checker.check(&terms, &[], &[literal], Rule::ResolutionAt(1), &options),
        ErrorKind::Invalid,
        "outside",
    );
    assert_eq!(terms.count(), count);
}

/// Ids carry the sign and the orientation, so some that were never given out are still accepted.
#[test]
fn a_damaged_id_is_refused_or_is_a_sound_literal() {
    let (terms, mut checker) = (Terms::new().unwrap(), Checker::new().unwrap());
    let constant = terms.function(0, &[]).unwrap();
    let reflexive = terms.equality(true, constant, constant, None).unwrap();
    for damaged in (0..32).map(|bit| Literal::from_id(reflexive.id() ^ 1 << bit)) {
        let verdict = checker.check(&terms, &[damaged], &[reflexive], Rule::Both, &Options::default());
        let expected = terms.literal_parts(damaged).map(|parts| {
            assert_eq!(parts.arguments, [constant; 2]);
            if parts.positive { Verdict::Subsumed } else { Verdict::Resolved(0) }
        });
        assert_eq!(verdict.ok(), expected.ok());
    }
}

#[test]
fn symbols_keep_their_arity_and_symmetry() {
    let terms = Terms::new().unwrap();
    let constant = terms.function(7, &[]).unwrap();
    terms.literal(true, 7, &[constant, constant]).unwrap();
    let count = terms.count();
    assert_error(terms.function(7, &[constant]), ErrorKind::Arity, "function 7 has arity 0");
    assert_error(terms.literal(true, 7, &[]), ErrorKind::Arity, "predicate 7 has arity 2");
    assert_error(terms.declare_symmetric(7), ErrorKind::Invalid, "after its first use");
    assert_eq!(terms.count(), count);
}

#[test]
fn malformed_flat_clauses() {
    let terms = Terms::new().unwrap();
    let (count, set) = (terms.count(), ClauseSet::new(&terms, Directions::Forward));
    let cases: [(&[u32], _, _); 9] = [
        (&[POSITIVE, 0, VARIABLE], ErrorKind::Invalid, "two words"),
        (&[POSITIVE, 0, 99, 0], ErrorKind::Invalid, "item 1: there is no operation 99"),
        (&[operation(POSITIVE, 1), 0], ErrorKind::Invalid, "takes 1 arguments"),
        (&[VARIABLE, 0, operation(EQUAL, 1), 0], ErrorKind::Invalid, "arity 2 or 3"),
        (&[POSITIVE, 0, SAME, 1], ErrorKind::Invalid, "does not come before"),
        (&[ID, 0], ErrorKind::UnknownId, "unknown id 0"),
        (&[FUNCTION, 0], ErrorKind::WrongKind, "leaves a term"),
        (&[POSITIVE, 0, operation(POSITIVE, 1), 1], ErrorKind::WrongKind, "is a literal"),
        (&[FUNCTION, 0, operation(FUNCTION, 1), 0], ErrorKind::Arity, "has arity 0"),
    ];
    for (flat, kind, cause) in cases {
        assert_error(terms.clause_from_flat(flat), kind, cause);
        assert_error(
            set.forward(&terms, &mut Checker::new().unwrap(), Clause::Flat(flat), &mut Query::default()),
            kind,
            cause,
        );
    }
    assert_eq!(terms.count(), count);
}

#[test]
fn a_set_refuses_what_it_was_not_made_for() {
    let (mut terms, checker, query) = (Terms::new().unwrap(), &mut Checker::new().unwrap(), &mut Query::default());
    let clause = [terms.literal(true, 0, &[]).unwrap()];
    let [mut forward, backward] = [Directions::Forward, Directions::Backward].map(|only| ClauseSet::new(&terms, only));
    assert_error(backward.forward(&terms, checker, &clause, query), ErrorKind::Invalid, "not made for forward");
    let answer = &mut Backward::default();
    assert_error(
        forward.backward(&terms, checker, &clause, query, answer),
        ErrorKind::Invalid,
        "not made for backward",
    );
    assert_error(forward.insert(&Terms::new().unwrap(), 1, &[]), ErrorKind::Invalid, "another term store");
    terms.collect(&mut [&mut forward], &[], &clause).unwrap();
    assert_error(backward.backward(&terms, checker, &clause, query, answer), ErrorKind::Invalid, "left out");
    assert_eq!(forward.insert(&terms, 1, &clause), Ok(()));
}

#[test]
fn a_collection_frees_exactly_what_is_not_needed() {
    let mut terms = Terms::new().unwrap();
    let empty = terms.count();
    let [kept, lost] = [0, 1].map(|symbol| terms.function(symbol, &[]).unwrap());
    let literal = terms.literal(false, 0, &[kept]).unwrap();
    terms.collect(&mut [], &[], &[literal]).unwrap();
    assert_error(terms.term_parts(lost), ErrorKind::UnknownId, "unknown id");
    assert_error(terms.collect(&mut [], &[lost], &[]), ErrorKind::UnknownId, "unknown id");
    assert_eq!(terms.literal(false, 0, &[kept]), Ok(literal));
    terms.collect(&mut [], &[], &[]).unwrap();
    assert_eq!(terms.count(), empty);
}

/// A variable's id holds its number where other ids hold a slot, and that slot may be in use.
#[test]
fn a_variable_is_no_literal_whatever_its_number() {
    let (terms, mut checker) = (Terms::new().unwrap(), Checker::new().unwrap());
    let clause = [terms.literal(true, 0, &[terms.function(0, &[]).unwrap()]).unwrap()];
    for number in 0..8 {
        let wrong = [Literal::from_id(terms.variable(number).unwrap().id())];
        for (side, main) in [(&wrong, &clause), (&clause, &wrong)] {
            let outcome = checker.check(&terms, side, main, Rule::Both, &Options::default());
            assert_error(outcome, ErrorKind::WrongKind, "is a term, where a literal belongs");
        }
    }
}
