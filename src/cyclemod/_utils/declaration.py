"""Declare an option once, with its values, its default, its help and what it needs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Self

from cyclemod._utils.values import Values
from cyclemod.errors import InputError


@dataclass(frozen=True)
class Need:
    """What must hold of the other options, for an option to have any effect."""

    holds: Callable[[Any], Any]
    #: Follows the option's flag in the message.
    cause: str


@dataclass(frozen=True)
class Option:
    values: Values
    default: Any
    help: str
    needs: tuple[Need, ...] = ()
    #: Its name in the command, where that differs from Python's. "" means shorthands alone.
    flag: str | None = None
    #: Values that have a flag of their own, each with its help.
    shorthands: Mapping[str, str] = field(default_factory=dict)


def option(values: Values, default: Any, help: str, *needs: Need, **more: Any) -> Any:
    """Declare a field of a `Group`."""
    return field(default=default, metadata={Option: Option(values, default, help, needs, **more)})


@dataclass(frozen=True)
class Group:
    """The options of one stage. `of` checks them; the constructor and `replace` do not."""

    #: Where --help lists the options that a class itself declares.
    heading: ClassVar[str]

    @classmethod
    def declared(cls) -> dict[str, Option]:
        return {
            declared.name: declared.metadata[Option]
            for declared in fields(cls)
            if declared.metadata
        }

    @classmethod
    def flag(cls, name: str) -> str:
        return "--" + (cls.declared()[name].flag or name).replace("_", "-")

    @classmethod
    def of(cls, **given: Any) -> Self:
        """Check what a user gave, and refuse an option without effect. None is the default."""
        options = cls._with_checked_values(given)
        for name, cause in options._idle().items():
            options.refuse([name], cause)
        return options

    @classmethod
    def with_effect(cls, given: Mapping[str, Any]) -> dict[str, Any]:
        """Drop the options that `of` would refuse as having no effect."""
        idle = cls._with_checked_values(given)._idle()
        return {name: value for name, value in given.items() if name not in idle}

    @classmethod
    def _with_checked_values(cls, given: Mapping[str, Any]) -> Self:
        declared, checked = cls.declared(), {}
        for name, value in given.items():
            if value is not None and not (declared[name].default == 0 and str(value) == "0"):
                checked[name] = declared[name].values.check(cls.flag(name), value)
        return cls(**checked)

    def _idle(self) -> dict[str, str]:
        """Return the cause for each option that was given and has no effect."""
        declared, causes = self.declared(), {}
        for name in self.changed(declared):
            if unmet := [need.cause for need in declared[name].needs if not need.holds(self)]:
                causes[name] = unmet[0]
        return causes

    def changed(self, names: Iterable[str]) -> list[str]:
        """Return those of the options that are not at their default."""
        values = {name: (getattr(self, name), self.declared()[name].default) for name in names}
        return [
            name
            for name, (value, default) in values.items()
            if (value is not None if default is None else value != default)
        ]

    def refuse(self, names: Iterable[str], cause: str) -> None:
        """Raise an error if any of these options was given."""
        for name in self.changed(names):
            raise InputError(f"{self.flag(name)} {cause}")

    @classmethod
    def taken_from(cls, other: "Group", **changes: Any) -> Self:
        """Return the options that `other` shares with this group."""
        return cls(**{name: getattr(other, name) for name in cls.declared()} | changes)
