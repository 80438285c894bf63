"""Refuse the reading options that an input has no use for."""

from collections.abc import Collection

from cyclemod.options import TableOptions

#: The options that only some inputs take. Every format and kind of object lists its own.
FOR_COLUMNS = ("layout", "source", "target", "time")
FOR_CELLS = (*FOR_COLUMNS, "header", "decimal")
PARTICULAR = (*FOR_CELLS, "delimiter", "sheet")


def refuse_idle(options: TableOptions, takes: Collection[str], title: str) -> None:
    idle = [name for name in options.declared() if name in PARTICULAR and name not in takes]
    options.refuse(idle, f"does not apply to {title}")
