//! Running out of budget, or being cancelled, gives `Unknown` and never a wrong answer.

use std::sync::atomic::{AtomicBool, Ordering};

use satsr::text::Names;
use satsr::{
    Backward, Checker, ClauseSet, Condensation, Directions, Literal, Options, Query, Rewrites, Rule, Terms, Verdict,
};

use crate::model::demodulators::{demodulator, rewritable};
use crate::model::generate::{Shape, colouring};
use crate::model::random::Random;
use crate::model::tree::{build_clause, new_store};
use crate::model::verify::{ENGINES, on_each_path};

/// 0, 1, 2, 3, 5, 8, 12 and so on.
fn budgets() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(0), |steps| Some(steps + steps / 2 + 1))
}

#[test]
fn a_check_stops_at_the_same_point_whatever_came_before() {
    let (terms, mut used, shapes) = (new_store(), Checker::new().unwrap(), Shape::all());
    for seed in 0..120 {
        let mut random = Random::seeded(seed);
        let (side, main) =
            if seed % 4 == 0 { colouring(&mut random, 24) } else { random.pick(&shapes).pair(&mut random) };
        let (side, main) = (build_clause(&terms, &side), build_clause(&terms, &main));
        for options in ENGINES.map(|engine| Options::default().engine(engine)) {
            let check =
                |checker: &mut Checker, options| checker.check(&terms, &side, &main, Rule::Both, &options).unwrap();
            let right = check(&mut used, options);
            assert_ne!(right, Verdict::Unknown);
            let (mut too_few, mut enough) = (0, 1 << 32);
            while too_few + 1 < enough {
                let steps = (too_few + enough) / 2;
                match check(&mut used, options.budget(steps)) {
                    Verdict::Unknown => too_few = steps,
                    verdict if verdict == right => enough = steps,
                    verdict => panic!("seed {seed}: {verdict:?} in {steps} steps, with {options:?}"),
                }
            }
            for options in on_each_path(options) {
                for checker in [&mut Checker::new().unwrap(), &mut used] {
                    assert_eq!(check(checker, options.budget(too_few)), Verdict::Unknown, "seed {seed}, {options:?}");
                    assert_eq!(check(checker, options.budget(enough)), right, "seed {seed}, {options:?}");
                }
            }
        }
    }
}

/// One kind of call on a pair. It says whether it came to an end.
type Call = fn(&Terms, &mut Checker, [&[Literal]; 2], Options) -> bool;

fn set_of(terms: &Terms, mut set: ClauseSet, clause: &[Literal]) -> ClauseSet {
    set.insert(terms, 0, clause).unwrap();
    set
}

const CALLS: [Call; 8] = [
    |terms, checker, [side, main], options| {
        checker.check(terms, side, main, Rule::Both, &options) != Ok(Verdict::Unknown)
    },
    |terms, checker, [side, main], options| {
        checker.witness(terms, side, main, Rule::SetSubsumption, &options).unwrap().0 != Verdict::Unknown
    },
    |terms, checker, pair, options| {
        let mut answer = Condensation::default();
        checker.condense(terms, &pair.concat(), &options, &mut answer).unwrap();
        answer.complete
    },
    |terms, checker, [side, main], options| {
        let mut answer = Rewrites::default();
        checker.demodulate(terms, side, &[], main, &options, &mut |_| false, &mut answer).unwrap();
        answer.is_complete()
    },
    |terms, checker, [side, main], options| {
        let set = set_of(terms, ClauseSet::new(terms, Directions::Forward), side);
        set.forward(terms, checker, main, &mut Query::default().options(options)).unwrap().complete
    },
    |terms, checker, [side, main], options| {
        let (set, mut answer) = (set_of(terms, ClauseSet::new(terms, Directions::Backward), main), Backward::default());
        set.backward(terms, checker, side, &mut Query::default().options(options), &mut answer).unwrap();
        answer.complete
    },
    |terms, checker, [side, main], options| {
        let set = set_of(terms, ClauseSet::for_demodulation(terms, Directions::Forward), side);
        let (query, mut answer) = (Query::default().options(options), Rewrites::default());
        set.demodulate_forward(terms, checker, main, &query, &mut |_| false, &mut answer).unwrap();
        answer.is_complete()
    },
    |terms, checker, [side, main], options| {
        let set = set_of(terms, ClauseSet::for_demodulation(terms, Directions::Backward), main);
        let (query, mut answer) = (Query::default().options(options), Rewrites::default());
        set.demodulate_backward(terms, checker, side, &[], &query, &mut |_| false, &mut answer).unwrap();
        answer.is_complete()
    },
];

/// The least budget that `call` ends within, on a checker that has seen nothing else.
fn cost(call: Call, terms: &Terms, pair: [&[Literal]; 2], options: Options) -> u64 {
    let is_enough = |steps| call(terms, &mut Checker::new().unwrap(), pair, options.budget(steps));
    let (mut least, mut enough) = (0, budgets().find(|&steps| is_enough(steps)).unwrap());
    while least < enough {
        let middle = (least + enough) / 2;
        if is_enough(middle) { enough = middle } else { least = middle + 1 }
    }
    enough
}

