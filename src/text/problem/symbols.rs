//! Numbers the names of a problem from 0, in some 50 bytes a name: a problem may have millions.

use std::hash::Hasher;

use crate::error::OutOfMemory;
use crate::support::grow::{Grow, append, filled};
use crate::support::hash::MixHasher;
use crate::text::names::Space;
use crate::{Result, limits};

const FEWEST_SLOTS: usize = 16;

/// A symbol is a spelling with an arity, so a sort and a function may share a name.
#[derive(Default)]
pub(super) struct Symbols {
    spellings: String,
    entries: Vec<Entry>,
    /// Open addressing, at most half full. Only the spelling is hashed, so one probe meets all its arities.
    slots: Vec<Slot>,
}

struct Entry {
    /// Where the spelling ends. It starts where the one before ends.
    end: usize,
    arity: u32,
    /// Whether a clause has it as a function, and as a predicate.
    is_used: [bool; 2],
    is_declared: bool,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    symbol: u32,
}

const VACANT: Slot = Slot { hash: 0, symbol: u32::MAX };

fn hash(spelling: &str) -> u32 {
    let mut hasher = MixHasher::default();
    hasher.write(spelling.as_bytes());
    hasher.finish() as u32
}

fn insert(slots: &mut [Slot], slot: Slot) {
    let mut index = slot.hash as usize & (slots.len() - 1);
    while slots[index].symbol != VACANT.symbol {
        index = (index + 1) & (slots.len() - 1);
    }
    slots[index] = slot;
}

impl Symbols {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Takes constant time, however many there were.
    pub(super) fn clear(&mut self) {
        self.spellings.clear();
        self.entries.clear();
        self.slots.truncate(FEWEST_SLOTS);
        self.slots.fill(VACANT);
    }

    pub(super) fn spelling(&self, symbol: u32) -> &str {
        let start = symbol.checked_sub(1).map_or(0, |before| self.entries[before as usize].end);
        &self.spellings[start..self.entries[symbol as usize].end]
    }

    pub(super) fn arity(&self, symbol: u32) -> usize {
        self.entries[symbol as usize].arity as usize
    }

    /// The symbols with this spelling.
    pub(super) fn namesakes(&self, spelling: &str) -> impl Iterator<Item = u32> {
        let (hash, size) = (hash(spelling), self.slots.len());
        (0..size)
            .map(move |step| self.slots[(hash as usize).wrapping_add(step) & (size - 1)])
            .take_while(|slot| slot.symbol != VACANT.symbol)
            .filter(move |slot| slot.hash == hash && self.spelling(slot.symbol) == spelling)
            .map(|slot| slot.symbol)
    }

    pub(super) fn number(&mut self, spelling: &str, arity: usize) -> Result<u32> {
        if let Some(symbol) = self.namesakes(spelling).find(|&symbol| self.arity(symbol) == arity) {
            return Ok(symbol);
        }
        let symbol = self.len() as u32;
        limits::require(self.len() + 1, limits::MAX_TERMS, "names in a problem")?;
        if 2 * self.len() >= self.slots.len() {
            self.double()?;
        }
        self.entries.make_room(1)?;
        append(&mut self.spellings, spelling)?;
        self.entries.push(Entry {
            end: self.spellings.len(),
            arity: arity as u32,
            is_used: [false; 2],
            is_declared: false,
        });
        insert(&mut self.slots, Slot { hash: hash(spelling), symbol });
        Ok(symbol)
    }

    fn double(&mut self) -> Result<(), OutOfMemory> {
        let mut slots = filled((2 * self.slots.len()).max(FEWEST_SLOTS), VACANT)?;
        self.slots.iter().filter(|slot| slot.symbol != VACANT.symbol).for_each(|&slot| insert(&mut slots, slot));
        self.slots = slots;
        Ok(())
    }

    pub(super) fn is_used(&self, symbol: u32, space: Space) -> bool {
        self.entries[symbol as usize].is_used[usize::from(space == Space::Predicate)]
    }

    pub(super) fn note_declared(&mut self, symbol: u32) {
        self.entries[symbol as usize].is_declared = true;
    }

    /// Notes that a clause has the symbol. If one had its name with another arity by mistake, that arity is returned.
    pub(super) fn note_use(&mut self, symbol: u32, space: Space) -> Option<usize> {
        if self.is_used(symbol, space) {
            return None;
        }
        // Vampire declares a name once for each arity, and words such as `$distinct` take any number of arguments.
        let (spelling, is_declared) = (self.spelling(symbol), |symbol: u32| self.entries[symbol as usize].is_declared);
        let is_meant = |other: u32| spelling.starts_with('$') || (is_declared(symbol) && is_declared(other));
        let other = self.namesakes(spelling).find(|&other| self.is_used(other, space) && !is_meant(other));
        self.entries[symbol as usize].is_used[usize::from(space == Space::Predicate)] = true;
        other.map(|other| self.arity(other))
    }
}
