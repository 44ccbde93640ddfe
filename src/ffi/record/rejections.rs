//! What a chooser has rejected, in the terms of a dump.

use crate::support::grow::{Grow, collected};
use crate::{Choice, Result, Rewrite, Witness};

#[derive(Default)]
pub(crate) struct Rejections {
    /// One without bindings stands for its whole occurrence.
    pub(crate) rewrites: Vec<Rewrite>,
    /// The stored clauses that the query excludes, or whose pair was rejected.
    pub(crate) pairs: Vec<u64>,
}

impl Rejections {
    /// A wide rejection takes the place of those that it covers, which are the last ones.
    #[cold]
    pub(crate) fn note(&mut self, rewrite: &Rewrite, choice: Choice) -> Result<()> {
        fn occurrence(it: &Rewrite) -> (u64, usize, bool, usize, &[usize]) {
            (it.id, it.equation, it.reversed, it.literal, &it.path)
        }
        match choice {
            Choice::Accept => {}
            Choice::RejectCandidate | Choice::RejectInstance => self.rewrites.try_push(copy_of(rewrite)?)?,
            Choice::RejectOccurrence => {
                while self.rewrites.pop_if(|last| occurrence(last) == occurrence(rewrite)).is_some() {}
                self.rewrites.try_push(Rewrite { witness: Witness::default(), ..copy_of(rewrite)? })?;
            }
            Choice::RejectPair => {
                while self.rewrites.pop_if(|last| last.id == rewrite.id).is_some() {}
                self.pairs.try_push(rewrite.id)?;
            }
        }
        Ok(())
    }
}

#[cold]
fn copy_of(rewrite: &Rewrite) -> Result<Rewrite> {
    let mut copy = Rewrite { path: collected(rewrite.path.iter().copied())?, witness: Witness::default(), ..*rewrite };
    copy.witness.reserve(rewrite.witness.substitution.len(), rewrite.witness.positions.len())?;
    copy.witness.copy_from(&rewrite.witness);
    Ok(copy)
}
