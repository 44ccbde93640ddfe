//! Warm calls allocate nothing, and a failed allocation is an error that changes nothing. This is a binary of its own
//! because it replaces the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Debug;

use satsr::text::{Names, Sharing};
use satsr::{
    Backward, Checker, Clause, ClauseSet, Directions, ErrorKind, Literal, Options, Query, Rule, Terms, Verdict,
};

#[allow(dead_code)]
#[path = "library/model/mod.rs"]
mod model;

use model::families::Pair;
use model::generate::{Shape, colouring};
use model::random::Random;
use model::tree::{Lit, build_clause, flatten, new_store, read_clause};
use model::verify::{ENGINES, on_each_path};

thread_local! {
    /// How many more of this thread's allocations succeed.
    static ALLOWANCE: Cell<usize> = const { Cell::new(usize::MAX) };
    /// Allocations below this size are neither counted nor refused.
    static SMALLEST: Cell<usize> = const { Cell::new(0) };
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
}

struct Rationed;

// SAFETY: every call goes to the system's allocator, or fails with NULL. The default `realloc` uses these two.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= SMALLEST.get() {
            let Some(rest) = ALLOWANCE.get().checked_sub(1) else { return std::ptr::null_mut() };
            ALLOWANCE.set(rest);
        }
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOWANCE.get();
    work();
    before - ALLOWANCE.get()
}

/// Lets `call` make 0, 1, 2 and more allocations until it succeeds. No failure may change what `observe` sees.
/// Returns the result, and adds the failures to `failures`.
fn starve<S, T, O: PartialEq + Debug>(
    state: &mut S,
    failures: &mut usize,
    observe: impl Fn(&S) -> O,
    mut call: impl FnMut(&mut S) -> satsr::Result<T>,
) -> T {
    let (before, mut allowance) = (observe(state), 0);
    loop {
        ALLOWANCE.set(allowance);
        let outcome = call(state);
        ALLOWANCE.set(usize::MAX);
        match outcome {
            Ok(result) => return result,
            Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{error}"),
        }
        assert_eq!(observe(state), before, "after {allowance} allocations");
        (*failures, allowance) = (*failures + 1, allowance + 1);
    }
}

/// Pairs of every shape, and some that need the solver.
fn pairs(count: usize) -> Vec<(Vec<Lit>, Vec<Lit>)> {
    let mut random = Random::seeded(0);
    let mut pairs: Vec<_> = Shape::all().iter().cycle().take(count).map(|shape| shape.pair(&mut random)).collect();
    pairs.extend((0..6).map(|_| colouring(&mut random, 40)));
    pairs.push(Pair::parities(30, false).premises());
    pairs
}

#[test]
fn warm_checks_allocate_nothing() {
    let terms = new_store();
    let build =
        |(side, main): &(Vec<Lit>, Vec<Lit>)| (build_clause(&terms, side), build_clause(&terms, main), flatten(main));
    let pairs: Vec<_> = pairs(180).iter().map(build).collect();
    for options in ENGINES.into_iter().flat_map(|engine| on_each_path(Options::default().engine(engine))) {
        let mut checker = Checker::new().unwrap();
        let mut pass = || {
            for (side, main, _) in pairs.iter().filter(|pair| !pair.1.is_empty()) {
                for rule in
                    [Rule::Both, Rule::Subsumption, Rule::SetSubsumption, Rule::Resolution, Rule::ResolutionAt(0)]
                {
                    checker.check(&terms, side, main, rule, &options).unwrap();
                }
                checker.check(&terms, side, main, Rule::Both, &options.budget(50)).unwrap();
            }
            for (side, _, flat) in &pairs {
                checker.check(&terms, side, Clause::Flat(flat), Rule::Both, &options).unwrap();
            }
        };
        assert!(allocations(&mut pass) > 0, "the first pass warms the checker");
        assert_eq!(allocations(&mut pass), 0, "{options:?}");
        assert!(checker.statistics().conflicts > 0, "{options:?}");
    }
}

