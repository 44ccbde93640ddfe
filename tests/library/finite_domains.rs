//! "There are at most n things" is a pigeonhole problem for every rule. Counting settles it, and a budget is the clock.

use satsr::text::Names;
use satsr::{Checker, Condensation, Engine, Literal, Options, Rule, Terms, Verdict};

use crate::model::families::near_clique;
use crate::model::random::Random;
use crate::model::tree::new_store;
use crate::model::verify::{verify_condensation, verify_engines};

/// Enough for 40 things in each relation. A search needs about n! steps.
const STEPS: u64 = 3_000_000;

/// The ways to say that two things are alike.
const RELATIONS: [fn(&str, &str) -> String; 7] = [
    |one, other| format!("{one} = {other}"),
    |one, other| format!("same({one}, {other})"),
    |one, other| format!("~apart({one}, {other}) | ~apart({other}, {one})"),
    |one, other| format!("f({one}) = f({other})"),
    |one, other| format!("m({one}, {other}) = m({other}, {one})"),
    |one, other| format!("holds(pair({one}, {other}), Z) | holds(pair({other}, {one}), Z)"),
    |one, other| format!("g({one}, {one}_) = g({other}, {other}_)"),
];

/// Some two of `count` things, whose names start with `prefix`, are alike.
fn at_most(relation: usize, prefix: &str, count: usize) -> String {
    let pairs = (0..count).flat_map(|one| (0..one).map(move |other| (one, other)));
    let literals =
        pairs.map(|(one, other)| RELATIONS[relation](&format!("{prefix}{one}"), &format!("{prefix}{other}")));
    Vec::from_iter(literals).join(" | ")
}

/// Literals that make the things differ from each other, and that add some which are too few to matter.
fn extras(relation: usize, prefix: &str, count: usize) -> String {
    let guards = String::from_iter((0..count).map(|thing| format!("~thing({prefix}{thing}) | ")));
    let outsiders =
        [(format!("{prefix}1"), "a"), ("a".to_owned(), "b")].map(|(one, other)| RELATIONS[relation](&one, other));
    format!("{guards}~thing(a) | ~thing(b) | red({prefix}0) | {}", outsiders.join(" | "))
}

/// Each case with its clauses as written, and then shuffled.
fn for_each_case<const N: usize>(
    texts: impl Fn(usize, usize) -> [String; N],
    mut test: impl FnMut(&Terms, [Vec<Literal>; N], &str),
) {
    for (relation, count) in (0..RELATIONS.len()).flat_map(|relation| [9, 15, 40].map(|count| (relation, count))) {
        let (terms, mut names, random) = (Terms::new().unwrap(), Names::default(), &mut Random::seeded(count as u64));
        let mut clauses = texts(relation, count).map(|text| names.parse_clause(&terms, text).unwrap());
        test(&terms, clauses.clone(), &format!("{count} things, relation {relation}"));
        clauses.iter_mut().for_each(|clause| random.shuffle(clause));
        test(&terms, clauses, &format!("{count} things, relation {relation}, shuffled"));
    }
}

/// Whether `rule` applies, within the budget.
#[track_caller]
fn assert_applies(rule: Rule, applies: bool, texts: impl Fn(usize, usize) -> [String; 2]) {
    // Counting only refutes. A solution still takes a descent through all the variables, or a few.
    let options = Options::default().budget(if applies { 4 * STEPS } else { STEPS });
    let mut checker = Checker::new().unwrap();
    for_each_case(texts, |terms, [side, main], name| {
        let (verdict, _) = checker.witness(terms, &side, &main, rule, &options).unwrap();
        assert!(verdict != Verdict::Unknown && (verdict != Verdict::None) == applies, "{verdict:?} for {name}");
    });
}

#[track_caller]
fn assert_spares(spared: impl Fn(usize) -> usize, text: impl Fn(usize, usize) -> String) {
    let (mut checker, mut answer) = (Checker::new().unwrap(), Condensation::default());
    for_each_case(
        |relation, count| [text(relation, count)],
        |terms, [clause], name| {
            checker.condense(terms, &clause, &Options::default().budget(3 * STEPS), &mut answer).unwrap();
            assert!(answer.complete, "{name}");
            assert_eq!(clause.len() - answer.kept.len(), spared(clause.len()), "{name}");
        },
    );
}

