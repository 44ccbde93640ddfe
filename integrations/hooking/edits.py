"""Takes hooks out of one file's text, checks them and puts them in. Each character of a text is one byte."""

from __future__ import annotations

import re
from typing import NamedTuple

from . import syntax
from .forms import Found
from .places import NotFoundError, Place
from .syntax import Span, matches
from .table import HOME, Hook, Prover

_HOME_IN_LINE = re.compile(r'(?:SATSR[ \t]*[:?]*=[ \t]*|set\s*\(\s*SATSR_SOURCE\s+"?)((?:\\.|[^"\r\n])*?)"?\)?[ \t]*\Z')


class Present(NamedTuple):
    """One statement of a hook that the file has."""

    hook: Hook
    text: str
    line: int
    # Where it stood, in the text without hooks.
    offset: int


class Fault(NamedTuple):
    hook: Hook
    # Continues a sentence that begins with the hook's name.
    problem: str


class HookedFile:
    """A file, split into the prover's own text and the hooks that it has."""

    def __init__(self, prover: Prover, file: str, text: str) -> None:
        self.file, self.text = file, text
        self.hooks = [hook for hook in prover.hooks if hook.file == file]
        self.present: list[Present] = []
        self.bare = self._take_out_hooks()
        for undo in prover.undos:
            if undo.file == file:
                self._undo(undo.pattern, undo.original)
        self.code = syntax.mask(file, self.bare)

    def _take_out_hooks(self) -> str:
        code = syntax.mask(self.file, self.text)
        bare, done = "", 0
        occurrences = [(found, hook) for hook in self.hooks for found in hook.form(code)]
        for found, hook in sorted(occurrences, key=lambda pair: pair[0].span):
            if found.span.start < done:
                continue
            cut, kept = _cut(self.text, code, found)
            bare += self.text[done : max(done, cut.start)]
            # A last line without a line break took the one before it.
            if cut.end == len(code) and not code.endswith("\n") and not kept:
                bare = re.sub(r"\r?\n\Z", "", bare)
            ours = code[found.span.start : found.wrapped.start if found.wrapped else found.span.end]
            self.present.append(Present(hook, ours, syntax.line_number(code, found.span.start), len(bare)))
            bare, done = bare + kept, cut.end
        bare += self.text[done:]
        self.present = [at._replace(offset=min(at.offset, len(bare))) for at in self.present]
        return bare

    def _undo(self, pattern: str, original: str) -> None:
        for at in reversed(list(matches(pattern, syntax.mask(self.file, self.bare)))):
            start = at.end("before") if "before" in at.groupdict() else at.start()
            self.bare = self.bare[:start] + original + self.bare[at.end() :]
            growth = len(original) - (at.end() - start)
            self.present = [p._replace(offset=p.offset + growth) if p.offset > start else p for p in self.present]

    def unknown_lines(self) -> list[int]:
        """The lines that use satsr in a way that is no known form of a hook."""
        is_build_file = syntax.is_make(self.file) or syntax.is_cmake(self.file)
        use = r"\$[({]SATSR(?:_SOURCE|_DIR)?[)}]|satsr::|Satsr\w+\.cpp" if is_build_file else r"\bSatsr\w*"
        left = {at[0] for at in matches(rf"(?:{use})[^\n]*", self.code)}
        lines = syntax.mask(self.file, self.text).split("\n")
        numbers = [number for number, line in enumerate(lines, 1) if any(part in line for part in left)]
        return numbers or [syntax.line_number(self.code, at.start()) for at in matches(use, self.code)]

    def home(self) -> str | None:
        """satsr's folder, if this file names it."""
        found = next(filter(None, (_HOME_IN_LINE.match(at.text.strip()) for at in self.present)), None)
        return re.sub(r"\\(.)|\$(\$)", lambda at: at[1] or at[2], found[1]) if found else None

    def fit(self, hook: Hook) -> tuple[Place, str]:
        """Where the hook goes, and its text for this version of the prover."""
        place = hook.place(self.code)
        if hook.fallback and hook.fallback.sign and re.search(hook.fallback.sign, self.code):
            return place, hook.fallback.text
        for text in [hook.text, hook.fallback.text] if hook.fallback else [hook.text]:
            unknown = None if place.function is None else _unknown_name(text, place.function)
            if not unknown:
                return place, text
        raise NotFoundError(f"its function has no `{unknown}`")

    def lost_places(self) -> list[Fault]:
        faults = []
        for hook in self.hooks:
            try:
                self.fit(hook)
            except NotFoundError as error:
                faults.append(Fault(hook, f"has no place: {error}"))
        return faults

    def faults(self, accept_released: bool) -> list[Fault]:
        problems = ((hook, self._problem(hook, accept_released)) for hook in self.hooks)
        return [Fault(hook, problem) for hook, problem in problems if problem]

    def _problem(self, hook: Hook, accept_released: bool) -> str | None:
        present = [at for at in self.present if at.hook is hook]
        try:
            place, text = self.fit(hook)
        except NotFoundError as error:
            return f"has no place: {error}"
        if not present:
            return "is missing"
        lines = ", ".join(str(at.line) for at in present)
        lines = f"line{'s' if len(present) > 1 else ''} {lines}"
        if len({_tokens(at.text) for at in present}) < len(present):
            return f"is there more than once ({lines})"
        texts = [text, hook.released] if accept_released and hook.released and text == hook.text else [text]
        if _tokens("\n".join(at.text for at in present)) not in map(_tokens, texts):
            return f"differs from the manual step ({lines})"
        for at in present:
            is_switchable = syntax.is_conditional(self.file, self.code, at.offset)
            is_switchable &= not syntax.is_conditional(self.file, self.code, place.allowed.end)
            if is_switchable or not place.allowed.start <= at.offset <= place.allowed.end:
                return f"is in the wrong place ({lines})"
        return None

    def hooked(self, home: str) -> str:
        """The text with today's hooks. Every hook must have a place."""
        if not self.faults(accept_released=False) and self.home() in (None, home) and self.hooks:
            return self.text
        text = self.bare
        additions = sorted(map(self.fit, self.hooks), key=lambda pair: pair[0].offset)
        for place, hook_text in reversed(additions):
            lines = hook_text.replace(HOME, escape(self.file, home)).split("\n")
            offset, addition = _addition(self.bare, place, lines)
            text = text[:offset] + addition + text[offset:]
        return text


