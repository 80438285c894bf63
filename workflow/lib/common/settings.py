"""What the config gives, and what a rule passes to its job."""

from pathlib import Path
from typing import Any

Settings = dict[str, Any]


def table_file(argument: str) -> str:
    """Return the file of FILE or FILE:COLUMN."""
    return argument if Path(argument).exists() else argument.rpartition(":")[0] or argument
