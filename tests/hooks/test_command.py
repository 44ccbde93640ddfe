"""add, check and remove, on plain and on odd trees."""

import os
import re
import subprocess
import sys
from unittest import mock

from trees import BACKWARD, CHECKOUT, FORWARD, PROCEDURE, SATURATION, SETS, Tree, TreeTest

# isort: split
from hooking import pages, table

PROVERS = ("vampire", "e")


class RoundTrip(TreeTest):
    def round_trip(self, tree):
        original = tree.files()
        tree.refuses("check")
        self.assertIn("can now be built as usual, with no further option", tree.run("add").splitlines()[-1])
        hooked = tree.files()
        tree.run("check")
        self.assertIn("no file was changed", tree.run("add"))
        self.assertEqual(tree.files(), hooked)
        tree.run("remove")
        self.assertEqual(tree.files(), original)
        self.assertIn("no file was changed", tree.run("remove"))
        return hooked

    def test_every_byte_comes_back(self):
        changes = {
            "as it is": lambda text: text,
            "no last line break": lambda text: text.rstrip(),
            "CRLF and no last line break": lambda text: text.rstrip().replace(b"\n", b"\r\n"),
            "mixed line breaks": lambda text: text.replace(b";\n", b";\r\n"),
            "tabs and trailing blanks": lambda text: text.replace(b"  ", b"\t").replace(b";\n", b"; \n"),
            "no UTF-8": lambda text: text.replace(b"A mock", b"\xe4\x85\xa0\x0c\xff"),
            "a byte order mark": lambda text: re.sub(b"^(?=#include|/)", b"\xef\xbb\xbf", text, count=1),
            "statements on one line": lambda text: re.sub(rb"(?<!\) )([;{}])\n +(?!//)", rb"\1 ", text),
            "braces on their own lines": lambda text: text.replace(b") {\n", b")\n{\n"),
        }
        for prover in PROVERS:
            for name, change in changes.items():
                with self.subTest(prover=prover, change=name):
                    tree = Tree(self, prover)
                    tree.convert(change)
                    self.round_trip(tree)

    def test_a_crlf_file_gets_crlf_lines(self):
        for prover in PROVERS:
            tree = Tree(self, prover)
            tree.convert(lambda text: text.replace(b"\n", b"\r\n"))
            expected = {file: text.replace(b"\n", b"\r\n") for file, text in self.hooked(prover).files().items()}
            self.assertEqual(self.round_trip(tree), expected)

    def test_each_hook_stands_before_the_right_line(self):
        expected = {
            "vampire": [
                ("CMakeLists.txt", 'SatsrSubsumption.cpp")', "add_library(common STATIC"),
                (SATURATION, "<Satsr::ForwardDemodulation>", "OwnRewriter"),
                (SATURATION, "<Satsr::Forward>", "if (tree)"),
                (SATURATION, "<Satsr::BackwardDemodulation>", "OwnBackwardRewriter"),
                (SATURATION, "<Satsr::Backward>", "<OwnBackward>"),
                (SATURATION, "Satsr::Condensation", "switch"),
                ("Lib/Timer.cpp", "#endif\n#include", "\n"),
                ("Lib/Timer.cpp", "Satsr::report", "terminateImmediately(code)"),
                ("Lib/System.cpp", "Satsr::report", "terminateImmediately(3)"),
            ],
            "e": [
                ("CLAUSES/Makefile", "two.o\ninclude $(SATSR)", "\n"),
                (SETS, "SatsrDetach", "release"),
                (SETS, "SatsrInsert(newclause);\n   else", "fvindex"),
                (SETS, "SatsrRemove(clause);\n   else", "CPIsSIndexed"),
                (PROCEDURE, '<other.h>\n#include "satsr', "#define"),
                (PROCEDURE, "SatsrAttachSearch", "ProofStateInitWatchlist"),
                (BACKWARD, "SatsrUnitSimplify", "return each"),
            ],
        }
        for prover, neighbours in expected.items():
            tree = self.hooked(prover)
            for file, hook, following in neighbours:
                self.assertIn(following, tree.text(file).split(hook)[1].splitlines(keepends=True)[1], hook)

    def test_modes_and_links_stay(self):
        tree = Tree(self, "e")
        (tree.folder / SETS).chmod(0o750)
        (tree.folder / FORWARD).rename(tree.folder / "elsewhere.c")
        (tree.folder / FORWARD).symlink_to("../elsewhere.c")
        self.round_trip(tree)
        self.assertEqual((tree.folder / SETS).stat().st_mode & 0o777, 0o750)
        self.assertTrue((tree.folder / FORWARD).is_symlink())

    def test_settings_of_the_user_are_no_hooks(self):
        for prover, file, line, setting in [
            ("vampire", "CMakeLists.txt", "set(SATSR_SOURCE", "set(SATSR_SHARED OFF)\n"),
            ("e", "Makefile.vars", "SATSR =", "CFLAGS += -DSATSR_SOMETHING\n"),
        ]:
            tree = self.hooked(prover)
            tree.before(file, line, setting)
            tree.run("check")
            tree.run("remove")
            self.assertIn(setting, tree.text(file))

    def test_it_runs_as_a_program_from_any_folder(self):
        tree = Tree(self, "e")
        command = [sys.executable, "-s", CHECKOUT / "integrations/hooks.py"]
        for action, status in [("check", 1), ("add", 0), ("check", 0), ("mend", 2)]:
            result = subprocess.run([*command, action, "."], cwd=tree.folder, capture_output=True, check=False)
            self.assertEqual(result.returncode, status, result.stderr)


