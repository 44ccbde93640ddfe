//! What the solver is given: clauses, and groups of variables that exclude each other.
//!
//! Each member of a *group* has a key, and two members with different keys are never both true. One propagator thus
//! serves three constraints whose clauses would be quadratic: AtMostOne (all keys differ), substitution
//! compatibility (a group for each variable of L, keyed by the term bound to it), and the direct encoding's
//! uniqueness and coherence.

use crate::error::OutOfMemory;
use crate::support::grow::Grow;

pub(crate) type Var = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lit(pub(super) u32);

impl Lit {
    pub(crate) fn positive(var: Var) -> Self {
        Self(var << 1)
    }

    pub(crate) fn negative(var: Var) -> Self {
        Self(var << 1 | 1)
    }

    pub(crate) fn var(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Membership {
    pub(crate) group: u32,
    pub(crate) key: u32,
}

/// `Label` names each clause and group for whoever prints the formula.
pub(crate) struct Formula<Label> {
    group_labels: Vec<Label>,
    /// Ordered by variable; `membership_ends` says where each variable's end.
    memberships: Vec<Membership>,
    membership_ends: Vec<u32>,
    literals: Vec<Lit>,
    clause_ends: Vec<(Label, u32)>,
}

impl<Label> Default for Formula<Label> {
    fn default() -> Self {
        Self {
            group_labels: Vec::new(),
            memberships: Vec::new(),
            membership_ends: Vec::new(),
            literals: Vec::new(),
            clause_ends: Vec::new(),
        }
    }
}

impl<Label: Copy> Formula<Label> {
    pub(crate) fn clear(&mut self) {
        self.group_labels.clear();
        self.memberships.clear();
        self.membership_ends.clear();
        self.literals.clear();
        self.clause_ends.clear();
    }

    /// Adds `count` empty groups, and returns the number of the first.
    pub(crate) fn add_groups(&mut self, label: Label, count: usize) -> Result<u32, OutOfMemory> {
        let first = self.group_labels.len() as u32;
        self.group_labels.try_extend((0..count).map(|_| label))?;
        Ok(first)
    }

    pub(crate) fn add_variable(&mut self) -> Result<Var, OutOfMemory> {
        self.membership_ends.try_push(self.memberships.len() as u32)?;
        Ok(self.membership_ends.len() as Var - 1)
    }

    /// Makes the newest variable a member of `group`. A variable joins a group once at most.
    pub(crate) fn join(&mut self, group: u32, key: u32) -> Result<(), OutOfMemory> {
        self.memberships.try_push(Membership { group, key })?;
        if let Some(end) = self.membership_ends.last_mut() {
            *end += 1;
        }
        Ok(())
    }

    /// Makes the newest variable a member of an AtMostOne constraint.
    pub(crate) fn join_at_most_one(&mut self, group: u32) -> Result<(), OutOfMemory> {
        self.join(group, self.variables() as u32)
    }

    /// Adds a clause in which no variable occurs twice.
    pub(crate) fn add_clause(
        &mut self,
        label: Label,
        literals: impl IntoIterator<Item = Lit>,
    ) -> Result<(), OutOfMemory> {
        literals.into_iter().try_for_each(|literal| self.literals.try_push(literal))?;
        self.clause_ends.try_push((label, self.literals.len() as u32))
    }

    pub(crate) fn variables(&self) -> usize {
        self.membership_ends.len()
    }

    pub(crate) fn group_labels(&self) -> &[Label] {
        &self.group_labels
    }

    #[inline(always)]
    pub(crate) fn memberships(&self, var: usize) -> &[Membership] {
        let start = var.checked_sub(1).map_or(0, |previous| self.membership_ends[previous]);
        &self.memberships[start as usize..self.membership_ends[var] as usize]
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = (Label, &[Lit])> {
        let mut start = 0;
        self.clause_ends.iter().map(move |&(label, end)| {
            (label, &self.literals[std::mem::replace(&mut start, end as usize)..end as usize])
        })
    }

    /// The number of literals and memberships.
    pub(crate) fn size(&self) -> usize {
        self.literals.len() + self.memberships.len()
    }
}
