//! Many threads on one store and one set.

use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use satsr::{Backward, Checker, Clause, ClauseSet, Directions, Query, Verdict};

use crate::model::generate::Shape;
use crate::model::random::Random;
use crate::model::tree::{Lit, build_clause, flatten, new_store, read_clause};

/// The same clauses on every thread.
fn clauses(seed: u64, count: usize) -> Vec<Vec<Lit>> {
    let (mut random, shape) = (Random::seeded(seed), Shape { literals: 1..=3, ..Shape::typical() });
    (0..count).map(|_| shape.clause(&mut random)).collect()
}

#[test]
fn queries_are_undisturbed_by_a_thread_that_builds_terms() {
    let terms = new_store();
    let mut set = ClauseSet::new(&terms, Directions::Both);
    for (id, clause) in (0..).zip(clauses(1, 200)) {
        set.insert(&terms, id, &build_clause(&terms, &clause)).unwrap();
    }
    let queries: Vec<_> = clauses(2, 300).iter().map(|clause| flatten(clause)).collect();
    let ask_all = |checker: &mut Checker| -> Vec<_> {
        let ask = |flat: &Vec<u32>| {
            let mut backward = Backward::default();
            set.backward(&terms, checker, Clause::Flat(flat), &mut Query::default(), &mut backward).unwrap();
            let forward = set.forward(&terms, checker, Clause::Flat(flat), &mut Query::default()).unwrap();
            // Which premise comes first may depend on the ids that the terms have by now.
            let kind = |verdict: Verdict| std::mem::discriminant(&verdict);
            (kind(forward.verdict), backward.hits.iter().map(|hit| (hit.id, kind(hit.verdict))).collect::<Vec<_>>())
        };
        queries.iter().map(ask).collect()
    };
    let expected = ask_all(&mut Checker::new().unwrap());
    assert!(expected.iter().any(|answer| !answer.1.is_empty()));

    let (start, is_built) = (Barrier::new(4), AtomicBool::new(false));
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                let (mut checker, mut is_last_round) = (Checker::new().unwrap(), false);
                start.wait();
                while !is_last_round {
                    is_last_round = is_built.load(Ordering::Relaxed);
                    assert_eq!(ask_all(&mut checker), expected);
                }
            });
        }
        let builder = scope.spawn(|| {
            start.wait();
            // The store moves several times, and gains the very terms that the queries spell out.
            let mut term = terms.variable(0).unwrap();
            for flat in &queries {
                terms.clause_from_flat(flat).unwrap();
                (0..500).for_each(|_| term = terms.function(33, &[term]).unwrap());
            }
        });
        let outcome = builder.join();
        is_built.store(true, Ordering::Relaxed);
        outcome.unwrap();
    });
}

#[test]
fn threads_that_build_the_same_terms_get_the_same_ids() {
    let (terms, start) = (new_store(), Barrier::new(4));
    let build = |is_flat: bool| -> Vec<_> {
        let all = clauses(3, 3000);
        start.wait();
        let one = |clause: &Vec<Lit>| {
            let ids =
                if is_flat { terms.clause_from_flat(&flatten(clause)).unwrap() } else { build_clause(&terms, clause) };
            assert_eq!(read_clause(&terms, &ids), *clause);
            ids
        };
        all.iter().map(one).collect()
    };
    let results = thread::scope(|scope| {
        [false, true, false, true]
            .map(|is_flat| scope.spawn(move || build(is_flat)))
            .map(|thread| thread.join().unwrap())
    });
    assert!(results.iter().all(|ids| *ids == results[0]));
}
