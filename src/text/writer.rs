//! Writes the statements of a recorded dump, as text in memory.

use super::names::Names;
use super::printer::{Printer, Sharing};
use super::statement::{ListedRewrite, SIDES};
use super::vocabulary::{Vocabulary, append_number};
use crate::support::grow::{LARGE_BYTES, append};
use crate::terms::View;
use crate::{Backward, Condensation, Literal, Result, Rule, Sides, Terms, Verdict};

/// How a question was put, and whether its answer is whole.
#[derive(Default)]
pub(crate) struct Modifiers<'a> {
    pub(crate) rule: Rule,
    pub(crate) except: &'a [u64],
    pub(crate) sides: &'a [Sides],
    pub(crate) at_most: Option<usize>,
    pub(crate) incomplete: bool,
}

/// A dump is of format 1, which every release reads, up to the first statement that needs format 2.
pub(crate) struct DumpWriter {
    vocabulary: Vocabulary,
    is_format_2: bool,
    statement: String,
    /// Whole statements, for the caller to take.
    pub(crate) text: String,
}

/// The writer of one statement.
pub(crate) struct Pen<'a> {
    dump: &'a mut DumpWriter,
    terms: &'a Terms,
    view: View<'a>,
    names: &'a Names,
    needs_format_2: bool,
}

impl DumpWriter {
    pub(crate) fn new() -> Self {
        let text = "format(1, recorded).\n".into();
        Self { vocabulary: Vocabulary::default(), is_format_2: false, statement: String::new(), text }
    }

    /// `view` has the terms of the statement.
    pub(crate) fn pen<'a>(&'a mut self, terms: &'a Terms, view: View<'a>, names: &'a Names) -> Pen<'a> {
        Pen { dump: self, terms, view, names, needs_format_2: false }
    }

    /// Drops the text that the caller has taken, and the memory if a large clause has swollen it.
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        if self.text.capacity() > LARGE_BYTES {
            (self.text, self.statement) = Default::default();
        }
    }
}

