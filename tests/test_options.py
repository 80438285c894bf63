"""One declaration serves the command, the library, the estimator and the workflow."""

import inspect

import jsonschema
import pytest
from conftest import TRIANGLES
from oracles import exact

import cyclemod
from cyclemod._utils.flags import schema_of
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
    with pytest.raises(cyclemod.InputError, match=f"^{name} must be"):
        cyclemod.find_modules(exact(barbell(3, 1)), **{name: value})
    parameter = name.replace("modules", "n_clusters")
    with pytest.raises(cyclemod.InputError, match=f"{parameter} must be"):
        cyclemod.CycleModules(**{parameter: value}, steps=100).fit(barbell(3, 1))
    assert f"--{name} must be" in run(file(TRIANGLES), f"--{name}", value).message
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({name: value}, schema_of(AnalysisOptions))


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
def test_an_option_without_effect_is_refused(run, file, flags):
    result = run(file(TRIANGLES), *flags.split())
    assert result.status == 2
    assert f"{flags.split()[0]} does not apply" in result.message


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cyclemod.find_modules(exact(barbell(3, 1)), "q", scale=4), "scale does not apply"),
        (lambda: cyclemod.decompose(barbell(3, 1), method="best"), "method must be"),
        (lambda: cyclemod.analyse(barbell(3, 1), decomposition="best"), "decomposition must be"),
        (lambda: cyclemod.analyse(barbell(3, 1), min_stay=2), "min_stay needs sequence=True"),
        (lambda: cyclemod.decompose(cyclemod.read_sequence([0, 1, 0]), steps=9), "steps "),
        (lambda: cyclemod.CycleModules(random_state=-1).fit(barbell(3, 1)), "random_state must"),
        (lambda: cyclemod.communities(barbell(3, 1), threads=0), "threads must be"),
        (lambda: cyclemod.compare("a", "b", lag=2), "lag needs sequence=True"),
    ],
)
def test_errors_in_python_name_the_callers_keyword(call, message):
    with pytest.raises(cyclemod.InputError, match=f"^{message}") as caught:
        call()
    assert "--" not in str(caught.value)


def test_a_users_text_is_not_taken_for_a_flag(file):
    with pytest.raises(cyclemod.InputError, match="the weight is '--lag'"):
        cyclemod.read(file("from,to,weight\na,b,1\nb,a,--lag\n"))


def test_an_option_that_serves_one_of_the_methods_gets_no_warning(run, file):
    assert run(file(TRIANGLES), "--scale", 4, "--exact").message == ""


def test_an_unknown_argument_is_a_type_error():
    with pytest.raises(TypeError, match="resolutoin"):
        cyclemod.find_modules(exact(barbell(3, 1)), "cmsm", resolutoin=2)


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
