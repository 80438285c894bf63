"""`Recipe`: what repeats a run, as a command or else as a call in Python."""

import os
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from cyclemod._utils.declaration import Group
from cyclemod._utils.flags import Flag, flags_from
from cyclemod.options import READING


@dataclass(frozen=True, eq=False)
class Recipe:
    #: The input files as they were given; none if the data was in memory.
    paths: tuple[str, ...]
    groups: tuple[Group, ...]

    def _flags(self) -> list[tuple[Flag, Any]]:
        """Threads change no result, and so must change no file."""
        given = (pair for options in self.groups for pair in flags_from(options))
        by_key = {flag.key: (flag, value) for flag, value in given if flag.key != "threads"}
        return [by_key[key] for key in sorted(by_key, key=lambda key: (key not in READING, key))]

    def __str__(self) -> str:
        flags = self._flags()
        if self.paths and all(_is_plain(value) for _, value in flags):
            paths = [f"./{path}" if path[1:] and path[0] == "-" else path for path in self.paths]
            words = [word for flag, value in flags for word in _words(flag, value)]
            words = ["cyclemod", "run", *paths, *words]
            return shlex.join([*words, "-o", "results"])
        arguments = [repr(self.paths[0]) if len(self.paths) == 1 else "data"]
        arguments += [
            f"{flag.key}={repr(_as_given(value)) if _is_plain(value) else flag.key}"
            for flag, value in flags
        ]
        return f'cyclemod.analyse({", ".join(arguments)}).write("results")'


def _is_plain(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(isinstance(part, str) for part in value)
    return isinstance(value, str | int | float | os.PathLike)


def _as_given(value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _words(flag: Flag, value: Any) -> Iterator[str]:
    if isinstance(value, bool):
        yield str(flag) if value else f"--no-{flag.key}"
        return
    for part in value if isinstance(value, tuple) else [value]:
        yield from (str(flag), "tab" if part == "\t" else str(_as_given(part)))
