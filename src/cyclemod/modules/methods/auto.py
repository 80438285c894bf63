"""The recommended answer. It is kept on the network, so that all who ask share one search."""

from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod.errors import InputError
from cyclemod.modules.whole.recommend import Recommendation, recommend
from cyclemod.network import Network
from cyclemod.options import SearchOptions

#: Two seeds that each agree with this answer at a lower AMI may agree with each other below 0.9.
_AGREEING = 0.93


def solve(network: Network, options: SearchOptions) -> Recommendation:
    if not network.weights.nnz:
        raise InputError("the network has no edge, so it has no cycle and no modules")
    return _kept(
        network, options.seed, options.modules, options.resolution, threads=options.threads
    )


@kept_on_owner
def _kept(
    network: Network,
    seed: int,
    modules: int | None,
    resolution: float | None,
    *,
    threads: int | None,
) -> Recommendation:
    report_progress("Choosing the recommended modules")
    options = SearchOptions(seed=seed, threads=threads, modules=modules, resolution=resolution)
    return recommend(network, options)


def doubts(answer: Recommendation) -> list[str]:
    """Return what a user must know before relying on the answer."""
    if not answer.has_modules:
        return ["The network has no modules: no partition fits its edges better than chance."]
    if answer.agreement < _AGREEING:
        return [
            "Other seeds give another answer: they agree with the recommended modules at an AMI "
            f"as low as {answer.agreement:.2f}. Rely only on nodes with a high stability."
        ]
    return []
