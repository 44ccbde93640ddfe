//! Subsumption demodulation, against the oracle.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::ptr::null_mut;

use satsr::{Choice, Sides};
use satsr_fuzz::model::rewriting::Candidate;
use satsr_fuzz::model::tree::Tree;
use satsr_fuzz::model::verify_rewrites::{Dialogue, Expectation, Offer, Taste};

use crate::abi::*;
use crate::host::{Host, start_of};

/// The side premise, its sides, and the main premise.
type Premises<'a> = (&'a [u32], &'a [u8], &'a [u32]);

/// The context of [`choose`].
struct Chooser<'a> {
    host: &'a Host<'a>,
    taste: Taste,
    shown: Vec<Offer>,
}

/// Reads the candidate through the C ABI, from within the call.
unsafe extern "C" fn choose(context: *mut c_void, rewrite: &Rewrite) -> u32 {
    // SAFETY: `Host::demodulate` passes a live `Chooser`, and does not touch it during the call.
    let chooser = unsafe { &mut *context.cast::<Chooser>() };
    assert_eq!(c!(sr_collect(chooser.host.handle, null_mut(), 0)), ERROR_BUSY);
    let offer = chooser.host.read_offer(rewrite);
    let choice = chooser.taste.choose(&offer.candidate);
    chooser.shown.push(offer);
    match choice {
        Choice::Accept => 1,
        Choice::RejectInstance => 2,
        Choice::RejectOccurrence => 3,
        Choice::RejectPair => 4,
        _ => 0,
    }
}

impl Host<'_> {
    fn read_offer(&self, rewrite: &Rewrite) -> Offer {
        let evidence = self.read_witness(&rewrite.witness);
        let candidate = Candidate {
            equation: rewrite.equation as usize,
            reversed: rewrite.reversed,
            literal: rewrite.literal as usize,
            path: c!(copied(rewrite.path, rewrite.path_length)).into_iter().map(|step| step as usize).collect(),
            sigma: evidence.sigma(),
        };
        Offer { id: rewrite.id, candidate, occurrence: self.read_term(rewrite.occurrence), evidence }
    }

    /// Nothing for a bad id or bad sides, and where the oracle has no answer.
    fn expect(&self, (side, sides, main): Premises) -> Option<Expectation> {
        let is_literal = |&id: &u32| {
            let mut node = Node::default();
            c!(sr_get_node(self.handle, id, &mut node)) == OK && node.kind > satsr::flat::FUNCTION
        };
        side.iter().chain(main).all(is_literal).then_some(())?;
        let (side, main) = (self.read(side)?, self.read(main)?);
        let sides: Vec<_> = sides.iter().map(|&bits| Sides::from_bits(bits)).collect::<Option<_>>()?;
        let is_loose = side.iter().flat_map(|literal| &literal.arguments).any(Tree::is_loose);
        Expectation::of(&side, &sides, &main).filter(|_| !is_loose)
    }

    pub fn demodulate(&mut self) {
        let (handle, (index, excluded), kind) = (self.any_handle(), self.any_place(), self.random.below(3));
        let (side, main) = (self.any_clause(), self.any_clause());
        let (sides, limit) = (self.any_sides(&side), self.random.pick(&[usize::MAX, usize::MAX, 0, 1, 2]));
        let (taste, wants_chooser) = (Taste::any(&mut self.random), self.random.percent(70));
        let room = self.random.pick(&[8, 8, 8, 0, 1]);
        // Most questions for a plain set go to the one that is made for them.
        let set = &self.sets[if index == 0 && self.random.percent(90) { 2 } else { index }];
        let stored = set.clauses.iter().filter(|entry| *entry.0 != excluded);
        let (premises, most): (BTreeMap<u64, Premises>, _) = match kind {
            0 => ([(0, (&side[..], &sides[..], &main[..]))].into(), 1),
            1 => (stored.map(|(id, it)| (*id, (&it[..], &set.sides[id][..], &main[..]))).collect(), 1),
            _ => (stored.map(|(id, it)| (*id, (&side[..], &sides[..], &it[..]))).collect(), limit),
        };
        let expected: Option<BTreeMap<_, _>> = premises.iter().map(|(&id, &it)| Some((id, self.expect(it)?))).collect();
        // Terms that the oracle finds too large are not read in a chooser either.
        let has_chooser = wants_chooser && expected.is_some();
        let mut chooser = Chooser { host: self, taste, shown: Vec::new() };

        let (mut query, answer) = (null_mut(), self.rewrites);
        assert_eq!(c!(sr_query_new(&mut query)), OK);
        let context = (&raw mut chooser).cast();
        assert_eq!(c!(sr_query_use_scoped_chooser(query, has_chooser.then_some(choose), context)), OK);
        if kind != 0 {
            assert_eq!(c!([sr_query_exclude(query, excluded), sr_query_use_hit_limit(query, limit)]), [OK; 2]);
        }
        let (side_words, main_words) = (Words::of(&side), Words::of(&main));
        let is_answered = self.attempt(|| match kind {
            0 => c!(sr_demodulate(handle, side_words, start_of(&sides), main_words, query, answer)),
            1 => c!(sr_set_demodulate_forward(set.object, main_words, query, answer)),
            _ => c!(sr_set_demodulate_backward(set.object, side_words, start_of(&sides), query, answer)),
        });
        c!(sr_query_free(query));
        let Some(expected) = expected.filter(|_| is_answered) else { return };

        let rewrites: Vec<_> = c!((0..sr_rewrites_count(answer)).map(|at| &*sr_rewrites_get(answer, at)).collect());
        let returned: Vec<_> = rewrites.iter().map(|rewrite| self.read_offer(rewrite)).collect();
        let (taste, shown) = if has_chooser { (taste, chooser.shown) } else { (Taste::ANYTHING, returned.clone()) };
        let dialogue = Dialogue { taste, most, shown, returned, is_complete: c!(sr_rewrites_complete(answer)) };
        self.require_excuse(dialogue.is_complete);
        dialogue.verify(&expected);
        for (rewrite, offer) in rewrites.into_iter().zip(&dialogue.returned) {
            self.apply(premises[&offer.id], rewrite, room, offer, &expected[&offer.id]);
        }
    }

    fn apply(&self, (side, _, main): Premises, rewrite: &Rewrite, room: usize, offer: &Offer, trees: &Expectation) {
        let (mut buffer, mut clause, premises) = (vec![0; room], Words::default(), [side, main].map(Words::of));
        let start = buffer.as_mut_ptr();
        let is_built = self
            .attempt(|| c!(sr_apply_rewrite(self.handle, premises[0], premises[1], rewrite, start, room, &mut clause)));
        assert_eq!(is_built, room >= main.len());
        if is_built && let Some(conclusion) = self.read(&buffer[..clause.length]) {
            assert_eq!(conclusion, offer.candidate.conclusion(&trees.side, &trees.main));
        }
    }
}
