//! A clause on its way into the indices for subsumption.

use super::arenas::Arenas;
use super::features::popularity::Popularity;
use super::features::signer::Signer;
use super::store::{Record, Store};
use super::thresholds::Thresholds;
use crate::terms::{Literal, View};

pub(super) struct Insertion<'a> {
    pub(super) view: View<'a>,
    pub(super) clause: &'a [Literal],
    pub(super) record: Record,
    pub(super) store: &'a mut Store,
    pub(super) popularity: &'a mut Popularity,
    pub(super) thresholds: &'a Thresholds,
    pub(super) arenas: &'a mut Arenas,
    pub(super) is_signed: bool,
}

impl Insertion<'_> {
    /// The signer, which has read the clause. A ground unit may get by without.
    #[inline(always)]
    pub(super) fn signed(&mut self) -> &mut Signer {
        let signer = &mut self.arenas.signer;
        if !std::mem::replace(&mut self.is_signed, true) {
            signer.read(self.view, self.store.generation, self.clause);
            self.popularity.note(|| signer.offered());
        }
        signer
    }
}
