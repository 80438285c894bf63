"""Run one method on every strong component, and number the modules."""

from dataclasses import dataclass, replace

import numpy as np

from cyclemod.arrays import (
    Ints,
    Mask,
    Sparse,
    indicator,
    rank_by_mass,
    renumber,
    row_argmax,
    rows_of,
    with_data,
)
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.table import Cycles
from cyclemod.errors import InputError, check_integer
from cyclemod.modules.attach import attach
from cyclemod.modules.committors import committors
from cyclemod.modules.cores import find_cores
from cyclemod.modules.maximize import Objective, Search, maximize_explicit, maximize_factored
from cyclemod.modules.partition import Partition, as_labels
from cyclemod.modules.result import METHODS, TITLES, Method, Modules
from cyclemod.runtime import one_blas_thread, report_progress, thread_count


@dataclass(frozen=True, eq=False)
class _Part:
    """The answer on one component, by the nodes' places in it."""

    labels: Ints
    missed: Mask
    fuzzy: Sparse | None = None
    is_core: Mask | None = None
    clear_gap: bool | None = None


@one_blas_thread()
def find_modules(
    cycles: Cycles,
    method: Method = "cmsm",
    *,
    modules: int | None = None,
    resolution: float = 1.0,
    scale: float = np.inf,
    cores: Partition | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Modules:
    """Find the modules of each strong component.

    Parameters
    ----------
    method
        "cmsm" gives cores and fuzzy affiliations. "qbar" maximizes
        Q̄ = Σ_m Σ_{x,y ∈ m} (I_xy − R π_x π_y), and "q" the same with the flow F for I.
    modules
        Their number in the largest component; by default the method chooses.
    resolution
        The factor R. Larger values give smaller modules.
    scale
        Weight cycles by exp(−|γ| / scale), to find modules that close within so many steps.
    cores
        Your own cores for CMSM, as sets of nodes or a mapping from node to core.

    Examples
    --------
    >>> import cyclemod
    >>> edges = [("a", "b", 9), ("b", "a", 9), ("c", "d", 5), ("d", "c", 5), ("a", "c", 1)]
    >>> cycles = cyclemod.decompose([*edges, ("c", "a", 1)], steps=10**5, seed=1)
    >>> [sorted(nodes) for nodes in find_modules(cycles, "qbar").communities()]
    [['a', 'b'], ['c', 'd']]
    """
    check_options(method, modules, resolution, seed)
    search = Search(float(resolution), modules and int(modules), int(seed), thread_count(threads))
    components = cycles.network.components
    given = None if cores is None else _given_cores(cycles, cores, method, modules)
    report_progress(f"Finding modules by {TITLES[method]}")

    # Most side components are single cycles, whose answer needs no search.
    trivial = cycles.network.walk.is_ring & ((method != "q") | (components.sizes <= 3))
    trivial = (trivial & (resolution <= 1 or method == "cmsm")) | (components.sizes == 1)
    trivial |= np.bincount(cycles.component, minlength=len(components)) == 0
    trivial[0] = False
    parts = {}
    for component in np.flatnonzero(~trivial).tolist():
        own = replace(search, count=None) if component else search
        if method == "q":
            parts[component] = _maximize_q(cycles, component, own)
            continue
        graph = CommunicationGraph.of(cycles, component=component, scale=scale)
        if method == "qbar":
            parts[component] = _maximize_qbar(cycles, component, graph, own)
        else:
            parts[component] = _cmsm(cycles, component, graph, own, given)
    return _assemble(cycles, method, parts, search, scale)


def check_options(method: str, modules: int | None, resolution: float, seed: int) -> None:
    """Refuse options that no network could satisfy."""
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}; got {method!r}")
    if modules is not None:
        check_integer("the number of modules", modules, 1)
    check_integer("seed", seed, 0)
    if not 0 < resolution < np.inf:
        raise InputError(f"resolution must be positive and finite, got {resolution}")


def _given_cores(cycles: Cycles, cores: Partition, method: Method, modules: int | None) -> Ints:
    if method != "cmsm":
        raise InputError("only CMSM takes cores")
    network = cycles.network
    labels = as_labels(network, cores)[0]
    acyclic = network.nodes[(labels >= 0) & (network.components.labels < 0)]
    if len(acyclic):
        raise InputError(f"the node {acyclic[0]!r} lies on no cycle, so it cannot be in a core")
    count = len(np.unique(labels[(labels >= 0) & (network.components.labels == 0)]))
    if modules and count and modules != count:
        raise InputError(f"{modules} modules were asked for, but {count} cores were given")
    return labels


