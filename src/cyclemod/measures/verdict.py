"""Does flow come back inside a module, or only pass through? docs/verdict.md has the rule."""

from functools import partial
from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.process import contained
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.circulation.gauges import Basis, Gauge
from cyclemod.data.kinds import data_of

KINDS = ("returning", "one-way", "undecided")
#: A module returns from the first part of chance on, and is one-way below the second.
RETURNING, ONE_WAY = 0.6, 0.5
#: Chance counts as at least this share. Else a chain with one two-way link would return.
LEAST_EXPECTED = 0.15


class Circulation(NamedTuple):
    """For each module, the share of the weight inside it that comes back inside it."""

    circulating: Floats
    #: The same by chance.
    expected: Floats
    basis: Basis

    @property
    def kinds(self) -> list[str]:
        """
        >>> Circulation(np.array([0.8, 0.2, 0.4, np.nan]), np.full(4, 0.7), "largest").kinds
        ['returning', 'one-way', 'undecided', 'undecided']
        """
        ratio = np.round(self.circulating / np.fmax(self.expected, LEAST_EXPECTED), 9)
        return list(np.select([ratio >= RETURNING, ratio < ONE_WAY], KINDS[:2], KINDS[2]).tolist())


@kept_on_owner
def gauge_of(cycles: Cycles) -> Gauge:
    return data_of(cycles.network).gauge(cycles)


@contained()
def circulation_of(
    cycles: Cycles, labels: Ints, count: int, seed: int, threads: int | None = 1
) -> Circulation:
    gauge = gauge_of(cycles)
    tasks = partial(gauge.circulating, labels, count), partial(gauge.expected, labels, count, seed)
    circulating, expected = in_threads(lambda task: task(), tasks, threads)
    return Circulation(circulating, expected, gauge.basis)


@kept_on_owner
def whole_circulation(cycles: Cycles, seed: int, *, threads: int | None) -> dict[str, float | str]:
    """Return the figures of the whole input, as summary.json has them."""
    whole = circulation_of(cycles, np.zeros(len(cycles.network), np.int64), 1, seed, threads)
    return {"share": whole.circulating[0], "expected": whole.expected[0], "basis": whole.basis}