class WrongHooks(TreeTest):
    def test_check_misses_no_deleted_doubled_or_disabled_line_and_add_mends_it(self):
        for prover in PROVERS:
            original, tree = Tree(self, prover).files(), self.hooked(prover)
            hooked = tree.files()
            for file, text in hooked.items():
                lines = text.splitlines(keepends=True)
                comment = b"// " if file.endswith((".c", ".cpp")) else b"# "
                for index, line in enumerate(lines):
                    # Without the first, these are the lines of satsr 0.2. The other is half a statement.
                    if line in original[file].splitlines(keepends=True) or re.match(
                        rb"set\(SATSR| +return Satsr", line
                    ):
                        continue
                    is_whole = b"SatsrOwns" not in line and line.strip() != b"else"
                    for wrong in (b"", line + line, comment + line):
                        with self.subTest(file=file, line=line, wrong=wrong):
                            (tree.folder / file).write_bytes(b"".join([*lines[:index], wrong, *lines[index + 1 :]]))
                            self.assertIn(file, tree.refuses("check"))
                            if is_whole:
                                tree.run("add")
                                tree.run("check")
                (tree.folder / file).write_bytes(text)

    def test_check_names_the_fault_and_add_mends_it(self):
        report, attach = "  Satsr::report();\n", "   SatsrAttachSearch(state, &control->heuristic_parms);\n"
        macro, objects = "#define Condense SatsrCondense\n", "include $(SATSR)/integrations/hooking/e-objects.mk\n"
        cases = [
            ("vampire", SATURATION, [("::Forward>(); else", "::Forward>();")], "differs"),
            ("vampire", "Lib/Timer.cpp", [(report, ""), ("  announce", report + "  announce")], "wrong place"),
            ("vampire", "Lib/Timer.cpp", [(report, report * 2)], "more than once"),
            ("vampire", "CMakeLists.txt", [(str(CHECKOUT), "/nowhere")], "no satsr in /nowhere"),
            ("e", PROCEDURE, [(attach, ""), ("      make_", attach + "      make_")], "wrong place"),
            ("e", SETS, [("SatsrInsert(newclause)", "SatsrInsert(0)")], "differs"),
            ("e", FORWARD, [(macro, ""), ("(given);\n}\n", "(given);\n}\n" + macro)], "wrong place"),
            ("e", "CLAUSES/Makefile", [(objects, ""), ("CLAUSE_LIB =", objects + "CLAUSE_LIB =")], "wrong place"),
        ]
        for prover, file, edits, fault in cases:
            with self.subTest(file=file, fault=fault):
                tree = self.hooked(prover)
                right = tree.files()
                for old, new in edits:
                    tree.edit(file, old, new)
                self.assertIn(fault, tree.refuses("check"))
                tree.run("add")
                self.assertEqual(tree.files(), right)

    def test_a_hook_under_a_conditional_is_wrong(self):
        for prover, file, line, form in [
            ("e", FORWARD, "#define Condense SatsrCondense\n", "#ifdef NEVER\n{}#endif\n"),
            ("e", SETS, "   SatsrDetach(junk);\n", "#if 0\n{}#endif\n"),
            ("vampire", "Lib/Timer.cpp", "  Satsr::report();\n", "#if DEBUG\n{}#endif\n"),
            ("vampire", "Lib/Timer.cpp", "  Satsr::report();\n", "  if (false)\n{}"),
            ("vampire", "CMakeLists.txt", "link_libraries(satsr::satsr_static)\n", "if(NEVER)\n{}endif()\n"),
        ]:
            with self.subTest(form=form):
                tree = self.hooked(prover)
                tree.edit(file, line, form.format(line))
                self.assertIn(file, tree.refuses("check"))


