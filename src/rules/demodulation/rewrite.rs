//! What a caller says about a premise, and what it gets back.

use crate::error::OutOfMemory;
use crate::support::grow::{Grow, LARGE_BYTES};
use crate::terms::{Kind, Literal, Raw, Term, View};
use crate::witness::Witness;
use crate::{Error, Result};

/// Which sides of an equation, as the caller wrote it, may be the left side of a rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Sides(u8);

impl Sides {
    /// Neither.
    pub const NONE: Self = Self(0);
    /// The first side alone.
    pub const FIRST: Self = Self(1);
    /// The second side alone.
    pub const SECOND: Self = Self(2);
    /// Either.
    pub const BOTH: Self = Self(3);

    /// 1 stands for the first side, and 2 for the second.
    pub fn from_bits(bits: u8) -> Option<Self> {
        (bits <= Self::BOTH.0).then_some(Self(bits))
    }

    /// The inverse of [`Self::from_bits`].
    pub fn bits(self) -> u8 {
        self.0
    }

    /// A list of sides has one entry for each literal, or none, which allows all.
    pub(crate) fn require_fit(sides: &[Self], clause: &[Literal]) -> Result<()> {
        if sides.is_empty() || sides.len() == clause.len() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "sides are given for {} literals, but the clause has {}",
            sides.len(),
            clause.len()
        )))
    }
}

/// An equation of a premise, read in one direction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Direction {
    pub(crate) equation: usize,
    pub(crate) reversed: bool,
}

impl Direction {
    /// l, r and the sort.
    #[inline(always)]
    pub(crate) fn terms(self, view: View, premise: &[Literal]) -> (Raw, Raw, Option<Raw>) {
        let equation = premise[self.equation];
        let (arguments, left) = (view.node(equation.0).arguments(), usize::from(self.reversed ^ equation.is_flipped()));
        (arguments[left], arguments[1 - left], arguments.get(2).copied())
    }

    /// C.
    #[inline(always)]
    pub(crate) fn condition(self, premise: &[Literal]) -> impl Iterator<Item = Literal> {
        premise[..self.equation].iter().chain(&premise[self.equation + 1..]).copied()
    }

    /// Replaces `condition` by C.
    #[inline(always)]
    pub(super) fn copy_condition(self, premise: &[Literal], condition: &mut Vec<Literal>) -> Result<(), OutOfMemory> {
        condition.clear();
        condition.make_room(premise.len())?;
        condition.extend(self.condition(premise));
        Ok(())
    }
}

pub(super) fn is_equation(view: View, literal: Literal) -> bool {
    literal.is_positive() && view.node(literal.0).head().kind() == Kind::Equality
}

/// The directions in which a premise may rewrite.
pub(crate) fn left_sides(view: View, premise: &[Literal], sides: &[Sides]) -> impl Iterator<Item = Direction> {
    let allowed = move |equation: usize| sides.get(equation).map_or(Sides::BOTH.0, |sides| sides.0);
    let equations = (0..premise.len()).filter(move |&at| allowed(at) != 0 && is_equation(view, premise[at]));
    equations
        .flat_map(|equation| [false, true].map(|reversed| Direction { equation, reversed }))
        .filter(move |direction| allowed(direction.equation) >> u8::from(direction.reversed) & 1 != 0)
}

/// One way in which a side premise L, which is `l = r | C`, rewrites a main premise M.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewrite {
    /// The stored clause: L in a forward query, and M in a backward one. It is 0 for a pair.
    pub id: u64,
    /// The position of the equation in L.
    pub equation: usize,
    /// Whether l is its second side.
    pub reversed: bool,
    /// The position in M of the literal that is rewritten.
    pub literal: usize,
    /// The argument positions that lead from that literal down to the occurrence, as the caller wrote them.
    pub path: Vec<usize>,
    /// lσ.
    pub occurrence: Term,
    /// σ, and where each literal of C goes. The equation's position is `literal`.
    pub witness: Witness,
}

