"""Makes each adapter's hooks.md from the table."""

from __future__ import annotations

import itertools
import textwrap
from pathlib import Path

from . import syntax
from .table import HOME, PROVERS, Prover

_INTRODUCTION = """\
`integrations/hooks.py add FOLDER` takes all of these steps; see [the command](../../docs/building.md#into-a-prover). \
They are for a tree in which it cannot find a place. Each only adds lines, and no header of {name} changes. \
`{home}` is a checkout of satsr, or `share/satsr` of an installed one."""


def _block(file: str, texts: list[str], indent: str) -> str:
    language = "make" if syntax.is_make(file) else "cmake" if syntax.is_cmake(file) else file.rpartition(".")[2]
    return textwrap.indent("\n".join([f"```{language}", *texts, "```"]), indent)


def _wrap(text: str, first: str = "") -> str:
    indent = " " * len(first)
    return textwrap.fill(text, 120, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False)


def page(prover: Prover) -> str:
    parts = [
        "<!-- Made from integrations/hooking/table.py by `make hook-pages`. -->",
        f"# Hooking {prover.name} by hand",
        _wrap(_INTRODUCTION.format(name=prover.name, home=HOME)),
    ]
    numbers = itertools.count(1)
    for file, hooks in itertools.groupby(prover.hooks, lambda hook: hook.file):
        parts.append(f"## `{file}`")
        for where, group in itertools.groupby(hooks, lambda hook: hook.where):
            step, label = list(group), f"{next(numbers)}. "
            indent = " " * len(label)
            parts += [_wrap(where, label), _block(file, [hook.text for hook in step], indent)]
            for fallback in filter(None, (hook.fallback for hook in step)):
                parts += [_wrap(fallback.when, indent), _block(file, [fallback.text], indent)]
    return "\n\n".join(parts) + "\n"


def path(prover: Prover) -> Path:
    return Path(__file__).resolve().parents[1] / prover.folder / "hooks.md"


if __name__ == "__main__":
    for each in PROVERS:
        path(each).write_text(page(each))
