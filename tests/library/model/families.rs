//! Families of pairs that stall a plain search, in any size, with answers that are known without the oracle.

use satsr::Predicate::{Equality, Plain};

use super::generate::swap_and_shuffle;
use super::random::Random;
use super::tree::{Lit, Tree};

#[derive(Clone, Default)]
pub struct Pair {
    pub side: Vec<Lit>,
    pub main: Vec<Lit>,
    pub is_subsumed: bool,
}

fn variable(number: usize) -> Tree {
    Tree::Variable(number as u32)
}

fn constant(number: usize) -> Tree {
    Tree::constant(0x10000 + 16 * number as u32)
}

/// The `name`-th predicate with this many arguments, applied to them.
fn atom<const ARITY: usize>(name: usize, arguments: [Tree; ARITY]) -> Lit {
    Lit::atom(Plain((16 * name + ARITY) as u32), arguments.into())
}

/// How a hub is joined to a leaf.
#[derive(Clone, Copy, Debug)]
pub enum Spoke {
    Atom,
    UnderFunctions,
    Equation,
    EquationUnderFunction,
}

impl Spoke {
    pub const ALL: [Self; 4] = [Self::Atom, Self::UnderFunctions, Self::Equation, Self::EquationUnderFunction];

    fn join(self, hub: Tree, leaf: Tree) -> Lit {
        let wrapped = |tree| Tree::function(1, vec![tree]);
        match self {
            Self::Atom => atom(0, [hub, leaf]),
            Self::UnderFunctions => atom(0, [Tree::function(2, vec![wrapped(hub), wrapped(leaf)])]),
            Self::Equation => Lit::atom(Equality, vec![hub, leaf]),
            Self::EquationUnderFunction => Lit::atom(Equality, vec![wrapped(hub), leaf]),
        }
    }
}

/// A graph of at most 64 vertices in two colours. Each vertex has its successors as bits.
struct Graph {
    successors: Vec<u64>,
    red: u64,
}

impl Graph {
    /// Edges lead from higher vertices to lower ones.
    fn random(random: &mut Random, vertices: usize, density: usize) -> Self {
        let mut bits = |count, chance| (0..count).filter(|_| random.percent(chance)).map(|bit| 1 << bit).sum();
        Self { successors: (0..vertices).map(|vertex| bits(vertex, density)).collect(), red: bits(vertices, 50) }
    }

    fn has_edge(&self, from: usize, to: usize) -> bool {
        self.successors[from] >> to & 1 == 1
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let count = self.successors.len();
        (0..count * count).map(move |cell| (cell / count, cell % count)).filter(|&(from, to)| self.has_edge(from, to))
    }

    fn literals(&self, vertex: fn(usize) -> Tree, has_colours: bool) -> Vec<Lit> {
        let coloured = (0..self.successors.len()).filter(|_| has_colours);
        let colours = coloured.map(|index| atom((self.red >> index & 1) as usize, [vertex(index)]));
        self.edges().map(|(from, to)| atom(0, [vertex(from), vertex(to)])).chain(colours).collect()
    }

    /// Whether the vertices of `self` can go to distinct ones of `host`, keeping edges and colours.
    fn is_subgraph_of(&self, host: &Self) -> bool {
        let all = u64::MAX >> (64 - host.successors.len());
        let of_colour = |vertex| all & if self.red >> vertex & 1 == 1 { host.red } else { !host.red };
        let mut predecessors = vec![0; host.successors.len()];
        host.edges().for_each(|(from, to)| predecessors[to] |= 1 << from);
        let open: Vec<_> = (0..self.successors.len()).map(|vertex| (vertex, of_colour(vertex))).collect();
        self.place(&open, [&host.successors, &predecessors])
    }

    /// Forward checking. `open` has each vertex that is yet to be placed, with the images left to it.
    fn place(&self, open: &[(usize, u64)], neighbours @ [successors, predecessors]: [&[u64]; 2]) -> bool {
        let Some(&(vertex, images)) = open.iter().min_by_key(|entry| entry.1.count_ones()) else { return true };
        (0..64).filter(|image| images >> image & 1 == 1).any(|image| {
            let narrow = |&(other, left): &(usize, u64)| {
                let after = if self.has_edge(vertex, other) { successors[image] } else { u64::MAX };
                let before = if self.has_edge(other, vertex) { predecessors[image] } else { u64::MAX };
                (other, left & after & before & !(1 << image))
            };
            self.place(&Vec::from_iter(open.iter().filter(|entry| entry.0 != vertex).map(narrow)), neighbours)
        })
    }
}

