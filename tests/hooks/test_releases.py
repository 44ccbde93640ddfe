"""Trees that were hooked by hand, from the pages of satsr 0.1 and 0.2."""

import re

from trees import BACKWARD, CHECKOUT, FORWARD, PROCEDURE, SATURATION, SETS, Tree, TreeTest

CMAKE = """\
add_subdirectory("${SATSR_SOURCE}" satsr)
link_libraries(satsr::satsr_static)
include_directories("${SATSR_SOURCE}/integrations/vampire" "${SATSR_SOURCE}/integrations/common")
list(APPEND SOURCES "${SATSR_SOURCE}/integrations/vampire/SatsrSubsumption.cpp")
"""
VARIABLES = f"""\
SATSR = {CHECKOUT}
CFLAGS += -I$(SATSR)/include -I$(SATSR)/integrations/common -I$(SATSR)/integrations/e
LIBS += -L$(SATSR)/target/release -lsatsr -Wl,-rpath,$(SATSR)/target/release
"""
OBJECTS = """\
VPATH = $(SATSR)/integrations/e
CLAUSE_LIB += satsr_subsumption.o satsr_translator.o
satsr_subsumption.o satsr_translator.o: $(wildcard $(SATSR)/integrations/*/*.h)
"""
TREE_OR_SOLVER = """\
    if (tree) {
      res->addForwardSimplifierToFront<OwnTree>();
    } else {
      res->addForwardSimplifierToFront<OwnSolver>();
    }
"""
OWN_BACKWARD = "    res->addBackwardSimplifierToFront<OwnBackward>();\n"


def exits(tree):
    for file in (SATURATION, "Lib/Timer.cpp", "Lib/System.cpp"):
        tree.edit(file, '"first.hpp"\n', '"first.hpp"\n#include "SatsrSubsumption.hpp"\n')
    tree.before("Lib/Timer.cpp", "  Mock::terminateImmediately(code)", "  Satsr::report(); // For satsr.\n")
    tree.before("Lib/System.cpp", "    Mock::terminateImmediately(3)", "    Satsr::report();\n")


def vampire_0_2(tree):
    tree.before("CMakeLists.txt", "add_library(common STATIC", CMAKE)
    exits(tree)
    for line, direction, engine in [
        ("    res->addForwardSimplifierToFront<OwnRewriter>", "Forward", "ForwardDemodulation"),
        ("    // One statement", "Forward", "Forward"),
        ("    res->addBackwardSimplifierToFront<OwnBackwardRewriter>", "Backward", "BackwardDemodulation"),
        (OWN_BACKWARD, "Backward", "Backward"),
    ]:
        hook = f"    if (Satsr::takesOver(prb, opt)) res->add{direction}SimplifierToFront<Satsr::{engine}>(); else\n"
        tree.before(SATURATION, line, hook)
    hook = "  if (Satsr::condenses(prb, opt)) res->addFront(new Satsr::Condensation(salg)); else\n"
    tree.before(SATURATION, "  switch", hook)


def vampire_0_1(tree):
    """That page gave no lines, so these are some ways to follow it."""
    lines = 'find_package(satsr 0.1 CONFIG REQUIRED)\ninclude_directories(/old/integrations/vampire\n  "/old/satsr")\n'
    tree.before("CMakeLists.txt", "add_library(common STATIC", lines)
    tree.edit("CMakeLists.txt", "${MAIN})\n", "${MAIN})\ntarget_link_libraries(vampire PRIVATE satsr::satsr)\n")
    tree.before("cmake/sources.cmake", ")", "    /old/integrations/vampire/SatsrSubsumption.cpp\n")
    exits(tree)
    guard = "    if (Satsr::takesOver(prb, opt)) {{\n      res->add{0}SimplifierToFront<Satsr::{0}>();\n    }} else "
    tree.edit(SATURATION, TREE_OR_SOLVER, guard.format("Forward") + TREE_OR_SOLVER.lstrip())
    tree.edit(SATURATION, OWN_BACKWARD, guard.format("Backward") + f"{{\n  {OWN_BACKWARD}    }}\n")


def sets(tree):
    for file in (SETS, PROCEDURE, FORWARD, BACKWARD):
        tree.edit(file, '"mock.h"\n', '"mock.h"\n#include "satsr_subsumption.h"\n')
    tree.before(SETS, "   release(junk)", "   SatsrDetach(junk);\n")


def e_0_2(tree):
    (tree.folder / "Makefile.vars").write_text(tree.text("Makefile.vars") + VARIABLES)
    tree.before("CLAUSES/Makefile", "mock.a:", OBJECTS)
    sets(tree)
    tree.before(SETS, "   if(NULL", "   if(SatsrOwns(set)) SatsrInsert(newclause);\n   else\n")
    tree.before(SETS, "   if(clause->flags", "   if(SatsrOwns(clause->set)) SatsrRemove(clause);\n   else\n")
    macros = "#define ClauseSetFindFVSubsumedClauses SatsrFindSubsumed\n"
    tree.before(PROCEDURE, "\nstatic", macros + "#define ClauseSetFindFirstSubsumedClause SatsrFindFirstSubsumed\n")
    tree.before(PROCEDURE, "   ProofStateInitWatchlist", "   SatsrAttachSearch(state, &control->heuristic_parms);\n")
    macros = """\
#define FVIndexPackClause SatsrPackClause
#define ClauseSetSubsumesFVPackedClause SatsrFindSubsumer
#define ClauseContextualSimplifyReflect SatsrCutLiterals
#define UnitClauseSetSubsumesClause SatsrFindUnitSubsumer
#define ClausePositiveSimplifyReflect SatsrPositiveSimplifyReflect
#define ClauseNegativeSimplifyReflect SatsrNegativeSimplifyReflect
#define Condense SatsrCondense
"""
    tree.before(FORWARD, "\nvoid", macros)
    tree.before(BACKWARD, "\nlong ClauseSet", "#define ClauseSetFindContextSRClauses SatsrFindCuttable\n")
    call = "SatsrUnitSimplify(set, simplifier, tmp_set, archive, gindices, lambda_demod, ClauseMoveSimplified)"
    tree.before(BACKWARD, "   return each", f"   if(SatsrOwns(set))\n      return {call};\n")


