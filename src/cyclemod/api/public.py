"""What every public function shares: its options, its docstring and the words of its errors."""

import functools
import inspect
import textwrap
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, Concatenate, ParamSpec, TypeVar

from cyclemod._utils.declaration import Group
from cyclemod._utils.messages import option_spelling
from cyclemod._utils.process import contained
from cyclemod.api.keywords import as_keywords
from cyclemod.errors import InputError

Arguments = ParamSpec("Arguments")
Taken = TypeVar("Taken")
Returned = TypeVar("Returned")


@contextmanager
def public(group: type[Group] | None = None, **renamed: str) -> Iterator[None]:
    """Run a call `contained`, and let its messages name keywords. The outermost call decides."""
    spell = None if option_spelling.get() else partial(as_keywords, group=group, renamed=renamed)
    token = option_spelling.set(spell or option_spelling.get())
    try:
        with contained():
            yield
    except InputError as error:
        error.args = (spell(str(error)),) if spell else error.args
        raise
    finally:
        option_spelling.reset(token)


def documented(docstring: str | None, options: Mapping[str, Any], before: str) -> str:
    """Add the options to the Parameters of a docstring, which end at the section `before`."""
    entries = [
        f"{name}\n{textwrap.indent(textwrap.fill(option.help, 88), '    ')}\n"
        for name, option in options.items()
    ]
    return inspect.cleandoc(docstring or "").replace(
        f"\n{before}\n", f"{''.join(entries)}\n{before}\n", 1
    )


def takes(
    group: Callable[Arguments, Taken], **renamed: str
) -> Callable[[Callable[[Any, Taken], Returned]], Callable[Concatenate[Any, Arguments], Returned]]:
    """Make function(data, options) public, as function(data, **the options of `group`)."""
    options: Any = group

    def decorate(function: Callable[[Any, Taken], Returned]) -> Any:
        signature = inspect.signature(function)
        data, _ = signature.parameters.values()
        shown = signature.replace(parameters=[data, *inspect.signature(group).parameters.values()])

        @functools.wraps(function)
        def with_keywords(*arguments: Any, **keywords: Any) -> Returned:
            given = shown.bind(*arguments, **keywords).arguments
            with public(options, **renamed):
                return function(given.pop(data.name), options.of(**given))

        vars(with_keywords)["__signature__"] = shown
        with_keywords.__doc__ = documented(function.__doc__, options.declared(), "Returns")
        return with_keywords

    return decorate
