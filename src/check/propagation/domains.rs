//! What is still possible: the values of each shared variable and the cells of each row, kept arc consistent.
//!
//! All sets lie in one array of words, and a trail of overwritten words undoes any change. The hot functions take the
//! words in a set of cells as a parameter `CELLS`, with one word of values, so that the loops of the usual small pair
//! are unrolled. A `CELLS` of 0 stands for any size.

use super::tables::Tables;
use crate::check::goal::Goal;
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::support::meter::{Meter, Stop};
use crate::support::simd::Ones;

/// Why propagation ended early.
pub(super) enum Halt {
    /// This row has no cell left.
    Empty(usize),
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Halt {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

/// The words in a plane, in a set of cells and in a set of values.
#[inline(always)]
fn sizes<const CELLS: usize>(tables: &Tables) -> (usize, usize, usize) {
    if CELLS == 0 { (tables.plane_words, tables.cell_words, tables.value_words) } else { (1, CELLS, 1) }
}

#[inline(always)]
pub(super) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(word, &bits)| Ones(bits).map(move |bit| 64 * word + bit))
}

#[inline(always)]
fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[derive(Default)]
pub(super) struct Domains {
    /// The cells of each row, the values of each variable, the size of each of those, the taken columns, and a bit for
    /// each row that has taken one.
    words: Vec<u64>,
    values_at: usize,
    sizes_at: usize,
    taken_at: usize,
    takers_at: usize,
    trail: Vec<(u32, u64)>,
    pub(super) longest_trail: usize,
    /// Whether any change may still be undone.
    has_mark: bool,
    is_injective: bool,
    /// The variables that have lost values, and the columns that have been taken, since their rows were last looked at.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
    /// By variable: whether it filters its rows only once it has a single value. All do, until [`Self::wake`].
    is_lazy: Vec<bool>,
    is_awake: bool,
    newly_taken: Vec<u32>,
    cells: Vec<u64>,
    values: Vec<u64>,
}

impl Domains {
    /// Gives each row the cells that the goal allows, and each variable every value.
    pub(super) fn reset(&mut self, tables: &Tables, goal: Goal) -> Result<(), OutOfMemory> {
        let (planes, cells, values) = sizes::<0>(tables);
        let (rows, variables) = (tables.rows.len(), tables.variables());
        self.values_at = rows * cells;
        self.sizes_at = self.values_at + variables * values;
        self.taken_at = self.sizes_at + variables;
        self.takers_at = self.taken_at + planes;
        self.is_injective = goal.is_injective;
        self.words.refill(self.takers_at + rows.div_ceil(64), 0)?;
        for (row, set) in self.words[..self.values_at].chunks_mut(cells).enumerate() {
            let (may_stay, may_land) = goal.freedom(row);
            for (word, (set, matching)) in set.iter_mut().zip(tables.matching(row)).enumerate() {
                let word = if word < planes { word } else { word - planes };
                let same = tables.positive_columns[word] ^ if tables.rows[row].is_positive { 0 } else { u64::MAX };
                let barred =
                    goal.barred.map_or(0, |column| u64::from(usize::from(column) / 64 == word) << (column % 64));
                *set =
                    matching & (if may_stay { same & !barred } else { 0 } | if may_land { !same & barred } else { 0 });
            }
        }
        for set in self.words[self.values_at..self.sizes_at].chunks_mut(values) {
            set.fill(u64::MAX);
            set[values - 1] = u64::MAX.unbounded_shr((64 * values - tables.value_count()) as u32);
        }
        self.words[self.sizes_at..self.taken_at].fill(tables.value_count() as u64);
        self.trail.clear();
        (self.has_mark, self.is_awake) = (false, false);
        self.changed.clear();
        self.changed.make_room(variables)?;
        self.is_changed.refill(variables, false)?;
        self.is_lazy.refill(variables, false)?;
        self.newly_taken.clear();
        self.newly_taken.make_room(rows)?;
        self.cells.refill(cells, 0)?;
        self.values.refill(values, 0)
    }

