"""`functools.cached_property`, without the lock by which Python 3.11 makes threads take turns."""

import functools
from contextlib import nullcontext
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    cached_property = functools.cached_property
else:

    def cached_property(function):
        descriptor = functools.cached_property(function)
        descriptor.lock = nullcontext()
        return descriptor
