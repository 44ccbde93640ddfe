//! Writes the statements of a recorded dump, as text in memory.

use super::lexer::spell;
use super::printer::{Printer, Speller};
use super::{FORMAT_VERSION, Names, Sharing, Space};
use crate::error::OutOfMemory;
use crate::support::grow::{append, owned, try_insert};
use crate::support::hash::FastMap;
use crate::terms::{Head, View};
use crate::{Backward, Literal, Result, Rule, Verdict};

/// Gives each symbol one spelling for the whole dump, although the caller may name it late, or use its number with
/// another arity after a collection.
#[derive(Default)]
struct Symbols {
    spellings: FastMap<Head, String>,
    in_use: FastMap<(Space, String), ()>,
    /// What has to stand before the statement being written.
    declarations: String,
}

impl Speller for (&mut Symbols, &Names) {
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
        if head.is_symmetric() {
            ["symmetric(", &spelling, ").\n"]
                .into_iter()
                .try_for_each(|part| append(&mut symbols.declarations, part))?;
        }
        append(text, &spelling)?;
        try_insert(&mut symbols.spellings, head, spelling).map(drop)
    }

    fn variable(&mut self, number: u32, text: &mut String) -> Result<(), OutOfMemory> {
        append(text, "X")?;
        append_number(text, number.into())
    }
}

fn append_number(text: &mut String, number: u64) -> Result<(), OutOfMemory> {
    use std::fmt::Write;
    text.try_reserve(20)?;
    write!(text, "{number}").map_err(|_| OutOfMemory)
}

/// How a question was put, and whether its answer is whole.
pub(crate) struct Modifiers<'a> {
    pub(crate) rule: Rule,
    pub(crate) except: &'a [u64],
    pub(crate) complete: bool,
}

pub(crate) struct DumpWriter {
    symbols: Symbols,
    statement: String,
    /// Whole statements, for the caller to take.
    pub(crate) text: String,
}

impl DumpWriter {
    pub(crate) fn new() -> Self {
        Self {
            symbols: Symbols::default(),
            statement: String::new(),
            text: format!("format({FORMAT_VERSION}, recorded).\n"),
        }
    }

    /// `remove`, `set` or `discard`.
    pub(crate) fn numbered(&mut self, keyword: &str, number: u64) -> Result<()> {
        self.begin(keyword)?;
        append_number(&mut self.statement, number)?;
        self.end()
    }

    pub(crate) fn insert(&mut self, view: View, names: &Names, id: u64, clause: &[Literal]) -> Result<()> {
        self.begin("insert")?;
        append_number(&mut self.statement, id)?;
        self.write(", ")?;
        self.clause(view, names, clause)?;
        self.end()
    }

    /// A `pair` if there is a side premise, and else a `forward`.
    pub(crate) fn check(
        &mut self,
        view: View,
        names: &Names,
        (side, main): (Option<&[Literal]>, &[Literal]),
        verdict: Verdict,
        modifiers: &Modifiers,
    ) -> Result<()> {
        self.begin(if side.is_some() { "pair" } else { "forward" })?;
        if let Some(side) = side {
            self.clause(view, names, side)?;
            self.write(", ")?;
        }
        self.clause(view, names, main)?;
        match verdict {
            Verdict::None => self.write(", none")?,
            Verdict::Subsumed => self.write(", subsumed")?,
            Verdict::Unknown => self.write(", unknown")?,
            Verdict::Resolved(position) => self.write(&format!(", resolved([{position}])"))?,
        }
        self.modifiers(modifiers)?;
        self.end()
    }

    pub(crate) fn backward(
        &mut self,
        view: View,
        names: &Names,
        clause: &[Literal],
        answer: &Backward,
        modifiers: &Modifiers,
    ) -> Result<()> {
        self.begin("backward")?;
        self.clause(view, names, clause)?;
        for is_subsumed in [true, false] {
            self.write(", ")?;
            self.list(
                answer.hits.iter().filter(|hit| (hit.verdict == Verdict::Subsumed) == is_subsumed).map(|hit| hit.id),
            )?;
        }
        self.modifiers(modifiers)?;
        self.end()
    }

    fn modifiers(&mut self, modifiers: &Modifiers) -> Result<()> {
        match modifiers.rule {
            Rule::Both => {}
            Rule::Subsumption => self.write(", subsumption")?,
            Rule::Resolution => self.write(", resolution")?,
            Rule::ResolutionAt(position) => self.write(&format!(", at({position})"))?,
        }
        if !modifiers.except.is_empty() {
            self.write(", except(")?;
            self.list(modifiers.except.iter().copied())?;
            self.write(")")?;
        }
        self.write(if modifiers.complete { "" } else { ", incomplete" })
    }

    fn list(&mut self, ids: impl Iterator<Item = u64>) -> Result<()> {
        self.write("[")?;
        for (position, id) in ids.enumerate() {
            self.write(if position > 0 { "," } else { "" })?;
            append_number(&mut self.statement, id)?;
        }
        self.write("]")
    }

    fn clause(&mut self, view: View, names: &Names, clause: &[Literal]) -> Result<()> {
        Printer::new(view, (&mut self.symbols, names), &mut self.statement).clause(clause, Sharing::Labels)
    }

    fn write(&mut self, text: &str) -> Result<()> {
        Ok(append(&mut self.statement, text)?)
    }

    fn begin(&mut self, keyword: &str) -> Result<()> {
        self.statement.clear();
        self.write(keyword)?;
        self.write("(")
    }

    fn end(&mut self) -> Result<()> {
        let declarations = std::mem::take(&mut self.symbols.declarations);
        [&declarations, &self.statement, ").\n"].into_iter().try_for_each(|part| Ok(append(&mut self.text, part)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Terms;

    #[test]
    fn the_complement_of_truth_stays_a_literal() {
        let (terms, mut names, mut writer) = (Terms::new().unwrap(), Names::default(), DumpWriter::new());
        let truths = names.parse_clause(&terms, "$true | ~$false").unwrap();
        writer.insert(terms.view(), &names, 1, &[!truths[0], !truths[1]]).unwrap();
        assert_eq!(writer.text, "format(1, recorded).\ninsert(1, ~'$true' | '$false').\n");
    }
}
