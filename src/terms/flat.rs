//! A whole clause as one array of integers.
//!
//! The array is a postfix program of *items*, two words each: an operation and a value. The operation is one of the
//! constants below, with an arity shifted left by [`ARITY_SHIFT`]. Each item takes that many terms from a stack and
//! leaves one term or literal. What remains at the end is the clause.
//!
//! ```
//! use satsr::flat::{FUNCTION, NEGATIVE, VARIABLE, operation};
//! // ~p7(X0, f3), where f3 is a constant
//! let flat = [VARIABLE, 0, FUNCTION, 3, operation(NEGATIVE, 2), 7];
//! assert_eq!(satsr::Terms::new()?.clause_from_flat(&flat)?.len(), 1);
//! # Ok::<(), satsr::Error>(())
//! ```

use super::node::orient;
use super::shared::Table;
use super::store::checked_head;
use super::{Head, Kind, NEAR_VARIABLES, Raw, View};
use crate::support::grow::Grow;
use crate::support::hash::FastMap;
use crate::{Error, ErrorKind, Result, limits};

/// The variable whose number is the value.
pub const VARIABLE: u32 = 1;
/// The function whose number is the value, applied to its arguments.
pub const FUNCTION: u32 = 2;
/// The predicate whose number is the value, applied to its arguments.
pub const POSITIVE: u32 = 3;
/// The negation of [`POSITIVE`].
pub const NEGATIVE: u32 = 4;
/// An equation, of arity 2, or 3 with the sort last. The value is 0.
pub const EQUAL: u32 = 5;
/// The negation of [`EQUAL`].
pub const UNEQUAL: u32 = 6;
/// The term or literal of the store whose id is the value.
pub const ID: u32 = 7;
/// Once more the result of the earlier item whose index is the value.
pub const SAME: u32 = 8;
/// How far left the arity stands in an operation.
pub const ARITY_SHIFT: u32 = 8;

/// The first word of an item.
pub const fn operation(code: u32, arity: u32) -> u32 {
    code | arity << ARITY_SHIFT
}

#[inline(always)]
pub(crate) fn code_and_arity(operation: u32) -> (u32, usize) {
    (operation & ((1 << ARITY_SHIFT) - 1), (operation >> ARITY_SHIFT) as usize)
}

/// Finds or makes the node with a head and arguments, in room that was reserved.
pub(super) trait Interner {
    fn intern(&mut self, head: Head, arguments: &[Raw]) -> Raw;
}

#[derive(Clone, Copy)]
enum Step {
    Known(Raw),
    Same(u32),
    /// With the sign bit of the literal.
    Apply(Head, u32),
}

/// A validated flat array. Validation comes first and apart, so that a bad array changes nothing.
#[derive(Default)]
pub(super) struct Program {
    steps: Vec<Step>,
    /// The records of the symbols that the store lacks, in order of appearance and by record.
    new_records: Vec<Head>,
    new_heads: FastMap<Head, Head>,
    applications: usize,
    /// The most room that running it takes in a spill.
    pub(super) spilled: usize,
    /// During validation, this and `stack` only tell literals from terms.
    items: Vec<Raw>,
    stack: Vec<Raw>,
}

