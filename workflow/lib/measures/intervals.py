"""Whether the intervals of a series cover, and its test errs, as often as they claim."""

import numpy as np

from common.settings import Settings
from cyclemod import CommunicationGraph, InputError, decompose, score, spectrum
from cyclemod import bootstrap as resample
from cyclemod import irreversibility as p_value_of
from measures.trial import Trial

_REPLICATES, _LEVEL = 20, 0.05


def bootstrap(trial: Trial) -> Settings:
    """Give the share of 95% intervals that cover the generating chain's value, at the lag."""
    chain = np.linalg.matrix_power(trial.case.known("chain"), trial.series.lag)
    truth, found = decompose(chain, method="exact"), trial.modules
    if len(trial.series.states) < len(chain):
        raise InputError("the series has not seen every state")
    modules = found.communities()
    weights = {tuple(row.nodes): row.weight for row in truth.to_frame().itertuples()}
    values: Settings = {
        "cycle_weight": [weights[tuple(nodes)] for nodes in trial.cycles.to_frame()["nodes"]],
        "eigenvalue": spectrum(CommunicationGraph.of(truth)).values,
        "flow": [truth.network.walk.pi[np.array(list(nodes))].sum() for nodes in modules],
        "qbar": [score(truth, modules).qbar],
    }
    table = resample(found, replicates=_REPLICATES, seed=trial.run.seed, threads=1).intervals
    table = table[(table["quantity"] != "eigenvalue") | (table["index"] == 1)].fillna({"index": 0})
    figures = {}
    for quantity, rows in table[table["quantity"].isin(values)].groupby("quantity"):
        true = np.take(values[quantity], rows["index"].to_numpy(int))
        figures[f"covers_{quantity}"] = np.mean((rows["low"] <= true) & (true <= rows["high"]))
    return figures


def irreversibility(trial: Trial) -> Settings:
    return {"irreversible": p_value_of(trial.cycles) <= _LEVEL}
