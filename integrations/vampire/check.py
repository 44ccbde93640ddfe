#!/usr/bin/env python3
"""Tests a Vampire that was built with the adapter, on small problems with known results. Usage: check.py VAMPIRE"""

import os
import re
import subprocess
import sys
import tempfile
import unittest

MODES = ("off", "on", "shadow")
ALL_SETTLED = "satsr: gave up on 0 queries, and missed 0 of the prover's steps"
# Unsatisfiable, and heavy enough to be taken up after the clauses under test.
CONTRADICTION = ("~s(X) | ~s(Y)", "s(X) | s(Y)")


def clauses(*texts: str, name: str = "c") -> str:
    return "".join(f"cnf({name}{number}, axiom, {text}).\n" for number, text in enumerate(texts))


def each(literal: str, count: int) -> str:
    return " | ".join(literal % number for number in range(count))


def run(mode: str, problem: str, options: str) -> str:
    """What Vampire prints to both streams. No preprocessing or splitting takes the clauses apart."""
    with tempfile.NamedTemporaryFile("w", suffix=".p") as file:
        file.write(problem)
        file.flush()
        command = [VAMPIRE, *f"-t 20 -sa otter -av off -updr off -stat full {options}".split(), file.name]
        environment = {**os.environ, "SATSR_MODE": mode, "SATSR_DUMP": ""}
        result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    return result.stdout + result.stderr


class Adapter(unittest.TestCase):
    def expect(self, problem: str, options: str, pattern: str) -> str:
        """All modes print the pattern, and shadow mode, whose output is returned, has found satsr right."""
        for mode in MODES:
            output = run(mode, problem, options)
            self.assertRegex(output, re.compile(pattern, re.IGNORECASE), mode)
        self.assertRegex(output, r"satsr: [1-9]\d* queries, 0 disagreements")
        return output

    def test_a_refused_occurrence_is_not_offered_for_each_placement(self) -> None:
        side, main = f"g(Y,Z) = g(Z,Y) | {each('p(X%d)', 12)}", f"q(g(a,b),g(b,a)) | {each('p(c%d)', 13)}"
        # Without a limit, Vampire's own forward rule goes on through all placements in the rewritten clause.
        self.assertIn("SZS status Unsatisfiable", run("on", clauses(main, side, *CONTRADICTION), "-fsd on"))
        for options, order, direction in (
            ("-fsd on -fsdmm 1", (main, side), "forward"),
            ("-bsd on", (side, main), "backward"),
            ("-bsd on -bsdmm 1", (side, main), "backward"),
        ):
            with self.subTest(options):
                problem = clauses(*order, *CONTRADICTION)
                step = rf"{direction} subsumption demodulation\b"
                self.assertIn(ALL_SETTLED, self.expect(problem, f"{options} --show_new on", step))

    def test_colours_refuse_a_pair_at_once(self) -> None:
        problem = (
            "vampire(symbol,function,l,0,left). vampire(symbol,function,r,0,right).\n"
            f"vampire(right_formula). {clauses('q(f(f(a)),r) | ' + each('p(c%d)', 13), name='r')} vampire(end_formula).\n"
            f"vampire(left_formula). {clauses('f(f(Y)) = l | ' + each('p(X%d)', 12), name='l')} vampire(end_formula).\n"
        ) + clauses("s(X) | t(X)", "~s(X)", "~t(a)")
        self.assertIn(ALL_SETTLED, self.expect(problem, "-fsd on", "SZS status Unsatisfiable"))

    def test_an_open_query_goes_to_vampire(self) -> None:
        # Each placement of the first side premise takes every literal that would make the main premise redundant.
        hopeless = f"f(f(f(Y))) = f(f(Y)) | {each('p(X%d)', 12)}"
        main = f"f(f(f(a))) = a | b = c | {each('p(c%d)', 12)}"
        output = self.expect(clauses(main, hopeless, *CONTRADICTION), "-fsd on -fsdmm 1", "SZS status Unsatisfiable")
        self.assertRegex(output, r"satsr: gave up on [1-9]\d* queries")

    def test_vampire_knows_the_clauses_kept_before_it_took_over(self) -> None:
        too_wide = f"w({','.join(['a'] * 65536)})"
        problem = clauses("p(a) | q(a) | r", too_wide, "p(X) | q(X)")
        output = self.expect(problem, "--show_reductions on", r"forward reduce: \d+\. [^\n]*p\(a\)")
        self.assertIn("some clauses are left to Vampire", output)
        self.assertRegex(output, r"and missed [1-9]\d* of the prover's steps")

    def test_at_most_so_many_things(self) -> None:
        some_equal = " | ".join(f"X{i} = X{j}" for i in range(16) for j in range(i))
        output = run("on", clauses(f"~q | {some_equal}", *CONTRADICTION), "-cond on")
        self.assertIn("SZS status Unsatisfiable", output)

    def test_a_backward_cut_records_its_literal(self) -> None:
        problem = clauses("p(f(X))", "~p(f(c)) | q(c)", "~q(X) | r(X)", "~q(X) | ~r(X)")
        self.assertIn("[backward subsumption resolution", run("on", problem, "-bsr on"))
        self.assertIn("SZS output end Proof", run("on", problem, "-bsr on -p smtcheck --proof_extra full"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    VAMPIRE = sys.argv.pop(1)
    unittest.main()