#[test]
fn small_ones_against_the_oracle() {
    let (terms, mut checker, mut seen) = (new_store(), Checker::new().unwrap(), [0; 2]);
    for seed in 0..600 {
        let random = &mut Random::seeded(seed);
        let (side, main) = near_clique(random);
        if let Some(truth) = verify_engines(&[Engine::Auto], &terms, &mut checker, random, (&side, &main)) {
            seen[usize::from(truth.included)] += 1;
        }
        if seed % 8 == 0 {
            verify_condensation(&terms, &mut checker, random, &[side, main].concat());
        }
    }
    assert!(seen[0].min(seen[1]) > 100, "{seen:?}");
}

#[test]
fn one_thing_too_few() {
    let pair = |relation, count| {
        [format!("~q | {}", at_most(relation, "X", count)), format!("q | ~r | {}", at_most(relation, "c", count - 1))]
    };
    assert_applies(Rule::Both, false, pair);
    assert_applies(Rule::SetSubsumption, false, |relation, count| {
        [at_most(relation, "X", count), at_most(relation, "c", count - 1)]
    });
}

#[test]
fn the_usual_axiom_takes_a_million_steps_at_most() {
    let (terms, mut names, mut checker) = (Terms::new().unwrap(), Names::default(), Checker::new().unwrap());
    let (options, mut answer) = (Options::default().budget(1_000_000), Condensation::default());
    for count in (15..=40).step_by(5) {
        let side = names.parse_clause(&terms, format!("~q | {}", at_most(0, "X", count))).unwrap();
        let main = names.parse_clause(&terms, format!("q | ~r | {}", at_most(3, "c", count - 1))).unwrap();
        assert_eq!(checker.check(&terms, &side, &main, Rule::Both, &options), Ok(Verdict::None), "{count}");
        checker.condense(&terms, &side, &options, &mut answer).unwrap();
        assert_eq!((answer.complete, answer.kept.len()), (true, side.len()), "{count}");
    }
}

#[test]
fn just_enough_things() {
    assert_applies(Rule::Both, true, |relation, count| {
        [format!("~q | {}", at_most(relation, "X", count)), format!("q | ~r | {}", at_most(relation, "c", count))]
    });
}

#[test]
fn further_literals_do_not_hide_the_count() {
    assert_applies(Rule::Both, false, |relation, count| {
        let side = format!("red(X0) | ~thing(X3) | {}", at_most(relation, "X", count));
        let (first, second) = (at_most(relation, "c", count - 1), at_most(relation, "d", count / 2));
        [side, format!("{first} | {second} | {}", extras(relation, "c", count - 1))]
    });
}

#[test]
fn a_thing_that_is_like_itself_helps_only_where_it_may_be_taken() {
    for (guard, applies) in [("c0", false), ("e", true)] {
        assert_applies(Rule::SetSubsumption, applies, |relation, count| {
            let guards =
                |prefix, count| String::from_iter((0..count).map(|thing| format!(" | ~thing({prefix}{thing})")));
            let (side, main) = (at_most(relation, "X", count), at_most(relation, "c", count - 1));
            let reflexive = RELATIONS[relation % 6]("e", "e");
            let exception = if relation == 6 && applies { RELATIONS[6]("e", "e") } else { "r".to_owned() };
            [
                side + &guards("X", count),
                format!("{main}{} | {reflexive} | {exception} | ~thing({guard})", guards("c", count - 1)),
            ]
        });
    }
}

#[test]
fn any_literal_may_be_the_one_to_land_on_a_cut() {
    assert_applies(Rule::Resolution, false, |relation, count| {
        let main = at_most(relation, "c", count - 1);
        let negated = main.strip_prefix('~').map_or_else(|| format!("~{main}"), str::to_owned);
        [at_most(relation, "X", count), negated]
    });
}

#[test]
fn the_axiom_is_condensed() {
    assert_spares(|_| 0, |relation, count| format!("~q | {}", at_most(relation, "X", count)));
    assert_spares(
        |_| 0,
        |relation, count| format!("{} | {}", at_most(relation, "X", count), extras(relation, "X", count)),
    );
}

#[test]
fn a_second_copy_of_it_is_spared() {
    assert_spares(
        |length| length / 2,
        |relation, count| format!("{} | {}", at_most(relation, "X", count), at_most(relation, "Y", count)),
    );
}
