"""A fall-back to another solver or rule is reported once, whatever the number of threads."""

import logging

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

import cyclemod
from cyclemod import datasets
from cyclemod._utils.messages import collected
from cyclemod.methods.cores.committors import committors


def two_way_path(size):
    return sparse.csr_array(sparse.eye_array(size, k=1) + sparse.eye_array(size, k=-1))


def test_a_plain_network_is_analysed_without_a_message():
    with collected() as messages:
        cyclemod.find_modules(cyclemod.decompose(datasets.barbell(8, 0.1), steps=10**4), "cmsm")
    assert not messages.notes
    assert not messages.warnings


def test_elimination_is_noted_once_for_all_components(caplog):
    network = cyclemod.read(sparse.block_diag([two_way_path(400)] * 2, format="csr"))
    with caplog.at_level(logging.INFO, "cyclemod"):
        pi = network.walk.pi
    assert pi == approx(network.weights.sum(axis=1) / 798)
    assert len(caplog.messages) == 1
    assert "elimination" in caplog.text


def test_multilevel_aggregation_is_noted():
    # Too dense to eliminate, and the two groups mix too slowly for sweeps.
    edges = datasets.planted(4000, group_size=2000, degree=20, mixing=1e-4)[0].weights
    network = cyclemod.read(edges + edges.T)
    with collected() as messages:
        assert network.walk.pi == approx(network.weights.sum(axis=1) / network.weights.sum())
    assert ["multilevel" in note for note in messages.notes] == [True]
    assert not messages.warnings


@pytest.mark.parametrize("threads", [1, 3])
def test_walkers_that_give_up_their_exact_start_cause_one_warning(threads):
    # Crossing this path takes some four million steps.
    with pytest.warns(UserWarning, match="stationary start") as caught:
        cyclemod.decompose(two_way_path(2000), steps=10**4, threads=threads)
    assert len(caught) == 1


@pytest.mark.parametrize("threads", [1, 3])
def test_a_burn_in_is_noted(threads):
    network = datasets.planted(9000, mixing=0.9)[0]
    with collected() as messages:
        cyclemod.decompose(network, steps=10**5, threads=threads)
    assert ["burn-in" in note for note in messages.notes] == [True]
    assert not messages.warnings


@pytest.mark.parametrize(("count", "lumped"), [(16, False), (17, True)])
def test_lumped_affiliations_are_noted(count, lumped):
    network, groups = datasets.planted(1700)
    graph = cyclemod.CommunicationGraph.of(cyclemod.decompose(network, steps=10**5))
    cores = np.where(np.arange(len(graph)) % 3, groups[graph.members] % count, -1)
    with collected() as messages:
        sums = committors(graph, cores).sum(axis=1)
    assert (sums.min() < 0.99) == lumped
    assert any("sum to less than 1" in note for note in messages.notes) == lumped
