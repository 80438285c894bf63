import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod.series.examples import two_centres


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
