//! The match set as bit sets. Rows that differ only in the names of their variables share a *table*, so a dense pair
//! needs little more room than its clauses.
//!
//! A set of *cells* has a bit for each column, and if any row is symmetric, a second *plane* of bits for the columns
//! with their sides exchanged.
//!
//! A *slot* is a variable of a table. What it takes in a cell depends only on its path in the literal, so the slots of
//! all tables share a few *projections*, which give each cell a value. Then a table needs just one bit for a match.

use std::ops::Range;

use crate::check::goal::Pair;
use crate::check::task::Task;
use crate::check::thresholds::Thresholds;
use crate::error::OutOfMemory;
use crate::matching::{Mark, Matcher, orientations};
use crate::support::grow::{Grow, try_insert};
use crate::support::hash::{self, FastMap};
use crate::support::meter::Stop;
use crate::terms::{Literal, Raw, View};

/// In place of a variable that no other row has. It needs no value.
pub(super) const PRIVATE: u32 = u32::MAX;
/// In a cell that no table of the projection matches.
pub(super) const NO_VALUE: u32 = u32::MAX;
/// How many of the latest projections a slot tries to share.
const MOST_PROJECTIONS_TRIED: usize = 256;
/// How many arguments of a literal may get a slot.
const MOST_ARGUMENTS: usize = 4;

#[derive(Clone, Copy)]
struct Table {
    pattern: Literal,
    first_row: usize,
    /// Its slots: where they start among those of all tables, how many there are, and how many stand for arguments.
    first_slot: usize,
    slots: usize,
    arguments: usize,
    matches: u64,
    /// Whether it has two variables, and exchanging them changes nothing, as in `X = Y`.
    is_reversible: bool,
}

#[derive(Clone)]
pub(super) struct Row {
    pub(super) table: usize,
    pub(super) is_positive: bool,
    /// Whether its sides are stored the other way round than the table's.
    pub(super) is_crossed: bool,
    first_slot: usize,
    variables: Range<usize>,
}

#[derive(Default)]
pub(super) struct Tables {
    tables: Vec<Table>,
    pub(super) rows: Vec<Row>,
    pub(super) columns: usize,
    /// The words in a plane, in a set of cells, and in a set of values.
    pub(super) plane_words: usize,
    pub(super) cell_words: usize,
    pub(super) value_words: usize,
    /// One plane of the positive columns.
    pub(super) positive_columns: Vec<u64>,
    /// By table: the cells that it matches.
    matching: Vec<u64>,
    /// By slot: its projection.
    projections: Vec<u32>,
    /// By projection and cell: the value, at first as a term. By projection and value: the cells that give it.
    values: Vec<u32>,
    supports: Vec<u64>,
    /// `false` if those would need too much room. The smallest tables always have them.
    pub(super) has_supports: bool,
    value_count: usize,
    /// For each row, its variables in the order of its slots.
    row_variables: Vec<u32>,
    /// By shared variable: its rows, each with the projection. `use_starts` has one more entry than there are variables.
    uses: Vec<(u32, u32)>,
    use_starts: Vec<u32>,
    /// Dense numbers for the terms of M and the variables of L.
    value_numbers: FastMap<Raw, u32>,
    variable_numbers: FastMap<Raw, u32>,
    /// The matches of the table being made: the cell of each, and then a term for each slot.
    found: Vec<u32>,
    unshared_projections: usize,
    /// Compares rows, which must not disturb the substitution.
    renaming: Option<Matcher>,
    scratch: Vec<u32>,
}

fn number(numbers: &mut FastMap<Raw, u32>, id: Raw) -> Result<u32, OutOfMemory> {
    if let Some(&known) = numbers.get(&id) {
        return Ok(known);
    }
    let next = numbers.len() as u32;
    try_insert(numbers, id, next).map(|_| next)
}

/// The arguments that get a slot, as if they were variables, in a literal that has this many. Where `g(X,Y)` differs
/// from `g(U,V)`, no two variables need to.
fn compound_arguments(view: View, pattern: Literal, variables: usize) -> impl Iterator<Item = usize> {
    let arguments = view.node(pattern.0).arguments().iter().take(if variables > 2 { MOST_ARGUMENTS } else { 0 });
    arguments.enumerate().filter(|(_, term)| !term.is_ground() && !term.is_variable()).map(|(position, _)| position)
}

fn argument(view: View, literal: Literal, position: usize, crossed: bool) -> Raw {
    view.node(literal.0).arguments()[position ^ usize::from(crossed && position < 2)]
}

