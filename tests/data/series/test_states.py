import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.datasets.series import two_centres


def test_floats_need_states(run, file):
    result = run(file("x\n0.5\n1.25\n0.75\n"), "--sequence")
    assert result.status == 2
    assert "--states" in result.message


def test_quantile_bins_are_equally_full():
    values = np.random.default_rng(0).lognormal(size=1000)
    states = cyclemod.read_sequence(values, states=4).frames
    assert states.tolist() == pd.qcut(values, 4, labels=False).tolist()


@pytest.mark.parametrize("loops", ["keep", "drop"])
def test_two_centres(run, file, loops):
    series = two_centres(20_000, seed=1)
    options = ("--column", "x", "--column", "y", "--states", 24, "--loops", loops)
    result = run(file(series.to_csv(index=False)), "--sequence", *options, "--method", "cmsm")
    assert adjusted_mutual_info_score(series["centre"], result.table("frames")["cmsm"]) >= 0.9
    assert "series.png" in result.summary["files"]


def test_tied_values_fill_every_bin():
    read = cyclemod.read_sequence([0.1, 0.5, 0.9] * 100 + [0.9] * 30, states=3, delay=0)
    assert read.network.weights.toarray().tolist() == [[0, 100, 0], [0, 0, 100], [99, 0, 0]]


@pytest.mark.parametrize("seed", range(20))
def test_bins_keep_the_order_of_values_and_only_too_few_are_warned_of(seed):
    rng = np.random.default_rng(seed)
    values, count = np.sort(rng.geometric(0.6, 60)) / 4, int(rng.integers(2, 8))
    with collected() as messages:
        read = cyclemod.read_sequence(values, states=count)
    assert len(read.states) == min(count, len(set(values)))
    assert (np.diff(read.frames) >= 0).all()
    assert len(set(zip(values, read.frames, strict=True))) == len(set(values))
    assert bool(messages.warnings) == (len(read.states) < count)
