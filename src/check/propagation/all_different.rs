//! Counts values, for clauses such as "there are at most n things".
//!
//! Two variables *must differ* if they meet in a row that has no cell which gives both one value. A clique of k such
//! variables needs k values. Arc consistency sees only pairs, and would leave a search through all permutations, so
//! this module finds the cliques of a goal and tests each as a whole.
//!
//! A few reflexive cells only *exempt* their values: then the members that have lost those values must differ.

use super::domains::{Domains, members};
use super::tables::{NO_VALUE, Tables};
use crate::error::OutOfMemory;
use crate::matching::Bipartite;
use crate::support::grow::{Grow, try_insert};
use crate::support::hash::{self, FastMap};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::Ones;

/// One decision and arc consistency settle a triangle.
const SMALLEST_CLIQUE: usize = 4;
/// How many shared variables of a row are compared.
const MOST_VARIABLES_OF_ROW: usize = 8;
/// Cliques overlap, so growing them stops once each edge has been looked at this often on average.
const VISITS_OF_EDGE: usize = 8;
const MOST_DIAGONAL_WORDS: usize = 1 << 20;

/// Two variables that must differ, and why. The fields are in the order that sorts alike reasons together.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    table: u32,
    is_positive: bool,
    projections: (u32, u32),
    variables: (u32, u32),
    row: u32,
}

impl Edge {
    /// Whether both come from the same two slots, in rows of one sign.
    fn is_like(&self, other: &Self) -> bool {
        (self.table, self.is_positive, self.projections) == (other.table, other.is_positive, other.projections)
    }
}

#[derive(Default)]
pub(super) struct AllDifferent {
    pub(super) smallest_lazy_clique: usize,
    /// For two projections: where `diagonals` has the cells at which they agree, unless they have no value in common.
    diagonal_starts: FastMap<(u32, u32), Option<usize>>,
    diagonals: Vec<u64>,
    edges: Vec<Edge>,
    /// The edges that hold but for the `exempt` values.
    weak_edges: Vec<Edge>,
    exempt: Vec<u64>,
    /// By variable: the other end of each of its edges, and the edge. `starts` has one more entry than there are
    /// variables.
    arcs: Vec<(u32, u32)>,
    starts: Vec<u32>,
    /// The members of the cliques, one after another, and where each ends.
    cliques: Vec<u32>,
    ends: Vec<usize>,
    /// How many of them come first, and need no weak edge.
    strong_cliques: usize,
    /// By variable: whether a clique has it, and how many members of the growing clique it must differ from.
    is_covered: Vec<bool>,
    hits: Vec<u32>,
    seeds: Vec<u32>,
    neighbours: Vec<u32>,
    counted: Vec<u32>,
    values: Vec<u64>,
    graph: ValueGraph,
    bipartite: Bipartite,
}

impl AllDifferent {
    pub(super) fn forget_pair(&mut self) {
        self.diagonal_starts.clear();
        self.diagonals.clear();
    }

    /// Finds the cliques of a goal, and takes from each the values that cannot be part of it. Returns whether a solution
    /// is still possible.
    pub(super) fn start(&mut self, tables: &Tables, domains: &mut Domains, meter: &mut Meter) -> Result<bool, Stop> {
        self.cliques.clear();
        self.ends.clear();
        if tables.variables() < SMALLEST_CLIQUE {
            return Ok(true);
        }
        self.find_edges(tables, domains, meter)?;
        self.find_cliques(tables.variables(), meter)?;
        self.strong_cliques = self.ends.len();
        for clique in cliques(&self.cliques, &self.ends) {
            let arcs = clique.iter().flat_map(|&member| {
                let arcs = &self.arcs[range(&self.starts, member)];
                arcs.iter().filter(move |&&(to, _)| to > member && clique.binary_search(&to).is_ok())
            });
            self.graph.build(tables, domains, clique, arcs.map(|&(_, edge)| self.edges[edge as usize]), meter)?;
            if !self.graph.has_room(tables, clique.len(), meter)? || !self.graph.has_cells(tables, domains) {
                return Ok(false);
            }
            for member in clique.iter().map(|&member| member as usize) {
                if !domains.restrict(tables, member, &self.graph.values)? {
                    return Ok(false);
                }
            }
        }
        if !self.weak_edges.is_empty() {
            self.edges.try_extend(self.weak_edges.iter().copied())?;
            self.find_cliques(tables.variables(), meter)?;
        }
        for clique in cliques(&self.cliques, &self.ends).filter(|clique| clique.len() >= self.smallest_lazy_clique) {
            clique.iter().for_each(|&member| domains.make_lazy(member as usize));
        }
        Ok(true)
    }

