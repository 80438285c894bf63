"""The type of what the config gives, and of what a rule passes to its job."""

from typing import Any

Settings = dict[str, Any]
