//! Terms and literals as plain trees, and their way into and out of a store.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use satsr::{Literal, Predicate, Term, TermParts, Terms, flat};

use super::signature::{self, APPLICATIONS, BINDERS, INDICES, SORTED, bound_in, index_of, index_symbol};

/// The predicates that [`new_store`] declares symmetric.
pub const SYMMETRIC: [u32; 2] = [15, u32::MAX];

pub fn new_store() -> Terms {
    let terms = Terms::new().unwrap();
    SYMMETRIC.iter().for_each(|&predicate| terms.declare_symmetric(predicate).unwrap());
    terms
}

/// A store that also knows the symbols of [`signature`].
pub fn new_declared_store() -> Terms {
    let (terms, arity) = (new_store(), |symbol: u32| symbol as usize % 16);
    for (symbol, argument) in BINDERS {
        terms.declare_binder(symbol, arity(symbol), argument).unwrap();
    }
    for (index, has_sort) in (0..INDICES).flat_map(|index| [(index, false), (index, true)]) {
        terms.declare_index(index_symbol(index, has_sort), has_sort.into(), index).unwrap();
    }
    for symbol in APPLICATIONS {
        terms.declare_application(symbol, arity(symbol)).unwrap();
    }
    for symbol in SORTED {
        terms.declare_sort(symbol, declared_sort(symbol).unwrap().build(&terms)).unwrap();
    }
    terms
}

/// The result sort of a function, in which variable i stands for its argument i.
pub fn declared_sort(symbol: u32) -> Option<Tree> {
    match symbol {
        signature::RED => Some(Tree::constant(signature::COLOUR)),
        signature::ZERO | signature::SUCCESSOR => Some(Tree::constant(signature::NUMBER)),
        signature::NIL => Some(Tree::function(signature::LIST, vec![Tree::Variable(0)])),
        signature::CAST => Some(Tree::Variable(1)),
        _ => None,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tree {
    Variable(u32),
    Function(u32, Rc<Vec<Tree>>),
}

impl Tree {
    pub fn function(symbol: u32, arguments: Vec<Tree>) -> Self {
        Self::Function(symbol, Rc::new(arguments))
    }

    pub fn constant(symbol: u32) -> Self {
        Self::function(symbol, Vec::new())
    }

    pub fn arguments(&self) -> &[Tree] {
        if let Self::Function(_, arguments) = self { arguments } else { &[] }
    }

    /// Whether an index in it points past the binders in it.
    pub fn is_loose(&self) -> bool {
        self.escapes(0)
    }

    fn escapes(&self, binders: u32) -> bool {
        let Self::Function(symbol, arguments) = self else { return false };
        index_of(*symbol).is_some_and(|index| index >= binders)
            || arguments.iter().enumerate().any(|(position, tree)| tree.escapes(binders + bound_in(*symbol, position)))
    }

    pub fn apply(&self, substitution: &mut impl FnMut(u32) -> Tree) -> Self {
        match self {
            Self::Variable(number) => substitution(*number),
            Self::Function(symbol, arguments) => {
                Self::function(*symbol, arguments.iter().map(|tree| tree.apply(substitution)).collect())
            }
        }
    }

    pub fn build(&self, terms: &Terms) -> Term {
        match self {
            Self::Variable(number) => terms.variable(*number).unwrap(),
            Self::Function(symbol, arguments) => terms.function(*symbol, &build_all(arguments, terms)).unwrap(),
        }
    }

    pub fn read(terms: &Terms, term: Term) -> Self {
        match terms.term_parts(term).unwrap() {
            TermParts::Variable(number) => Self::Variable(number),
            TermParts::Function(symbol, arguments) => Self::function(symbol, read_all(terms, &arguments)),
        }
    }

    fn flatten(&self, words: &mut Vec<u32>) {
        match self {
            Self::Variable(number) => words.extend([flat::VARIABLE, *number]),
            Self::Function(symbol, arguments) => {
                arguments.iter().for_each(|tree| tree.flatten(words));
                words.extend([flat::operation(flat::FUNCTION, arguments.len() as u32), *symbol]);
            }
        }
    }
}

pub fn variables_of<'a>(trees: impl IntoIterator<Item = &'a Tree>) -> BTreeSet<u32> {
    let below = |tree: &Tree| match tree {
        Tree::Variable(number) => BTreeSet::from([*number]),
        Tree::Function(_, arguments) => variables_of(arguments.as_slice()),
    };
    trees.into_iter().flat_map(below).collect()
}

fn build_all(trees: &[Tree], terms: &Terms) -> Vec<Term> {
    trees.iter().map(|tree| tree.build(terms)).collect()
}

fn read_all(terms: &Terms, arguments: &[Term]) -> Vec<Tree> {
    arguments.iter().map(|&term| Tree::read(terms, term)).collect()
}

/// A literal. An equation's third argument is its sort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lit {
    pub positive: bool,
    pub predicate: Predicate,
    pub arguments: Vec<Tree>,
}

impl Lit {
    pub fn atom(predicate: Predicate, arguments: Vec<Tree>) -> Self {
        Self { positive: true, predicate, arguments }
    }

    pub fn is_equation(&self) -> bool {
        self.positive && self.predicate == Predicate::Equality
    }