impl Pair {
    /// L has `hubs` stars of `spokes` literals. M has enough literals, but unless `is_subsumed`, one star too few of
    /// that size. `spokes` exceeds `hubs + 1`, so that no leaf can serve as a hub.
    pub fn hubs(spoke: Spoke, hubs: usize, spokes: usize, is_subsumed: bool) -> Self {
        let mut pair = Self { is_subsumed, ..Self::default() };
        for hub in 0..hubs {
            let leaves = (0..spokes).map(|leaf| variable(hubs + hub * spokes + leaf));
            pair.side.extend(leaves.map(|leaf| spoke.join(variable(hub), leaf)));
        }
        for hub in 0..=hubs {
            let is_full = hub + 1 < hubs + usize::from(is_subsumed);
            let leaves = 0..spokes - usize::from(!is_full);
            pair.main.extend(leaves.map(|leaf| spoke.join(constant(spokes + hub), constant(leaf))));
        }
        pair
    }

    /// A coloured pattern in an undirected random graph of `vertices`, in which it is planted or left to chance.
    pub fn graph_pattern(random: &mut Random, members: usize, vertices: usize, is_planted: bool) -> Self {
        let (pattern, mut host) = (Graph::random(random, members, 25), Graph::random(random, vertices, 27));
        if is_planted {
            pattern.edges().for_each(|(from, to)| host.successors[from] |= 1 << to);
            host.red = host.red >> members << members | pattern.red;
        }
        host.edges().collect::<Vec<_>>().into_iter().for_each(|(from, to)| host.successors[to] |= 1 << from);
        let (side, main) = (pattern.literals(variable, true), host.literals(constant, true));
        Self { side, main, is_subsumed: pattern.is_subgraph_of(&host) }
    }

    /// A clique in a random graph of density one half.
    pub fn clique(random: &mut Random, members: usize, vertices: usize) -> Self {
        let [clique, host] = [(members, 100), (vertices, 50)]
            .map(|(size, density)| Graph { red: 0, ..Graph::random(random, size, density) });
        let (side, main) = (clique.literals(variable, false), host.literals(constant, false));
        Self { side, main, is_subsumed: clique.is_subgraph_of(&host) }
    }

    /// `count` interchangeable groups of `width` literals, each with a variable of its own. Unless `is_subsumed`, the
    /// last group of M does not hold together.
    pub fn pigeons(count: usize, width: usize, is_subsumed: bool) -> Self {
        let mut pair = Self { is_subsumed, ..Self::default() };
        for (group, name) in (0..count * width).map(|cell| (cell / width, cell % width)) {
            let is_misplaced = !is_subsumed && group + 1 == count && name == 0;
            pair.side.push(atom(name, [variable(group), variable(group)]));
            pair.main.push(atom(name, [constant(group), constant(group + usize::from(is_misplaced))]));
        }
        pair
    }

    /// `parts` paths that each fit in a few ways, and a ring that fits only if `is_subsumed`, since M's has no odd
    /// cycle. With `is_joined`, all the literals share one more variable.
    pub fn independent_parts(parts: usize, is_joined: bool, is_subsumed: bool) -> Self {
        let edge = |name, shared: Tree, from, to| match is_joined {
            true => atom(name, [shared, from, to]),
            false => atom(name, [from, to]),
        };
        let wanted =
            |name, from, to| edge(name, variable(0), variable(1 + 8 * name + from), variable(1 + 8 * name + to));
        let offered = |name, from, to| edge(name, constant(99), constant(from), constant(to));
        let (mut pair, ring) = (Self { is_subsumed, ..Self::default() }, 5 + usize::from(is_subsumed));
        for part in 1..=parts {
            pair.side.extend((0..2).map(|step| wanted(part, step, step + 1)));
            pair.main.extend((0..3).map(|step| offered(part, step, (step + 1) % 3)));
        }
        pair.side.extend((0..ring).map(|step| wanted(0, step, (step + 1) % ring)));
        let across = (0..36).map(|cell| (cell / 6, cell % 6)).filter(|(from, to)| (from + to) % 2 == 1);
        pair.main.extend(across.map(|(from, to)| offered(0, from, to)));
        pair
    }