#[test]
fn no_call_is_charged_for_the_one_before() {
    let (heavy_terms, terms, mut checker) = (Terms::new().unwrap(), Terms::new().unwrap(), Checker::new().unwrap());
    // Over 64 literals, one of them with a deep term, and one that fails only at the bottom of it.
    let deep = |name: &str, core: &str| format!("{name}({}{core}{})", "f(".repeat(400), ")".repeat(400));
    let filler: String = (0..70).map(|index| format!(" | q{index}")).collect();
    let texts = [
        format!("{} | g(X) = h(X){filler}", deep("p", "X")),
        format!("{} | {} | g(a) = h(a) | r(g(a)){filler}", deep("p", "a"), deep("p", "b")),
        format!("{} | ~{}{filler}", deep("p", "b"), deep("p", "c")),
    ];
    let mut names = Names::default();
    let [side, fitting, failing] = texts.map(|text| names.parse_clause(&heavy_terms, text).unwrap());
    let mut names = Names::default();
    let [small_side, small_main] =
        ["p(X) | f(X) = X", "p(a) | f(a) = a | q(f(a))"].map(|text| names.parse_clause(&terms, text).unwrap());
    let small = [&small_side[..], &small_main];
    for options in ENGINES.map(|engine| Options::default().engine(engine)) {
        let costs = CALLS.map(|call| cost(call, &terms, small, options));
        assert!(costs[0] < 1000, "{costs:?}");
        for (first, heavy_call) in CALLS.iter().enumerate() {
            for (second, call) in CALLS.iter().enumerate() {
                for (main, budget) in [(&fitting, u64::MAX), (&failing, u64::MAX), (&fitting, 500)] {
                    heavy_call(&heavy_terms, &mut checker, [&side, main], options.budget(budget));
                    let ends = call(&terms, &mut checker, small, options.budget(costs[second]));
                    assert!(ends, "call {second} after call {first} with budget {budget}, {options:?}");
                }
            }
        }
    }
}

#[test]
fn every_call_stops_at_the_same_point_whatever_came_before() {
    let (terms, mut used) = (new_store(), Checker::new().unwrap());
    for seed in 0..40 {
        let random = &mut Random::seeded(seed);
        let shape = random.pick(&[Shape::equational(), Shape::typical(), Shape::graphs(), Shape::heavy()]);
        let side = demodulator(&shape, random);
        let main = if seed % 2 == 0 { rewritable(&shape, random, &side) } else { shape.derived(random, &side) };
        let pair = [&build_clause(&terms, &side)[..], &build_clause(&terms, &main)];
        let options = Options::default().engine(random.pick(&ENGINES));
        for (index, call) in CALLS.into_iter().enumerate() {
            let steps = cost(call, &terms, pair, options);
            assert!(call(&terms, &mut used, pair, options.budget(steps)), "seed {seed}, call {index}");
            assert!(
                steps == 0 || !call(&terms, &mut used, pair, options.budget(steps - 1)),
                "seed {seed}, call {index}"
            );
        }
    }
}

#[test]
fn every_call_can_be_cancelled() {
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let [side, main] =
        ["p(X) | f(X) = X", "p(a) | f(a) = a | q(f(a))"].map(|text| names.parse_clause(&terms, text).unwrap());
    for (index, call) in CALLS.iter().enumerate() {
        for (engine, is_cancelled) in ENGINES.into_iter().flat_map(|engine| [(engine, true), (engine, false)]) {
            let flag = AtomicBool::new(is_cancelled);
            let options = Options::default().engine(engine).cancelled_by(&flag);
            assert_eq!(call(&terms, &mut checker, [&side, &main], options), !is_cancelled, "call {index}, {engine:?}");
        }
    }
}

#[test]
fn a_query_finds_more_as_its_budget_grows() {
    let (terms, mut random, shape) = (new_store(), Random::seeded(1), Shape { literals: 2..=4, ..Shape::equational() });
    let (mut set, mut checker) = (ClauseSet::new(&terms, Directions::Both), Checker::new().unwrap());
    (0..300).for_each(|id| set.insert(&terms, id, &build_clause(&terms, &shape.clause(&mut random))).unwrap());
    let mut partial_answers = 0;
    for _ in 0..60 {
        let clause = build_clause(&terms, &shape.clause(&mut random));
        let ask = |checker: &mut Checker, steps| {
            let (mut query, mut backward) =
                (Query::default().options(Options::default().budget(steps)), Backward::default());
            set.backward(&terms, checker, &clause, &mut query, &mut backward).unwrap();
            (set.forward(&terms, checker, &clause, &mut query).unwrap(), backward)
        };
        let (whole, mut earlier) = (ask(&mut checker, u64::MAX), Vec::new());
        assert!(whole.0.complete && whole.1.complete);
        for steps in budgets() {
            let (forward, backward) = ask(&mut checker, steps);
            assert_eq!(ask(&mut Checker::new().unwrap(), steps), (forward, backward.clone()));
            assert!(if forward.complete { forward == whole.0 } else { forward.verdict != Verdict::None });
            assert!(!backward.complete || backward == whole.1);
            assert!(earlier.iter().all(|hit| backward.hits.contains(hit)));
            if forward.complete && backward.complete {
                break;
            }
            partial_answers += usize::from(!backward.complete && !backward.hits.is_empty());
            earlier = backward.hits;
        }
    }
    assert!(partial_answers > 0);
}

