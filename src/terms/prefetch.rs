//! Fetches what building a flat array will touch, so that the cache misses overlap.
//!
//! A term's table slot depends on the ids of its arguments, so building alone would wait for one miss after another.
//! But a host with a cache of ids hands over little that is not new, and the ids of new terms can be foreseen.

use super::flat::{EQUAL, FUNCTION, ID, NEGATIVE, POSITIVE, SAME, UNEQUAL, code_and_arity};
use super::head::{Head, Kind};
use super::id::Raw;
use super::lookup::Lookup;
use super::occupancy::Occupancy;

/// Any more fetches would only queue up.
const MOST_ITEMS: usize = 32;

/// `flat` need not be valid: a wrong guess costs one useless fetch.
#[inline(always)]
pub(super) fn prefetch_slots(Lookup { view, table }: Lookup, occupancy: &Occupancy, flat: &[u32]) {
    let (mut items, mut stack, mut depth, mut added) = ([Raw::NONE; MOST_ITEMS], [Raw::NONE; MOST_ITEMS], 0_usize, 0);
    let (mut hashes, mut next_index) = ([0; MOST_ITEMS], occupancy.upcoming());
    for (index, &[operation, value]) in flat.as_chunks().0.iter().take(MOST_ITEMS).enumerate() {
        let (code, arity) = code_and_arity(operation);
        let Some(rest) = depth.checked_sub(arity) else { break };
        let mut apply = |head: Head| {
            let arguments = &mut stack[rest..depth];
            head.orient(arguments);
            hashes[added % MOST_ITEMS] = head.hash_with(arguments);
            added += 1;
            Raw::new(next_index(), arguments.iter().fold(Raw::GROUND, |ground, id| ground & id.0))
        };
        let id = match code {
            FUNCTION => apply(Head::new(Kind::Function, value, arity)),
            POSITIVE | NEGATIVE => apply(Head::new(Kind::Predicate, value, arity)),
            EQUAL | UNEQUAL if arity >= 2 => apply(Head::equality(arity)),
            SAME => items[value as usize % MOST_ITEMS],
            ID => {
                view.prefetch(Raw(value));
                Raw(value)
            }
            _ => Raw::near_variable(value as usize),
        };
        (items[index], stack[rest], depth) = (id, id, rest + 1);
    }
    // All at once: a fetch that misses the TLB holds up the instructions behind it, so only neighbours overlap.
    hashes[..added].iter().for_each(|&hash| table.prefetch(hash));
}
