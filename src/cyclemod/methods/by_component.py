"""Run one of the paper's methods on every strong component, and join the answers."""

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
from cyclemod._utils.messages import report_progress, warn
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import NO_CYCLE, Network
from cyclemod.errors import InputError, NoCycleError
from cyclemod.io.nodes.partitions import as_labels
from cyclemod.methods import scan
from cyclemod.methods.component import Component, Part
from cyclemod.methods.sides import Sides, settle_sides
from cyclemod.methods.solvers import solve
from cyclemod.options import TITLES, SearchOptions
from cyclemod.search.attach import attach
from cyclemod.search.partition import Partition
from cyclemod.search.plan import Plan

#: Copies are many, so each one's search gets this share of the usual rounds.
_EFFORT = 0.1


def find(cycles: Cycles, options: SearchOptions) -> Partition:
    if not len(cycles.network.components):
        raise NoCycleError(NO_CYCLE)
    if not cycles.closes_in_largest:
        raise NoCycleError(
            "nothing circulates in the largest strong component, so only the method auto applies"
        )
    plan = largest = _plan(cycles.network, options)
    if options.scale != "auto":
        return _applied(cycles, options, largest, plan)
    table = scan.scan(cycles, scan.proposing(plan), options.resolution is None)
    if table["chosen"].any():
        scale, resolution = table.loc[table["chosen"].idxmax(), ["scale", "resolution"]]
        largest = replace(plan, scale=scale, resolution=resolution, start_effort=scan.EFFORT)
    else:
        warn(
            "No partition of the scan explains the edges better than chance, so the default scale "
            "and resolution were kept."
        )
    return replace(_applied(cycles, options, largest, plan), scan=table)


def repeat(found: Partition, cycles: Cycles) -> Partition:
    plan = _plan(cycles.network, found.options)
    largest = replace(
        plan,
        scale=found.scale,
        resolution=found.resolution,
        start_effort=scan.EFFORT if found.won_the_scan else None,
        use_gap=found.clear_gap is not False,
    )
    return _applied(cycles, found.options, largest.hurried(_EFFORT), plan.hurried(_EFFORT))


def _plan(network: Network, options: SearchOptions) -> Plan:
    """Fill in what the options leave open."""
    return Plan.taken_from(
        options,
        scale=np.inf if options.scale == "auto" else options.scale,
        resolution=options.resolution or 1.0,
        cores=None if options.cores is None else _given_cores(network, options),
    )


def _applied(cycles: Cycles, options: SearchOptions, largest: Plan, others: Plan) -> Partition:
    """A number of modules, and whatever a scan finds, suit the largest component alone."""
    report_progress(f"Finding modules by {TITLES[options.method]}")
    parts, others = {0: _solved(cycles, 0, largest)}, replace(others, modules=None)
    sides = settle_sides(cycles, others)
    for number in np.flatnonzero(sides.searched_as >= 0).tolist():
        equal = parts.get(sides.searched_as[number])
        parts[number] = equal or _solved(cycles, number, others)
    found = _assemble(cycles.network, parts, sides, options)
    return replace(found, scale=largest.scale, resolution=largest.resolution)


def _given_cores(network: Network, options: SearchOptions) -> Ints:
    labels = as_labels(network, options.cores)[0]
    acyclic = network.nodes[(labels >= 0) & (network.components.labels < 0)]
    if len(acyclic):
        raise InputError(f"the node {acyclic[0]!r} lies on no cycle, so it cannot be in a core")
    count = len(np.unique(labels[(labels >= 0) & (network.components.labels == 0)]))
    if options.modules and count and options.modules != count:
        raise InputError(f"{options.modules} modules were asked for, but {count} cores were given")
    return labels


def _solved(cycles: Cycles, number: int, plan: Plan) -> Part:
    component = Component(cycles, number, plan.scale)
    if plan.start_effort:
        start = scan.propose(component, plan, plan.start_effort)
        component = replace(component, start=start)
    return solve(component, plan)


def _assemble(
    network: Network, parts: dict[int, Part], sides: Sides, options: SearchOptions
) -> Partition:
    components = network.components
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
    nodes, modules = np.nonzero(sides.affiliations)
    has_shares = np.isin(components.labels, list(parts)) | sides.affiliations.any(axis=1)
    whole = indicator(np.where(has_shares, -1, labels))
    rows, values = [rows_of(whole), nodes], [whole.data, sides.affiliations[nodes, modules]]
    columns = [whole.indices, numbers[firsts[components.labels[nodes]] + modules]]
    for component, part in parts.items():
        if part.fuzzy is not None:
            rows.append(components.members(component)[rows_of(part.fuzzy)])
            columns.append(numbers[firsts[component] + part.fuzzy.indices])
            values.append(part.fuzzy.data)
    if options.attach:
        weights = network.weights / network.weights.max()
        labels = attach(weights + weights.T, labels)
    largest, fuzzy = parts[0], None
    if largest.fuzzy is not None:
        entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
        fuzzy = Sparse(entries, shape=(len(network), counts.sum()))
    return Partition(
        labels,
        options.method,
        options,
        fuzzy=fuzzy,
        counts=counts,
        missed=missed,
        is_core=None if largest.is_core is None else is_core,
        clear_gap=largest.clear_gap,
    )
