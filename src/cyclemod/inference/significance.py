"""Does more of a module's flow return inside it than in random networks with the same degrees?

The whole search is repeated on each null network, and every module is held against the best
module found there. That bounds the chance of any false module (Westfall and Young's max-T).
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from cyclemod._utils.arrays import Floats
from cyclemod._utils.process import contained
from cyclemod._utils.threads import repeat
from cyclemod.cycles.sums import common_label, node_sums
from cyclemod.decomposition import decompose_like
from cyclemod.errors import InputError, check_integer
from cyclemod.inference.nulls import rewired
from cyclemod.modules.find import follow
from cyclemod.modules.modules import Modules
from cyclemod.modules.recipe import TITLES

NULLS, ALPHA = 99, 0.05


def surprise(modules: Modules) -> Floats:
    """Return how far each module's return share exceeds chance, weighted by its size.

    By chance, a cycle through a module with a share f of the flow stays inside with probability
    f^(|γ| − 1). Self-loops are left out, since they return whatever the module.
    """
    cycles, labels, count = modules.cycles, modules.labels, modules.count
    weights = cycles.weights * ((cycles.lengths > 1) & (cycles.component == 0))
    if not weights.any():
        return np.zeros(count)
    weights = weights / (weights @ cycles.lengths)
    home = common_label(cycles.starts, cycles.nodes, labels.astype(np.int64))
    inside = np.bincount(home + 1, weights * cycles.lengths, minlength=count + 1)[1 : count + 1]
    flow = modules.total(node_sums(len(labels), cycles.starts, cycles.nodes, weights))[:count]
    by_length = np.bincount(cycles.lengths, weights * cycles.lengths)
    chance = np.clip(np.polynomial.polynomial.polyval(flow, by_length[1:]), 1e-300, 1 - 1e-12)
    share = np.clip(inside / np.maximum(flow, 1e-300), chance, 1 - 1e-12)
    sizes = modules.total(1.0 * (cycles.network.components.labels == 0))[:count]
    return sizes * (rel_entr(share, chance) + rel_entr(1 - share, 1 - chance))


@contained()
def significance(
    modules: Modules, *, nulls: int = NULLS, seed: int = 0, threads: int | None = None
) -> pd.DataFrame:
    """Return a `p_value` for each module of the largest component, corrected for their number.

    A module is `significant` at p ≤ 0.05, which needs at least 19 nulls. Each null keeps every
    node's numbers of outgoing, incoming and mutual edges, and costs one more analysis.
    """
    return significance_of_all([modules], nulls, seed, threads)[0]


def significance_of_all(
    results: list[Modules], nulls: int, seed: int, threads: int | None
) -> list[pd.DataFrame]:
    """Test several methods' answers on the same cycles, with one set of null networks."""
    check_integer("the number of nulls", nulls, 1)
    check_integer("seed", seed, 0)
    cycles = results[0].cycles

    def best_on_null(number: int) -> list[float]:
        rng = np.random.default_rng([seed, 2, number])
        network = rewired(cycles.network, rng)
        if not len(network.components):
            return [0.0] * len(results)
        null = decompose_like(cycles, network, int(rng.integers(2**32)))
        best = []
        for result in results:
            search = replace(result.asked.search, threads=1)
            recipe = replace(result.asked, search=search, cores=None, attach=False)
            try:
                found = follow(null, recipe)
            except InputError:  # This null has too few nodes or cycles for the number asked.
                found = follow(null, replace(recipe, search=replace(search, count=None)))
            best.append(surprise(found).max())
        return best

    names = ", ".join(TITLES[result.method] for result in results)
    maxima = np.array(repeat(f"Testing {names}", best_on_null, int(nulls), threads))
    tables = []
    for result, best in zip(results, maxima.T, strict=True):
        as_good = best >= surprise(result)[:, None] * (1 - 1e-9) - 1e-9
        p_value = (1 + as_good.sum(axis=1)) / (1 + nulls)
        table = pd.DataFrame({"p_value": p_value, "significant": p_value <= ALPHA})
        tables.append(table.rename_axis("module"))
    return tables
