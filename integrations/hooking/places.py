"""Finds where a hook goes, by names alone, in the masked text of a file that has no hooks."""

from __future__ import annotations

import re
from typing import Callable, NamedTuple, TypeVar

from . import syntax
from .syntax import LOGICAL_LINE, Span, matches

T = TypeVar("T")


class NotFoundError(Exception):
    """Says what the file lacks."""


class Place(NamedTuple):
    # Where we put the hook, and where one that was put by hand is right too.
    offset: int
    allowed: Span
    # For a statement, the function that it is in. It must have every name that the hook uses.
    function: str | None = None


Finder = Callable[[str], Place]


def _only(found: list[T], what: str) -> T:
    if len(found) != 1:
        raise NotFoundError(f"there is {'more than one' if found else 'no'} {what}")
    return found[0]


def _in_function(function: str, find: Callable[[str, Span], int]) -> Finder:
    """Before the token that `find` picks in the function's body."""

    def finder(code: str) -> Place:
        parameters, body = _only(list(syntax.definitions(code, function)), f"definition of {function}")
        token = syntax.next_token(code, find(code, body))
        if not syntax.starts_statement(code, token):
            raise NotFoundError(f"line {syntax.line_number(code, token)} is only a branch or a part of a statement")
        return Place(token, Span(syntax.previous_token_end(code, token), token), code[parameters : body.end])

    return finder


def _tests(code: str, body: Span, keyword: str, name: str) -> list[Span]:
    """The heads of the `if` or `switch` statements whose condition has the name."""
    heads = [Span(at.start(), syntax.group_end(code, at.end() - 1)) for at in matches(rf"\b{keyword}\s*\(", code, body)]
    return [head for head in heads if any(matches(rf"\b(?:{name})\b", code, head))]


def _calls(code: str, body: Span, function: str) -> list[int]:
    """The starts of the statements that are a call of the function."""
    return [call.start() for call in matches(rf"\b(?:\w+\s*::\s*)*{function}\s*\(", code, body)]


def before_test(function: str, keyword: str, name: str) -> Finder:
    def find(code: str, body: Span) -> int:
        return _only(_tests(code, body, keyword, name), f"`{keyword}` on {name} in {function}").start

    return _in_function(function, find)


def inside_option_block(function: str, option: str) -> Finder:
    """First in the block of the `if` that tests the option, itself or through a variable that was set from it."""

    def find(code: str, body: Span) -> int:
        variables = [at[1] for at in matches(rf"\b(\w+)\s*=(?!=)[^;{{}}]*\b{option}\b", code, body)]
        what = f"`if` on {option} in {function}"
        opening = syntax.next_token(code, _only(_tests(code, body, "if", "|".join([option, *variables])), what).end)
        last = syntax.next_token(code, syntax.statement_end(code, opening + 1))
        # The hook's `else` stands before one statement, and any other would run beside satsr's engine.
        if not code.startswith("{", opening) or last + 1 != syntax.group_end(code, opening):
            raise NotFoundError(f"the {what} has no block of exactly one statement")
        return opening + 1

    return _in_function(function, find)


def at_start(function: str) -> Finder:
    return _in_function(function, lambda _, body: body.start)


def before_call(function: str, callee: str) -> Finder:
    what = f"call of {callee} in {function}"
    return _in_function(function, lambda code, body: _only(_calls(code, body, callee), what))


def after_call(function: str, callee: str) -> Finder:
    what = f"call of {callee} in {function}"
    return _in_function(
        function, lambda code, body: syntax.statement_end(code, _only(_calls(code, body, callee), what))
    )


def before_call_in_case(function: str, label: str, callee: str) -> Finder:
    def find(code: str, body: Span) -> int:
        case = _only(list(matches(rf"\bcase\s+{label}\s*:", code, body)), f"case {label} in {function}")
        calls = _calls(code, Span(case.end(), body.end), callee)
        if not calls or any(matches(r";[^;]*\b(?:case|default|break|return)\b", code, Span(case.end(), calls[0]))):
            raise NotFoundError(f"there is no call of {callee} in the case {label} of {function}")
        return calls[0]

    return _in_function(function, find)


def after_includes(redirected: str | None = None) -> Finder:
    """Among the directives at the top of the file. The file must call the function that a macro redirects."""

    def finder(code: str) -> Place:
        top = next(matches(rf"(?:\s*#{LOGICAL_LINE})*\s*", code)).end()
        includes = list(matches(rf"^[ \t]*#[ \t]*include{LOGICAL_LINE}", code, Span(0, top)))
        if not includes:
            raise NotFoundError("there is no #include at the top")
        offset = syntax.next_line(code, includes[-1].end())
        while offset < top and syntax.is_conditional("", code, offset):
            offset = syntax.next_line(code, offset)
        if syntax.is_conditional("", code, offset):
            offset = _last_unconditional([syntax.next_line(code, include.end()) for include in includes], code)
        if redirected and not _calls(code, Span(top, len(code)), redirected):
            raise NotFoundError(f"there is no call of {redirected}")
        return Place(offset, Span(offset if redirected else 0, max(top, offset)))

    return finder


def _last_unconditional(offsets: list[int], code: str) -> int:
    for offset in reversed(offsets):
        if not syntax.is_conditional("", code, offset):
            return offset
    raise NotFoundError("every #include at the top is inside an #if")


def _assigned_by(code: str, variable: str) -> int:
    """Just past the last assignment that would undo an earlier `+=`."""
    assignments = list(matches(rf"^ *{variable}[ \t]*:*={LOGICAL_LINE}", code))
    if not assignments:
        raise NotFoundError(f"there is no variable {variable}")
    return syntax.next_line(code, assignments[-1].end())


def at_end_of_makefile(*variables: str) -> Finder:
    return lambda code: Place(len(code), Span(max(_assigned_by(code, name) for name in variables), len(code)))


def between_list_and_rule(variable: str) -> Finder:
    def finder(code: str) -> Place:
        start = _assigned_by(code, variable)
        rules = matches(rf"^[^\s=][^\n=]*:[^\n=]*\$[({{]{variable}[)}}]", code, Span(start, len(code)))
        return Place(start, Span(start, _only(list(rules), f"rule that depends on {variable}").start()))

    return finder


def before_cmake_library(target: str, variable: str) -> Finder:
    def finder(code: str) -> Place:
        commands = matches(rf"^[ \t]*(?i:add_library)\s*\(\s*{target}\s[^)]*\$\{{{variable}\}}", code)
        offset = _only(list(commands), f"library {target} that is made of {variable}").start()
        setting = re.compile(rf"(?i)\b(?:include\s*\([^)]*{variable}|set\s*\(\s*{variable}\b)[^)]*\)")
        return Place(offset, Span(max((at.end() for at in setting.finditer(code, 0, offset)), default=0), offset))

    return finder
