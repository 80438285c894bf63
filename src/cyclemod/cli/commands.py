"""The commands. Their options are declared in `cyclemod.options`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from cyclemod import options
from cyclemod.cli.flags import with_flags
from cyclemod.cli.supervisor import supervised

_INPUTS = "A network, events, paths, a cycles.npz, or sequences; - is standard input."
_INPUT = "A network, events, paths, a cycles.npz, or a sequence; - is standard input."
_PARTITION = "A node table, FILE:COLUMN, a .clu file, or Infomap's tree as FILE or FILE:LEVEL."
_NAMES = "What to call them; by default their folders or files."
_QUIET = "Print only warnings and errors."
_RAW_NAMES = options.OutputOptions.declared()["raw_names"].help


def _output(text: str) -> Any:
    return Option("--output", "-o", metavar="DIR", help=text)


@with_flags(*options.RUN_OPTIONS)
def run(
    inputs: Annotated[list[str], Argument(metavar="INPUT...", help=_INPUTS)],
    output: Annotated[Path, _output("Folder for the results.")],
    quiet: Annotated[bool, Option("--quiet", help=_QUIET, rich_help_panel="The run")] = False,
    **flags: Any,
) -> None:
    """Find the modules of a network, events, paths or a time series."""

    def work() -> None:
        from cyclemod.cli.running import run_analysis

        run_analysis(inputs, output, flags, quiet=quiet)

    supervised(work)


@with_flags(*options.READING_OPTIONS, options.Threaded)
def audit(
    path: Annotated[str, Argument(metavar="INPUT", help=_INPUT)],
    partition: Annotated[str, Argument(metavar="PARTITION", help=_PARTITION)],
    output: Annotated[Path, _output("Folder for modules.csv.")],
    quiet: Annotated[bool, Option("--quiet", help=_QUIET, rich_help_panel="The run")] = False,
    raw_names: Annotated[
        bool, Option("--raw-names", help=_RAW_NAMES, rich_help_panel="The run")
    ] = False,
    **flags: Any,
) -> None:
    """Say for each group of a partition whether flow returns inside it, or passes through."""

    def work() -> None:
        from cyclemod.cli.auditing import run_audit

        run_audit(path, partition, output, flags, quiet=quiet, raw_names=raw_names)

    supervised(work)


@with_flags(*options.RUN_OPTIONS)
def compare(
    first: Annotated[str, Argument(metavar="FIRST", help="The folder of one run, or a series.")],
    others: Annotated[list[str], Argument(metavar="NEXT...", help="The others, in their order.")],
    output: Annotated[Path | None, _output("Folder for full tables, a diagram and a page.")] = None,
    names: Annotated[str | None, Option(metavar="A,B,...", help=_NAMES)] = None,
    **flags: Any,
) -> None:
    """Show what changed from each result to the next, or which rates differ between series.

    With --sequence the series are analysed together. Only then do the options of run apply.
    """

    def work() -> None:
        from cyclemod.cli.running import run_comparison

        run_comparison([first, *others], names.split(",") if names else None, output, flags)

    supervised(work)


@with_flags(
    options.SequenceOptions, options.OutputOptions, only=(*options.PREDICT_OPTIONS, "raw_names")
)
def predict(
    model: Annotated[str, Argument(metavar="DIR", help="The results of a run on a series.")],
    inputs: Annotated[list[str], Argument(metavar="INPUT...", help="Series; - is standard input.")],
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The table to write.")],
    quiet: Annotated[bool, Option("--quiet", help=_QUIET, rich_help_panel="The run")] = False,
    **flags: Any,
) -> None:
    """Give the frames of another series the states and modules of a run, as in its frames.csv."""

    def work() -> None:
        from cyclemod.cli.predicting import run_prediction

        run_prediction(model, inputs, output, flags, quiet=quiet)

    supervised(work)
