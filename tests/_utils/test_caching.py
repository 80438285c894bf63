import gc
import pickle
import weakref

import numpy as np
import pytest

import cyclemod
from cyclemod.datasets import barbell


@pytest.mark.parametrize("copied", [False, True])
def test_arrays_behind_a_cache_cannot_be_changed(copied):
    modules = cyclemod.find_modules(cyclemod.decompose(barbell(4, 0.1), steps=1000), "cmsm")
    modules = pickle.loads(pickle.dumps(modules)) if copied else modules
    graph, network = cyclemod.CommunicationGraph.of(modules.cycles), modules.network
    for array in (
        *(network.nodes, network.weights.data, network.walk.pi, modules.cycles.weights),
        *(graph.pi, cyclemod.spectrum(graph).values, modules.labels, modules.return_share),
        cyclemod.read_sequence([0, 1, 0]).frames,
    ):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_a_users_own_arrays_stay_writable():
    matrix, states = np.ones((2, 2)), np.array([0, 1, 0])
    cyclemod.read(matrix), cyclemod.read_sequence(states)
    assert matrix.flags.writeable
    assert states.flags.writeable


def test_shared_work_is_done_once_and_goes_with_its_owner():
    cycles = cyclemod.decompose(barbell(4, 0.1), steps=1000)
    modes = weakref.ref(cyclemod.spectrum(cyclemod.CommunicationGraph.of(cycles, scale=3)))
    assert cyclemod.spectrum(cyclemod.CommunicationGraph.of(cycles, scale=3)) is modes()
    assert cyclemod.spectrum(cyclemod.CommunicationGraph.of(cycles, scale=4)) is not modes()
    graph = weakref.ref(cyclemod.CommunicationGraph.of(cycles))
    del cycles
    gc.collect()
    assert (graph(), modes()) == (None, None)
