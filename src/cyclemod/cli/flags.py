"""The declared options as flags: into Typer, and grouped in --help."""

import inspect
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from cyclemod._utils.declaration import Group
from cyclemod._utils.flags import Flag, flags_by_key
from cyclemod._utils.values import YES_OR_NO
from cyclemod.options import Seeded

#: What a first run needs. --help lists these first, and the rest under their headings.
_FIRST = ("method", "modules", "weight", "column", "states")


def with_flags(*groups: type[Group], only: Collection[str] = ()) -> Callable[[Any], Any]:
    """Show Typer the flags of these groups, in place of a command's `**flags`."""

    def decorate(command: Any) -> Any:
        *fixed, _ = inspect.signature(command).parameters.values()
        flags = [flag for flag in flags_by_key(groups).values() if flag.key in only or not only]
        command.__signature__ = inspect.Signature([*fixed, *map(_parameter, flags)])
        command.__annotations__ = {}
        return command

    return decorate


def _parameter(flag: Flag) -> inspect.Parameter:
    names = f"{flag}/--no-{flag.key}" if flag.values is YES_OR_NO else str(flag)
    shown = typer.Option(
        names, help=flag.help, metavar=flag.values.metavar or None, rich_help_panel=flag.heading
    )
    annotation = Annotated[flag.values.typed | None, shown]  # type: ignore[name-defined]
    return inspect.Parameter(
        flag.key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


class GroupedHelp(TyperCommand):
    """Typer groups options only in its boxed help, which is slow to load and hard to search."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[Any]] = {"For a first run": []}
        for parameter in self.get_params(ctx):
            heading = getattr(parameter, "rich_help_panel", None)
            if parameter.name in _FIRST or not heading:
                heading = "For a first run"
            sections.setdefault(heading, []).append(parameter.get_help_record(ctx))
        for heading, rows in sorted(sections.items(), key=lambda item: item[0] == Seeded.heading):
            with formatter.section(heading):
                formatter.write_dl(rows, col_max=26)
