"""The declared options as flags: into Typer, back out of it, and grouped in --help."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

import typer
from typer.core import TyperCommand

from cyclemod._utils.declaration import Group
from cyclemod._utils.values import SWITCH, YES_OR_NO, Values
from cyclemod.errors import InputError
from cyclemod.options import Seeded

Chosen = TypeVar("Chosen", bound=Group)

#: What a first run needs. --help lists these first, and the rest under their headings.
_FIRST = ("method", "modules", "weight", "column", "states")


@dataclass(frozen=True)
class Flag:
    #: The flag without its dashes, as Typer passes it.
    key: str
    option: str
    values: Values
    help: str
    heading: str
    #: For a shorthand, the value that it gives the option.
    means: str | None = None

    def __str__(self) -> str:
        return "--" + self.key.replace("_", "-")


def flags_of(group: type[Group]) -> Iterator[Flag]:
    for name, option in group.declared().items():
        owner: Any = next(base for base in group.mro() if name in inspect.get_annotations(base))
        if option.flag != "":
            default = f" [default: {option.default}]" if option.default else ""
            text = option.help + default
            yield Flag(option.flag or name, name, option.values, text, owner.heading)
        for value, text in option.shorthands.items():
            yield Flag(value, name, SWITCH, text, owner.heading, value)


def with_flags(*groups: type[Group]) -> Callable[[Any], Any]:
    """Show Typer the flags of these groups, in place of a command's `**flags`."""

    def decorate(command: Any) -> Any:
        *own, _ = inspect.signature(command).parameters.values()
        flags = {flag.key: flag for group in groups for flag in flags_of(group)}
        command.__signature__ = inspect.Signature([*own, *map(_parameter, flags.values())])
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


def options_from(group: type[Chosen], given: dict[str, Any]) -> Chosen:
    """Return the group's options, from what Typer parsed."""
    values: dict[str, Any] = {}
    for flag in flags_of(group):
        if given.get(flag.key) is not None:
            value = flag.means or given[flag.key]
            if values.setdefault(flag.option, value) != value:
                raise InputError(f"{flag} contradicts the choice of {values[flag.option]}")
    return group.of(**values)


def refuse(given: dict[str, Any], unused: type[Group], used: type[Group], cause: str) -> None:
    """Refuse the flags that only a stage which will not run would take."""
    taken = {flag.key for flag in flags_of(used)}
    for flag in flags_of(unused):
        if flag.key not in taken and given[flag.key] is not None:
            raise InputError(f"{flag} {cause}")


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
