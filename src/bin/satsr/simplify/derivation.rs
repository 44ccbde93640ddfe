//! The names and parents of shortened clauses.
//!
//! A TSTP name stands for one formula, so a shortened clause gets a name of its own. A parent must be somewhere to look
//! up, so a premise that is in neither the input nor the output gives way to its own parents.

use std::collections::{HashMap, HashSet};

use satsr::text::ProblemClause;

use super::fixpoint::{Outcome, Version};

pub struct Derivation<'a> {
    clauses: &'a [ProblemClause],
    outcome: &'a Outcome,
    /// How many input clauses have each name.
    uses: HashMap<&'a str, usize>,
    new_names: HashMap<Version, String>,
}

impl<'a> Derivation<'a> {
    pub fn new(clauses: &'a [ProblemClause], outcome: &'a Outcome) -> Self {
        let mut uses = HashMap::new();
        clauses.iter().for_each(|clause| *uses.entry(clause.name.as_str()).or_default() += 1);
        // A new name ends in `_sr` and a number, so only those from one old name could be equal.
        let (mut new_names, mut attempts) = (HashMap::new(), HashMap::new());
        for (index, state) in outcome.survivors().filter(|(_, state)| !state.cuts.is_empty()) {
            let old = &clauses[index].name;
            let attempt = attempts.entry(old.trim_matches(['\'', '"'])).or_insert(0);
            let name = loop {
                *attempt += 1;
                let name = suffixed(old, *attempt);
                if !uses.contains_key(name.as_str()) {
                    break name;
                }
            };
            new_names.insert(Version { clause: index, cuts: state.cuts.len() }, name);
        }
        Self { clauses, outcome, uses, new_names }
    }

    /// The name of a version that is in the input or the output.
    pub fn name(&self, version: Version) -> Option<&str> {
        let name =
            if version.cuts == 0 { Some(&self.clauses[version.clause].name) } else { self.new_names.get(&version) };
        name.map(String::as_str)
    }

    pub fn is_ambiguous(&self, name: &str) -> bool {
        self.uses.get(name).is_some_and(|&uses| uses > 1)
    }

    /// The input clause, and then the premises in the order of the input.
    pub fn parents(&self, shortened: Version) -> Vec<&str> {
        let (mut parents, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = Vec::from(self.last_step(shortened));
        while let Some(version) = pending.pop() {
            if seen.insert(version) {
                match self.name(version) {
                    Some(name) => parents.push((version, name)),
                    None => pending.extend(self.last_step(version)),
                }
            }
        }
        parents.sort_unstable_by_key(|(version, _)| (version.clause != shortened.clause, version.clause, version.cuts));
        parents.into_iter().map(|(_, name)| name).collect()
    }

    /// The side and the main premise.
    fn last_step(&self, version: Version) -> [Version; 2] {
        let cuts = version.cuts - 1;
        [self.outcome.clauses[version.clause].cuts[cuts].premise, Version { cuts, ..version }]
    }
}

/// `name_sr`, then `name_sr2` and so on.
fn suffixed(name: &str, attempt: usize) -> String {
    let suffix = if attempt == 1 { "_sr".to_owned() } else { format!("_sr{attempt}") };
    match name.chars().next() {
        Some('a'..='z') => format!("{name}{suffix}"),
        Some(quote @ ('\'' | '"')) => format!("{}{suffix}{quote}", &name[..name.len() - 1]),
        _ => format!("'{name}{suffix}'"),
    }
}
