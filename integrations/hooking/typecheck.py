"""Has the compiler read an adapter against a prover's headers. It writes no file."""

from __future__ import annotations

import os
import re
import shlex
import subprocess
from pathlib import Path

from . import syntax
from .table import VAMPIRE, Prover
from .tree import TreeError


def _read(folder: Path, file: str) -> str:
    return syntax.mask(file, (folder / file).read_bytes().decode("latin-1"))


def _library_headers(home: Path) -> Path:
    paths = home / "paths.mk"
    installed = (
        re.search(r"^SATSR_INCLUDE = \$\(SATSR\)/(.*)", paths.read_text(), re.MULTILINE) if paths.is_file() else None
    )
    return home / (installed[1] if installed else "include")


def _vampire(folder: Path, adapter: Path) -> list[str]:
    standard = re.search(r"CMAKE_CXX_STANDARD\s+(\d+)", _read(folder, "CMakeLists.txt"))
    headers = [folder, *folder.glob("*/src"), *folder.glob("mini-gmp*")]
    return [
        *shlex.split(os.environ.get("CXX") or "c++"),
        f"-std=c++{max(20, int(standard[1])) if standard else 20}",
        *(f"-D{feature}=0" for feature in ("VDEBUG", "VZ3", "CHECK_LEAKS", "VTIME_PROFILING")),
        "-DNDEBUG",
        *(f"-I{path}" for path in headers),
        str(adapter / "SatsrSubsumption.cpp"),
    ]


def _e(folder: Path, adapter: Path) -> list[str]:
    # Before E is configured, its headers are not yet linked into one folder.
    headers = sorted({header.parent for pattern in ("[A-Z]*/*.h", "CONTRIB/*/*.h") for header in folder.glob(pattern)})
    return [
        *shlex.split(os.environ.get("CC") or "cc"),
        "-std=gnu99",
        "-Werror=implicit-function-declaration",
        "-Werror=incompatible-pointer-types",
        "-Werror=int-conversion",
        *re.findall(r"(?<!\S)-D\w+(?:=\w+)?", _read(folder, "Makefile.vars")),
        *(f"-I{path}" for path in headers),
        *(str(adapter / file) for file in ("satsr_subsumption.c", "satsr_translator.c")),
    ]


def fits(home: Path, prover: Prover, folder: Path) -> bool:
    """The compiler's messages go to standard error."""
    adapter = home / "integrations" / prover.folder
    command = (_vampire if prover is VAMPIRE else _e)(folder, adapter)
    command += [f"-I{path}" for path in (adapter, adapter.parent / "common", _library_headers(home))]
    try:
        return subprocess.run([*command, "-fsyntax-only"], check=False).returncode == 0
    except OSError as error:
        raise TreeError(f"the compiler {command[0]} does not run ({error.strerror}); CC and CXX name others") from error
