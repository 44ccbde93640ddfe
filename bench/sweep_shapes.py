"""Generated problems whose structure makes subsumption hard, each at any size.

A shape is a function from a size to clauses, and a clause is a list of literals. Most are satisfiable, so that a prover
meets every clause."""

import itertools
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass

Clauses = list[list[str]]


def each(pattern: str, count: int) -> list[str]:
    """`pattern` for each number below `count`, which stands for `#`, while `+` is the next."""
    return [pattern.replace("#", str(i)).replace("+", str(i + 1)) for i in range(count)]


def pairs(pattern: str, term: str, count: int) -> list[str]:
    return [pattern.format(*pair) for pair in itertools.combinations(each(term, count), 2)]


def tower(height: int, base: str) -> str:
    return "s(" * height + base + ")" * height


def product(factors: Iterable[str]) -> str:
    first, *rest = factors
    return "m(" * len(rest) + first + "".join(f",{factor})" for factor in rest)


def cycle(term: str, length: int) -> list[str]:
    nodes = each(term, length)
    return [f"e({one},{other})" for one, other in zip(nodes, [*nodes[1:], nodes[0]], strict=True)]


# Finite domains.


def at_most(n: int) -> Clauses:
    """At most n things, and a clause with too few things for that to cut or subsume it."""
    return [["~q", *pairs("{} = {}", "X#", n + 1)], ["q", "~r", *pairs("{} = {}", "f(c#)", n)]]


def at_most_guarded(n: int) -> Clauses:
    """At most n things of a kind, and at most n - 1 of another."""
    return [
        [*each("~p(X#)", n + 1), *pairs("{} = {}", "X#", n + 1)],
        [*each("~p(f(X#))", n), *pairs("{} = {}", "f(X#)", n), "r"],
    ]


def domain_closure(n: int) -> Clauses:
    return [
        each("X = c#", n),
        [*each("f(X) = c#", n - 1), "p(X)"],
        [*each("g(X,Y) = c#", n), "~p(f(Y))"],
        *[[literal] for literal in each("c# != c+", n - 1)],
    ]


def latin_square(n: int) -> Clauses:
    things = each("c#", n)
    rows = [[f"m({x},{y}) = {z}" for z in things] for x in things for y in things]
    return [*rows, ["m(X,Y) != m(X,Z)", "Y = Z"], *[[literal] for literal in pairs("{} != {}", "c#", n)]]


# Symmetric and repeated literals.


def cliques(n: int) -> Clauses:
    """A clique, and a graph that has too few colours to hold it."""
    edges = [(i, j) for i, j in itertools.permutations(range(n + 1), 2) if (i - j) % (n - 1)]
    clique = [f"e(X{i},X{j})" for i, j in itertools.permutations(range(n), 2)]
    return [["~q", *clique], ["q", "~r", *[f"e(c{i},c{j})" for i, j in edges]]]


def odd_cycles(n: int) -> Clauses:
    """An odd cycle, and a bipartite graph, into which it does not map."""
    graph = [edge for i in range(n) for j in range(n) for edge in (f"e(a{i},b{j})", f"e(b{j},a{i})")]
    return [["~q", *cycle("X#", 2 * n + 1)], ["q", "~r", *graph]]


def interchangeable(n: int) -> Clauses:
    """Literals that fit anywhere, beside two that fit nowhere together."""
    return [
        [*each("p(X#)", n), "r(Y,Z)", "r(Z,Y)"],
        [*each("p(c#)", n + 1), "r(a,b)", "r(b,c)", "~r(c,a)"],
        [*each("p(c#)", n - 1), *each("q(d#)", 3), "r(a,b)", "r(b,a)"],
    ]


def spare_literals(n: int) -> Clauses:
    return [[*each("~p#(Y#)", n), *each("~p#(c)", n), "q"]]


# Long clauses.


def rigid_chain(n: int) -> Clauses:
    return [[*reversed(each("~e(X#,X+)", n)), "~a(X0)"], [*each("~e(c#,c+)", n - 1), "~a(c0)", "~b", "~d"]]


def many_cuts(n: int) -> Clauses:
    return [*[[literal, "r"] for literal in each("~p(c#)", n)], [*each("p(c#)", n), "r"]]


def ladder(n: int) -> Clauses:
    return [*[[f"~p{i}", f"p{i + 1}"] for i in range(n)], each("p#", n + 1)]


