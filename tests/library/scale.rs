//! Sets that outgrow their signatures: the answers stay those of a scan, the candidates few, and memory comes back.

use satsr::text::Names;
use satsr::{Backward, Checker, ClauseSet, Directions, Literal, Options, Query, Rule, Term, Terms, Verdict};

use crate::model::random::Random;

struct Bench {
    terms: Terms,
    names: Names,
    checker: Checker,
    set: ClauseSet,
}

impl Bench {
    fn new() -> Self {
        let terms = Terms::new().unwrap();
        let set = ClauseSet::new(&terms, Directions::Both);
        Self { terms, names: Names::default(), checker: Checker::new().unwrap(), set }
    }

    fn parse(&mut self, text: &str) -> Vec<Literal> {
        self.names.parse_clause(&self.terms, text).unwrap()
    }

    fn insert(&mut self, id: usize, text: &str) {
        let clause = self.parse(text);
        self.set.insert_with(&self.terms, &mut self.checker, id as u64, &clause).unwrap();
    }

    /// Every stored clause that the forward query shows to its filter, and every backward hit.
    fn found(&mut self, clause: &[Literal], rule: Rule) -> [Vec<(u64, bool)>; 2] {
        let (mut shown, mut answer) = (Vec::new(), Backward::default());
        let mut note = |id, verdict| {
            shown.push((id, verdict == Verdict::Subsumed));
            false
        };
        let query = &mut Query::default().rule(rule).filter(&mut note);
        self.set.forward(&self.terms, &mut self.checker, clause, query).unwrap();
        shown.sort_unstable();
        let query = &mut Query::default().rule(rule);
        self.set.backward(&self.terms, &mut self.checker, clause, query, &mut answer).unwrap();
        [shown, answer.hits.iter().map(|hit| (hit.id, hit.verdict == Verdict::Subsumed)).collect()]
    }

    /// Compares both directions with a scan, and returns the number of hits.
    fn require_exact(&mut self, text: &str, rule: Rule) -> usize {
        let (clause, mut right) = (self.parse(text), [Vec::new(), Vec::new()]);
        for (id, stored) in self.set.iter() {
            for (hits, (side, main)) in right.iter_mut().zip([(stored, &clause[..]), (&clause, stored)]) {
                let verdict = self.checker.check(&self.terms, side, main, rule, &Options::default()).unwrap();
                hits.extend((verdict != Verdict::None).then_some((id, verdict == Verdict::Subsumed)));
            }
        }
        right.iter_mut().for_each(|hits| hits.sort_unstable());
        assert_eq!(self.found(&clause, rule), right, "{text} {rule:?}");
        right[0].len() + right[1].len()
    }

    fn candidates(&mut self, text: &str) -> u64 {
        let (clause, before) = (self.parse(text), self.checker.statistics().candidates);
        self.found(&clause, Rule::Both);
        self.checker.statistics().candidates - before
    }
}

/// `bottom` below more binary symbols than a signature reaches.
fn buried(bottom: &str) -> String {
    format!("{}{bottom}{}", "f(X,".repeat(9), ")".repeat(9))
}

fn random_term(random: &mut Random, constants: usize, depth: usize) -> String {
    match random.below(if depth == 0 { 5 } else { 8 }) {
        0 => random.pick(&["X", "Y", "Z", "V5000"]).into(),
        1..=4 => format!("c{}", random.below(constants)),
        5 | 6 => format!("g{}({})", random.below(12), random_term(random, constants, depth - 1)),
        _ => format!("h({},{})", random_term(random, constants, depth - 1), random_term(random, constants, depth - 1)),
    }
}

fn buried_clause(random: &mut Random, constants: usize) -> String {
    let (term, sign) = (buried(&random_term(random, constants, 2)), random.pick(&["", "~"]));
    match random.below(6) {
        0 => format!("{sign}p({term})"),
        1 => format!("{term} = {}", random_term(random, constants, 1)),
        2 => format!("{} != {term} | q(X)", random_term(random, constants, 0)),
        3 => format!("{sign}p({term}) | {sign}p({})", buried(&random_term(random, constants, 1))),
        _ => format!("q(X) | {sign}p({term})"),
    }
}

