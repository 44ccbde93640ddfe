//! The largest input that is promised to work, on a small stack.

use satsr::text::{Names, Sharing};
use satsr::{
    Backward, Checker, ClauseSet, Directions, ErrorKind, Literal, Options, Query, Rule, Term, Terms, Verdict, limits,
};

use crate::model::reading::round_trip;
use crate::model::verify::ENGINES;

fn on_small_stack(test: impl FnOnce(Terms) + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(|| test(Terms::new().unwrap()));
    thread.unwrap().join().unwrap();
}

/// Asks every engine and both indices, and takes the clauses through a collection and one through text.
fn assert_verdict(terms: &mut Terms, side: &[Literal], main: &[Literal], expected: Verdict) {
    let mut checker = Checker::new().unwrap();
    for options in ENGINES.map(|engine| Options::default().engine(engine)) {
        assert_eq!(checker.witness(terms, side, main, Rule::Both, &options).unwrap().0, expected, "{options:?}");
    }
    let [mut sides, mut mains] = [Directions::Forward, Directions::Backward].map(|only| ClauseSet::new(terms, only));
    sides.insert(terms, 0, side).unwrap();
    mains.insert(terms, 0, main).unwrap();
    terms.collect(&mut [&mut sides, &mut mains], &[], &[]).unwrap();
    assert_eq!(sides.forward(terms, &mut checker, main, &mut Query::default()).unwrap().verdict, expected);
    let mut answer = Backward::default();
    mains.backward(terms, &mut checker, side, &mut Query::default(), &mut answer).unwrap();
    assert_eq!(answer.hits.first().map_or(Verdict::None, |hit| hit.verdict), expected);
    round_trip(terms, &mut Names::default(), side);
}

/// `height` applications of a function, each to `arity` copies of the term below.
fn tower(terms: &Terms, positive: bool, base: Term, height: usize, arity: usize) -> Literal {
    let top = (0..height).fold(base, |term, _| terms.function(1, &vec![term; arity]).unwrap());
    terms.literal(positive, 0, &[top]).unwrap()
}

#[test]
fn terms_a_million_deep() {
    on_small_stack(|mut terms| {
        let side = tower(&terms, true, terms.variable(0).unwrap(), 1_000_000, 1);
        let main = tower(&terms, false, terms.function(0, &[]).unwrap(), 1_000_001, 1);
        assert_verdict(&mut terms, &[side], &[main], Verdict::Resolved(0));
    });
}

#[test]
fn a_small_dag_of_an_enormous_tree() {
    on_small_stack(|mut terms| {
        for (height, expected) in [(100, Verdict::Subsumed), (99, Verdict::None)] {
            let side = tower(&terms, true, terms.variable(0).unwrap(), 100, 2);
            let main = tower(&terms, true, terms.function(0, &[]).unwrap(), height, 2);
            assert_verdict(&mut terms, &[side], &[main], expected);
            assert!(Names::default().clause_to_text(&terms, &[main], Sharing::Labels).unwrap().len() < 4000);
        }
    });
}

#[test]
fn clauses_of_five_thousand_literals() {
    on_small_stack(|mut terms| {
        let chain = |node: &dyn Fn(u32) -> Term| -> Vec<_> {
            (0..5000).map(|link| terms.literal(true, link % 500, &[node(link), node(link + 1)]).unwrap()).collect()
        };
        let side = chain(&|number| terms.variable(number * 800_000).unwrap());
        let mut main = chain(&|number| terms.function(number, &[]).unwrap());
        main[4321] = !main[4321];
        assert_verdict(&mut terms, &side, &main, Verdict::Resolved(4321));
    });
}

#[test]
fn the_limits_are_exact() {
    on_small_stack(|mut terms| {
        let (variable, constant) = (terms.variable(0).unwrap(), terms.function(0, &[]).unwrap());
        let error = terms.literal(true, 0, &vec![variable; limits::MAX_ARITY + 1]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        let side = terms.literal(true, 0, &vec![variable; limits::MAX_ARITY]).unwrap();
        let mut main = vec![terms.literal(true, 1, &[]).unwrap(); limits::MAX_LITERALS];
        main[limits::MAX_LITERALS - 1] = terms.literal(false, 0, &vec![constant; limits::MAX_ARITY]).unwrap();
        assert_verdict(&mut terms, &[side], &main, Verdict::Resolved(limits::MAX_LITERALS - 1));
        main.push(side);
        let error = Checker::new().unwrap().check(&terms, &[side], &main, Rule::Both, &Options::default()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    });
}