/// Whether `row` is `pattern` with variables for variables, to which `matcher` gives the same terms or none.
fn renames(
    task: &mut Task,
    (renaming, matcher): (&mut Matcher, &Matcher),
    (pattern, row): (Literal, Literal),
    crossed: bool,
) -> Result<bool, Stop> {
    let term = |variable: Raw| matcher.binding(variable).map(|(term, _)| term);
    renaming.clear();
    task.meter.spend(1)?;
    Ok(renaming.atoms(task.view, pattern, row, crossed, &mut task.meter)?
        && renaming.bindings(Mark::default()).all(|(from, to)| to.is_variable() && term(from) == term(to)))
}

/// The part of a renaming that is about the variables which `matcher` leaves free.
fn free<'a>(renaming: &'a Matcher, matcher: &'a Matcher) -> impl Iterator<Item = (Raw, Raw)> {
    renaming.bindings(Mark::default()).filter(|&(from, _)| matcher.binding(from).is_none())
}

impl Tables {
    /// Tabulates the matches that extend the matcher's substitution. Returns `false` if they need too much room.
    pub(super) fn build(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: Pair,
        limits: &Thresholds,
    ) -> Result<bool, Stop> {
        self.unshared_projections = limits.unshared_projections;
        let mut renaming = self.renaming.take().map_or_else(Matcher::new, Ok)?;
        let has_room = self.tabulate(task, (&mut renaming, matcher), pair, limits.most_table_entries);
        renaming.trim();
        self.renaming = Some(renaming);
        if !has_room? {
            return Ok(false);
        }
        self.list_uses()?;
        self.number_values(task)?;
        if self.variables().saturating_mul(self.value_words) > limits.most_table_entries {
            return Ok(false);
        }
        let supports = (self.values.len() / 64).saturating_mul(self.value_count);
        self.has_supports = supports <= limits.most_supports || self.plane_words.max(self.value_words) == 1;
        if self.has_supports {
            task.meter.spend(supports / 16)?;
            self.supports.refill(supports, 0)?;
            self.fill_supports();
        }
        Ok(true)
    }

    fn tabulate(
        &mut self,
        task: &mut Task,
        (renaming, matcher): (&mut Matcher, &mut Matcher),
        pair: Pair,
        most_entries: usize,
    ) -> Result<bool, Stop> {
        let has_two_planes = pair.side.iter().any(|literal| task.view.node(literal.0).head().is_symmetric());
        (self.columns, self.plane_words) = (pair.main.len(), pair.main.len().div_ceil(64).max(1));
        self.cell_words = self.plane_words << u32::from(has_two_planes);
        self.tables.clear();
        self.rows.clear();
        self.matching.clear();
        self.projections.clear();
        self.values.clear();
        self.row_variables.clear();
        self.value_numbers.clear();
        self.variable_numbers.clear();
        if pair.side.len() * self.cell_words > most_entries {
            return Ok(false);
        }
        self.positive_columns.refill(self.plane_words, 0)?;
        for (column, literal) in pair.main.iter().enumerate() {
            self.positive_columns[column / 64] |= u64::from(literal.is_positive()) << (column % 64);
        }
        for &pattern in pair.side {
            let start = self.row_variables.len();
            let shared = self.find_table(task, (renaming, matcher), pattern)?;
            if shared.is_none() && !self.add_table(task, (renaming, matcher), (pattern, pair.main), most_entries)? {
                return Ok(false);
            }
            let (table, is_crossed) = shared.unwrap_or((self.tables.len() - 1, false));
            let (first_slot, variables) = (self.tables[table].first_slot, start..self.row_variables.len());
            self.rows.try_push(Row { table, is_positive: pattern.is_positive(), is_crossed, first_slot, variables })?;
        }
        Ok(true)
    }

    /// A table whose pattern is a variant of this one. It lists the row's variables if there is one.
    fn find_table(
        &mut self,
        task: &mut Task,
        (renaming, matcher): (&mut Matcher, &Matcher),
        row: Literal,
    ) -> Result<Option<(usize, bool)>, Stop> {
        let (view, start) = (task.view, self.row_variables.len());
        task.meter.spend(1 + self.tables.len() / 8)?;
        for table in 0..self.tables.len() {
            let Table { pattern, matches, slots, arguments, .. } = self.tables[table];
            if matches == 0 || view.node(pattern.0).fingerprint != view.node(row.0).fingerprint {
                continue;
            }
            for &crossed in orientations(view, pattern, row) {
                if !renames(task, (renaming, matcher), (pattern, row), crossed)? {
                    continue;
                }
                let positions = compound_arguments(view, pattern, slots - arguments);
                self.list_variables(positions.map(|position| argument(view, row, position, crossed)))?;
                if self.list_variables(free(renaming, matcher).map(|(_, variable)| variable))? {
                    return Ok(Some((table, crossed)));
                }
                self.row_variables.truncate(start);
            }
        }
        Ok(None)
    }