impl Pen<'_> {
    /// `remove`, `set` or `discard`.
    pub(crate) fn numbered(mut self, keyword: &str, number: u64) -> Result<()> {
        self.begin(keyword)?;
        self.number("", number)?;
        self.end()
    }

    pub(crate) fn demodulation_set(mut self, number: u64) -> Result<()> {
        self.needs_format_2 = true;
        self.numbered("demodulation_set", number)
    }

    pub(crate) fn insert(mut self, id: u64, clause: &[Literal], sides: &[Sides]) -> Result<()> {
        self.begin("insert")?;
        self.number("", id)?;
        self.clause(", ", clause)?;
        self.sides(sides)?;
        self.end()
    }

    /// A `pair` if there is a side premise, and else a `forward`.
    pub(crate) fn check(
        mut self,
        side: Option<&[Literal]>,
        main: &[Literal],
        verdict: Verdict,
        modifiers: &Modifiers,
    ) -> Result<()> {
        self.premises(if side.is_some() { "pair" } else { "forward" }, side, Some(main))?;
        match verdict {
            Verdict::None => self.write(", none")?,
            Verdict::Subsumed => self.write(", subsumed")?,
            Verdict::Unknown => self.write(", unknown")?,
            Verdict::Resolved(position) => self.write(&format!(", resolved([{position}])"))?,
        }
        self.modifiers(modifiers)?;
        self.end()
    }

    pub(crate) fn backward(mut self, clause: &[Literal], answer: &Backward, modifiers: &Modifiers) -> Result<()> {
        self.premises("backward", Some(clause), None)?;
        for is_subsumed in [true, false] {
            let hits = answer.hits.iter().filter(|hit| (hit.verdict == Verdict::Subsumed) == is_subsumed);
            self.list(", ", hits, |pen, hit| pen.number("", hit.id))?;
        }
        self.modifiers(modifiers)?;
        self.end()
    }

    pub(crate) fn condensation(mut self, clause: &[Literal], answer: &Condensation) -> Result<()> {
        self.needs_format_2 = true;
        self.premises("condense", None, Some(clause))?;
        self.list(", ", &answer.kept, |pen, &position| pen.number("", position as u64))?;
        self.modifiers(&Modifiers { incomplete: !answer.complete, ..Modifiers::default() })?;
        self.end()
    }

    /// A pair, or a query against the stored clauses in place of the premise that is missing.
    pub(crate) fn demodulation(
        mut self,
        side: Option<&[Literal]>,
        main: Option<&[Literal]>,
        accepted: &[ListedRewrite],
        rejected: &[ListedRewrite],
        modifiers: &Modifiers,
    ) -> Result<()> {
        let (keyword, has_ids) = match (side, main) {
            (None, _) => ("demodulate_forward", true),
            (_, None) => ("demodulate_backward", true),
            _ => ("demodulate", false),
        };
        self.premises(keyword, side, main)?;
        self.list(", ", accepted, |pen, rewrite| pen.rewrite(rewrite, has_ids))?;
        if !rejected.is_empty() {
            self.list(", rejected(", rejected, |pen, rewrite| pen.rewrite(rewrite, has_ids))?;
            self.write(")")?;
        }
        self.modifiers(modifiers)?;
        // No other statement depends on result sorts.
        let mut sorts = String::new();
        self.dump.vocabulary.write_sorts(self.terms, self.names, &mut sorts)?;
        self.needs_format_2 = true;
        self.end_after(&sorts)
    }

    fn rewrite(&mut self, rewrite: &ListedRewrite, has_id: bool) -> Result<()> {
        self.write("rewrite(")?;
        if has_id {
            self.number("", rewrite.id)?;
        }
        self.number(if has_id { "," } else { "" }, rewrite.equation.into())?;
        self.number(if rewrite.reversed { ",second," } else { ",first," }, rewrite.literal.into())?;
        self.list(",", &rewrite.path, |pen, &position| pen.number("", position.into()))?;
        if !rewrite.bindings.is_empty() {
            self.list(",", &rewrite.bindings, |pen, &(variable, term)| {
                pen.number("X", variable.into())?;
                pen.write(" = ")?;
                pen.printer().whole_term(term.0, Sharing::Labels)
            })?;
        }
        self.write(")")
    }

    fn sides(&mut self, sides: &[Sides]) -> Result<()> {
        if sides.iter().all(|&sides| sides == Sides::BOTH) {
            return Ok(());
        }
        self.list(", sides(", sides, |pen, sides| pen.write(SIDES[usize::from(sides.bits())].0))?;
        self.write(")")
    }

    fn modifiers(&mut self, modifiers: &Modifiers) -> Result<()> {
        self.needs_format_2 |= modifiers.rule == Rule::SetSubsumption || modifiers.at_most.is_some();
        match modifiers.rule {
            Rule::Both => {}
            Rule::Subsumption => self.write(", subsumption")?,
            Rule::Resolution => self.write(", resolution")?,
            Rule::SetSubsumption => self.write(", set_subsumption")?,
            Rule::ResolutionAt(position) => self.write(&format!(", at({position})"))?,
        }
        self.sides(modifiers.sides)?;
        if !modifiers.except.is_empty() {
            self.list(", except(", modifiers.except, |pen, &id| pen.number("", id))?;
            self.write(")")?;
        }
        if let Some(count) = modifiers.at_most {
            self.write(&format!(", at_most({count})"))?;
        }
        self.write(if modifiers.incomplete { ", incomplete" } else { "" })
    }

    /// Begins a question.
    fn premises(&mut self, keyword: &str, side: Option<&[Literal]>, main: Option<&[Literal]>) -> Result<()> {
        self.begin(keyword)?;
        let clauses = side.into_iter().chain(main);
        ["", ", "].into_iter().zip(clauses).try_for_each(|(before, clause)| self.clause(before, clause))
    }

    fn list<T>(
        &mut self,
        before: &str,
        elements: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.write(before)?;
        self.write("[")?;
        for (position, element) in elements.into_iter().enumerate() {
            self.write(if position > 0 { "," } else { "" })?;
            write(self, element)?;
        }
        self.write("]")
    }

    fn number(&mut self, before: &str, number: u64) -> Result<()> {
        self.write(before)?;
        Ok(append_number(&mut self.dump.statement, number)?)
    }

    fn clause(&mut self, before: &str, clause: &[Literal]) -> Result<()> {
        self.write(before)?;
        self.printer().clause(clause, Sharing::Labels)
    }

    fn printer(&mut self) -> Printer<'_, (&mut Vocabulary, &Names)> {
        Printer::new(self.view, (&mut self.dump.vocabulary, self.names), &mut self.dump.statement)
    }

    fn write(&mut self, text: &str) -> Result<()> {
        Ok(append(&mut self.dump.statement, text)?)
    }

    fn begin(&mut self, keyword: &str) -> Result<()> {
        self.dump.statement.clear();
        self.write(keyword)?;
        self.write("(")
    }

    fn end(self) -> Result<()> {
        self.end_after("")
    }

    fn end_after(mut self, sorts: &str) -> Result<()> {
        self.write(").\n")?;
        let DumpWriter { vocabulary, is_format_2, statement, text } = self.dump;
        if (self.needs_format_2 || vocabulary.has_undeclared_role()) && !std::mem::replace(is_format_2, true) {
            append(text, "format(2, recorded).\n")?;
        }
        vocabulary.write_declarations(self.terms, text)?;
        append(text, sorts)?;
        Ok(append(text, statement)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_complement_of_truth_stays_a_literal() {
        let (terms, mut names, mut writer) = (Terms::new().unwrap(), Names::default(), DumpWriter::new());
        let truths = names.parse_clause(&terms, "$true | ~$false").unwrap();
        writer.pen(&terms, terms.view(), &names).insert(1, &[!truths[0], !truths[1]], &[]).unwrap();
        assert_eq!(writer.text, "format(1, recorded).\ninsert(1, ~'$true' | '$false').\n");
    }
}
