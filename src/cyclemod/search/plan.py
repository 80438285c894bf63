"""Plain settings, with nothing left to choose, so that a search can be repeated on other data."""

from dataclasses import dataclass, replace

from cyclemod.options import SearchOptions
from cyclemod.search.maximize import Search


@dataclass(frozen=True, kw_only=True)
class Plan(SearchOptions):
    """The options for one component. `cores` holds the core of each node, or -1."""

    scale: float
    resolution: float
    #: A factor on the rounds of each maximization.
    effort: float = 1.0
    #: If set, the method builds on a maximum found with this effort and refined on the edges.
    start_effort: float | None = None
    #: Whether the method may read its number of modules from the spectrum.
    use_gap: bool = True

    @property
    def search(self) -> Search:
        return Search(self.resolution, self.modules, self.seed, self.threads, self.effort)

    def hurried(self, effort: float) -> "Plan":
        """Return the plan for one of many repeats, which run side by side."""
        return replace(self, threads=1, effort=effort, start_effort=self.start_effort and effort)
