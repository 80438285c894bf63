"""Write files so that a failure leaves the earlier ones whole."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

from cyclemod.errors import InputError

_moving = Lock()
_staging: set[Path] = set()


def check_folder(folder: Path) -> None:
    """Refuse, before any work is done, a place where results could not be written."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"cannot write to {folder}: {existing} is a file, not a folder")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"cannot write to {folder}: no permission")


@contextmanager
def staged(folder: Path, replaces: Iterable[str] = ()) -> Iterator[Path]:
    """Yield an empty folder, and on success move its files into `folder`.

    Files named in `replaces` that were not written again are removed, so that results of two runs
    never mix. Moving takes no disk space, so a full disk fails before anything has changed.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with _moving:
        stage = Path(tempfile.mkdtemp(prefix=".cyclemod-", dir=folder))
        _staging.add(stage)
    try:
        yield stage
        written = {path.name for path in stage.iterdir()}
        for name in written:
            if (folder / name).is_dir():
                raise InputError(f"cannot write {folder / name}: a folder has that name")
            with (stage / name).open("rb+") as file:
                os.fsync(file.fileno())
        with _moving:
            for name in written:
                (stage / name).replace(folder / name)
            for name in set(replaces) - written:
                (folder / name).unlink(missing_ok=True)
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        _staging.discard(stage)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path that becomes `path` on success."""
    with staged(Path(path).parent) as stage:
        yield stage / Path(path).name


def abandon() -> None:
    """Let a move that has begun finish, allow no other, and delete what is staged."""
    _moving.acquire()
    for stage in list(_staging):
        shutil.rmtree(stage, ignore_errors=True)
