"""The part of cycles.npz that holds the events or the paths."""

from typing import Any

import numpy as np

from cyclemod.cycles.network import Network, name_array
from cyclemod.cycles.steps import COLUMNS, Steps
from cyclemod.io.stored.names import hashable_name, plain_name


def store_steps(steps: Steps, header: dict[str, Any], arrays: dict[str, Any]) -> None:
    items = None if steps.items is None else [plain_name(item) for item in steps.items]
    within = steps.within if steps.within < np.inf else None
    header["recorded"] = {"within": within, "unit": steps.unit, "items": items}
    if steps.period_names is not None:
        header["recorded"]["periods"] = steps.period_names.tolist()
    columns = {f"steps_{name}": getattr(steps, name) for name in COLUMNS}
    arrays |= {name: column for name, column in columns.items() if column is not None}


def read_steps(network: Network, settings: dict[str, Any], arrays: Any) -> Steps:
    """Raise ValueError unless the steps are safe for kernels, which check no bounds."""
    columns = {name: arrays[f"steps_{name}"] for name in COLUMNS if f"steps_{name}" in arrays}
    items = settings["items"] and name_array([hashable_name(item) for item in settings["items"]])
    within, unit = float(settings["within"] or np.inf), settings["unit"] and str(settings["unit"])
    names = name_array(settings["periods"]) if "periods" in columns else None
    steps = Steps(
        len(network), **columns, within=within, unit=unit, items=items, period_names=names
    )
    numbers = [columns[name] for name in columns if name not in ("amounts", "times")]
    fits = (
        len({column.shape for column in columns.values()}) == 1
        and all(column.dtype == np.int32 and column.min() >= 0 for column in numbers)
        and steps.amounts.dtype == np.float64
        and steps.amounts.ndim == 1
        and (steps.amounts > 0).all()
        and np.isfinite(steps.elapsed).all()
        and not (steps.times is None and steps.carriers is None)
        and (items is None or columns["carriers"].max() < len(items))
        and (names is None or (steps.times is not None and columns["periods"].max() < len(names)))
    )
    summed, weights = steps.summed(), network.weights
    if not (
        fits
        and np.array_equal(summed.indices, weights.indices)
        and np.allclose(summed.data, weights.data, atol=0)
    ):
        raise ValueError("the steps do not fit the network")
    return steps