def e_0_1(tree):
    """That page gave no lines, and had E's own calls changed."""
    tree.edit("Makefile.vars", "-lc", "-lc -L/old/satsr/target/release -lsatsr")
    tree.edit("Makefile.vars", "-O1", "-O1 -I/old/integrations/e -I/old/satsr/include")
    tree.edit("CLAUSES/Makefile", "  two.o", "  two.o \\\n             satsr_subsumption.o satsr_translator.o")
    tree.before("CLAUSES/Makefile", "mock.a:", "satsr_%.o: /old/integrations/e/satsr_%.c\n\t$(CC) -c $<\n")
    sets(tree)
    tree.before(SETS, "if(NULL", "if(SatsrOwns(set))\n   {\n      SatsrInsert(newclause);\n   }\n   else ")
    tree.before(SETS, "if(clause->flags", "if (SatsrOwns(clause->set)) { SatsrRemove(clause); } else ")
    tree.before(PROCEDURE, "   ProofStateInitWatchlist", "   SatsrAttach(state->processed_non_units);\n")
    tree.edit(PROCEDURE, "ClauseSetFindFVSubsumedClauses", "SatsrFindSubsumed")
    tree.edit(
        FORWARD,
        "FVIndexPackClause(given, state->processed_non_units",
        "SatsrPackClause(given, state->processed_pos_eqns",
    )
    tree.edit(FORWARD, "ClauseSetSubsumesFVPackedClause", "SatsrFindSubsumer")
    tree.edit(FORWARD, "ClauseContextualSimplifyReflect", "SatsrCutLiterals")
    tree.edit(BACKWARD, "ClauseSetFindContextSRClauses", "SatsrFindCuttable")


def e_0_2_non_units_alone(tree):
    e_0_2(tree)
    tree.edit(
        PROCEDURE, "SatsrAttachSearch(state, &control->heuristic_parms)", "SatsrAttach(state->processed_non_units)"
    )
    macro = "FVIndexPackClause(clause, index) SatsrPackClause(clause, state->processed_pos_eqns->fvindex)"
    tree.edit(FORWARD, "FVIndexPackClause SatsrPackClause", macro)


# With whether the hooks are complete.
HOOKED_BY_HAND = [
    ("vampire", vampire_0_2, True),
    ("vampire", vampire_0_1, False),
    ("e", e_0_2, True),
    ("e", e_0_2_non_units_alone, False),
    ("e", e_0_1, False),
]


class ByHand(TreeTest):
    def test_check_add_and_remove(self):
        for prover, hook, is_complete in HOOKED_BY_HAND:
            for actions in (["remove"], ["add", "check", "remove"]):
                for newline in (b"\n", b"\r\n"):
                    with self.subTest(hook=hook.__name__, actions=actions, newline=newline):
                        tree, original = Tree(self, prover), Tree(self, prover)
                        hook(tree)
                        for each in (tree, original):
                            each.convert(lambda text, newline=newline: text.replace(b"\n", newline))
                        tree.run("check", status=0 if is_complete else 1)
                        for action in actions:
                            tree.run(action)
                        self.assertEqual(tree.files(), original.files())

    def test_add_names_satsr_so_that_vampire_needs_no_option(self):
        tree = Tree(self, "vampire")
        vampire_0_2(tree)
        tree.run("add")
        self.assertEqual(tree.text("CMakeLists.txt"), self.hooked("vampire").text("CMakeLists.txt"))

    def test_an_older_vampire_gets_the_lines_that_compile_there(self):
        tree = Tree(self, "vampire")
        vampire_0_2(tree)
        tree.convert(lambda text: re.sub(rb"<(Own\w+)>\(\)", rb"(new \1)", text).replace(b", Loop &salg", b""))
        tree.edit("CMakeLists.txt", "CXX_STANDARD 20", "CXX_STANDARD 17")
        self.assertEqual(tree.refuses("check").count("differs"), 6)
        tree.run("add")
        tree.run("check")
        self.assertIn("-std=c++20", tree.text("CMakeLists.txt"))
        for engine in ("Forward", "Backward", "ForwardDemodulation", "BackwardDemodulation", "Condensation"):
            self.assertIn(f"Front(new Satsr::{engine}()); else", tree.text(SATURATION))

    def test_a_form_that_is_not_known_is_named_and_left_alone(self):
        for prover, file, old, new, line in [
            ("vampire", SATURATION, "if (tree)", "if (tree && !Satsr::takesOver(prb, opt))", 13),
            ("vampire", "Lib/Timer.cpp", "announce();", "if (announce()) Satsr::report();", 15),
            (
                "e",
                SETS,
                "enter(newclause);\n   }",
                "enter(newclause);\n   } else if(SatsrOwns(set)) SatsrInsert(0);",
                13,
            ),
            ("e", "Makefile.vars", "LIBS =", "EXTRA = -I$(SATSR)/include\nLIBS =", 3),
        ]:
            tree = Tree(self, prover)
            tree.edit(file, old, new)
            for action in ("add", "check", "remove"):
                self.assertIn(f"{file}:{line}: this use of satsr is no known form", tree.refuses(action))
