//! Terms and literals as plain trees, and their way into and out of a store.

use std::fmt;
use std::rc::Rc;

use satsr::{Literal, Predicate, Term, TermParts, Terms, flat};

/// The predicates that [`new_store`] declares symmetric.
pub const SYMMETRIC: [u32; 2] = [15, u32::MAX];

pub fn new_store() -> Terms {
    let terms = Terms::new().unwrap();
    SYMMETRIC.iter().for_each(|&predicate| terms.declare_symmetric(predicate).unwrap());
    terms
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Variable(u32),
    Function(u32, Rc<Vec<Tree>>),
}

impl Tree {
    pub fn function(symbol: u32, arguments: Vec<Tree>) -> Self {
        Self::Function(symbol, Rc::new(arguments))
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
