"""Write files aside and then move them, so that a failure leaves the earlier ones whole."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Lock

from cyclemod._utils.locks import lock
from cyclemod.errors import InputError

PREFIX = ".cyclemod-"
#: The names that `mkdtemp` gives. A folder such as .cyclemod-cache is the user's.
_STAGES = PREFIX + "[a-z0-9_]" * 8
#: Without locks only age tells that a stage's run is dead. No run writes for so many seconds.
_DEAD_AFTER = 24 * 3600

#: Held while files are moved, so that Ctrl-C never ends the process halfway.
moving = Lock()
_staging: set[Path] = set()


@contextmanager
def _claimed(stage: Path) -> Iterator[bool]:
    """Hold a stage, and yield whether a lock backs that. Raise BlockingIOError if it is taken.

    The lock is on a file, since NFS shares those between machines, but not locks on folders.
    """
    with (stage / "lock").open("ab") as file:
        locked = lock(file.fileno())
        if not os.path.samestat(os.fstat(file.fileno()), (stage / "lock").stat()):
            raise BlockingIOError
        yield locked


def clear_dead_stages(folder: Path, spared: Iterable[Path] = ()) -> None:
    """Remove what killed runs left in a folder, but no stage that holds a `spared` file."""
    in_use = {parent for path in spared for parent in Path(os.path.realpath(path)).parents}
    for stage in folder.resolve().glob(_STAGES):
        with suppress(OSError):  # It is alive, or another user's, or gone already.
            if stage.is_symlink() or not stage.is_dir() or stage in in_use:
                continue
            age = time.time() - stage.stat().st_mtime
            with _claimed(stage) as locked:
                if not locked and age < _DEAD_AFTER:
                    continue
                shutil.rmtree(stage, ignore_errors=True)
            stage.rmdir()  # NFS keeps the folder for as long as the lock file is open.


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Yield an empty folder inside `folder`. It and its parent are this call's own, and vanish."""
    while True:
        with ExitStack() as held:
            with moving:
                stage = Path(tempfile.mkdtemp(prefix=PREFIX, dir=folder))
                _staging.add(stage)
            held.callback(_staging.discard, stage)
            held.callback(shutil.rmtree, stage, ignore_errors=True)
            try:
                held.enter_context(_claimed(stage))
            except (BlockingIOError, FileNotFoundError):
                continue  # Another run took it for dead in the instant before it was locked.
            (stage / "new").mkdir()
            yield stage / "new"
            return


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
