"""The `cyclemod` command. Nothing heavy is imported before work starts, so `--help` is quick."""

import gc
import sys
from typing import Annotated

import typer

from cyclemod._utils.version import __version__
from cyclemod.cli.commands import audit, compare, predict, run
from cyclemod.cli.flags import GroupedHelp

_OBJECTS_BETWEEN_COLLECTIONS = 500_000

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _command in (run, audit, compare, predict):
    app.command(_command.__name__, cls=GroupedHelp)(_command)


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


def main() -> None:
    # Importing and compiling make millions of objects that live on. Searching them for garbage,
    # during the run and once more at its end, would take a quarter of a small run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Typer takes a while to build each command's options, so build only those that are needed.
    called = [command for command in app.registered_commands if command.name in sys.argv[1:2]]
    app.registered_commands = called or app.registered_commands
    try:
        app(prog_name="cyclemod")
    finally:
        gc.freeze()