#[test]
fn a_cancelled_call_gives_up_until_the_flag_is_cleared() {
    let (terms, mut checker, flag) = (new_store(), Checker::new().unwrap(), AtomicBool::new(false));
    let clause = build_clause(&terms, &Shape::typical().clause(&mut Random::seeded(0)));
    let (mut set, mut backward) = (ClauseSet::new(&terms, Directions::Both), Backward::default());
    set.insert(&terms, 1, &clause).unwrap();
    for options in ENGINES.map(|engine| Options::default().engine(engine).cancelled_by(&flag)) {
        for (is_cancelled, verdict) in [(true, Verdict::Unknown), (false, Verdict::Subsumed)] {
            flag.store(is_cancelled, Ordering::Relaxed);
            let query = &mut Query::default().options(options);
            assert_eq!(checker.check(&terms, &clause, &clause, Rule::Both, &options), Ok(verdict));
            assert_eq!(set.forward(&terms, &mut checker, &clause, query).unwrap().verdict, verdict);
            set.backward(&terms, &mut checker, &clause, query, &mut backward).unwrap();
            assert_eq!((backward.complete, backward.hits.is_empty()), (!is_cancelled, is_cancelled));
        }
    }
}

/// `p(v0,v1) | p(v1,v2) | …` in a scrambled order, with link `negated` negated.
fn chain(vertex: char, links: usize, stride: usize, negated: Option<usize>) -> String {
    let sign = |link| if Some(link) == negated { "~" } else { "" };
    let scrambled = (0..links).map(|position| position * stride % links);
    scrambled.map(|link| format!("{}p({vertex}{link},{vertex}{})", sign(link), link + 1)).collect::<Vec<_>>().join("|")
}

#[test]
fn an_excluded_clause_costs_no_budget() {
    let (terms, mut checker) = (Terms::new().unwrap(), Checker::new().unwrap());
    let clause = Names::default().parse_clause(&terms, chain('X', 200, 7, None)).unwrap();
    let mut set = ClauseSet::new(&terms, Directions::Forward);
    set.insert(&terms, 1, &clause).unwrap();
    let query = || Query::default().options(Options::default().budget(20));
    assert_eq!(set.forward(&terms, &mut checker, &clause, &mut query()).unwrap().verdict, Verdict::Unknown);
    assert_eq!(set.forward(&terms, &mut checker, &clause, &mut query().excluding(1)).unwrap().verdict, Verdict::None);
}

#[test]
fn a_long_chain_is_decided_without_its_quadratic_match_set() {
    let (terms, mut names) = (Terms::new().unwrap(), Names::default());
    let side = names.parse_clause(&terms, chain('X', 5000, 7, None)).unwrap();
    let mut checker = Checker::new().unwrap();
    for (negated, right) in [(None, Verdict::Subsumed), (Some(33), Verdict::Resolved(3))] {
        let main = names.parse_clause(&terms, chain('c', 5000, 11, negated)).unwrap();
        assert_eq!(checker.check(&terms, &side, &main, Rule::Both, &Options::default()), Ok(right));
    }
    assert_eq!(checker.statistics().solver_calls, 0);
}

#[test]
fn a_heavy_literal_settles_a_long_clause_without_the_solver() {
    let (terms, mut names) = (Terms::new().unwrap(), Names::default());
    let mut clause = |name: char, guards: &[usize]| {
        let product = (0..100).fold("e".to_owned(), |rest, index| format!("times({name}{index}, {rest})"));
        let guards: String = guards.iter().map(|index| format!("~member({name}{index}, G) | ")).collect();
        names.parse_clause(&terms, format!("{guards}member({product}, G)")).unwrap()
    };
    let side = clause('X', &Vec::from_iter(0..80));
    let mut checker = Checker::new().unwrap();
    for (guards, right) in [(0..90, Verdict::Subsumed), (1..91, Verdict::None)] {
        let main = clause('c', &Vec::from_iter(guards.rev()));
        assert_eq!(checker.check(&terms, &side, &main, Rule::Subsumption, &Options::default()), Ok(right));
    }
    assert_eq!(checker.statistics().solver_calls, 0);
}