#[test]
fn deep_clauses_are_found_as_a_set_grows_and_shrinks() {
    for constants in [2, 40, 3000] {
        let (mut bench, mut random, mut ids) = (Bench::new(), Random::seeded(constants as u64), Vec::new());
        let (mut next_id, mut hits) = (0, 0);
        for size in [3000, 1500, 3500, 300, 20, 1200, 0] {
            while ids.len() != size {
                if ids.len() < size {
                    bench.insert(next_id, &buried_clause(&mut random, constants));
                    ids.push(next_id as u64);
                    next_id += 1;
                } else {
                    bench.set.remove(ids.swap_remove(random.below(ids.len()))).unwrap();
                }
                if random.below(100) == 0 {
                    let rule = random.pick(&[
                        Rule::Both,
                        Rule::Both,
                        Rule::Subsumption,
                        Rule::Resolution,
                        Rule::SetSubsumption,
                    ]);
                    hits += bench.require_exact(&buried_clause(&mut random, constants), rule);
                }
            }
            bench.terms.collect(&mut [&mut bench.set], &[], &[]).unwrap();
        }
        assert!(hits > 100, "{hits}");
    }
}

#[test]
fn a_clause_with_too_many_paths_is_neither_lost_nor_missed() {
    let (mut bench, mut random) = (Bench::new(), Random::seeded(0));
    let bushy = (0..13).fold("c".to_owned(), |term, _| format!("h({term},{term})"));
    let huge = format!("q(X) | r({bushy}) | p({})", buried("c7"));
    for id in 0..3000 {
        let small = || format!("q(X) | p({})", buried(&format!("c{}", id % 1500)));
        bench.insert(id, &if id % 1000 == 999 { huge.clone() } else { small() });
        bench.insert(3000 + id, &buried_clause(&mut random, 3000));
    }
    assert!(bench.require_exact(&huge, Rule::Both) >= 8);
    assert!(bench.require_exact(&format!("p({})", buried("c7")), Rule::Both) >= 5);
}

fn require_few_candidates(size: usize, most: u64, clause: impl Fn(usize) -> String) {
    let mut bench = Bench::new();
    (0..size).for_each(|id| bench.insert(id, &clause(id)));
    let mean = (0..100).map(|step| bench.candidates(&clause(step * (size / 97)))).sum::<u64>() / 100;
    assert!(mean <= most, "{mean} candidates for {}", clause(0));
    assert!(bench.require_exact(&clause(size / 2), Rule::Both) >= 2);
}

#[test]
fn deep_differences_leave_few_candidates() {
    require_few_candidates(8000, 100, |id| format!("p({})", buried(&format!("c{id}"))));
    require_few_candidates(8000, 100, |id| format!("q(X) | p({})", buried(&format!("c{id}"))));
    let in_binary = |id: usize| (0..14).fold("X".to_owned(), |term, bit| format!("g{}({term})", id >> bit & 1));
    require_few_candidates(8000, 100, |id| format!("q(X) | p({})", buried(&in_binary(id))));
}

#[test]
fn deep_units_leave_few_candidates_among_many_longer_clauses() {
    let mut bench = Bench::new();
    let unit = |id: usize, variables: usize| {
        let bottom = (0..10).fold("Y".to_owned(), |term, bit| format!("g{}({term})", id >> bit & 1));
        format!("p({})", (0..9).fold(bottom, |term, level| format!("f({term},X{})", (id >> level) % variables)))
    };
    for id in 0..1000 {
        bench.insert(3 * id, &unit(id, 3));
        bench.insert(3 * id + 1, &format!("q(X) | r(c{id})"));
        bench.insert(3 * id + 2, &format!("q(X) | s(c{id})"));
    }
    for id in [3, 500, 999] {
        assert!(bench.require_exact(&unit(id, 1), Rule::Both) >= 1);
    }
    let mean = (0..100).map(|step| bench.candidates(&unit(7 * step, 3))).sum::<u64>() / 100;
    assert!(mean < 100, "{mean}");
}

