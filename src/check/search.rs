//! A bounded backtracking search that places each row on one of its candidate columns.
//!
//! It matches lazily, under the bindings so far, so most of the match set is never computed. Rows with few candidates
//! go first, and a row that fails jumps straight back to the last row that had a part in the failure.

use super::decider::Task;
use super::guide::Guide;
use crate::matching::{Mark, Matcher, Placement, orientations};
use crate::support::meter::Stop;
use crate::terms::{Literal, View};

/// The most rows and columns.
pub(super) const WIDTH: usize = 64;

/// The stamp of bindings that no choice led to.
const NO_DEPTH: u32 = WIDTH as u32;

pub(super) enum Outcome {
    Found,
    Exhausted,
    GaveUp,
}

/// The state of the row at one depth.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The columns still to try, the current one included if its second orientation is.
    untried: u64,
    /// The depths whose placements ruled out a candidate here or further down.
    blamed: u64,
    mark: Mark,
    is_second_orientation: bool,
}

pub(super) struct Search {
    /// By row. The caller fills these in.
    pub(super) candidates: [u64; WIDTH],
    placements: [Placement; WIDTH],
    /// The row at each depth.
    order: [u8; WIDTH],
    frames: [Frame; WIDTH],
    /// By column: the depth that has taken it.
    owners: [u8; WIDTH],
    steps_left: usize,
    /// The steps for a second attempt, which the guide helps. Zero once that has begun.
    reserve: usize,
    guide: Guide,
}

impl Search {
    pub(super) fn new() -> Self {
        Self {
            candidates: [0; WIDTH],
            placements: [Placement::default(); WIDTH],
            order: [0; WIDTH],
            frames: [Frame::default(); WIDTH],
            owners: [0; WIDTH],
            steps_left: 0,
            reserve: 0,
            guide: Guide::new(),
        }
    }

    /// Allows the runs on one pair about as long as it would take to set the solver up.
    #[inline(always)]
    pub(super) fn allow_steps(&mut self, rows: usize, columns: usize) {
        (self.steps_left, self.reserve) = (32 + 4 * rows, 1 + 16 * rows * columns);
    }

    pub(super) fn placement(&self, row: usize) -> Placement {
        self.placements[row]
    }

    /// With `is_injective`, no two rows may share a column.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: (&[Literal], &[Literal]),
        is_injective: bool,
    ) -> Result<Outcome, Stop> {
        loop {
            let allowed = self.steps_left;
            matcher.clear();
            let outcome = self.backtrack(task, matcher, pair, is_injective)?;
            task.meter.spend(pair.0.len() + allowed - self.steps_left + std::mem::take(&mut matcher.extra_steps))?;
            if !matches!(outcome, Outcome::GaveUp) || self.reserve == 0 {
                return Ok(outcome);
            }
            self.steps_left = std::mem::take(&mut self.reserve);
            self.guide.set_main(task.view, pair.1);
        }
    }

    /// Brings the remaining row that is likely to have the fewest matches to `depth`.
    #[inline(always)]
    fn choose_row(&mut self, view: View, matcher: &Matcher, side: &[Literal], depth: usize, rows: usize) {
        let mut best = u32::MAX;
        for position in depth..rows {
            let row = usize::from(self.order[position % WIDTH]) % WIDTH;
            let share = if self.reserve == 0 { Guide::matching_share(view, matcher, side[row]) } else { 1 };
            best = best.min((share * self.candidates[row].count_ones()) << 8 | position as u32);
        }
        self.order.swap(depth % WIDTH, best as usize % WIDTH);
    }

    #[inline(always)]
    fn backtrack(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        (side, main): (&[Literal], &[Literal]),
        is_injective: bool,
    ) -> Result<Outcome, Stop> {
        let view = task.view;
        let (mut rows, mut forced_columns) = (0, 0_u64);
        // A row with one way to go needs no frame, and its failure is final. On real pairs most rows are such.
        matcher.stamp = NO_DEPTH;
        for (row, &pattern) in side.iter().enumerate() {
            let candidates = self.candidates[row % WIDTH] & if is_injective { !forced_columns } else { u64::MAX };
            if candidates == 0 {
                return Ok(Outcome::Exhausted);
            }
            if !candidates.is_power_of_two() || (!pattern.0.is_ground() && view.node(pattern.0).head().is_symmetric()) {
                self.order[rows % WIDTH] = row as u8;
                rows += 1;
                continue;
            }
            let column = candidates.trailing_zeros() as usize;
            if !matcher.atoms(view, pattern, main[column], false)? {
                return Ok(Outcome::Exhausted);
            }
            self.placements[row % WIDTH] = Placement { column: column as u16, crossed: false };
            forced_columns |= candidates;
        }
        if is_injective {
            self.order[..rows].iter().for_each(|&row| self.candidates[usize::from(row) % WIDTH] &= !forced_columns);
        }
        let (mut depth, mut ordered, mut taken) = (0, 0, 0_u64);
        while depth < rows {
            if depth == ordered {
                self.choose_row(view, matcher, side, depth, rows);
                ordered += 1;
            }
            let mut row = usize::from(self.order[depth % WIDTH]) % WIDTH;
            let mut frame =
                Frame { untried: self.candidates[row], blamed: 0, mark: matcher.mark(), is_second_orientation: false };
            if self.reserve == 0 {
                frame.blamed = self.guide.narrow(view, matcher, side[row], &mut frame.untried);
            }
            loop {
                if frame.untried == 0 {
                    let blamed = frame.blamed & !(1 << depth);
                    if blamed == 0 {
                        return Ok(Outcome::Exhausted);
                    }
                    let target = blamed.ilog2() as usize;
                    for &undone in &self.order[target..depth] {
                        taken &= !(1 << self.placements[usize::from(undone) % WIDTH].column);
                    }
                    // The row that failed comes next again: if it still fails, the rows between cost nothing.
                    self.order[target + 1..=depth].rotate_right(1);
                    depth = target;
                    row = usize::from(self.order[depth]) % WIDTH;
                    frame = self.frames[depth];
                    frame.blamed |= blamed;
                    matcher.undo(frame.mark);
                    continue;
                }
                if self.steps_left == 0 {
                    return Ok(Outcome::GaveUp);
                }
                self.steps_left -= 1;
                let column = frame.untried.trailing_zeros() as usize % WIDTH;
                if is_injective && taken >> column & 1 != 0 {
                    frame.blamed |= 1 << self.owners[column];
                    frame.untried &= frame.untried - 1;
                    continue;
                }
                let ways = orientations(view, side[row], main[column]);
                let crossed = ways[usize::from(frame.is_second_orientation)];
                frame.is_second_orientation = ways.len() > 1 && !frame.is_second_orientation;
                if !frame.is_second_orientation {
                    frame.untried &= frame.untried - 1;
                }
                matcher.stamp = depth as u32;
                let matches = matcher.atoms(view, side[row], main[column], crossed)?;
                if matcher.extra_steps > 0 {
                    task.meter.spend(std::mem::take(&mut matcher.extra_steps))?;
                }
                if matches {
                    self.placements[row] = Placement { column: column as u16, crossed };
                    self.owners[column] = depth as u8;
                    taken |= 1 << column;
                    break;
                }
                frame.blamed |= 1_u64.unbounded_shl(matcher.culprit);
                matcher.undo(frame.mark);
            }
            self.frames[depth % WIDTH] = frame;
            depth += 1;
        }
        Ok(Outcome::Found)
    }
}
