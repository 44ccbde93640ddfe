#!/usr/bin/env python3
"""Tests an E that was built with the adapter, on small problems with known results. Usage: check.py EPROVER"""

import gzip
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from itertools import combinations, permutations
from pathlib import Path

MUTUAL_CUTS = "cnf(a, axiom, p(X) | p(Y)). cnf(b, axiom, ~p(X) | ~p(Y))."
LET_ARITIES = """
tff(r, type, r: $o). tff(s, type, s: $o).
tff(a, axiom, $let(c: $o, c := r, c) | q).
tff(b, axiom, $let([c: $o, d: $o], [c := r, d := s], c) | t).
"""
TWO_SORTS = """
tff(one, type, one: $tType). tff(two, type, two: $tType). tff(c, type, c: two). tff(d, type, d: two).
tff(a, axiom, ![X: one, Y: one]: X = Y). tff(b, axiom, c != d).
"""
RING = """
cnf(a, axiom, s(o,X) = X). cnf(b, axiom, s(n(X),X) = o). cnf(c, axiom, s(X,Y) = s(Y,X)).
cnf(d, axiom, s(s(X,Y),Z) = s(X,s(Y,Z))). cnf(e, axiom, m(m(X,Y),Z) = m(X,m(Y,Z))).
cnf(f, axiom, m(X,s(Y,Z)) = s(m(X,Y),m(X,Z))). cnf(g, axiom, m(s(X,Y),Z) = s(m(X,Z),m(Y,Z))).
cnf(h, axiom, m(X,m(X,X)) = X). cnf(i, negated_conjecture, m(a,b) != m(b,a)).
"""
NO_INFERENCES = ("--no-generation", "--no-preprocessing", "--ac-handling=None")
LIGHTEST_FIRST = (*NO_INFERENCES, "-H(1*Clauseweight(ConstPrio,1,1,1))")
HEAVIEST_FIRST = (*NO_INFERENCES, "-H(1*Clauseweight(ConstPrio,-1,-1,1))")


def clauses(*texts: str, role: str = "axiom") -> str:
    return "".join(f"cnf({role}{number}, {role}, {text}).\n" for number, text in enumerate(texts))


def some_equal(terms: list[str]) -> str:
    return " | ".join(f"{first} = {second}" for first, second in combinations(terms, 2))


def uncolourable_graph(steps: int) -> list[tuple[int, int]]:
    """The edges of Mycielski's graph, which has no triangle and needs steps + 2 colours."""
    size, edges = 2, [(0, 1)]
    for _ in range(steps):
        edges += [(size + one, other) for edge in edges for one, other in (edge, edge[::-1])]
        edges += [(size + vertex, 2 * size) for vertex in range(size)]
        size = 2 * size + 1
    return edges


def run(mode: str, problem: str, *options: str, dump: str = "") -> str:
    """What E prints to both streams."""
    command = [EPROVER, "--silent", "--tstp-format", "--print-statistics", "--cpu-limit=20", *options]
    environment = {**os.environ, "SATSR_MODE": mode, "SATSR_DUMP": dump}
    result = subprocess.run(command, input=problem, env=environment, capture_output=True, text=True, check=False)
    return result.stdout + result.stderr


def statistic(output: str, name: str) -> int:
    found = re.search(rf"{re.escape(name)} *: (\d+)", output)
    assert found, output
    return int(found[1])


def search(output: str) -> list[str]:
    return [line for line in output.splitlines() if not line.startswith("satsr:")]


