"""How far to trust modules: `stability`, `bootstrap` and `significance`."""

import pandas as pd

from cyclemod.api.public import public
from cyclemod.measures.modules import Modules
from cyclemod.measures.resampling.bootstrap import Bootstrap, bootstrap_all
from cyclemod.measures.resampling.significance import significance_of_all
from cyclemod.measures.resampling.stability import own_stability, stability_of_all
from cyclemod.options import NULLS, UncertaintyOptions


@public()
def stability(
    modules: Modules, *, resamples: int = 20, seed: int = 0, threads: int | None = None
) -> pd.Series:
    """Measure the error of the sample and of the search. For the data's own, see `bootstrap`.

    Parameters
    ----------
    modules
        The result of `find_modules`.
    resamples
        How often to give the batches of walkers random shares, and to search again.
    seed, threads
        As in `find_modules`.

    Returns
    -------
    pandas.Series
        For each node, the share of those searches in which it keeps its module. "auto" uses no
        walkers, so for it these are its own searches on perturbed weights.

    Raises
    ------
    InputError
        If the cycles are not sampled.

    Examples
    --------
    >>> import cyclemod
    >>> cycles = cyclemod.decompose([(0, 1), (1, 0), (1, 1)], steps=1000)
    >>> modules = cyclemod.find_modules(cycles, "qbar")
    >>> stability(modules, resamples=2).tolist()
    [1.0, 1.0]

    References
    ----------
    The shares are Rubin's Bayesian bootstrap; see docs/uncertainty.md.
    """
    options = UncertaintyOptions.of(resamples=resamples, seed=seed, threads=threads)
    if modules.stability is not None:
        return own_stability(modules)
    return stability_of_all([modules], options.resamples or 0, options)[0]


@public()
def bootstrap(
    modules: Modules, *, replicates: int = 100, seed: int = 0, threads: int | None = None
) -> Bootstrap:
    """Measure the data's own error, by resampling a sequence's 32 blocks or a network's counts.

    A block must be longer than the slowest process. Counts are taken to be independent events.

    Parameters
    ----------
    modules
        The result of `find_modules`.
    replicates
        The number of resamplings, each of which costs one more search.
    seed, threads
        As in `find_modules`.

    Returns
    -------
    Bootstrap
        Its `intervals` are 95% intervals, and its `stability` is each node's.

    Raises
    ------
    InputError
        If the weights are not counts, or the sequence has fewer than 32 steps.

    Examples
    --------
    >>> import cyclemod
    >>> cycles = cyclemod.decompose([(0, 0, 70), (0, 1, 30), (1, 0, 30)], method="exact")
    >>> list(bootstrap(cyclemod.find_modules(cycles, "qbar"), replicates=5).intervals)
    ['quantity', 'method', 'index', 'estimate', 'stderr', 'low', 'high']

    References
    ----------
    The weights are Rubin's Bayesian bootstrap; see docs/uncertainty.md.
    """
    count = UncertaintyOptions.declared()["bootstrap"].values.check("replicates", replicates)
    options = UncertaintyOptions.of(bootstrap=count, seed=seed, threads=threads)
    intervals, (stability,) = bootstrap_all([modules], options.bootstrap, options)
    return Bootstrap(intervals, stability)


@public()
def significance(
    modules: Modules, *, nulls: int = NULLS, seed: int = 0, threads: int | None = None
) -> pd.DataFrame:
    """Test whether more of each module's flow returns inside it than by chance.

    Parameters
    ----------
    modules
        The result of `find_modules`.
    nulls
        Random networks, each of which costs one more analysis. They keep every node's numbers of
        outgoing, incoming and mutual edges. It takes 19 to reach p = 0.05.
    seed, threads
        As in `find_modules`.

    Returns
    -------
    pandas.DataFrame
        For each module of the largest component its `p_value`, corrected for their number, and
        whether it is `significant`, at p ≤ 0.05.

    Raises
    ------
    InputError
        If `nulls` is not a positive whole number.

    Examples
    --------
    >>> import cyclemod
    >>> ring = cyclemod.find_modules(cyclemod.decompose([(0, 1), (1, 2), (2, 0)]), "qbar")
    >>> significance(ring, nulls=3)["p_value"].tolist()
    [1.0]

    References
    ----------
    The correction is Westfall and Young's max-T; see docs/uncertainty.md.
    """
    options = UncertaintyOptions.of(nulls=nulls, seed=seed, threads=threads)
    return significance_of_all([modules], options.nulls or 0, options)[0]
