"""One declaration serves the command, the library, the estimator and the workflow."""

import inspect

import jsonschema
import pytest
from conftest import TRIANGLES
from oracles import exact

import cyclemod
from cyclemod.datasets import barbell
from cyclemod.options import COLUMNS, METHODS, AnalysisOptions

SECTIONS = ("Parameters", "Returns", "Raises", "Examples", "References")
FUNCTIONS = [getattr(cyclemod, name) for name in cyclemod.__all__ if name.islower()]
FUNCTIONS.remove(cyclemod.datasets)


@pytest.mark.parametrize(
    ("name", "value"),
    [("modules", 0), ("modules", 1.5), ("resolution", -1), ("scale", "big"), ("method", "best")],
)
def test_every_interface_refuses_the_same_values(run, file, name, value):
    with pytest.raises(cyclemod.InputError, match=f"--{name} must be"):
        cyclemod.find_modules(exact(barbell(3, 1)), **{name: value})
    parameter = name.replace("modules", "n_clusters")
    with pytest.raises(cyclemod.InputError, match=f"{parameter} must be"):
        cyclemod.CycleModules(**{parameter: value}, steps=100).fit(barbell(3, 1))
    assert f"--{name} must be" in run(file(TRIANGLES), f"--{name}", value).message
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({name: value}, AnalysisOptions.schema())


@pytest.mark.parametrize(
    "flags",
    [
        "--scale 4 --method q --exact",
        "--tolerance 0.01 --decomposition trajectory --max-steps 1000",
        "--tolerance 0.01 --steps 1000",
        "--max-steps 1000 --exact",
        "--significance --nulls 0 --exact",
        "--resamples 2 --method q --steps 1000",
    ],
)
def test_an_option_without_effect_is_warned_of(run, file, flags):
    result, expected = run(file(TRIANGLES), *flags.split()), f"{flags.split()[0]} does not apply"
    assert sum(warning.startswith(expected) for warning in result.summary["warnings"]) == 1
    assert expected in result.message


def test_the_library_warns_too():
    with pytest.warns(UserWarning, match="--scale does not apply"):
        cyclemod.find_modules(exact(barbell(3, 1)), "q", scale=4)
    with pytest.warns(UserWarning, match="a sequence has its own steps"):
        cyclemod.decompose(cyclemod.read_sequence(list("abab")), tolerance=0.5)


def test_an_option_that_serves_one_of_the_methods_gets_no_warning(run, file):
    assert run(file(TRIANGLES), "--scale", 4, "--exact").message == ""


def test_an_unknown_argument_is_a_type_error():
    with pytest.raises(TypeError, match="resolutoin"):
        cyclemod.find_modules(exact(barbell(3, 1)), resolutoin=2)


def test_arguments_can_be_given_by_name():
    assert cyclemod.find_modules(cycles=exact(barbell(3, 0.1)), method="qbar").count == 2


@pytest.mark.parametrize("method", METHODS)
def test_every_method_of_the_table_runs(run, file, method):
    nodes = run(file(TRIANGLES), "--exact", "--method", method).nodes
    assert nodes[COLUMNS[method]].tolist() == [0, 0, 0, 1, 1, 1]


def test_help_starts_with_what_a_first_run_needs(run):
    first, *groups = run("--help").printed.split("For a first run:")[1].split("\n\n")
    assert "--method" in first
    assert first.count("\n  -") < 10
    assert any(group.startswith("Uncertainty:") and "--nulls" in group for group in groups)


@pytest.mark.parametrize("function", [*FUNCTIONS, cyclemod.CommunicationGraph.of])
def test_public_functions_are_documented(function):
    text = inspect.getdoc(function)
    assert [name for name in SECTIONS if f"\n{name}\n---" not in text] == []
    listed = text.split("Parameters")[1].split("\nReturns\n")[0].splitlines()
    named = {name for line in listed if line[:1] != " " for name in line.split(", ")}
    assert set(inspect.signature(function).parameters) <= named
