"""Every method and every option, each declared once.

The command, the library's functions, the estimator and the workflow's schema are all made from
this file. It imports nothing heavy, so that `--help` is quick.
"""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, get_args

from cyclemod._utils import limits
from cyclemod._utils import values as v
from cyclemod._utils.declaration import Group, Need, option


@dataclass(frozen=True)
class Method:
    """Its code is the file or the folder of its name under methods/."""

    title: str
    help: str
    #: Otherwise it sees only the edges, so neither a scale nor other walkers change it.
    uses_cycles: bool = True
    #: Whether it gives affiliations, and not only labels.
    is_fuzzy: bool = False
    #: Whether it builds on cores, which are disjoint cycles.
    has_cores: bool = False
    #: Whether its answer is the partition with the largest Q̄, or without cycles the largest Q.
    is_maximum: bool = False
    #: Whether "all" includes it.
    by_default: bool = True
    #: Whether it takes the whole network, cycles or none, and not one strong component at a time.
    is_whole: bool = False
    #: Its column in nodes.csv and frames.csv, where that is not its name.
    column: str | None = None


METHODS = {
    "auto": Method(
        "Recommended",
        "gives the recommended answer, for the whole network",
        uses_cycles=False,
        is_whole=True,
        column="module",
    ),
    "cmsm": Method(
        "CMSM", "finds cores, and each node's affiliation to them", is_fuzzy=True, has_cores=True
    ),
    "qbar": Method("Q̄-max", "maximizes modularity on shared cycles", is_maximum=True),
    "q": Method("Q-max", "maximizes ordinary modularity", uses_cycles=False, is_maximum=True),
    "overlap": Method(
        "Cycle-graph modules", "lets modules share nodes", is_fuzzy=True, by_default=False
    ),
}
DEFAULT_METHODS = tuple(name for name, method in METHODS.items() if method.by_default)
COLUMNS = {name: method.column or name for name, method in METHODS.items()}
TITLES = {name: method.title for name, method in METHODS.items()} | {"partition": "Your partition"}
_EACH_METHOD = "; ".join(f"{name} {method.help}" for name, method in METHODS.items())

#: What an edge's weight measures.
Kind = Literal["weights", "rates", "flows"]
#: The value of `weight` that makes every edge count once.
UNWEIGHTED = "none"
#: The value of `weight` that takes the last cell of a path's line as its count.
LAST = "last"
#: The value of `clock` that ignores any column of times.
NO_CLOCK = "none"
#: A flow residual at which the modules of the networks that we tried no longer change.
TOLERANCE = 0.05
#: The customary level of a test.
ALPHA = 0.05
#: Nulls that resolve p = 0.01, and the fewest that can reach p = 0.05.
NULLS, FEWEST_NULLS = 99, 19


def only(*methods: str) -> Need:
    """The option needs one of these methods."""
    cause = f"does not apply to this method, only to {', '.join(methods)}"
    return Need(lambda options: set(methods) & set(getattr(options, "methods", methods)), cause)


_CYCLES = only(*(name for name, method in METHODS.items() if method.uses_cycles))
_BY_COMPONENT = only(*(name for name, method in METHODS.items() if not method.is_whole))
_FREE_SAMPLE = Need(lambda options: options.steps is None, "does not apply when --steps is given")
_TIMED = Need(lambda options: options.time, "needs --time")


@dataclass(frozen=True, kw_only=True)
class Seeded(Group):
    heading = "The run"
    seed: int = option(v.whole(0), 0, "Seed of all random numbers.")


@dataclass(frozen=True, kw_only=True)
class Threaded(Seeded):
    threads: int | None = option(
        v.whole(1), None, "Threads; by default one for each core. They change no result."
    )


@dataclass(frozen=True, kw_only=True)
class InputOptions(Group):
    heading = "For a first run"
    sequence: bool = option(
        v.SWITCH, False, "The input is a time series: a sequence of states or of measurements."
    )
    paths: bool = option(
        v.SWITCH,
        False,
        "The input is many short walks: one a line, or a table with --column and --trajectory.",
        Need(lambda options: not options.sequence, "does not apply with --sequence"),
    )


@dataclass(frozen=True, kw_only=True)
class TableOptions(Group):
    heading = "Reading tables"
    header: bool | None = option(v.YES_OR_NO, None, "Whether the first row names the columns.")
    delimiter: str | None = option(v.DELIMITER, None, "The separator: a character, tab or space.")
    decimal: str | None = option(v.one_of(".,"), None, "The decimal mark.")
    sheet: str | None = option(v.text("NAME"), None, "The sheet of a workbook.")
    loops: str | None = option(
        v.one_of(["keep", "drop"]),
        None,
        "Self-loops, which are kept unless the states are made from measurements.",
    )


