//! Holds the rewrites that the library shows and returns against the oracle's candidates.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use satsr::{Checker, Choice, Options, Rewrite, Rewrites, Sides, Terms};

use super::evidence::{Checked, Evidence, require};
use super::random::Random;
use super::rewriting::{Candidate, candidates};
use super::tree::{Lit, Tree, build_clause, read_clause, show};
use super::verify::{ENGINES, on_each_path};

/// Two premises, and every way in which the one rewrites the other.
pub struct Expectation {
    pub side: Vec<Lit>,
    pub sides: Vec<Sides>,
    pub main: Vec<Lit>,
    pub candidates: BTreeSet<Candidate>,
}

impl Expectation {
    /// Nothing, if the oracle gives up.
    pub fn of(side: &[Lit], sides: &[Sides], main: &[Lit]) -> Option<Self> {
        let candidates = candidates(side, sides, main)?;
        Some(Self { side: side.to_vec(), sides: sides.to_vec(), main: main.to_vec(), candidates })
    }
}

/// A rewrite of the library's, as plain trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    pub id: u64,
    pub candidate: Candidate,
    pub occurrence: Tree,
    pub evidence: Evidence,
}

impl Offer {
    pub fn read(terms: &Terms, rewrite: &Rewrite) -> Self {
        let (&Rewrite { id, equation, reversed, literal, .. }, path) = (rewrite, rewrite.path.clone());
        let evidence = Evidence::read(terms, &rewrite.witness);
        let candidate = Candidate { equation, reversed, literal, path, sigma: evidence.sigma() };
        Self { id, candidate, occurrence: Tree::read(terms, rewrite.occurrence), evidence }
    }

    fn check(&self, Expectation { side, main, candidates, .. }: &Expectation) -> Checked {
        let Self { candidate, evidence, .. } = self;
        require(candidates.contains(candidate), "this is no candidate")?;
        require(candidate.instances(side)[0] == self.occurrence, "the occurrence is not lσ")?;
        evidence.check_landings((side, main), None, Some(candidate.equation))?;
        require(
            evidence.positions[candidate.equation] == candidate.literal,
            "the equation's entry is not the literal",
        )?;
        evidence.check_distinct()
    }
}

/// Stands for a host's ordering: it accepts a share of the candidates, and always the same ones.
#[derive(Clone, Copy, Debug)]
pub struct Taste {
    percent: u64,
    salt: usize,
    /// What its rejections may be.
    rejections: &'static [Choice],
}

const REJECTIONS: [Choice; 4] =
    [Choice::RejectCandidate, Choice::RejectInstance, Choice::RejectOccurrence, Choice::RejectPair];

impl Taste {
    pub const NOTHING: Self = Self { percent: 0, salt: 0, rejections: &[Choice::RejectCandidate] };
    pub const NO_INSTANCE: Self = Self { rejections: &[Choice::RejectInstance], ..Self::NOTHING };
    #[allow(dead_code, reason = "the fuzz targets use it")]
    pub const ANYTHING: Self = Self { percent: 100, ..Self::NOTHING };

    pub fn any(random: &mut Random) -> Self {
        let (percent, salt) = (random.pick(&[0, 10, 40, 100]), random.below(256));
        Self { percent, salt, rejections: &REJECTIONS[..1 + random.below(REJECTIONS.len())] }
    }

    pub fn choose(self, candidate: &Candidate) -> Choice {
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one((self.salt, candidate));
        let rejection = self.rejections[(hash >> 32) as usize % self.rejections.len()];
        if hash % 100 < self.percent { Choice::Accept } else { rejection }
    }
}

