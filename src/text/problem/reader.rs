//! Reads the statements of a problem and of what it includes, and then types its clauses.

use std::io::Read;
use std::path::Path;

use super::formula::Language;
use super::include::{Include, Includes};
use super::packed::{PackedProblem, Record, SEPARATOR};
use super::warnings::{Kind, Warnings};
use super::workspace::Workspace;
use super::{declaration, role, tokens};
use crate::support::grow::{Grow, append, owned};
use crate::text::lexer::{Lexer, Token, brief};
use crate::text::source::{Position, Source};
use crate::text::unsupported;
use crate::{Error, ErrorKind, Literal, Result, Terms, limits};

/// With the most clauses, a number of 32 bits can still name each clause after each of its cuts.
const MOST_LITERALS: usize = 2_000_000_000;

const LEFT_ALONE: &str = "so it is neither used nor changed";

impl PackedProblem {
    /// Reads a file, or standard input for `-`. Plain text, gzip and UTF-16 are told apart by content.
    ///
    /// An include is looked for beside the file that names it, then under `root` (by convention `$TPTP`), then in the
    /// working directory.
    pub fn open(path: impl AsRef<Path>, root: Option<&Path>) -> Result<Self> {
        let path = path.as_ref();
        read_all(Source::open(path)?, Includes::new(Some(path), root))
    }

    /// Reads from `stream`, which messages call `name`.
    pub fn read(name: &str, stream: impl Read + Send, root: Option<&Path>) -> Result<Self> {
        read_all(Source::new(name, stream)?, Includes::new(None, root))
    }
}

fn read_all(source: Source, includes: Includes) -> Result<PackedProblem> {
    let mut reader =
        Reader { problem: PackedProblem::empty()?, includes, warnings: Warnings::default(), exhausted_at: None };
    let workspace = reader.problem.workspace.get_mut();
    workspace.signature.declare_arrays(&mut workspace.symbols)?;
    if let Err(error) = reader.file(source) {
        let (count, location) = (reader.problem.len(), reader.exhausted_at.take());
        // The message needs memory too.
        drop(reader);
        let Some((file, position)) = location else { return Err(error) };
        return Err(Error::new(error.kind(), format!("{file}:{position}: {error}, with {count} clauses read")));
    }
    // Only now is it known whether the problem is typed, and how.
    if reader.problem.is_typed {
        reader.problem.literals.clear();
        for clause in 0..reader.problem.len() {
            if let Err(error) = reader.add_sorts(clause) {
                return Err(reader.problem.into_error(clause, "finding the sorts of", &error));
            }
        }
    }
    Ok(PackedProblem { warnings: reader.warnings.finish(), ..reader.problem })
}

struct Reader {
    problem: PackedProblem,
    includes: Includes,
    warnings: Warnings,
    /// Where memory ran out.
    exhausted_at: Option<(String, Position)>,
}

/// Where a statement starts.
#[derive(Clone, Copy)]
struct Start {
    file: u32,
    position: Position,
    /// In the text of the problem.
    offset: usize,
}