    #[inline(always)]
    pub(super) fn size(&self, variable: usize) -> usize {
        self.words[self.sizes_at + variable] as usize
    }

    pub(super) fn values(&self, tables: &Tables, variable: usize) -> &[u64] {
        &self.words[self.values_at + variable * tables.value_words..][..tables.value_words]
    }

    pub(super) fn first_value(&self, tables: &Tables, variable: usize) -> usize {
        members(self.values(tables, variable)).next().expect("no domain is left empty")
    }

    #[inline(always)]
    pub(super) fn has_value(&self, tables: &Tables, variable: usize, value: usize) -> bool {
        self.words[self.values_at + variable * tables.value_words + value / 64] >> (value % 64) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn cells<const CELLS: usize>(&self, tables: &Tables, row: usize) -> &[u64] {
        let (_, cells, _) = sizes::<CELLS>(tables);
        &self.words[row * cells..][..cells]
    }

    /// One word of the columns of a row, whichever way round.
    #[inline(always)]
    pub(super) fn columns<const CELLS: usize>(&self, tables: &Tables, row: usize, word: usize) -> u64 {
        let ((planes, cells, _), set) = (sizes::<CELLS>(tables), self.cells::<CELLS>(tables, row));
        set[word] | set[cells - planes + word]
    }

    /// A state to go back to. All changes before the first are final.
    pub(super) fn mark(&mut self) -> usize {
        if !std::mem::replace(&mut self.has_mark, true) {
            self.trail.clear();
        }
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        self.has_mark = mark > 0;
        for (index, word) in self.trail.drain(mark..).rev() {
            self.words[index as usize] = word;
        }
        self.changed.drain(..).for_each(|variable| self.is_changed[variable as usize] = false);
        self.newly_taken.clear();
    }

    /// Returns whether that changed anything.
    #[inline(always)]
    fn write(&mut self, index: usize, word: u64) -> Result<bool, OutOfMemory> {
        let old = self.words[index];
        if old != word {
            self.trail.try_push((index as u32, old))?;
            self.words[index] = word;
        }
        Ok(old != word)
    }

    #[inline(always)]
    fn resize(&mut self, variable: usize, size: usize) -> Result<(), OutOfMemory> {
        if self.write(self.sizes_at + variable, size as u64)?
            && !std::mem::replace(&mut self.is_changed[variable], true)
        {
            self.changed.push(variable as u32);
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, tables: &Tables, variable: usize, value: usize) -> Result<(), OutOfMemory> {
        for word in 0..tables.value_words {
            let set = u64::from(word == value / 64) << (value % 64);
            self.write(self.values_at + variable * tables.value_words + word, set)?;
        }
        self.resize(variable, 1)
    }

    /// The variable has the value. If that was its last, propagation finds its rows empty.
    pub(super) fn exclude(&mut self, tables: &Tables, variable: usize, value: usize) -> Result<(), OutOfMemory> {
        let index = self.values_at + variable * tables.value_words + value / 64;
        self.write(index, self.words[index] & !(1 << (value % 64)))?;
        self.resize(variable, self.size(variable) - 1)
    }

    /// Gives up arc consistency for a variable, and keeps forward checking.
    pub(super) fn make_lazy(&mut self, variable: usize) {
        self.is_lazy[variable] = true;
    }

    /// Begins arc consistency.
    pub(super) fn wake(&mut self, tables: &Tables) {
        self.is_awake = true;
        for variable in 0..tables.variables() {
            if (2..tables.value_count()).contains(&self.size(variable))
                && !std::mem::replace(&mut self.is_changed[variable], true)
            {
                self.changed.push(variable as u32);
            }
        }
    }

    /// Leaves a variable only values of `kept`, and returns whether it has any.
    pub(super) fn restrict(&mut self, tables: &Tables, variable: usize, kept: &[u64]) -> Result<bool, OutOfMemory> {
        for (index, kept) in (self.values_at + variable * tables.value_words..).zip(kept) {
            self.write(index, self.words[index] & kept)?;
        }
        let size = count(self.values(tables, variable));
        self.resize(variable, size).map(|()| size > 0)
    }

    /// Draws the first conclusions from some rows. After [`Self::reset`], each row needs that once.
    pub(super) fn review_rows<const CELLS: usize>(
        &mut self,
        tables: &Tables,
        is_due: impl Fn(usize) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let mut rows = (0..tables.rows.len()).filter(|&row| is_due(row));
        if let Some(row) = rows.clone().find(|&row| count(self.cells::<CELLS>(tables, row)) == 0) {
            return Err(Halt::Empty(row));
        }
        let is_lazy = |domains: &Self, row| tables.slots_of(row).filter(|slot| domains.is_lazy[slot.1]).count() > 1;
        rows.try_for_each(|row| if is_lazy(self, row) { Ok(()) } else { self.review::<CELLS>(tables, row, meter) })
    }

    #[inline(always)]
    pub(super) fn propagate<const CELLS: usize>(&mut self, tables: &Tables, meter: &mut Meter) -> Result<(), Halt> {
        loop {
            if self.trail.len() > self.longest_trail {
                if self.has_mark {
                    return Err(Stop::MatchSetTooLarge.into());
                }
                self.trail.clear();
            }
            // Small domains say the most for the least work.
            if let Some(next) =
                (0..self.changed.len()).rev().take(32).min_by_key(|&at| self.size(self.changed[at] as usize))
            {
                let variable = self.changed.swap_remove(next) as usize;
                self.is_changed[variable] = false;
                if (self.is_lazy[variable] || !self.is_awake) && self.size(variable) > 1 {
                    continue;
                }
                for &(row, projection) in tables.uses(variable) {
                    self.filter_row::<CELLS>(tables, row as usize, (projection as usize, variable), meter)?;
                }
            } else if let Some(column) = self.newly_taken.pop() {
                self.withdraw::<CELLS>(tables, column as usize, meter)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Drops the cells of a row that give a variable a value it has lost.
    #[inline(always)]
    fn filter_row<const CELLS: usize>(
        &mut self,
        tables: &Tables,
        row: usize,
        (projection, variable): (usize, usize),
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (planes, cells, values) = sizes::<CELLS>(tables);
        let (set, domain) =
            (&self.words[row * cells..][..cells], &self.words[self.values_at + variable * values..][..values]);
        let (kept, by_values) = (&mut self.cells[..cells], self.words[self.sizes_at + variable] as usize * cells);
        kept.fill(0);
        // Either goes through the values, or through the cells.
        let by_cells = if CELLS == 0 { 4 * count(set) } else { usize::MAX };
        let by_values = if CELLS != 0 || tables.has_supports { by_values } else { usize::MAX };
        if by_values <= by_cells {
            let supports = tables.supports(projection);
            for value in members(domain) {
                kept.iter_mut().zip(&supports[value * cells..][..cells]).for_each(|(kept, support)| *kept |= support);
            }
        } else {
            let values = tables.values(projection);
            for cell in members(set) {
                kept[cell / 64] |= (domain[values[cell] as usize / 64] >> (values[cell] % 64) & 1) << (cell % 64);
            }
        }
        meter.spend(2 + (cells + by_values.min(by_cells)) / 8)?;
        let (may_keep_taken, mut has_changed) = (self.is_taker(row), false);
        for word in 0..cells {
            let taken = if may_keep_taken { 0 } else { self.words[self.taken_at + word % planes] };
            has_changed |=
                self.write(row * cells + word, self.words[row * cells + word] & self.cells[word] & !taken)?;
        }
        if has_changed { self.review::<CELLS>(tables, row, meter) } else { Ok(()) }
    }

    #[inline(always)]
    fn is_taker(&self, row: usize) -> bool {
        self.words[self.takers_at + row / 64] >> (row % 64) & 1 != 0
    }

    /// Draws the conclusions from a row having lost cells.
    #[inline(always)]
    fn review<const CELLS: usize>(&mut self, tables: &Tables, row: usize, meter: &mut Meter) -> Result<(), Halt> {
        let (planes, _, _) = sizes::<CELLS>(tables);
        let left = count(self.cells::<CELLS>(tables, row));
        if left == 0 {
            return Err(Halt::Empty(row));
        }
        for (projection, variable) in tables.slots_of(row) {
            // A variable with one value has it in every cell, unless it is still to filter its rows.
            if self.size(variable) > 1 {
                self.filter_variable::<CELLS>(tables, (row, left), (projection, variable), meter)?;
            }
        }
        if !self.is_injective || left > 2 || self.is_taker(row) {
            return Ok(());
        }
        let mut columns =
            (0..planes).flat_map(|word| Ones(self.columns::<CELLS>(tables, row, word)).map(move |bit| 64 * word + bit));
        let (Some(column), None) = (columns.next(), columns.next()) else { return Ok(()) };
        drop(columns);
        let (taken, taker) = (self.taken_at + column / 64, self.takers_at + row / 64);
        if !self.write(taken, self.words[taken] | 1 << (column % 64))? {
            return Err(Halt::Empty(row));
        }
        self.write(taker, self.words[taker] | 1 << (row % 64))?;
        self.newly_taken.push(column as u32);
        Ok(())
    }

    /// Drops the values of a variable that no cell of a row gives it.
    #[inline(always)]
    fn filter_variable<const CELLS: usize>(
        &mut self,
        tables: &Tables,
        (row, left): (usize, usize),
        (projection, variable): (usize, usize),
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (_, cells, values) = sizes::<CELLS>(tables);
        let start = self.values_at + variable * values;
        let (set, domain, kept) =
            (&self.words[row * cells..][..cells], &self.words[start..][..values], &mut self.values[..values]);
        let (by_values, by_cells) = (self.words[self.sizes_at + variable] as usize * cells.div_ceil(2), left);
        kept.fill(0);
        let by_values = if CELLS != 0 || tables.has_supports { by_values } else { usize::MAX };
        if by_values < by_cells {
            let supports = tables.supports(projection);
            for value in members(domain) {
                let shared = set
                    .iter()
                    .zip(&supports[value * cells..][..cells])
                    .fold(0, |all, (set, support)| all | set & support);
                kept[value / 64] |= u64::from(shared != 0) << (value % 64);
            }
        } else {
            let values = tables.values(projection);
            members(set).for_each(|cell| kept[values[cell] as usize / 64] |= 1 << (values[cell] % 64));
        }
        meter.spend(2 + (values + by_values.min(by_cells)) / 4)?;
        let mut size = 0;
        for word in 0..values {
            let set = self.words[start + word] & self.values[word];
            self.write(start + word, set)?;
            size += set.count_ones() as usize;
        }
        if size == 0 { Err(Halt::Empty(row)) } else { Ok(self.resize(variable, size)?) }
    }

    /// Takes a column from the rows with one open variable, which may lose a value by it. For the other rows it would
    /// cost more than it tells, and counting catches what it misses.
    #[inline(always)]
    fn withdraw<const CELLS: usize>(&mut self, tables: &Tables, column: usize, meter: &mut Meter) -> Result<(), Halt> {
        let ((planes, cells, _), word, bit) = (sizes::<CELLS>(tables), column / 64, 1 << (column % 64));
        meter.spend(1 + tables.rows.len() / 4)?;
        for row in 0..tables.rows.len() {
            if self.columns::<CELLS>(tables, row, word) & bit != 0
                && !self.is_taker(row)
                && tables.slots_of(row).filter(|&(_, variable)| self.size(variable) > 1).count() == 1
            {
                for index in [row * cells + word, row * cells + cells - planes + word] {
                    self.write(index, self.words[index] & !bit)?;
                }
                self.review::<CELLS>(tables, row, meter)?;
            }
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.bytes() + self.trail.bytes()
    }
}
