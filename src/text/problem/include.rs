//! `include('file', [names])`: finding the file, refusing cycles, and selecting formulas.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::tokens;
use crate::error::OutOfMemory;
use crate::support::grow::{Grow, filled, owned};
use crate::support::hash::FastMap;
use crate::text::lexer::{Lexer, brief};
use crate::text::source::Source;
use crate::{Error, ErrorKind, Result, limits};

/// Includes are read by recursion.
const MOST_NESTED: usize = 64;
/// Files that each include the next twice, with different selections, would take exponential time.
const MOST_READINGS: usize = 1_000;
/// No system has longer paths.
const MOST_PATH_BYTES: usize = 1 << 16;
/// A path up to this length is shown whole.
const SHOWN_PATH_BYTES: usize = 255;

/// The names asked for, in order and each once. `None` asks for all.
type Selection = Option<Vec<String>>;

/// The arguments of an `include`.
pub(super) struct Include {
    pub(super) file: String,
    selection: Selection,
}

/// The files being read, outermost first.
pub(super) struct Includes {
    root: Option<PathBuf>,
    open: Vec<OpenFile>,
    readings: FastMap<PathBuf, usize>,
}

#[derive(Default)]
struct OpenFile {
    directory: PathBuf,
    identity: Option<PathBuf>,
    selection: Selection,
    /// For each name of the selection.
    is_met: Vec<bool>,
    /// What was included here, or below with no other selection in between. It would add nothing again.
    done: HashSet<(PathBuf, Selection)>,
}

impl OpenFile {
    fn new(path: Option<&Path>) -> Self {
        let directory = path.and_then(Path::parent).map(Path::to_owned).unwrap_or_default();
        Self { directory, identity: path.and_then(|path| path.canonicalize().ok()), ..Self::default() }
    }
}

impl Include {
    pub(super) fn read(lexer: &mut Lexer) -> Result<Self> {
        let (position, mut spelling, mut selection) = (lexer.position, String::new(), None);
        tokens::name(lexer, "a file name in quotes", &mut spelling)?;
        limits::require(spelling.len(), MOST_PATH_BYTES, "bytes in the name of a file")
            .map_err(|error| lexer.locate(position, error))?;
        if lexer.accept(b',')? {
            selection = read_selection(lexer)?;
            // The third argument names a space for the formulas, which means nothing in first-order logic.
            if lexer.accept(b',')? {
                tokens::name(lexer, "the name of a space", &mut String::new())?;
            }
        }
        if lexer.is(b')') { Ok(Self { file: unquoted(&spelling), selection }) } else { Err(lexer.expected("`)`")) }
    }
}

impl Includes {
    pub(super) fn new(path: Option<&Path>, root: Option<&Path>) -> Self {
        Self { root: root.map(Path::to_owned), open: vec![OpenFile::new(path)], readings: FastMap::default() }
    }

    /// Whether a formula passes the selection of every include that it comes through.
    pub(super) fn selects(&mut self, name: &str) -> bool {
        self.open.iter_mut().rev().all(|OpenFile { selection, is_met, .. }| {
            let Some(names) = selection else { return true };
            names.binary_search_by(|other| other.as_str().cmp(name)).map(|index| is_met[index] = true).is_ok()
        })
    }

    fn find(&self, file: &str) -> Result<PathBuf> {
        let beside = self.open.last().map(|open| open.directory.as_path());
        let mut tried = Vec::new();
        for directory in [beside, self.root.as_deref(), Some(Path::new(""))].into_iter().flatten() {
            // With `.` in front, a file called `-` is not taken for standard input.
            let directory = if directory.as_os_str().is_empty() { Path::new(".") } else { directory };
            let candidates = [directory.join(file), directory.join(format!("{file}.gz"))];
            let path_shown = directory.join(&*shown(file)).display().to_string();
            if let Some(found) = candidates.into_iter().find(|path| path.is_file()) {
                return Ok(found);
            }
            if !tried.contains(&path_shown) {
                tried.push(path_shown);
            }
        }
        let advice = if self.root.is_none() { "; set TPTP to the folder that holds it" } else { "" };
        let cause = format!("cannot find the included file {} (tried {}){advice}", shown(file), tried.join(", "));
        Err(Error::new(ErrorKind::Io, cause))
    }

    /// Opens the file, unless the same was included before.
    pub(super) fn enter(&mut self, include: Include) -> Result<Option<Source<'static>>> {
        let (path, file) = (self.find(&include.file)?, shown(&include.file));
        let mut entered = OpenFile::new(Some(&path));
        let identity = entered.identity.clone().unwrap_or_else(|| path.clone());
        if self.open.iter().any(|open| open.identity.as_ref() == Some(&identity)) {
            return Err(Error::invalid(format!("the includes form a cycle: {file} is already being read")));
        }
        limits::require(self.open.len(), MOST_NESTED, "nested includes")?;
        entered.selection = include.selection.as_deref().map(copied).transpose()?;
        entered.is_met = filled(entered.selection.as_ref().map_or(0, Vec::len), false)?;
        let scope = self.open.iter().rposition(|open| open.selection.is_some()).unwrap_or(0);
        let done = &mut self.open[scope].done;
        done.try_reserve(1).and_then(|()| self.readings.try_reserve(1)).map_err(OutOfMemory::from)?;
        if !done.insert((identity.clone(), include.selection)) {
            return Ok(None);
        }
        let readings = self.readings.entry(identity).or_default();
        *readings += 1;
        limits::require(*readings, MOST_READINGS, "different includes of one file").map_err(|error| error.at(file))?;
        self.open.push(entered);
        Source::open(&path).map(Some)
    }

    /// Closes the file that was entered last, which messages call `file`.
    pub(super) fn leave(&mut self, file: &str) -> Result<()> {
        let left = self.open.pop().unwrap_or_default();
        match left.selection.iter().flatten().zip(left.is_met).find(|(_, is_met)| !is_met) {
            Some((name, _)) => Err(Error::invalid(format!("{file} has no formula named {}", brief(name)))),
            None => Ok(()),
        }
    }
}

fn read_selection(lexer: &mut Lexer) -> Result<Selection> {
    if lexer.accept(b'*')? || lexer.accept_word("all")? {
        return Ok(None);
    }
    let mut names = Vec::new();
    lexer.expect(b'[')?;
    while !lexer.accept(b']')? {
        if !names.is_empty() && !lexer.accept(b',')? {
            return Err(lexer.expected("`,` or `]`"));
        }
        let mut name = String::new();
        tokens::name(lexer, "the name of a formula", &mut name)?;
        names.try_push(name)?;
    }
    names.sort_unstable();
    names.dedup();
    Ok(Some(names))
}

fn copied(names: &[String]) -> Result<Vec<String>, OutOfMemory> {
    let mut copy = Vec::new();
    names.iter().try_for_each(|name| copy.try_push(owned(name)?)).map(|()| copy)
}

fn shown(file: &str) -> Cow<'_, str> {
    if file.len() <= SHOWN_PATH_BYTES { file.into() } else { brief(file) }
}

fn unquoted(spelling: &str) -> String {
    let is_quoted = spelling.starts_with(['\'', '"']);
    let mut characters = if is_quoted { &spelling[1..spelling.len() - 1] } else { spelling }.chars();
    std::iter::from_fn(|| characters.next().and_then(|one| if one == '\\' { characters.next() } else { Some(one) }))
        .collect()
}