    /// Each subterm with its path, but for those in the sorts of equations, applications and indices.
    pub fn subterms(&self) -> Vec<(Vec<usize>, &Tree)> {
        let count = if self.predicate == Predicate::Equality { 2 } else { self.arguments.len() };
        let mut found: Vec<_> = (0..count).map(|position| (vec![position], &self.arguments[position])).collect();
        let mut next = 0;
        while let Some((path, tree)) = found.get(next).cloned() {
            let sorts = match tree {
                Tree::Function(symbol, arguments) if APPLICATIONS.contains(symbol) => arguments.len() - 2,
                Tree::Function(symbol, arguments) if index_of(*symbol).is_some() => arguments.len(),
                _ => 0,
            };
            found.extend(
                tree.arguments()
                    .iter()
                    .zip(0..)
                    .skip(sorts)
                    .map(|(below, step)| ([&path[..], &[step]].concat(), below)),
            );
            next += 1;
        }
        found
    }

    pub fn replaced(&self, path: &[usize], replacement: Tree) -> Self {
        let mut result = self.clone();
        let mut subterm = &mut result.arguments[path[0]];
        for &step in &path[1..] {
            let Tree::Function(_, arguments) = subterm else { panic!("{path:?} leads through a variable of {self}") };
            subterm = &mut Rc::make_mut(arguments)[step];
        }
        *subterm = replacement;
        result
    }

    pub fn apply(&self, substitution: &mut impl FnMut(u32) -> Tree) -> Self {
        Self { arguments: self.arguments.iter().map(|tree| tree.apply(substitution)).collect(), ..*self }
    }

    pub fn complement(&self) -> Self {
        Self { positive: !self.positive, ..self.clone() }
    }

    /// The other orientation of a symmetric literal.
    pub fn swapped(&self) -> Option<Self> {
        (!matches!(self.predicate, Predicate::Plain(_))).then(|| {
            let mut other = self.clone();
            other.arguments.swap(0, 1);
            other
        })
    }

    pub fn build(&self, terms: &Terms) -> Literal {
        let arguments = build_all(&self.arguments, terms);
        match self.predicate {
            Predicate::Equality => terms.equality(self.positive, arguments[0], arguments[1], arguments.get(2).copied()),
            Predicate::Symmetric(symbol) | Predicate::Plain(symbol) => terms.literal(self.positive, symbol, &arguments),
        }
        .unwrap()
    }

    pub fn read(terms: &Terms, literal: Literal) -> Self {
        let parts = terms.literal_parts(literal).unwrap();
        Self { positive: parts.positive, predicate: parts.predicate, arguments: read_all(terms, &parts.arguments) }
    }

    fn flatten(&self, words: &mut Vec<u32>) {
        self.arguments.iter().for_each(|tree| tree.flatten(words));
        let (code, value) = match self.predicate {
            Predicate::Equality => (if self.positive { flat::EQUAL } else { flat::UNEQUAL }, 0),
            Predicate::Symmetric(symbol) | Predicate::Plain(symbol) => {
                (if self.positive { flat::POSITIVE } else { flat::NEGATIVE }, symbol)
            }
        };
        words.extend([flat::operation(code, self.arguments.len() as u32), value]);
    }
}

pub fn clause_variables(clause: &[Lit]) -> BTreeSet<u32> {
    variables_of(clause.iter().flat_map(|literal| &literal.arguments))
}

pub fn build_clause(terms: &Terms, clause: &[Lit]) -> Vec<Literal> {
    clause.iter().map(|literal| literal.build(terms)).collect()
}

pub fn read_clause(terms: &Terms, clause: &[Literal]) -> Vec<Lit> {
    clause.iter().map(|&literal| Lit::read(terms, literal)).collect()
}

pub fn flatten(clause: &[Lit]) -> Vec<u32> {
    let mut words = Vec::new();
    clause.iter().for_each(|literal| literal.flatten(&mut words));
    words
}

/// A clause as text, for the message of a failed test.
pub fn show(clause: &[Lit]) -> String {
    if clause.is_empty() { "$false".into() } else { clause.iter().map(Lit::to_string).collect::<Vec<_>>().join(" | ") }
}

fn write_arguments(formatter: &mut fmt::Formatter, arguments: &[Tree]) -> fmt::Result {
    for (position, tree) in arguments.iter().enumerate() {
        write!(formatter, "{}{tree}", if position == 0 { '(' } else { ',' })?;
    }
    formatter.write_str(if arguments.is_empty() { "" } else { ")" })
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(number) => write!(formatter, "X{number}"),
            Self::Function(symbol, arguments) => {
                write!(formatter, "f{symbol}")?;
                write_arguments(formatter, arguments)
            }
        }
    }
}

impl fmt::Display for Lit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(if self.positive { "" } else { "~" })?;
        match self.predicate {
            Predicate::Equality => write!(formatter, "equal{}", self.arguments.len()),
            Predicate::Symmetric(symbol) => write!(formatter, "symmetric{symbol}"),
            Predicate::Plain(symbol) => write!(formatter, "p{symbol}"),
        }?;
        write_arguments(formatter, &self.arguments)
    }
}
