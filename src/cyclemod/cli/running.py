"""`cyclemod run` and `compare`: call the library, and print what it found."""

from pathlib import Path

from cyclemod._utils.flags import Flags
from cyclemod._utils.messages import collected
from cyclemod.api.analyse import analyse
from cyclemod.api.compare import compare
from cyclemod.cli.printing import print_changes, print_result, progress_bar
from cyclemod.io.inputs import Files


def run_analysis(inputs: list[str], output: Path, flags: Flags, *, quiet: bool) -> None:
    with collected() as messages, progress_bar(shown=not quiet):
        result = analyse(Files(inputs), output=output, **flags)
    notes = dict.fromkeys([*result.summary["notes"], *messages.notes])  # Writing adds its own.
    print_result(result, notes, output, quiet=quiet)


def run_comparison(
    inputs: list[str], names: list[str] | None, output: Path | None, flags: Flags
) -> None:
    with collected() as messages, progress_bar(shown=True):
        flags = flags | {name: bool(flags[name]) for name in ("sequence", "raw_names")}
        comparison = compare(*inputs, names=names, output=output, **flags)
    print_changes(comparison, output, messages.warnings)
