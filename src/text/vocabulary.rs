//! The symbols of a dump being written: what each is called, and what the dump has yet to declare.

use super::lexer::spell;
use super::names::{Names, Space};
use super::printer::{Printer, Sharing, Speller};
use crate::Result;
use crate::error::OutOfMemory;
use crate::support::grow::{Grow, append, owned, try_insert};
use crate::support::hash::FastMap;
use crate::terms::{Head, Raw, Role, Terms};

/// Gives each symbol one spelling for the whole dump, although the caller may name it late, or use its number with
/// another arity after a collection.
#[derive(Default)]
pub(super) struct Vocabulary {
    spellings: FastMap<Head, String>,
    in_use: FastMap<(Space, String), ()>,
    /// The symbols of the statement being written whose declarations the dump still lacks.
    undeclared: Vec<Head>,
    /// The functions for which the dump gives no sort. The first `known_sortless` had none in the store when it had
    /// counted `sort_declarations`.
    unsorted: Vec<Head>,
    known_sortless: usize,
    sort_declarations: u64,
}

impl Vocabulary {
    /// Writes the result sorts that the store has for the dump's functions, and the dump does not. A sort may be
    /// declared at any time, so this also looks at the functions of earlier statements.
    pub(super) fn write_sorts(&mut self, terms: &Terms, names: &Names, text: &mut String) -> Result<()> {
        let count = terms.sort_declarations();
        if std::mem::replace(&mut self.sort_declarations, count) != count {
            self.known_sortless = 0;
        }
        let view = terms.view();
        while let Some(&head) = self.unsorted.get(self.known_sortless) {
            // A sort that does not fit belongs to a later function with the same number.
            let fits = |_: &Raw| terms.require_fitting_sort(head.symbol(), head.arity()).is_ok();
            let Some(sort) = terms.declared_sort(view, head.symbol()).filter(fits) else {
                self.known_sortless += 1;
                continue;
            };
            self.unsorted.swap_remove(self.known_sortless);
            ["sort(", &self.spellings[&head], ", "].into_iter().try_for_each(|part| append(text, part))?;
            Printer::new(view, (&mut *self, names), text).whole_term(sort, Sharing::Labels)?;
            append(text, ").\n")?;
        }
        Ok(())
    }

    /// Whether the next [`Self::write_declarations`] needs format 2.
    pub(super) fn has_undeclared_role(&self) -> bool {
        self.undeclared.iter().any(|head| head.role() != Role::Plain)
    }

    /// Writes the declarations that must come before the first use of the symbols spelled since the last call.
    pub(super) fn write_declarations(&mut self, terms: &Terms, text: &mut String) -> Result<(), OutOfMemory> {
        for head in self.undeclared.drain(..) {
            let arity = head.arity() as u32;
            let (keyword, numbers) = match head.role() {
                Role::Plain => ("symmetric(", [None, None]),
                Role::Application => ("application(", [Some(arity), None]),
                Role::Binder => ("binder(", [Some(arity), Some(terms.declared_number(head))]),
                Role::Index => ("index(", [Some(arity), Some(terms.declared_number(head))]),
            };
            append(text, keyword)?;
            append(text, &self.spellings[&head])?;
            for number in numbers.into_iter().flatten() {
                append(text, ", ")?;
                append_number(text, number.into())?;
            }
            append(text, ").\n")?;
        }
        Ok(())
    }
}

impl Speller for (&mut Vocabulary, &Names) {
    fn symbol(&mut self, space: Space, head: Head, text: &mut String) -> Result<(), OutOfMemory> {
        let (symbols, names) = self;
        if let Some(spelling) = symbols.spellings.get(&head) {
            return append(text, spelling);
        }
        let mut spelling = owned(&names.spelling(space, head.symbol()))?;
        // Unquoted, one sign of these would be read as no literal at all.
        if space == Space::Predicate && matches!(&*spelling, "$true" | "$false") {
            spelling = owned(&format!("'{spelling}'"))?;
        }
        while try_insert(&mut symbols.in_use, (space, owned(&spelling)?), ())?.is_some() {
            let mut longer = Vec::new();
            spell(
                format!("{}_{}", spelling.trim_matches('\''), symbols.spellings.len()).as_bytes(),
                b'\'',
                &mut longer,
            )?;
            spelling = owned(&String::from_utf8_lossy(&longer))?;
        }
        if head.is_declared() {
            symbols.undeclared.try_push(head)?;
        }
        if space == Space::Function {
            symbols.unsorted.try_push(head)?;
        }
        append(text, &spelling)?;
        try_insert(&mut symbols.spellings, head, spelling).map(drop)
    }

    fn variable(&mut self, number: u32, text: &mut String) -> Result<(), OutOfMemory> {
        append(text, "X")?;
        append_number(text, number.into())
    }
}

pub(super) fn append_number(text: &mut String, number: u64) -> Result<(), OutOfMemory> {
    use std::fmt::Write;
    text.try_reserve(20)?;
    write!(text, "{number}").map_err(|_| OutOfMemory)
}
