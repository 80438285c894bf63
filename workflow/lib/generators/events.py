"""Events with the columns source, target and time, in which something known is hidden."""

import numpy as np
import pandas as pd

from studies.records import Case

_YEAR, _DAY = 365 * 86_400, 86_400
#: The rings of each sort that payments hide, and the most accounts on one.
_RINGS, LONGEST_RING = 40, 6


def changing_sides(
    seed: int, events: float, mixing: float, moved: int = 10, burst: float = 1
) -> Case:
    """Four groups of 40 have events in six periods of length 1. After three, some nodes move.

    A node takes part in so many `events` a period, each of which is repeated `burst` times.
    """
    rng, periods = np.random.default_rng(seed), []
    groups = np.tile(np.repeat(np.arange(4), 40), (6, 1))
    groups[3:, :moved] = 1
    for start, same in enumerate(groups[:, None] == groups[..., None]):
        inside = same.sum(axis=1, keepdims=True)
        rates = np.where(same, (1 - mixing) / inside, mixing / (len(same) - inside))
        np.fill_diagonal(rates, 0)
        counts = rng.poisson(rates / rates.sum() * len(same) * events / 2)
        sources, targets = np.repeat(np.nonzero(counts), counts[counts > 0], axis=1)
        times = start + rng.random(len(sources))
        table = pd.DataFrame({"source": sources, "target": targets, "time": times})
        periods.append(table.loc[table.index.repeat(rng.geometric(1 / burst, len(table)))])
    moves = {(3, node) for node in range(moved)}
    return Case(pd.concat(periods, ignore_index=True), truth={"moves": moves})


def payments(rng: np.random.Generator, count: int, accounts: int) -> pd.DataFrame:
    """Random payments over a year, with log-normal amounts whose median is 100."""
    sources, shifts = rng.integers(accounts, size=count), rng.integers(1, accounts, count)
    return pd.DataFrame(
        {
            "source": sources,
            "target": (sources + shifts) % accounts,
            "time": rng.integers(_YEAR, size=count),
            "amount": np.round(rng.lognormal(np.log(100), 1, count), 2).clip(0.01),
        }
    )


def hidden_rings(seed: int, events: int, accounts: int) -> Case:
    """Random payments, and rings of ordinary accounts whose hops are up to a day apart.

    Each hop loses 2%. In half of the rings the hops come last to first, so nothing can go round.
    """
    rng, rings = np.random.default_rng(seed), []
    tables = [payments(rng, events, accounts)]
    for order in [1] * _RINGS + [-1] * _RINGS:
        nodes = rng.choice(accounts, rng.integers(3, LONGEST_RING + 1), replace=False)
        times = rng.integers(_YEAR) + np.cumsum(rng.integers(1, _DAY, len(nodes)))
        amounts = np.round(rng.uniform(300, 3000) * 0.98 ** np.arange(len(nodes)), 2)
        hops = {"source": nodes, "target": np.roll(nodes, -1), "time": times[::order]}
        tables.append(pd.DataFrame(hops | {"amount": amounts}))
        rings.append(nodes.tolist())
    truth = {"rings": rings[:_RINGS], "impossible": rings[_RINGS:]}
    return Case(pd.concat(tables, ignore_index=True), truth=truth)
