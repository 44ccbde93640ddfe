#!/usr/bin/env python3
"""Puts satsr's hooks into the source of Vampire or E, checks them, or takes them out. It builds nothing."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import sys
import textwrap
from pathlib import Path

# An installed satsr may be read-only, or belong to a package manager.
sys.dont_write_bytecode = True

from hooking import tree, typecheck
from hooking.edits import Fault, HookedFile, escape
from hooking.table import HOME, Prover
from hooking.tree import TreeError

SATSR = Path(__file__).resolve().parents[1]
ACTIONS = """\
actions:
  add     add the hooks, or bring older ones up to date; it changes all files or none
  check   exit with 0 if every hook is there and right, and otherwise name those that are not
  remove  take the hooks out, which restores every byte that `add` changed
"""


def explain(fault: Fault) -> str:
    hook = fault.hook
    step = [f"By hand: {hook.where}", textwrap.indent(hook.text.replace(HOME, escape(hook.file, str(SATSR))), "    ")]
    if hook.fallback:
        step += [hook.fallback.when, f"    {hook.fallback.text}"]
    return f"{hook.file}: the hook `{hook.name}` {fault.problem}.\n" + textwrap.indent("\n".join(step), "  ")


def missing_files(prover: Prover, files: list[HookedFile]) -> list[str]:
    present = {file.file for file in files}
    return [
        explain(Fault(hook, "has no place: there is no such file")) for hook in prover.hooks if hook.file not in present
    ]


def unknown_uses(files: list[HookedFile]) -> list[str]:
    return [
        f"{file.file}:{line}: this use of satsr is no known form of a hook. Undo it by hand."
        for file in files
        for line in file.unknown_lines()
    ]


def require(problems: list[str], conclusion: str) -> None:
    if problems:
        print(*problems, sep="\n", file=sys.stderr)
        raise TreeError(conclusion)


def write(folder: Path, files: list[HookedFile], texts: list[str]) -> bool:
    changed = {file.file: text for file, text in zip(files, texts) if text != file.text}
    try:
        tree.write(folder, changed)
    except OSError as error:
        raise TreeError(f"{error}. No file was changed") from error
    for name in changed:
        print(f"changed {name}")
    return bool(changed)


def add(folder: Path, prover: Prover, files: list[HookedFile]) -> None:
    # These mean something to make, to CMake or to the shell that they run.
    unfit = re.search(r"""[\x00-\x1f"'`$#%&*?:;,<=>|\\()\[\]{}]""", str(SATSR))
    if unfit:
        raise TreeError(f"a build cannot name {SATSR}, which has {unfit[0]!r} in it: move satsr. No file was changed")
    lost = [explain(fault) for file in files for fault in file.lost_places()]
    require(missing_files(prover, files) + lost + unknown_uses(files), "no file was changed")
    home = os.fsencode(SATSR).decode("latin-1")
    if not write(folder, files, [file.hooked(home) for file in files]):
        print("Every hook was there already, and no file was changed.")
    if not (SATSR / "paths.mk").exists() and not shutil.which("cargo"):
        print("This satsr is not an installed one, so the prover's build will run cargo, which is not on the PATH.")
    print(f"{prover.name} in {folder} is hooked to {SATSR}. It can now be built as usual, with no further option.")


def check(folder: Path, prover: Prover, files: list[HookedFile]) -> None:
    problems = missing_files(prover, files) + unknown_uses(files)
    if not problems and not any(file.present or file.lost_places() for file in files):
        raise TreeError(f"{prover.name} in {folder} has no hooks. Each has its place, and `add` puts them in")
    problems += [explain(fault) for file in files for fault in file.faults(accept_released=True)]
    homes = {file.file: os.fsdecode(home.encode("latin-1")) for file in files for home in [file.home()] if home}
    for name, home in homes.items():
        if "$" not in home and not (folder / home / "integrations" / prover.folder).is_dir():
            problems.append(f"{name}: there is no satsr in {home}. `add` names this one instead.")
    require(problems, f"{prover.name} in {folder} is not fully and rightly hooked")
    home = next(iter(homes.values()), "the satsr that SATSR_SOURCE names when it is configured")
    print(f"{prover.name} in {folder} is fully hooked, to {home}.")


def remove(folder: Path, prover: Prover, files: list[HookedFile]) -> None:
    require(unknown_uses(files), "no file was changed")
    changed = write(folder, files, [file.bare for file in files])
    print(f"{prover.name} in {folder} has no hooks{' any more' if changed else ', and no file was changed'}.")


def main(words: list[str]) -> int:
    actions = {"add": add, "check": check, "remove": remove}
    parser = argparse.ArgumentParser(description=__doc__, epilog=ACTIONS, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("action", choices=actions)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="the top folder of the prover's source")
    parser.add_argument(
        "--type-check",
        action="store_true",
        help="first have CC or CXX read the adapter against the tree's headers,\nand stop if this version does not fit",
    )
    arguments = parser.parse_args(words)
    if arguments.type_check and arguments.action == "remove":
        parser.error("--type-check goes with add or check")
    try:
        prover = tree.recognise(arguments.folder)
        if arguments.type_check:
            if not typecheck.fits(SATSR, prover, arguments.folder.resolve()):
                raise TreeError(f"the adapter does not compile against this {prover.name}. No file was changed")
            print(f"The adapter fits the headers of this {prover.name}.", flush=True)
        actions[arguments.action](arguments.folder, prover, tree.read(arguments.folder, prover))
    except (TreeError, OSError) as error:
        print(f"hooks.py: {error}.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
