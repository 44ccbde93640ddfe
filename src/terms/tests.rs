//! What the ids and nodes of higher-order terms say, against trees that are walked by the definitions.

use super::flat::{FUNCTION, POSITIVE, VARIABLE, operation};
use super::id::{Raw, Term};
use super::scratch::{Clause, Scratch};
use super::store::Terms;
use super::view::View;
use crate::support::hash::mix;
use crate::{ErrorKind, limits};

const APPLY: u32 = 0;
const LAMBDA: u32 = 1;
const LET: u32 = 2;
const TRIPLE: u32 = 3;
const FIRST_INDEX: u32 = 10;
const INDICES: [u32; 5] = [0, 1, 2, 70_000, u32::MAX];
const FIRST_CONSTANT: u32 = 100;

#[derive(Clone)]
enum Tree {
    Variable(u32),
    Function(u32, Vec<Tree>),
}

fn constant(number: u32) -> Tree {
    Tree::Function(FIRST_CONSTANT + number, vec![])
}

fn apply(function: Tree, operand: Tree) -> Tree {
    Tree::Function(APPLY, vec![constant(0), constant(1), function, operand])
}

fn declared() -> Terms {
    let terms = Terms::new().unwrap();
    terms.declare_application(APPLY, 4).unwrap();
    terms.declare_binder(LAMBDA, 3, 2).unwrap();
    terms.declare_binder(LET, 2, 0).unwrap();
    (FIRST_INDEX..).zip(INDICES).for_each(|(symbol, index)| terms.declare_index(symbol, 1, index).unwrap());
    terms
}

fn draw(seed: &mut u64, below: u32) -> u32 {
    *seed += 1;
    mix(mix(0, *seed), 0) as u32 % below
}

impl Tree {
    fn random(seed: &mut u64, depth: u32) -> Self {
        let (symbol, arity) = match draw(seed, if depth == 0 { 3 } else { 9 }) {
            0 => return Self::Variable([0, 1, 5000][draw(seed, 3) as usize]),
            1 => return constant(draw(seed, 4)),
            2 => return Self::Function(FIRST_INDEX + draw(seed, 5).min(draw(seed, 5)), vec![constant(0)]),
            3 | 4 => (APPLY, 4),
            5 | 6 => (LAMBDA, 3),
            7 => (LET, 2),
            _ => (TRIPLE, 3),
        };
        Self::Function(symbol, (0..arity).map(|_| Self::random(seed, depth - 1)).collect())
    }

    fn is_loose_under(&self, binders: u32) -> bool {
        let Self::Function(symbol, arguments) = self else { return false };
        let binds = |position| [(LAMBDA, 2), (LET, 0)].contains(&(*symbol, position));
        INDICES.get(symbol.wrapping_sub(FIRST_INDEX) as usize).is_some_and(|&index| index >= binders)
            || (0..).zip(arguments).any(|(position, tree)| tree.is_loose_under(binders + u32::from(binds(position))))
    }

    fn instance(&self, values: &[Self; 3]) -> Self {
        match self {
            Self::Variable(number) => values[*number as usize % 3].clone(),
            Self::Function(symbol, trees) => {
                Self::Function(*symbol, trees.iter().map(|t| t.instance(values)).collect())
            }
        }
    }

    fn flat(&self) -> Vec<u32> {
        match self {
            Self::Variable(number) => vec![VARIABLE, *number],
            Self::Function(symbol, trees) => {
                trees.iter().flat_map(Self::flat).chain([operation(FUNCTION, trees.len() as u32), *symbol]).collect()
            }
        }
    }

    fn build(&self, terms: &Terms) -> Raw {
        match self {
            Self::Variable(number) => terms.variable(*number).unwrap().0,
            Self::Function(symbol, trees) => {
                terms.function(*symbol, &trees.iter().map(|t| Term(t.build(terms))).collect::<Vec<_>>()).unwrap().0
            }
        }
    }

    fn fingerprint(&self, terms: &Terms) -> u64 {
        let id = self.build(terms);
        if id.is_near_variable() { 0 } else { terms.view().node(id).fingerprint }
    }

    fn assert_is(&self, view: View, id: Raw) {
        assert_eq!(id.is_loose(), self.is_loose_under(0));
        assert_eq!(id.is_variable(), matches!(self, Self::Variable(_)));
        if let Self::Function(symbol, trees) = self {
            let node = view.node(id);
            assert_eq!((node.head().symbol(), node.head().is_application()), (*symbol, *symbol == APPLY));
            assert_eq!(node.arguments().len(), trees.len());
            trees.iter().zip(node.arguments()).for_each(|(tree, &argument)| tree.assert_is(view, argument));
        }
    }
}