@dataclass(frozen=True, kw_only=True)
class NetworkOptions(TableOptions):
    heading = "Reading networks"
    source: str | None = option(v.COLUMN, None, "The sources: a name, or a number from 1.")
    target: str | None = option(v.COLUMN, None, "The targets.")
    weight: str | None = option(
        v.COLUMN, None, f"The column, attribute or array of weights; {UNWEIGHTED} counts edges."
    )
    layout: str | None = option(v.one_of(["edges", "matrix"]), None, "What a table holds.")
    transpose: bool = option(v.SWITCH, False, "Reverse every edge.")
    kind: Kind = option(
        v.one_of(get_args(Kind)),
        "weights",
        "With rates, cycle weights are per unit of time; with flows, in the flows' own unit.",
        flag="",
        shorthands={"rates": "Weights are rates per unit of time.", "flows": "Weights are flows."},
    )
    time: str | None = option(
        v.COLUMN,
        None,
        "Each edge is an event at this time, a number or a date, and its weight is an amount.",
        Need(lambda options: options.kind != "rates", "does not apply to --rates"),
        Need(lambda options: options.layout != "matrix", "does not apply to a matrix"),
    )
    item: str | None = option(
        v.COLUMN,
        None,
        "What moved in each event, such as a token. It gives the true paths.",
        _TIMED,
    )
    within: str | None = option(
        v.DURATION, None, "The longest round trip that counts, such as 3d or 12h.", _TIMED
    )
    period: str | None = option(
        v.DURATION, None, "Follow the modules through periods this long, such as 1month.", _TIMED
    )


@dataclass(frozen=True, kw_only=True)
class PathOptions(TableOptions):
    heading = "Reading paths"
    column: Any = option(v.COLUMNS, (), "In a table with a row for each visit, the nodes.")
    trajectory: str | None = option(v.COLUMN, None, "The column that names the paths.")
    weight: str | None = option(
        v.COLUMN, None, f"The paths' counts: a column, or for lines {LAST} or {UNWEIGHTED}."
    )
    time: str | None = option(v.COLUMN, None, "The column that orders the visits of a path.")


@dataclass(frozen=True, kw_only=True)
class SequenceOptions(TableOptions, Seeded):
    heading = "Reading sequences"
    column: Any = option(
        v.COLUMNS,
        (),
        "The column of states, or of a path's nodes; or one or more of measurements.",
    )
    trajectory: str | None = option(v.COLUMN, None, "The column that names the runs or the paths.")
    clock: str | None = option(
        v.COLUMN,
        None,
        f"The column of times; by default it is found. With {NO_CLOCK}, each row is a frame.",
    )
    states: int | Literal["auto"] | None = option(
        v.or_auto(v.whole(2)),
        None,
        "Make this many states, also from whole numbers. Fractions are always measurements.",
    )
    binning: str | None = option(
        v.one_of(["quantile", "kmeans"]),
        None,
        "How; by default kmeans, or quantile for --states K on one plain column.",
    )
    lag: int | Literal["auto"] | None = option(
        v.or_auto(v.whole(1)),
        None,
        "Frames per step. By default the model's is chosen, and the cycles take every step.",
    )
    delay: int | Literal["auto"] | None = option(
        v.or_auto(v.whole(0)),
        None,
        "Describe each frame by five moments this many frames apart; with 0, by its values.",
    )
    window: int | None = option(
        v.whole(8),
        None,
        "Describe each frame by the mean and the rhythm of this many frames around it.",
        Need(
            lambda o: o.delay in (None, 0, "auto") and o.binning != "quantile",
            "goes with neither --delay N nor --binning quantile",
        ),
    )
    periodic: Any = option(v.ANGLES, (), "A column that is an angle; by default in radians.")
    dt: str | None = option(
        v.TIME, None, "The time between frames, such as 0.2ns, if no column tells it."
    )
    outliers: str = option(
        v.one_of(["gaps", "keep"]),
        "gaps",
        "Whether wild measurements, and codes such as -999 among them, are gaps.",
    )
    min_stay: int | None = option(
        v.whole(1), None, "In place of the hidden Markov model, remove briefer visits to a module."
    )

    @property
    def is_measured(self) -> bool:
        """Whether an option says that the frames hold measurements, and not states."""
        describes = self.window or self.binning or self.delay not in (None, 0, "auto")
        return bool(self.states or self.periodic or describes or len(self.column) > 1)


@dataclass(frozen=True, kw_only=True)
class SamplingOptions(Threaded):
    heading = "Cycles"
    method: str = option(
        v.one_of(["sample", "trajectory", "exact", "peeling", "basis"]),
        "sample",
        "sample runs many walkers, trajectory the paper's single one, and exact a formula for "
        "small networks. peeling and basis split the flow into other cycles.",
        flag="decomposition",
        shorthands={"exact": "Use exact weights; for small networks."},
    )
    steps: int | None = option(
        v.whole(1, limits.STEPS),
        None,
        "Sample this many steps, such as 1e7.",
        only("sample", "trajectory"),
    )
    tolerance: float = option(
        v.POSITIVE,
        TOLERANCE,
        "Else sample until the flow residual is this low and more steps would not change Q̄.",
        only("sample"),
        _FREE_SAMPLE,
    )
    max_steps: int | None = option(
        v.whole(1, limits.STEPS),
        None,
        "The budget for that; by default 100 for each node, and at least 1e7.",
        only("sample", "trajectory"),
        _FREE_SAMPLE,
    )
    open: bool = option(
        v.SWITCH, False, "Split the observed weights into what circulates and what passes one way."
    )

    @property
    def methods(self) -> tuple[str, ...]:
        return (self.method,)