#[test]
fn warm_condensation_and_demodulation_allocate_nothing() {
    let (terms, mut random) = (new_store(), Random::seeded(0));
    let shapes = Shape::all();
    let pairs = shapes.iter().cycle().take(180).map(|shape| shape.pair(&mut random));
    let pairs = Vec::from_iter(pairs.map(|(side, main)| (build_clause(&terms, &side), build_clause(&terms, &main))));
    for options in ENGINES.map(|engine| Options::default().engine(engine)) {
        let (mut checker, mut condensation, mut rewrites) =
            (Checker::new().unwrap(), Default::default(), Default::default());
        let (mut shortened, mut candidates) = (0, 0);
        let mut pass = || {
            for (side, main) in &pairs {
                checker.condense(&terms, side, &options, &mut condensation).unwrap();
                shortened += usize::from(condensation.kept.len() < side.len());
                let mut seen = 0;
                let second = &mut |_: &satsr::Rewrite| {
                    seen += 1;
                    seen == 2
                };
                checker.demodulate(&terms, side, &[], main, &options, second, &mut rewrites).unwrap();
                candidates += seen;
            }
        };
        assert!(allocations(&mut pass) > 0, "the first pass warms the checker");
        assert_eq!(allocations(&mut pass), 0, "{options:?}");
        assert!(shortened > 0 && candidates > 0, "{shortened} clauses were shortened, with {candidates} candidates");
    }
}

#[test]
fn warm_queries_allocate_nothing() {
    let (terms, pairs) = (new_store(), pairs(180));
    let mut set = ClauseSet::new(&terms, Directions::Both);
    for (id, (side, _)) in (0..).zip(&pairs).filter(|(_, pair)| pair.0.len() > 1) {
        set.insert(&terms, id, &build_clause(&terms, side)).unwrap();
    }
    let (by_id, by_flat) = pairs[..180].split_at(90);
    let ids: Vec<_> = by_id.iter().map(|pair| build_clause(&terms, &pair.1)).collect();
    // The store lacks the terms of these.
    let flats: Vec<_> = by_flat.iter().map(|pair| flatten(&pair.1)).filter(|flat| has_few_arguments(flat)).collect();
    for engine in ENGINES {
        let (mut checker, mut answer, mut hits) = (Checker::new().unwrap(), Backward::default(), 0);
        let mut pass = || {
            for clause in ids.iter().map(Clause::from).chain(flats.iter().map(|flat| Clause::Flat(flat))) {
                let mut accept = |id: u64, _| !id.is_multiple_of(3);
                let query = &mut Query::default().options(Options::default().engine(engine)).filter(&mut accept);
                hits += usize::from(set.forward(&terms, &mut checker, clause, query).unwrap().premise.is_some());
                set.backward(&terms, &mut checker, clause, query, &mut answer).unwrap();
            }
        };
        assert!(allocations(&mut pass) > 0, "the first pass warms the checker");
        assert_eq!(allocations(&mut pass), 0, "{engine:?}");
        assert!(hits > 0);
    }
}

/// Whether the arguments of each item fit within its node.
fn has_few_arguments(flat: &[u32]) -> bool {
    flat.iter().step_by(2).all(|operation| operation >> satsr::flat::ARITY_SHIFT <= 3)
}

#[test]
fn warm_flat_queries_with_many_arguments_allocate_nothing() {
    let (terms, mut checker, mut random) = (new_store(), Checker::new().unwrap(), Random::seeded(0));
    let set = ClauseSet::new(&terms, Directions::Forward);
    let flats: Vec<_> = (0..50).map(|_| flatten(&Shape::sparse().clause(&mut random))).collect();
    let mut pass = || {
        for flat in &flats {
            set.forward(&terms, &mut checker, Clause::Flat(flat), &mut Query::default()).unwrap();
        }
    };
    pass();
    assert_eq!(allocations(pass), 0);
}

