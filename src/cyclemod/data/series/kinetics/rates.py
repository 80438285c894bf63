"""Which transitions have other rates in a second series on the same states."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import betaincinv, ndtri

from cyclemod._utils.arrays import (
    FLOOR,
    Floats,
    Ints,
    Sparse,
    indicator,
    order_by,
    rows_of,
    significant,
    without_diagonal,
)
from cyclemod.cycles.network import Network, name_array
from cyclemod.data.series.pairs import summed
from cyclemod.options import ALPHA

#: One jump is what ends a stay of any length, so it cannot show that a rate is high.
_FEWEST_JUMPS = 2
COLUMNS = (
    *("level", "source", "target", "first", "second", "ratio", "low", "high"),
    *("count_first", "count_second", "z", "p_value", "changed"),
)


def _by_block(blocks: Sequence[Sparse], sources: Ints, targets: Ints) -> tuple[Floats, Floats]:
    """Return each block's jumps, and the steps from their source."""
    jumps = np.array([block[sources, targets] for block in blocks])
    return jumps, np.array([block.sum(axis=1)[sources] for block in blocks])


def _excess(jumps: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """Return how far the blocks scatter, and how far they would if steps were independent."""
    chance = jumps.sum(axis=0) / np.maximum(steps.sum(axis=0), 1)
    variance = steps * chance * (1 - chance)
    scatter = ((jumps - steps * chance) ** 2 / np.where(variance > 0, variance, np.inf)).sum(axis=0)
    return scatter, np.maximum((variance > 0).sum(axis=0) - 1, 0)


def rate_changes(
    first: Sequence[Sparse],
    second: Sequence[Sparse],
    names: Ints,
    level: str,
    *,
    lag: int,
    dt: float,
) -> pd.DataFrame:
    """Compare two series, each given as the counted steps of its blocks of time.

    A rate is the jumps for each unit of time in the source. Fisher's exact test compares the two.
    Jumps may come in bursts, so the counts are first divided by as much as the source's blocks
    scatter beyond chance. `ranked` then allows for the number of tests.
    """
    moves = without_diagonal(Sparse(summed(first) + summed(second)))
    if not moves.nnz:
        return pd.DataFrame(columns=list(COLUMNS))
    sources, targets = rows_of(moves), moves.indices
    sides = [_by_block(blocks, sources, targets) for blocks in (first, second)]
    scatter, expected = (
        np.bincount(sources, per_move)[sources]
        for per_move in np.sum([_excess(*side) for side in sides], axis=0)
    )
    inflation = np.maximum(scatter / np.maximum(expected, 1), lag)
    jumps, steps = np.array([[blocks.sum(axis=0) for blocks in side] for side in sides]).swapaxes(
        0, 1
    )
    is_seen, steps = (steps > 0).all(axis=0), np.maximum(steps, 1)
    chances, pooled = jumps / steps, jumps.sum(axis=0) / steps.sum(axis=0)
    error = np.sqrt(inflation * pooled * (1 - pooled) * (1 / steps).sum(axis=0))
    independent = np.round(jumps / inflation), np.round(steps / inflation).clip(1)
    p_values, rise = _fisher(*independent), chances[1] - chances[0]
    # Where the p-value underflows, the normal approximation still tells the surer change.
    z = np.where(p_values > 0, abs(ndtri(p_values / 2)), abs(rise) / np.maximum(error, FLOOR))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = chances[1] / chances[0]
        # Frequent jumps vary less than Poisson counts, by the chance to stay.
        bounds = _bounds(jumps / inflation / (1 - pooled).clip(1 / steps.sum(axis=0)))
    cells = (
        *(level, names[sources], names[targets], *(chances / (lag * dt))),
        *(ratio, *(bounds * steps[0] / steps[1]), *jumps.astype(np.int64)),
        *(np.sign(rise) * z, p_values, np.choose(rise > 0, independent[0]) >= _FEWEST_JUMPS),
    )
    return pd.DataFrame(dict(zip(COLUMNS, cells, strict=True)))[is_seen]


def _fisher(jumps: Floats, steps: Floats) -> Floats:
    """Return twice the smaller tail, given the jumps of both series together."""
    from scipy.stats import hypergeom  # Slow to import.

    law = hypergeom(steps.sum(axis=0), jumps.sum(axis=0), steps[1])
    return np.asarray(2 * np.minimum(law.cdf(jumps[1]), law.sf(jumps[1] - 1))).clip(0, 1)


def _bounds(counts: Floats) -> Floats:
    """Return Clopper and Pearson's interval for the ratio of the means of two Poisson counts."""
    first, second = counts
    low = np.where(second > 0, betaincinv(second, first + 1, ALPHA / 2), 0)
    high = np.where(first > 0, betaincinv(second + 1, first, 1 - ALPHA / 2), 1)
    return np.array([low / (1 - low), high / (1 - high)])


def ranked(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Put the surest changes first, and a rise before an equal fall. P-values become Holm's."""
    table = pd.concat([part for part in tables if len(part)] or tables[:1], ignore_index=True)
    z = table["z"].to_numpy(float)
    table = table.iloc[order_by(-significant(abs(z), 7), -z)].reset_index(drop=True)
    raw = table["p_value"].to_numpy(float)
    p_values = np.maximum.accumulate(raw * np.arange(len(raw), 0, -1)).clip(0, 1)
    return table.assign(
        p_value=p_values, changed=table["changed"].astype(bool) & (p_values < ALPHA)
    )


def changes_of_counts(first: Network, second: Network, lag: int) -> pd.DataFrame:
    """Compare two series by their counted steps alone. States are matched by name."""
    networks = first, second
    texts = name_array([str(node) for network in networks for node in network.nodes])
    numbers, names = pd.factorize(texts)
    counts = []
    for network, places in zip(networks, np.split(numbers, [len(first)]), strict=True):
        moved = indicator(places, len(names))
        counts.append([Sparse(moved.T @ network.weights @ moved)])
    return ranked([rate_changes(counts[0], counts[1], names, "states", lag=lag, dt=1)])
