"""A scikit-learn style estimator."""

import os
from collections.abc import Iterator
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClusterMixin

from cyclemod.decomposition import decompose
from cyclemod.modules.find import Scale, find_modules
from cyclemod.modules.recipe import Method
from cyclemod.network import Network, name_array
from cyclemod.readers.edges import Options
from cyclemod.readers.networks import read
from cyclemod.readers.objects import read_object


class CycleModules(ClusterMixin, BaseEstimator):
    """Cluster the nodes of a directed network. `fit` takes whatever `cyclemod.read` takes.

    The parameters are those of `find_modules` and `decompose`, under scikit-learn's names.

    Attributes
    ----------
    labels_, nodes_
        Each node's module, or -1, and its label; in the order of the matrix or the graph.
    modules_
        The full result.

    Examples
    --------
    >>> weights = np.array([[0, 9, 1, 0], [9, 0, 0, 0], [1, 0, 0, 5], [0, 0, 5, 0]])
    >>> CycleModules(steps=10**5).fit_predict(weights)
    array([0, 0, 1, 1])
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        method: Method = "cmsm",
        resolution: float | None = None,
        scale: Scale = np.inf,
        attach: bool = False,
        steps: int | None = None,
        random_state: int = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters, self.method, self.attach = n_clusters, method, attach
        self.resolution, self.scale, self.steps = resolution, scale, steps
        self.random_state, self.n_jobs = random_state, n_jobs

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.sparse = tags.input_tags.positive_only = True
        return tags

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the modules of X. `y` is ignored."""
        network, seed = read(X), self.random_state or 0
        threads = None if self.n_jobs == -1 else self.n_jobs
        self.modules_ = find_modules(
            decompose(network, steps=self.steps, seed=seed, threads=threads),
            self.method,
            modules=self.n_clusters,
            resolution=self.resolution,
            scale=self.scale,
            attach=self.attach,
            seed=seed,
            threads=threads,
        )
        self.nodes_ = network.nodes
        if not isinstance(X, Network | str | os.PathLike | Iterator):
            self.nodes_ = name_array(read_object(X, Options()).names)
        self.labels_ = self.modules_.labels[[network.index[node] for node in self.nodes_]]
        return self
