//! A checker remembers forward queries. That saves work, and no event in between makes an answer wrong.

use satsr::text::Names;
use satsr::{Checker, ClauseSet, Directions, Options, Query, Rule, Terms, Verdict};

struct Prover {
    terms: Terms,
    names: Names,
    checker: Checker,
    set: ClauseSet,
}

/// The verdict, the premise, and how many candidates it took.
type Answer = (Verdict, Option<u64>, u64);

impl Prover {
    fn with(clauses: &[&str]) -> Self {
        let terms = Terms::new().unwrap();
        let set = ClauseSet::new(&terms, Directions::Forward);
        let mut prover = Self { terms, names: Names::default(), checker: Checker::new().unwrap(), set };
        clauses.iter().zip(0..).for_each(|(text, id)| prover.insert(id, text));
        prover
    }

    fn insert(&mut self, id: u64, text: &str) {
        let clause = self.names.parse_clause(&self.terms, text).unwrap();
        self.set.insert_with(&self.terms, &mut self.checker, id, &clause).unwrap();
    }

    fn ask_with(&mut self, text: &str, mut query: Query) -> Answer {
        let (clause, before) = (self.names.parse_clause(&self.terms, text).unwrap(), self.checker.statistics());
        let answer = self.set.forward(&self.terms, &mut self.checker, &clause, &mut query).unwrap();
        (answer.verdict, answer.premise, self.checker.statistics().candidates - before.candidates)
    }

    fn ask(&mut self, text: &str) -> Answer {
        self.ask_with(text, Query::default())
    }
}

const SUBSUMER: &str = "p(X) | q(X)";
const SUBSUMED: &str = "p(a) | q(a) | r";
/// It passes the filters for `MISSED`, which has all its joins, but does not apply.
const CYCLE: &str = "e(X,Y) | e(Y,X)";
const MISSED: &str = "e(a,b) | e(b,c) | e(c,a)";

#[test]
fn a_repeated_clause_takes_no_candidate_in_any_order() {
    let mut prover = Prover::with(&[SUBSUMER, CYCLE]);
    assert_eq!(prover.ask(SUBSUMED), (Verdict::Subsumed, Some(0), 1));
    assert_eq!(prover.ask("r | q(a) | p(a)"), (Verdict::Subsumed, Some(0), 0));
    assert_eq!(prover.ask(MISSED), (Verdict::None, None, 1));
    assert_eq!(prover.ask("e(c,a) | e(a,b) | e(b,c)"), (Verdict::None, None, 0));
}

#[test]
fn what_a_cut_leaves_meets_only_the_clauses_that_may_cut_again() {
    let mut prover = Prover::with(&[CYCLE, "~s(X) | e(X,Y)"]);
    assert_eq!(prover.ask(&format!("s(a) | {MISSED}")), (Verdict::Resolved(0), Some(1), 2));
    assert_eq!(prover.ask(MISSED), (Verdict::None, None, 1));
    let (Verdict::Resolved(cut), ..) = prover.ask("s(a) | s(b) | e(a,c) | e(b,c)") else { panic!("no cut") };
    let rest = ["s(b) | e(a,c) | e(b,c)", "s(a) | e(a,c) | e(b,c)"][cut];
    assert_eq!(prover.ask(rest), (Verdict::Resolved(0), Some(1), 1));
}

#[test]
fn a_miss_meets_the_clauses_inserted_since() {
    for between in [0, 100, 300] {
        let mut prover = Prover::with(&[CYCLE]);
        prover.ask(MISSED);
        prover.insert(1, "e(X,Y) | e(Y,Z)");
        (0..between).for_each(|id| prover.insert(2 + id, &format!("t{id}(X) | u(X)")));
        assert_eq!(prover.ask(MISSED).1, Some(1));
    }
}

#[test]
fn a_premise_is_forgotten_when_it_goes_although_its_id_comes_back() {
    // The longer runs make the set compact itself, so that other clauses get the premise's record.
    for rounds in [1, 200, 1000] {
        let mut prover = Prover::with(&[SUBSUMER, CYCLE]);
        prover.ask(SUBSUMED);
        for _ in 0..rounds {
            prover.set.remove(0).unwrap();
            prover.insert(0, "p(X) | s(X)");
        }
        assert_eq!(prover.ask(SUBSUMED).0, Verdict::None);
    }
}

#[test]
fn literal_ids_that_a_collection_frees_mean_nothing_to_the_memo() {
    let mut prover = Prover::with(&[SUBSUMER]);
    let ids = |prover: &mut Prover, text| prover.names.parse_clause(&prover.terms, text).unwrap();
    let kept = ids(&mut prover, "r(a,b)");
    let before = ids(&mut prover, "p(a) | q(a)");
    assert_eq!(prover.ask("p(a) | q(a)").0, Verdict::Subsumed);
    prover.terms.collect(&mut [&mut prover.set], &[], &kept).unwrap();
    let mut after = ids(&mut prover, "p(a) | q(b)");
    after.sort_unstable();
    assert_eq!(after, before, "the ids are given out again");
    assert_eq!(prover.ask("p(a) | q(b)").0, Verdict::None);
}

#[test]
fn what_one_query_left_out_the_next_finds() {
    let mut refuse = |_, _| false;
    let queries = [
        Query::default().excluding(0),
        Query::default().filter(&mut refuse),
        Query::default().rule(Rule::Resolution),
        Query::default().options(Options::default().budget(1)),
    ];
    for query in queries {
        let mut prover = Prover::with(&[SUBSUMER]);
        assert_eq!(prover.ask_with(SUBSUMED, query).1, None);
        assert_eq!(prover.ask(SUBSUMED).1, Some(0));
    }
}

#[test]
fn a_remembered_premise_is_shown_to_the_filter_once() {
    let (mut prover, mut shown) = (Prover::with(&[SUBSUMER, "p(X) | r"]), Vec::new());
    let first = prover.ask(SUBSUMED).1.unwrap();
    let mut accept = |id, _| {
        shown.push(id);
        false
    };
    assert_eq!(prover.ask_with(SUBSUMED, Query::default().filter(&mut accept)).0, Verdict::None);
    assert_eq!(shown, [first, 1 - first]);
}

#[test]
fn two_sets_are_not_confused() {
    let mut prover = Prover::with(&[SUBSUMER]);
    prover.ask(SUBSUMED);
    prover.set = ClauseSet::new(&prover.terms, Directions::Forward);
    prover.insert(0, CYCLE);
    assert_eq!(prover.ask(SUBSUMED).0, Verdict::None);
}
