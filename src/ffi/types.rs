//! The plain structs and constants of the C ABI.

use super::boundary::status::slice;
use crate::{Clause, Error, Literal, Result, Rule, Verdict, flat, limits};

/// The major version of this header. A library of the same major version and a later minor one can stand in.
pub const SR_VERSION_MAJOR: u32 = 0;
/// The minor version.
pub const SR_VERSION_MINOR: u32 = 3;
/// The patch level.
pub const SR_VERSION_PATCH: u32 = 0;

/// The most arguments of one symbol.
pub const SR_MAX_ARITY: u32 = 65535;
/// The most literals in one clause.
pub const SR_MAX_LITERALS: u32 = 65535;
/// The most distinct terms, atoms and symbols alive in one handle.
pub const SR_MAX_TERMS: u32 = 200000000;
/// The most clauses in one set.
pub const SR_MAX_CLAUSES: u32 = 1000000000;
/// The most literal matches and variable bindings, together, that one pair may bring to the SAT solver.
pub const SR_MAX_MATCH_SET: u32 = 250000000;

/// The id of a term of one handle. Equal terms have equal ids, and 0 is never one.
pub type sr_term = u32;
/// The id of a literal of one handle. It is never 0, and never a term's id.
pub type sr_literal = u32;

/// In place of the sort of an equation.
pub const SR_NO_SORT: sr_term = 0;

/// A clause, over the caller's own array. `literals` may be NULL if `length` is 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sr_clause {
    pub literals: *const sr_literal,
    pub length: usize,
}

/// A clause, or any terms and literals, as a postfix program of items. An item is two words: an operation
/// `SR_FLAT_* | arity << SR_FLAT_ARITY_SHIFT`, and a value. It takes `arity` terms from a stack and leaves one term or
/// literal; what remains at the end is the clause. `length` counts words.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sr_flat {
    pub words: *const u32,
    pub length: usize,
}

/// The variable whose number is the value.
pub const SR_FLAT_VARIABLE: u32 = 1;
/// The function whose number is the value, applied to its arguments.
pub const SR_FLAT_FUNCTION: u32 = 2;
/// The predicate whose number is the value, applied to its arguments.
pub const SR_FLAT_POSITIVE: u32 = 3;
/// The negation of `SR_FLAT_POSITIVE`.
pub const SR_FLAT_NEGATIVE: u32 = 4;
/// An equation, of arity 2, or 3 with the sort last. The value is 0.
pub const SR_FLAT_EQUAL: u32 = 5;
/// The negation of `SR_FLAT_EQUAL`.
pub const SR_FLAT_UNEQUAL: u32 = 6;
/// The term or literal whose id is the value.
pub const SR_FLAT_ID: u32 = 7;
/// Once more the result of the earlier item whose index is the value.
pub const SR_FLAT_SAME: u32 = 8;
/// How far left the arity stands in an operation.
pub const SR_FLAT_ARITY_SHIFT: u32 = 8;

// cbindgen needs the numbers spelled out.
const _: () = {
    assert!(SR_MAX_ARITY as usize == limits::MAX_ARITY && SR_MAX_LITERALS as usize == limits::MAX_LITERALS);
    assert!(SR_MAX_TERMS as usize == limits::MAX_TERMS && SR_MAX_CLAUSES as usize == limits::MAX_CLAUSES);
    assert!(SR_MAX_MATCH_SET as usize == limits::MAX_MATCH_SET && SR_FLAT_ARITY_SHIFT == flat::ARITY_SHIFT);
    assert!(SR_FLAT_VARIABLE == flat::VARIABLE && SR_FLAT_FUNCTION == flat::FUNCTION);
    assert!(SR_FLAT_POSITIVE == flat::POSITIVE && SR_FLAT_NEGATIVE == flat::NEGATIVE);
    assert!(SR_FLAT_EQUAL == flat::EQUAL && SR_FLAT_UNEQUAL == flat::UNEQUAL);
    assert!(SR_FLAT_ID == flat::ID && SR_FLAT_SAME == flat::SAME);
    const fn is(text: &str, number: u32) -> bool {
        matches!(u32::from_str_radix(text, 10), Ok(parsed) if parsed == number)
    }
    assert!(
        is(env!("CARGO_PKG_VERSION_MAJOR"), SR_VERSION_MAJOR) && is(env!("CARGO_PKG_VERSION_MINOR"), SR_VERSION_MINOR)
    );
    assert!(is(env!("CARGO_PKG_VERSION_PATCH"), SR_VERSION_PATCH));
};

/// What a side premise L does to a main premise M.
pub type sr_verdict = u32;

