"""A prover's source tree on disk: which prover it is, and how to change all of its files or none."""

from __future__ import annotations

import contextlib
import os
import shutil
import signal
import tempfile
from pathlib import Path

from .edits import HookedFile
from .table import PROVERS, Prover


class TreeError(Exception):
    """Says why the command cannot go on."""


def recognise(folder: Path) -> Prover:
    if not folder.is_dir():
        raise TreeError(f"{folder} is no folder")
    found = [prover for prover in PROVERS if any((folder / file).is_file() for file in prover.landmarks)]
    if len(found) > 1:
        raise TreeError(f"{folder} has the files of both {' and '.join(prover.name for prover in found)}")
    if not found:
        expected = " or ".join(f"{prover.name} (with {prover.landmarks[0]})" for prover in PROVERS)
        raise TreeError(f"{folder} is not the top folder of the source of {expected}")
    return found[0]


def read(folder: Path, prover: Prover) -> list[HookedFile]:
    """The files that are there, of those that may have a hook."""
    names = dict.fromkeys([hook.file for hook in prover.hooks] + [undo.file for undo in prover.undos])
    # Latin-1 gives every byte back, whatever the file's real encoding.
    present = [name for name in names if (folder / name).is_file()]
    return [HookedFile(prover, name, (folder / name).read_bytes().decode("latin-1")) for name in present]


def write(folder: Path, texts: dict[str, str]) -> None:
    """Writes each new file and a copy of the old one first. Then only renames are left, and those can be undone."""
    # A link stays a link.
    paths = {(folder / name).resolve(): text for name, text in texts.items()}
    for path in paths:
        if not os.access(path, os.W_OK):
            raise TreeError(f"{path} is read-only")
    with contextlib.ExitStack() as cleanup:
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
        cleanup.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        drafts = {}
        for path, text in paths.items():
            drafts[path] = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix=".satsr-", dir=path.parent)))
            shutil.copy2(path, drafts[path] / "old")
            (drafts[path] / "new").write_bytes(text.encode("latin-1"))
            shutil.copymode(path, drafts[path] / "new")
            with contextlib.suppress(OSError):
                os.chown(drafts[path] / "new", path.stat().st_uid, path.stat().st_gid)
        with contextlib.ExitStack() as undo:
            for path, draft in drafts.items():
                os.replace(draft / "new", path)
                undo.callback(os.replace, draft / "old", path)
            undo.pop_all()
