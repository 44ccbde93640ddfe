//! Large sets for subsumption demodulation: queries stay short, and memory comes back.

use satsr::text::Names;
use satsr::{Checker, ClauseSet, Directions, Options, Query, Rewrites, Sides, Terms};

struct Bench {
    terms: Terms,
    names: Names,
    checker: Checker,
    set: ClauseSet,
}

impl Bench {
    fn new(clauses: impl IntoIterator<Item = String>) -> Self {
        let (terms, mut names) = (Terms::new().unwrap(), Names::default());
        let mut set = ClauseSet::for_demodulation(&terms, Directions::Both);
        for (id, text) in (0..).zip(clauses) {
            let clause = names.parse_clause(&terms, text).unwrap();
            set.insert_demodulator(&terms, id, &clause, &vec![Sides::FIRST; clause.len()]).unwrap();
        }
        Self { terms, names, checker: Checker::new().unwrap(), set }
    }

    /// The ids in the answer, which must be complete within `steps`.
    fn ask(&mut self, direction: Directions, text: &str, steps: u64) -> Vec<u64> {
        let Self { terms, names, checker, set } = self;
        let (clause, answer) = (names.parse_clause(terms, text).unwrap(), &mut Rewrites::default());
        let (query, sides) =
            (Query::default().options(Options::default().budget(steps)), vec![Sides::FIRST; clause.len()]);
        match direction {
            Directions::Forward => set.demodulate_forward(terms, checker, &clause, &query, &mut |_| true, answer),
            _ => set.demodulate_backward(terms, checker, &clause, &sides, &query, &mut |_| true, answer),
        }
        .unwrap();
        assert!(answer.is_complete(), "{text}");
        answer.as_slice().iter().map(|rewrite| rewrite.id).collect()
    }
}

/// Clauses that each have two constants of their own.
fn distinct(count: u64) -> Bench {
    Bench::new((0..count).map(|id| format!("f(c{id}) = a | ~p(d{id})")))
}

#[test]
fn memory_comes_back_without_a_collection() {
    let mut bench = distinct(50_000);
    let peak = bench.set.bytes();
    (0..50_000).filter(|id| id % 5000 != 7).for_each(|id| bench.set.remove(id).unwrap());
    assert!(bench.set.bytes() < 1 << 19, "{} of {peak} bytes", bench.set.bytes());
    for id in (7..50_000).step_by(5000) {
        assert_eq!(bench.ask(Directions::Forward, &format!("q(f(c{id})) | ~p(d{id})"), u64::MAX), [id]);
        assert_eq!(bench.ask(Directions::Backward, &format!("c{id} = a"), u64::MAX), [id]);
        assert_eq!(bench.set.sides(id).unwrap(), [Sides::FIRST; 2]);
    }
}

#[test]
fn a_backward_query_with_a_rare_constant_takes_the_same_steps_in_any_set() {
    for count in [1000, 50_000] {
        let mut bench = distinct(count);
        for id in (0..count).step_by(count as usize / 100) {
            assert_eq!(bench.ask(Directions::Backward, &format!("c{id} = a"), 50), [id]);
            assert_eq!(bench.ask(Directions::Backward, &format!("f(X) = X | ~p(d{id})"), 50), [id]);
            assert_eq!(bench.ask(Directions::Backward, &format!("e{id} = a"), 50), []);
        }
        assert_eq!(bench.checker.statistics().candidates, 200);
    }
}

#[test]
fn a_clause_too_large_to_read_is_found_by_a_rare_constant() {
    let deep = format!("q({}b{})", "g(".repeat(10_000), ")".repeat(10_000));
    let mut bench = Bench::new(["q(b)".into(), deep, "q(c)".into()]);
    assert_eq!(bench.ask(Directions::Backward, "b = a", u64::MAX), [0, 1]);
}

#[test]
fn a_clause_of_many_equations_is_read_in_linear_steps() {
    let equations = |left: &str, count| Vec::from_iter((0..count).map(|at| format!("{left} = c{at}"))).join(" | ");
    // An insertion has no budget, but it reads each direction just as a backward query does.
    assert_eq!(Bench::new([]).ask(Directions::Backward, &equations("X", 10_000), 200 * 10_000), []);
    let mut bench = Bench::new([equations("X", 10_000), equations("X", 100)]);
    assert_eq!(bench.ask(Directions::Forward, &format!("{} | p(a)", equations("a", 99)), u64::MAX), [1]);
}
