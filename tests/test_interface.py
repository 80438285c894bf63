"""What has been released stays. A release adds its new names to stored/interface.json."""

import inspect
import json

from conftest import STORED, TRIANGLES
from typer.main import get_command

import cyclemod
from cyclemod.cli import app

RELEASED = json.loads((STORED / "interface.json").read_text())


def test_functions_keep_their_arguments():
    assert set(RELEASED["names"]) <= set(cyclemod.__all__)
    for name, arguments in RELEASED["arguments"].items():
        assert set(arguments.split()) <= set(inspect.signature(getattr(cyclemod, name)).parameters)


def test_commands_keep_their_flags():
    for name, flags in RELEASED["flags"].items():
        options = get_command(app).commands[name].params
        assert set(flags.split()) <= {flag for o in options for flag in o.opts + o.secondary_opts}


def test_outputs_keep_their_columns(run, file):
    result = run(file(TRIANGLES))
    assert set(RELEASED["summary"].split()) <= set(result.summary)
    for name, columns in RELEASED["columns"].items():
        assert set(columns.split()) <= set(result.table(name))
