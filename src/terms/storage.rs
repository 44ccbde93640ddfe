//! The nodes and their hash table, which one writer extends while any number of threads read with no lock.
//!
//! An array that fills up is copied, and the old one is *retired*: kept until no reader can still hold it. Reserving
//! address space up front would save the copy, but provers run under `RLIMIT_AS`; chunks would cost every access a
//! second load.
//!
//! Invariants: every slot below the length is initialised; a slot's id is written last, with `Release`; a live node
//! is not written again until someone has `&mut` access; and the table has room for no more nodes than the array.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};

use super::node::Node;
use super::occupancy::Occupancy;
use super::slot::{AtomicPtr, AtomicU64, AtomicUsize, FIRST_CAPACITY, Slot};
use super::spill::Spill;
use super::table::Table;
use super::view::View;
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::support::pages::prefer_huge_pages;
use crate::{Result, limits};

/// What readers load.
pub(super) struct Published {
    nodes: AtomicPtr<Slot>,
    length: AtomicUsize,
    table: AtomicPtr<AtomicU64>,
}

impl Published {
    /// # Safety
    /// The [`Storage`] that published these arrays keeps them, retired or not, while the view is used.
    #[inline(always)]
    pub(super) unsafe fn view(&self) -> View<'_> {
        // The length comes first: the array is replaced before the length outgrows it.
        let length = self.length.load(Acquire);
        // SAFETY: by that order `length` slots are initialised, and the caller promises that they stay.
        unsafe { View::new(self.nodes.load(SeqCst), length) }
    }

    /// # Safety
    /// As for [`Self::view`].
    #[inline(always)]
    pub(super) unsafe fn table(&self) -> Table<'_> {
        let first = self.table.load(SeqCst);
        // SAFETY: a table's first word is the number of slots that follow it.
        Table(unsafe { std::slice::from_raw_parts(first.add(1), (*first).load(Relaxed) as usize) })
    }
}

/// What only the writer touches.
pub(super) struct Storage {
    /// The slots are its capacity, and are reached by raw pointer.
    nodes: Vec<Slot>,
    slots: usize,
    occupancy: Occupancy,
    /// Its size follows the number of nodes, while that of the array follows the highest id.
    table: Vec<AtomicU64>,
    retired: Vec<(Vec<Slot>, Vec<AtomicU64>)>,
    /// Zeros that a collection marks in. Making them anew would take time by the highest id.
    pub(super) clear_marks: Vec<u64>,
    pub(super) spill: Spill,
}

impl Storage {
    pub(super) fn new() -> Result<(Self, Published), OutOfMemory> {
        let (mut nodes, table) = (Slot::allocate(FIRST_CAPACITY)?, new_table(FIRST_CAPACITY)?);
        // SAFETY: slot 0 is inside an array that nobody else knows.
        unsafe { publish(nodes.as_mut_ptr(), &Node::FREE) };
        let published = Published {
            nodes: AtomicPtr::new(nodes.as_mut_ptr()),
            length: AtomicUsize::new(1),
            table: AtomicPtr::new(table.as_ptr().cast_mut()),
        };
        let (occupancy, (retired, clear_marks, spill)) = (Occupancy::of(std::iter::empty())?, Default::default());
        Ok((Self { nodes, slots: FIRST_CAPACITY, occupancy, table, retired, clear_marks, spill }, published))
    }

    #[inline(always)]
    pub(super) fn occupancy(&self) -> &Occupancy {
        &self.occupancy
    }

