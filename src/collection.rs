//! Collection, which needs both the store and the sets that hold its literals.

use crate::Result;
use crate::set::ClauseSet;
use crate::terms::{Literal, Term, Terms};

impl Terms {
    /// Frees every term and literal that neither the clauses of `sets` nor the given ids need, and returns how many
    /// that was. What is kept keeps its id; the ids of the rest will be given out again.
    ///
    /// A set of this store that is not listed refuses all later queries. The time is linear in [`Terms::count`], so
    /// call it when that has doubled.
    pub fn collect(&mut self, sets: &mut [&mut ClauseSet], terms: &[Term], literals: &[Literal]) -> Result<usize> {
        sets.iter().try_for_each(|set| set.require_store(self))?;
        terms.iter().try_for_each(|&term| self.view().require_term(term))?;
        literals.iter().try_for_each(|&literal| self.view().require_literal(literal))?;
        let stored = sets.iter().flat_map(|set| set.iter()).flat_map(|(_, clause)| clause);
        let roots = stored.chain(literals).map(|literal| literal.0).chain(terms.iter().map(|term| term.0));
        let freed = self.retain_reachable(roots)?;
        sets.iter_mut().for_each(|set| set.note_collection(self));
        Ok(freed)
    }
}
