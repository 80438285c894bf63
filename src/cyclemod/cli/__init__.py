"""The `cyclemod` command. This file imports nothing heavy, so that `--help` is quick."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cyclemod import __version__
from cyclemod.cli.supervisor import supervised

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


class Method(StrEnum):
    cmsm = "cmsm"
    qbar = "qbar"
    q = "q"
    all = "all"


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cyclemod {__version__}")
        raise typer.Exit


@app.callback()
def about(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Find modules in directed networks: nodes belong together when flow goes and comes back."""


@app.command()
def run(
    path: Annotated[str, typer.Argument(metavar="INPUT", help="An edge list.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="Folder for the results.")],
    method: Method = Method.all,
    modules: int | None = None,
    resolution: float = 1.0,
    steps: int | None = None,
    exact: bool = False,
    seed: int = 0,
    threads: int | None = None,
) -> None:
    """Find the modules of a network."""

    def work() -> None:
        from cyclemod import decompose, read
        from cyclemod.analysis import Settings, analyse
        from cyclemod.output.folder import write_folder
        from cyclemod.output.summary import summarize
        from cyclemod.readers.source import Source

        source = Source(path)
        cycles = decompose(
            read(source),
            method="exact" if exact else "sample",
            steps=steps,
            seed=seed,
            threads=threads,
        )
        analysis = analyse(
            cycles, Settings(method.value, modules, resolution, seed=seed, threads=threads)
        )
        summary = summarize(analysis)
        write_folder(analysis, summary, output)

    supervised(work)


def main() -> None:
    app(prog_name="cyclemod")
