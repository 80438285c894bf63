"""What the user is told about caches: that they are being filled, or cannot be written."""

import logging
from threading import Lock

_said, _announced = Lock(), Lock()
#: Raise its level to silence the announcement alone.
compiling_log = logging.getLogger("cyclemod.compiling")


def announce_compiling() -> None:
    """Say once a process why it stands still."""
    if _announced.acquire(blocking=False):
        compiling_log.warning(
            "cyclemod: compiling for this machine, which takes some seconds. Later runs reuse it."
        )


def advise_on_cache() -> None:
    """Say it once a process. It is logged, since it concerns the machine and not the result."""
    if _said.acquire(blocking=False):
        logging.getLogger("cyclemod").warning(
            "cyclemod: a cache cannot be written, so every run starts slowly. "
            "Set NUMBA_CACHE_DIR and MPLCONFIGDIR to a folder that you can write to."
        )


def _is_other_matter(record: logging.LogRecord) -> bool:
    if record.funcName in ("_get_config_or_cache_dir", "json_dump"):
        advise_on_cache()
        return False
    return True


def speak_for_matplotlib() -> None:
    """Give our advice in place of matplotlib's several complaints. Call it before the import."""
    for name in ("matplotlib", "matplotlib.font_manager"):
        logging.getLogger(name).addFilter(_is_other_matter)
