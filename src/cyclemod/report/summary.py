"""summary.json: the figures of an analysis, and what is needed to repeat it."""

import platform
from importlib.metadata import version
from typing import Any

import numpy as np

from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.tables import as_json_values
from cyclemod._utils.version import __version__
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.entropy import entropy_production
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.cycles.recorded import RecordedCycles
from cyclemod.cycles.walk.balance import imbalance
from cyclemod.measures.modules import Modules
from cyclemod.measures.scores import fuzzy_qbar
from cyclemod.measures.verdict import KINDS, whole_circulation
from cyclemod.report.analysis import Analysis
from cyclemod.report.cautions import cautions, warnings_of
from cyclemod.report.periods import period_figures
from cyclemod.search.modularity import modularity_on

#: As many as fit a picture, and enough after a gap to see that it is one.
_FEWEST_EIGENVALUES, _PAST_GAP = 25, 5
_UNITS = {"weights": "per step", "rates": "per unit of time", "flows": "in the unit of the flows"}


def shown_eigenvalues(analysis: Analysis) -> int:
    """Return how many eigenvalues to report: enough to show a clear gap."""
    modes, reference = analysis.spectrum, analysis.reference
    if modes is None:
        return 0
    marked = modes.spread[: reference.count] if reference.clear_gap else [0]
    return min(len(modes.values), max(_FEWEST_EIGENVALUES, marked[-1] + 1 + _PAST_GAP))


def _method_summary(analysis: Analysis, result: Modules) -> dict[str, Any]:
    test, kinds = analysis.tests.get(result.method), result.circulation.kinds[: result.count]
    figures = {
        "modules": result.count,
        "qbar": result.qbar,
        "qbar_stderr": result.qbar_stderr,
        "q": result.q,
        "modules_in_all_components": result.total_count,
        "significant_modules": None if test is None else test["significant"].sum(),
        "missed_nodes": np.sum(result.missed),
        "scale": result.scale,
        "resolution": result.resolution,
        "scanned": result.scan is not None,
        "kinds": {kind: kinds.count(kind) for kind in KINDS},
    }
    figures["warnings"] = [c.text for c in cautions(analysis) if result.method in (c.methods or ())]
    if result is analysis.recommended:
        figures["reason"] = result.reason
        figures["agreement"] = result.agreement
        figures["has_modules"] = result.has_modules
        figures["strength"] = result.strength
        figures["too_few_edges"] = result.is_thin
        figures["levels"] = [view.count for view in analysis.levels]
    if result.fuzzy is not None:
        graph, network = CommunicationGraph.of(result.cycles), result.network
        fuzzy = result.fuzzy[:, : result.count]
        figures["clear_gap"] = result.clear_gap
        figures["fuzzy_qbar"] = fuzzy_qbar(graph, fuzzy[graph.members])
        figures["fuzzy_q"] = modularity_on(
            network.walk.block(0), fuzzy[network.components.members(0)]
        )
    return figures


def _partition_summary(analysis: Analysis) -> dict[str, Any] | None:
    if not (given := analysis.partition):
        return None
    from sklearn.metrics import adjusted_mutual_info_score  # Slow to import.

    # Like the other figures it is of the largest component, unless the partition lies elsewhere.
    known = (given.labels >= 0) & (given.labels < (given.count or np.inf))
    agreement = {
        method: adjusted_mutual_info_score(given.labels[known], result.labels[known])
        for method, result in analysis.results.items()
    }
    return _method_summary(analysis, given) | {"ami": agreement}


def _open_summary(cycles: OpenCycles) -> dict[str, Any]:
    summary = {"unit": f"in the unit of the {cycles.network.kind}", "decomposition": cycles.source}
    if isinstance(cycles, RecordedCycles):
        return summary
    share = cycles.circulating_share
    figures = {"circulating": share, "one_way": 1 - share, "paths": len(cycles.one_way)}
    return summary | {"open": figures}


@kept_on_owner
def summary_of(analysis: Analysis) -> dict[str, Any]:
    # These may have something to say, which the summary must hear.
    messages, _ = analysis.run.messages, (analysis.column, analysis.levels, analysis.course)
    cycles, network, options = analysis.cycles, analysis.network, analysis.options
    modes, shown = analysis.spectrum, shown_eigenvalues(analysis)
    libraries = {name: version(name) for name in ("numpy", "scipy", "numba")}
    has_cycles = len(cycles) > 0
    has_imbalance = has_cycles and network.kind != "rates"
    excess = imbalance(network.weights, network.walk) if has_imbalance else None
    has_entropy = has_cycles and analysis.data.is_markov_chain
    resampled = "data" if options.bootstrap or cycles.is_observed else "walkers"
    summary = {
        "nodes": len(network),
        "edges": network.weights.nnz,
        "kind": network.kind,
        "unit": _UNITS[network.kind],
        "imbalance": None if excess is None else abs(excess).sum() / 2,
        "components": len(network.components),
        "largest_component": network.components.sizes.max(initial=0),
        "acyclic_nodes": np.count_nonzero(network.components.labels < 0),
        "decomposition": cycles.source if has_cycles else None,
        "cycles": len(cycles),
        "steps": cycles.steps,
        "stopped_by": cycles.stopped_by,
        "seed": options.seed if cycles.seed is None else cycles.seed,
        "search_seed": options.seed,
        "flow_residual": cycles.flow_residual,
        "circulation": whole_circulation(cycles, options.seed, threads=options.threads),
        "open": None,
        "unfinished_share": cycles.unfinished,
        "eigenvalues": modes.values[:shown] if modes else [],
        "eigenvalue_stderr": modes.stderr[:shown] if modes else [],
        "entropy_production": entropy_production(cycles) if has_entropy else None,
        **analysis.account.figures(),
        "periods": period_figures(analysis.course) if analysis.course else None,
        "methods": {
            name: _method_summary(analysis, result) for name, result in analysis.results.items()
        },
        "partition": _partition_summary(analysis),
        "stability": {"resampled": resampled, "replicates": analysis.resamples}
        if analysis.resamples
        else None,
        "nulls": analysis.nulls,
        "notes": [*network.notes, *analysis.known.notes, *messages.notes],
        "warnings": warnings_of(analysis),
        "inputs": [{"name": name, "sha256": digest} for name, digest in network.files],
        "versions": {"cyclemod": __version__, "python": platform.python_version(), **libraries},
    }
    if isinstance(cycles, OpenCycles):
        summary |= _open_summary(cycles)
    return dict(as_json_values(summary))
