"""Finds hooks that are already in a file, in any of the forms that a person may have given them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Callable, NamedTuple

from . import syntax
from .syntax import LOGICAL_LINE, Span, matches


class Found(NamedTuple):
    span: Span
    # The inside of a block that was put around the prover's own statement. Only that survives the span.
    wrapped: Span | None = None


Form = Callable[[str], "Iterator[Found]"]


def pattern(expression: str) -> Form:
    return lambda code: (Found(Span(*at.span())) for at in matches(expression, code))


def include(header: str) -> Form:
    return pattern(rf"#[ \t]*include[ \t]*[\"<][^\n]*\b{re.escape(header)}[\">]")


def macro(name: str) -> Form:
    return pattern(rf"#[ \t]*define[ \t]+{name}\b{LOGICAL_LINE}Satsr(?:{LOGICAL_LINE}\S)?")


def call(function: str) -> Form:
    """Without a call that is a branch, the statement after it would become that branch."""
    calls = pattern(rf"\b(?:{function})\s*\([^;]*;")
    return lambda code: (found for found in calls(code) if syntax.starts_statement(code, found.span.start))


def guarded(condition: str, name: str) -> Form:
    """An `if` that tests `condition` and runs one statement, which has `name`, with the `else` after it."""

    def form(code: str) -> Iterator[Found]:
        for start in matches(rf"\bif\s*\((?=[^;{{}}]*{condition})", code):
            head = Span(start.start(), syntax.group_end(code, start.end() - 1))
            branch = Span(head.end, syntax.statement_end(code, head.end))
            is_ours = any(matches(condition, code, head)) and any(matches(rf"\b{name}\b", code, branch))
            if not is_ours or code.count(";", *branch) != 1 or any(matches(r"\belse\b", code, branch)):
                continue
            end = syntax.after_else(code, branch.end)
            has_block = end is not None and code.startswith("{", syntax.next_token(code, end))
            # As a branch, it must leave one statement behind.
            if (has_block or not end) and not syntax.starts_statement(code, head.start):
                continue
            if end and has_block:
                block = Span(syntax.next_token(code, end), syntax.statement_end(code, end))
                yield Found(Span(head.start, block.end), Span(block.start + 1, block.end - 1))
            else:
                yield Found(Span(head.start, end or branch.end))

    return form


_OURS = r"(?i:satsr|integrations/(?:e|vampire|common)\b)"
_WORD = r"(?:\$\([^()\n]*\)|\\ |[^\s\\])"
_GAP = r"(?:[ \t]|\\\r?\n)+"
_BUILD_VARIABLE = r"^ *(?:CFLAGS|BUILDFLAGS|LDFLAGS|LDLIBS|LIBS|CLAUSE_LIB)[ \t]*"
# A macro that sets an option of the adapter belongs to the user, and is no hook.
_BUILD_WORD = rf"(?!-[DU])(?={_WORD}*{_OURS}){_WORD}+"


def make_lines(code: str) -> Iterator[Found]:
    """Our lines in a makefile, and our words in a list of the prover's."""
    whole = (
        rf"^ *SATSR(?:_DIR|_SOURCE|_ROOT|_HOME)?[ \t]*[:?]*={LOGICAL_LINE}"
        rf"|^ *(?:VPATH|vpath|-?include)\b(?={LOGICAL_LINE}{_OURS}){LOGICAL_LINE}"
        rf"|^satsr_[^\n=]*:{LOGICAL_LINE}(?:\r?\n\t{LOGICAL_LINE})*"
        rf"|{_BUILD_VARIABLE}\+=(?={LOGICAL_LINE}{_OURS})"
        rf"(?:(?:{_GAP}|(?<==))(?:{_BUILD_WORD}|(?:-[ILl]|-Wl,-rpath){_WORD}+)(?![^\s\\]))+[ \t]*(?=\r?$)"
    )
    for line in matches(rf"(?P<whole>{whole})|{_BUILD_VARIABLE}[:+]?=(?P<words>{LOGICAL_LINE})", code):
        if line["whole"]:
            yield Found(Span(line.start(), line.start() + len(line[0].rstrip())))
            continue
        # Every word is matched, so that none is entered in its middle.
        for word in matches(rf"{_GAP}(?:(?P<ours>{_BUILD_WORD})|{_WORD}+)", code, Span(*line.span("words"))):
            if word["ours"]:
                yield Found(Span(*word.span()))


def cmake_commands(code: str) -> Iterator[Found]:
    """The commands that are wholly ours."""
    argument = r'"(?:\\.|[^"\\])*"|[^\s()"]+'
    keywords = "PRIVATE|PUBLIC|APPEND|SOURCES?|PROPERTY|COMPILE_OPTIONS"
    ours = rf"[^\n]*{_OURS}|(?:{keywords}|-std=c\+\+20|\$\{{SOURCES\}}|common|vampire|vtest|subsat)$"
    for command in matches(r'^[ \t]*((\w+)[ \t]*\(((?:"(?:\\.|[^"\\])*"|[^()"])*)\))', code):
        name, arguments = command[2].lower(), re.findall(argument, command[3])
        if not re.search(_OURS, command[3]):
            continue
        if name == "set" and arguments[0].upper().startswith("SATSR_"):
            # Other settings of satsr's build belong to the user.
            is_ours = arguments[0] in ("SATSR_SOURCE", "SATSR_DIR", "SATSR_ROOT")
        elif name in ("add_subdirectory", "find_package", "fetchcontent_declare"):
            is_ours = True
        else:
            is_ours = name not in ("if", "elseif", "endif") and all(re.match(ours, word) for word in arguments)
        if is_ours:
            yield Found(Span(*command.span(1)))
