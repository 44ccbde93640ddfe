//! A careless program: its handle, its sets, and what it believes they hold.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString};
use std::path::Path;
use std::ptr::null_mut;

use satsr::{Predicate, flat};
use satsr_fuzz::model::random::Random;
use satsr_fuzz::model::tree::{Lit, Tree};

use crate::abi::*;

#[derive(Default)]
pub struct Set {
    /// NULL until it is made.
    pub object: Object,
    pub clauses: BTreeMap<u64, Vec<u32>>,
}

pub struct Host<'a> {
    pub random: Random<'a>,
    pub handle: Object,
    pub hits: Object,
    pub sets: [Set; 2],
    /// Ids that were valid once.
    pub terms: Vec<u32>,
    pub literals: Vec<u32>,
    pub symmetric: Vec<u32>,
    pub is_limited: bool,
    pub is_cancelled: bool,
}

impl<'a> Host<'a> {
    pub fn new(random: Random<'a>) -> Self {
        let (mut handle, mut hits, mut variable) = (null_mut(), null_mut(), 0);
        assert_eq!(c!(sr_handle_new(&mut handle) | sr_hits_new(&mut hits)), OK);
        assert_eq!(c!(sr_make_variable(handle, 0, &mut variable)), OK);
        let (mut sets, literals, symmetric): ([Set; 2], _, _) = Default::default();
        assert_eq!(c!(sr_set_new(handle, 3, &mut sets[0].object)), OK);
        let terms = vec![variable];
        Self { random, handle, hits, sets, terms, literals, symmetric, is_limited: false, is_cancelled: false }
    }

    pub fn record(&self, path: &Path) {
        let path = CString::new(path.as_os_str().as_encoded_bytes()).unwrap();
        assert_eq!(c!(sr_record_start(self.handle, path.as_ptr())), OK);
    }

    pub fn step(&mut self) {
        match self.random.below(20) {
            0..=2 => self.make_term(),
            3..=5 => self.make_literal(),
            6 => self.make_flat(),
            7 => self.name(),
            8 => self.convert(),
            9 | 10 => self.check(),
            11..=13 => self.insert(),
            14 => self.remove(),
            15..=17 => self.query(),
            18 => self.configure(),
            _ => self.tidy(),
        }
        for set in self.sets.iter().filter(|set| !set.object.is_null()) {
            let mut size = 0;
            assert_eq!((c!(sr_set_size(set.object, &mut size)), size), (OK, set.clauses.len()));
            set.clauses.iter().for_each(|(&id, clause)| assert_eq!(set.get(id), *clause));
        }
    }

    /// Makes a call that may fail, and returns whether it succeeded.
    pub fn attempt(&self, call: impl FnOnce() -> u32) -> bool {
        let before = self.term_count();
        let status = call();
        if status != OK {
            let message = c!(CStr::from_ptr(sr_last_error()));
            assert!(status < ERROR_INTERNAL && !message.is_empty(), "status {status}: {message:?}");
            assert_eq!(self.term_count(), before, "{message:?} changed the store");
        }
        status == OK
    }

    pub fn term_count(&self) -> u64 {
        let mut count = 0;
        assert_eq!(c!(sr_get_statistic(self.handle, STATISTIC_TERMS, &mut count)), OK);
        count
    }

    /// The handle, or now and then NULL.
    pub fn any_handle(&mut self) -> Object {
        if self.random.below(64) == 63 { null_mut() } else { self.handle }
    }

    /// Mostly an id of the kind that is wanted.
    pub fn any_id(&mut self, wants_literal: bool) -> u32 {
        let mistake = self.random.below(64);
        let pool = if wants_literal == (mistake == 63) { &self.terms } else { &self.literals };
        match mistake {
            _ if pool.is_empty() => 0,
            61 => self.random.pick(pool) ^ 1 << self.random.below(32),
            62 => self.random.below(256) as u32,
            _ => self.random.pick(pool),
        }
    }

    pub fn any_ids(&mut self, count: usize, wants_literals: bool) -> Vec<u32> {
        (0..count).map(|_| self.any_id(wants_literals)).collect()
    }

    pub fn any_clause(&mut self) -> Vec<u32> {
        let length = self.random.below(5);
        self.any_ids(length, true)
    }

    /// A clause as trees, unless they would be large.
    pub fn read(&self, clause: &[u32]) -> Option<Vec<Lit>> {
        let mut allowance = 500;
        let literal = |&id: &u32| {
            let (Node { kind, number, .. }, arguments) = self.read_node(id, &mut allowance)?;
            let predicate = match kind {
                flat::EQUAL | flat::UNEQUAL => Predicate::Equality,
                _ if self.symmetric.contains(&number) => Predicate::Symmetric(number),
                _ => Predicate::Plain(number),
            };
            Some(Lit { positive: matches!(kind, flat::POSITIVE | flat::EQUAL), predicate, arguments })
        };
        clause.iter().map(literal).collect()
    }

