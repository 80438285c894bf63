"""Nulls and bootstrap replicates that other jobs ran give the analysis of one job."""

import pytest

import cyclemod
from cyclemod._utils.messages import collected
from cyclemod.data.data import Data
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.io.nodes.known import Known
from cyclemod.options import AnalysisOptions
from cyclemod.report.run import analysis_of, replicate_shard
from plumbing.config import network_settings


def test_the_last_job_repeats_nothing_and_says_the_same(flights, monkeypatch):
    cycles = cyclemod.decompose(flights, steps=10**4)
    given = cycles, AnalysisOptions.of(method="q", bootstrap=4, nulls=2), Known()
    with collected() as alone:
        whole = analysis_of(data_of(cycles), *given, run=None)
    done = {
        key: own for shard in range(3) for key, own in replicate_shard(*given, shard, 3).items()
    }
    monkeypatch.setattr(Data, "null", None)
    monkeypatch.setattr(Data, "resampled", None)
    with collected() as shared:
        merged = analysis_of(data_of(cycles), *given, run=None, done=done)
    assert merged.intervals.equals(whole.intervals)
    assert merged.stability["q"].equals(whole.stability["q"])
    assert merged.tests["q"].equals(whole.tests["q"])
    assert shared == alone


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ({"sampling": {"steps": 100}}, (4, 0)),
        ({"sampling": {"steps": 100}, "analysis": {"significance": True}}, (4, 4)),
        ({"read": {"sequence": True}, "analysis": {"bootstrap": 3}}, (None, 3)),
        ({"sampling": {"steps": 100, "open": True}, "analysis": {"nulls": 9}}, (None, 4)),
    ],
)
def test_shards_share_whatever_can_be_shared(entry, expected):
    settings = network_settings("own", {"path": "edges.csv", "shards": 4} | entry)
    assert (settings["shards"], settings["replicate_shards"]) == expected


def test_shards_with_nothing_to_share_are_refused():
    with pytest.raises(InputError, match="nothing to share"):
        network_settings("own", {"path": "edges.csv", "shards": 4})