impl Default for Rewrite {
    fn default() -> Self {
        let (path, occurrence, witness) = (Vec::new(), Term::from_id(0), Witness::default());
        Self { id: 0, equation: 0, reversed: false, literal: 0, path, occurrence, witness }
    }
}

impl Rewrite {
    pub(super) fn bytes(&self) -> usize {
        self.path.bytes() + self.witness.substitution.bytes() + self.witness.positions.bytes()
    }

    fn reserve_for(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        self.path.make_room(other.path.len().saturating_sub(self.path.len()))?;
        self.witness.reserve(other.witness.substitution.len(), other.witness.positions.len())
    }

    /// There must be room.
    fn copy_from(&mut self, other: &Self) {
        (self.id, self.equation, self.reversed) = (other.id, other.equation, other.reversed);
        (self.literal, self.occurrence) = (other.literal, other.occurrence);
        self.path.clone_from(&other.path);
        self.witness.copy_from(&other.witness);
    }
}

/// The host's answer to a candidate. A rejection says which further candidates it also covers, and those are not shown.
/// C can have factorially many placements, so give the widest that is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// Takes the candidate.
    Accept,
    /// Rejects this candidate alone.
    RejectCandidate,
    /// Rejects this direction of the equation, at this path of this literal, with this rσ, wherever C goes.
    RejectInstance,
    /// The same for any rσ. The subterms of the occurrence are still shown.
    RejectOccurrence,
    /// Rejects all candidates of these two premises.
    RejectPair,
}

impl From<bool> for Choice {
    fn from(is_accepted: bool) -> Self {
        if is_accepted { Self::Accept } else { Self::RejectCandidate }
    }
}

/// The rewrites that the caller has accepted. It borrows nothing, and reusing it saves the allocations.
#[derive(Clone, Debug, Default)]
pub struct Rewrites {
    /// Those past `count` only keep their room.
    entries: Vec<Rewrite>,
    count: usize,
    is_complete: bool,
}

impl Rewrites {
    /// At most one for a pair or a forward query, and one for each stored clause, by ascending id, for a backward one.
    pub fn as_slice(&self) -> &[Rewrite] {
        &self.entries[..self.count]
    }

    /// `false` if the search was cut short: every rewrite is valid, but some candidates were not shown.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    fn reserve_for(&mut self, index: usize, rewrite: &Rewrite) -> Result<(), OutOfMemory> {
        if index == self.entries.len() {
            self.entries.try_push(Rewrite::default())?;
        }
        self.entries[index].reserve_for(rewrite)
    }

    pub(super) fn push(&mut self, rewrite: &Rewrite) -> Result<(), OutOfMemory> {
        self.reserve_for(self.count, rewrite)?;
        self.entries[self.count].copy_from(rewrite);
        self.count += 1;
        Ok(())
    }

    /// Becomes a copy of `found`, in the order of the ids. An error leaves it as it was.
    pub(super) fn replace_by(
        &mut self,
        found: &Self,
        order: &mut Vec<usize>,
        is_complete: bool,
    ) -> Result<(), OutOfMemory> {
        // Sorting the entries themselves would shuffle their room, and the same query would allocate again.
        order.clear();
        order.try_extend(0..found.count)?;
        order.sort_unstable_by_key(|&index| found.entries[index].id);
        order.iter().enumerate().try_for_each(|(index, &from)| self.reserve_for(index, &found.entries[from]))?;
        self.entries.iter_mut().zip(&*order).for_each(|(entry, &from)| entry.copy_from(&found.entries[from]));
        (self.count, self.is_complete) = (found.count, is_complete);
        Ok(())
    }

    /// Whether it is worth freeing. Only the entries in use can have grown since this was last asked.
    pub(crate) fn is_large(&self) -> bool {
        self.entries.bytes() + self.as_slice().iter().map(Rewrite::bytes).sum::<usize>() > LARGE_BYTES
    }
}
