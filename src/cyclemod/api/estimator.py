"""A scikit-learn style estimator."""

import os
from collections.abc import Iterator
from dataclasses import field, make_dataclass
from numbers import Integral
from typing import Any, Self

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import check_array

from cyclemod._utils.messages import collected
from cyclemod._utils.threads import usable_threads
from cyclemod.api.modules import find_modules
from cyclemod.api.public import documented, public
from cyclemod.cycles.network import Network, name_array
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.io.networks.objects import read_object
from cyclemod.io.read_network import read_network
from cyclemod.options import NetworkOptions, SamplingOptions, SearchOptions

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


class _InputTypeError(InputError, TypeError):
    """Bad input for which scikit-learn promises a TypeError."""


def _read(data: Any) -> Network:
    """Read a network. A bad array is refused in scikit-learn's words too, which its tools match."""
    try:
        return read_network(data, NetworkOptions())
    except InputError as ours:
        if type(data) is np.ndarray or sparse.issparse(data):
            try:
                check_array(data, accept_sparse=["csr"], ensure_2d=False, ensure_non_negative=True)
            except (TypeError, ValueError) as theirs:
                kind = _InputTypeError if isinstance(theirs, TypeError) else InputError
                raise kind(f"{ours} ({str(theirs).splitlines()[0]})") from None
        raise


def _seed(random_state: Any) -> Any:
    """A generator gives a seed, and so advances, as scikit-learn's estimators make it do."""
    if isinstance(random_state, np.random.RandomState | np.random.Generator):
        return int.from_bytes(random_state.bytes(4), "little")
    return random_state


def _threads(n_jobs: Any) -> Any:
    """−1 means all cores, −2 all but one, and so on."""
    if isinstance(n_jobs, Integral) and n_jobs < 0:
        return max(usable_threads(None) + 1 + int(n_jobs), 1)
    return n_jobs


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
    n_features_in_
        The number of nodes.

    Raises
    ------
    InputError, ConvergenceError
        In `fit`, as `read`, `decompose` and `find_modules` do.

    Examples
    --------
    >>> import numpy as np
    >>> weights = np.array([[0, 9, 1, 0], [9, 0, 0, 0], [1, 0, 0, 5], [0, 0, 5, 0]])
    >>> CycleModules(method="cmsm", steps=10**5).fit_predict(weights)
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

    @public(SearchOptions, **_SKLEARN_NAMES)
    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the modules of X. `y` is ignored."""
        network = _read(X)
        given = {
            name: getattr(self, _SKLEARN_NAMES.get(name, name)) for name in SearchOptions.declared()
        }
        given |= {"seed": _seed(self.random_state), "threads": _threads(self.n_jobs)}
        options = SearchOptions.of(**given)
        sampling = SamplingOptions.of(steps=self.steps, seed=options.seed, threads=options.threads)
        self.modules_ = find_modules(data_of(network).cycles(sampling), **given)
        self.nodes_, self.n_features_in_ = network.nodes, len(network)
        if not isinstance(X, Network | str | os.PathLike | Iterator):
            with collected():  # The first reading has given the warnings.
                self.nodes_ = name_array(read_object(X, NetworkOptions()).names)
        self.labels_ = self.modules_.labels[[network.index[node] for node in self.nodes_]]
        return self
