import numpy as np
from oracles import weights_by_cycle
from pytest import approx

import cyclemod
from cyclemod.datasets import wheel_switch


def test_standard_errors_match_the_spread_over_seeds():
    values, errors = [], []
    for seed in range(40):
        cycles = cyclemod.decompose(wheel_switch(10, 0.3), steps=30_000, seed=seed, threads=1)
        modes, found = (
            cyclemod.spectrum(cyclemod.CommunicationGraph.of(cycles)),
            cyclemod.find_modules(cycles, "cmsm"),
        )
        ring = tuple(f"i{k % 10}" for k in range(10, 0, -1))
        values.append([weights_by_cycle(cycles)[ring], modes.values[1], found.qbar])
        errors.append(
            [weights_by_cycle(cycles, "stderr")[ring], modes.stderr[1], found.qbar_stderr]
        )
    assert np.mean(errors, axis=0) == approx(np.std(values, axis=0, ddof=1), rel=0.3)
