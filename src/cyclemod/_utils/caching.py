"""Shared work lives on the value that it derives from, whose arrays are therefore read-only."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import fields
from threading import Lock
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np
from scipy.sparse import issparse

Function = TypeVar("Function", bound=Callable[..., Any])


def read_only(value: Any) -> Any:
    """Lock the arrays in a value against writing, and return it."""
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    elif issparse(value):
        read_only((value.data, value.indices, value.indptr))
    elif isinstance(value, tuple):
        for part in value:
            read_only(part)
    return value


class Value:
    """Base of the frozen dataclasses that keep what is computed from their arrays."""

    def __post_init__(self) -> None:
        read_only(tuple(vars(self).values()))

    def __getstate__(self) -> dict[str, Any]:
        """Copies and pickles leave out what can be computed again."""
        return {declared.name: getattr(self, declared.name) for declared in fields(cast(Any, self))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)  # They come with arrays that can be written.
        Value.__post_init__(self)


def kept_on_owner(function: Function) -> Function:
    """Keep the latest result of function(owner, *key) on `owner`. Keywords must not change it."""
    slot = f"latest {function.__qualname__}"

    @functools.wraps(function)
    def keeping(owner: Any, *key: Any, **keywords: Any) -> Any:
        with vars(owner).setdefault(f"lock of {slot}", Lock()):  # Threads share the work.
            latest = vars(owner).get(slot)
            if latest is None or latest[0] != key:
                latest = vars(owner)[slot] = (key, read_only(function(owner, *key, **keywords)))
        return latest[1]

    return cast(Function, keeping)


if TYPE_CHECKING:
    cached_property = functools.cached_property
else:

    def cached_property(function):
        locked = functools.wraps(function)(lambda owner: read_only(function(owner)))
        descriptor = functools.cached_property(locked)
        descriptor.lock = nullcontext()  # With it, Python 3.11 makes all threads take turns.
        return descriptor
