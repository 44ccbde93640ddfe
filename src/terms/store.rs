//! The term store, and the calls that add to it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::head::{Head, Kind};
use super::id::{Literal, NEAR_VARIABLES, Raw, Term};
use super::lookup::Lookup;
use super::node::{Node, Record};
use super::prefetch::prefetch_slots;
use super::program::{Interner, Program};
use super::storage::{Published, Storage};
use super::table::Table;
use super::view::View;
use crate::support::grow::Grow;
use crate::support::lock::{Guard, Lock};
use crate::{Error, Result, limits};

/// Owns every term and literal, each stored once.
///
/// Symbols and variables carry the caller's own numbers; functions and predicates are numbered apart. Any number of
/// threads may build and check at once. Builders share a lock, and checks never wait.
pub struct Terms {
    pub(super) published: Published,
    pub(super) writer: Lock<Writer>,
    /// Changes with each collection, so that a clause set can tell whether its literals are still alive.
    pub(super) generation: u64,
    has_retired: AtomicBool,
    /// Goes up after a result sort is declared, so that a recording knows when to look for new ones.
    pub(super) sort_declarations: AtomicU64,
}

// On lines of its own, so that taking the lock does not evict what readers load.
#[repr(align(128))]
pub(super) struct Writer {
    pub(super) storage: Storage,
    program: Program,
    arguments: Vec<Raw>,
}

pub(super) fn fresh_generation() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Terms {
    /// An empty store.
    pub fn new() -> Result<Self> {
        let (storage, published) = Storage::new()?;
        let writer = Lock::new(Writer { storage, program: Program::default(), arguments: Vec::new() })?;
        let (has_retired, sort_declarations) = Default::default();
        Ok(Self { published, writer, generation: fresh_generation(), has_retired, sort_declarations })
    }

    /// The variable with this number. Those below 4096 are the fastest.
    pub fn variable(&self, number: u32) -> Result<Term> {
        if (number as usize) < NEAR_VARIABLES {
            return Ok(Term(Raw::near_variable(number as usize)));
        }
        self.build(Head::new(Kind::FarVariable, number, 0), &[]).map(Term)
    }

    /// A function applied to its arguments; a constant has none.
    pub fn function(&self, symbol: u32, arguments: &[Term]) -> Result<Term> {
        self.build(Head::checked(Kind::Function, symbol, arguments.len())?, arguments).map(Term)
    }

    /// A predicate applied to its arguments, or the negation of that.
    pub fn literal(&self, positive: bool, predicate: u32, arguments: &[Term]) -> Result<Literal> {
        let atom = Literal(self.build(Head::checked(Kind::Predicate, predicate, arguments.len())?, arguments)?);
        Ok(if positive { atom } else { !atom })
    }

    /// An equation or a disequation. The sort is matched like a third argument, so an equation with a sort never
    /// matches one without.
    pub fn equality(&self, positive: bool, left: Term, right: Term, sort: Option<Term>) -> Result<Literal> {
        let arguments = [left, right, sort.unwrap_or(left)];
        let arity = 2 + usize::from(sort.is_some());
        let atom = Literal(self.build(Head::equality(arity), &arguments[..arity])?);
        Ok(if positive { atom } else { !atom })
    }

    /// Builds a [flat clause](super::flat), and returns its literals.
    pub fn clause_from_flat(&self, flat: &[u32]) -> Result<Vec<Literal>> {
        let mut clause = Vec::new();
        // Reserved first, so that nothing can fail once terms are built.
        clause.make_room((flat.len() / 2).min(limits::MAX_LITERALS))?;
        self.build_flat(flat, true, |_, literals| Ok(clause.try_extend(literals.iter().map(|&id| Literal(id)))?))?;
        Ok(clause)
    }

    /// Builds [flat](super::flat) terms and literals, and writes the id of each item to `ids`, for the caller's cache.
    pub fn ids_from_flat(&self, flat: &[u32], ids: &mut [u32]) -> Result<()> {
        if ids.len() < flat.len() / 2 {
            return Err(Error::invalid(format!("{} items, but room for {} ids", flat.len() / 2, ids.len())));
        }
        self.build_flat(flat, false, |items, _| {
            ids.iter_mut().zip(items).for_each(|(id, item)| *id = item.0);
            Ok(())
        })
    }

    /// The number of live terms, atoms and symbols.
    pub fn count(&self) -> Result<usize> {
        Ok(self.lock()?.storage.occupancy().count())
    }

    /// The bytes that the store has allocated.
    pub fn bytes(&self) -> Result<usize> {
        Ok(self.lock()?.storage.bytes())
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_> {
        // SAFETY: arrays are only freed through `&mut self`, or by `drop_retired`, whose caller rules out readers.
        unsafe { self.published.view() }
    }

    #[inline(always)]
    pub(super) fn table(&self) -> Table<'_> {
        // SAFETY: as in `view`.
        unsafe { self.published.table() }
    }

    #[inline(always)]
    pub(super) fn lookup(&self) -> Lookup<'_> {
        Lookup { view: self.view(), table: self.table() }
    }

    pub(crate) fn generation(&self) -> u64 {
        self.generation
    }

    /// The arity of the function or predicate with this number, if it is in use.
    pub(crate) fn arity(&self, kind: Kind, symbol: u32) -> Option<usize> {
        self.lookup().recorded_head(Head::new(kind, symbol, 0).record()?).map(Head::arity)
    }

    /// Frees the arrays that growth left behind, if `is_alone` holds once builders are locked out.
    ///
    /// # Safety
    /// If `is_alone` returns true, no view taken before that moment is still in use.
    #[inline]
    pub(crate) unsafe fn drop_retired(&self, is_alone: impl FnOnce() -> bool) {
        if self.has_retired.load(Ordering::Relaxed)
            && let Some(mut writer) = self.writer.try_lock()
            && is_alone()
        {
            // SAFETY: the caller's promise.
            unsafe { writer.storage.drop_retired() };
            self.has_retired.store(false, Ordering::Relaxed);
        }
    }

    /// Builds `flat`, and hands `receive` the id of each item and the ids left on the stack.
    pub(crate) fn build_flat(
        &self,
        flat: &[u32],
        is_clause: bool,
        receive: impl FnOnce(&[Raw], &[Raw]) -> Result<()>,
    ) -> Result<()> {
        let Writer { storage, program, .. } = &mut *self.lock()?;
        let outcome = self.run(storage, program, flat, is_clause);
        let outcome = outcome.and_then(|()| receive(program.items(), program.stack()));
        if program.is_oversized() {
            *program = Program::default();
        }
        outcome
    }

    fn run(&self, storage: &mut Storage, program: &mut Program, flat: &[u32], is_clause: bool) -> Result<()> {
        let lookup = self.lookup();
        prefetch_slots(lookup, storage.occupancy(), flat);
        program.validate(&lookup, self.generation, flat, is_clause)?;
        let mut appender = Appender { terms: self, storage };
        appender.reserve(program.most_nodes(), program.spilled)?;
        for (key, head) in program.symbols.new_ones() {
            appender.add_record(key, Record { word: head.0, number: 0 });
        }
        program.run(&mut appender);
        Ok(())
    }

    /// Takes the builders' lock, and adds the record that `decide` asks for, if any, under `key`.
    pub(super) fn add_record(&self, key: Head, decide: impl FnOnce(Lookup) -> Result<Option<Record>>) -> Result<()> {
        let mut appender = Appender { terms: self, storage: &mut self.lock()?.storage };
        if let Some(record) = decide(self.lookup())? {
            appender.reserve(1, 0)?;
            appender.add_record(key, record);
        }
        Ok(())
    }

    pub(super) fn lock(&self) -> Result<Guard<'_, Writer>> {
        self.writer.lock()
    }

    fn build(&self, mut head: Head, given: &[Term]) -> Result<Raw> {
        let Writer { storage, arguments, .. } = &mut *self.lock()?;
        let lookup = self.lookup();
        for (position, &term) in given.iter().enumerate() {
            lookup.view.require_term(term).map_err(|error| error.at(format_args!("argument {position}")))?;
        }
        arguments.clear();
        arguments.try_extend(given.iter().map(|term| term.0))?;
        let mut new_key = None;
        if let Some(key) = head.record() {
            match lookup.recorded_head(key) {
                Some(known) => head = known.agreeing_with(head)?,
                None => new_key = lookup.require_fitting_sort(head).map(|()| Some(key))?,
            }
        }
        let (flipped, hash) = (head.orient(arguments), head.hash_with(arguments));
        // Room is only asked for once it is needed, so that a full store still gives the terms that it has.
        if let Some(id) = lookup.find(hash, head, arguments) {
            return Ok(Raw(id.0 | flipped));
        }
        let mut appender = Appender { terms: self, storage };
        appender.reserve(1 + usize::from(new_key.is_some()), Node::most_spilled(head))?;
        if let Some(key) = new_key {
            appender.add_record(key, Record { word: head.0, number: 0 });
        }
        Ok(Raw(appender.add(&self.lookup(), hash, head, arguments).0 | flipped))
    }
}