/// No rule that was asked for applies.
pub const SR_NONE: sr_verdict = 0;
/// Some substitution maps L's literals to distinct positions of M, or under `SR_RULE_SET_SUBSUMPTION` to any.
pub const SR_SUBSUMED: sr_verdict = 1;
/// Some substitution maps every literal of L to the complement of the literal at `position` or to another position of
/// M, and at least one to the complement. That literal can be cut.
pub const SR_RESOLVED: sr_verdict = 2;
/// The budget ran out, or the handle is cancelled.
pub const SR_UNKNOWN: sr_verdict = 3;

/// Which rules are asked for.
pub type sr_rule = u32;

/// Subsumption, and failing that, subsumption resolution.
pub const SR_RULE_BOTH: sr_rule = 0;
/// Subsumption alone.
pub const SR_RULE_SUBSUMPTION: sr_rule = 1;
/// Subsumption resolution alone, whether or not subsumption also applies.
pub const SR_RULE_RESOLUTION: sr_rule = 2;
/// Subsumption resolution at a given position.
pub const SR_RULE_RESOLUTION_AT: sr_rule = 3;
/// Subsumption by set inclusion: several literals may land on one. The verdict is `SR_SUBSUMED`.
pub const SR_RULE_SET_SUBSUMPTION: sr_rule = 4;

/// The answer to a check or a forward query.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sr_conclusion {
    pub verdict: sr_verdict,
    /// For `SR_RESOLVED`, the position cut, counted from 0.
    pub position: u32,
    /// For `SR_RESOLVED`, the main premise without that position, in order; otherwise, and after a flat query, empty.
    /// The library owns it. It is valid until this thread's next check or forward query, and may be passed to that.
    pub clause: sr_clause,
    /// After a forward query that found something, the id of the stored clause.
    pub premise: u64,
    /// False if the search was cut short. The verdict is then `SR_UNKNOWN` or, after a forward query, a valid
    /// `SR_RESOLVED` that a subsumption may have beaten.
    pub complete: bool,
}

impl sr_clause {
    pub(super) const EMPTY: Self = Self { literals: std::ptr::null(), length: 0 };

    pub(super) fn of(literals: &[Literal]) -> Self {
        Self { literals: literals.as_ptr().cast(), length: literals.len() }
    }

    /// # Safety
    /// The pointer is NULL or valid for the length during `'a`.
    #[inline(always)]
    pub(super) unsafe fn read<'a>(self, name: &str) -> Result<&'a [Literal]> {
        // SAFETY: the caller's promise.
        unsafe { slice(self.literals, self.length, name) }.map(Literal::from_ids)
    }
}

impl sr_flat {
    /// # Safety
    /// The pointer is NULL or valid for the length during `'a`.
    #[inline(always)]
    pub(super) unsafe fn read<'a>(self) -> Result<&'a [u32]> {
        // SAFETY: the caller's promise.
        unsafe { slice(self.words, self.length, "flat.words") }
    }

    /// # Safety
    /// As for [`Self::read`].
    #[inline(always)]
    pub(super) unsafe fn clause<'a>(self) -> Result<Clause<'a>> {
        // SAFETY: the caller's promise.
        unsafe { self.read() }.map(Clause::Flat)
    }
}

/// The verdict and the position.
#[inline(always)]
pub(super) fn verdict_to_c(verdict: Verdict) -> (sr_verdict, u32) {
    match verdict {
        Verdict::None => (SR_NONE, 0),
        Verdict::Subsumed => (SR_SUBSUMED, 0),
        Verdict::Resolved(position) => (SR_RESOLVED, position as u32),
        Verdict::Unknown => (SR_UNKNOWN, 0),
    }
}

pub(super) fn rule_to_c(rule: Rule) -> (sr_rule, u32) {
    match rule {
        Rule::Both => (SR_RULE_BOTH, 0),
        Rule::Subsumption => (SR_RULE_SUBSUMPTION, 0),
        Rule::SetSubsumption => (SR_RULE_SET_SUBSUMPTION, 0),
        Rule::Resolution => (SR_RULE_RESOLUTION, 0),
        Rule::ResolutionAt(position) => (SR_RULE_RESOLUTION_AT, u32::try_from(position).unwrap_or(u32::MAX)),
    }
}

pub(super) fn rule_from_c(rule: sr_rule, position: u32) -> Result<Rule> {
    match rule {
        SR_RULE_BOTH => Ok(Rule::Both),
        SR_RULE_SUBSUMPTION => Ok(Rule::Subsumption),
        SR_RULE_SET_SUBSUMPTION => Ok(Rule::SetSubsumption),
        SR_RULE_RESOLUTION => Ok(Rule::Resolution),
        SR_RULE_RESOLUTION_AT => Ok(Rule::ResolutionAt(position as usize)),
        _ => Err(Error::invalid(format!("{rule} is no SR_RULE_* constant"))),
    }
}
