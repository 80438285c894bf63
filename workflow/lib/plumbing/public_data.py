"""Inputs that name their source: skip those that are missing, and refuse those that differ."""

from pathlib import Path

from common.settings import Settings, table_file
from cyclemod import InputError
from plumbing.digests import sha256


def _files(entry: Settings) -> list[tuple[str, str | None]]:
    """Return each file of an input, with the hash that it should have."""
    paths = entry["case"].get("paths", [])
    files = [(path, entry["about"].get("sha256")) for path in paths]
    if entry["labels"]:
        files.append((table_file(entry["labels"]), entry["about"].get("labels_sha256")))
    return files


def why_skipped(name: str, entry: Settings) -> str | None:
    """Return None if the input can be used. A file with no source may be one that a rule makes."""
    source = entry["about"].get("data_source")
    for path, expected in _files(entry):
        if source and not Path(path).exists():
            return f"{name} is skipped, since {path} is missing. Its source is: {source}."
        if expected and Path(path).exists() and (found := sha256(path)) != expected.lower():
            raise InputError(
                f"{path} is not the file that the input {name!r} names: its SHA-256 is {found}, "
                f"and not {expected}. To use it anyway, change or remove that hash"
            )
    return None
