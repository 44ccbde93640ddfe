//! No small pair stalls the search. Small ones of each family go to the oracle; at full size, a budget is the clock.

use satsr::text::Names;
use satsr::{Checker, Engine, Options, Rule, Terms, Verdict};

use crate::model::families::{Pair, Spoke, near_symmetry};
use crate::model::random::Random;
use crate::model::simulation::Outcomes;
use crate::model::tree::{build_clause, new_store};
use crate::model::verify::{check_witness, verify_engines, verify_pair};

/// Some milliseconds. A search that tries interchangeable literals in every order needs billions.
const STEPS: u64 = 2_000_000;

/// Decides the pair in two orders, padded and not. All its literals are positive, so nothing can be cut.
#[track_caller]
fn assert_tame(name: &str, pair: Pair, steps: u64) {
    let (terms, mut checker, random) = (new_store(), Checker::new().unwrap(), &mut Random::seeded(0));
    let right = if pair.is_subsumed { Verdict::Subsumed } else { Verdict::None };
    let padded = [false, true].map(|in_both| pair.clone().padded(in_both).shuffled(random));
    for (form, Pair { side, main, .. }) in [pair.clone(), pair.shuffled(random)].into_iter().chain(padded).enumerate() {
        let (side_ids, main_ids) = (build_clause(&terms, &side), build_clause(&terms, &main));
        let options = Options::default().budget(steps);
        let (verdict, witness) = checker.witness(&terms, &side_ids, &main_ids, Rule::Both, &options).unwrap();
        assert_eq!(verdict, right, "{name}, form {form}");
        assert_eq!(check_witness(&terms, (&side, &main), (Rule::Both, verdict), witness.as_ref()), Ok(()), "{name}");
    }
}

#[test]
fn small_ones_against_the_oracle() {
    let (terms, mut checker, mut verified) = (new_store(), Checker::new().unwrap(), 0);
    for seed in 0..300 {
        let random = &mut Random::seeded(seed);
        let Pair { side, mut main, is_subsumed } = Pair::small(random);
        // With one literal negated, the same search is a question of subsumption resolution.
        let negated = random.percent(40).then(|| random.below(main.len()));
        negated.iter().for_each(|&position| main[position].positive = false);
        if let Some(truth) = verify_pair(&terms, &mut checker, random, (&side, &main)) {
            assert!(negated.is_some() || truth.subsumed == is_subsumed, "seed {seed}");
            verified += 1;
        }
    }
    assert!(verified > 250, "{verified}");
}

#[test]
fn near_symmetries() {
    let (terms, mut checker, mut seen) = (new_store(), Checker::new().unwrap(), Outcomes::default());
    for seed in 0..2000 {
        let random = &mut Random::seeded(seed);
        let (side, main) = near_symmetry(random);
        let truth = verify_engines(&[Engine::Auto], &terms, &mut checker, random, (&side, &main));
        seen.count(truth.map_or(Verdict::Unknown, |truth| truth.verdicts(Rule::Both)[0]));
    }
    assert!(seen.none.min(seen.subsumed).min(seen.resolved) > 200 && seen.incomplete < 100, "{seen:?}");
}

#[test]
fn parities_take_auto_to_the_solver() {
    let (terms, mut checker, random) = (new_store(), Checker::new().unwrap(), &mut Random::seeded(0));
    let Pair { side, mut main, .. } = Pair::parities(30, true).shuffled(random);
    // Only with this literal's help do the sums agree. Negated, it is cut, once the search without it has failed.
    let alike =
        main.iter().position(|literal| literal.arguments.len() == 2 && literal.arguments[0] == literal.arguments[1]);
    let alike = alike.unwrap();
    main[alike].positive = false;
    let (side_ids, main_ids) = (build_clause(&terms, &side), build_clause(&terms, &main));
    for (rule, right) in [(Rule::SetSubsumption, Verdict::None), (Rule::Both, Verdict::Resolved(alike))] {
        let (before, options) = (checker.statistics(), Options::default().budget(50 * STEPS));
        let (verdict, witness) = checker.witness(&terms, &side_ids, &main_ids, rule, &options).unwrap();
        assert_eq!(verdict, right);
        assert_eq!(check_witness(&terms, (&side, &main), (rule, verdict), witness.as_ref()), Ok(()));
        assert!(checker.statistics().conflicts > before.conflicts, "{rule:?}");
    }
}

