//! What TPTP and the declarations say about the sorts of each symbol.

use super::declaration::{self, Declaration, Type};
use super::formula::INDIVIDUAL;
use super::symbols::Symbols;
use super::term::reread;
use crate::Result;
use crate::support::grow::try_insert;
use crate::support::hash::FastMap;

#[derive(Default)]
pub(super) struct Signature {
    /// `None` for a type that is not understood, or for two that differ.
    declared: FastMap<u32, Option<Type>>,
}

pub(super) enum Typing<'a> {
    Declared(&'a Type),
    /// Its declarations do not fit its use, or each other.
    Unclear,
    /// TPTP gives it `$i` for every argument, and as its result.
    Undeclared,
    /// Arguments of any sorts, and a result of this one.
    Yields(&'static str),
    /// Arguments of one sort, and a truth value as the result.
    Comparison,
    /// Arguments and a result of one sort.
    Uniform,
    /// `$quotient`: as [`Self::Uniform`], but of integers it is a rational.
    Quotient,
    /// `$ite`: a condition, and two arguments with the sort of the result.
    Conditional,
    /// `$select(array, index)`, of an `$array(index, value)`.
    Select,
    /// `$store(array, index, value)`.
    Store,
    /// A word of some prover's. Only its context can tell its sort.
    Foreign,
}

impl Signature {
    /// Declares the operations on arrays as Vampire prints them, with type arguments and no declaration.
    pub(super) fn declare_arrays(&mut self, symbols: &mut Symbols) -> Result<()> {
        for text in
            ["$select: !>[I, V]: ('Array'(I,V) * I) > V)", "$store: !>[I, V]: ('Array'(I,V) * I * V) > 'Array'(I,V))"]
        {
            self.declare(declaration::read(&mut reread(text)?, symbols, &mut String::new())?, symbols)?;
        }
        Ok(())
    }

    pub(super) fn declare(&mut self, declaration: Declaration, symbols: &mut Symbols) -> Result<()> {
        let (symbol, new) = match declaration {
            Declaration::Sort => return Ok(()),
            Declaration::Symbol(symbol, new) => (symbol, Some(new)),
            Declaration::Opaque(symbol) => (symbol, None),
        };
        symbols.note_declared(symbol);
        let agreed = if self.declared.get(&symbol).is_none_or(|old| *old == new) { new } else { None };
        try_insert(&mut self.declared, symbol, agreed)?;
        Ok(())
    }

    pub(super) fn typing(&self, symbols: &Symbols, symbol: u32) -> Typing<'_> {
        let spelling = symbols.spelling(symbol);
        // What TPTP defines comes before any declaration: E declares `$sum` with one of its types only.
        defined(spelling, symbols.arity(symbol)).unwrap_or_else(|| match self.declared.get(&symbol) {
            Some(Some(declared)) => Typing::Declared(declared),
            _ if symbols.namesakes(spelling).any(|other| self.declared.contains_key(&other)) => Typing::Unclear,
            _ if spelling.starts_with('$') => Typing::Foreign,
            _ => Typing::Undeclared,
        })
    }
}

fn defined(spelling: &str, arity: usize) -> Option<Typing<'static>> {
    let is_number = spelling.starts_with(|first: char| first.is_ascii_digit() || first == '-' || first == '+');
    Some(match (spelling, arity) {
        _ if is_number && spelling.contains('/') => Typing::Yields("$rat"),
        _ if is_number && spelling.contains(['.', 'e', 'E']) => Typing::Yields("$real"),
        _ if is_number => Typing::Yields("$int"),
        _ if spelling.starts_with('"') => Typing::Yields(INDIVIDUAL),
        ("$to_int", 1) => Typing::Yields("$int"),
        ("$to_rat", 1) => Typing::Yields("$rat"),
        ("$to_real", 1) => Typing::Yields("$real"),
        ("$true" | "$false", 0) | ("$is_int" | "$is_rat" | "$is_real", 1) => Typing::Yields("$o"),
        ("$quotient", 2) => Typing::Quotient,
        ("$ite", 3) => Typing::Conditional,
        ("$select", 2) => Typing::Select,
        ("$store", 3) => Typing::Store,
        ("$less" | "$lesseq" | "$greater" | "$greatereq" | "$divides", 2) | ("$distinct", _) => Typing::Comparison,
        ("$uminus" | "$abs" | "$successor" | "$floor" | "$ceiling" | "$truncate" | "$round", 1)
        | ("$sum" | "$difference" | "$product", 2)
        | ("$quotient_e" | "$quotient_t" | "$quotient_f" | "$remainder_e" | "$remainder_t" | "$remainder_f", 2) => {
            Typing::Uniform
        }
        _ => return None,
    })
}
