//! The two rules by exhaustive search, straight from their definitions. It shares no code with the library.

use satsr::{Rule, Verdict};

use super::tree::{Lit, Tree};

/// The search is exponential, so it gives up after looking at this many landings.
const PATIENCE: usize = 300_000;

/// All that holds of a pair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Truth {
    pub subsumed: bool,
    /// Every position that subsumption resolution can cut.
    pub cuts: Vec<usize>,
}

impl Truth {
    /// Nothing, if the search gave up.
    pub fn of(side: &[Lit], main: &[Lit]) -> Option<Self> {
        let mut rows = Vec::new();
        for pattern in side {
            let row = landings(pattern, main);
            if row.is_empty() {
                return Some(Self::default());
            }
            rows.push(row);
        }
        let mut patience = PATIENCE;
        let mut holds = |cut: Option<usize>| {
            let is_allowed = |landing: &&Landing| landing.complemented == (Some(landing.position) == cut);
            let rows: Vec<_> = rows.iter().map(|row| row.iter().filter(is_allowed).collect()).collect();
            search(&rows, cut.is_none(), cut.is_some(), &mut patience)
        };
        let mut truth = Self { subsumed: side.len() <= main.len() && holds(None)?, cuts: Vec::new() };
        for position in 0..main.len() {
            if holds(Some(position))? {
                truth.cuts.push(position);
            }
        }
        Some(truth)
    }

    /// Every verdict that is right for `rule`.
    pub fn verdicts(&self, rule: Rule) -> Vec<Verdict> {
        let is_asked =
            |&&cut: &&usize| matches!(rule, Rule::Both | Rule::Resolution) || rule == Rule::ResolutionAt(cut);
        let cuts: Vec<_> = self.cuts.iter().filter(is_asked).map(|&cut| Verdict::Resolved(cut)).collect();
        match rule {
            Rule::Both | Rule::Subsumption if self.subsumed => vec![Verdict::Subsumed],
            _ if cuts.is_empty() => vec![Verdict::None],
            _ => cuts,
        }
    }
}

type Bindings<'a> = Vec<(u32, &'a Tree)>;

/// One way in which a literal of the side premise becomes one of the main premise, or its complement.
struct Landing<'a> {
    position: usize,
    complemented: bool,
    bindings: Bindings<'a>,
}

fn landings<'a>(pattern: &Lit, main: &'a [Lit]) -> Vec<Landing<'a>> {
    let mut found = Vec::new();
    let swapped = pattern.swapped();
    for (position, target) in main.iter().enumerate().filter(|(_, target)| target.predicate == pattern.predicate) {
        for pattern in std::iter::once(pattern).chain(&swapped) {
            let mut bindings = Vec::new();
            if match_all(&pattern.arguments, &target.arguments, &mut bindings) {
                found.push(Landing { position, complemented: pattern.positive != target.positive, bindings });
            }
        }
    }
    found
}

fn match_all<'a>(patterns: &[Tree], targets: &'a [Tree], bindings: &mut Bindings<'a>) -> bool {
    patterns.len() == targets.len()
        && patterns.iter().zip(targets).all(|pair| match pair {
            (Tree::Variable(number), target) => match bindings.iter().find(|binding| binding.0 == *number) {
                Some(binding) => binding.1 == target,
                None => {
                    bindings.push((*number, target));
                    true
                }
            },
            (Tree::Function(one, patterns), Tree::Function(other, targets)) => {
                one == other && match_all(patterns, targets, bindings)
            }
            _ => false,
        })
}

fn agree(one: &Bindings, other: &Bindings) -> bool {
    one.iter().all(|(variable, tree)| other.iter().all(|binding| binding.0 != *variable || binding.1 == *tree))
}

/// Whether one landing can be taken from each row, all under one substitution.
fn search(rows: &[Vec<&Landing>], distinct: bool, needs_complement: bool, patience: &mut usize) -> Option<bool> {
    if needs_complement && !rows.iter().flatten().any(|landing| landing.complemented) {
        return Some(false);
    }
    let Some(shortest) = (0..rows.len()).min_by_key(|&row| rows[row].len()) else { return Some(true) };
    for taken in &rows[shortest] {
        *patience = patience.checked_sub(rows.iter().map(Vec::len).sum())?;
        let fits = |other: &&Landing| {
            !(distinct && other.position == taken.position) && agree(&taken.bindings, &other.bindings)
        };
        let others = rows[..shortest].iter().chain(&rows[shortest + 1..]);
        let rest: Vec<_> = others.map(|row| row.iter().copied().filter(fits).collect()).collect();
        if search(&rest, distinct, needs_complement && !taken.complemented, patience)? {
            return Some(true);
        }
    }
    Some(false)
}