    /// Returns whether they are distinct.
    fn list_variables(&mut self, variables: impl Iterator<Item = Raw>) -> Result<bool, OutOfMemory> {
        let start = self.row_variables.len();
        for variable in variables {
            self.row_variables.try_push(number(&mut self.variable_numbers, variable)?)?;
        }
        self.scratch.clear();
        self.scratch.try_extend(self.row_variables[start..].iter().copied())?;
        self.scratch.sort_unstable();
        Ok(self.scratch.is_sorted_by(|one, next| one < next))
    }

    /// Makes a table for a row, and lists the row's variables. Returns `false` if there is no room.
    fn add_table(
        &mut self,
        task: &mut Task,
        (renaming, matcher): (&mut Matcher, &mut Matcher),
        (pattern, main): (Literal, &[Literal]),
        most_entries: usize,
    ) -> Result<bool, Stop> {
        let (view, base, start) = (task.view, matcher.mark(), self.row_variables.len());
        renames(task, (renaming, matcher), (pattern, pattern), false)?;
        let variables = free(renaming, matcher).count();
        let positions = || compound_arguments(view, pattern, variables);
        self.list_variables(positions().map(|position| argument(view, pattern, position, false)))?;
        self.list_variables(free(renaming, matcher).map(|(variable, _)| variable))?;
        let (slots, first_slot) = (self.row_variables.len() - start, self.projections.len());
        let (first_word, fingerprint) = (self.matching.len(), view.node(pattern.0).fingerprint);
        self.matching.try_extend((0..self.cell_words).map(|_| 0))?;
        self.found.clear();
        task.meter.spend(1 + main.len() / 8)?;
        for (column, &target) in main.iter().enumerate() {
            if fingerprint & !view.node(target.0).fingerprint != 0 {
                continue;
            }
            for &crossed in orientations(view, pattern, target) {
                task.meter.spend(2)?;
                if matcher.atoms(view, pattern, target, crossed, &mut task.meter)? {
                    let cell = usize::from(crossed) * 64 * self.plane_words + column;
                    self.matching[first_word + cell / 64] |= 1 << (cell % 64);
                    self.found.make_room(1 + slots)?;
                    self.found.push(cell as u32);
                    self.found.extend(positions().map(|position| argument(view, target, position, crossed).0));
                    self.found.extend(matcher.bindings(base).map(|(_, term)| term.0));
                }
                matcher.undo(base);
            }
            if self.found.len() > most_entries {
                return Ok(false);
            }
        }
        for slot in 0..slots {
            self.project(slot, slots, task)?;
            if self.values.len() > most_entries {
                return Ok(false);
            }
        }
        let is_reversible = variables == 2
            && view.node(pattern.0).head().is_symmetric()
            && renames(task, (renaming, matcher), (pattern, pattern), true)?
            && free(renaming, matcher).all(|(from, to)| from != to);
        let (arguments, matches) = (slots - variables, (self.found.len() / (1 + slots)) as u64);
        self.tables.try_push(Table {
            pattern,
            first_row: self.rows.len(),
            first_slot,
            slots,
            arguments,
            matches,
            is_reversible,
        })?;
        Ok(true)
    }

    /// Gives a slot of the new table a projection: one that has its term or none in each of its cells, or a new one.
    fn project(&mut self, slot: usize, slots: usize, task: &mut Task) -> Result<(), Stop> {
        let (cells, mut looked_at) = (64 * self.cell_words, 0);
        let tried = if self.values.len() / cells < self.unshared_projections { 0 } else { MOST_PROJECTIONS_TRIED };
        let terms = || self.found.chunks(1 + slots).map(|found| (found[0] as usize, found[1 + slot]));
        let shared = self.values.chunks(cells).enumerate().rev().take(tried).find(|(_, values)| {
            terms().inspect(|_| looked_at += 1).all(|(cell, term)| values[cell] == term || values[cell] == Raw::NONE.0)
        });
        let projection = shared.map_or(self.values.len() / cells, |(projection, _)| projection);
        self.values.try_extend((self.values.len()..(projection + 1) * cells).map(|_| Raw::NONE.0))?;
        terms().for_each(|(cell, term)| self.values[projection * cells + cell] = term);
        self.projections.try_push(projection as u32)?;
        task.meter.spend(looked_at / 8)
    }

