"""One partition of every node that has an edge, with nothing to tune."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod._utils.words import counted
from cyclemod.cycles.network import Network
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.methods.auto.cut import Cut, cut_further
from cyclemod.methods.auto.linked import Linked
from cyclemod.options import SearchOptions
from cyclemod.search.chance import Outcome
from cyclemod.search.choice import no_candidates
from cyclemod.search.evidence import Judge
from cyclemod.search.matching import agreement
from cyclemod.search.partition import Partition

#: Components that hold this share of the weight count in what is said of the whole network.
_NOTABLE = 0.1


def recommend(network: Network, options: SearchOptions) -> Partition:
    """It depends on the data and on `seed`, `modules` and `resolution`, and on no user's sample.

    Modules count from 0 by falling weight. A node with no edge gets -1.
    """
    asked = SearchOptions(modules=options.modules, resolution=options.resolution, seed=options.seed)
    return _recommend(network, asked, threads=options.threads)


@kept_on_owner
def _recommend(network: Network, asked: SearchOptions, *, threads: int | None) -> Partition:
    linked = Linked.of(network, as_one=bool(asked.modules))
    options = replace(asked, threads=threads)
    if options.modules and options.modules > len(linked.nodes):
        raise InputError(
            f"{options.modules} modules cannot be given: each needs a node with an edge, so at "
            f"most {len(linked.nodes)} are possible"
        )
    report_progress("Choosing the modules")
    return data_of(network).recommended(options) or _of_network(linked, options)


def _of_network(linked: Linked, options: SearchOptions) -> Partition:
    parts, is_free = linked.parts, not (options.modules or options.resolution)
    shares = parts.total(linked.weight[linked.nodes]) / linked.weight.sum()
    has_components = bool(1 - shares.max() >= _NOTABLE)
    stability = np.full(len(linked.weight), np.nan)
    answer = partial(Partition, method=options.method, options=options, stability=stability)
    if not len(parts.weights):
        labels = linked.numbered(parts.alone % (options.modules or parts.size))
        reason = "The network has only self-loops."
        return answer(labels, scan=no_candidates(), reason=reason, has_modules=has_components)
    judge = Judge.of(parts)
    cut = Cut(judge, options)
    outcome = cut.tested()
    is_cut = outcome.passed | outcome.is_thin if is_free else cut.is_split
    first, rival = (cut.labels(is_cut, seed) for seed in (options.seed, options.seed + 1))
    labels, is_in_cut, kept = first, parts.spread(is_cut), cut.stability(first)
    if is_free:
        finer, kept_inside = cut_further(judge, np.where(is_in_cut, first, -1), options)
        labels, kept = np.where(is_in_cut, finer, first), kept * kept_inside
    stability[linked.nodes] = np.where(is_in_cut, kept, np.nan)
    is_thin = bool(shares @ outcome.is_thin >= _NOTABLE)
    added = int((parts.module_counts(labels) - parts.module_counts(first))[0])
    return answer(
        linked.numbered(labels),
        resolution=float(cut.choice.resolution[0]) if is_cut[0] else 1.0,
        scan=cut.choice.table(is_taken=bool(is_cut[0])),
        reason=" ".join(_reasons(cut, outcome, added, is_cut=bool(is_cut[0]))),
        has_modules=bool(outcome.passed[0] or outcome.is_plain.any() or is_thin or has_components),
        strength=float(outcome.strength[0]),
        is_thin=is_thin,
        agreement=agreement(first, rival),
        may_nest=not options.modules,
    )


def _reasons(cut: Cut, outcome: Outcome, added: int, *, is_cut: bool) -> Iterator[str]:
    """Say what was done to the largest component."""
    subject = "The network" if len(cut.parts) == 1 else "The largest component"
    if is_cut:
        count, resolution = cut.options.modules, cut.choice.resolution[0]
        how = ", as asked" if cut.options.resolution else "" if count else ", which scored highest"
        among = f" among partitions into {counted(count, 'module')}, as asked," if count else ""
        yield (
            f"The modularity of the roots of the weights was maximized{among} at resolution "
            f"{resolution:g}{how}."
        )
        if added:
            yield f"A search inside each module added {counted(added, 'module')}."
        if not np.isnan(strength := outcome.strength[0]):
            yield f"{subject} lies {strength:.1f} standard deviations above random networks."
        elif outcome.passed[0]:
            yield "Most of the weight goes round rings."
    else:
        yield f"{subject} is one module, since no partition of it beats chance."
    if len(cut.parts) > 1:
        yield "Each other component was cut as it would be alone."
