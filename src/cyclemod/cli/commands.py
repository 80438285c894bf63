"""The commands and their options."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from cyclemod.cli.supervisor import supervised


def _option(text: str, metavar: str | None = None, *names: str) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, show_default=False)


def _flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


Text = str | None
Whole = int | None
Real = float | None


def run(
    inputs: Annotated[
        list[str],
        typer.Argument(
            metavar="INPUT...",
            help="A network, a cycles.npz, or sequences; - is standard input.",
        ),
    ],
    output: Annotated[Path, _option("Folder for the results.", "DIR", "--output", "-o")],
    # Modules
    method: Annotated[
        Literal["cmsm", "qbar", "q", "overlap", "all"],
        _option("By default all, which is the first three."),
    ] = "all",
    modules: Annotated[Whole, _option("Modules in the largest component.", "M")] = None,
    resolution: Annotated[Real, _option("Above 1 gives smaller modules.", "R")] = None,
    scale: Annotated[
        Text, _option("Favour cycles of up to about L steps; auto chooses L and R.", "L|auto")
    ] = None,
    attach: Annotated[
        bool, _flag("--attach", "Give acyclic nodes their neighbours' module.")
    ] = False,
    # Cycles
    steps: Annotated[Real, _option("Sample this many steps, such as 1e7.", "T")] = None,
    tolerance: Annotated[Real, _option("Else, the flow residual to reach (0.05).", "X")] = None,
    max_steps: Annotated[
        Real, _option("The budget for it (100 a node, at least 1e7).", "T")
    ] = None,
    exact: Annotated[bool, _flag("--exact", "Use exact weights; for small networks.")] = False,
    decomposition: Annotated[
        Literal["sample", "trajectory", "exact", "peeling", "basis"] | None,
        _option("How to get the cycles (sample)."),
    ] = None,
    # Uncertainty
    significance: Annotated[
        bool, _flag("--significance", "Test each module against random networks.")
    ] = False,
    nulls: Annotated[Whole, _option("Their number (99).", "N")] = None,
    resamples: Annotated[
        Whole, _option("Resamplings of the walkers (by size, up to 20).", "N")
    ] = None,
    bootstrap: Annotated[int, _option("Resample the data, for intervals.", "N")] = 0,
    # Networks
    source: Annotated[Text, _option("The column of sources.", "COLUMN")] = None,
    target: Annotated[Text, _option("The column of targets.", "COLUMN")] = None,
    weight: Annotated[
        Text, _option("The column or attribute of weights, or none.", "COLUMN")
    ] = None,
    layout: Annotated[Literal["edges", "matrix"] | None, _option("What a table holds.")] = None,
    transpose: Annotated[bool, _flag("--transpose", "Reverse every edge.")] = False,
    rates: Annotated[bool, _flag("--rates", "Weights are rates per unit of time.")] = False,
    flows: Annotated[bool, _flag("--flows", "Weights are steady flows.")] = False,
    loops: Annotated[
        Literal["keep", "drop"] | None, _option("Self-loops (keep; with --states, drop).")
    ] = None,
    # Sequences
    sequence: Annotated[
        bool, _flag("--sequence", "The input is a sequence of states or values.")
    ] = False,
    column: Annotated[
        list[str] | None, _option("Its column; repeat for several.", "COLUMN", "--column")
    ] = None,
    trajectory: Annotated[Text, _option("The column that names the runs.", "COLUMN")] = None,
    states: Annotated[Whole, _option("Make K states from numeric columns.", "K")] = None,
    binning: Annotated[
        Literal["quantile", "kmeans"] | None, _option("How (quantile for one column, else kmeans).")
    ] = None,
    lag: Annotated[Whole, _option("Frames per step (1).", "N")] = None,
    # Tables
    header: Annotated[bool | None, _option("Whether the first row names the columns.")] = None,
    delimiter: Annotated[Text, _option("One character, tab or space.", "CHAR")] = None,
    decimal: Annotated[Text, _option("The decimal mark.", ".|,")] = None,
    sheet: Annotated[Text, _option("The sheet of a workbook.", "NAME")] = None,
    # What you know
    nodes: Annotated[Text, _option("A node table to join to the results.", "FILE")] = None,
    partition: Annotated[Text, _option("A partition to score and test.", "FILE[:COLUMN]")] = None,
    cores: Annotated[Text, _option("Your own cores for CMSM.", "FILE[:COLUMN]")] = None,
    # The run
    graphml: Annotated[bool | None, _option("Write GraphML (up to 100,000 edges).")] = None,
    raw_names: Annotated[
        bool, _flag("--raw-names", "Do not guard names like =A1 in CSV files.")
    ] = False,
    seed: Annotated[int, _option("Seed of all random numbers (0).", "S")] = 0,
    threads: Annotated[Whole, _option("Threads (all); they change no result.", "N")] = None,
    quiet: Annotated[bool, _flag("--quiet", "Print only warnings and errors.")] = False,
) -> None:
    """Find the modules of a network or a time series. Defaults are in brackets."""
    options = dict(locals())

    def work() -> None:
        from cyclemod.cli.running import run_analysis

        run_analysis(options)

    supervised(work)


def compare(
    first: Annotated[Path, typer.Argument(metavar="DIR", help="The results of one run.")],
    second: Annotated[Path, typer.Argument(metavar="DIR", help="The results of another.")],
    output: Annotated[
        Path | None, _option("Folder for full tables and a page.", "DIR", "--output", "-o")
    ] = None,
    raw_names: Annotated[
        bool, _flag("--raw-names", "Do not guard names like =A1 in CSV files.")
    ] = False,
) -> None:
    """Match the modules of two results; show the nodes that moved and the cycles that changed."""

    def work() -> None:
        from cyclemod.cli.printing import print_changes
        from cyclemod.output.changes import compare_folders, write_changes

        changes = compare_folders(first, second)
        if output:
            write_changes(changes, output, raw_names=raw_names)
        print_changes(changes, output)

    supervised(work)
