"""The tables, figures and sentences of a time series. Times are in the unit of its clock."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from cyclemod._utils.arrays import Floats, with_data
from cyclemod._utils.caching import cached_property
from cyclemod._utils.tables import as_json_values, by_method
from cyclemod._utils.words import counted
from cyclemod.data.account import Account, Traffic
from cyclemod.data.sections import Section
from cyclemod.data.series import prose
from cyclemod.data.series.cautions import (
    arrow_cautions,
    cycle_cautions,
    kinetic_cautions,
    method_cautions,
)
from cyclemod.data.series.centres import Centres
from cyclemod.data.series.frames import Frames
from cyclemod.data.series.irreversibility import irreversibility_p_value
from cyclemod.data.series.kinetics.circulation import directed_turns
from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.kinetics.times import Times, times
from cyclemod.data.series.measured import levelled_columns
from cyclemod.data.series.model import Model
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.options import COLUMNS, SAVED_OPTIONS
from cyclemod.search.partition import Partition

#: Directed cycles that the summary lists.
_CYCLES = 10
_TRANSITIONS = ["source", "target", "count", "probability", "low", "high"]
_RATES = ["rate", "rate_low", "rate_high"]
_TEST = ["module", "lag", "predicted", "observed", "stderr", "fails"]


@dataclass(frozen=True, eq=False)
class StepsAccount(Account):
    """What can be said without the frames."""

    lag: int

    @property
    def has_own_arrow(self) -> bool:
        return self.irreversibility is not None

    @cached_property
    def irreversibility(self) -> float | None:
        """The p-value, for a sequence that is long enough."""
        return irreversibility_p_value(self.found.cycles)

    def figures(self) -> dict[str, Any]:
        return super().figures() | {"irreversibility_p_value": self.irreversibility}

    def cautions(self) -> Iterator[str]:
        return arrow_cautions(self.found, self.irreversibility)

    def cycle_cautions(self) -> Iterator[str]:
        """A series rests in its states by nature, so self-loops get no warning."""
        return cycle_cautions(self.found, self.lag)


@dataclass(frozen=True, eq=False)
class SeriesAccount(StepsAccount):
    series: Trajectories

    noun, tells_of_bridges, repeats = "series", False, "resamplings"

    @classmethod
    def required(cls, account: Account) -> "SeriesAccount":
        """Return the account of a result on which something was asked that needs frames."""
        if not isinstance(account, cls):
            raise InputError("this result is of a network, and has no frames; pass sequence=True")
        return account

    def _is_smoothed(self, partition: Partition) -> bool:
        """Only the recommended modules are inferred frame by frame."""
        return partition is self.found.recommended

    @cached_property
    def kinetics(self) -> Kinetics:
        main = self.found.main
        return Kinetics(self.series, main.labels, self._is_smoothed(main))

    @cached_property
    def model(self) -> Model:
        series, main = self.series, self.found.main
        return Model(
            list(map(str, series.states)),
            {COLUMNS[method]: found.labels for method, found in self.found.partitions.items()},
            COLUMNS[main.method] if self._is_smoothed(main) else None,
            self.kinetics.shortest_stay,
            {name: getattr(series.read_with, name) for name in SAVED_OPTIONS},
            series.codebook,
            series.clock_time,
            self.kinetics.hidden.chain if self.kinetics.hidden else None,
        )

    @property
    def frames(self) -> Frames:
        smoothed, hidden = self.model.smoothed, self.kinetics.hidden
        modules = self.kinetics.of_frames
        by_state = {name: labels for name, labels in self.model.modules.items() if name != smoothed}
        percent = hidden.decoded.percent if hidden else None
        return Frames(self.series, {smoothed: modules} if smoothed else {}, by_state, percent)

    @cached_property
    def traffic(self) -> Traffic:
        """With its loops dropped, steps are no measure of time, so shares are of the frames."""
        series, counts = self.series, self.series.network.weights
        pairs = series.known_frames - series.lag * len(series.names)
        steps = with_data(counts, counts.data / max(pairs, counts.data.sum()))
        naming = centres.name if (centres := Centres.of(series)) else None
        return Traffic(self.network, steps, series.populations, "frames", naming, "state")

    def populations(self, partition: Partition) -> Floats:
        if self._is_smoothed(partition):
            return self.kinetics.populations
        return partition.total(self.series.populations)

    def node_columns(self) -> dict[str, Floats]:
        return {"population": self.series.populations}

    def _times(self, partition: Partition) -> Times:
        if partition is self.found.main:
            return self.kinetics.times
        return times(self.series, partition.labels)

    def _in_time_units(self, table: pd.DataFrame, *columns: str) -> pd.DataFrame:
        if self.series.dt == (1, "frames"):
            return table
        return table.assign(**{name: table[name] * self.series.dt[0] for name in columns})

    @cached_property
    def _tables(self) -> dict[str, pd.DataFrame]:
        kinetics, model = self.kinetics, self.kinetics.model
        timed = {method: self._times(found) for method, found in self.found.partitions.items()}
        dwell = by_method({method: pair.dwell for method, pair in timed.items()})
        passage = by_method({method: pair.passage for method, pair in timed.items()})
        transitions = model.transitions if model else pd.DataFrame(columns=_TRANSITIONS + _RATES)
        per_time = {name: transitions[name] / self.series.dt[0] for name in _RATES}
        return {
            "module_cycles": kinetics.cycles,
            "dwell_times": self._in_time_units(dwell, "mean", "longest", "low", "high"),
            "passage_times": self._in_time_units(passage, "mean", "low", "high"),
            "transitions": transitions.assign(**per_time),
            "timescales": self._in_time_units(kinetics.time_scales, "timescale", "low", "high"),
            "markov_test": model.test if model else pd.DataFrame(columns=_TEST),
            "typical_frames": kinetics.typical_frames,
        }

    def tables(self) -> dict[str, pd.DataFrame]:
        return self._tables

    def files(self) -> dict[str, Any]:
        return {"frames.csv": self.frames, "model.npz": self.model}

    def pictures(self) -> dict[str, Any]:
        return dict.fromkeys(["series", "timescales"], self.kinetics)

    @cached_property
    def _figures(self) -> dict[str, Any]:
        return dict(as_json_values(super().figures() | _summary(self.kinetics)))

    def figures(self) -> dict[str, Any]:
        return self._figures

    def size(self) -> str:
        return f"series of {len(self.series):,} frames in {counted(len(self.network), 'state')}"

    def findings(self) -> Iterable[str]:
        return prose.about_series(self._figures)

    def certainty(self) -> Iterable[str]:
        return prose.about_model(self._figures)

    def preparation(self) -> Iterable[str]:
        return prose.preparation_of_series(self._figures)

    def methods(self) -> Iterable[str]:
        return prose.methods_of_series(self._figures)

    def cautions(self) -> Iterator[str]:
        yield from kinetic_cautions(self.kinetics)
        yield from super().cautions()

    def cycle_cautions(self) -> Iterator[str]:
        yield from method_cautions(self.kinetics, self.found)
        yield from super().cycle_cautions()

    def sections(self) -> Iterable[Section]:
        return [prose.section(self._figures, self._tables, self.found)]


def _summary(kinetics: Kinetics) -> dict[str, Any]:
    series, model, (dt, unit) = kinetics.series, kinetics.model, kinetics.series.dt
    rate: dict[str, Any] | None = None
    if arrow := series.arrow:
        rate = {name: getattr(arrow, name) / dt for name in ("estimate", "lower", "upper")}
        rate |= {"unit": f"nats per {series.per_time}", "seen_in": arrow.seen_in}
    is_directed = arrow is None or arrow.is_irreversible
    cycles = directed_turns(kinetics.cycles, kinetics.path.known_frames)[: _CYCLES * is_directed]
    assert series.windows is not None
    features, winding = series.codebook.features if series.codebook else None, kinetics.winding
    figures = {
        "frames": len(series),
        "lag": series.model_lag,
        "suggested_lag": series.windows.lag,
        "cycle_lag": series.lag,
        "window": series.windows.length,
        "delay": features.delay if features else 0,
        "feature_window": features.window if features else 0,
        "description": features.description if features else None,
        "binning": series.codebook.method if series.codebook else None,
        "memory": kinetics.hidden.chain.memory if kinetics.hidden else None,
        "min_stay": kinetics.shortest_stay,
        "dt": dt,
        "time_unit": unit,
        "populations": model.populations.to_dict("records") if model else [],
        "timescales": list(model.time_scales(series.model_lag)["timescale"] * dt) if model else [],
        "markov_test": model.verdict if model else None,
        "irreversible": arrow.is_irreversible if arrow else None,
        "relaxes": bool(arrow and arrow.relaxes),
        "drifting": list(dict.fromkeys([*levelled_columns(series), *kinetics.drifting])),
        "circulation": cycles.to_dict("records"),
        "turns": winding.turns if winding else None,
        "period": winding.period * dt if winding else None,
    }
    return {"entropy_production_rate": rate, "kinetics": figures}
