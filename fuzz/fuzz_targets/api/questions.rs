//! Checks and queries, against the oracle.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::ptr::null_mut;

use satsr::{Rule, Verdict};
use satsr_fuzz::model::oracle::Truth;

use crate::abi::*;
use crate::host::Host;

fn verdict(code: u32, position: u32) -> Verdict {
    [Verdict::None, Verdict::Subsumed, Verdict::Resolved(position as usize), Verdict::Unknown][code as usize]
}

/// The context of [`meddle`].
struct Meddler {
    handle: Object,
    set: Object,
}

/// Vetoes odd ids, after calling back into the library.
unsafe extern "C" fn meddle(context: *mut c_void, id: u64, _: u32, _: u32) -> bool {
    // SAFETY: `Host::query` passes a live `Meddler`.
    let Meddler { handle, set } = unsafe { context.cast::<Meddler>().read() };
    assert_eq!(c!([sr_set_remove(set, id), sr_set_free(set), sr_collect(handle, null_mut(), 0)]), [ERROR_BUSY; 3]);
    let (mut stored, mut answer) = (Words::default(), Conclusion::default());
    assert_eq!(c!([sr_set_get(set, id, &mut stored), sr_check(handle, stored, stored, &mut answer)]), [OK; 2]);
    assert!(matches!(verdict(answer.verdict, 0), Verdict::Subsumed | Verdict::Unknown));
    id.is_multiple_of(2)
}