#[test]
fn ids_know_loose_terms_whether_temporary_stored_or_collected() {
    let (mut terms, mut scratch, mut seed) = (declared(), Scratch::default(), 0);
    for round in 0..600 {
        let tree = Tree::random(&mut seed, 1 + round % 4);
        let flat = [tree.flat(), vec![operation(POSITIVE, 1), 0]].concat();
        let (view, literals) = scratch.load(&terms, Clause::Flat(&flat)).unwrap();
        assert!(!literals[0].0.is_loose() && !(!literals[0]).0.is_loose());
        tree.assert_is(view, view.node(literals[0].0).arguments()[0]);
        let id = tree.build(&terms);
        if round % 7 == 0 {
            terms.retain_reachable([id].into_iter()).unwrap();
        }
        tree.assert_is(terms.view(), id);
    }
}

#[test]
fn a_deep_index_is_closed_by_exactly_its_own_binder() {
    let terms = declared();
    let sort = Term(constant(0).build(&terms));
    let mut term = terms.function(FIRST_INDEX + 3, &[sort]).unwrap();
    for _ in 0..=INDICES[3] {
        assert!(term.0.is_loose());
        term = terms.function(LAMBDA, &[sort, sort, term]).unwrap();
    }
    assert!(!term.0.is_loose());
}

#[test]
fn an_instance_has_every_bit_of_its_pattern() {
    let (terms, mut seed) = (declared(), 0);
    for round in 0..2000 {
        let pattern = Tree::random(&mut seed, 1 + round % 3);
        let instance = pattern.instance(&std::array::from_fn(|_| Tree::random(&mut seed, round % 3)));
        assert_eq!(pattern.fingerprint(&terms) & !instance.fingerprint(&terms), 0);
    }
}

#[test]
fn curried_terms_are_told_apart_about_as_well_as_plain_ones() {
    let terms = declared();
    let passing = |build: &dyn Fn(u32, [Tree; 3]) -> Tree| {
        let (mut seed, mut passed) = (0, 0);
        for _ in 0..5000 {
            let [f, a, b, c, g, d] = [4, 30, 30, 30, 4, 30].map(|choices| draw(&mut seed, choices));
            let pattern = build(f, [constant(d), Tree::Variable(0), Tree::Variable(1)]).fingerprint(&terms);
            passed += usize::from(pattern & !build(g, [a, b, c].map(constant)).fingerprint(&terms) == 0);
        }
        passed
    };
    let plain = passing(&|symbol, operands| Tree::Function(1000 + symbol, operands.into()));
    let curried = passing(&|symbol, operands| operands.into_iter().fold(constant(50 + symbol), apply));
    assert!(plain > 0 && 2 * curried <= 3 * plain, "{curried} curried pairs pass, and {plain} plain ones");
}

#[test]
fn declarations_repeat_and_survive_collection_but_do_not_change() {
    let mut terms = declared();
    let list = terms.function(20, &[terms.variable(1).unwrap()]).unwrap();
    terms.declare_sort(21, list).unwrap();
    terms.retain_reachable(std::iter::empty()).unwrap();
    assert_eq!((terms.declared_sort(terms.view(), 21), terms.declared_sort(terms.view(), 20)), (Some(list.0), None));
    terms.declare_sort(21, list).unwrap();
    terms.declare_binder(LAMBDA, 3, 2).unwrap();
    let (variable, count) = (terms.variable(0).unwrap(), terms.count().unwrap());
    let flat = [VARIABLE, 0, operation(FUNCTION, 1), 21];
    for (result, kind, message) in [
        (terms.declare_binder(LAMBDA, 3, 1), ErrorKind::Invalid, "is already a binder in argument 2"),
        (terms.declare_index(APPLY, 4, 0), ErrorKind::Invalid, "is already an application"),
        (terms.declare_index(20, 1, 0), ErrorKind::Invalid, "function 20 is declared index 0 after its first use"),
        (terms.declare_binder(LAMBDA, 4, 2), ErrorKind::Arity, "has arity 3"),
        (terms.declare_binder(30, 1, 1), ErrorKind::Invalid, "has no argument 1"),
        (terms.declare_application(30, 1), ErrorKind::Invalid, "needs 2 arguments"),
        (terms.declare_index(30, 1 << 16, 0), ErrorKind::Limit, "arguments of a symbol"),
        (terms.declare_sort(21, variable), ErrorKind::Invalid, "already has another sort"),
        (terms.declare_sort(20, list), ErrorKind::Arity, "refers to argument 1"),
        (terms.declare_sort(30, Term::from_id(0)), ErrorKind::UnknownId, "the sort"),
        (terms.declare_index(21, 1, 0), ErrorKind::Arity, "refers to argument 1"),
        (terms.function(21, &[variable]).map(drop), ErrorKind::Arity, "refers to argument 1"),
        (terms.ids_from_flat(&flat, &mut [0; 2]), ErrorKind::Arity, "refers to argument 1"),
    ] {
        let error = result.unwrap_err();
        assert!(error.kind() == kind && error.message().contains(message), "{error}");
    }
    assert_eq!(terms.count().unwrap(), count);
    let loose = terms.function(FIRST_INDEX, &[variable]).unwrap();
    assert!(terms.declare_sort(30, loose).unwrap_err().message().contains("loose index"));
}