    /// "Of these `members` variables two are equal", against the same of `vertices` terms, of which `values` are
    /// constants. Without `is_subsumed` M has a literal fewer for each of enough disjoint pairs to spoil every choice.
    pub fn two_are_equal(members: usize, vertices: usize, values: usize, is_subsumed: bool) -> Self {
        let spoilt = vertices - members + usize::from(!is_subsumed);
        assert!(2 * spoilt <= vertices);
        let pairs = |count| (0..count).flat_map(|high| (0..high).map(move |low| (low, high)));
        let equation = |one, other| Lit::atom(Equality, vec![one, other]);
        let term = |index| if index < values { constant(index) } else { variable(index) };
        let side = pairs(members).map(|(low, high)| equation(variable(low), variable(high))).collect();
        let kept = pairs(vertices).filter(|&(low, high)| low / 2 != high / 2 || low / 2 >= spoilt);
        Self { side, main: kept.map(|(low, high)| equation(term(low), term(high))).collect(), is_subsumed }
    }

    /// Two running sums modulo 2 of the same `bits` unknowns, which must end apart, or may also end alike if
    /// `is_subsumed`. No literal has a twin and no count is short: only a search that learns is quick.
    pub fn parities(bits: usize, is_subsumed: bool) -> Self {
        let mut pair = Self { is_subsumed, ..Self::default() };
        let sum = |chain: usize, step: usize| if step == 0 { constant(0) } else { variable((1 + chain) * 1000 + step) };
        for (chain, step) in (0..2 * bits).map(|cell| (cell / bits, cell % bits)) {
            let name = 1 + chain * bits + step;
            pair.side.push(atom(name, [sum(chain, step), variable(step), sum(chain, step + 1)]));
            pair.main.extend([[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]].map(|row| atom(name, row.map(constant))));
        }
        pair.side.push(atom(0, [sum(0, bits), sum(1, bits)]));
        let endings = [[0, 1], [1, 0], [1, 1]].into_iter().take(2 + usize::from(is_subsumed));
        pair.main.extend(endings.map(|row| atom(0, row.map(constant))));
        pair
    }

    /// With literals of no consequence, so that M has over 64, and L too if `in_both`.
    pub fn padded(mut self, in_both: bool) -> Self {
        self.main.extend((0..66).map(|index| atom(100 + index, [constant(index)])));
        self.side.extend((0..66).filter(|_| in_both).map(|index| atom(100 + index, [variable(5000 + index)])));
        self
    }

    pub fn premises(self) -> (Vec<Lit>, Vec<Lit>) {
        (self.side, self.main)
    }

    pub fn shuffled(mut self, random: &mut Random) -> Self {
        swap_and_shuffle(random, &mut self.side);
        swap_and_shuffle(random, &mut self.main);
        self
    }

    /// Any family, at a size that the oracle and the paper's engines can bear.
    pub fn small(random: &mut Random) -> Self {
        let (size, is_subsumed) = (random.below(3), random.percent(50));
        let pair = match random.below(7) {
            6 => Self::parities(2 + size, is_subsumed),
            0 => Self::hubs(random.pick(&Spoke::ALL), 1 + size / 2, 4 + size % 2, is_subsumed),
            1 => Self::graph_pattern(random, 5 + size, 10 + size, is_subsumed),
            2 => Self::clique(random, 3 + size, 8 + size),
            3 => Self::pigeons(3 + size, 1 + random.below(3), is_subsumed),
            4 => Self::independent_parts(size, random.percent(50), is_subsumed),
            _ => Self::two_are_equal(3 + size.min(1), 4 + size, 2 + random.below(2), is_subsumed),
        };
        if random.percent(25) { pair.padded(random.percent(50)) } else { pair }.shuffled(random)
    }
}