@dataclass(frozen=True)
class SearchOptions(Threaded):
    heading = "Modules"
    method: str = option(v.one_of(METHODS), "auto", f"{_EACH_METHOD}.")
    _: KW_ONLY
    modules: int | None = option(
        v.whole(1),
        None,
        "Their number: in all for auto, else in the largest component. By default it is chosen.",
    )
    resolution: float | None = option(
        v.POSITIVE,
        None,
        "The factor R in Q and Q̄; more gives smaller modules. auto chooses it, others take 1.",
    )
    scale: float | Literal["auto"] = option(
        v.SCALE,
        math.inf,
        "Favour cycles of up to about L steps. auto chooses L, and the resolution unless given.",
        _BY_COMPONENT,
        Need(lambda options: options.scale == "auto" or _CYCLES.holds(options), _CYCLES.cause),
    )
    cores: Any = option(v.GROUPS, None, "Your own cores for CMSM.", only("cmsm"))
    attach: bool = option(
        v.SWITCH, False, "Give nodes on no cycle their neighbours' module.", _BY_COMPONENT
    )

    @property
    def methods(self) -> tuple[str, ...]:
        return DEFAULT_METHODS if self.method == "all" else (self.method,)

    @property
    def needs_cycles(self) -> bool:
        """Whether no method that was asked for could answer on a network without any."""
        return not any(METHODS[name].is_whole for name in self.methods)


@dataclass(frozen=True, kw_only=True)
class UncertaintyOptions(Threaded):
    heading = "Uncertainty"
    significance: bool = option(
        v.SWITCH,
        False,
        "Test each module against random networks.",
        Need(lambda options: options.nulls != 0, "does not apply with --nulls 0"),
    )
    nulls: int | None = option(v.whole(0), None, f"Their number; by default {NULLS}.")
    resamples: int | None = option(
        v.whole(0),
        None,
        "Resamplings of the walkers; by default up to 20, by the size of the sample.",
        Need(lambda options: not options.bootstrap, "does not apply with --bootstrap"),
        Need(lambda options: not options.resamples or _CYCLES.holds(options), _CYCLES.cause),
    )
    bootstrap: int = option(v.whole(2), 0, "Resample the data this often, for intervals.")


@dataclass(frozen=True, kw_only=True)
class AnalysisOptions(UncertaintyOptions, SearchOptions):
    heading = "What you know"
    method: str = option(
        v.one_of([*METHODS, "all"]), "all", f"{_EACH_METHOD}; all is {', '.join(DEFAULT_METHODS)}."
    )
    nodes: Any = option(v.TABLE, None, "A node table to join to the results.")
    name_by: str | None = option(
        v.COLUMN,
        None,
        "Its column that names the modules; by default the one that fits them best.",
        Need(lambda options: options.nodes is not None, "needs --nodes"),
    )
    coordinates: Any = option(
        v.COORDINATES,
        None,
        "Its columns at which nodes are drawn; by default x,y or longitude,latitude.",
        Need(
            lambda options: options.nodes is not None or not isinstance(options.coordinates, str),
            "needs --nodes",
        ),
    )
    partition: Any = option(v.GROUPS, None, "A partition to score and test.")

    @property
    def null_count(self) -> int:
        """The null networks to run. A user's partition is tested unasked, on the fewest."""
        if self.nulls is not None:
            return self.nulls
        return NULLS if self.significance else FEWEST_NULLS * (self.partition is not None)


@dataclass(frozen=True, kw_only=True)
class OutputOptions(Group):
    heading = "The run"
    graphml: bool | None = option(
        v.YES_OR_NO, None, f"Write GraphML; by default up to {limits.GRAPHML_EDGES:,} edges."
    )
    raw_names: bool = option(v.SWITCH, False, "Do not guard names like =A1 in CSV files.")
    all_cycles: bool = option(v.SWITCH, False, "List even the cycles that were rarely seen.")


NETWORK = "network"
#: The options for reading each kind of input. The option of a kind's name selects that kind.
READING: dict[str, type[TableOptions]] = {
    NETWORK: NetworkOptions,
    "sequence": SequenceOptions,
    "paths": PathOptions,
    "time": NetworkOptions,
}
READING_OPTIONS: tuple[type[Group], ...] = (InputOptions, *READING.values())
#: What `cyclemod run` and `analyse` take.
RUN_OPTIONS = (AnalysisOptions, SamplingOptions, *READING_OPTIONS, OutputOptions)
#: The options of reading that a model remembers, and all those that `predict` takes.
SAVED_OPTIONS = (
    "column",
    "trajectory",
    "clock",
    "outliers",
    "header",
    "delimiter",
    "decimal",
    "sheet",
)
PREDICT_OPTIONS = (*SAVED_OPTIONS, "periodic")


def kind_of_input(flags: Mapping[str, Any]) -> str:
    return next((kind for kind in READING if flags.get(kind)), NETWORK)
