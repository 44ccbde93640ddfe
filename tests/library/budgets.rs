//! Running out of budget, or being cancelled, gives `Unknown` and never a wrong answer.

use std::sync::atomic::{AtomicBool, Ordering};

use satsr::{Backward, Checker, ClauseSet, Directions, Options, Query, Rule, Verdict};

use crate::model::generate::{Shape, colouring};
use crate::model::judge::{ENGINES, on_each_path};
use crate::model::random::Random;
use crate::model::tree::{build_clause, new_store};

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
    let (terms, mut checker) = (satsr::Terms::new().unwrap(), Checker::new().unwrap());
    let clause = satsr::text::Names::default().parse_clause(&terms, chain('X', 200, 7, None)).unwrap();
    let mut set = ClauseSet::new(&terms, Directions::Forward);
    set.insert(&terms, 1, &clause).unwrap();
    let query = || Query::default().options(Options::default().budget(20));
    assert_eq!(set.forward(&terms, &mut checker, &clause, &mut query()).unwrap().verdict, Verdict::Unknown);
    assert_eq!(set.forward(&terms, &mut checker, &clause, &mut query().excluding(1)).unwrap().verdict, Verdict::None);
}

#[test]
fn a_long_chain_is_decided_without_its_quadratic_match_set() {
    let (terms, mut names) = (satsr::Terms::new().unwrap(), satsr::text::Names::default());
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
    let (terms, mut names) = (satsr::Terms::new().unwrap(), satsr::text::Names::default());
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