impl Host<'_> {
    /// A rule, with its number and position in the C ABI.
    fn any_rule(&mut self) -> (Rule, u32, u32) {
        let (code, position) = (self.random.below(7).saturating_sub(2), self.random.below(4));
        let rule =
            [Rule::Both, Rule::Subsumption, Rule::Resolution, Rule::ResolutionAt(position), Rule::SetSubsumption][code];
        (rule, code as u32, position as u32)
    }

    fn right_verdicts(&self, side: &[u32], main: &[u32], rule: Rule) -> Option<Vec<Verdict>> {
        Some(Truth::of(&self.read(side)?, &self.read(main)?)?.verdicts(rule))
    }

    pub fn check(&mut self) {
        let (handle, (rule, code, position)) = (self.any_handle(), self.any_rule());
        let (side_ids, main_ids, mut answer) = (self.any_clause(), self.any_clause(), Conclusion::default());
        let (side, main) = (Words::of(&side_ids), Words::of(&main_ids));
        if !self.attempt(|| match rule {
            Rule::Both => c!(sr_check(handle, side, main, &mut answer)),
            Rule::Subsumption => c!(sr_check_subsumption(handle, side, main, &mut answer)),
            Rule::Resolution => c!(sr_check_resolution(handle, side, main, &mut answer)),
            Rule::SetSubsumption => c!(sr_check_set_subsumption(handle, side, main, &mut answer)),
            _ => c!(sr_check_resolution_at(handle, side, main, position, &mut answer)),
        }) {
            return;
        }
        let found = verdict(answer.verdict, answer.position);
        require_conclusion(&answer, &main_ids);
        self.require_excuse(answer.complete);
        assert_eq!(answer.complete, found != Verdict::Unknown);
        let right = self.right_verdicts(&side_ids, &main_ids, rule);
        assert!(!answer.complete || right.is_none_or(|right| right.contains(&found)));

        let mut witness = Witness::default();
        let has_witness = self.attempt(|| match (rule, found) {
            (Rule::SetSubsumption, Verdict::Subsumed) => {
                c!(sr_get_rule_witness(handle, side, main, code, 0, &mut witness))
            }
            _ => c!(sr_get_witness(handle, side, main, answer.verdict, answer.position, &mut witness)),
        });
        assert_eq!(has_witness, matches!(found, Verdict::Subsumed | Verdict::Resolved(_)));
        if has_witness && let (Some(side), Some(main)) = (self.read(&side_ids), self.read(&main_ids)) {
            self.read_witness(&witness).check_verdict((&side, &main), rule, found).unwrap();
        }
    }

    pub fn condense(&mut self) {
        let (handle, mut answer) = (self.any_handle(), Condensation::default());
        let ids = [self.any_clause(), self.any_clause()].concat();
        if !self.attempt(|| c!(sr_condense(handle, Words::of(&ids), &mut answer))) {
            return;
        }
        self.require_excuse(answer.complete);
        let kept = Vec::from_iter(c!(copied(answer.kept, answer.clause.length)).into_iter().map(|at| at as usize));
        assert!(kept.iter().map(|&at| ids[at]).eq(c!(copied(answer.clause.start, answer.clause.length))));
        if let Some(clause) = self.read(&ids) {
            self.read_witness(&answer.witness).check_condensation(&clause, &kept, answer.complete).unwrap();
        }
    }

    pub fn query(&mut self) {
        let ((index, excluded), (rule, code, position)) = (self.any_place(), self.any_rule());
        let (is_forward, is_flat, has_filter) =
            (self.random.percent(50), self.random.percent(40), self.random.percent(30));
        let given = if is_flat { self.any_flat() } else { self.any_clause() };
        let (set, words, mut query) = (self.sets[index].object, Words::of(&given), null_mut());
        let mut meddler = Meddler { handle: self.handle, set };
        assert_eq!(c!([sr_query_new(&mut query), sr_query_use_rule(query, code, position)]), [OK; 2]);
        let most = if is_forward { usize::MAX } else { self.random.pick(&[usize::MAX, usize::MAX, 0, 1, 2]) };
        assert_eq!(c!([sr_query_exclude(query, excluded), sr_query_use_hit_limit(query, most)]), [OK; 2]);
        assert_eq!(c!(sr_query_use_filter(query, has_filter.then_some(meddle), (&raw mut meddler).cast())), OK);
        let (mut answer, terms_before) = (Conclusion::default(), self.term_count());
        let is_answered = self.attempt(|| match (is_forward, is_flat) {
            (true, false) => c!(sr_set_forward(set, words, query, &mut answer)),
            (true, true) => c!(sr_set_forward_flat(set, words, query, &mut answer)),
            (false, false) => c!(sr_set_backward(set, words, query, self.hits)),
            (false, true) => c!(sr_set_backward_flat(set, words, query, self.hits)),
        });
        c!(sr_query_free(query));
        assert_eq!(self.term_count(), terms_before, "a query leaves nothing behind");
        if !is_answered {
            return;
        }
        let clause = if is_flat { self.build_clause(&given, given.len()).unwrap() } else { given };
        let mut right = BTreeMap::new();
        for (&id, stored) in &self.sets[index].clauses {
            let (side, main) = if is_forward { (stored, &clause) } else { (&clause, stored) };
            let Some(verdicts) = self.right_verdicts(side, main, rule) else { return };
            if verdicts != [Verdict::None] && id != excluded && (!has_filter || id.is_multiple_of(2)) {
                right.insert(id, verdicts);
            }
        }
        if !is_forward {
            return self.verify_backward(&right, most);
        }
        if !is_flat {
            require_conclusion(&answer, &clause);
        }
        self.verify_forward(&answer, &right);
    }

    fn verify_forward(&self, answer: &Conclusion, right: &BTreeMap<u64, Vec<Verdict>>) {
        self.require_excuse(answer.complete);
        let is_subsumed = right.values().any(|verdicts| verdicts[0] == Verdict::Subsumed);
        match verdict(answer.verdict, answer.position) {
            Verdict::None => assert!(answer.complete && right.is_empty()),
            Verdict::Unknown => assert!(!answer.complete),
            found => {
                assert!(right[&answer.premise].contains(&found));
                assert!(!answer.complete || is_subsumed == (found == Verdict::Subsumed));
            }
        }
    }

    fn verify_backward(&self, right: &BTreeMap<u64, Vec<Verdict>>, most: usize) {
        let (hits, is_complete) =
            c!((copied(sr_hits_array(self.hits), sr_hits_count(self.hits)), sr_hits_complete(self.hits)));
        self.require_excuse(is_complete);
        assert!(hits.iter().all(|hit| right[&hit.id].contains(&verdict(hit.verdict, hit.position))));
        assert!(hits.is_sorted_by(|one, next| one.id < next.id) && hits.len() <= most);
        assert!(!is_complete || hits.len() == right.len().min(most));
    }
}

fn require_conclusion(answer: &Conclusion, main: &[u32]) {
    let shortened = match verdict(answer.verdict, answer.position) {
        Verdict::Resolved(cut) => [&main[..cut], &main[cut + 1..]].concat(),
        _ => Vec::new(),
    };
    assert_eq!(c!(copied(answer.clause.start, answer.clause.length)), shortened);
}
