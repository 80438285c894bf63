"""Run one method on every strong component, and number the modules."""

from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from cyclemod._utils.arrays import Ints, Sparse, indicator, rank_by_mass, rows_of
from cyclemod._utils.messages import report_progress
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError, check_choice, check_integer, check_positive
from cyclemod.modules.attach import attach
from cyclemod.modules.component import Component, Part
from cyclemod.modules.modules import Modules
from cyclemod.modules.optimize.maximize import Search
from cyclemod.modules.partition import Partition, as_labels
from cyclemod.modules.recipe import TITLES, Method, Recipe
from cyclemod.modules.selection.evidence import EdgeModel
from cyclemod.modules.selection.scan import scan

Scale = float | Literal["auto"]


@contained()
def find_modules(
    cycles: Cycles,
    method: Method = "cmsm",
    *,
    modules: int | None = None,
    resolution: float | None = None,
    scale: Scale = np.inf,
    cores: Partition | None = None,
    attach: bool = False,
    seed: int = 0,
    threads: int | None = None,
) -> Modules:
    """Find the modules of each strong component.

    Parameters
    ----------
    method
        "cmsm" gives cores and fuzzy affiliations. "qbar" maximizes
        Q̄ = Σ_m Σ_{x,y ∈ m} (I_xy − R π_x π_y), and "q" the same with the flow F for I.
        "overlap" groups the cycles, so that a node can lie in several modules.
    modules
        Their number in the largest component; by default the method chooses.
    resolution
        The factor R, by default 1. Larger values give smaller modules.
    scale
        Weight cycles by exp(−|γ| / scale), to find modules that close within so many steps.
        "auto" chooses it for the largest component, and also R unless that is given.
    cores
        Your own cores for CMSM, as sets of nodes or a mapping from node to core.
    attach
        Give nodes on no cycle the module of their neighbours.

    Examples
    --------
    >>> import cyclemod
    >>> edges = [("a", "b", 9), ("b", "a", 9), ("c", "d", 5), ("d", "c", 5), ("a", "c", 1)]
    >>> cycles = cyclemod.decompose([*edges, ("c", "a", 1)], steps=10**5, seed=1)
    >>> [sorted(nodes) for nodes in find_modules(cycles, "qbar").communities()]
    [['a', 'b'], ['c', 'd']]
    """
    if not isinstance(cycles, Cycles):
        raise InputError(f"pass the result of decompose, not a {type(cycles).__name__}")
    check_options(method, modules, resolution, scale, seed)
    count = modules and int(modules)
    recipe = Recipe(
        method,
        Search(float(resolution or 1), count, int(seed), threads),
        cores=None if cores is None else _given_cores(cycles, cores, method, count),
        attach=attach,
    )
    if scale == "auto":
        recipe = replace(recipe, scanned="scale" if resolution else "scale and resolution")
    else:
        recipe = replace(recipe, scale=float(scale))
    report_progress(f"Finding modules by {TITLES[method]}")
    return follow(cycles, recipe)


def check_options(
    method: str, modules: int | None, resolution: float | None, scale: Scale, seed: int
) -> None:
    """Refuse options that no network could satisfy."""
    check_choice("method", method, get_args(Method))
    if modules is not None:
        check_integer("the number of modules", modules, 1)
    check_integer("seed", seed, 0)
    if resolution is not None:
        check_positive("resolution", resolution)
    if scale not in ("auto", np.inf):
        check_positive('scale, unless it is "auto",', scale)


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


def follow(cycles: Cycles, asked: Recipe) -> Modules:
    """Find modules as a recipe says."""
    used, groups = replace(asked, scanned=None), None
    scanned = scan(cycles, asked) if asked.scanned else None
    if scanned and (winner := scanned.winner):
        search = replace(asked.search, resolution=winner.resolution)
        used, groups = replace(used, search=search, scale=winner.scale, settled=True), winner.labels
    largest = Component(cycles, 0, used.scale)
    if asked.settled:
        found = largest.maximize(used.method, used.search).labels
        groups = EdgeModel(cycles.network).settle(found, used.search)
    parts = {0: largest.solve(used, groups)}
    side = replace(asked, search=replace(asked.search, count=None), use_gap=True)
    if asked.settled:  # What a scan chose suits the largest component alone.
        side = replace(side, scale=np.inf, search=replace(side.search, resolution=1.0))
    for number in _side_components_to_search(cycles, side):
        parts[number] = Component(cycles, number, side.scale).solve(side)
    modules = _assemble(cycles, parts, asked, used)
    return replace(modules, scan=scanned.to_frame() if scanned else None)


def _side_components_to_search(cycles: Cycles, recipe: Recipe) -> list[int]:
    """Most side components are single cycles, whose answer needs no search."""
    sizes, method = cycles.network.components.sizes, recipe.method
    trivial = cycles.network.walk.is_ring & ((method != "q") | (sizes <= 3))
    trivial &= recipe.search.resolution <= 1 or method in ("cmsm", "overlap")
    if recipe.cores is not None:
        trivial[cycles.network.components.labels[recipe.cores >= 0]] = False
    trivial |= (sizes == 1) | (np.bincount(cycles.component, minlength=len(sizes)) == 0)
    return (1 + np.flatnonzero(~trivial[1:])).tolist()


def _assemble(cycles: Cycles, parts: dict[int, Part], asked: Recipe, used: Recipe) -> Modules:
    network, components = cycles.network, cycles.network.components
    counts = np.ones(len(components), int)
    for component, part in parts.items():
        counts[component] = part.labels.max() + 1 if part.fuzzy is None else part.fuzzy.shape[1]
    firsts = np.cumsum(counts) - counts
    labels = np.append(firsts, -1)[components.labels]
    missed, is_core = np.zeros(len(network), bool), labels >= 0
    whole = indicator(np.where(np.isin(components.labels, list(parts)), -1, labels))
    rows, columns, values = [rows_of(whole)], [whole.indices], [whole.data]
    for component, part in parts.items():
        members = components.members(component)
        ranks = rank_by_mass(part.labels, network.walk.visits[members], counts[component])
        numbers = firsts[component] + ranks
        labels[members], missed[members] = numbers[part.labels], part.missed
        if part.is_core is not None:
            is_core[members] = part.is_core
        if part.fuzzy is not None:
            rows.append(members[rows_of(part.fuzzy)])
            columns.append(numbers[part.fuzzy.indices])
            values.append(part.fuzzy.data)
    if asked.attach:
        weights = network.weights / network.weights.max()
        labels = attach(weights + weights.T, labels)
    modules = Modules(cycles, asked.method, labels, counts, asked, used, missed)
    if parts[0].fuzzy is not None:
        entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
        modules = replace(modules, fuzzy=Sparse(entries, shape=(len(network), counts.sum())))
    if asked.method == "cmsm":
        modules = replace(modules, is_core=is_core, clear_gap=parts[0].clear_gap)
    return modules
