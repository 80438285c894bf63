"""A scikit-learn style estimator."""

import os
from collections.abc import Iterator
from dataclasses import field, make_dataclass
from typing import Any, Self

from sklearn.base import BaseEstimator, ClusterMixin

from cyclemod._utils.declaration import documented
from cyclemod.decomposition import decompose
from cyclemod.modules.find import find_modules
from cyclemod.network import Network, name_array
from cyclemod.options import NetworkOptions, SamplingOptions, SearchOptions
from cyclemod.readers.networks import read
from cyclemod.readers.objects import read_object

_SKLEARN_NAMES = {"modules": "n_clusters", "seed": "random_state", "threads": "n_jobs"}
_PARAMETERS = {
    _SKLEARN_NAMES.get(name, name): option for name, option in SearchOptions.declared().items()
} | {"steps": SamplingOptions.declared()["steps"]}
_Parameters: Any = make_dataclass(
    "_Parameters",
    [
        (name, Any, field(default=option.default, kw_only=name != "n_clusters"))
        for name, option in _PARAMETERS.items()
    ],
    repr=False,
    eq=False,
)


class CycleModules(_Parameters, ClusterMixin, BaseEstimator):
    """Cluster the nodes of a directed network. `fit` takes whatever `cyclemod.read` takes.

    Parameters
    ----------

    Attributes
    ----------
    labels_, nodes_
        Each node's module, or -1, and its label; in the order of the matrix or the graph.
    modules_
        The full result.

    Raises
    ------
    InputError, ConvergenceError
        In `fit`, as `read`, `decompose` and `find_modules` do.

    Examples
    --------
    >>> import numpy as np
    >>> weights = np.array([[0, 9, 1, 0], [9, 0, 0, 0], [1, 0, 0, 5], [0, 0, 5, 0]])
    >>> CycleModules(steps=10**5).fit_predict(weights)
    array([0, 0, 1, 1])

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.
    """

    __doc__ = documented(__doc__, _PARAMETERS, "Attributes")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.sparse = tags.input_tags.positive_only = True
        return tags

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the modules of X. `y` is ignored."""
        network = read(X)
        given = {
            name: getattr(self, _SKLEARN_NAMES.get(name, name)) for name in SearchOptions.declared()
        }
        given["threads"] = None if self.n_jobs == -1 else self.n_jobs
        cycles = decompose(network, steps=self.steps, seed=given["seed"], threads=given["threads"])
        self.modules_ = find_modules(cycles, **given)
        self.nodes_ = network.nodes
        if not isinstance(X, Network | str | os.PathLike | Iterator):
            self.nodes_ = name_array(read_object(X, NetworkOptions()).names)
        self.labels_ = self.modules_.labels[[network.index[node] for node in self.nodes_]]
        return self
