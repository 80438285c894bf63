"""A job's log, which is its standard output."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def warnings_in_log() -> Iterator[None]:
    """Keep the doubts about single runs off the console, since a study has hundreds."""
    with warnings.catch_warnings(record=True) as caught:
        yield
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"Warning: {message}")
