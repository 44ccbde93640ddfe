"""As much of C, C++, make and CMake as it takes to find a place. Offsets in masked text are those of the file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int


_NOT_C_CODE = re.compile(
    r"""(?P<keep>^[ \t]*\#[ \t]*include[ \t]*(?:"[^"\n]*"|<[^>\n]*>))
      | ^[ \t]*\#[ \t]*if[ \t]+0\b(?:(?!^[ \t]*\#[ \t]*(?:if|el|endif)).)*^[ \t]*\#[ \t]*endif
      | //(?:\\\r?\n|[^\n])* | /\*.*?\*/ | \A\xef\xbb\xbf
      | R"(?P<fence>\w*)\(.*?\)(?P=fence)" | "(?:\\\r\n|\\.|[^"\\\n])*" | (?<![0-9])'(?:\\.|[^'\\\n])+'""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_NOT_MAKE_CODE = re.compile(r"(?P<keep>\\#)|#(?:\\\r?\n|[^\n])*")
_NOT_CMAKE_CODE = re.compile(r'(?P<keep>"(?:\\.|[^"\\])*")|#\[(?P<fence>=*)\[.*?\](?P=fence)\]|#[^\n]*', re.DOTALL)
LOGICAL_LINE = r"(?:\\\r?\n|[^\r\n])*"


def is_make(file: str) -> bool:
    return "Makefile" in file


def is_cmake(file: str) -> bool:
    return file.endswith((".cmake", "CMakeLists.txt"))


def mask(file: str, text: str) -> str:
    """The text with blanks for its comments, and in C also for its literals and its `#if 0` blocks."""
    pattern = _NOT_MAKE_CODE if is_make(file) else _NOT_CMAKE_CODE if is_cmake(file) else _NOT_C_CODE
    return pattern.sub(lambda found: found["keep"] or re.sub(r"[^\r\n]", " ", found[0]), text)


def matches(pattern: str, code: str, within: Span | None = None) -> Iterator[re.Match[str]]:
    return re.compile(pattern, re.MULTILINE | re.ASCII).finditer(code, *(within or (0, len(code))))


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def next_line(text: str, offset: int) -> int:
    return text.find("\n", offset) + 1 or len(text)


def line_number(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def indentation(text: str, offset: int) -> str:
    line = text[line_start(text, offset) : next_line(text, offset)]
    return line[: len(line) - len(line.lstrip(" \t"))]


def next_token(code: str, offset: int) -> int:
    return len(code) - len(code[offset:].lstrip())


def previous_token_end(code: str, offset: int) -> int:
    return len(code[:offset].rstrip())


def starts_statement(code: str, offset: int) -> bool:
    """Whether a C statement of its own starts here, and not a branch or a part of another."""
    previous = previous_token_end(code, offset)
    return code[previous - 1] in ";{}:" or code[line_start(code, previous) : previous].lstrip().startswith("#")


def group_end(code: str, opening: int) -> int:
    """Just past the bracket that closes the one at `opening`, or the end of the text."""
    depth = 0
    for bracket in matches(r"[()]" if code[opening : opening + 1] == "(" else r"[{}]", code, Span(opening, len(code))):
        depth += 1 if bracket[0] in "({" else -1
        if depth == 0:
            return bracket.end()
    return len(code)


def after_else(code: str, offset: int) -> int | None:
    """Just past the `else` that is the next token, if it is."""
    found = re.compile(r"\s*else\b").match(code, offset)
    return found.end() if found else None


def statement_end(code: str, offset: int) -> int:
    """Just past the C statement that follows `offset`."""
    start = next_token(code, offset)
    if code.startswith("{", start):
        return group_end(code, start)
    head = re.compile(r"(if|for|while|switch)\s*(?:constexpr\s*)?\(").match(code, start)
    if not head:
        return code.find(";", start) + 1 or len(code)
    end = statement_end(code, group_end(code, head.end() - 1))
    branch = after_else(code, end) if head[1] == "if" else None
    return statement_end(code, branch) if branch else end


def definitions(code: str, function: str) -> Iterator[tuple[int, Span]]:
    """For each definition of the function, where its parameters start, and what is inside its braces."""
    for name in matches(r"\b" + function.replace("::", r"\s*::\s*") + r"\s*\(", code):
        body = re.compile(r"\s*(?:(?:const|noexcept)\s*)*\{").match(code, group_end(code, name.end() - 1))
        if body:
            yield name.end(), Span(body.end(), group_end(code, body.end() - 1) - 1)


def is_conditional(file: str, code: str, offset: int) -> bool:
    """Whether the offset is inside a conditional of the preprocessor, of make or of CMake."""
    if is_make(file):
        pattern = r"^[ \t]*(?:ifn?eq|ifn?def|(endif))\b"
    elif is_cmake(file):
        pattern = r"(?i)^[ \t]*(?:if|(endif))[ \t]*\("
    else:
        pattern = r"^[ \t]*#[ \t]*(?:if|(endif))"
    return sum(-1 if found[1] else 1 for found in matches(pattern, code, Span(0, offset))) > 0