class Refusals(TreeTest):
    def test_a_lost_place_is_named_with_its_step_and_no_file_changes(self):
        cases = [
            ("vampire", "Lib/System.cpp", "handleSignal", "onSignal", "no definition of handleSignal"),
            ("vampire", "Lib/System.cpp", "    Mock::terminateImmediately(3);\n", "", "in the case SIGINT"),
            ("vampire", SATURATION, "<OwnBackward>();", "<OwnBackward>(); more();", "exactly one statement"),
            (
                "vampire",
                SATURATION,
                "  const bool",
                "  if (opt.forwardSubsumption()) {}\n  const bool",
                "more than one",
            ),
            ("vampire", "Lib/Timer.cpp", "announce();", "if (announce())", "only a branch"),
            ("vampire", "CMakeLists.txt", "(common STATIC", "(core STATIC", "no library common"),
            ("e", FORWARD, "Condense(", "Shrink(", "no call of Condense"),
            ("e", BACKWARD, "Mock *archive, ", "", "has no `archive`"),
        ]
        for prover, file, old, new, cause in cases:
            with self.subTest(cause=cause):
                tree = Tree(self, prover)
                tree.edit(file, old, new)
                for action in ("add", "check"):
                    self.assertRegex(tree.refuses(action), f"{file}: the hook .*{cause}.*\n  By hand: .*\n.*(?i:satsr)")

    def test_a_missing_file_is_named(self):
        tree = self.hooked("vampire")
        (tree.folder / "Lib/Timer.cpp").unlink()
        for action in ("add", "check"):
            self.assertRegex(tree.refuses(action), "Lib/Timer.cpp: .* no such file")
        tree.run("remove")
        self.assertNotIn("Satsr", tree.text(SATURATION))

    def test_a_folder_that_is_no_prover(self):
        tree = Tree(self, "e")
        tree.folder /= "CLAUSES"
        self.assertIn("is not the top folder", tree.refuses("add"))
        tree.folder /= "nothing"
        self.assertIn("is no folder", tree.refuses("check"))

    def test_a_failure_at_any_write_leaves_every_file_as_it_was(self):
        for function in ("os.replace", "shutil.copymode"):
            module, name = function.split(".")
            real = getattr(sys.modules[module], name)
            for failing in range(4):
                calls = iter(range(100))

                def fail_once(*paths, real=real, calls=calls, failing=failing):
                    if next(calls) == failing:
                        raise OSError("the disk is full")
                    real(*paths)

                tree = Tree(self, "vampire")
                with mock.patch(function, fail_once):
                    self.assertIn("the disk is full. No file was changed", tree.refuses("add"))
                self.assertEqual(list(tree.folder.rglob(".satsr*")), [])


class TypeCheck(TreeTest):
    def test_a_tree_that_does_not_fit_is_not_hooked(self):
        self.assertIn(
            "does not compile", self.with_compiler(Tree(self, "e"), "CC", "exit 1").refuses("add", "--type-check")
        )

    def test_the_compiler_gets_the_trees_settings_and_files_that_exist(self):
        for prover, variable, setting in [("e", "CC", "-DMOCK=1"), ("vampire", "CXX", "-DNDEBUG")]:
            tree = self.with_compiler(Tree(self, prover), variable, 'printf "%s\\n" "$@" >"$0.log"')
            self.assertIn("fits", tree.run("add", "--type-check"))
            words = (tree.folder.parent / "compiler.log").read_text().splitlines()
            self.assertLessEqual({setting, "-fsyntax-only", f"-I{CHECKOUT}/include"}, set(words))
            self.assertNotIn("-DUNUSED", words)
            sources = [word for word in words if not word.startswith("-")]
            self.assertTrue(sources and all(map(os.path.isfile, sources)), sources)

    def test_a_missing_compiler_is_named(self):
        with mock.patch.dict(os.environ, CC="no-such-compiler"):
            self.assertIn("no-such-compiler does not run", Tree(self, "e").refuses("check", "--type-check"))

    def with_compiler(self, tree, variable, script):
        (tree.folder.parent / "compiler").write_text(script)
        patch = mock.patch.dict(os.environ, {variable: f"sh '{tree.folder.parent}/compiler'"})
        patch.start()
        self.addCleanup(patch.stop)
        return tree


class Pages(TreeTest):
    def test_the_manual_steps_are_those_of_the_table(self):
        for prover in table.PROVERS:
            self.assertEqual(pages.path(prover).read_text(), pages.page(prover), "run `make hook-pages`")