def _unknown_name(text: str, function: str) -> str | None:
    """A name of the prover's that the hook has and the function lacks. A template counts only as a template."""
    for name, bracket in re.findall(r"(?<![\w:])(?!(?:if|else|new|return)\b|Satsr)(\w+)(<?)", text):
        if not re.search(rf"\b{name}\b\s*{bracket}", function):
            return f"{name}{bracket}"
    return None


def escape(file: str, path: str) -> str:
    return path.replace(" ", "\\ ") if syntax.is_make(file) else path


def _tokens(text: str) -> tuple[str, ...]:
    """What is left without layout, braces and the path of satsr."""
    lines = [HOME if _HOME_IN_LINE.match(line.strip()) else line for line in text.split("\n")]
    return tuple(re.findall(r'\w+|[^\s{}"\\]', "\n".join(lines)))


def _cut(text: str, code: str, found: Found) -> tuple[Span, str]:
    """What goes with a hook, which is its whole lines unless it shares one, and what takes its place."""
    start, end = found.span
    if found.wrapped:
        inside = text[found.wrapped.start : found.wrapped.end]
        first = found.wrapped.start + len(inside) - len(inside.lstrip())
        outer, inner = syntax.indentation(text, start), syntax.indentation(text, first)
        ending = (
            "\n" if "//" in inside.rstrip().rsplit("\n", 1)[-1] and code[end:].lstrip(" \t")[:1] not in "\r\n" else ""
        )
        return found.span, inside.strip().replace("\n" + inner, "\n" + outer) + ending
    line, after = syntax.line_start(text, start), syntax.next_line(text, end)
    is_first = not text[line:start].strip(" \t") and code[start] not in " \t\\"
    # A comment that starts on the hook's line and goes on must stay whole.
    is_last = not code[end:after].strip() and text.count("/*", end, after) <= text.count("*/", end, after)
    if is_first and is_last:
        return Span(line, after), ""
    if code[start] in " \t\\":
        return found.span, ""
    return Span(start, len(text) - len(text[end:].lstrip(" \t"))), ""


def _addition(text: str, place: Place, lines: list[str]) -> tuple[int, str]:
    """Where to insert what, such that `_cut` takes exactly that out again."""
    line = syntax.line_start(text, place.offset)
    newline = "\r\n" if text.endswith("\r\n", 0, line or syntax.next_line(text, 0)) else "\n"
    if place.function is None:
        if line == place.offset:
            return line, "".join(each + newline for each in lines)
        return place.offset, "".join(newline + each for each in lines)
    indent = text[line : place.offset]
    if indent.strip(" \t"):
        return place.offset, "".join(each.strip() + " " for each in lines)
    return line, "".join(indent + each + newline for each in lines)
