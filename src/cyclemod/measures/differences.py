"""What differs between two results. Nodes are matched by name."""

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, look_up, optional_ints, significant, sum_by
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.kernels import name_cycles
from cyclemod.search.matching import match_modules, shared_nodes

#: Weights that agree to this share differ only by rounding, which is no change.
_SAME_WEIGHT = 1e-10


def compare_modules(first: pd.Series, second: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Take node → module twice, and return the matched modules and the nodes that moved."""
    nodes = first.index.append(second.index.difference(first.index, sort=False))
    before, after = (side.reindex(nodes).fillna(-1).to_numpy(int) for side in (first, second))
    partner = match_modules(before, after)
    unmatched = np.setdiff1d(after[after >= 0], partner)
    left = np.append(np.arange(len(partner)), np.full(len(unmatched), -1))
    right = np.append(partner, unmatched)
    shared = shared_nodes(before, after)[left, right] * (left >= 0) * (right >= 0)
    size_first = look_up(sum_by(before, None), left, 0)
    size_second = look_up(sum_by(after, None), right, 0)
    matches = {
        "first": optional_ints(left),
        "second": optional_ints(right),
        "size_first": size_first,
        "size_second": size_second,
        "shared": shared.astype(int),
        "jaccard": shared / np.maximum(size_first + size_second - shared, 1),
    }
    expected = look_up(np.where(partner < 0, -2, partner), before)
    present = [nodes.isin(side.index) for side in (first, second)]
    change = np.select([~present[0], ~present[1]], ["added", "removed"], "moved")
    moved = {
        "node": nodes,
        "first": optional_ints(before),
        "second": optional_ints(after),
        "change": change,
    }
    differs = (expected != after) | (change != "moved")
    return pd.DataFrame(matches), pd.DataFrame(moved)[differs].reset_index(drop=True)


def compare_cycles(first: Cycles, second: Cycles, most: int) -> pd.DataFrame:
    """Return the cycles whose weight changed most, with the sampling error of each change."""
    sides = (first, second)
    numbers, _ = pd.factorize(
        np.array([str(node) for side in sides for node in side.network.nodes], object)
    )
    places = np.split(numbers.astype(np.int32), [len(first.network)])
    names = [
        name_cycles(s.starts, place[s.nodes], False) for s, place in zip(sides, places, strict=True)
    ]
    in_first = np.append(np.arange(len(first)), np.full(len(second), -1))
    in_second = np.append(pd.Index(names[1]).get_indexer(names[0]), np.arange(len(second)))
    once = (in_first >= 0) | ~np.isin(in_second, in_second[: len(first)])
    in_first, in_second = in_first[once], in_second[once]
    (before, error_before), (after, error_after) = (
        _in_own_unit(side)[:, rows] for side, rows in zip(sides, (in_first, in_second), strict=True)
    )
    change = np.where(np.isclose(after, before, rtol=_SAME_WEIGHT, atol=0), 0, after - before)
    top = np.argsort(-significant(abs(change)), kind="stable")[:most]
    top = top[: np.count_nonzero(change)]
    paths = [
        first.path(in_first[k]) if in_first[k] >= 0 else second.path(in_second[k]) for k in top
    ]
    return pd.DataFrame(
        {
            "first": before[top],
            "second": after[top],
            "change": change[top],
            "stderr": np.hypot(error_before, error_after)[top],
            "nodes": pd.Series(paths, dtype=object),
        }
    )


def _in_own_unit(cycles: Cycles) -> Floats:
    """Return weights and their errors, and then those of a cycle that was not found."""
    known = np.array([cycles.weights, cycles.stderr]) * cycles.units(np.arange(len(cycles)))
    return np.column_stack([known, [0, 0 if cycles.source == "exact" else np.nan]])