    /// How many nodes fit, with slot 0. The table has two entries for each.
    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.table.len() / 2
    }

    pub(super) fn bytes(&self) -> usize {
        let retired: usize = self.retired.iter().map(|(nodes, table)| nodes.bytes() + table.bytes()).sum();
        let for_collection = self.occupancy.bytes() + self.clear_marks.bytes();
        self.nodes.bytes() + self.table.bytes() + for_collection + self.spill.bytes() + retired
    }

    /// Makes sure that `additional` nodes can be added.
    #[inline]
    pub(super) fn reserve(&mut self, published: &Published, additional: usize) -> Result<()> {
        // Slot 0 comes on top.
        let needed = self.occupancy.count() + additional + 1;
        limits::require(needed - 1, limits::MAX_TERMS, "terms in a store")?;
        if needed > self.capacity() {
            let capacity = needed.next_power_of_two();
            self.move_to(published, capacity.max(self.slots), capacity)?;
        }
        Ok(())
    }

    /// Replaces the table, and the array too if its size is to change.
    #[cold]
    fn move_to(&mut self, published: &Published, slots: usize, capacity: usize) -> Result<(), OutOfMemory> {
        let (mut nodes, table) = (Vec::new(), new_table(capacity)?);
        self.retired.make_room(1)?;
        for entry in self.table[1..].iter().map(|entry| entry.load(Relaxed)).filter(|&entry| entry != 0) {
            Table(&table[1..]).insert((entry >> 32) as u32, entry as u32 as usize);
        }
        if slots != self.slots {
            nodes = Slot::allocate(slots)?;
            // SAFETY: both arrays have room for that many slots, and only this writer changes the old one.
            unsafe { Slot::copy(self.nodes.as_ptr(), nodes.as_mut_ptr(), self.occupancy.length()) };
            published.nodes.store(nodes.as_mut_ptr(), SeqCst);
            std::mem::swap(&mut self.nodes, &mut nodes);
            self.slots = slots;
        }
        published.table.store(table.as_ptr().cast_mut(), SeqCst);
        self.retired.push((nodes, std::mem::replace(&mut self.table, table)));
        Ok(())
    }

    /// Publishes a node made for the [next](Occupancy::next) slot, after [`Self::reserve`].
    #[inline]
    pub(super) fn add(&mut self, published: &Published, hash: u32, node: Node) {
        let index = self.occupancy.next();
        assert!(index < self.slots && index == node.id.index());
        self.occupancy.take_next();
        // SAFETY: the slot is inside the array, and free or beyond the length, so readers look at its id alone.
        unsafe { publish(self.nodes.as_mut_ptr().add(index), &node) };
        published.length.store(self.occupancy.length(), Release);
        Table(&self.table[1..]).insert(hash, index);
    }

    pub(super) fn has_retired(&self) -> bool {
        !self.retired.is_empty()
    }

    /// # Safety
    /// No view or table from before the last growth is still in use.
    pub(super) unsafe fn drop_retired(&mut self) {
        self.retired.clear();
    }

    /// Frees every node but those in `kept`, a part of the slots in use. `&mut Published` proves that there is no reader.
    pub(super) fn sweep(&mut self, published: &mut Published, kept: Occupancy) -> Result<(), OutOfMemory> {
        let slots = self.nodes.as_mut_ptr();
        // SAFETY: the slots in use are initialised, and each node is copied out before its slot is written.
        let node = |index: usize| unsafe { Slot::node(slots.add(index)) }.clone();
        let mut spill = Spill::default();
        spill.reserve(kept.used().map(|index| node(index).spilled()).sum())?;
        self.table[1..].iter().for_each(|entry| entry.store(0, Relaxed));
        let mut kept_slots = kept.used().peekable();
        for index in self.occupancy.used().take_while(|&index| index < kept.length()) {
            let is_kept = kept_slots.next_if_eq(&index).is_some();
            let mut node = if is_kept { node(index) } else { Node::FREE };
            if is_kept {
                node.respill(&mut spill);
                Table(&self.table[1..]).insert(node.head().hash_with(node.arguments()), index);
            }
            // SAFETY: the slot is inside the array, and no reader exists.
            unsafe { publish(slots.add(index), &node) };
        }
        drop(kept_slots);
        published.length.store(kept.length(), Relaxed);
        (self.spill, self.occupancy) = (spill, kept);
        self.shrink(published);
        self.retired.clear();
        Ok(())
    }

    /// Gives back an array or a table that is eight times as large as it need be.
    fn shrink(&mut self, published: &Published) {
        let fitted = |size: usize, needed: usize| {
            let snug = (2 * needed).next_power_of_two().max(FIRST_CAPACITY);
            if 2 * snug < size { snug } else { size }
        };
        let slots = fitted(self.slots, self.occupancy.length());
        let capacity = fitted(self.capacity(), self.occupancy.count() + 1).min(slots);
        if slots < self.slots {
            self.clear_marks = Vec::new();
        }
        if (slots, capacity) != (self.slots, self.capacity()) {
            // If the smaller ones cannot be had, the large ones go on serving.
            self.move_to(published, slots, capacity).ok();
        }
    }
}

/// Fills a slot. Whoever sees the id sees the whole node.
///
/// # Safety
/// The slot is inside its array, and nobody reads more of it than the id.
#[inline(always)]
unsafe fn publish(slot: *mut Slot, node: &Node) {
    // SAFETY: the caller's promise.
    unsafe {
        Slot::write_body(slot, node);
        Slot::store_id(slot, node.id, Release);
    }
}

/// A table that `nodes` entries fill by half.
fn new_table(nodes: usize) -> Result<Vec<AtomicU64>, OutOfMemory> {
    let mut table = Vec::new();
    table.try_reserve_exact(2 * nodes + 1)?;
    prefer_huge_pages(&mut table);
    table.resize_with(2 * nodes + 1, || AtomicU64::new(0));
    table[0].store(2 * nodes as u64, Relaxed);
    Ok(table)
}
