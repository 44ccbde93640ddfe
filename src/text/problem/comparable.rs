//! The form in which the clauses of a problem are checked.
//!
//! Variables are numbered from 0 in each clause. E numbers them through the whole problem, which would leave the fast
//! range and share no term between clauses.
//!
//! In a typed problem most symbols fix the sorts of their arguments, so matching respects sorts by itself. Equality
//! and the arithmetic `$` words do not, so each of their arguments is wrapped in a function that stands for its sort.

use super::ProblemClause;
use crate::support::hash::FastMap;
use crate::text::{Names, Space};
use crate::{Literal, Result, Terms, flat};

const INDIVIDUAL: &str = "$i";

/// The declared result sort of each symbol.
#[derive(Default)]
pub(super) struct Sorts(FastMap<String, String>);

impl Sorts {
    pub(super) fn declare(&mut self, symbol: &str, result: &str) {
        self.0.insert(symbol.to_owned(), result.to_owned());
    }

    /// What TPTP defines comes before any declaration: E declares `$sum` with one of its types only.
    fn of_application<'a>(&'a self, function: &str, first_argument: Option<&'a str>) -> &'a str {
        let is_number = function.starts_with(|first: char| first.is_ascii_digit() || first == '-' || first == '+');
        match (function, first_argument) {
            _ if is_number && function.contains('/') => "$rat",
            _ if is_number && function.contains(['.', 'e', 'E']) => "$real",
            _ if is_number => "$int",
            ("$to_int", _) => "$int",
            ("$to_rat", _) | ("$quotient", Some("$int")) => "$rat",
            ("$to_real", _) => "$real",
            ("$true" | "$false", _) => "$o",
            (_, Some(sort)) if function.starts_with('$') => sort,
            _ => self.0.get(function).map_or(INDIVIDUAL, String::as_str),
        }
    }
}

pub(super) fn literals(
    clause: &ProblemClause,
    sorts: Option<&Sorts>,
    terms: &Terms,
    names: &mut Names,
) -> Result<Vec<Literal>> {
    let mut words = terms.clause_to_flat(&clause.literals)?;
    if let Some(sorts) = sorts {
        words = with_sorts(&words, clause.quantified.as_deref().unwrap_or_default(), sorts, terms, names)?;
    }
    let mut numbers = FastMap::default();
    for item in words.chunks_exact_mut(2).filter(|item| item[0] == flat::VARIABLE) {
        let next = numbers.len() as u32;
        item[1] = *numbers.entry(item[1]).or_insert(next);
    }
    terms.clause_from_flat(&words)
}

fn with_sorts(
    words: &[u32],
    quantified: &[(u32, String)],
    sorts: &Sorts,
    terms: &Terms,
    names: &mut Names,
) -> Result<Vec<u32>> {
    let variables: FastMap<_, _> = quantified.iter().map(|(number, sort)| (*number, sort.as_str())).collect();
    // By item: its sort, and whether it is the argument of an overloaded symbol.
    let (mut items, mut stack) = (Vec::<(&str, bool)>::new(), Vec::<usize>::new());
    for item in words.chunks_exact(2) {
        let (code, arity) = flat::code_and_arity(item[0]);
        let arguments = stack.split_off(stack.len() - arity);
        let (sort, is_overloaded) = match code {
            flat::VARIABLE => (variables.get(&item[1]).copied().unwrap_or(INDIVIDUAL), false),
            flat::SAME => (items[item[1] as usize].0, false),
            flat::EQUAL | flat::UNEQUAL => ("$o", true),
            flat::FUNCTION => {
                let function = names.spelling(Space::Function, item[1]);
                let first_argument = arguments.first().map(|&argument| items[argument].0);
                (sorts.of_application(&function, first_argument), function.starts_with('$'))
            }
            _ => ("$o", names.spelling(Space::Predicate, item[1]).starts_with('$')),
        };
        arguments.iter().for_each(|&argument| items[argument].1 = is_overloaded);
        stack.push(items.len());
        items.push((sort, false));
    }

    let (mut wrapped, mut new_indices) = (Vec::new(), Vec::new());
    for (item, (sort, is_wrapped)) in words.chunks_exact(2).zip(items) {
        new_indices.push(wrapped.len() as u32 / 2);
        wrapped.extend([item[0], if item[0] == flat::SAME { new_indices[item[1] as usize] } else { item[1] }]);
        if is_wrapped {
            // No token is spelled like this, so the function is none of the problem's.
            let function = names.number(terms, Space::Function, &format!(":{sort}"))?;
            names.commit();
            wrapped.extend([flat::operation(flat::FUNCTION, 1), function]);
        }
    }
    Ok(wrapped)
}
