"""The cycles whose weight differs between two results. Nodes are matched by name."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from cyclemod._utils.arrays import FLOOR, Floats, Ints, significant
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.kernels import name_cycles
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.data.kinds import data_of
from cyclemod.options import ALPHA

#: Only the largest changes are listed, since two samples differ a little in every cycle.
MOST_CYCLES = 10_000
#: Weights that agree to this share differ only by rounding, which is no change.
_SAME_WEIGHT = 1e-10


def compare_cycles(
    first: Cycles, second: Cycles, comparisons: int = 1, *, is_tested: bool = True
) -> pd.DataFrame:
    """Return the largest changes. P-values allow for every cycle of so many comparisons."""
    sides = (first, second)
    rows = _paired(first, second)
    before, after = (_in_own_unit(side)[own] for side, own in zip(sides, rows, strict=True))
    change = np.where(np.isclose(after, before, rtol=_SAME_WEIGHT, atol=0), 0, after - before)
    top = np.argsort(-significant(abs(change)), kind="stable")[:MOST_CYCLES]
    top, tests = top[: np.count_nonzero(change)], len(change) * comparisons
    rows, before, after, change = rows[:, top], before[top], after[top], change[top]
    errors = np.full(len(top), np.nan)
    if is_tested and len(top):
        larger = np.maximum(before, after)
        shares = (_variances(side, own, larger) for side, own in zip(sides, rows, strict=True))
        errors = larger * np.sqrt(sum(shares))
    p_values = np.minimum(2 * tests * ndtr(-abs(change) / np.maximum(errors, FLOOR)), 1)
    paths = [first.path(old) if old >= 0 else second.path(new) for old, new in rows.T]
    return pd.DataFrame(
        {
            **{"first": before, "second": after, "change": change, "stderr": errors},
            "nodes": pd.Series(paths, dtype=object),
            "p_value": p_values,
            "real": pd.arrays.BooleanArray(p_values < ALPHA, np.isnan(p_values)),
        }
    )


def _paired(first: Cycles, second: Cycles) -> Ints:
    """Return the number of each distinct cycle on either side, or -1."""
    texts = [str(node) for side in (first, second) for node in side.network.nodes]
    numbers = pd.factorize(np.array(texts, object))[0].astype(np.int32)
    places = zip((first, second), np.split(numbers, [len(first.network)]), strict=True)
    names = [name_cycles(side.starts, place[side.nodes], False) for side, place in places]
    in_first = np.append(np.arange(len(first)), np.full(len(second), -1))
    in_second = np.append(pd.Index(names[1]).get_indexer(names[0]), np.arange(len(second)))
    once = (in_first >= 0) | ~np.isin(in_second, in_second[: len(first)])
    return np.array([in_first[once], in_second[once]])


def _in_own_unit(cycles: Cycles) -> Floats:
    """Return the weights, and then that of a cycle that was not found."""
    return np.append(cycles.weights * cycles.units(np.arange(len(cycles))), 0)


def _variances(cycles: Cycles, rows: Ints, larger: Floats) -> Floats:
    """Return those of one side's weights, in units of `larger` squared, or NaN if it has none.

    They are the data's. A sample's are added, or else two seeds would differ for real.
    """
    chosen, variances = rows[rows >= 0], np.zeros(len(rows))
    if len(chosen):
        relative = data_of(cycles.network).cycle_variances(cycles, chosen)
        if relative is None:
            return np.full(len(rows), np.nan)
        relative = relative + (0 if cycles.is_observed else cycles.relative_errors(chosen) ** 2)
        variances[rows >= 0] = relative * (_in_own_unit(cycles)[chosen] / larger[rows >= 0]) ** 2
    elif data_of(cycles.network).ties() is None:
        return np.full(len(rows), np.nan)
    if cycles.steps and len(cycles):
        # A cycle that was seen rarely or never is known no better than a count.
        whole = cycles.whole if isinstance(cycles, OpenCycles) else cycles
        is_rare = np.append(np.isnan(cycles.stderr), True)[rows]
        variances += is_rare * whole.network.walk.unit.max() / cycles.steps / larger
    return variances
