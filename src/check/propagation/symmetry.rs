//! Finds variables of L that are interchangeable, alone or together with others, as the corners of two triangles are.
//!
//! If no solution gives X a value, and a renaming of L onto itself takes X to Y and leaves the decided variables alone,
//! then no solution gives Y that value. So interchangeable parts are tried in one order, not in all. The renaming is
//! built greedily from swaps: it may be missed, but one that is found is right.

use super::tables::{PRIVATE, Tables};
use crate::check::goal::Goal;
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::support::meter::{Meter, Stop};

/// With more variables, there are too many pairs to remember.
pub(super) const MOST_VARIABLES: usize = 512;
const UNMAPPED: u32 = u32::MAX;
/// In place of the variables that a renaming moves.
const NOT_TRIED: u64 = 0;
const NO_RENAMING: u64 = u64::MAX;

/// A variable as a set. Those that share a bit are taken for each other, which only hides symmetries.
pub(super) fn bit(variable: usize) -> u64 {
    1 << (variable % 63)
}

#[derive(Default)]
pub(super) struct Symmetry {
    /// For each two variables: all that move when they are swapped. Empty until it is first needed for a goal.
    moved: Vec<u64>,
    /// The renaming being built: the image of each variable, the variables that have one, and the rows that have one.
    images: Vec<u32>,
    mapped: Vec<u32>,
    is_paired: Vec<bool>,
}

impl Symmetry {
    pub(super) fn forget_goal(&mut self) {
        self.moved.clear();
    }

    /// Whether two variables can be swapped while the `decided` ones stay.
    pub(super) fn swaps(
        &mut self,
        (tables, goal): (&Tables, Goal),
        (one, other): (usize, usize),
        decided: u64,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let variables = tables.variables();
        if tables.uses(one).len() != tables.uses(other).len() {
            return Ok(false);
        }
        if self.moved.is_empty() {
            self.moved.refill(variables * variables, NOT_TRIED)?;
        }
        let entry = one.min(other) * variables + one.max(other);
        if self.moved[entry] == NOT_TRIED {
            self.moved[entry] = self.rename(tables, goal, (one, other), meter)?;
        }
        Ok(self.moved[entry] != NO_RENAMING && self.moved[entry] & decided == 0)
    }

    pub(super) fn bytes(&self) -> usize {
        self.moved.bytes()
    }

    fn start(&mut self, tables: &Tables) -> Result<(), OutOfMemory> {
        self.images.refill(tables.variables(), UNMAPPED)?;
        self.mapped.clear();
        self.mapped.make_room(tables.variables())?;
        self.is_paired.refill(tables.rows.len(), false)
    }

    /// Finds a partner for every row of every variable that moves. All other rows stay as they are.
    fn rename(
        &mut self,
        tables: &Tables,
        goal: Goal,
        (one, other): (usize, usize),
        meter: &mut Meter,
    ) -> Result<u64, Stop> {
        self.start(tables)?;
        self.map(one as u32, other as u32);
        let kind = |row: usize| (tables.rows[row].table, tables.rows[row].is_positive, goal.freedom(row));
        let (mut next, mut moved) = (0, 0);
        while let Some(&variable) = self.mapped.get(next) {
            next += 1;
            let image = self.images[variable as usize];
            if image == variable {
                continue;
            }
            moved |= bit(variable as usize);
            for row in tables.uses(variable as usize).iter().map(|&(row, _)| row as usize) {
                if self.is_paired[row] {
                    continue;
                }
                let partners = tables.uses(image as usize).iter().map(|&(partner, _)| partner as usize);
                meter.spend(1 + partners.len())?;
                // A partner that needs no further swap is the likelier to work out.
                let found = [false, true].into_iter().find_map(|may_swap| {
                    partners.clone().find(|&partner| {
                        !self.is_paired[partner]
                            && kind(partner) == kind(row)
                            && self.pair(tables, (row, partner), may_swap)
                    })
                });
                let Some(partner) = found else { return Ok(NO_RENAMING) };
                (self.is_paired[row], self.is_paired[partner]) = (true, true);
            }
        }
        Ok(moved)
    }

    fn map(&mut self, one: u32, other: u32) {
        (self.images[one as usize], self.images[other as usize]) = (other, one);
        self.mapped.push(one);
        if other != one {
            self.mapped.push(other);
        }
    }

    /// Extends the renaming so that it takes one row to the other, if it can.
    fn pair(&mut self, tables: &Tables, (row, partner): (usize, usize), may_swap: bool) -> bool {
        let (from, to, before) = (tables.variables_of(row), tables.variables_of(partner), self.mapped.len());
        (0..=usize::from(tables.is_reversible(row))).any(|reversal| {
            let fits =
                (0..from.len()).all(|position| self.extend(tables, from[position], to[position ^ reversal], may_swap));
            if !fits {
                self.mapped.drain(before..).for_each(|variable| self.images[variable as usize] = UNMAPPED);
            }
            fits
        })
    }

    fn extend(&mut self, tables: &Tables, from: u32, to: u32, may_swap: bool) -> bool {
        if from == PRIVATE || to == PRIVATE {
            return from == to;
        }
        let are_free = self.images[from as usize] == UNMAPPED && self.images[to as usize] == UNMAPPED;
        if are_free && (from == to || (may_swap && tables.uses(from as usize).len() == tables.uses(to as usize).len()))
        {
            self.map(from, to);
        }
        self.images[from as usize] == to
    }
}
