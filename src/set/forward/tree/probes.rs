//! Eight of a clause's rarest features, a byte each. They rule out nearly all that its signature does, and one cache line
//! holds those of eight clauses.

use crate::set::features::layout::{PATH_WORDS, PREDICATES, Signature};
use crate::set::features::popularity::Popularity;
use crate::support::simd::Ones;

const _: () = assert!(PATH_WORDS == 4, "a byte names a bit in half a signature");

/// Four bit numbers in the first half of a signature, which has the paths, and four in the second.
#[derive(Clone, Copy)]
pub(super) struct Probes(pub(super) [[u8; 4]; 2]);

impl Probes {
    /// Features in `known` are passed over, since every query that gets to the clause offers them.
    #[inline(always)]
    pub(super) fn new(required: &Signature, known: &Signature, popularity: &Popularity) -> Self {
        // Where there are too few, any bit that the clause requires will do. It has a path, and a predicate.
        let any_path = (0..PATH_WORDS).find_map(|word| Ones(required.0[word]).next().map(|bit| 64 * word + bit));
        let any_predicate = 64 * PREDICATES + required.0[PREDICATES].trailing_zeros() as usize;
        let rarest = |words: std::ops::Range<usize>, filler: usize| {
            let mut rarest = [u32::MAX << 8 | u32::from(filler as u8); 4];
            for word in words {
                for feature in Ones(required.0[word] & !known.0[word]).map(|bit| 64 * word + bit) {
                    let mut entry = u32::from(popularity.count(feature)) << 8 | u32::from(feature as u8);
                    for kept in &mut rarest {
                        (*kept, entry) = (entry.min(*kept), entry.max(*kept));
                    }
                }
            }
            rarest.map(|entry| entry as u8)
        };
        Self([
            rarest(0..PATH_WORDS, any_path.expect("a predicate is a path")),
            rarest(PATH_WORDS..PREDICATES, any_predicate),
        ])
    }
}
