import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod.datasets import planted
from cyclemod.datasets.series import two_centres
from studies.generating import generate


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
def test_the_scan_gets_past_the_resolution_limit(method):
    network, groups = planted(600, group_size=8, degree=6, mixing=0.2)
    cycles = cyclemod.decompose(network, steps=300_000)
    plain, scanned = (
        cyclemod.find_modules(cycles, method, scale=scale) for scale in (np.inf, "auto")
    )
    assert plain.count < 65
    assert adjusted_mutual_info_score(groups, scanned.labels) > 0.95
    chosen = scanned.scan.query("chosen").iloc[0]
    assert (chosen["scale"], chosen["resolution"]) == (scanned.scale, scanned.resolution)


def test_the_scan_keeps_long_rings_whole():
    case = generate("rings", 20)
    found = cyclemod.find_modules(cyclemod.decompose(case.data), "qbar", scale="auto")
    assert adjusted_mutual_info_score(case.levels[0], found.labels) > 0.98


def test_the_scan_finds_no_evidence_in_a_random_network(run, file):
    edges = np.argwhere(np.random.default_rng(0).random((150, 150)) < 0.05)
    path = file("".join(f"{x},{y}\n" for x, y in edges))
    result = run(path, "--scale", "auto", "--steps", 10**5, "--method", "qbar", "--resamples", 0)
    assert not result.table("scan")["chosen"].any()
    assert "better than chance" in result.message


def test_the_scan_keeps_what_the_user_fixed():
    cycles = cyclemod.decompose(planted(200, group_size=20)[0], steps=10**5)
    assert cyclemod.find_modules(cycles, "cmsm", scale="auto", modules=3).count == 3
    assert set(
        cyclemod.find_modules(cycles, "cmsm", scale="auto", resolution=3).scan["resolution"]
    ) == {3}


def test_the_scan_does_not_cut_a_thick_ring_into_arcs():
    frames = cyclemod.read_sequence(two_centres(30_000), column=["x", "y"], states=100)
    assert cyclemod.find_modules(cyclemod.decompose(frames), "qbar", scale="auto").count == 2
