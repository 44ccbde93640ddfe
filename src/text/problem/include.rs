//! `include('file', [names])`: finding the file, refusing cycles, and selecting formulas.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Reader, name};
use crate::text::lexer::Lexer;
use crate::text::source::{Position, Source};
use crate::{Error, ErrorKind, Result, limits};

/// Includes are read by recursion.
const MOST_NESTED: usize = 64;

/// The files being read, outermost first.
pub(super) struct Includes {
    root: Option<PathBuf>,
    open: Vec<OpenFile>,
}

struct OpenFile {
    directory: PathBuf,
    identity: Option<PathBuf>,
    /// The names asked for, and whether each was met.
    selection: Option<BTreeMap<String, bool>>,
}

impl OpenFile {
    fn new(path: Option<&Path>, selection: Option<BTreeMap<String, bool>>) -> Self {
        let directory = path.and_then(Path::parent).map(Path::to_owned).unwrap_or_default();
        Self { directory, identity: path.and_then(|path| path.canonicalize().ok()), selection }
    }
}

impl Includes {
    pub(super) fn new(path: Option<&Path>, root: Option<&Path>) -> Self {
        Self { root: root.map(Path::to_owned), open: vec![OpenFile::new(path, None)] }
    }

    /// Whether a formula passes the selection of every include that it comes through.
    pub(super) fn selects(&mut self, name: &str) -> bool {
        let mut selections = self.open.iter_mut().rev().filter_map(|file| file.selection.as_mut());
        selections.all(|selection| selection.get_mut(name).map(|is_met| *is_met = true).is_some())
    }

    fn find(&self, file: &str) -> Result<PathBuf> {
        let beside = self.open.last().map(|open| open.directory.as_path());
        let mut tried = Vec::new();
        for directory in [beside, self.root.as_deref(), Some(Path::new(""))].into_iter().flatten() {
            // With `.` in front, a file called `-` is not taken for standard input.
            let directory = if directory.as_os_str().is_empty() { Path::new(".") } else { directory };
            let candidates = [directory.join(file), directory.join(format!("{file}.gz"))];
            let shown = candidates[0].display().to_string();
            if let Some(found) = candidates.into_iter().find(|path| path.is_file()) {
                return Ok(found);
            }
            if !tried.contains(&shown) {
                tried.push(shown);
            }
        }
        let advice = if self.root.is_none() { "; set TPTP to the folder that holds it" } else { "" };
        let cause = format!("cannot find the included file {file} (tried {}){advice}", tried.join(", "));
        Err(Error::new(ErrorKind::Io, cause))
    }

    fn enter(&mut self, file: &str, selection: Option<BTreeMap<String, bool>>) -> Result<Source<'static>> {
        let path = self.find(file)?;
        let entered = OpenFile::new(Some(&path), selection);
        if entered.identity.is_some() && self.open.iter().any(|open| open.identity == entered.identity) {
            return Err(Error::invalid(format!("the includes form a cycle: {file} is already being read")));
        }
        limits::require(self.open.len(), MOST_NESTED, "nested includes")?;
        self.open.push(entered);
        Source::open(&path)
    }

    fn leave(&mut self, file: &str) -> Result<()> {
        let selection = self.open.pop().and_then(|left| left.selection);
        match selection.into_iter().flatten().find(|(_, is_met)| !is_met) {
            Some((name, _)) => Err(Error::invalid(format!("{file} has no formula named {name}"))),
            None => Ok(()),
        }
    }
}

impl Reader<'_> {
    pub(super) fn include(&mut self, lexer: &mut Lexer, start: Position) -> Result<()> {
        let spelling = name(lexer, "a file name in quotes")?;
        let selection = if lexer.accept(b',')? { selection(lexer)? } else { None };
        if !lexer.is(b')') {
            return Err(lexer.expected("`)`"));
        }
        let file = unquoted(&spelling);
        let source = self.includes.enter(&file, selection).map_err(|error| lexer.locate(start, error))?;
        self.file(source)?;
        self.includes.leave(&file).map_err(|error| lexer.locate(start, error))
    }
}

fn selection(lexer: &mut Lexer) -> Result<Option<BTreeMap<String, bool>>> {
    if lexer.accept(b'*')? || lexer.accept_word("all")? {
        return Ok(None);
    }
    let mut names = BTreeMap::new();
    lexer.expect(b'[')?;
    while !lexer.accept(b']')? {
        if !names.is_empty() && !lexer.accept(b',')? {
            return Err(lexer.expected("`,` or `]`"));
        }
        names.insert(name(lexer, "the name of a formula")?, false);
    }
    Ok(Some(names))
}

fn unquoted(spelling: &str) -> String {
    let is_quoted = spelling.starts_with(['\'', '"']);
    let mut characters = if is_quoted { &spelling[1..spelling.len() - 1] } else { spelling }.chars();
    std::iter::from_fn(|| characters.next().and_then(|one| if one == '\\' { characters.next() } else { Some(one) }))
        .collect()
}