/// Adds to the store, in room that it has reserved.
struct Appender<'a> {
    terms: &'a Terms,
    storage: &'a mut Storage,
}

impl Appender<'_> {
    #[inline(always)]
    fn reserve(&mut self, nodes: usize, spilled: usize) -> Result<()> {
        self.storage.reserve(&self.terms.published, nodes)?;
        if self.storage.has_retired() && !self.terms.has_retired.load(Ordering::Relaxed) {
            self.terms.has_retired.store(true, Ordering::Relaxed);
        }
        Ok(self.storage.spill.reserve(spilled)?)
    }

    #[inline(always)]
    fn add(&mut self, lookup: &Lookup, hash: u32, head: Head, arguments: &[Raw]) -> Raw {
        let node = Node::new(lookup, self.storage.occupancy().next(), head, arguments, &mut self.storage.spill);
        let id = node.id.public();
        self.storage.add(&self.terms.published, hash, node);
        id
    }

    fn add_record(&mut self, key: Head, record: Record) {
        let node = Node::of_record(self.storage.occupancy().next(), key, record);
        self.storage.add(&self.terms.published, key.hash_with(&[]), node);
    }
}

impl Interner for Appender<'_> {
    #[inline(always)]
    fn intern(&mut self, head: Head, arguments: &[Raw]) -> Raw {
        let (lookup, hash) = (self.terms.lookup(), head.hash_with(arguments));
        match lookup.find(hash, head, arguments) {
            Some(id) => id,
            None => self.add(&lookup, hash, head, arguments),
        }
    }
}
