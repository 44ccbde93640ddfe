//! The candidates and answers of subsumption demodulation, and the sides that a host allows.

use super::boundary::out::create;
use super::boundary::room::Room;
use super::boundary::status::{slice, sr_status};
use super::types::sr_term;
use super::witness::{WitnessArrays, sr_witness};
use crate::support::grow::{Grow, collected};
use crate::{Error, Result, Rewrite, Sides, Term, Witness};

/// Which sides of an equation, as it was written, may be the left side of a rewrite: 0, `SR_FIRST_SIDE`,
/// `SR_SECOND_SIDE`, or both joined by `|`. An array of them has one for each literal, and NULL allows all.
pub type sr_sides = u8;

/// `s` in `s = t`.
pub const SR_FIRST_SIDE: sr_sides = 1;
/// `t` in `s = t`.
pub const SR_SECOND_SIDE: sr_sides = 2;

/// One way in which a side premise L, which is `l = r | C`, rewrites a main premise M. The library owns it, and later
/// versions may add fields at the end.
#[repr(C)]
pub struct sr_rewrite {
    /// The stored clause: L in a forward query, and M in a backward one. It is 0 for a pair.
    pub id: u64,
    /// The position of the equation in L.
    pub equation: u32,
    /// The position in M of the literal that is rewritten.
    pub literal: u32,
    /// Whether l is the equation's second side.
    pub reversed: bool,
    /// The instance of l that is rewritten.
    pub occurrence: sr_term,
    /// The argument positions that lead from the literal down to the occurrence, as they were written.
    pub path: *const u32,
    pub path_length: usize,
    /// The substitution, and where each literal of C goes. The equation's position is `literal`.
    pub witness: sr_witness,
}

/// The rewrites that were accepted. They stay as they are, whatever happens to a set, until this is used again or freed.
#[derive(Default)]
pub struct sr_rewrites {
    rewrites: Vec<sr_rewrite>,
    paths: Vec<u32>,
    witnesses: WitnessArrays,
    complete: bool,
}

/// Checks and copies the sides of a clause of `length` literals. NULL gives none, which allows all.
///
/// # Safety
/// `sides` is NULL or valid for reading `length` values.
pub(super) unsafe fn read_sides(sides: *const sr_sides, length: usize, copy: &mut Vec<Sides>) -> Result<&[Sides]> {
    copy.clear();
    // SAFETY: the caller's promise.
    let given = unsafe { slice(sides, if sides.is_null() { 0 } else { length }, "sides") }?;
    for (position, &bits) in given.iter().enumerate() {
        copy.try_push(match bits {
            0 => Sides::NONE,
            SR_FIRST_SIDE => Sides::FIRST,
            SR_SECOND_SIDE => Sides::SECOND,
            _ if bits == SR_FIRST_SIDE | SR_SECOND_SIDE => Sides::BOTH,
            _ => return Err(Error::invalid(format!("sides[{position}] is {bits}, which is no union of SR_*_SIDE"))),
        })?;
    }
    Ok(copy)
}

impl sr_rewrite {
    /// The Rust form of what a conclusion depends on, which is all but the placements.
    ///
    /// # Safety
    /// Its arrays are NULL or valid for their lengths.
    pub(super) unsafe fn read(&self) -> Result<Rewrite> {
        // SAFETY: the caller's promise.
        let (path, bindings) = unsafe {
            (
                slice(self.path, self.path_length, "rewrite.path")?,
                slice(self.witness.bindings, self.witness.binding_count, "rewrite.witness.bindings")?,
            )
        };
        let substitution = collected(bindings.iter().map(|binding| (binding.variable, Term::from_id(binding.term))))?;
        Ok(Rewrite {
            id: self.id,
            equation: self.equation as usize,
            reversed: self.reversed,
            literal: self.literal as usize,
            path: collected(path.iter().map(|&position| position as usize))?,
            occurrence: Term::from_id(self.occurrence),
            witness: Witness { substitution, ..Witness::default() },
        })
    }
}

impl sr_rewrites {
    /// An error leaves it as it was.
    pub(super) fn fill(&mut self, found: &[Rewrite], complete: bool) -> Result<&[sr_rewrite]> {
        let rewrites = Room::find(&self.rewrites, found.len())?;
        let paths = Room::find(&self.paths, found.iter().map(|rewrite| rewrite.path.len()).sum())?;
        self.witnesses.prepare(found.iter().map(|rewrite| &rewrite.witness))?;
        rewrites.clear(&mut self.rewrites);
        paths.clear(&mut self.paths);
        for rewrite in found {
            self.rewrites.push(sr_rewrite {
                id: rewrite.id,
                equation: rewrite.equation as u32,
                literal: rewrite.literal as u32,
                reversed: rewrite.reversed,
                occurrence: rewrite.occurrence.id(),
                path: self.paths.as_ptr().wrapping_add(self.paths.len()),
                path_length: rewrite.path.len(),
                witness: self.witnesses.append(&rewrite.witness),
            });
            self.paths.extend(rewrite.path.iter().map(|&position| position as u32));
        }
        self.complete = complete;
        Ok(&self.rewrites)
    }

    pub(super) fn bytes(&self) -> usize {
        self.rewrites.bytes() + self.paths.bytes() + self.witnesses.bytes()
    }
}

/// Makes an empty answer for subsumption demodulation. Keep it for the next call, which then allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_rewrites_new(out_rewrites: *mut *mut sr_rewrites) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { create(out_rewrites, "out_rewrites") }
}

/// Frees an answer, or does nothing for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sr_rewrites_free(rewrites: Option<Box<sr_rewrites>>) {
    drop(rewrites);
}

/// The number of rewrites; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sr_rewrites_count(rewrites: Option<&sr_rewrites>) -> usize {
    rewrites.map_or(0, |rewrites| rewrites.rewrites.len())
}

/// Rewrite number `index`, by ascending id, or NULL if there is no such one.
#[unsafe(no_mangle)]
pub extern "C" fn sr_rewrites_get(rewrites: Option<&sr_rewrites>, index: usize) -> *const sr_rewrite {
    rewrites.and_then(|rewrites| rewrites.rewrites.get(index)).map_or(std::ptr::null(), std::ptr::from_ref)
}

/// False if the search was cut short: every rewrite is valid, but some candidates were not shown.
#[unsafe(no_mangle)]
pub extern "C" fn sr_rewrites_complete(rewrites: Option<&sr_rewrites>) -> bool {
    rewrites.is_some_and(|rewrites| rewrites.complete)
}
