"""`find_modules`, in two steps: choose the settings, and apply them to every strong component."""

from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import (
    Ints,
    Sparse,
    indicator,
    look_up,
    rank_by_mass,
    rows_of,
)
from cyclemod._utils.declaration import takes
from cyclemod._utils.messages import report_progress, warn
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError, NoCycleError
from cyclemod.io.nodes.partitions import as_labels
from cyclemod.modules.attach import attach
from cyclemod.modules.component import Component, Part
from cyclemod.modules.methods import solve, solve_whole
from cyclemod.modules.methods.auto import doubts
from cyclemod.modules.modules import Modules
from cyclemod.modules.plan import Choice, Plan
from cyclemod.modules.selection import scan
from cyclemod.modules.selection.evidence import EdgeModel
from cyclemod.modules.sides import Sides, settle_sides
from cyclemod.modules.whole.recommend import Recommendation
from cyclemod.network import NO_CYCLE, Network
from cyclemod.options import METHODS, TITLES, SearchOptions


@takes(SearchOptions)
@contained()
def find_modules(cycles: Cycles, options: SearchOptions) -> Modules:
    """Find the modules of each strong component, or with "auto" those of the whole network.

    Q̄ = Σ_m Σ_{x,y ∈ m} (I_xy − R π_x π_y), and Q is the same with the flow F for I. A scale L
    weights each cycle by exp(−|γ| / L). Give `cores` as sets of nodes, or as a mapping to cores.

    Parameters
    ----------
    cycles
        The result of `decompose`.

    Returns
    -------
    Modules
        Each node's module, and the scores of the partition.

    Raises
    ------
    InputError
        If the method cannot give that many modules, or the cores do not fit the network.
    ConvergenceError
        If the eigenvalues or the affiliations cannot be solved.

    Examples
    --------
    >>> import cyclemod
    >>> edges = [("a", "b", 9), ("b", "a", 9), ("c", "d", 5), ("d", "c", 5), ("a", "c", 1)]
    >>> cycles = cyclemod.decompose([*edges, ("c", "a", 1)], steps=10**5, seed=1)
    >>> [sorted(nodes) for nodes in find_modules(cycles, "qbar").communities()]
    [['a', 'b'], ['c', 'd']]

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.
    Traag, Waltman and van Eck, Sci. Rep. 9, 2019.
    """
    if not isinstance(cycles, Cycles):
        raise InputError(f"pass the result of decompose, not a {type(cycles).__name__}")
    choice = choose(cycles, options)
    for doubt in doubts(choice.recommendation) if choice.recommendation else ():
        warn(doubt)
    return apply(cycles, choice)


def choose(cycles: Cycles, options: SearchOptions) -> Choice:
    """Fill in what the options leave open."""
    if METHODS[options.method].is_whole:
        answer = solve_whole(cycles.network, options)
        plan = Plan.taken_from(options, scale=np.inf, resolution=answer.resolution, cores=None)
        return Choice(options, plan, plan, answer.scan.copy(), answer)
    if not len(cycles):
        raise NoCycleError(NO_CYCLE)
    plan = Plan.taken_from(
        options,
        scale=np.inf if options.scale == "auto" else options.scale,
        resolution=options.resolution or 1.0,
        cores=None if options.cores is None else _given_cores(cycles.network, options),
    )
    choice = Choice(options, plan, replace(plan, modules=None))
    if options.scale != "auto":
        return choice
    table = scan.scan(cycles, scan.proposing(plan), options.resolution is None)
    if table["chosen"].any():
        scale, resolution = table.loc[table["chosen"].idxmax(), ["scale", "resolution"]]
        plan = replace(plan, scale=scale, resolution=resolution, start_effort=scan.EFFORT)
    else:
        warn(
            "No partition of the scan explains the edges better than chance, so the default scale "
            "and resolution were kept."
        )
    return replace(choice, largest=plan, scan=table.copy())