#[test]
fn hubs() {
    for spoke in Spoke::ALL {
        for (hubs, spokes) in [(1, 11), (1, 41), (2, 11), (3, 11), (3, 41)] {
            for is_subsumed in [false, true] {
                let name = format!("{hubs} hubs of {spokes} × {spoke:?}, {is_subsumed}");
                assert_tame(&name, Pair::hubs(spoke, hubs, spokes, is_subsumed), STEPS);
            }
        }
    }
}

#[test]
fn graph_patterns() {
    let mut subsumed = 0;
    for seed in 0..8 {
        let pair = Pair::graph_pattern(&mut Random::seeded(seed), 20, 50, seed % 2 == 0);
        subsumed += usize::from(pair.is_subsumed);
        assert_tame(&format!("seed {seed}"), pair, 5 * STEPS);
    }
    assert!((4..8).contains(&subsumed), "both answers occur");
}

#[test]
fn equations_between_variables() {
    for (members, vertices, values) in [(3, 4, 2), (4, 6, 3), (5, 7, 2), (6, 8, 3), (7, 9, 3)] {
        for is_subsumed in [false, true] {
            let pair = Pair::two_are_equal(members, vertices, values, is_subsumed);
            assert_tame(&format!("{members} in {vertices}, {is_subsumed}"), pair, STEPS);
        }
    }
}

#[test]
fn cliques() {
    for (seed, (members, vertices)) in (0..).zip([(5, 15), (6, 15), (6, 21), (7, 21), (6, 29), (7, 29), (8, 29)]) {
        let pair = Pair::clique(&mut Random::seeded(seed), members, vertices);
        assert_tame(&format!("{members} in {vertices}"), pair, STEPS);
    }
}

#[test]
fn interchangeable_literals() {
    for (count, width) in [(12, 1), (200, 1), (12, 2), (30, 3)] {
        for is_subsumed in [false, true] {
            assert_tame(&format!("{count} × {width}, {is_subsumed}"), Pair::pigeons(count, width, is_subsumed), STEPS);
        }
    }
}

#[test]
fn independent_parts() {
    for (parts, is_joined) in [(14, false), (14, true), (40, false), (40, true)] {
        for is_subsumed in [false, true] {
            let pair = Pair::independent_parts(parts, is_joined, is_subsumed);
            assert_tame(&format!("{parts} parts, {is_joined}, {is_subsumed}"), pair, STEPS);
        }
    }
}

/// Every row matches every column, in a way of its own: the match set would have 2 million matches and 16 million bindings.
#[test]
fn dense_rows_that_all_differ_need_no_match_set() {
    const LENGTH: usize = 1500;
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let mut clause = |literal: &dyn Fn(usize) -> String| {
        names.parse_clause(&terms, Vec::from_iter((0..LENGTH).map(literal)).join(" | ")).unwrap()
    };
    let bit = |row: usize, bit: usize| if row >> bit & 1 == 0 { "a".to_owned() } else { format!("Z{bit}") };
    let side =
        clause(&|row| format!("p(X, Y{row}{})", String::from_iter((0..11).map(|at| format!(", {}", bit(row, at))))));
    let main = clause(&|column| format!("p({}, c{column}{})", if column == 0 { "d" } else { "c" }, ", a".repeat(11)));
    assert_eq!(checker.check(&terms, &side, &main, Rule::Subsumption, &Options::default()), Ok(Verdict::None));
    assert_eq!(checker.statistics().solver_calls, 0);
}