    /// Variables that have fewer values among them than they need, if there are any.
    pub(super) fn crowded(
        &mut self,
        tables: &Tables,
        domains: &Domains,
        meter: &mut Meter,
    ) -> Result<Option<impl Iterator<Item = usize>>, Stop> {
        for (index, clique) in cliques(&self.cliques, &self.ends).enumerate() {
            let is_exempt = |member: u32| overlap(domains.values(tables, member as usize), &self.exempt);
            self.counted.clear();
            self.counted.make_room(clique.len())?;
            self.counted.extend(clique.iter().filter(|&&member| index < self.strong_cliques || !is_exempt(member)));
            let clique = &self.counted;
            // Propagation has taken the values of the other members from these.
            let open = || clique.iter().map(|&member| domains.size(member as usize)).filter(|&size| size > 1);
            meter.spend(1 + clique.len() / 4)?;
            if open().min().is_none_or(|fewest| fewest >= open().count()) {
                continue;
            }
            self.bipartite.reset(clique.len(), tables.value_count())?;
            let allows = |member: usize, value| domains.has_value(tables, clique[member] as usize, value);
            let list =
                |member: usize, set: &mut [u64]| set.copy_from_slice(domains.values(tables, clique[member] as usize));
            if !self.bipartite.repair(allows, list, meter)? {
                return Ok(Some(self.bipartite.crowded_rows().map(|member| self.counted[member] as usize)));
            }
        }
        Ok(None)
    }