/// The mean of the candidates of a new clause, in both directions, as a set of such clauses grows.
fn candidates_while_growing(size: usize, mut clause: impl FnMut(usize) -> String) -> u64 {
    let (mut bench, mut candidates) = (Bench::new(), 0);
    for id in 0..size {
        let text = clause(id);
        candidates += if id >= size - 20 { bench.candidates(&text) } else { 0 };
        bench.insert(id, &text);
    }
    candidates / 20
}

#[test]
fn units_that_differ_only_far_down_leave_few_candidates() {
    for is_rising in [true, false] {
        let height = |id: usize| if is_rising { id } else { 1400 - id };
        let tower = |id| format!("p({}f(X){})", "s(".repeat(height(id)), ")".repeat(height(id)));
        let candidates = candidates_while_growing(1300, tower);
        assert!(candidates < 100, "{candidates}");
    }
}

#[test]
fn clauses_that_differ_only_in_which_variables_repeat_leave_few_candidates() {
    fn list(variables: &[usize]) -> String {
        let items =
            ["a".to_owned()].into_iter().cycle().take(8).chain(variables.iter().map(|number| format!("X{number}")));
        items.map(|item| format!("cons({item},")).collect::<String>() + "nil" + &")".repeat(8 + variables.len())
    }
    fn bush(random: &mut Random, depth: usize) -> String {
        match depth == 0 || (depth < 4 && random.percent(15)) {
            true => random.pick(&["X", "Y", "Z"]).into(),
            false => format!("m({},{})", bush(random, depth - 1), bush(random, depth - 1)),
        }
    }
    let (mut random, ordered) = (Random::seeded(0), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
    for rest in ["", " | q(X0)"] {
        let candidates = candidates_while_growing(3000, |_| {
            let mut shuffled = ordered;
            random.shuffle(&mut shuffled);
            format!("p({},{}){rest}", list(&shuffled), list(&ordered))
        });
        assert!(candidates < 100, "{candidates}");
    }
    let candidates = candidates_while_growing(8000, |_| format!("{} = {}", bush(&mut random, 5), bush(&mut random, 5)));
    assert!(candidates < 200, "{candidates}");
}

#[test]
fn many_symbols_leave_few_candidates() {
    require_few_candidates(40_000, 10, |id| format!("~isa(X,k{id}) | isa(X,k{})", id * 7919 % 40_009));
    require_few_candidates(40_000, 10, |id| format!("p(c{id})"));
}

#[test]
fn applications_are_told_apart_like_first_order_terms() {
    let candidates = |is_curried: bool| {
        let mut bench = Bench::new();
        bench.terms.declare_application(0, 4).unwrap();
        let (terms, mut random) = (&bench.terms, Random::seeded(0));
        let (x, sort) = (terms.variable(0).unwrap(), terms.function(1, &[]).unwrap());
        let apply = |head: usize, operands: &[Term]| match is_curried {
            true => operands.iter().fold(terms.function(head as u32, &[]).unwrap(), |function, &operand| {
                terms.function(0, &[sort, sort, function, operand]).unwrap()
            }),
            false => terms.function(head as u32, operands).unwrap(),
        };
        let mut clause = || {
            let leaves = [0; 2].map(|_| apply(100 + random.below(100), &[]));
            let term = (2..5).fold(apply(5, &leaves), |term, head| apply(head, &[term, x]));
            [terms.literal(true, 0, &[term]).unwrap(), terms.literal(true, 1, &[x]).unwrap()]
        };
        let clauses: Vec<_> = (0..500).map(|_| clause()).collect();
        (0..).zip(&clauses).for_each(|(id, clause)| bench.set.insert(&bench.terms, id, clause).unwrap());
        clauses.iter().for_each(|clause| assert!(bench.found(clause, Rule::Both).iter().all(|hits| !hits.is_empty())));
        bench.checker.statistics().candidates
    };
    assert!(candidates(true) < 2 * candidates(false));
}

#[test]
fn units_are_found_before_and_after_longer_clauses_outnumber_them() {
    let mut bench = Bench::new();
    (0..50).for_each(|id| bench.insert(id, &format!("p(X,c{id})")));
    for id in 50..300 {
        bench.insert(id, &format!("q(X) | r(c{id})"));
        assert_eq!(bench.require_exact(&format!("p(a,c{})", id % 50), Rule::Both), 1);
    }
}

#[test]
fn a_unit_is_shown_once_however_many_literals_it_fits() {
    let mut bench = Bench::new();
    for (id, unit) in ["p(X)", "~p(X)", "p(a)", "p(a)", "~p(b)", "X = Y", "X != a", "$false"].iter().enumerate() {
        bench.insert(id, unit);
    }
    for rule in [Rule::Both, Rule::Subsumption, Rule::Resolution, Rule::SetSubsumption] {
        assert!(bench.require_exact("~p(a) | p(b) | p(a) | p(a) | a = b | b != a", rule) >= 3);
    }
}

#[test]
fn memory_comes_back_after_removals() {
    let (mut bench, mut random, size) = (Bench::new(), Random::seeded(0), 30_000);
    for id in 0..size {
        let clause = if id % 2 == 0 { buried_clause(&mut random, 3000) } else { format!("r(c{id})") };
        bench.insert(id, if id % 10 == 0 { "$false" } else { &clause });
    }
    let full = bench.set.bytes();
    (0..size).filter(|id| id % 101 != 0).for_each(|id| bench.set.remove(id as u64).unwrap());
    assert!(bench.set.bytes() < full / 4, "{} of {full}", bench.set.bytes());
    bench.terms.collect(&mut [&mut bench.set], &[], &[]).unwrap();
    assert!(bench.set.bytes() < full / 20, "{} of {full}", bench.set.bytes());
    assert!(bench.require_exact("r(X)", Rule::Both) > 100);
    (0..size).step_by(101).for_each(|id| bench.set.remove(id as u64).unwrap());
    assert!(bench.set.bytes() < 150_000, "{}", bench.set.bytes());
}

#[test]
fn units_reach_every_position_of_a_long_clause() {
    // The filter of ground units has 4,096 bits, so the larger set fills it.
    for others in [0, 6000] {
        let mut bench = Bench::new();
        (0..others).for_each(|id| bench.insert(1000 + id, &format!("r(c{id})")));
        for position in 0..100 {
            let (sign, argument) = (["", "~"][position % 2], ["a", "X", "X"][position % 3]);
            bench.insert(position, &format!("{sign}p{position}({argument})"));
        }
        let long = (0..100).map(|position| format!("p{position}(a)")).collect::<Vec<_>>().join(" | ");
        assert_eq!(bench.require_exact(&long, Rule::Both), 100);
        assert_eq!(bench.require_exact(&long, Rule::Resolution), 50);
        let clause = bench.parse(&long);
        assert_eq!(bench.found(&clause, Rule::ResolutionAt(97))[0], [(97, false)]);
    }
}

#[test]
fn many_short_premises_meet_a_long_clause_without_a_scan_each() {
    let literals: [fn(usize) -> String; 3] =
        [|id| format!("p(c{id})"), |id| format!("p{id}"), |id| format!("p(c{id},X)")];
    for (literal, rest) in literals.into_iter().flat_map(|literal| [(literal, "r"), (literal, "r | s(X)")]) {
        let mut bench = Bench::new();
        (0..2000).for_each(|id| bench.insert(id, &format!("~{} | {rest}", literal(id))));
        let text = (1000..2000).map(|id| literal(id) + " | ").collect::<String>() + rest;
        let (clause, query) = (bench.parse(&text), &mut Query::default().options(Options::default().budget(50_000)));
        let answer = bench.set.forward(&bench.terms, &mut bench.checker, &clause[..], query).unwrap();
        assert!(answer.complete && matches!(answer.verdict, Verdict::Resolved(_)), "{answer:?}, {}", literal(0));
        bench.insert(2000, &format!("{} | {rest}", literal(1500)));
        assert_eq!(bench.require_exact(&text, Rule::Both), 1001);
        assert_eq!(bench.require_exact(&text, Rule::SetSubsumption), 1);
    }
}
