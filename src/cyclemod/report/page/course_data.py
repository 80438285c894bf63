"""The data behind the alluvial diagram on a page."""

from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import fitting
from cyclemod.report.labels import told_apart
from cyclemod.report.page.node_data import LONGEST_NAME, as_columns
from cyclemod.report.plots.alluvial import Alluvial

#: The page stays quick to open with so many nodes, so many of their stays, and so many rows.
_MOST_NODES, _MOST_STAYS, _MOST_ROWS = 50_000, 200_000, 30_000


def course_data(layout: Alluvial, names: list[str]) -> dict[str, Any]:
    course, ribbons = layout.course, layout.ribbons
    rows = course.modules.drop(columns="share")
    rows = rows.iloc[np.argsort(layout.lane_of[rows["track"]] == len(layout.tracks), kind="stable")]
    rows = rows[:_MOST_ROWS].assign(name=lambda rows: told_apart(rows["name"], LONGEST_NAME))
    lanes = zip(layout.names("first"), layout.names("last"), layout.colours, strict=True)
    return {
        "title": layout.title,
        "caption": " ".join(layout.caption),
        "stages": told_apart(course.stages, 24),
        "unit": layout.unit,
        "lanes": [dict(zip(("first", "last", "colour"), lane, strict=True)) for lane in lanes],
        "labels": [label._asdict() for label in layout.labels],
        "middles": layout.middles.round(5).tolist(),
        "sizes": layout.sizes.tolist(),
        "tracks": layout.tracks.tolist(),
        "ribbons": ribbons.round(6).to_dict("list"),
        "modules": as_columns(rows),
        "moduleRows": len(course.modules),
        "nodes": _nodes(layout, names),
        "nodeCount": len(names),
    }


def _nodes(layout: Alluvial, names: list[str]) -> dict[str, Any]:
    """A node's `stays` are triples: a first stage, a track, and 1 if that move is doubtful.

    The nodes that move come first, in case there is no room for all.
    """
    course, tracks = layout.course, layout.course.tracks
    begins = np.diff(tracks, axis=0, prepend=-1) != 0
    order = np.argsort(~np.isin(np.arange(len(names)), course.moves["node"]), kind="stable")
    order = order[: fitting(begins.sum(axis=0)[order], _MOST_NODES, _MOST_STAYS)]
    places, stages = np.nonzero(begins[:, order].T)
    cells = stages, order[places]
    doubts = np.zeros(len(stages), int) if course.doubtful is None else course.doubtful[cells]
    stays = np.column_stack([stages, tracks[cells], doubts])
    parts = np.split(stays, np.searchsorted(places, np.arange(1, len(order))))
    shown = pd.Series(names).iloc[order].tolist()
    return {
        "names": shown,
        "labels": {k: cut for k, cut in enumerate(told_apart(shown, 40)) if cut != shown[k]},
        "stays": [part.ravel().tolist() for part in parts],
    }
