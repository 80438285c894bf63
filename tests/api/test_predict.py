import numpy as np
import pandas as pd
import pytest
from conftest import STORED, TRIANGLES

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.datasets import driven_ring
from cyclemod.datasets.series import two_centres


@pytest.mark.parametrize(
    "options",
    [
        ["--column", "x", "--states", 12, "--lag", 5],
        ["--column", "x", "--column", "y", "--delay", 3, "--lag", "auto"],
        ["--column", "x", "--column", "y", "--states", 16, "--binning", "quantile"],
        ["--periodic", "x:5", "--lag", 3],
        ["--column", "code", "--min-stay", 4],
    ],
)
def test_the_training_frames_get_their_own_modules(run, file, tmp_path, options):
    """Two runs are interleaved, and there are gaps."""
    series = pd.concat([two_centres(1500, switching=0.01, seed=k).assign(run=k) for k in (0, 1)])
    series = series.sort_index(kind="stable").assign(
        code=lambda own: own["x"].round().astype(int) + 5
    )
    series.loc[[40, 41, 700], "x"] = np.nan
    path = file(series.to_csv(index=False))
    first = run(path, "--sequence", "--trajectory", "run", *options)
    assert run(first.folder, path, command="predict", out="new.csv").status == 0
    assert (tmp_path / "new.csv").read_bytes() == (first.folder / "frames.csv").read_bytes()
    table = cyclemod.predict(first.folder, series.reset_index(drop=True))
    assert table["module"].astype(float).equals(first.table("frames")["module"].astype(float))


def test_a_file_is_read_as_the_run_read_it(run, file, tmp_path):
    path = file("7\n" + "1\n2\n" * 20)
    first = run(path, "--sequence", "--header")
    run(first.folder, path, command="predict", out="new.csv")
    assert len(pd.read_csv(tmp_path / "new.csv")) == 40


def test_a_series_of_one_state_may_lie_in_the_last_module(run, file, tmp_path):
    states = np.tile(np.repeat(np.arange(4), [90, 80, 70, 60]), 12)
    first = run(file("\n".join(map(str, states))), "--sequence", "--method", "auto", "--modules", 4)
    (tmp_path / "still.txt").write_text("3\n3\n")
    run(first.folder, tmp_path / "still.txt", command="predict", out="new.csv")
    assert pd.read_csv(tmp_path / "new.csv")["module"].tolist() == [3, 3]


@pytest.fixture(scope="module")
def wells():
    with collected():
        return cyclemod.analyse(
            driven_ring(20_000), sequence=True, periodic="angle", lag="auto", method="auto"
        )


def test_new_frames_get_the_module_of_their_well(wells):
    bottoms = np.repeat(np.arange(4) * np.pi / 2, 100)
    found = cyclemod.predict(wells, bottoms)["module"]
    assert found.nunique() == 4
    assert found.equals(cyclemod.predict(wells, bottoms + 0.1 - 4 * np.pi)["module"])


def test_what_the_model_never_saw_is_warned_of():
    with collected():
        words = cyclemod.analyse(list("ab" * 30 + "xy" * 30) * 5, sequence=True)
        values = cyclemod.analyse(driven_ring(2000)["angle"], sequence=True, states=8)
    with pytest.warns(UserWarning, match="25.00% of the frames .* such as 'q'"):
        assert cyclemod.predict(words, list("abqx"))["module"].isna().tolist() == [0, 0, 1, 0]
    with pytest.raises(cyclemod.InputError, match="knows none of these states"):
        cyclemod.predict(words, [1, 2])
    with pytest.warns(UserWarning, match="2 frames lie far outside"):
        cyclemod.predict(values, [1.5, 90.0, 180.0])
    with pytest.raises(cyclemod.InputError, match="has 1 columns, and this input 2"):
        cyclemod.predict(values, np.ones((5, 2)))


def test_the_command_refuses_what_is_no_model_and_keeps_its_input(run, file, wells, tmp_path):
    path = file("angle\n0.1\n3.2\n", "new.csv")
    assert (
        "has no model.npz"
        in run(run(file(TRIANGLES)).folder, path, command="predict", out="x").message
    )
    wells.write(tmp_path / "wells")
    assert (
        "would overwrite" in run(tmp_path / "wells", path, command="predict", out="new.csv").message
    )
    assert (
        "not a model"
        in run(tmp_path / "wells/cycles.npz", path, command="predict", out="x").message
    )
    damaged = file((tmp_path / "wells/model.npz").read_bytes()[:900], "model.npz")
    assert "damaged" in run(damaged, path, command="predict", out="x").message


def test_format_version_1_opens_whole():
    """The file holds the four wells of a ring, from an angle in degrees with a delay of 2."""
    angles = np.repeat([0.0, 90, 180, 270, 360], 60)
    angles[30] = 180
    found = cyclemod.predict(STORED / "model-v1.npz", pd.DataFrame({"angle": angles}))["module"]
    assert found[20:40].nunique() == 1
    assert found[30::60].nunique() == 4
    assert found[30] == found[270]