#[test]
fn memory_stays_flat_under_fresh_clauses_and_is_all_returned() {
    let at_start = LIVE_BYTES.get();
    {
        let (mut terms, mut random, mut checker) = (new_store(), Random::seeded(0), Checker::new().unwrap());
        let (mut set, mut levels) = (ClauseSet::new(&terms, Directions::Both), Vec::with_capacity(60));
        for id in 0..60_000 {
            let shape = Shape { constants: vec![0, 16 * (id as u32 / 4)], ..Shape::sparse() };
            let clause = shape.clause(&mut random);
            set.forward(&terms, &mut checker, Clause::Flat(&flatten(&clause)), &mut Query::default()).unwrap();
            set.insert(&terms, id, &build_clause(&terms, &clause)).unwrap();
            if id >= 1000 {
                set.remove(id - 1000).unwrap();
            }
            if id % 1000 == 999 {
                terms.collect(&mut [&mut set], &[], &[]).unwrap();
                levels.push(LIVE_BYTES.get() - at_start);
            }
        }
        assert!(levels[59] < levels[9] * 5 / 4, "{levels:?}");
    }
    assert_eq!(LIVE_BYTES.get(), at_start);
}

#[test]
fn building_terms_survives_any_failed_allocation() {
    let mut failures = 0;
    let mut terms = starve(&mut (), &mut failures, |()| (), |()| Terms::new());
    model::tree::SYMMETRIC.iter().for_each(|&predicate| terms.declare_symmetric(predicate).unwrap());
    let count = |terms: &Terms| terms.count().unwrap();
    let mut term = terms.variable(0).unwrap();
    for symbol in 0..2000 {
        let arguments = vec![term; 1 + symbol as usize % 3];
        term = starve(&mut terms, &mut failures, count, |terms| terms.function(1_000_000 + symbol, &arguments));
    }
    for (clause, _) in pairs(200).into_iter().filter(|pair| has_few_arguments(&flatten(&pair.0))) {
        let flat = flatten(&clause);
        let mut ids = vec![0; flat.len() / 2];
        starve(&mut terms, &mut failures, count, |terms| terms.ids_from_flat(&flat, &mut ids));
        let built = starve(&mut terms, &mut failures, count, |terms| terms.clause_from_flat(&flat));
        starve(&mut terms, &mut failures, count, |terms| terms.clause_to_flat(&built));
        starve(&mut terms, &mut failures, count, |terms| terms.collect(&mut [], &[], &built));
        assert_eq!(read_clause(&terms, &built), clause);
    }
    assert!(failures > 100, "{failures}");
}

#[test]
fn a_failed_allocation_for_many_arguments_leaves_no_symbol() {
    let (mut terms, mut random, mut failures) = (new_store(), Random::seeded(0), 0);
    let (count, arguments) = (|terms: &Terms| terms.count().unwrap(), [terms.variable(0).unwrap(); 7]);
    for symbol in 0..50 {
        starve(&mut terms, &mut failures, count, |terms| terms.function(16 * symbol + 7, &arguments));
        let flat = flatten(&Shape::sparse().clause(&mut random));
        starve(&mut terms, &mut failures, count, |terms| terms.clause_from_flat(&flat));
    }
    assert!(failures > 0);
}

#[test]
fn checks_survive_any_failed_allocation() {
    let (terms, mut failures) = (new_store(), 0);
    for (side, main) in pairs(45) {
        let (side, main) = (build_clause(&terms, &side), build_clause(&terms, &main));
        for options in ENGINES.map(|engine| Options::default().engine(engine)) {
            let ask = |checker: &mut Checker| checker.witness(&terms, &side, &main, Rule::Both, &options);
            let expected = ask(&mut Checker::new().unwrap()).unwrap();
            // Each allocation of a cold check fails in turn, and the checker must be sound afterwards.
            for allowance in 0.. {
                let mut checker = starve(&mut (), &mut 0, |()| (), |()| Checker::new());
                ALLOWANCE.set(allowance);
                let outcome = ask(&mut checker);
                ALLOWANCE.set(usize::MAX);
                assert_eq!(ask(&mut checker).as_ref(), Ok(&expected));
                if outcome.as_ref() == Ok(&expected) {
                    break;
                }
                assert_eq!(outcome.unwrap_err().kind(), ErrorKind::OutOfMemory);
                failures += 1;
            }
        }
    }
    assert!(failures > 1000, "{failures}");
}

