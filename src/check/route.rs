//! For long clauses: the order in which to place L's literals, and the columns to try for each.
//!
//! The heaviest literal goes first, as it tends to have the fewest matches and to bind the most. Literals that share a
//! variable follow each other, so that most have an *anchor*: an argument whose instance is known when their turn comes.
//! Only the literals of M that have that instance as an argument need be tried.

use std::cmp::Reverse;
use std::ops::Range;

use crate::error::OutOfMemory;
use crate::matching::Matcher;
use crate::support::grow::Grow;
use crate::terms::{Literal, Raw, View};

/// How many anchors of a literal are compared.
const MOST_ANCHORS: usize = 4;

#[derive(Default)]
pub(super) struct Route {
    rows: Vec<u16>,
    rows_by_weight: Vec<(Reverse<usize>, u16)>,
    is_routed: Vec<bool>,
    /// The arguments of each premise with their positions in it, sorted.
    rows_by_argument: Vec<(Raw, u16)>,
    columns_by_argument: Vec<(Raw, u16)>,
    /// Beside `rows_by_argument`: whether the variable that starts there has been followed.
    is_followed: Vec<bool>,
    columns: usize,
}

fn index(view: View, clause: &[Literal], by_argument: &mut Vec<(Raw, u16)>) -> Result<(), OutOfMemory> {
    by_argument.clear();
    for (position, literal) in clause.iter().enumerate() {
        by_argument.try_extend(view.node(literal.0).arguments().iter().map(|&argument| (argument, position as u16)))?;
    }
    by_argument.sort_unstable();
    by_argument.dedup();
    Ok(())
}

fn having(by_argument: &[(Raw, u16)], term: Raw) -> Range<usize> {
    by_argument.partition_point(|entry| entry.0 < term)..by_argument.partition_point(|entry| entry.0 <= term)
}

impl Route {
    pub(super) fn plan(&mut self, view: View, side: &[Literal], main: &[Literal]) -> Result<(), OutOfMemory> {
        index(view, side, &mut self.rows_by_argument)?;
        index(view, main, &mut self.columns_by_argument)?;
        self.columns = main.len();
        self.is_routed.refill(side.len(), false)?;
        self.is_followed.refill(self.rows_by_argument.len(), false)?;
        self.rows_by_weight.clear();
        let weights = side.iter().map(|literal| Reverse(view.node(literal.0).weight()));
        self.rows_by_weight.try_extend(weights.enumerate().map(|(row, weight)| (weight, row as u16)))?;
        self.rows_by_weight.sort_unstable();
        self.rows.clear();
        self.rows.make_room(side.len())?;
        let mut next = 0;
        for start in 0..side.len() {
            self.add(self.rows_by_weight[start].1);
            while let Some(&row) = self.rows.get(next) {
                next += 1;
                let literal = side[usize::from(row)].0;
                for variable in
                    (0..).map_while(|position| view.argument(literal, position)).filter(|id| id.is_variable())
                {
                    let rows = having(&self.rows_by_argument, variable);
                    if !std::mem::replace(&mut self.is_followed[rows.start], true) {
                        rows.for_each(|entry| self.add(self.rows_by_argument[entry].1));
                    }
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, row: u16) {
        if !std::mem::replace(&mut self.is_routed[usize::from(row)], true) {
            self.rows.push(row);
        }
    }

    pub(super) fn row(&self, depth: usize) -> usize {
        self.rows[depth].into()
    }

    /// What to pass to [`Self::column`], once the rows before `depth` are placed: the entries of the rarest anchor, or
    /// else a number past the entries for each column.
    pub(super) fn options(&self, view: View, matcher: &Matcher, side: &[Literal], depth: usize) -> Range<usize> {
        let Some(&row) = self.rows.get(depth) else { return 0..0 };
        let (arguments, entries) = (view.node(side[usize::from(row)].0).arguments(), &self.columns_by_argument);
        let instances = arguments.iter().filter_map(|&argument| matcher.known_instance(argument)).take(MOST_ANCHORS);
        let rarest = instances.map(|term| having(entries, term)).min_by_key(Range::len);
        rarest.unwrap_or(entries.len()..entries.len() + self.columns)
    }

    /// A row with no anchor tries the columns from `first` onwards.
    pub(super) fn column(&self, option: usize, first: usize) -> usize {
        match option.checked_sub(self.columns_by_argument.len()) {
            None => self.columns_by_argument[option].1.into(),
            Some(step) if first + step < self.columns => first + step,
            Some(step) => first + step - self.columns,
        }
    }
}