impl Reader {
    fn file(&mut self, source: Source) -> Result<()> {
        let mut lexer = Lexer::new(source);
        let outcome = self.statements(&mut lexer);
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::OutOfMemory) {
            self.exhausted_at.get_or_insert((lexer.source.name, lexer.position));
        } else if lexer.source.is_truncated && matches!(lexer.source.peek(0), Ok(None)) {
            // A dump that is cut off is still of use. Part of a problem is another problem.
            return Err(lexer.error_at(lexer.source.position, "the file is cut off here"));
        }
        outcome
    }

    fn statements(&mut self, lexer: &mut Lexer) -> Result<()> {
        let file = self.problem.files.len() as u32;
        self.problem.files.try_push(owned(&lexer.source.name)?)?;
        lexer.start_statement();
        lexer.advance()?;
        while lexer.token != Token::End {
            let language = Language::ALL.into_iter().find(|language| lexer.is_word(language.keyword()));
            let is_include = lexer.is_word("include");
            if language.is_none() && !is_include && !lexer.is_word("thf") {
                return Err(lexer.expected("a TPTP statement, `cnf(...).` or `include(...).`"));
            }
            let start = Start { file, position: lexer.position, offset: self.problem.text.len() };
            lexer.advance()?;
            lexer.expect(b'(')?;
            if is_include { self.include(lexer, start.position) } else { self.formula(lexer, language, start) }?;
            lexer.expect(b')')?;
            lexer.start_statement();
            lexer.expect(b'.')?;
        }
        Ok(())
    }

    fn include(&mut self, lexer: &mut Lexer, start: Position) -> Result<()> {
        let include = Include::read(lexer)?;
        let file = include.file.clone();
        let Some(source) = self.includes.enter(include).map_err(|error| lexer.locate(start, error))? else {
            return Ok(());
        };
        self.file(source)?;
        self.includes.leave(&file).map_err(|error| lexer.locate(start, error))
    }

    /// The inside of a statement. `thf` has no language.
    fn formula(&mut self, lexer: &mut Lexer, language: Option<Language>, start: Start) -> Result<()> {
        let text = &mut self.problem.text;
        tokens::name(lexer, "the name of a formula", text)?;
        lexer.expect(b',')?;
        if !self.includes.selects(&text[start.offset..]) {
            text.truncate(start.offset);
            return tokens::balanced(lexer, b")", |_| Ok(()));
        }
        let name_end = text.len();
        append(text, SEPARATOR)?;
        tokens::role(lexer, text)?;
        lexer.expect(b',')?;
        let (name, role) = (&text[start.offset..name_end], &text[name_end + SEPARATOR.len()..]);
        let Some(language) = language else {
            return Err(not_clausal(lexer, start.position, name, "thf", "only first-order clauses can be simplified"));
        };
        self.problem.is_typed |= language.is_typed();
        if language.is_typed() && role == "type" {
            let (declarations, workspace) = (&mut self.problem.declarations, self.problem.workspace.get_mut());
            [language.keyword(), "(", name, ", type, "].into_iter().try_for_each(|part| append(declarations, part))?;
            text.truncate(start.offset);
            let declaration = declaration::read(lexer, &mut workspace.symbols, declarations)?;
            workspace.signature.declare(declaration, &mut workspace.symbols)?;
            tokens::annotations(lexer, ", ", declarations)?;
            return Ok(append(declarations, ").\n")?);
        }
        if role == "logic" {
            return Err(lexer.error_at(start.position, "the specification of a non-classical logic is not supported"));
        }
        let workspace = self.problem.workspace.get_mut();
        read_clause(lexer, language, workspace).map_err(|error| {
            let remark = unsupported::remark(&error, lexer, workspace.formula.reader.enclosing());
            if language.is_general() && lexer.is_cause_of(&error) && is_beyond_clauses(lexer) {
                let (token, remark) = (lexer.text(), remark.unwrap_or_default());
                let reason = format!("it is no clause because of the `{token}` at {}{remark}", lexer.position);
                return not_clausal(lexer, start.position, name, language.keyword(), &reason);
            }
            remark.map(|remark| Error::new(error.kind(), format!("{error}{remark}"))).unwrap_or(error)
        })?;
        append(text, SEPARATOR)?;
        self.problem.workspace.get_mut().formula.write(text)?;
        tokens::annotations(lexer, SEPARATOR, text)?;
        self.add_clause(language, start).map_err(|error| lexer.locate(start.position, error))
    }

    /// Records the clause whose text was just written.
    fn add_clause(&mut self, language: Language, start: Start) -> Result<()> {
        let PackedProblem { terms, runs, is_typed, records, text, literals, workspace, .. } = &mut self.problem;
        let (formula, clause) = (&workspace.get_mut().formula, records.len());
        let literals_end = records.last().map_or(0, |last| last.literals_end as usize) + formula.len();
        limits::require(clause + 1, limits::MAX_CLAUSES, "clauses in a problem")?;
        limits::require(literals_end, MOST_LITERALS, "literals in a problem")?;
        if !*is_typed {
            build(terms, formula.words(), literals)?;
        }
        if runs.last().is_none_or(|&(_, file)| file != start.file) {
            runs.try_push((clause, start.file))?;
        }
        let (literals_end, line) = (literals_end as u32, start.position.line);
        records.try_push(Record { text_end: text.len(), literals_end, line, language, takes_part: false })?;

        let problem = &self.problem;
        let role = problem.role(clause);
        let is_asserted = role::asserts(role);
        if is_asserted.is_none() {
            self.warnings.add(Kind::Role, || {
                let (location, title) = (problem.location(clause), problem.title(clause));
                Ok(format!("{location}: {title} has the unknown role {}, {LEFT_ALONE}", brief(role)))
            })?;
        }
        if language != Language::Cnf
            && let Some(variable) = problem.workspace.borrow().formula.unbound()
        {
            self.warnings.add(Kind::Unbound, || {
                let (location, title) = (problem.location(clause), problem.title(clause));
                Ok(format!(
                    "{location}: no quantifier of {title} binds {}, so it is taken as universal",
                    brief(variable)
                ))
            })?;
        }
        let is_hint = problem.workspace.borrow().formula.is_hint();
        self.problem.records[clause].takes_part = is_asserted == Some(true) && !is_hint;
        Ok(())
    }

    /// Builds the literals of a clause of a typed problem.
    fn add_sorts(&mut self, clause: usize) -> Result<()> {
        let (problem, Record { language, takes_part, .. }) = (&self.problem, self.problem.records[clause]);
        let mut workspace = problem.workspace.borrow_mut();
        workspace.load(problem.formula(clause), language)?;
        let length = workspace.formula.len();
        let doubt = workspace.infer(&problem.terms, language, 0..length)?;
        if let Some(doubt) = doubt.filter(|_| takes_part) {
            self.warnings.add(Kind::Sorts, || {
                let (location, title) = (problem.location(clause), problem.title(clause));
                Ok(format!("{location}: in {title}, {}, {LEFT_ALONE}", workspace.explain(&problem.terms, doubt)?))
            })?;
        }
        drop(workspace);
        let PackedProblem { terms, records, literals, workspace, .. } = &mut self.problem;
        let workspace = workspace.get_mut();
        records[clause].takes_part &= doubt.is_none();
        build(terms, if doubt.is_none() { &workspace.inference.typed } else { workspace.formula.words() }, literals)
    }
}

