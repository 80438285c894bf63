"""A run in several jobs gives what `analyse` gives in one."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from conftest import TRIANGLES

import cyclemod
from cyclemod import InputError
from cyclemod.data.data import Data
from cyclemod.datasets import barbell

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_the_last_job_repeats_nothing_and_says_the_same(flights, monkeypatch, tmp_path):
    sampling, analysis = {"steps": 10**4}, {"method": "q", "bootstrap": 4, "nulls": 2}
    whole = cyclemod.analyse(flights, seed=3, **sampling, **analysis)
    paths = [tmp_path / f"{shard}.npz" for shard in range(2)]
    for shard, path in enumerate(paths):
        cyclemod.sample_shard(flights, path, shard, 2, seed=3, **sampling)
    cycles = cyclemod.find_cycles(flights, paths, seed=3, **sampling)
    done = [cyclemod.replicate_shard(cycles, shard, 3, seed=3, **analysis) for shard in range(3)]
    for name in ("null", "resampled", "decompose"):
        monkeypatch.setattr(Data, name, None)
    done = pickle.loads(pickle.dumps(done))
    merged = cyclemod.resume(flights, cycles, done, seed=3, **sampling, **analysis)
    for name in ("nodes", "modules", "cycles", "intervals"):
        assert merged.table(name).equals(whole.table(name))
    assert merged.summary["warnings"] == whole.summary["warnings"]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (TRIANGLES, {"open": True, "exact": True}),
        ("a,b\nb,c\na,c\n", {}),
        ("from,to,time\na,b,1\nb,c,2\n", {"time": "time"}),
        ("from,to,time\na,b,1\nb,a,2\nb,c,3\n", {"time": "time"}),
        ("a,b,c,a\na,c\n", {"paths": True}),
        ("a\nb\nc\n" * 20, {"sequence": True}),
    ],
)
def test_every_kind_of_input_resumes_from_its_saved_cycles(file, tmp_path, content, options):
    path, saved = file(content), tmp_path / "cycles.npz"
    cyclemod.save_cycles(cyclemod.find_cycles(path, **options), saved)
    resumed = cyclemod.resume(path, cyclemod.load_cycles(saved), **options)
    whole = cyclemod.analyse(path, **options)
    assert resumed.modules.equals(whole.modules)
    assert resumed.summary["circulation"] == pytest.approx(
        whole.summary["circulation"], nan_ok=True
    )


def test_the_work_of_another_run_is_refused():
    network, options = barbell(4, 0.1), {"method": "q", "nulls": 1}
    cycles = cyclemod.find_cycles(network, steps=1000)
    with pytest.raises(InputError, match="of other data"):
        cyclemod.resume(barbell(4, 0.2), cycles)
    done = [cyclemod.replicate_shard(cycles, 0, 1, **options)]
    with pytest.raises(InputError, match="other options"):
        cyclemod.resume(network, cycles, done, seed=1, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [({}, "give `steps`"), ({"steps": 99, "open": True}, "open"), ({"paths": True}, "not sampled")],
)
def test_what_shards_cannot_share_is_refused(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        cyclemod.sample_shard([["a", "b"], ["b", "a"]], tmp_path / "0.npz", 0, 2, **options)


def test_a_plan_names_the_files_that_are_written(tmp_path):
    options = {"exact": True, "method": "cmsm", "graphml": False}
    cyclemod.analyse(barbell(3, 0.1), output=tmp_path, **options)
    assert sorted(path.name for path in tmp_path.iterdir()) == list(cyclemod.plan(**options).files)


def test_only_overwrite_replaces_files_that_no_summary_lists(tmp_path):
    for name in ("nodes.csv", "scan.csv", "mine.csv"):
        (tmp_path / name).write_text("mine")
    result = cyclemod.analyse(barbell(3, 0.1), exact=True, method="q")
    with pytest.raises(InputError, match="would be overwritten"):
        result.write(tmp_path)
    result.write(tmp_path, overwrite=True)
    assert [path.name for path in tmp_path.glob("*.csv") if path.read_text() == "mine"] == [
        "mine.csv"
    ]


def test_planning_loads_no_numerical_library():
    code = "import cyclemod, sys; cyclemod.plan(); assert not {'numba', 'scipy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_simulated_walk_is_the_one_whose_loops_are_erased():
    network = cyclemod.datasets.wheel_switch(6, 0.3)
    walked = cyclemod.decompose(network, method="trajectory", steps=500, seed=4)
    erased = cyclemod.decompose(cyclemod.read_sequence(cyclemod.simulate(network, 500, 4)))
    assert np.allclose(erased.weights_of(walked), walked.weights)
