"""The hooks. The command and the pages of manual steps are both made from this table."""

from __future__ import annotations

from typing import NamedTuple

from . import forms, places

# Stands for satsr's folder in the lines of a build file.
HOME = "/path/to/satsr"


class Fallback(NamedTuple):
    """The lines for a version whose file has the `sign`, or whose function lacks a name that the usual lines have."""

    when: str
    text: str
    sign: str | None = None


class Hook(NamedTuple):
    name: str
    file: str
    # The manual step. Hooks that follow each other with the same words are one step.
    where: str
    text: str
    place: places.Finder
    form: forms.Form
    # The lines of an earlier page that still give the whole hook.
    released: str | None = None
    fallback: Fallback | None = None


class Undo(NamedTuple):
    """An edit of one of the prover's own lines, which the page of satsr 0.1 asked for or allowed."""

    file: str
    pattern: str
    original: str


class Prover(NamedTuple):
    name: str
    # Of the adapter, in integrations/.
    folder: str
    # A tree that has one of these is this prover's.
    landmarks: tuple[str, ...]
    hooks: tuple[Hook, ...]
    undos: tuple[Undo, ...]


_SATURATION = "Saturation/SaturationAlgorithm.cpp"
_CREATE = "SaturationAlgorithm::createFromOptions"
_CONDENSATION = "if (Satsr::condenses(prb, opt)) res->addFront(new Satsr::Condensation({})); else"


def _include(header: str, file: str) -> Hook:
    where = "After the last `#include` at the top of the file, outside any `#if`."
    return Hook(
        f"#include of {header}", file, where, f'#include "{header}"', places.after_includes(), forms.include(header)
    )


def _engine(engine: str, direction: str, option: str, condition: str) -> Hook:
    install = f"if (Satsr::takesOver(prb, opt)) res->add{direction}SimplifierToFront"
    return Hook(
        f"Satsr::{engine}",
        _SATURATION,
        f"In `{_CREATE}`, first in the block that runs if {condition}. The `else` covers the rest of that block.",
        f"{install}<Satsr::{engine}>(); else",
        places.inside_option_block(_CREATE, option),
        forms.guarded("Satsr::takesOver", f"Satsr::{engine}"),
        fallback=Fallback("Where that method is no template, as in 5.0.1:", f"{install}(new Satsr::{engine}()); else"),
    )


def _report(file: str, where: str, place: places.Finder) -> Hook:
    return Hook("Satsr::report", file, where, "Satsr::report();", place, forms.call("Satsr::report"))


_CMAKE_LINES = """\
add_subdirectory("${SATSR_SOURCE}" satsr)
link_libraries(satsr::satsr_static)
include_directories("${SATSR_SOURCE}/integrations/vampire" "${SATSR_SOURCE}/integrations/common")
list(APPEND SOURCES "${SATSR_SOURCE}/integrations/vampire/SatsrSubsumption.cpp")"""

VAMPIRE = Prover(
    "Vampire",
    "vampire",
    ("vampire.cpp", _SATURATION),
    (
        Hook(
            "library and adapter",
            "CMakeLists.txt",
            "Directly before the object library `common` is added.",
            f'set(SATSR_SOURCE "{HOME}")\n{_CMAKE_LINES}',
            places.before_cmake_library("common", "SOURCES"),
            forms.cmake_commands,
            released=_CMAKE_LINES,
            fallback=Fallback(
                "Where `CMAKE_CXX_STANDARD` is 17, as in 5.0.1:",
                f'set(SATSR_SOURCE "{HOME}")\n{_CMAKE_LINES}\n'
                'set_property(SOURCE "${SATSR_SOURCE}/integrations/vampire/SatsrSubsumption.cpp" '
                "PROPERTY COMPILE_OPTIONS -std=c++20)",
                sign=r"\bCMAKE_CXX_STANDARD\s+17\b",
            ),
        ),
        _include("SatsrSubsumption.hpp", _SATURATION),
        _engine("ForwardDemodulation", "Forward", "forwardSubsumptionDemodulation", "`-fsd` is on"),
        _engine("Forward", "Forward", "forwardSubsumption", "`-fs` is on"),
        _engine("BackwardDemodulation", "Backward", "backwardSubsumptionDemodulation", "`-bsd` is on"),
        _engine("Backward", "Backward", "backwardSubsumption", "`-bs` or `-bsr` is on"),
        Hook(
            "Satsr::Condensation",
            _SATURATION,
            "In `SaturationAlgorithm::createISE`, directly before the `switch` on the option of condensation.",
            _CONDENSATION.format("salg"),
            places.before_test("SaturationAlgorithm::createISE", "switch", "condensation"),
            forms.guarded("Satsr::condenses", "Satsr::Condensation"),
            fallback=Fallback("Where the function has no `salg`, as in 5.0.1:", _CONDENSATION.format("")),
        ),
        _include("SatsrSubsumption.hpp", "Lib/Timer.cpp"),
        _report(
            "Lib/Timer.cpp",
            "In `limitReached`, directly before the statement that terminates the process. That exit skips `atexit`.",
            places.before_call("limitReached", "terminateImmediately"),
        ),
        _include("SatsrSubsumption.hpp", "Lib/System.cpp"),
        _report(
            "Lib/System.cpp",
            "In `handleSignal`, in the case of `SIGINT`, directly before the statement that terminates the process.",
            places.before_call_in_case("handleSignal", "SIGINT", "terminateImmediately"),
        ),
    ),
    (Undo("cmake/sources.cmake", r"^[ \t]*\S*\bSatsr\w+\.[ch]pp\"?[ \t]*\r?\n", ""),),
)

