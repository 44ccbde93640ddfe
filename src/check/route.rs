//! For long clauses: the order in which to place L's literals, and the columns to try for each.
//!
//! Literals that share a variable follow each other, so that most have an *anchor*: an argument whose instance is known
//! when their turn comes. Only the literals of M that have that instance as an argument need be tried.

use std::ops::Range;

use crate::error::OutOfMemory;
use crate::matching::Matcher;
use crate::support::grow::Grow;
use crate::terms::{Literal, Raw, View};

#[derive(Default)]
pub(super) struct Route {
    /// Each row with its anchor, if any.
    stops: Vec<(u16, Raw)>,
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
        self.stops.clear();
        self.stops.make_room(side.len())?;
        let mut next = 0;
        for start in 0..side.len() {
            self.add(start as u16, Raw::NONE);
            while let Some(&(row, _)) = self.stops.get(next) {
                next += 1;
                let literal = side[usize::from(row)].0;
                for variable in
                    (0..).map_while(|position| view.argument(literal, position)).filter(|id| id.is_variable())
                {
                    let rows = having(&self.rows_by_argument, variable);
                    if !std::mem::replace(&mut self.is_followed[rows.start], true) {
                        rows.for_each(|entry| self.add(self.rows_by_argument[entry].1, variable));
                    }
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, row: u16, anchor: Raw) {
        if !std::mem::replace(&mut self.is_routed[usize::from(row)], true) {
            self.stops.push((row, anchor));
        }
    }

    pub(super) fn row(&self, depth: usize) -> usize {
        self.stops[depth].0.into()
    }

    /// What to pass to [`Self::column`], once the rows before `depth` are placed.
    pub(super) fn options(&self, depth: usize, matcher: &Matcher) -> Range<usize> {
        match self.stops.get(depth) {
            None => 0..0,
            Some((_, Raw::NONE)) => 0..self.columns,
            Some(&(_, anchor)) => having(&self.columns_by_argument, matcher.term_of(anchor)),
        }
    }

    /// A row with no anchor tries the columns from `first` onwards.
    pub(super) fn column(&self, depth: usize, option: usize, first: usize) -> usize {
        match self.stops[depth].1 {
            Raw::NONE if option + first < self.columns => option + first,
            Raw::NONE => option + first - self.columns,
            _ => self.columns_by_argument[option].1.into(),
        }
    }
}
