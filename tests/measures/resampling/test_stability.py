import numpy as np

import cyclemod


def test_only_a_node_halfway_between_two_modules_is_unstable():
    weights = np.pad(np.kron(np.eye(2), 1 - np.eye(4)), (0, 1))
    weights[8, [0, 4]] = weights[[0, 4], 8] = 0.01
    modules = cyclemod.find_modules(
        cyclemod.decompose(weights, steps=10**5), "cmsm", cores=[range(4), range(4, 8)]
    )
    stability = cyclemod.stability(modules, resamples=60)
    assert stability[:8].tolist() == [1] * 8
    assert 0.3 < stability[8] < 1
