"""Our methods on one network of the comparison."""

from dataclasses import replace
from typing import Any

import numpy as np

from comparison.answers import Answer, processor_seconds
from comparison.cases import Case
from cyclemod.decomposition import decompose
from cyclemod.inference.significance import significance_of_all
from cyclemod.modules.find import find_modules
from cyclemod.options import DEFAULT_METHODS, FEWEST_NULLS, TITLES, Threaded

_SCALES: dict[str, Any] = {"": np.inf, ", auto": "auto"}


def our_answers(case: Case, seed: int) -> dict[str, Answer]:
    """Time each method with the sample it needs. Where there are decoys, test the modules too."""
    find_modules(decompose([(0, 1), (1, 0), (1, 2), (2, 1)], steps=100))  # Load the kernels.
    before = processor_seconds()
    cycles = decompose(case.network(), seed=seed, threads=1)
    sampling, answers, results = processor_seconds() - before, {}, []
    for suffix, scale in _SCALES.items():
        for method in DEFAULT_METHODS:
            before = processor_seconds()
            # A copy, so that no method gains by what another has cached.
            copy = replace(cycles, network=case.network())
            results.append(find_modules(copy, method, scale=scale, seed=seed, threads=1))
            seconds = processor_seconds() - before + sampling
            answers[TITLES[method] + suffix] = {
                "levels": [results[-1].labels.tolist()],
                "seconds": seconds,
            }
    if case.decoys.max() >= 0:
        tests = significance_of_all(results, FEWEST_NULLS, Threaded(seed=seed, threads=1))
        for answer, test in zip(answers.values(), tests, strict=True):
            answer["significant"] = test["significant"].tolist()
    return answers
