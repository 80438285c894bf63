"""Wild values, codes for missing ones, and the periods of angles."""

import numpy as np
import pandas as pd
import pytest
from oracles import markov_chain
from pytest import approx
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod import InputError, read_sequence
from cyclemod._utils.messages import collected

RNG = np.random.default_rng(0)
LEVELS = markov_chain(np.array([[0.99, 0.01], [0.01, 0.99]]), 5000, 0)[:5000]
CLEAN = pd.DataFrame({name: 4 * LEVELS + RNG.normal(0, 0.4, 5000) for name in "xy"})
SCATTERED = np.flatnonzero(RNG.random(5000) < 0.01)


def gaps_in(column, **options):
    with collected() as messages:
        series = read_sequence(column, states=4, **options)
    return np.flatnonzero(series.frames < 0).tolist(), " ".join(messages.warnings)


@pytest.mark.parametrize(
    ("rows", "value"),
    [
        ([77], -9999),
        ([77], 123.4),
        ([0, 900], [-1e300, 7e5]),
        (SCATTERED, -999),
        (SCATTERED, 99.9),
        (SCATTERED, RNG.uniform(500, 5000, len(SCATTERED))),
        (range(1000, 2500), -999.25),
        (range(1000, 1100), -8888),
        (range(1000, 1100), 9.96921e36),
    ],
)
def test_faults_give_the_states_that_gaps_give(rows, value):
    faulty, empty = CLEAN.copy(), CLEAN.copy()
    faulty.loc[rows, "x"], empty.loc[rows, "x"] = value, np.nan
    with pytest.warns(UserWarning, match=f"'x' holds .* in {len(rows):,} of its.*outliers='keep'"):
        found = read_sequence(faulty, column=["x", "y"], states=8)
    assert np.array_equal(found.frames, read_sequence(empty, column=["x", "y"], states=8).frames)
    assert gaps_in(faulty["x"], outliers="keep")[0] == []


def test_one_wild_value_is_named_and_leaves_the_levels():
    faulty = CLEAN.copy()
    faulty.loc[77, "x"] = -9999
    with pytest.warns(UserWarning, match="-9999"):
        result = cyclemod.analyse(
            faulty, sequence=True, column=["x", "y"], states="auto", lag="auto", method="auto"
        )
    modules = result.frames["module"]
    assert adjusted_mutual_info_score(LEVELS, modules) > 0.99
    with collected():
        assert cyclemod.predict(result, faulty)["module"].equals(modules)


def test_codes_within_the_range_and_among_positive_values():
    wide, positive = RNG.normal(0, 2000, 5000), RNG.gamma(2, 50, 5000)
    wide[SCATTERED], positive[SCATTERED] = -999, -1
    assert gaps_in(wide)[0] == gaps_in(positive)[0] == SCATTERED.tolist()


@pytest.mark.parametrize(
    "column",
    [
        RNG.normal(size=5000) + 1000 * (abs(np.arange(5000) - 900) < 10),  # A rare, far state.
        RNG.lognormal(0, 1.5, 5000),
        RNG.exponential(size=5000) * (RNG.random(5000) < 0.04),  # Rain.
        np.clip(RNG.normal(size=5000), -1, 1),
        np.clip(RNG.normal(97, 2, 5000).round(), 0, 99),
        RNG.normal(1000, 10, 5000).round(),
        RNG.normal(230, 0.1, 5000) * (np.arange(5000) > 100),  # Switched off.
        RNG.choice([-1.0, 1.0], 5000),
    ],
)
def test_true_values_stay(column):
    assert gaps_in(column)[0] == []


def test_an_angle_that_wraps_is_not_wild():
    angles = (RNG.normal(176, 1.5, 5000) + 180) % 360 - 180
    assert gaps_in(angles, periodic="1:360")[0] == []


def colvar(low, high, values):
    rows = "".join(f"{time} {value:.4f}\n" for time, value in enumerate(values))
    return f"#! FIELDS time x\n#! SET min_x {low}\n#! SET max_x {high}\n{rows}"


FRACTIONS = (LEVELS / 2 + RNG.normal(0, 0.04, 5000)) % 1


@pytest.mark.parametrize("options", [{"periodic": "x"}, {"column": "x", "states": 12}])
def test_a_file_declares_its_period(file, options):
    with collected():
        result = cyclemod.analyse(
            file(colvar(0, 1, FRACTIONS)), sequence=True, lag="auto", method="auto", **options
        )
    places = [float(name.removeprefix("x ≈ ")) for name in result.modules["name"]]
    assert all(0 <= place <= 1 for place in places)
    assert sorted(min(place, 1 - place) for place in places) == approx([0, 0.5], abs=0.02)


def test_periods_as_people_write_them(file):
    for period, value in {
        "2pi": 2 * np.pi,
        "2*π": 2 * np.pi,
        "pi/2": np.pi / 2,
        "360": 360,
    }.items():
        series = read_sequence(CLEAN, periodic=f"x:{period}", states=4)
        assert series.codebook.features.periods == (approx(value),)
    radians = file(colvar("-pi", "pi", FRACTIONS))
    assert read_sequence(radians, periodic="x").codebook.features.periods == (2 * np.pi,)
    with pytest.raises(InputError, match="declares the period"):
        read_sequence(radians, periodic="x:360")
    for options in ({}, {"column": "x"}):
        with pytest.raises(InputError, match="'turn' is no period"):
            read_sequence(CLEAN, periodic="x:turn", **options)


@pytest.mark.parametrize(("fitted", "given"), [(360, 2 * np.pi), (2 * np.pi, 360)])
def test_predict_notices_another_unit_of_an_angle(fitted, given):
    old, new = (pd.DataFrame({"phi": (FRACTIONS - 0.5) * period}) for period in (fitted, given))
    with collected():
        result = cyclemod.analyse(old, sequence=True, periodic=f"phi:{fitted}", method="auto")
    with pytest.raises(InputError, match=r"unit.*periodic="):
        cyclemod.predict(result, new)
    converted = cyclemod.predict(result, new, periodic=f"phi:{given}")
    assert converted["module"].equals(result.frames["module"])


def test_predict_refuses_frames_at_another_pace():
    table = pd.DataFrame({"time": 2 * np.arange(5000), "s": LEVELS})
    with collected():
        result = cyclemod.analyse(table, sequence=True, min_stay=5, method="auto")
    with pytest.raises(InputError, match="2 time units apart, and these are 6"):
        cyclemod.predict(result, table[::3])