/// The candidates of one pair that a rejection covers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Scope<'a> {
    Instance(Box<Scope<'a>>, Tree),
    Occurrence(usize, bool, usize, &'a [usize]),
    Pair,
}

impl<'a> Scope<'a> {
    fn of(choice: Choice, candidate: &'a Candidate, side: &[Lit]) -> Option<Self> {
        let occurrence = Self::Occurrence(candidate.equation, candidate.reversed, candidate.literal, &candidate.path);
        match choice {
            Choice::RejectInstance => Some(Self::Instance(occurrence.into(), candidate.instances(side)[1].clone())),
            Choice::RejectOccurrence => Some(occurrence),
            Choice::RejectPair => Some(Self::Pair),
            _ => None,
        }
    }

    fn any_covers(scopes: &BTreeSet<(u64, Self)>, id: u64, candidate: &'a Candidate, side: &[Lit]) -> bool {
        let mut own = REJECTIONS.iter().filter_map(|&choice| Self::of(choice, candidate, side));
        !scopes.is_empty() && own.any(|scope| scopes.contains(&(id, scope)))
    }
}

/// All that passed between the library and the chooser in one call.
#[derive(Debug)]
pub struct Dialogue {
    pub taste: Taste,
    /// The call ends at this many accepted rewrites.
    pub most: usize,
    pub shown: Vec<Offer>,
    pub returned: Vec<Offer>,
    pub is_complete: bool,
}

impl Dialogue {
    /// Runs `ask`, and checks the conclusion of each rewrite that it returns.
    pub fn hold(
        terms: &Terms,
        expected: &BTreeMap<u64, Expectation>,
        (taste, most): (Taste, usize),
        answer: &mut Rewrites,
        ask: impl FnOnce(&mut dyn FnMut(&Rewrite) -> Choice, &mut Rewrites),
    ) -> Self {
        let mut shown = Vec::new();
        let mut choose = |rewrite: &Rewrite| {
            let offer = Offer::read(terms, rewrite);
            let choice = taste.choose(&offer.candidate);
            shown.push(offer);
            choice
        };
        ask(&mut choose, answer);
        let returned = answer.as_slice().iter().map(|rewrite| Offer::read(terms, rewrite)).collect();
        let dialogue = Self { taste, most, shown, returned, is_complete: answer.is_complete() };
        dialogue.verify(expected);
        for (rewrite, offer) in answer.as_slice().iter().zip(&dialogue.returned) {
            let Expectation { side, main, .. } = &expected[&offer.id];
            let built = rewrite.conclusion(terms, &build_clause(terms, side), &build_clause(terms, main)).unwrap();
            let right = offer.candidate.conclusion(side, main);
            assert_eq!(show(&read_clause(terms, &built)), show(&right), "{} on {}", show(side), show(main));
        }
        dialogue
    }

    /// `expected` has an entry for each stored clause that may be offered, or one with id 0 for a pair.
    pub fn verify(&self, expected: &BTreeMap<u64, Expectation>) {
        let fail = |fault: &str, id: u64, subject: &dyn std::fmt::Debug| -> ! {
            let pair = |it: &Expectation| format!("side: {} {:?}\nmain: {}", show(&it.side), it.sides, show(&it.main));
            panic!("{fault}: {subject:?}\n{}\n{:?}", expected.get(&id).map(pair).unwrap_or_default(), self.taste)
        };
        let (mut accepted, mut rejected) = (BTreeMap::new(), BTreeSet::new());
        for offer in &self.shown {
            let is_open = accepted.len() < self.most && !accepted.contains_key(&offer.id);
            let checked = expected.get(&offer.id).map_or(Err("this clause may not be offered"), |it| offer.check(it));
            if let Err(fault) = checked.and(require(is_open, "an offer after the choice was made")) {
                fail(fault, offer.id, offer);
            }
            let (choice, side) = (self.taste.choose(&offer.candidate), &expected[&offer.id].side);
            if Scope::any_covers(&rejected, offer.id, &offer.candidate, side) {
                fail("an offer that a rejection covers", offer.id, offer);
            }
            rejected.extend(Scope::of(choice, &offer.candidate, side).map(|scope| (offer.id, scope)));
            accepted.extend((choice == Choice::Accept).then_some((offer.id, offer)));
        }
        assert!(self.returned.iter().eq(accepted.values().copied()), "{:?} for {accepted:?}", self.returned);
        if self.is_complete && accepted.len() < self.most {
            let shown: BTreeSet<_> = self.shown.iter().map(|offer| (offer.id, &offer.candidate)).collect();
            for (&id, expectation) in expected.iter().filter(|(id, _)| !accepted.contains_key(id)) {
                let mut unshown = expectation.candidates.iter().filter(|&it| !shown.contains(&(id, it)));
                if let Some(missed) = unshown.find(|it| !Scope::any_covers(&rejected, id, it, &expectation.side)) {
                    fail("a candidate was never shown", id, missed);
                }
            }
        }
    }
}

/// Asks every engine with choosers that reject all, and with another, and on a budget.
pub fn verify_demodulation(terms: &Terms, checker: &mut Checker, random: &mut Random, expectation: Expectation) {
    let (side, main) = (build_clause(terms, &expectation.side), build_clause(terms, &expectation.main));
    let (expected, answer) = (BTreeMap::from([(0, expectation)]), &mut Rewrites::default());
    for engine in ENGINES {
        let options = random.pick(&Vec::from_iter(on_each_path(Options::default().engine(engine))));
        let limited = (Taste::any(random), 1 << random.below(12));
        let unlimited = [Taste::NOTHING, Taste::NO_INSTANCE, Taste::any(random)].map(|taste| (taste, u64::MAX));
        for (taste, budget) in unlimited.into_iter().chain([limited]) {
            let dialogue = Dialogue::hold(terms, &expected, (taste, 1), answer, |choose, answer| {
                let (sides, options) = (&expected[&0].sides, options.budget(budget));
                checker.demodulate_scoped(terms, &side, sides, &main, &options, choose, answer).unwrap();
            });
            assert!(dialogue.is_complete || budget != u64::MAX, "{dialogue:?}");
        }
    }
}