def descriptions(n: int) -> Clauses:
    """Long lists of conditions on a few things that differ in one literal, as sentences of a language give."""
    draw = random.Random(n)
    facts = [f"~a{draw.randrange(6)}(W,X{draw.randrange(n)},X{draw.randrange(n)})" for _ in range(2 * n)]
    return [[*facts[:i], *facts[i + 1 :], f"f(W,X{i % n}) = g{i % 2}(W,X0)"] for i in range(8)]


# Deep terms.


def towers(n: int) -> Clauses:
    return [[f"p({tower(i, 'f(X)')})"] for i in range(n)]


def deep_conditions(n: int) -> Clauses:
    return [[f"~p({tower(i, 'f(X)')})", f"g({tower(n - i, 'X')}) = X"] for i in range(0, n, max(1, n // 40))]


def doubling(n: int) -> Clauses:
    """Terms that are small as a graph, and of size 2^n as a tree."""
    steps = [[f"~p{i}(X)", f"p{i + 1}(m(X,X))"] for i in range(n)]
    return [["p0(f(X))"], *steps, [f"~p{n}(X)", "q(X)", "g(X) = h(X)"], ["~q(m(X,Y))", "r(X)", "r(Y)"]]


# Commutative equations.


def placements(n: int) -> Clauses:
    """An equation that no ordering orients, under conditions that can be placed in n! ways."""
    return [["g(Y,Z) = g(Z,Y)", *each("p(X#)", n)], ["q(g(a,b),g(b,a))", *each("p(c#)", n + 1)]]


def linked_placements(n: int) -> Clauses:
    """As `placements`, but the conditions share variables with the equation."""
    return [
        ["g(X0,X1) = g(X1,X0)", *each("p(X#)", n)],
        [*each("q(g(c#,c+))", n), *each("p(c#)", n + 1)],
        ["h(Y) = k(Y,X0)", *each("p(X#)", n)],
        ["q(h(a))", *each("p(d#)", n + 1)],
    ]


def reorderings(n: int) -> Clauses:
    draw, names = random.Random(n), each("X#", 7)
    return [[f"{product(names)} = {product(draw.sample(names, len(names)))}", "~r(X0)"] for _ in range(n)]


def variable_equations(n: int) -> Clauses:
    """Equations that match any other, either way round."""
    return [[*each("X# = X+", n), "p(X0)", f"~p(X{n})"], [*each("c# = c+", n + 1), "p(c0)", "~p(d)", "q(f(c0,c1))"]]


# Several together.


def at_most_commuting(n: int) -> Clauses:
    commuted = [f"m(X{i},X{j}) = m(X{j},X{i})" for i, j in itertools.combinations(range(n + 1), 2)]
    return [["~q", *commuted], ["q", "~r", *pairs("m({0},{1}) = m({1},{0})", "c#", n)], *placements(n)]


def at_most_deep(n: int) -> Clauses:
    deep = tower(4 * n, "c#")
    return [["~q", *pairs("{} = {}", "X#", n + 1)], ["q", "~r", *pairs("{} = {}", deep, n)], *towers(n)]


def finite_and_long(n: int) -> Clauses:
    return [*at_most(n), each("X = c#", n), *many_cuts(n * n), *interchangeable(n)]


@dataclass(frozen=True)
class Shape:
    clauses: Callable[[int], Clauses]
    sizes: tuple[int, ...]

    @property
    def name(self) -> str:
        return self.clauses.__name__.replace("_", "-")

    def text(self, size: int) -> str:
        clauses = enumerate(self.clauses(size))
        return "".join(f"cnf(c{number}, axiom, {' | '.join(clause)}).\n" for number, clause in clauses)


# Sizes for what may be exponential, and for what may be quadratic or cubic.
SMALL = (5, 9, 14, 22, 36)
LARGE = (30, 120, 500, 2000)

SHAPES = [
    Shape(at_most, SMALL),
    Shape(at_most_guarded, SMALL),
    Shape(domain_closure, LARGE),
    Shape(latin_square, SMALL[:4]),
    Shape(cliques, SMALL),
    Shape(odd_cycles, SMALL),
    Shape(interchangeable, SMALL),
    Shape(spare_literals, LARGE),
    Shape(rigid_chain, LARGE),
    Shape(many_cuts, LARGE),
    Shape(ladder, LARGE),
    Shape(descriptions, SMALL),
    Shape(towers, LARGE[:3]),
    Shape(deep_conditions, LARGE),
    Shape(doubling, SMALL),
    Shape(placements, SMALL),
    Shape(linked_placements, SMALL),
    Shape(reorderings, LARGE),
    Shape(variable_equations, SMALL),
    Shape(at_most_commuting, SMALL),
    Shape(at_most_deep, SMALL[:4]),
    Shape(finite_and_long, SMALL[:4]),
]
