//! The top of a node in one word, so that two tops are compared at once.

use super::id::Raw;
use crate::support::hash::mix;
use crate::{Error, ErrorKind, Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Function,
    Predicate,
    Equality,
    FarVariable,
    /// The record of a function's arity and role. Records are nodes so that they are looked up and reclaimed like
    /// terms.
    FunctionSymbol,
    PredicateSymbol,
    /// The record of a function's result sort. It is apart from the function's own, which cannot change once read.
    ResultSort,
}

/// What a function was declared to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    Application,
    Binder,
    Index,
}

/// From the low bits up: the symbol (32), the arity (16), the [`Kind`] (3), symmetry (1) and the [`Role`] (2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Head(pub(crate) u64);

impl Head {
    const SYMMETRIC: u64 = 1 << 51;
    const ROLE_SHIFT: u32 = 52;
    const ROLE: u64 = 3 << Self::ROLE_SHIFT;
    pub(super) const BITS: u64 = (1 << 54) - 1;

    #[inline(always)]
    pub(crate) fn new(kind: Kind, symbol: u32, arity: usize) -> Self {
        Self(u64::from(symbol) | (arity as u64) << 32 | (kind as u64) << 48)
    }

    /// As [`Self::new`], for an arity that a caller gave.
    #[inline(always)]
    pub(super) fn checked(kind: Kind, symbol: u32, arity: usize) -> Result<Self> {
        limits::require(arity, limits::MAX_ARITY, "arguments of a symbol")?;
        Ok(Self::new(kind, symbol, arity))
    }

    /// Equality has a third argument if it has a sort.
    pub(crate) fn equality(arity: usize) -> Self {
        Self::new(Kind::Equality, 0, arity).symmetric()
    }

    pub(super) fn symmetric(self) -> Self {
        Self(self.0 | Self::SYMMETRIC)
    }

    pub(super) fn with_role(self, role: Role) -> Self {
        Self(self.0 | (role as u64) << Self::ROLE_SHIFT)
    }

    #[inline(always)]
    pub(crate) fn symbol(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub(crate) fn arity(self) -> usize {
        usize::from((self.0 >> 32) as u16)
    }

    #[inline(always)]
    pub(crate) fn is_symmetric(self) -> bool {
        self.0 & Self::SYMMETRIC != 0
    }

    /// Whether the last two arguments are a function and its operand, and any before them sorts.
    #[inline(always)]
    pub(crate) fn is_application(self) -> bool {
        self.role() == Role::Application
    }

    /// Whether the symbol was declared symmetric, or given a role.
    #[inline(always)]
    pub(crate) fn is_declared(self) -> bool {
        self != self.undeclared()
    }

    /// The head that a use of the symbol spells.
    #[inline(always)]
    pub(super) fn undeclared(self) -> Self {
        Self(self.0 & !(Self::SYMMETRIC | Self::ROLE))
    }

    #[inline(always)]
    pub(crate) fn role(self) -> Role {
        match (self.0 & Self::ROLE) >> Self::ROLE_SHIFT {
            0 => Role::Plain,
            1 => Role::Application,
            2 => Role::Binder,
            _ => Role::Index,
        }
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> Kind {
        match self.0 >> 48 & 7 {
            0 => Kind::Function,
            1 => Kind::Predicate,
            2 => Kind::Equality,
            3 => Kind::FarVariable,
            4 => Kind::FunctionSymbol,
            5 => Kind::PredicateSymbol,
            _ => Kind::ResultSort,
        }
    }

    /// The head of the node that records this symbol, if it is a caller's symbol.
    #[inline(always)]
    pub(super) fn record(self) -> Option<Self> {
        match self.kind() {
            Kind::Function => Some(Self::new(Kind::FunctionSymbol, self.symbol(), 0)),
            Kind::Predicate => Some(Self::new(Kind::PredicateSymbol, self.symbol(), 0)),
            _ => None,
        }
    }

    /// The role is left out, so that a node's position in the table is known before its symbol is looked up.
    #[inline(always)]
    pub(super) fn hash_with(self, arguments: &[Raw]) -> u32 {
        arguments.iter().fold(mix(0, self.0 & !Self::ROLE), |hash, argument| mix(hash, argument.0.into())) as u32
    }

    /// This head, under which a symbol is known, if `used` has its arity.
    #[inline(always)]
    pub(super) fn agreeing_with(self, used: Self) -> Result<Self> {
        if self.arity() == used.arity() { Ok(self) } else { Err(self.two_arities(used)) }
    }

    #[cold]
    fn two_arities(self, used: Self) -> Error {
        let (first, second) = (self.arity(), used.arity());
        Error::new(ErrorKind::Arity, format!("{} has arity {first}, but is used with arity {second}", self.name()))
    }

    /// The symbol, for a message.
    pub(super) fn name(self) -> String {
        format!("{} {}", if self.kind() == Kind::Function { "function" } else { "predicate" }, self.symbol())
    }

    /// Puts the sides of a symmetric atom in order, so that `a = b` and `b = a` share a node.
    /// Returns the tag bit that remembers the caller's order.
    #[inline(always)]
    pub(super) fn orient(self, arguments: &mut [Raw]) -> u32 {
        if self.is_symmetric() && arguments[0] > arguments[1] {
            arguments.swap(0, 1);
            return Raw::FLIPPED;
        }
        0
    }
}
