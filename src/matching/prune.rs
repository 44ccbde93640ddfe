//! The paper's pruning: tests on predicates and signs alone, which spare most pairs all matching.

use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::terms::{Literal, View};

/// What may still hold after pruning.
#[derive(Clone, Copy)]
pub(crate) struct Possible {
    /// The multiset of L's signed predicates is included in M's.
    pub(crate) subsumption: bool,
    /// The set of L's predicates is included in M's.
    pub(crate) resolution: bool,
}

impl Possible {
    pub(crate) const NOTHING: Self = Self { subsumption: false, resolution: false };

    #[inline(always)]
    pub(crate) fn is_nothing(self) -> bool {
        !self.subsumption & !self.resolution
    }
}

/// Counts M's signed predicates in a small open-addressed table.
#[derive(Default)]
pub(crate) struct Pruner {
    /// A head, never zero for an atom, with its negative and positive count.
    counts: Vec<(u64, [u32; 2])>,
}

impl Pruner {
    pub(crate) fn prune(&mut self, view: View, side: &[Literal], main: &[Literal]) -> Result<Possible, OutOfMemory> {
        self.counts.refill((2 * main.len() + 1).next_power_of_two(), (0, [0; 2]))?;
        for &literal in main {
            let head = view.node(literal.0).head().0;
            let entry = self.entry(head);
            entry.0 = head;
            entry.1[usize::from(literal.is_positive())] += 1;
        }
        let mut subsumption = true;
        for &literal in side {
            let (head, counts) = self.entry(view.node(literal.0).head().0);
            if *head == 0 {
                return Ok(Possible::NOTHING);
            }
            let count = &mut counts[usize::from(literal.is_positive())];
            subsumption &= *count > 0;
            *count = count.saturating_sub(1);
        }
        Ok(Possible { subsumption, resolution: true })
    }

    fn entry(&mut self, head: u64) -> &mut (u64, [u32; 2]) {
        let mask = self.counts.len() - 1;
        let mut slot = crate::support::hash::mix(0, head) as usize & mask;
        while self.counts[slot].0 != head && self.counts[slot].0 != 0 {
            slot = (slot + 1) & mask;
        }
        &mut self.counts[slot]
    }
}
