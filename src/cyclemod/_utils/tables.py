"""Tables that hold several methods, and values as JSON takes them."""

from typing import Any

import numpy as np
import pandas as pd


def by_method(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(tables, names=["method", None]).reset_index("method")
    return joined.reset_index(drop=True)


def as_json_values(value: Any) -> Any:
    """Return the value with plain Python numbers, and None for what JSON cannot hold."""
    if isinstance(value, dict):
        return {key: as_json_values(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [as_json_values(item) for item in value]
    if isinstance(value, float | np.floating):
        return float(value) if np.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else value
