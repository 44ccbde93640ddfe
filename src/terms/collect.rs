//! Reclaiming terms, by mark and sweep. Reference counts would tax every insert and every new term instead.

use super::head::{Head, Kind};
use super::id::Raw;
use super::lookup::Lookup;
use super::occupancy::Occupancy;
use super::store::{Terms, fresh_generation};
use super::view::View;
use crate::Result;
use crate::error::OutOfMemory;
use crate::support::grow::Grow;

impl Terms {
    /// Frees all that the live ids `roots` do not reach, and returns how many nodes that was. Other ids stay as they
    /// are. Declarations stay, with their sorts; other symbols that are out of use lose their arity.
    pub(crate) fn retain_reachable(&mut self, roots: impl Iterator<Item = Raw>) -> Result<usize> {
        // After a failure the marks are dropped, so the store only ever holds clear ones.
        let mut marks = Marks(std::mem::take(&mut self.writer.get_mut().storage.clear_marks));
        let kept = {
            let (lookup, writer) = (self.lookup(), self.lock()?);
            let occupancy = writer.storage.occupancy();
            marks.mark(lookup, roots.chain(declarations(lookup.view, occupancy)))?;
            Occupancy::of(occupancy.used().filter(|&index| marks.replace(index, false)))?
        };
        let storage = &mut self.writer.get_mut().storage;
        let freed = storage.occupancy().count() - kept.count();
        storage.clear_marks = marks.0;
        storage.sweep(&mut self.published, kept)?;
        self.generation = fresh_generation();
        Ok(freed)
    }
}

/// The records of all declarations, and the sorts that they name.
fn declarations(view: View, occupancy: &Occupancy) -> impl Iterator<Item = Raw> {
    let records = occupancy.used().map(move |index| view.id_at(index)).filter(|id| id.tag() == Raw::RECORD);
    let roots = records.map(move |id| match view.node(id) {
        node if node.head().kind() == Kind::ResultSort => [Some(id), Some(Raw(node.record().word as u32))],
        node => [Head(node.record().word).is_declared().then_some(id), None],
    });
    roots.flatten().flatten()
}

/// A bit for each slot.
struct Marks(Vec<u64>);

impl Marks {
    fn replace(&mut self, index: usize, is_marked: bool) -> bool {
        let (word, bit) = (&mut self.0[index / 64], 1 << (index % 64));
        std::mem::replace(word, if is_marked { *word | bit } else { *word & !bit }) & bit != 0
    }

    /// Marks the nodes that `roots` reach.
    fn mark(&mut self, lookup: Lookup, roots: impl Iterator<Item = Raw>) -> Result<(), OutOfMemory> {
        self.0.try_extend((self.0.len()..lookup.view.stored().div_ceil(64)).map(|_| 0))?;
        let mut pending = Vec::new();
        for root in roots {
            pending.try_push(root)?;
            while let Some(id) = pending.pop() {
                if id.is_near_variable() || self.replace(id.index(), true) {
                    continue;
                }
                let node = lookup.view.node(id);
                pending.try_extend(node.arguments().iter().copied())?;
                if let Some(record) = node.head().record().and_then(|key| lookup.record_id(key)) {
                    self.replace(record.index(), true);
                }
            }
        }
        Ok(())
    }
}