def _check_count(method: Method, search: Search, nodes: int) -> None:
    if search.count and search.count > nodes:
        raise InputError(
            f"{TITLES[method]} cannot give {search.count} modules: each needs a node of the "
            f"largest component, so at most {nodes} are possible"
        )


def _maximize_q(cycles: Cycles, component: int, search: Search) -> _Part:
    flow = cycles.network.walk.block(component)
    _check_count("q", search, flow.shape[0])
    labels = maximize_explicit((flow + flow.T) / 2, flow.sum(axis=1), search)
    return _Part(labels, np.zeros(len(labels), bool))


def _fill_in(cycles: Cycles, component: int, graph: CommunicationGraph, labels: Ints) -> _Part:
    """Extend labels on the graph's nodes to the whole component."""
    components = cycles.network.components
    filled = np.full(components.sizes[component], -1)
    filled[components.place[graph.members]] = labels
    missed = filled < 0
    if missed.any():
        flow = cycles.network.walk.block(component)
        filled = attach(flow + flow.T, filled)
    return _Part(filled, missed)


def _maximize_qbar(
    cycles: Cycles, component: int, graph: CommunicationGraph, search: Search
) -> _Part:
    _check_count("qbar", search, len(graph))
    return _fill_in(cycles, component, graph, maximize_factored(Objective.of(graph), search))


def _cmsm(
    cycles: Cycles, component: int, graph: CommunicationGraph, search: Search, given: Ints | None
) -> _Part:
    components = cycles.network.components
    wanted = None if given is None else given[components.members(component)]
    if given is not None and wanted is not None and wanted.max() >= 0:
        cores, clear_gap = renumber(given[graph.members]), None
        if np.count_nonzero(cores >= 0) < np.count_nonzero(wanted >= 0):
            raise InputError("the sample missed a node of your cores; raise the number of steps")
    else:
        found = find_cores(graph, search)
        cores, clear_gap = found.labels, found.clear_gap
    fuzzy = committors(graph, cores, search.threads)
    # A missed node copies the affiliations of its closest neighbour.
    solved = np.where(np.diff(fuzzy.indptr) > 0, np.arange(len(graph)), -1)
    twins = _fill_in(cycles, component, graph, solved)
    fuzzy = fuzzy[twins.labels]
    fuzzy.sort_indices()
    labels = row_argmax(with_data(fuzzy, np.round(fuzzy.data, 9)))
    return _Part(labels, twins.missed, fuzzy, (cores[twins.labels] >= 0) & ~twins.missed, clear_gap)


def _assemble(
    cycles: Cycles, method: Method, parts: dict[int, _Part], search: Search, scale: float
) -> Modules:
    network, components = cycles.network, cycles.network.components
    counts = np.ones(len(components), int)
    for component, part in parts.items():
        counts[component] = part.labels.max() + 1
    firsts = np.cumsum(counts) - counts
    labels = np.append(firsts, -1)[components.labels]
    missed, is_core = np.zeros(len(network), bool), labels >= 0
    whole = indicator(np.where(np.isin(components.labels, list(parts)), -1, labels))
    rows, columns, values = [rows_of(whole)], [whole.indices], [whole.data]
    for component, part in parts.items():
        members = components.members(component)
        numbers = firsts[component] + rank_by_mass(part.labels, network.walk.visits[members])
        labels[members], missed[members] = numbers[part.labels], part.missed
        if part.fuzzy is not None:
            is_core[members] = part.is_core
            rows.append(members[rows_of(part.fuzzy)])
            columns.append(numbers[part.fuzzy.indices])
            values.append(part.fuzzy.data)
    modules = Modules(cycles, method, labels, search, scale, missed)
    if method != "cmsm":
        return modules
    entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
    fuzzy = Sparse(entries, shape=(len(network), counts.sum()))
    fuzzy.eliminate_zeros()
    return replace(modules, fuzzy=fuzzy, is_core=is_core, clear_gap=parts[0].clear_gap)
