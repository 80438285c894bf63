"""Declared options as the flags of the command, which `analyse` and a config take too."""

import inspect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeVar

from cyclemod._utils.declaration import Group
from cyclemod._utils.values import SWITCH, Values
from cyclemod.errors import InputError

Chosen = TypeVar("Chosen", bound=Group)
#: The value of each flag, by its key. None stands for a flag that was not given.
Flags = dict[str, Any]


@dataclass(frozen=True)
class Flag:
    #: The flag without its dashes.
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
        text = option.help + (f" [default: {option.default}]" if option.default else "")
        if option.flag != "":
            yield Flag(option.flag or name, name, option.values, text, owner.heading)
        for value, text in option.shorthands.items():
            yield Flag(value, name, SWITCH, text, owner.heading, value)


def flags_by_key(groups: Iterable[type[Group]]) -> dict[str, Flag]:
    """A flag that several groups declare has the help of the first."""
    flags: dict[str, Flag] = {}
    for flag in chain.from_iterable(map(flags_of, groups)):
        flags.setdefault(flag.key, flag)
    return flags


def _is_given(flag: Flag, given: Flags) -> bool:
    value = given.get(flag.key)
    return bool(value) if flag.values is SWITCH else value is not None


def options_from(group: type[Chosen], given: Flags) -> Chosen:
    """Return the group's options, checked."""
    return group.of(**values_from(group, given))


def values_from(group: type[Group], given: Flags) -> dict[str, Any]:
    """Return the value of each of the group's options that the flags give."""
    values: dict[str, Any] = {}
    for flag in flags_of(group):
        if _is_given(flag, given):
            if flag.option in values and values[flag.option] != flag.means:
                raise InputError(f"{flag} contradicts the choice of {values[flag.option]}")
            values[flag.option] = flag.means or given[flag.key]
    return values


def schema_of(group: type[Group]) -> dict[str, Any]:
    """Return the JSON Schema of the group's flags, as a config gives them."""
    keys = {flag.key: flag.values.schema for flag in flags_of(group)}
    return {"type": "object", "additionalProperties": False, "properties": keys}


def flags_from(options: Group) -> Iterator[tuple[Flag, Any]]:
    """Yield the flags that give these options, with their values."""
    flags = list(flags_of(type(options)))
    for name in options.changed(options.declared()):
        value, of_option = getattr(options, name), [flag for flag in flags if flag.option == name]
        shorthand = next((flag for flag in of_option if flag.means and flag.means == value), None)
        yield (shorthand, True) if shorthand else (of_option[0], value)


def refuse_flags(given: Flags, unused: type[Group], used: type[Group], cause: str) -> None:
    """Refuse the flags that only a stage which will not run would take."""
    taken = {flag.key for flag in flags_of(used)}
    for flag in flags_of(unused):
        if flag.key not in taken and _is_given(flag, given):
            raise InputError(f"{flag} {cause}")