#[test]
fn sets_survive_any_failed_allocation() {
    let (terms, mut random, mut failures) = (new_store(), Random::seeded(0), 0);
    let (mut set, shape) = (ClauseSet::new(&terms, Directions::Both), Shape { literals: 2..=4, ..Shape::typical() });
    let clauses: Vec<_> = (0..1500).map(|_| build_clause(&terms, &shape.clause(&mut random))).collect();
    // The ids under which each index finds a clause itself.
    let finds = |set: &ClauseSet, clause: &[Literal]| {
        let (checker, mut forward, mut backward) = (&mut Checker::new().unwrap(), Vec::new(), Backward::default());
        let mut note = |id, _| (forward.push(id), false).1;
        set.forward(&terms, checker, clause, &mut Query::default().rule(Rule::Subsumption).filter(&mut note)).unwrap();
        set.backward(&terms, checker, clause, &mut Query::default().rule(Rule::Subsumption), &mut backward).unwrap();
        forward.sort_unstable();
        (set.len(), forward, backward.hits)
    };
    for (id, clause) in (0..).zip(&clauses) {
        starve(&mut set, &mut failures, |set| finds(set, clause), |set| set.insert(&terms, id, clause));
        if id % 3 == 2 {
            assert_eq!(allocations(|| set.remove(id - 1).unwrap()), 0, "a removal cannot fail");
        }
    }
    for (id, clause) in (0..).zip(&clauses) {
        let (_, forward, backward) = finds(&set, clause);
        assert_eq!([forward.contains(&id), backward.iter().any(|hit| hit.id == id)], [id % 3 != 1; 2]);
    }
    assert!(failures > 20, "{failures}");

    for clause in clauses.iter().step_by(150) {
        let flat = terms.clause_to_flat(clause).unwrap();
        let mut state = (Checker::new().unwrap(), Backward::default());
        set.backward(&terms, &mut Checker::new().unwrap(), &clauses[0], &mut Query::default(), &mut state.1).unwrap();
        let old_answer = |state: &(Checker, Backward)| state.1.clone();
        starve(&mut state, &mut failures, old_answer, |(checker, answer)| {
            set.backward(&terms, checker, Clause::Flat(&flat), &mut Query::default().rule(Rule::Subsumption), answer)
        });
        assert_eq!(state.1.hits, finds(&set, clause).2);
        let ask = |checker: &mut Checker| set.forward(&terms, checker, Clause::Flat(&flat), &mut Query::default());
        assert_eq!(starve(&mut Checker::new().unwrap(), &mut failures, |_| (), ask).verdict, Verdict::Subsumed);
    }
}

#[test]
fn sets_for_demodulation_survive_any_failed_allocation_and_warm_queries_allocate_nothing() {
    let (terms, mut names, mut failures) = (Terms::new().unwrap(), Names::default(), 0);
    let mut parse = |text: String| names.parse_clause(&terms, text).unwrap();
    let premises = Vec::from_iter((0..600).map(|id| parse(format!("f(c{id}) = a | g(c{id}) = d{id}"))));
    let targets = Vec::from_iter((0..600).map(|id| parse(format!("p(f(c{id})) | g(c{id}) = d{id}"))));
    let sides = Vec::from_iter((0..600).map(|id| parse(format!("c{id} = b"))));
    // How many candidates each index shows for the clause of this id.
    let shown = |set: &ClauseSet, checker: &mut Checker, answer: &mut satsr::Rewrites, id: usize| {
        let (query, mut shown) = (Query::default(), [0; 2]);
        let mut count = |index: usize| (shown[index] += 1, false).1;
        set.demodulate_forward(&terms, checker, &targets[id], &query, &mut |_| count(0), answer).unwrap();
        set.demodulate_backward(&terms, checker, &sides[id], &[], &query, &mut |_| count(1), answer).unwrap();
        shown
    };
    let mut set = ClauseSet::for_demodulation(&terms, Directions::Both);
    for (id, clause) in premises.iter().enumerate() {
        let observe = |set: &ClauseSet| shown(set, &mut Checker::new().unwrap(), &mut Default::default(), id);
        let insert = |set: &mut ClauseSet| set.insert_demodulator(&terms, id as u64, clause, &[satsr::Sides::BOTH; 2]);
        starve(&mut set, &mut failures, observe, insert);
    }
    for id in (0..600).filter(|id| id % 10 != 0) {
        ALLOWANCE.set(id % 7);
        set.remove(id as u64).unwrap();
        ALLOWANCE.set(usize::MAX);
    }
    let (checker, answer) = (&mut Checker::new().unwrap(), &mut Default::default());
    let mut pass = || {
        (0..600).for_each(|id| assert_eq!(shown(&set, checker, answer, id), if id % 10 == 0 { [1, 2] } else { [0; 2] }))
    };
    pass();
    assert_eq!(allocations(pass), 0);
    assert!(failures > 600, "{failures}");
}