    fn find_edges(&mut self, tables: &Tables, domains: &Domains, meter: &mut Meter) -> Result<(), Stop> {
        self.edges.clear();
        self.weak_edges.clear();
        self.exempt.refill(tables.value_words, 0)?;
        for row in 0..tables.rows.len() {
            let slots = || tables.slots_of(row).take(MOST_VARIABLES_OF_ROW);
            for (position, (first, one)) in slots().enumerate() {
                for (second, other) in slots().skip(position + 1).filter(|&(_, other)| other != one) {
                    let (table, is_positive) = (tables.rows[row].table as u32, tables.rows[row].is_positive);
                    let (one, other) =
                        if tables.is_reversible(row) && one > other { (other, one) } else { (one, other) };
                    let (projections, variables) = ((first as u32, second as u32), (one as u32, other as u32));
                    self.consider(
                        tables,
                        domains,
                        Edge { table, is_positive, projections, variables, row: row as u32 },
                        meter,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Keeps an edge if its row has no reflexive cell, or as a weak one if most of its cells are not.
    fn consider(&mut self, tables: &Tables, domains: &Domains, edge: Edge, meter: &mut Meter) -> Result<(), Stop> {
        let Some(start) = self.diagonal(tables, edge.projections, meter)? else { return Ok(()) };
        meter.spend(1 + tables.cell_words / 16)?;
        let (cells, values) =
            (domains.cells::<0>(tables, edge.row as usize), tables.values(edge.projections.0 as usize));
        let reflexive = || cells.iter().zip(&self.diagonals[start..]).map(|(cells, diagonal)| cells & diagonal);
        let has_value = |variable: u32, value: u32| domains.has_value(tables, variable as usize, value as usize);
        let mut shared = reflexive()
            .enumerate()
            .flat_map(|(word, bits)| Ones(bits).map(move |bit| values[64 * word + bit]))
            .filter(|&value| has_value(edge.variables.0, value) && has_value(edge.variables.1, value))
            .peekable();
        if shared.peek().is_none() {
            return Ok(self.edges.try_push(edge)?);
        }
        let count = reflexive().map(u64::count_ones).sum::<u32>();
        if 2 * count <= cells.iter().map(|word| word.count_ones()).sum() {
            meter.spend(count as usize / 4)?;
            shared.for_each(|value| insert(&mut self.exempt, value));
            self.weak_edges.try_push(edge)?;
        }
        Ok(())
    }

    /// Variables that can never have the same value tell counting nothing, and get `None`.
    fn diagonal(&mut self, tables: &Tables, projections: (u32, u32), meter: &mut Meter) -> Result<Option<usize>, Stop> {
        if let Some(&start) = self.diagonal_starts.get(&projections) {
            return Ok(start);
        }
        if self.diagonals.len() + self.diagonal_starts.len() > MOST_DIAGONAL_WORDS {
            self.forget_pair();
        }
        meter.spend(8 * tables.cell_words)?;
        let [first, second] = [projections.0, projections.1].map(|projection| tables.values(projection as usize));
        self.values.refill(tables.value_words, 0)?;
        first.iter().filter(|&&value| value != NO_VALUE).for_each(|&value| insert(&mut self.values, value));
        let may_agree = second.iter().any(|&value| value != NO_VALUE && has(&self.values, value));
        let start = may_agree.then_some(self.diagonals.len());
        if may_agree {
            self.diagonals.try_extend(first.chunks(64).zip(second.chunks(64)).map(|(first, second)| {
                first.iter().zip(second).rev().fold(0, |word, (first, second)| word << 1 | u64::from(first == second))
            }))?;
        }
        try_insert(&mut self.diagonal_starts, projections, start)?;
        Ok(start)
    }

    fn list_arcs(&mut self, variables: usize) -> Result<(), OutOfMemory> {
        // Each start is first the end of its list, and moves down as the list is filled.
        self.starts.refill(variables + 1, 0)?;
        for &Edge { variables: (one, other), .. } in &self.edges {
            self.starts[one as usize] += 1;
            self.starts[other as usize] += 1;
        }
        (0..variables).for_each(|variable| self.starts[variable + 1] += self.starts[variable]);
        self.arcs.refill(2 * self.edges.len(), (0, 0))?;
        for (edge, &Edge { variables: (one, other), .. }) in (0..).zip(&self.edges) {
            for (from, to) in [(one, other), (other, one)] {
                self.starts[from as usize] -= 1;
                self.arcs[self.starts[from as usize] as usize] = (to, edge);
            }
        }
        Ok(())
    }

    /// Grows a clique greedily from each variable that none has yet. Those with the most edges go first.
    fn find_cliques(&mut self, variables: usize, meter: &mut Meter) -> Result<(), Stop> {
        self.list_arcs(variables)?;
        let Self { arcs, starts, cliques, hits, seeds, neighbours, is_covered, .. } = self;
        let arcs_of = |variable: u32| &arcs[range(starts, variable)];
        let rank = |&variable: &u32| (std::cmp::Reverse(arcs_of(variable).len()), variable);
        is_covered.refill(variables, false)?;
        hits.refill(variables, 0)?;
        seeds.clear();
        seeds.try_extend(0..variables as u32)?;
        seeds.retain(|&seed| arcs_of(seed).len() + 1 >= SMALLEST_CLIQUE);
        seeds.sort_unstable_by_key(rank);
        let mut visits = 0;
        for &seed in seeds.iter() {
            if is_covered[seed as usize] || visits > VISITS_OF_EDGE * arcs.len() {
                continue;
            }
            neighbours.clear();
            neighbours.try_extend(arcs_of(seed).iter().map(|&(to, _)| to))?;
            neighbours.sort_unstable_by_key(rank);
            neighbours.dedup();
            neighbours.iter().for_each(|&neighbour| hits[neighbour as usize] = 1);
            let (start, mut size) = (cliques.len(), 1);
            cliques.try_push(seed)?;
            for &neighbour in neighbours.iter() {
                if std::mem::take(&mut hits[neighbour as usize]) == size {
                    cliques.try_push(neighbour)?;
                    for &(to, _) in arcs_of(neighbour) {
                        hits[to as usize] += u32::from(hits[to as usize] == size);
                    }
                    (size, visits) = (size + 1, visits + arcs_of(neighbour).len());
                }
            }
            if (size as usize) < SMALLEST_CLIQUE {
                cliques.truncate(start);
                continue;
            }
            cliques[start..].sort_unstable();
            cliques[start..].iter().for_each(|&member| is_covered[member as usize] = true);
            self.ends.try_push(cliques.len())?;
        }
        meter.spend(1 + (arcs.len() + visits) / 8)
    }

    pub(super) fn bytes(&self) -> usize {
        let diagonals = self.diagonals.bytes() + hash::bytes(&self.diagonal_starts);
        diagonals + self.edges.bytes() + self.arcs.bytes() + self.graph.arcs.bytes()
    }
}

fn cliques<'a>(members: &'a [u32], ends: &'a [usize]) -> impl Iterator<Item = &'a [u32]> {
    ends.iter().scan(0, |start, &end| Some(&members[std::mem::replace(start, end)..end]))
}

fn range(starts: &[u32], variable: u32) -> std::ops::Range<usize> {
    starts[variable as usize] as usize..starts[variable as usize + 1] as usize
}

/// Joins two values if a cell gives them to two members of a clique. The members' values are a clique here too.
#[derive(Default)]
struct ValueGraph {
    /// Each edge from both ends, sorted.
    arcs: Vec<(u32, u32)>,
    /// The edges between the members, sorted.
    reasons: Vec<Edge>,
    cells: Vec<u64>,
    /// The values that a member may take.
    values: Vec<u64>,
    /// By value: its colour, from 1. By colour: the last value that had a neighbour of it, from 1.
    colours: Vec<u32>,
    taken_for: Vec<u32>,
}

fn has(set: &[u64], member: u32) -> bool {
    set[member as usize / 64] >> (member % 64) & 1 != 0
}

fn insert(set: &mut [u64], member: u32) {
    set[member as usize / 64] |= 1 << (member % 64);
}

fn overlap(set: &[u64], other: &[u64]) -> bool {
    set.iter().zip(other).any(|(word, other)| word & other != 0)
}

fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// For each cell that a row of these alike edges has: the two values that it gives, if they are different `values`.
fn cells_of<'a>(
    (tables, domains): (&'a Tables, &Domains),
    alike: &[Edge],
    values: &'a [u64],
    cells: &'a mut [u64],
) -> impl Iterator<Item = (u32, u32)> + use<'a> {
    cells.fill(0);
    alike.iter().for_each(|edge| unite(cells, domains.cells::<0>(tables, edge.row as usize)));
    if tables.is_reversible(alike[0].row as usize) {
        let (straight, crossed) = cells.split_at_mut(tables.plane_words);
        unite(straight, crossed);
        crossed.copy_from_slice(straight);
    }
    let (first, second) = alike[0].projections;
    let (first, second) = (tables.values(first as usize), tables.values(second as usize));
    let pairs = members(cells).map(|cell| (first[cell], second[cell]));
    pairs.filter(|&(one, other)| one != other && has(values, one) && has(values, other))
}

impl ValueGraph {
    fn build(
        &mut self,
        tables: &Tables,
        domains: &Domains,
        clique: &[u32],
        mut edges: impl Iterator<Item = Edge>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.cells.refill(tables.cell_words, 0)?;
        self.values.refill(tables.value_words, 0)?;
        clique.iter().for_each(|&member| unite(&mut self.values, domains.values(tables, member as usize)));
        self.reasons.clear();
        edges.try_for_each(|edge| self.reasons.try_push(edge))?;
        self.reasons.sort_unstable();
        self.arcs.clear();
        let mut distinct = 0;
        for alike in self.reasons.chunk_by(Edge::is_like) {
            let before = self.arcs.len();
            for (one, other) in cells_of((tables, domains), alike, &self.values, &mut self.cells) {
                self.arcs.try_extend([(one, other), (other, one)].into_iter())?;
            }
            meter.spend(alike.len() * (2 + tables.cell_words / 16) + self.arcs.len() - before)?;
            // Rows of many kinds mostly give the same arcs.
            if self.arcs.len() > 2 * distinct {
                self.arcs.sort_unstable();
                self.arcs.dedup();
                distinct = self.arcs.len();
            }
        }
        self.arcs.sort_unstable();
        self.arcs.dedup();
        Ok(())
    }

    /// Drops the values with too few neighbours, for as long as there are any. Returns whether the rest has room for a
    /// clique, which it has not if fewer colours keep all neighbours apart.
    fn has_room(&mut self, tables: &Tables, size: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let same_start = |one: &(u32, u32), next: &(u32, u32)| one.0 == next.0;
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, self.arcs.len()) > self.arcs.len() {
            meter.spend(1 + self.arcs.len() / 4)?;
            self.values.fill(0);
            for arcs in self.arcs.chunk_by(same_start).filter(|arcs| arcs.len() + 1 >= size) {
                insert(&mut self.values, arcs[0].0);
            }
            self.arcs.retain(|&(one, other)| has(&self.values, one) && has(&self.values, other));
        }
        self.colours.refill(tables.value_count(), 0)?;
        self.taken_for.refill(tables.value_count() + 2, 0)?;
        Ok(self.arcs.chunk_by(same_start).any(|arcs| {
            let value = arcs[0].0;
            arcs.iter().for_each(|arc| self.taken_for[self.colours[arc.1 as usize] as usize] = value + 1);
            let taken = self.taken_for[1..].iter().take_while(|&&taken_for| taken_for == value + 1).count();
            self.colours[value as usize] = taken as u32 + 1;
            taken + 1 >= size
        }))
    }

    /// Alike edges between different members need different cells. The graph forgets direction, and the predicate.
    fn has_cells(&mut self, tables: &Tables, domains: &Domains) -> bool {
        self.reasons.chunk_by(Edge::is_like).all(|alike| {
            // A reversible row takes a column, which counts both ways round.
            let each = 1 + usize::from(tables.is_reversible(alike[0].row as usize));
            let needed = each * alike.chunk_by(|one, next| one.variables == next.variables).count();
            needed <= cells_of((tables, domains), alike, &self.values, &mut self.cells).count()
        })
    }
}
