"""Write files aside and then move them, so that a failure leaves the earlier ones whole."""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

from filelock import FileLock

from cyclemod.errors import InputError

PREFIX = ".cyclemod-"
#: A staging folder is known by what it holds, since a user's folder may have a similar name.
_ALWAYS_STAGED, _EVER_STAGED = {"lock", "new"}, {"lock", "new", "old", "journal"}

#: Held while files are moved, so that Ctrl-C never ends the process halfway.
moving = Lock()
_staging: set[Path] = set()


def clear_dead_stages(folder: Path) -> None:
    """Remove the staging folders of killed runs. A living run holds the lock of its own."""
    for stage in folder.glob(f"{PREFIX}*"):
        with suppress(OSError):  # It is locked, or no folder, or another user's, or gone already.
            if _ALWAYS_STAGED <= {path.name for path in stage.iterdir()} <= _EVER_STAGED:
                with FileLock(stage / "lock", blocking=False):
                    pass
                shutil.rmtree(stage)


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Yield an empty folder inside `folder`. It and its parent are this call's own, and vanish."""
    with ExitStack() as held:
        with moving:
            temporary = TemporaryDirectory(prefix=PREFIX, dir=folder, ignore_cleanup_errors=True)
            _staging.add(stage := Path(held.enter_context(temporary)))
        held.callback(_staging.discard, stage)
        with suppress(OSError):  # Where nothing can be locked, no run clears another's stage.
            held.enter_context(FileLock(stage / "lock"))
        (stage / "new").mkdir()
        yield stage / "new"


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def refuse_folder_at(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"cannot write {path}: a folder has that name")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path that becomes `path` on success. It waits for no other writer."""
    target = Path(path)
    if target.parent.parent in _staging:  # The whole stage is moved in later, or not at all.
        yield target
        return
    refuse_folder_at(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    clear_dead_stages(target.parent)
    with staging(target.parent) as stage:
        yield stage / target.name
        flush_to_disk(stage / target.name)
        with moving:
            (stage / target.name).replace(target)


def abandon() -> None:
    """Let a move that has begun finish, allow no other, and delete what is staged."""
    moving.acquire()
    for stage in list(_staging):
        shutil.rmtree(stage, ignore_errors=True)