/// Text has buffers of fixed size, which are not covered; all that grows with the input is.
#[test]
fn text_survives_any_failed_large_allocation() {
    SMALLEST.set(32 << 10);
    let literals: Vec<_> = (0..3000).map(|number| format!("p(name{number},V{number})")).collect();
    let (depth, long_name) = (20_000, "n".repeat(50_000));
    let text = format!("{} | '{long_name} '({}a{})", literals.join(" | "), "f(".repeat(depth), ")".repeat(depth));
    let (mut state, mut failures) = ((Terms::new().unwrap(), Names::default()), 0);
    let count = |(terms, _): &(Terms, Names)| terms.count().unwrap();
    let clause = starve(&mut state, &mut failures, count, |(terms, names)| names.parse_clause(terms, &text));
    let print = |(terms, names): &mut (Terms, Names)| names.clause_to_text(terms, &clause, Sharing::Labels);
    assert!(starve(&mut state, &mut failures, count, print) == text);
    assert!(failures > 10, "{failures}");
}

#[test]
fn the_memory_of_a_very_large_flat_clause_comes_back() {
    use satsr::flat::{FUNCTION, POSITIVE, operation};
    let (mut terms, mut checker) = (Terms::new().unwrap(), Checker::new().unwrap());
    let mut set = ClauseSet::new(&terms, Directions::Both);
    // Each level has a symbol of its own, and arguments that do not fit into a node.
    let level = |symbol| [FUNCTION, 0, FUNCTION, 0, FUNCTION, 0, operation(FUNCTION, 4), symbol];
    let flat: Vec<_> =
        [FUNCTION, 0].into_iter().chain((1..50_000).flat_map(level)).chain([operation(POSITIVE, 1), 0]).collect();
    let (faulty, at_start) = ([&flat[..], &[0, 0]].concat(), LIVE_BYTES.get());
    let expect_little_kept = |after: &str| assert!(LIVE_BYTES.get() - at_start < 1 << 19, "after {after}");
    for flat in [&flat, &faulty] {
        let (clause, is_valid) = (Clause::Flat(flat), flat.len() < faulty.len());
        assert_eq!(checker.check(&terms, &[], clause, Rule::Both, &Options::default()).is_ok(), is_valid);
        expect_little_kept("a check");
        assert_eq!(set.forward(&terms, &mut checker, clause, &mut Query::default()).is_ok(), is_valid);
        expect_little_kept("a forward query");
        let backward = set.backward(&terms, &mut checker, clause, &mut Query::default(), &mut Backward::default());
        assert_eq!(backward.is_ok(), is_valid);
        expect_little_kept("a backward query");
        if let Ok(clause) = terms.clause_from_flat(flat) {
            set.insert(&terms, 1, &clause).and_then(|()| set.remove(1)).unwrap();
        }
        terms.collect(&mut [&mut set], &[], &[]).unwrap();
        expect_little_kept("a collection");
    }
}
