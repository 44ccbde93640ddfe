//! A clause set for subsumption demodulation, put through random operations beside the oracle.

use std::collections::BTreeMap;

use satsr::{ClauseSet, Directions, Options, Query, Rewrites, Sides};

use super::demodulators::{any_sides, demodulator, rewritable};
use super::generate::Shape;
use super::mirror::Mirror;
use super::random::Random;
use super::tree::{Lit, Tree, build_clause};
use super::verify::{ENGINES, on_each_path};
use super::verify_rewrites::{Dialogue, Expectation, Taste};

/// How many queries ended in each way, so that a test can tell that it tested something.
#[derive(Debug, Default)]
pub struct Endings {
    pub no_candidate: usize,
    pub all_rejected: usize,
    pub rewritten: usize,
    pub incomplete: usize,
}

pub struct RewriteSimulation {
    pub endings: Endings,
    pub mirror: Mirror,
    shape: Shape,
    directions: Directions,
    /// As given at the last insert of each id.
    sides: BTreeMap<u64, Vec<Sides>>,
    /// Stored clauses and queries both come from these, or they would hardly ever meet.
    ancestors: Vec<Vec<Lit>>,
    answer: Rewrites,
}

impl RewriteSimulation {
    pub fn new(shape: Shape, directions: Directions) -> Self {
        let mirror = Mirror::new(shape.store(), |terms| ClauseSet::for_demodulation(terms, directions));
        assert_eq!(mirror.set.demodulation(), Some(directions));
        let (endings, sides, ancestors, answer) = Default::default();
        Self { endings, mirror, shape, directions, sides, ancestors, answer }
    }

    pub fn step(&mut self, random: &mut Random) {
        match random.below(40) {
            0..=11 => self.insert(random),
            12..=20 => self.mirror.remove(random),
            21 => self.mirror.collect(),
            _ => self.query(random),
        }
    }

    fn side_premise(&mut self, random: &mut Random, fresh: usize) -> Vec<Lit> {
        if self.ancestors.is_empty() || random.percent(fresh) {
            self.ancestors.push(demodulator(&self.shape, random));
        }
        self.ancestors[self.ancestors.len() - 1 - random.below(self.ancestors.len().min(12))].clone()
    }

    fn main_premise(&mut self, random: &mut Random) -> Vec<Lit> {
        let side = self.side_premise(random, 10);
        rewritable(&self.shape, random, &side)
    }

    pub fn insert(&mut self, random: &mut Random) {
        let is_side_premise = random.percent(if self.directions == Directions::Backward { 10 } else { 60 });
        let clause = if is_side_premise { self.side_premise(random, 60) } else { self.main_premise(random) };
        // What an equation with a loose index rewrites is not defined.
        let is_loose = clause.iter().flat_map(|literal| &literal.arguments).any(Tree::is_loose);
        let sides = if is_loose { vec![Sides::NONE; clause.len()] } else { any_sides(random, &clause) };
        let (id, literals) = (self.mirror.unused_id(random), build_clause(&self.mirror.terms, &clause));
        let Mirror { terms, checker, set, .. } = &mut self.mirror;
        match random.below(3) {
            0 if sides.is_empty() => set.insert(terms, id, &literals).unwrap(),
            1 if sides.is_empty() => set.insert_with(terms, checker, id, &literals).unwrap(),
            _ => set.insert_demodulator(terms, id, &literals, &sides).unwrap(),
        }
        self.sides.insert(id, sides);
        self.mirror.note(id, clause);
    }

    pub fn query(&mut self, random: &mut Random) {
        let is_forward = match self.directions {
            Directions::Both => random.percent(50),
            only => only == Directions::Forward,
        };
        let clause = if is_forward { self.main_premise(random) } else { self.side_premise(random, 10) };
        let sides = any_sides(random, &clause);
        let mut expected = BTreeMap::new();
        for (id, stored) in &self.mirror.stored {
            let expectation = match is_forward {
                true => Expectation::of(stored, &self.sides[id], &clause),
                false => Expectation::of(&clause, &sides, stored),
            };
            let Some(expectation) = expectation else { return };
            expected.extend((!expectation.candidates.is_empty()).then_some((*id, expectation)));
        }

        let engine = if random.percent(70) { ENGINES[0] } else { random.pick(&ENGINES) };
        let budget = if random.percent(15) { 1 << random.below(10) } else { u64::MAX };
        let options = random.pick(&Vec::from_iter(on_each_path(Options::default().engine(engine).budget(budget))));
        let (mut query, mut most) = (Query::default().options(options), if is_forward { 1 } else { usize::MAX });
        if let Some((id, _)) = random.percent(25).then(|| expected.pop_first()).flatten() {
            query = query.excluding(id);
        }
        if !is_forward && random.percent(25) {
            most = random.below(4);
            query = query.at_most(most);
        }
        let Mirror { terms, checker, set, .. } = &mut self.mirror;
        let (literals, wishes) = (build_clause(terms, &clause), (Taste::any(random), most));
        let dialogue = Dialogue::hold(terms, &expected, wishes, &mut self.answer, |choose, answer| match is_forward {
            true => set.demodulate_forward_scoped(terms, checker, &literals, &query, choose, answer).unwrap(),
            false => set.demodulate_backward_scoped(terms, checker, &literals, &sides, &query, choose, answer).unwrap(),
        });
        assert!(dialogue.is_complete || budget != u64::MAX, "{dialogue:?}");
        *match dialogue {
            Dialogue { is_complete: false, .. } => &mut self.endings.incomplete,
            Dialogue { shown, .. } if shown.is_empty() => &mut self.endings.no_candidate,
            Dialogue { returned, .. } if returned.is_empty() => &mut self.endings.all_rejected,
            _ => &mut self.endings.rewritten,
        } += 1;
    }
}
