//! Can the rows have a column each, substitutions aside? That is bipartite matching, and easy; the solver would need
//! exponential time to find that there are too few columns, as in the pigeonhole principle.

use crate::matching::MatchSet;
use crate::support::grow::Grow;
use crate::support::meter::{Meter, Stop};

const NOBODY: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Hall {
    /// By column: the row that has it, and the last row whose search reached it.
    columns: Vec<(usize, usize)>,
    /// The alternating path: each row with its next match to try.
    path: Vec<(usize, usize)>,
}

impl Hall {
    pub(super) fn has_room(&mut self, set: &MatchSet, meter: &mut Meter) -> Result<bool, Stop> {
        self.columns.refill(set.columns(), (NOBODY, NOBODY))?;
        for row in 0..set.rows() {
            if !self.augment(set, row, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn augment(&mut self, set: &MatchSet, root: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let column_of = |index: usize| usize::from(set.matches()[index].placement.column);
        self.path.refill(1, (root, set.row(root).start))?;
        while let Some((row, next)) = self.path.pop() {
            let mut options = (next..set.row(row).end).filter(|&index| set.matches()[index].positive);
            meter.spend(1 + set.row(row).len() / 8)?;
            if let Some(free) = options.clone().find(|&index| self.columns[column_of(index)].0 == NOBODY) {
                self.columns[column_of(free)].0 = row;
                self.path.iter().for_each(|&(row, next)| self.columns[column_of(next - 1)].0 = row);
                return Ok(true);
            }
            if let Some(index) = options.find(|&index| self.columns[column_of(index)].1 != root) {
                let (owner, reached_by) = &mut self.columns[column_of(index)];
                *reached_by = root;
                self.path.try_extend([(row, index + 1), (*owner, set.row(*owner).start)].into_iter())?;
            }
        }
        Ok(false)
    }
}
