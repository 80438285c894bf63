"""The one way in which a command writes: whole or not at all, and at the cost of no user's file."""

import errno
import json
import os
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any

from filelock import SoftFileLease

from cyclemod._utils.messages import listed, note
from cyclemod._utils.version import __version__
from cyclemod.errors import InputError
from cyclemod.io.writing import atomic
from cyclemod.io.writing.files import SUMMARY
from cyclemod.io.writing.listing import JOURNALS, Command, earlier_result, is_prediction

#: Comparing two series gives both a run and a comparison, so it can replace or give way to either.
_BOTH, _EITHER = "compare --sequence", {"run", "compare"}
#: Seconds without a sign of life after which a folder's lock counts as left behind.
_LEASE = 15


def _status(path: str | Path) -> os.stat_result | None:
    """Look through links, and through "-" to the file that standard input may be."""
    try:
        return os.fstat(sys.stdin.fileno()) if path == "-" else Path(path).stat()
    except (OSError, ValueError):
        return None


def version_of(path: str | Path) -> tuple[int, ...] | None:
    """Return what tells this file from any that takes its place."""
    status = _status(path)
    return (status.st_dev, status.st_ino, status.st_mtime_ns) if status else None


def folder_lock(folder: Path) -> SoftFileLease:
    """Return the lock of a folder. This kind leaves no file behind, and works on NFS too."""
    return SoftFileLease(folder / f"{atomic.PREFIX}moving.lock", lease_duration=_LEASE)


@dataclass(frozen=True)
class Inputs:
    """What a command reads."""

    paths: Collection[str] = ()
    #: Results that an input holds already, by name, with the version that was read.
    unchanged: dict[str, tuple[int, ...]] = field(default_factory=dict)

    def anchored(self) -> "Inputs":
        """Return the same inputs under paths that outlast a change of the working directory."""
        paths = [path if path == "-" else str(Path(path).absolute()) for path in self.paths]
        return Inputs(paths, self.unchanged)


NO_INPUTS = Inputs()