def _given_cores(network: Network, options: SearchOptions) -> Ints:
    labels = as_labels(network, options.cores)[0]
    acyclic = network.nodes[(labels >= 0) & (network.components.labels < 0)]
    if len(acyclic):
        raise InputError(f"the node {acyclic[0]!r} lies on no cycle, so it cannot be in a core")
    count = len(np.unique(labels[(labels >= 0) & (network.components.labels == 0)]))
    if options.modules and count and options.modules != count:
        raise InputError(f"{options.modules} modules were asked for, but {count} cores were given")
    return labels


def apply(cycles: Cycles, choice: Choice) -> Modules:
    """Find modules with settings that were chosen on these cycles, or on others."""
    if METHODS[choice.options.method].is_whole:
        labels = (choice.recommendation or _repeated(cycles.network, choice)).labels
        counts, missed = np.array([labels.max() + 1]), np.zeros(len(labels), bool)
        return Modules(cycles, choice.options.method, labels, counts, choice, missed)
    report_progress(f"Finding modules by {TITLES[choice.options.method]}")
    parts = {0: _solved(cycles, 0, choice.largest)}
    sides = settle_sides(cycles, choice.others)
    for number in np.flatnonzero(sides.searched_as >= 0).tolist():
        equal = parts.get(sides.searched_as[number])
        parts[number] = equal or _solved(cycles, number, choice.others)
    return _assemble(cycles, parts, sides, choice)


def _repeated(network: Network, choice: Choice) -> Recommendation:
    """Search other data at the resolution that was chosen. If none was, it stays open."""
    was_chosen = choice.scan is not None and choice.scan["chosen"].any()
    resolution = choice.largest.resolution if was_chosen else choice.options.resolution
    return solve_whole(network, SearchOptions.taken_from(choice.largest, resolution=resolution))


def _solved(cycles: Cycles, number: int, plan: Plan) -> Part:
    component = Component(cycles, number, plan.scale)
    if plan.start_effort:
        start = scan.propose(
            component, EdgeModel.of_largest_component(cycles.network), plan, plan.start_effort
        )
        component = replace(component, start=start)
    return solve(component, plan)


def _assemble(cycles: Cycles, parts: dict[int, Part], sides: Sides, choice: Choice) -> Modules:
    network, components = cycles.network, cycles.network.components
    within, is_core = sides.labels.copy(), sides.is_core.copy()
    missed, counts = np.zeros(len(network), bool), np.ones(len(components), int)
    for component, part in parts.items():
        members = components.members(component)
        within[members], missed[members] = part.labels, part.missed
        if part.is_core is not None:
            is_core[members] = part.is_core
        if part.fuzzy is not None:
            counts[component] = part.fuzzy.shape[1]
    cyclic = components.labels >= 0
    np.maximum.at(counts, components.labels[cyclic], within[cyclic] + 1)
    firsts = np.cumsum(counts) - counts
    labels = look_up(firsts, components.labels) + within
    # Modules count component by component, and then by falling flow.
    ranks = rank_by_mass(labels, network.walk.visits, counts.sum())
    numbers = np.argsort(np.lexsort((ranks, np.repeat(np.arange(len(counts)), counts))))
    labels = look_up(numbers, labels)
    whole = indicator(np.where(np.isin(components.labels, list(parts)), -1, labels))
    rows, columns, values = [rows_of(whole)], [whole.indices], [whole.data]
    for component, part in parts.items():
        if part.fuzzy is not None:
            rows.append(components.members(component)[rows_of(part.fuzzy)])
            columns.append(numbers[firsts[component] + part.fuzzy.indices])
            values.append(part.fuzzy.data)
    if choice.options.attach:
        weights = network.weights / network.weights.max()
        labels = attach(weights + weights.T, labels)
    largest, fuzzy = parts[0], None
    if largest.fuzzy is not None:
        entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
        fuzzy = Sparse(entries, shape=(len(network), counts.sum()))
    cores = None if largest.is_core is None else is_core
    method = choice.options.method
    return Modules(cycles, method, labels, counts, choice, missed, fuzzy, cores, largest.clear_gap)
