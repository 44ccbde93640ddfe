//! Random operations with thresholds so low that every part gets clauses, against a scan and the parts' invariants.

use super::clause_set::Index;
use super::thresholds::Thresholds;
use crate::support::hash::mix;
use crate::text::Names;
use crate::{Backward, Checker, ClauseSet, Directions, Options, Query, Rule, Sides, Terms, Verdict};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 += 1;
        mix(mix(0, self.0), 0) as usize % bound
    }

    fn term(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 5 } else { 9 }) {
            leaf @ 0..5 => ["X", "Y", "Z", "a", "b"][leaf].into(),
            5 | 6 => format!("f({},{})", self.term(depth - 1), self.term(depth - 1)),
            7 => format!("g({})", self.term(depth - 1)),
            _ => format!("{}{}{}", "f(X,".repeat(12), self.term(depth - 1), ")".repeat(12)),
        }
    }

    fn clause(&mut self, most: usize) -> String {
        let literals = (0..=self.below(most)).map(|_| match self.below(8) {
            0 => format!("{} = {}", self.term(2), self.term(2)),
            1 | 2 => format!("q({}{}{})", "g(".repeat(16), self.term(2), ")".repeat(16)),
            sign => format!("{}p({},{})", ["", "~"][sign % 2], self.term(2), self.term(1)),
        });
        literals.collect::<Vec<_>>().join(" | ")
    }
}

/// Returns how many parts of the forward index were in use.
fn simulate(seed: u64, longest: usize, thresholds: Thresholds) -> usize {
    let (terms, mut checker, mut names) = (Terms::new().unwrap(), Checker::new().unwrap(), Names::default());
    let (mut set, mut random, mut parts) = (ClauseSet::new(&terms, Directions::Both), Random(seed << 32), 0_u32);
    if let Index::Subsumption(index) = &mut set.index {
        index.thresholds = thresholds;
    }
    for step in 0..6000 {
        let (clause, id) = (names.parse_clause(&terms, random.clause(longest)).unwrap(), random.below(2000) as u64);
        if set.remove(id).is_err() && step % 3000 < 2000 {
            set.insert_with(&terms, &mut checker, id, &clause).unwrap();
        }
        if step % 40 == 0 {
            let (mut shown, mut answer) = (0, Backward::default());
            let mut refuse = |_, _| {
                shown += 1;
                false
            };
            set.forward(&terms, &mut checker, &clause[..], &mut Query::default().filter(&mut refuse)).unwrap();
            set.backward(&terms, &mut checker, &clause[..], &mut Query::default(), &mut answer).unwrap();
            let mut applies = |side, main: &[_]| {
                checker.check(&terms, side, main, Rule::Both, &Options::default()).unwrap() != Verdict::None
            };
            assert_eq!(shown, set.iter().filter(|(_, stored)| applies(stored, &clause)).count());
            assert_eq!(answer.hits.len(), set.iter().filter(|(_, stored)| applies(&clause, stored)).count());
        }
        if let (0, Index::Subsumption(index)) = (step % 500, &set.index) {
            let records = &set.store.records;
            set.store.check();
            index.forward.iter().for_each(|index| index.check(records));
            index.backward.iter().for_each(|index| index.check(records, terms.view()));
            records.live().for_each(|record| parts |= 1 << records.location(record).part as u32);
        }
    }
    parts.count_ones() as usize
}

#[test]
fn every_part_keeps_its_invariants_and_finds_what_a_scan_finds() {
    let eager = Thresholds { trial_interval: 4, costly_scan: 1, ..Thresholds::USUAL };
    assert_eq!(simulate(1, 1, Thresholds { costly_descent: usize::MAX / 256, ..eager }), 3);
    assert_eq!(simulate(2, 1, Thresholds { costly_descent: 10, ..eager }), 3);
    assert_eq!(simulate(3, 3, Thresholds { large_tree: 200, costly_descent: 10, ..eager }), 4);
}

#[test]
fn a_set_for_demodulation_keeps_its_invariants() {
    for (seed, directions) in (0..).zip([Directions::Both, Directions::Forward, Directions::Backward]) {
        let (terms, mut names, mut random) = (Terms::new().unwrap(), Names::default(), Random(seed << 32));
        let mut set = ClauseSet::for_demodulation(&terms, directions);
        for step in 0..6000 {
            let (clause, id) = (names.parse_clause(&terms, random.clause(4)).unwrap(), random.below(1000) as u64);
            let sides = Vec::from_iter(clause.iter().map(|_| Sides::from_bits(random.below(4) as u8).unwrap()));
            if set.remove(id).is_err() && step % 3000 < 2000 {
                set.insert_demodulator(&terms, id, &clause, if step % 3 == 0 { &[] } else { &sides }).unwrap();
            }
            if let (0, Index::Demodulation(index)) = (step % 250, &set.index) {
                set.store.check();
                index.check(&set.store, terms.view());
            }
        }
    }
}