#[test]
fn a_symbol_has_the_arity_of_the_store_in_hand() {
    let (mut first, second, mut scratch) = (Terms::new().unwrap(), Terms::new().unwrap(), Scratch::default());
    let [nullary, unary] = [&[POSITIVE, 5][..], &[VARIABLE, 0, operation(POSITIVE, 1), 5]];
    let mut accepts = |terms: &Terms, flat| scratch.load(terms, Clause::Flat(flat)).is_ok();
    for _ in 0..2 {
        first.clause_from_flat(nullary).unwrap();
        assert!(accepts(&first, nullary) && !accepts(&first, unary));
    }
    assert!(accepts(&second, unary) && accepts(&second, nullary) && !accepts(&first, unary));
    first.retain_reachable(std::iter::empty()).unwrap();
    assert!(accepts(&first, unary) && first.clause_from_flat(unary).is_ok());
}

#[test]
fn new_symbols_are_forgotten_after_a_query_with_many() {
    let (terms, mut scratch) = (Terms::new().unwrap(), Scratch::default());
    let many: Vec<_> = (0..5000).flat_map(|symbol| [POSITIVE, symbol]).collect();
    for flat in [&many[..], &[VARIABLE, 0, operation(POSITIVE, 1), 5], &[POSITIVE, 5], &many] {
        assert!(scratch.load(&terms, Clause::Flat(flat)).is_ok());
    }
}

#[test]
fn a_store_fills_to_its_limit_and_still_gives_and_answers_what_it_has() {
    limits::LOWERED.set((limits::MAX_TERMS, 100));
    let terms = Terms::new().unwrap();
    let mut chain = vec![terms.variable(0).unwrap()];
    // The symbol's record is the hundredth.
    (0..99).for_each(|last| chain.push(terms.function(0, &[chain[last]]).unwrap()));
    assert_eq!(terms.function(0, &[chain[99]]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!((terms.function(0, &[chain[98]]), terms.count()), (Ok(chain[99]), Ok(100)));
    assert!(Scratch::default().load(&terms, Clause::Flat(&[POSITIVE, 0])).is_ok());
    limits::LOWERED.set((0, 0));
}

/// A collection goes through the slots in use, the runs of free ones, and the table.
#[test]
fn a_collection_after_a_peak_has_only_the_live_terms_to_go_through() {
    let mut terms = Terms::new().unwrap();
    let constants: Vec<Term> = (0..50_000).map(|symbol| terms.function(symbol, &[]).unwrap()).collect();
    let kept = [20_000, 49_999];
    let roots = || kept.into_iter().map(|symbol| constants[symbol].0);
    assert_eq!(terms.retain_reachable(roots()), Ok(99_996));
    for round in 0..3 {
        {
            let storage = &terms.lock().unwrap().storage;
            assert_eq!((storage.occupancy().used().count(), storage.occupancy().length()), (4, 100_001));
            assert!(storage.occupancy().bytes() <= 64 && storage.capacity() <= 64, "{}", storage.capacity());
            assert!(storage.clear_marks.len() > 100_000 / 64 && storage.clear_marks.iter().all(|&word| word == 0));
        }
        // The free slots are filled from the lowest on, past the kept terms and past the end.
        let count = [10, 30_000, 70_000][round];
        let mut foreseen = Vec::new();
        foreseen.resize_with(2 * count, terms.lock().unwrap().storage.occupancy().upcoming());
        for (symbol, slots) in (100_000..).zip(foreseen.chunks(2)) {
            assert_eq!(terms.function(symbol, &[]).unwrap().0.index(), slots[1]);
        }
        assert_eq!(terms.lock().unwrap().storage.occupancy().length(), (2 * count + 5).max(100_001));
        let generation = terms.generation();
        assert_eq!(terms.retain_reachable(roots()), Ok(2 * count));
        assert_ne!(terms.generation(), generation);
        kept.into_iter().for_each(|symbol| assert_eq!(terms.function(symbol as u32, &[]), Ok(constants[symbol])));
        assert!(terms.term_parts(constants[7]).is_err());
    }
}
