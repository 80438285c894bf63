import numpy as np
import pytest
from conftest import STORED, TRIANGLES
from oracles import weights_by_cycle
from pytest import approx

import cyclemod


def test_saved_cycles_need_no_new_sample(run, file):
    first = run(file(TRIANGLES), "--steps", 10**4, "--seed", 5)
    again = run(first.folder / "cycles.npz", "--seed", 5, out="again")
    assert again.contents() == first.contents()
    assert run(first.folder / "cycles.npz", "--method", "q", "--modules", 3).nodes["q"].max() == 2
    assert (
        "does not apply to saved cycles" in run(first.folder / "cycles.npz", "--steps", 9).message
    )


def test_format_version_1_opens_whole():
    """The file holds Barbell(3, 10⁻⁶) after 10⁴ steps with seed 1."""
    cycles = cyclemod.load_cycles(STORED / "cycles-v1.npz")
    expected = {("l0", "l1", "l2"): 1 / 6, ("r0", "r1", "r2"): 1 / 6, ("l0", "r0"): 1e-6 / 6}
    assert weights_by_cycle(cycles) == approx(expected, rel=1e-5, abs=0)
    assert (cycles.source, cycles.steps, cycles.seed, cycles.network.weights.nnz) == (
        "sample",
        10**4,
        1,
        8,
    )
    assert (cycles.stderr > 0).all()


def test_a_newer_or_damaged_file_of_cycles_is_named(tmp_path):
    arrays = dict(np.load(STORED / "cycles-v1.npz"))
    newer = np.frombuffer(b'{"version": 99}', np.uint8)
    for change, message in (
        ({"cyclemod": newer}, "newer"),
        ({"nodes": arrays["nodes"] + 9}, "damaged"),
    ):
        np.savez(tmp_path / "cycles.npz", **arrays | change)
        with pytest.raises(cyclemod.InputError, match=message):
            cyclemod.load_cycles(tmp_path / "cycles.npz")
