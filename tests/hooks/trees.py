"""Copies of the mock trees, and the command run on them."""

import contextlib
import io
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(CHECKOUT / "integrations"))

import hooks

SATURATION = "Saturation/SaturationAlgorithm.cpp"
SETS = "CLAUSES/ccl_clausesets.c"
PROCEDURE = "CONTROL/cco_proofproc.c"
FORWARD = "CONTROL/cco_forward_contraction.c"
BACKWARD = "CONTROL/cco_simplification.c"


class Tree:
    """Its folder has spaces in its name and no git, so every test covers that."""

    def __init__(self, test, prover):
        self.test = test
        scratch = tempfile.TemporaryDirectory()
        test.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name) / f"my own {prover}"
        shutil.copytree(CHECKOUT / "tests/hooks/mocks" / prover, self.folder)

    def files(self):
        paths = sorted(path for path in self.folder.rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in paths}

    def text(self, file):
        return (self.folder / file).read_bytes().decode()

    def edit(self, file, old, new):
        self.test.assertEqual(self.text(file).count(old), 1, f"{old!r} in {file}")
        (self.folder / file).write_bytes(self.text(file).replace(old, new).encode())

    def before(self, file, line, addition):
        self.edit(file, line, addition + line)

    def convert(self, change):
        for file, content in self.files().items():
            (self.folder / file).write_bytes(change(content))

    def run(self, action, *options, status=0):
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            actual = hooks.main([action, str(self.folder), *options])
        self.test.assertEqual(actual, status, output.getvalue())
        return output.getvalue()

    def refuses(self, action, *options):
        before = self.files()
        output = self.run(action, *options, status=1)
        self.test.assertEqual(self.files(), before)
        return output


class TreeTest(unittest.TestCase):
    maxDiff = None

    def hooked(self, prover):
        tree = Tree(self, prover)
        tree.run("add")
        return tree
