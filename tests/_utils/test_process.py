import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np
import pytest
from threadpoolctl import threadpool_info

import cyclemod
from cyclemod._utils.process import contained
from cyclemod.datasets import barbell


def blas_threads():
    return [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]


def test_calls_that_overlap_restore_what_the_first_found():
    before, filters = blas_threads(), list(warnings.filters)
    if max(before) == 1:
        pytest.skip("BLAS has one thread anyway")
    entered, first_left = Event(), Event()

    def second():
        with contained():
            entered.set()
            first_left.wait(10)
            warnings.filterwarnings("ignore", "second")
            return blas_threads()

    with ThreadPoolExecutor(1) as pool:
        with contained():
            warnings.filterwarnings("ignore", "first")
            meanwhile = pool.submit(second)
            entered.wait(10)
        first_left.set()
        assert set(meanwhile.result()) == {1}
    assert (blas_threads(), warnings.filters) == (before, filters)


def test_analyses_in_several_threads_leave_the_process_as_it_was():
    def analyse(seed):
        values = np.random.default_rng(seed).normal(size=(300, 2))
        cyclemod.decompose(cyclemod.read_sequence(values, states=5))
        return cyclemod.find_modules(cyclemod.decompose(barbell(5, 0.1), steps=5000), "cmsm").qbar

    alone = analyse(0)
    before = (blas_threads(), list(warnings.filters))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(analyse, range(16))) == {alone}
    assert (blas_threads(), warnings.filters) == before