_SETS = "CLAUSES/ccl_clausesets.c"
_PROCEDURE = "CONTROL/cco_proofproc.c"
_FORWARD = "CONTROL/cco_forward_contraction.c"
_BACKWARD = "CONTROL/cco_simplification.c"

# E's function, and the adapter's that stands in for it throughout the file.
_REDIRECTS = (
    (_PROCEDURE, "ClauseSetFindFVSubsumedClauses", "SatsrFindSubsumed"),
    (_PROCEDURE, "ClauseSetFindFirstSubsumedClause", "SatsrFindFirstSubsumed"),
    (_FORWARD, "FVIndexPackClause", "SatsrPackClause"),
    (_FORWARD, "ClauseSetSubsumesFVPackedClause", "SatsrFindSubsumer"),
    (_FORWARD, "ClauseContextualSimplifyReflect", "SatsrCutLiterals"),
    (_FORWARD, "UnitClauseSetSubsumesClause", "SatsrFindUnitSubsumer"),
    (_FORWARD, "ClausePositiveSimplifyReflect", "SatsrPositiveSimplifyReflect"),
    (_FORWARD, "ClauseNegativeSimplifyReflect", "SatsrNegativeSimplifyReflect"),
    (_FORWARD, "Condense", "SatsrCondense"),
    (_BACKWARD, "ClauseSetFindContextSRClauses", "SatsrFindCuttable"),
)


def _directives(file: str) -> list[Hook]:
    header = _include("satsr_subsumption.h", file)
    return [header] + [
        Hook(ours, file, header.where, f"#define {own} {ours}", places.after_includes(own), forms.macro(own))
        for redirected_file, own, ours in _REDIRECTS
        if redirected_file == file
    ]


E = Prover(
    "E",
    "e",
    ("PROVER/eprover.c", _SETS, _PROCEDURE),
    (
        Hook(
            "library",
            "Makefile.vars",
            "At the end. Put a backslash before each space in the path.",
            f"SATSR = {HOME}\ninclude $(SATSR)/integrations/hooking/e-flags.mk",
            places.at_end_of_makefile("CFLAGS", "LIBS"),
            forms.make_lines,
            released=f"SATSR = {HOME}\n"
            "CFLAGS += -I$(SATSR)/include -I$(SATSR)/integrations/common -I$(SATSR)/integrations/e\n"
            "LIBS += -L$(SATSR)/target/release -lsatsr -Wl,-rpath,$(SATSR)/target/release",
        ),
        Hook(
            "adapter",
            "CLAUSES/Makefile",
            "After the list of the library's object files, and before the rule that archives them.",
            "include $(SATSR)/integrations/hooking/e-objects.mk",
            places.between_list_and_rule("CLAUSE_LIB"),
            forms.make_lines,
            released="VPATH = $(SATSR)/integrations/e\n"
            "CLAUSE_LIB += satsr_subsumption.o satsr_translator.o\n"
            "satsr_subsumption.o satsr_translator.o: $(wildcard $(SATSR)/integrations/*/*.h)",
        ),
        *_directives(_SETS),
        Hook(
            "SatsrDetach",
            _SETS,
            "In `ClauseSetFree`, directly after the call that frees the set's clauses.",
            "SatsrDetach(junk);",
            places.after_call("ClauseSetFree", "ClauseSetFreeClauses"),
            forms.call("SatsrDetach"),
        ),
        Hook(
            "SatsrInsert",
            _SETS,
            "In `ClauseSetIndexedInsert`, directly before the `if` that asks whether the set has a feature vector "
            "index. Do not put the lines inside it: an attached set has no such index.",
            "if(SatsrOwns(set)) SatsrInsert(newclause);\nelse",
            places.before_test("ClauseSetIndexedInsert", "if", "fvindex"),
            forms.guarded("SatsrOwns", "SatsrInsert"),
        ),
        Hook(
            "SatsrRemove",
            _SETS,
            "In `ClauseSetExtractEntry`, directly before the `if` that asks whether the clause is in the feature "
            "vector index.",
            "if(SatsrOwns(clause->set)) SatsrRemove(clause);\nelse",
            places.before_test("ClauseSetExtractEntry", "if", "CPIsSIndexed"),
            forms.guarded("SatsrOwns", "SatsrRemove"),
        ),
        *_directives(_PROCEDURE),
        Hook(
            "SatsrAttachSearch",
            _PROCEDURE,
            "In `ProofStateInit`, directly before the call that initialises the watchlist, and so after the block "
            "that makes the feature vector indices.",
            "SatsrAttachSearch(state, &control->heuristic_parms);",
            places.before_call("ProofStateInit", "ProofStateInitWatchlist"),
            forms.call("SatsrAttach|SatsrAttachSearch"),
        ),
        *_directives(_FORWARD),
        *_directives(_BACKWARD),
        Hook(
            "SatsrUnitSimplify",
            _BACKWARD,
            "In `ClauseSetUnitSimplify`, directly after the opening brace.",
            "if(SatsrOwns(set))\n"
            "   return SatsrUnitSimplify(set, simplifier, tmp_set, archive, gindices, lambda_demod, "
            "ClauseMoveSimplified);",
            places.at_start("ClauseSetUnitSimplify"),
            forms.guarded("SatsrOwns", "SatsrUnitSimplify"),
        ),
    ),
    (
        Undo(_FORWARD, r"(?P<before>\bSatsrPackClause\s*\([^;#]*)\bprocessed_pos_eqns\b", "processed_non_units"),
        *(Undo(file, rf"\b{ours}\b", own) for file, own, ours in _REDIRECTS),
    ),
)

PROVERS = (VAMPIRE, E)