class Adapter(unittest.TestCase):
    def expect(self, problem: str, options: tuple[str, ...], pattern: str, work: str) -> None:
        """All modes print the pattern, and shadow mode has asked satsr and found it right."""
        outputs = {mode: run(mode, problem, *options) for mode in ("off", "on", "shadow")}
        for mode, output in outputs.items():
            self.assertRegex(output, pattern, mode)
        self.assertRegex(outputs["shadow"], r"satsr: \d+ queries, 0 disagreements")
        self.assertRegex(outputs["shadow"], rf"satsr: {work}: \d+ queries, 0 disagreements")
        self.assertRegex(outputs["shadow"], r"missed 0 of the prover's steps")

    def test_let_has_several_arities(self) -> None:
        if "SZS status" not in run("off", LET_ARITIES, "--auto"):
            self.skipTest("this E fails on $let by itself, as 3.2.5 does")
        self.expect(LET_ARITIES, ("--auto",), "SZS status Satisfiable", "subsumption")

    def test_equations_keep_their_sort(self) -> None:
        self.expect(TWO_SORTS, (), "SZS status Satisfiable", "units")

    def test_backward_cutting_alone_ends(self) -> None:
        options = ("--presat-simplify", "--backward-context-sr")
        self.expect(MUTUAL_CUTS, options, "SZS status Unsatisfiable", "subsumption")

    def test_unit_subsumes_inside_an_equation(self) -> None:
        problem = clauses("f(X, Y) = f(Y, X)", "g(h(f(X, Z)), c) = g(h(f(Z, X)), c) | p(X)")
        self.expect(problem, LIGHTEST_FIRST, r"\.\.\.subsumed *: 1\n", "units")

    def test_unit_subsumes_backward_inside_an_equation(self) -> None:
        problem = clauses("f(X, Y) = f(Y, X)", "g(f(X, Z)) = g(f(Z, X)) | p")
        self.expect(problem, HEAVIEST_FIRST, r"Backward-subsumed *: 1\n", "subsumption")

    def test_strong_reflection_covers_several_places(self) -> None:
        problem = clauses("f(X, Y) = f(Y, X)", "g(f(X, Y), f(Z, W)) != g(f(Y, X), f(W, Z))")
        self.expect(problem, LIGHTEST_FIRST, "SZS status GaveUp", "units")
        self.expect(problem, (*LIGHTEST_FIRST, "--strong-forward-subsumption"), "SZS status Unsatisfiable", "units")

    def test_watchlist_empties(self) -> None:
        problem = clauses("p(X) | q(X)", "~r(a, Y)") + clauses("~r(a, b) | s", "q(b) | p(b)", role="watchlist")
        self.expect(problem, ("--watchlist",), "Watchlist is empty", "watchlist")

    def test_hint_that_is_rewritten_to_a_tautology_goes(self) -> None:
        problem = clauses("f(X) = X", "g(g(g(g(g(X))))) = X") + clauses("k(f(a), f(b)) = k(a, b)", role="watchlist")
        options = (*LIGHTEST_FIRST, "--watchlist", "--subsumption-indexing=None")
        self.expect(problem, options, "Watchlist is empty", "watchlist")

    def test_static_watchlist_marks_a_clause(self) -> None:
        problem = clauses("p(a)", "q(X) | r(X) | s(X)") + clauses("q(b) | r(b) | s(b) | t", role="watchlist")
        options = ("--static-watchlist", "-H(1*Clauseweight(PreferWatchlist,1,1,1))", "-C1", "--print-saturated=g")
        self.expect(problem, (*options, "--no-preprocessing"), r"cnf\(.*q\(X1\)", "watchlist")

    def test_literal_that_changes_its_sign_blames_no_hook(self) -> None:
        problem = "tff(p, type, p: $o). tff(a, axiom, p = ($false & p))."
        self.expect(problem, ("--fool-unroll=false",), "SZS status (Satisfiable|GaveUp)", "units")

    def test_condensation(self) -> None:
        problem = clauses("p(X, Y) | p(X, a) | q(X)", "r(X, Y) | r(Y, X) | s")
        self.expect(problem, (*LIGHTEST_FIRST, "--condense"), r"Condensation successes *: 1\n", "condensation")

    def test_condensation_still_drops_a_disequation(self) -> None:
        problem = clauses("X != f(Y) | p(X) | p(f(Y))")
        self.expect(problem, (*LIGHTEST_FIRST, "--condense"), r"Condensation successes *: 1\n", "condensation")

    def test_condensation_of_a_long_clause(self) -> None:
        for length in (29, 30, 61, 62, 200):
            rest = " | ".join(f"q{number}" for number in range(length))
            problem = clauses(f"X != Y | p(X) | p(Y) | {rest}", f"r(X) | r(a) | {rest}")
            self.expect(problem, (*LIGHTEST_FIRST, "--condense"), r"Condensation successes *: 2\n", "condensation")

    def test_many_units_simplify_forward(self) -> None:
        for count in (32, 33, 200):
            units = [f"c{number} != h(X)" for number in range(count)]
            targets = [f"c{number} = h(a) | q{number}(a)" for number in range(count)]
            targets += [f"c{number} != h(a) | r{number}(a)" for number in range(count)]
            pattern = rf"\.\.\.subsumed *: {count}\n(.|\n)*Non-unit-clauses *: 0\n"
            self.expect(clauses(*units, *targets), LIGHTEST_FIRST, pattern, "units")

    def test_units_simplify_many_clauses_backward(self) -> None:
        for count in (32, 33, 200):
            targets = [f"g(f{number}(X, Y)) = g(f{number}(Y, X))" for number in range(count)]
            targets += [f"p(c{number}, a) | q{number}" for number in range(count)]
            units = [f"f{number}(X, Y) = f{number}(Y, X)" for number in range(count)]
            units += [f"~p(c{number}, X)" for number in range(count)]
            pattern = rf"Backward-subsumed *: {count}\n(.|\n)*Non-unit-clauses *: 0\n"
            self.expect(clauses(*targets, *units), HEAVIEST_FIRST, pattern, "units")

    def test_at_most_so_many_things(self) -> None:
        at_most = "~q | " + some_equal([f"X{number}" for number in range(20)])
        fewer = "q | ~r | " + some_equal([f"f(c{number})" for number in range(19)])
        self.expect(clauses(at_most, fewer), ("--auto",), "SZS status Satisfiable", "subsumption")
        at_most = "~q | " + some_equal([f"X{number}" for number in range(15)])
        self.expect(clauses(at_most), ("--condense", "-WSelectLargestNegLit"), "SZS status Satisfiable", "condensation")

    def test_e_takes_over_a_hopeless_cut(self) -> None:
        """Set inclusion must colour a graph, where E only counts literals. A cut that E finds is still made."""
        graph = " | ".join(f"e(X{one}, X{other})" for one, other in uncolourable_graph(5))
        colours = " | ".join(f"e(c{one}, c{other})" for one, other in permutations(range(6), 2))
        premises = [f"~q | {graph}", f"~r(X) | {colours}"]
        targets = [f"q | r(d{number}) | s(d{number}) | {colours}" for number in range(20)]
        options = (*NO_INFERENCES, "-H(1*FIFOWeight(PreferNonGround))", "--forward-context-sr")
        problem = clauses(*premises, *targets)
        cuts = [statistic(run(mode, problem, *options), "Contextual simplify-reflections") for mode in ("off", "on")]
        self.assertEqual(cuts, [20, 20])
        output = run("shadow", problem, *options)
        self.assertRegex(output, r"satsr: gave up on [1-9]\d* queries")
        self.assertRegex(output, r"satsr: \d+ queries, 0 disagreements")

    def test_e_drops_an_equation_of_distinct_objects(self) -> None:
        output = run("shadow", clauses('X = "a" | p(X) | p("b")'), *LIGHTEST_FIRST, "--condense")
        self.assertIn("satsr: 1 confirmed cases", output)
        self.assertRegex(output, r"satsr: \d+ queries, 0 disagreements")

    def test_e_condenses_a_tautology_to_an_instance(self) -> None:
        output = run("shadow", clauses("f(X) = f(X) | f(X) = f(a)"), *LIGHTEST_FIRST, "--condense")
        self.assertIn("satsr: 1 confirmed cases", output)
        self.assertRegex(output, r"satsr: \d+ queries, 0 disagreements")

    def test_shadow_mode_leaves_the_search_alone(self) -> None:
        if b"__libc_memalign" not in Path(shutil.which(EPROVER) or EPROVER).read_bytes():
            self.skipTest("needs a build with -DSATSR_SEPARATE_HEAP")
        cutting = ("--forward-context-sr-aggressive", "--backward-context-sr", "--condense", "-C400")
        for indexing in ("None", "Perm"):
            options = (*cutting, f"--subsumption-indexing={indexing}")
            self.assertEqual(search(run("off", RING, *options)), search(run("shadow", RING, *options)))

    def test_all_rules_together(self) -> None:
        options = ("--forward-context-sr-aggressive", "--backward-context-sr", "--condense", "-C400")
        self.expect(RING, options, "SZS status", "units")

    def test_statistics_count_satsr(self) -> None:
        output = run("on", clauses("p(X) | q(X)", "p(a) | q(a) | r(a)"), *LIGHTEST_FIRST)
        self.assertEqual(statistic(output, "Non-unit clause-clause subsumptions"), 1)
        self.assertGreater(statistic(output, "subsumption calls (NU)"), 0)

    def test_lack_of_memory_is_a_resource_limit(self) -> None:
        facts = clauses(*(f"p(c{number}, d{number % 97}) | q(c{number})" for number in range(8000)))
        outputs = [run(mode, facts, *LIGHTEST_FIRST, f"-m{size}") for mode in ("on", "shadow") for size in (20, 26, 32)]
        for output in outputs:
            self.assertRegex(output, "SZS status (ResourceOut|GaveUp)")
            self.assertNotRegex(output, r"[1-9]\d* disagreements")
        self.assertTrue(any("exceeded (memory)" in output for output in outputs))

    def test_dump_is_whole_or_reported(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            self.assertNotIn("satsr:", run("on", MUTUAL_CUTS, dump=f"{folder}/run.sr.gz"))
            self.assertIn(b"insert(", gzip.decompress(Path(folder, "run.sr.gz").read_bytes()))
            output = run("on", MUTUAL_CUTS, dump=f"{folder}/missing/run.sr")
            self.assertRegex(output, "SATSR_DUMP: .*missing/run.sr")
            self.assertIn("SZS status Unsatisfiable", output)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    EPROVER = sys.argv.pop(1)
    unittest.main()