fn read_clause(lexer: &mut Lexer, language: Language, workspace: &mut Workspace) -> Result<()> {
    workspace.formula.read(lexer, &mut workspace.symbols, language)?;
    if lexer.is(b',') || lexer.is(b')') { Ok(()) } else { Err(lexer.expected("`|`, `,` or `)` after a literal")) }
}

fn build(terms: &mut Terms, words: &[u32], literals: &mut Vec<Literal>) -> Result<()> {
    terms.build_flat(words, true, |_, built| Ok(literals.try_extend(built.iter().map(|&id| Literal(id)))?))?;
    // SAFETY: the store is borrowed exclusively, so no view of it is in use.
    unsafe { terms.drop_retired(|| true) };
    Ok(())
}

/// Whether a formula may have the lexer's token where a clause may not.
fn is_beyond_clauses(lexer: &Lexer) -> bool {
    match lexer.token {
        Token::Connective | Token::NotEqual => true,
        Token::Punctuation(mark) => b"!?|~=:[".contains(&mark),
        _ => false,
    }
}

fn not_clausal(lexer: &Lexer, start: Position, name: &str, language: &str, reason: &str) -> Error {
    let cause = format!(
        "{} is a {language} formula, so the problem must be clausified first, for example by \
         `eprover --cnf --no-preprocessing problem.p > clauses.p`; {reason}",
        brief(name)
    );
    lexer.error_at(start, cause)
}