impl Program {
    pub(super) fn validate(&mut self, view: View, table: Table, flat: &[u32], is_clause: bool) -> Result<()> {
        let (items, odd) = flat.as_chunks::<2>();
        if !odd.is_empty() {
            return Err(Error::invalid(format!("a flat array has two words an item, but this has {}", flat.len())));
        }
        limits::require(items.len(), limits::MAX_TERMS, "items in a flat array")?;
        self.steps.clear();
        self.items.clear();
        self.stack.clear();
        self.new_records.clear();
        self.new_heads.clear();
        (self.applications, self.spilled) = (0, 0);
        self.steps.make_room(items.len())?;
        self.items.make_room(items.len())?;
        self.stack.make_room(items.len())?;
        for (index, &[operation, value]) in items.iter().enumerate() {
            self.validate_item(view, table, operation, value)
                .map_err(|error| error.at(format_args!("flat item {index}")))?;
        }
        if is_clause {
            if !self.stack.iter().all(|id| id.is_literal()) {
                return Err(Error::new(ErrorKind::WrongKind, "the flat clause leaves a term, where a literal belongs"));
            }
            limits::require_clause_length(self.stack.len())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn validate_item(&mut self, view: View, table: Table, operation: u32, value: u32) -> Result<()> {
        let (code, arity) = code_and_arity(operation);
        let sign = u32::from(code == NEGATIVE || code == UNEQUAL);
        let (step, sample) = match (code, arity) {
            (VARIABLE, 0) if (value as usize) < NEAR_VARIABLES => {
                (Step::Known(Raw::near_variable(value as usize)), Raw::NONE)
            }
            (VARIABLE, 0) => (Step::Apply(Head::new(Kind::FarVariable, value, 0), 0), Raw::NONE),
            (ID, 0) => {
                view.require_id(Raw(value))?;
                (Step::Known(Raw(value)), Raw(value))
            }
            (SAME, 0) => match self.items.get(value as usize) {
                Some(&sample) => (Step::Same(value), sample),
                None => return Err(Error::invalid(format!("it repeats item {value}, which does not come before it"))),
            },
            (FUNCTION, _) => {
                (Step::Apply(self.settle(view, table, checked_head(Kind::Function, value, arity)?)?, 0), Raw::NONE)
            }
            (POSITIVE | NEGATIVE, _) => {
                let head = self.settle(view, table, checked_head(Kind::Predicate, value, arity)?)?;
                (Step::Apply(head, sign), Raw(Raw::ATOM))
            }
            (EQUAL | UNEQUAL, 2 | 3) if value == 0 => (Step::Apply(Head::equality(arity), sign), Raw(Raw::ATOM)),
            (EQUAL | UNEQUAL, _) => return Err(Error::invalid("an equation has arity 2 or 3, and the value 0")),
            _ => return Err(Error::invalid(format!("there is no operation {code} of arity {arity}"))),
        };
        let Some(rest) = self.stack.len().checked_sub(arity) else {
            return Err(Error::invalid(format!("it takes {arity} arguments, but {} are there", self.stack.len())));
        };
        if self.stack[rest..].iter().any(|id| id.is_literal()) {
            return Err(Error::new(ErrorKind::WrongKind, "an argument is a literal, where a term belongs"));
        }
        if let Step::Apply(head, _) = step {
            self.applications += 1;
            self.spilled += head.spilled();
        }
        self.stack.truncate(rest);
        self.stack.push(sample);
        self.items.push(sample);
        self.steps.push(step);
        Ok(())
    }

    /// The head as the store, or an earlier item, has it.
    #[inline(always)]
    fn settle(&mut self, view: View, table: Table, head: Head) -> Result<Head> {
        let Some(record) = head.record() else { return Ok(head) };
        if let Some(known) = view.recorded_head(table, record).or_else(|| self.new_heads.get(&record).copied()) {
            return agreeing_head(known, head);
        }
        self.new_records.try_push(record)?;
        crate::support::grow::try_insert(&mut self.new_heads, record, head)?;
        Ok(head)
    }

    /// An upper bound on the nodes that running it adds, symbols included.
    pub(super) fn most_nodes(&self) -> usize {
        self.applications + self.new_records.len()
    }

    pub(super) fn new_symbols(&self) -> impl Iterator<Item = (Head, Head)> {
        self.new_records.iter().map(|record| (*record, self.new_heads[record]))
    }

    #[inline(always)]
    pub(super) fn run(&mut self, interner: &mut impl Interner) {
        self.stack.clear();
        for (index, &step) in self.steps.iter().enumerate() {
            let id = match step {
                Step::Known(id) => id,
                Step::Same(earlier) => self.items[earlier as usize],
                Step::Apply(head, sign) => {
                    let rest = self.stack.len() - head.arity();
                    let flipped = orient(head, &mut self.stack[rest..]);
                    let id = interner.intern(head, &self.stack[rest..]);
                    self.stack.truncate(rest);
                    Raw(id.0 | flipped | sign)
                }
            };
            self.items[index] = id;
            self.stack.push(id);
        }
    }

    pub(super) fn items(&self) -> &[Raw] {
        &self.items
    }

    pub(super) fn stack(&self) -> &[Raw] {
        &self.stack
    }
}

/// `known`, if `used` has its arity.
#[inline(always)]
pub(super) fn agreeing_head(known: Head, used: Head) -> Result<Head> {
    if known.arity() == used.arity() { Ok(known) } else { Err(two_arities(known, used)) }
}

#[cold]
fn two_arities(known: Head, used: Head) -> Error {
    let kind = if known.kind() == Kind::Function { "function" } else { "predicate" };
    let (symbol, first, second) = (known.symbol(), known.arity(), used.arity());
    Error::new(ErrorKind::Arity, format!("{kind} {symbol} has arity {first}, but is used with arity {second}"))
}
