//! A witness in the form that C reads.

use super::boundary::room::Room;
use super::types::sr_term;
use crate::support::grow::Grow;
use crate::{Result, Witness};

/// What the substitution does to one variable of L.
#[repr(C)]
pub struct sr_binding {
    /// The variable's number.
    pub variable: u32,
    /// A subterm of M.
    pub term: sr_term,
}

/// Where one literal of L goes.
#[repr(C)]
pub struct sr_placement {
    /// The position in M. At the position cut, the substitution gives the complement.
    pub position: u32,
    /// Whether the literal is symmetric and lands with its sides exchanged.
    pub swapped: bool,
}

/// Why a rule applies. The library owns the arrays. Those from `sr_get_witness` or `sr_get_rule_witness` are valid until
/// this thread's next call of either.
#[repr(C)]
pub struct sr_witness {
    /// One for each variable of L, by ascending number.
    pub bindings: *const sr_binding,
    pub binding_count: usize,
    /// One for each literal of L, in order.
    pub placements: *const sr_placement,
    pub placement_count: usize,
}

impl sr_witness {
    pub(super) const EMPTY: Self =
        Self { bindings: std::ptr::null(), binding_count: 0, placements: std::ptr::null(), placement_count: 0 };
}

/// What any number of `sr_witness` point into.
#[derive(Default)]
pub(super) struct WitnessArrays {
    bindings: Vec<sr_binding>,
    placements: Vec<sr_placement>,
}

impl WitnessArrays {
    /// Empties the arrays and makes room for `witnesses`, or fails and changes nothing.
    pub(super) fn prepare<'a>(&mut self, witnesses: impl Iterator<Item = &'a Witness> + Clone) -> Result<()> {
        let bindings = Room::find(&self.bindings, witnesses.clone().map(|witness| witness.substitution.len()).sum())?;
        Room::find(&self.placements, witnesses.map(|witness| witness.positions.len()).sum())?
            .clear(&mut self.placements);
        bindings.clear(&mut self.bindings);
        Ok(())
    }

    /// Adds one of the witnesses given to [`Self::prepare`].
    pub(super) fn append(&mut self, witness: &Witness) -> sr_witness {
        let described = sr_witness {
            bindings: self.bindings.as_ptr().wrapping_add(self.bindings.len()),
            binding_count: witness.substitution.len(),
            placements: self.placements.as_ptr().wrapping_add(self.placements.len()),
            placement_count: witness.positions.len(),
        };
        self.bindings
            .extend(witness.substitution.iter().map(|&(variable, term)| sr_binding { variable, term: term.id() }));
        let placements = witness.positions.iter().zip(&witness.swapped);
        self.placements
            .extend(placements.map(|(&position, &swapped)| sr_placement { position: position as u32, swapped }));
        described
    }

    pub(super) fn bytes(&self) -> usize {
        self.bindings.bytes() + self.placements.bytes()
    }

    /// Only the bindings can be large, since the length of a clause has a limit.
    #[inline(always)]
    pub(super) fn release_if_large(&mut self) {
        self.bindings.release_if_large();
    }

    /// Holds this witness alone.
    pub(super) fn replace(&mut self, witness: &Witness) -> Result<sr_witness> {
        self.prepare(std::iter::once(witness)).map(|()| self.append(witness))
    }
}