@dataclass(frozen=True)
class Destination:
    """A folder for one command's result. Only the files of an earlier result there may go."""

    folder: Path
    command: Command
    inputs: Inputs = NO_INPUTS
    #: Files that may go though no result lists them, as in a folder that the workflow owns.
    owned: Collection[str] = ()

    def check(self, names: Collection[str]) -> None:
        """Refuse a place where these files cannot be written, or would cost another file."""
        try:
            self._try_writing(max(names, key=len))
            self._replaced_by(names)
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):  # The disk's fault, not the path's.
                raise
            cause = (error.strerror or str(error)).lower()
            raise InputError(f"cannot write to {self.folder}: {cause}") from None

    def write(self, fill: Callable[[Path], dict[str, Any] | None]) -> None:
        """Let `fill` write into an empty folder, and then move its files in.

        It returns the content of summary.json, or None if the result is a single file.
        """
        created = self._missing_folders()
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            with atomic.staging(self.folder) as stage:
                summary = fill(stage)
                for path in stage.iterdir():
                    atomic.flush_to_disk(path)
                with atomic.moving, folder_lock(self.folder):
                    self._move_in(stage, summary)
        except BaseException:
            with suppress(OSError):
                for folder in created:
                    folder.rmdir()
            raise
        atomic.clear_dead_stages(self.folder)

    def input_at(self, name: str) -> str | None:
        """Return the input that is the same file as this one of the folder."""
        if there := _status(self.folder / name):
            for path in self.inputs.paths:
                if (status := _status(path)) and os.path.samestat(status, there):
                    return "standard input" if path == "-" else path
        return None

    def _holds_unchanged(self, name: str) -> bool:
        """Whether this file of the folder is the very result that was read."""
        version = self.inputs.unchanged.get(name)
        return version is not None and version == version_of(self.folder / name)

    def _missing_folders(self) -> list[Path]:
        """Return the folder and those above it, as far as they do not exist yet."""
        return list(takewhile(lambda path: not os.path.lexists(path), self._ancestry))

    @property
    def _ancestry(self) -> list[Path]:
        return [self.folder, *self.folder.parents]

    def _try_writing(self, name: str) -> None:
        """Rehearse in a stage, since permissions do not tell what root or a mount allows."""
        existing = next(filter(os.path.lexists, self._ancestry), Path())
        if not existing.is_dir():
            what = "a file, not a folder" if existing.exists() else "a link that leads nowhere"
            raise InputError(f"cannot write to {self.folder}: {existing} is {what}")
        missing = [part for part in self.folder.parts[len(existing.parts) :] if part != ".."]
        with atomic.staging(existing) as stage:
            stage.joinpath(*missing).mkdir(parents=True, exist_ok=True)
            stage.joinpath(*missing, name).touch()

    def _replaced_by(self, names: Collection[str]) -> set[str]:
        """Return the files of the earlier result, or refuse if these files may not replace it."""
        folder = Path(os.path.realpath(self.folder))  # "new/.." exists only once "new" does.
        names = sorted(name for name in names if not self._holds_unchanged(name))
        for name in names:
            atomic.refuse_folder_at(self.folder / name)
            if path := self.input_at(name):
                raise InputError(
                    f"the result {name} would overwrite the input {path}; choose another output"
                )
        command, files = earlier_result(folder) or (self.command, set())
        if self.command == "predict" and not files.intersection(names):
            files = {name for name in names if is_prediction(folder / name)}
        elif command != self.command and not _are_alike(command, self.command):
            raise InputError(
                f"{self.folder} holds a result of cyclemod {command}, with "
                f"{listed(sorted(files.intersection(names) or files))}; choose another output"
            )
        files = files.union(self.owned)
        if taken := [
            name for name in names if name not in files and os.path.lexists(folder / name)
        ]:
            raise InputError(
                f"{listed(taken)} in {self.folder} would be overwritten, and no earlier result "
                "there lists such a file as its own; choose another output"
            )
        return {name for name in files if (folder / name).is_file() or (folder / name).is_symlink()}

    def _move_in(self, stage: Path, summary: dict[str, Any] | None) -> None:
        """Check once more, since another command may have ended meanwhile, and swap the files."""
        written = {path.name for path in stage.iterdir()}
        if summary is None:
            self._replaced_by(written)
            (name,) = written
            (stage / name).replace(self.folder / name)
            return
        earlier = self._replaced_by({*written, SUMMARY})
        new = {name for name in written if not self._holds_unchanged(name)} | {SUMMARY}
        kept = {name for name in earlier if self.input_at(name)}
        notes = [
            f"{name} is from an earlier result, and was kept because it is an input."
            for name in sorted(kept - written)
        ]
        summary = summary | {
            "notes": [*summary["notes"], *notes],
            "versions": {"cyclemod": __version__} | summary.get("versions", {}),
            "command": self.command,
            "files": sorted(new | (kept & written)),
        }
        text = json.dumps(summary, indent=2, allow_nan=False, ensure_ascii=False)
        (stage / SUMMARY).write_text(text + "\n", encoding="utf-8")
        atomic.flush_to_disk(stage / SUMMARY)
        _swap(self.folder, stage, earlier - kept, new, JOURNALS[self.command])
        for line in notes:
            note(line)


def _are_alike(*commands: str) -> bool:
    return _BOTH in commands and bool(_EITHER.intersection(commands))


def _swap(folder: Path, stage: Path, old: set[str], new: set[str], journal: str) -> None:
    """Move all old files out before a new one comes in, so that not even a kill mixes the two."""
    was_unfinished, old = journal in old, old - {journal}
    aside, draft = stage.with_name("old"), stage.with_name("journal")
    aside.mkdir()
    draft.write_text("\n".join(sorted(old | new)))
    atomic.flush_to_disk(draft)
    draft.replace(folder / journal)
    moves = [(folder / name, aside / name) for name in _summary_last(old)[::-1]]
    moves += [(stage / name, folder / name) for name in _summary_last(new)]
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            target.replace(source)
        if not was_unfinished:
            (folder / journal).unlink()
        raise
    (folder / journal).unlink()


def _summary_last(names: set[str]) -> list[str]:
    """A folder with a summary is whole. Pages come late too, since people take them for all."""
    return sorted(names, key=lambda name: (name == SUMMARY, name.endswith(".html"), name))