    fn read_node(&self, id: u32, allowance: &mut usize) -> Option<(Node, Vec<Tree>)> {
        *allowance = allowance.checked_sub(1)?;
        let (mut node, mut argument, mut arguments) = (Node::default(), 0, Vec::new());
        assert_eq!(c!(sr_get_node(self.handle, id, &mut node)), OK);
        for position in 0..node.arity {
            assert_eq!(c!(sr_get_argument(self.handle, id, position, &mut argument)), OK);
            arguments.push(match self.read_node(argument, allowance)? {
                (Node { kind: flat::VARIABLE, number, .. }, _) => Tree::Variable(number),
                (Node { number, .. }, below) => Tree::function(number, below),
            });
        }
        Some((node, arguments))
    }

    fn insert(&mut self) {
        let (index, id) = self.any_place();
        let object = self.sets[index].object;
        let is_stored = match self.random.below(4) {
            0 => {
                let flat = self.any_flat();
                self.attempt(|| c!(sr_set_insert_flat(object, id, Words::of(&flat))))
            }
            // The set's own memory, which the insertion may move.
            1 => {
                let (other, mut stored) = (self.any_place().1, Words::default());
                self.attempt(|| c!(sr_set_get(object, other, &mut stored)))
                    && self.attempt(|| c!(sr_set_insert(object, id, stored)))
            }
            _ => {
                let clause = self.any_clause();
                let is_stored = self.attempt(|| c!(sr_set_insert(object, id, Words::of(&clause))));
                assert!(!is_stored || self.sets[index].get(id) == clause);
                is_stored
            }
        };
        if is_stored {
            let clause = self.sets[index].get(id);
            self.literals.extend(&clause);
            assert_eq!(self.sets[index].clauses.insert(id, clause), None);
        }
    }

    fn remove(&mut self) {
        let (index, id) = self.any_place();
        let is_removed = self.attempt(|| c!(sr_set_remove(self.sets[index].object, id)));
        assert_eq!(is_removed, self.sets[index].clauses.remove(&id).is_some());
    }

    /// A set, and an id in it.
    pub fn any_place(&mut self) -> (usize, u64) {
        (self.random.below(4) / 3, (self.random.below(24) as u64).wrapping_sub(2))
    }

    fn configure(&mut self) {
        let (handle, value) = (self.any_handle(), self.random.below(5) as u32);
        match self.random.below(5) {
            0 => assert_eq!(self.attempt(|| c!(sr_use_engine(handle, value))), value < 3 && !handle.is_null()),
            1 => drop(self.attempt(|| c!(sr_use_vectors(handle, value)))),
            2 => drop(self.attempt(|| c!(sr_use_shared_match_set(handle, value > 1)))),
            3 => {
                self.is_limited = value == 0;
                let steps = if self.is_limited { self.random.below(64) as u64 } else { u64::MAX };
                assert_eq!(c!(sr_use_budget(self.handle, steps)), OK);
            }
            _ => {
                self.is_cancelled = value == 0;
                c!(if self.is_cancelled { sr_cancel(self.handle) } else { sr_resume(self.handle) });
            }
        }
    }

    fn tidy(&mut self) {
        if self.random.percent(30) {
            let (index, directions, mut object) = (self.random.below(2), self.random.below(5) as u32, null_mut());
            assert_eq!(c!(sr_set_free(self.sets[index].object)), OK);
            self.attempt(|| c!(sr_set_new(self.handle, directions, &mut object)));
            self.sets[index] = Set { object, clauses: BTreeMap::new() };
            return;
        }
        let keep = [self.any_clause(), self.any_ids(2, false)].concat();
        let stored = |host: &Self| -> Vec<_> {
            host.sets.iter().flat_map(|set| set.clauses.values()).map(|clause| host.read(clause)).collect()
        };
        let before = stored(self);
        if self.attempt(|| c!(sr_collect(self.handle, keep.as_ptr(), keep.len()))) {
            // One stale id stays in each pool.
            for pool in [&mut self.terms, &mut self.literals] {
                let last = pool.last().copied();
                pool.retain(|&id| Some(id) == last || c!(sr_get_node(self.handle, id, &mut Node::default())) == OK);
            }
        }
        assert_eq!(stored(self), before);
    }
}

impl Set {
    fn get(&self, id: u64) -> Vec<u32> {
        let mut clause = Words::default();
        assert_eq!(c!(sr_set_get(self.object, id, &mut clause)), OK);
        c!(copied(clause.start, clause.length))
    }
}

impl Drop for Host<'_> {
    fn drop(&mut self) {
        assert_eq!(c!(sr_record_stop(self.handle)), OK);
        // Sets outlive their handle.
        c!(sr_handle_free(self.handle));
        self.sets.iter().for_each(|set| assert_eq!(c!(sr_set_free(set.object)), OK));
        c!(sr_hits_free(self.hits));
    }
}
