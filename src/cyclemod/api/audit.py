"""`audit`: the verdict and the figures of each group in anyone's partition."""

import os
from typing import Any, TypeAlias

import pandas as pd

from cyclemod._utils.arrays import Ints
from cyclemod._utils.flags import flags_by_key
from cyclemod._utils.messages import note, warn
from cyclemod.api.keywords import refuse_unknown
from cyclemod.api.public import public
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Names, Network
from cyclemod.errors import InputError
from cyclemod.io.inputs import read_input
from cyclemod.io.nodes.partitions import Grouping, as_labels
from cyclemod.io.nodes.table import read_groups
from cyclemod.measures.given import audit_table
from cyclemod.options import READING_OPTIONS, Threaded

Given: TypeAlias = Grouping | pd.DataFrame | str | os.PathLike[str]


@public()
def audit(
    data: Any, partition: Given, seed: int = 0, threads: int | None = None, **reading: Any
) -> pd.DataFrame:
    """Say for each group of a partition whether flow returns inside it, or only passes through.

    A group may span strong components and hold nodes on no cycle, and the network need not have a
    cycle. Self-loops do not count for the verdict.

    Parameters
    ----------
    data
        A `Network`, anything that `read` takes, `Trajectories`, or the result of `decompose`.
    partition
        A mapping from node to group, sets of nodes, a clustering of igraph's, or a DataFrame of
        affiliations, of which each node's largest counts. Or the path of a node table,
        "FILE:COLUMN", a .clu file, or a .tree or .ftree file, with "FILE:LEVEL" for a level below
        the top. Nodes that it leaves out, and names that are no node's, are warned of.
    seed
        Seed of the random copies. Only `expected` depends on it.
    threads
        By default one for each core. They change no result.
    reading
        The options of `analyse` that say how to read `data`, such as `time` or `paths`.

    Returns
    -------
    DataFrame
        A row for each group, by falling flow, with the columns of modules.csv: `method`, `module`,
        the group's own `name`, `size`, `flow`, `circulating`, `expected`, `basis`, `component`,
        `kind`, which is "returning", "one-way" or "undecided", and for a network
        `entropy_production`.

    Raises
    ------
    InputError
        If an input cannot be read, a node is listed twice, or the partition names no node.
    ConvergenceError
        If the stationary law cannot be solved.

    Examples
    --------
    >>> ring = [("a", "b"), ("b", "c"), ("c", "a")]
    >>> order = [("x", "y"), ("y", "z"), ("x", "z")]
    >>> groups = dict.fromkeys("abc", "ring") | dict.fromkeys("xyz", "order")
    >>> audit([*ring, *order], groups)[["name", "circulating", "expected", "kind"]]
        name  circulating  expected       kind
    0   ring          1.0      0.25  returning
    1  order          0.0      0.25    one-way

    References
    ----------
    docs/verdict.md gives the rule and its error rates.
    """
    run = Threaded.of(seed=seed, threads=threads)
    refuse_unknown("audit", reading, flags_by_key(READING_OPTIONS))
    return audited(read_input(data, reading | {"seed": seed}).known_cycles(), partition, run.seed)


def audited(cycles: Cycles, partition: Given, seed: int) -> pd.DataFrame:
    if not cycles.network.weights.nnz:
        raise InputError("the network has no edge, so there is no flow to audit")
    return audit_table(cycles, *_groups(cycles.network, partition), seed)


def _groups(network: Network, partition: Given) -> tuple[Ints, Names]:
    if isinstance(partition, str | os.PathLike):
        known, what = read_groups(
            os.fspath(partition), network, "PARTITION", warn_of_strangers=True
        )
        note(what)
        labels, names = as_labels(network, known)
    else:
        crisp = _main_groups(partition) if isinstance(partition, pd.DataFrame) else partition
        labels, names = as_labels(network, crisp, warn_only=True)
    if len(left := network.nodes[labels < 0]):
        warn(
            f"The partition leaves out {len(left):,} of {len(network):,} nodes, such as "
            f"{left[0]!r}. They are in no group."
        )
    return labels, names


def _main_groups(affiliations: pd.DataFrame) -> pd.Series:
    values = affiliations.apply(pd.to_numeric, errors="coerce")
    if not (values >= 0).all(axis=None):
        raise InputError(
            "a DataFrame must hold affiliations, which are numbers from 0; give a column of "
            "groups as a Series indexed by node"
        )
    return values[values.sum(axis=1) > 0].idxmax(axis=1)