/// Copies of a small motif, against about as many instances of it that overlap, each clause with a flaw or two. A
/// search that counts, or skips what looks alike, goes wrong here if anywhere. Only the oracle knows the answer.
pub fn near_symmetry(random: &mut Random) -> (Vec<Lit>, Vec<Lit>) {
    let (own, shared, values) = (1 + random.below(3), random.below(3), 3 + random.below(5));
    let literal = |random: &mut Random, leaf: &dyn Fn(usize) -> Tree, leaves: usize| {
        let (one, other) = (leaf(random.below(leaves)), leaf(random.below(leaves)));
        match random.below(8) {
            0 => atom(0, [one]),
            1 => atom(0, [one, other, leaf(random.below(leaves))]),
            2 | 3 => Lit::atom(Equality, vec![one, other]),
            kind => atom(kind / 7, [one, other]),
        }
    };
    let motif: Vec<_> = (0..1 + random.below(3)).map(|_| literal(random, &variable, own + shared)).collect();
    let (copies, is_ring) = (2 + random.below(9 / motif.len().max(2) + 1), random.percent(30));
    let (mut side, mut main) = (Vec::new(), Vec::new());
    for copy in 0..copies {
        let mut rename = |number: u32| match number as usize {
            number if number < own => variable(shared + copy * own + number),
            number if number == own && is_ring => variable(shared + (copy + 1) % copies * own),
            number => variable(number - own),
        };
        side.extend(motif.iter().map(|literal| literal.apply(&mut rename)));
    }
    let keeps_repeats = random.percent(30);
    for _ in 0..copies + random.below(2 * copies) {
        let chosen: Vec<_> = (0..own + shared).map(|at| random.below(if at < own { values } else { 2 })).collect();
        for instance in motif.iter().map(|literal| literal.apply(&mut |number| constant(chosen[number as usize]))) {
            if keeps_repeats || !main.contains(&instance) {
                main.push(instance);
            }
        }
    }
    side.extend(
        (0..random.below(3) / 2).map(|_| literal(random, &variable, shared + copies * own)).collect::<Vec<_>>(),
    );
    main.extend((0..random.below(4)).map(|_| literal(random, &constant, values)).collect::<Vec<_>>());
    for clause in [&mut side, &mut main] {
        swap_and_shuffle(random, clause);
        clause.truncate(clause.len() - usize::from(clause.len() > 1 && random.percent(20)));
    }
    let negated = random.pick(&[0, 0, 10, 25]);
    main.iter_mut().for_each(|literal| literal.positive = !random.percent(negated));
    (side, main)
}

/// "Some two of these things are alike", against a dense graph with about as many vertices. A few edges of either are
/// missing, reversed, reflexive or negated, so that counting is right only just.
pub fn near_clique(random: &mut Random) -> (Vec<Lit>, Vec<Lit>) {
    let (members, kind) = (4 + random.below(3), random.below(4));
    let edge = |one: Tree, other: Tree| match kind {
        0 => atom(0, [one, other]),
        1 => Spoke::UnderFunctions.join(one, other),
        _ => Spoke::Equation.join(one, other),
    };
    let graph = |random: &mut Random, vertex: &dyn Fn(usize) -> Tree, vertices: usize, density: usize| {
        let (mut edges, reversed) = (Vec::new(), random.pick(&[0, 0, 15]));
        for (one, other) in (0..vertices).flat_map(|high| (0..high).map(move |low| (low, high))) {
            let (one, other) = if random.percent(reversed) { (other, one) } else { (one, other) };
            edges.extend(random.percent(density).then(|| edge(vertex(one), vertex(other))));
        }
        edges
    };
    // In a pair of terms, two vertices may differ although each half is shared with a third.
    let compound = |leaf: fn(usize) -> Tree, at: usize| Tree::function(2, vec![leaf(at / 2), leaf(10 + at % 3)]);
    let side_vertex = |at| if kind == 3 { compound(variable, at) } else { variable(at) };
    let main_vertex = |at| if kind == 3 { compound(constant, at) } else { constant(at) };
    let vertices = members - 1 + random.below(4);
    let (mut side, mut main) = (graph(random, &side_vertex, members, 97), graph(random, &main_vertex, vertices, 88));
    if random.percent(40) {
        side.extend((0..members).filter(|_| random.percent(80)).map(|at| atom(0, [side_vertex(at)])));
        main.extend((1..vertices).map(|at| atom(0, [main_vertex(at)])));
    }
    main.extend(random.percent(30).then(|| edge(main_vertex(0), main_vertex(0))));
    let negated = random.pick(&[0, 5, 10]);
    main.iter_mut().for_each(|literal| literal.positive = !random.percent(negated));
    swap_and_shuffle(random, &mut side);
    swap_and_shuffle(random, &mut main);
    (side, main)
}
