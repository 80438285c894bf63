"""A large sample is mostly long cycles that were seen once. A file need not hold them.

The sample follows from the network, the steps and the seed, so it can be drawn again. Should a
later sampler draw another, what was stored is a fair sample of its own.
"""

import hashlib
from dataclasses import replace

import numpy as np

from cyclemod._utils.arrays import with_data
from cyclemod._utils.messages import collected, warn
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sampling.network_sampler import NetworkSampler

#: Cycles up to this length are cheap to store, and say most about the modules.
_SHORT = 3
#: Nodes on rare cycles that stay: so many in all, or so many for each node of the network.
_KEPT, _KEPT_FOR_NODE = 250_000, 10


def thinned(cycles: Cycles) -> Cycles | None:
    """Let one in several long, rare cycles stand for the others. Return None if they are few."""
    if type(cycles) is not Cycles or cycles.source != "sample" or cycles.batches is None:
        return None
    is_rare = (cycles.batches_seen == 1) & (cycles.lengths > _SHORT) & (cycles.component == 0)
    rare, flow = np.flatnonzero(is_rare), cycles.weights * cycles.lengths
    room = max(_KEPT, _KEPT_FOR_NODE * cycles.network.components.sizes[0])
    if (stride := cycles.lengths[rare].sum() // room) < 2:
        return None
    factors = 1.0 * ~is_rare
    factors[rare[::stride]] = flow[rare].sum() / flow[rare[::stride]].sum()
    kept = np.flatnonzero(factors)
    batches = cycles.batches[:, kept]
    return replace(
        cycles.only(kept, cycles.weights[kept] * factors[kept]),
        batches=with_data(batches, batches.data * factors[kept][batches.indices]),
        slack=None if cycles.slack is None else cycles.slack[kept],
    )


def digest(cycles: Cycles) -> str:
    """Identify a sample by its cycles, and not by weights, whose last digits vary by machine."""
    return hashlib.sha256(cycles.starts.tobytes() + cycles.nodes[::16].tobytes()).hexdigest()


def restored(stored: Cycles, digest_of_whole: str) -> Cycles:
    """Draw again the sample that `stored` was thinned from."""
    if stored.steps is None or stored.seed is None:
        raise ValueError("a thinned sample lacks its steps or its seed")
    with collected():  # The first run has said it all.
        whole = NetworkSampler(stored.network).sample(stored.steps, stored.seed, None)
    if digest(whole) == digest_of_whole:
        return replace(whole, stopped_by=stored.stopped_by)
    warn(
        "The saved sample cannot be drawn again exactly. Of its long cycles that were seen once, "
        "a part stands for all, so results are a little noisier than at first."
    )
    return replace(stored, stopped_by="steps")
