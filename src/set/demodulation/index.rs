//! Both indices of a set for demodulation, under the caller's ids. They only filter; the set has the clauses.

use super::backward_index::BackwardIndex;
use super::forward_index::{ForwardIndex, Place};
use crate::check::Task;
use crate::error::OutOfMemory;
use crate::rules::demodulation::{Direction, Sides, left_sides};
use crate::set::arenas::Arenas;
use crate::set::features::layout::Signature;
use crate::set::features::signer::Signer;
use crate::support::grow::{Grow, collected};
use crate::support::hash::{self, RunMap};
use crate::support::meter::Stop;
use crate::support::simd::Lanes;
use crate::terms::{Literal, View};

#[derive(Default)]
struct Stored {
    /// Empty if all are allowed.
    sides: Vec<Sides>,
    places: Vec<Place>,
    slot: Option<u32>,
}

pub(crate) struct DemodulationIndex {
    forward: Option<ForwardIndex>,
    backward: Option<BackwardIndex>,
    stored: RunMap<u64, Stored>,
}

impl DemodulationIndex {
    pub(crate) fn new(is_forward: bool, is_backward: bool) -> Self {
        let (forward, backward) = (is_forward.then(ForwardIndex::default), is_backward.then(BackwardIndex::default));
        Self { forward, backward, stored: RunMap::default() }
    }

    /// Whether it answers forward queries, and whether backward ones.
    pub(crate) fn directions(&self) -> (bool, bool) {
        (self.forward.is_some(), self.backward.is_some())
    }

    pub(crate) fn insert(
        &mut self,
        arenas: &mut Arenas,
        store: (View, u64),
        (id, clause): (u64, &[Literal]),
        sides: &[Sides],
    ) -> Result<(), OutOfMemory> {
        self.stored.try_reserve(1)?;
        let mut stored = Stored { sides: collected(sides.iter().copied())?, ..Stored::default() };
        let outcome = self.file(arenas, store, (id, clause), &mut stored);
        self.stored.insert(id, stored);
        outcome.inspect_err(|_| self.remove(id))
    }

    fn file(
        &mut self,
        arenas: &mut Arenas,
        (view, generation): (View, u64),
        (id, clause): (u64, &[Literal]),
        stored: &mut Stored,
    ) -> Result<(), OutOfMemory> {
        let Arenas { features, signer, .. } = arenas;
        features.read_offered(view, clause)?;
        if let Some(backward) = &mut self.backward {
            stored.slot = Some(backward.insert(
                (features.bits, sign_main(signer, view, generation, clause)),
                id,
                clause.len(),
            )?);
        }
        let Some(forward) = &mut self.forward else { return Ok(()) };
        forward.note(features)?;
        for direction in left_sides(view, clause, &stored.sides) {
            features.read_required(view, clause, direction)?;
            stored.places.make_room(1)?;
            let condition = features.sign_condition(signer, view, generation);
            stored.places.push(forward.insert((features, condition), (id, clause.len()), direction)?);
        }
        Ok(())
    }

    pub(crate) fn remove(&mut self, id: u64) {
        let Some(mut stored) = self.stored.remove(&id) else { return };
        if let (Some(backward), Some(slot)) = (&mut self.backward, stored.slot) {
            backward.remove(slot);
        }
        while let (Some(forward), Some(gap)) = (&mut self.forward, stored.places.pop()) {
            if let Some((moved, from)) = forward.remove(gap) {
                let places = &mut self.stored.get_mut(&moved).unwrap_or(&mut stored).places;
                *places.iter_mut().rfind(|place| **place == from).expect("a clause lists its entries") = gap;
            }
        }
        if self.stored.is_empty() && self.bytes() > crate::support::grow::LARGE_BYTES {
            *self = Self::new(self.forward.is_some(), self.backward.is_some());
        }
    }

    /// Empty if all are allowed.
    pub(crate) fn sides(&self, id: u64) -> &[Sides] {
        self.stored.get(&id).map_or(&[], |stored| &stored.sides)
    }

    /// Adds the premises that may rewrite `main` to those that the arenas want.
    #[inline(always)]
    pub(crate) fn premises(
        &self,
        task: &mut Task,
        (arenas, generation): (&mut Arenas, u64),
        main: &[Literal],
    ) -> Result<(), Stop> {
        let Some(forward) = &self.forward else { return Ok(()) };
        let Arenas { features, signer, wanted, .. } = arenas;
        features.read_offered(task.view, main)?;
        let (offered, signature) = (features.bits, sign_main(signer, task.view, generation, main));
        for bucket in forward.buckets(features)? {
            bucket.scan((&offered, &signature, main.len()), wanted, &mut task.meter)?;
        }
        Ok(())
    }

    /// Likewise the clauses that a premise may rewrite in one direction.
    #[inline(always)]
    pub(crate) fn targets(
        &self,
        lanes: impl Lanes,
        task: &mut Task,
        (arenas, generation): (&mut Arenas, u64),
        (side, direction): (&[Literal], Direction),
    ) -> Result<(), Stop> {
        let Some(backward) = &self.backward else { return Ok(()) };
        let Arenas { features, signer, wanted, .. } = arenas;
        task.meter.spend(side.len())?;
        features.read_required(task.view, side, direction)?;
        let condition = features.sign_condition(signer, task.view, generation);
        backward.scan(lanes, (features.bits, &condition, side.len()), &mut task.meter, |id| {
            wanted.try_push((id, direction))
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        let lists: usize = self.stored.values().map(|stored| stored.sides.bytes() + stored.places.bytes()).sum();
        let indices = self.forward.as_ref().map_or(0, ForwardIndex::bytes)
            + self.backward.as_ref().map_or(0, BackwardIndex::bytes);
        lists + indices + hash::bytes(&self.stored)
    }
}

/// A prover has mostly just asked about the clause, and the signer then remembers it.
#[inline(never)]
fn sign_main(signer: &mut Signer, view: View, generation: u64, main: &[Literal]) -> Signature {
    signer.read(view, generation, main);
    signer.offered()
}