    /// Numbers the shared variables afresh, and lists the rows of each.
    fn list_uses(&mut self) -> Result<(), OutOfMemory> {
        let numbers = &mut self.scratch;
        numbers.refill(self.variable_numbers.len(), 0)?;
        self.row_variables.iter().for_each(|&variable| numbers[variable as usize] += 1);
        // Each start is first the end of its list, and moves down as the list is filled.
        self.use_starts.clear();
        let mut total = 0;
        for entry in numbers.iter_mut() {
            let rows = std::mem::replace(entry, PRIVATE);
            if rows > 1 {
                (*entry, total) = (self.use_starts.len() as u32, total + rows);
                self.use_starts.try_push(total)?;
            }
        }
        self.use_starts.try_push(total)?;
        self.uses.refill(total as usize, (0, 0))?;
        for (index, row) in self.rows.iter().enumerate().rev() {
            for (slot, variable) in (row.first_slot..).zip(&mut self.row_variables[row.variables.clone()]) {
                *variable = numbers[*variable as usize];
                if *variable != PRIVATE {
                    let start = &mut self.use_starts[*variable as usize];
                    *start -= 1;
                    self.uses[*start as usize] = (index as u32, self.projections[slot]);
                }
            }
        }
        Ok(())
    }

    /// Replaces terms by dense numbers. Only the projections of shared variables are ever read.
    fn number_values(&mut self, task: &mut Task) -> Result<(), Stop> {
        let (cells, is_read) = (64 * self.cell_words, &mut self.scratch);
        is_read.refill(self.values.len() / cells, 0)?;
        self.uses.iter().for_each(|&(_, projection)| is_read[projection as usize] = 1);
        task.meter.spend(self.values.len() / 8)?;
        for (values, &is_read) in self.values.chunks_mut(cells).zip(is_read.iter()) {
            for value in values {
                let is_term = is_read != 0 && *value != Raw::NONE.0;
                *value = if is_term { number(&mut self.value_numbers, Raw(*value))? } else { NO_VALUE };
            }
        }
        self.value_count = self.value_numbers.len();
        self.value_words = self.value_count.div_ceil(64).max(1);
        Ok(())
    }

    fn fill_supports(&mut self) {
        for (projection, values) in self.values.chunks(64 * self.cell_words).enumerate() {
            for (cell, &value) in values.iter().enumerate().filter(|&(_, &value)| value != NO_VALUE) {
                let set = (projection * self.value_count + value as usize) * self.cell_words;
                self.supports[set + cell / 64] |= 1 << (cell % 64);
            }
        }
    }

    /// The number of shared variables.
    pub(super) fn variables(&self) -> usize {
        self.use_starts.len() - 1
    }

    pub(super) fn value_count(&self) -> usize {
        self.value_count
    }

    /// The matches and the bindings that a match set would hold, at most.
    pub(super) fn match_set_size(&self) -> (u64, u64) {
        self.rows.iter().map(|row| self.tables[row.table]).fold((0, 0), |(matches, bindings), table| {
            (matches + table.matches, bindings + table.matches * (table.slots - table.arguments) as u64)
        })
    }

    /// Whether the row is the one that its table was made for, or has no more matches than there are values.
    pub(super) fn is_first_or_sparse(&self, row: usize) -> bool {
        let table = &self.tables[self.rows[row].table];
        table.first_row == row || table.matches <= self.value_count as u64
    }

    pub(super) fn is_reversible(&self, row: usize) -> bool {
        self.tables[self.rows[row].table].is_reversible
    }

    pub(super) fn matching(&self, row: usize) -> &[u64] {
        &self.matching[self.rows[row].table * self.cell_words..][..self.cell_words]
    }

    /// The variables of a row, private ones included.
    #[inline(always)]
    pub(super) fn variables_of(&self, row: usize) -> &[u32] {
        &self.row_variables[self.rows[row].variables.clone()]
    }

    /// The slots of a row's shared variables, as the projection and the variable.
    #[inline(always)]
    pub(super) fn slots_of(&self, row: usize) -> impl Iterator<Item = (usize, usize)> {
        let slots = self.projections[self.rows[row].first_slot..].iter().zip(self.variables_of(row));
        slots
            .filter(|&(_, &variable)| variable != PRIVATE)
            .map(|(&projection, &variable)| (projection as usize, variable as usize))
    }

    #[inline(always)]
    pub(super) fn uses(&self, variable: usize) -> &[(u32, u32)] {
        &self.uses[self.use_starts[variable] as usize..self.use_starts[variable + 1] as usize]
    }

    /// By cell: the value of a projection.
    #[inline(always)]
    pub(super) fn values(&self, projection: usize) -> &[u32] {
        &self.values[projection * 64 * self.cell_words..][..64 * self.cell_words]
    }

    /// By value: the cells that give it in a projection.
    #[inline(always)]
    pub(super) fn supports(&self, projection: usize) -> &[u64] {
        &self.supports[projection * self.value_count * self.cell_words..][..self.value_count * self.cell_words]
    }

    pub(super) fn bytes(&self) -> usize {
        let numbers = hash::bytes(&self.value_numbers) + hash::bytes(&self.variable_numbers);
        self.matching.bytes()
            + self.values.bytes()
            + self.supports.bytes()
            + self.row_variables.bytes()
            + self.found.bytes()
            + numbers
    }
}
