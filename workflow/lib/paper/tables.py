"""The paper's tables, from the runs and the answers of its studies."""

import math
from collections.abc import Mapping

import pandas as pd

from common.settings import Settings
from paper.answers import answer_on, answer_shares
from paper.convergence import errors, spread_over_seeds, steps_needed
from paper.examples import heaviest_cycles
from plumbing.own_studies import VARIANTS
from studies.store import exact_cycles, load_items


def paper_tables(files: Mapping[str, tuple[str, list[str]]]) -> dict[str, pd.DataFrame]:
    """`files` holds each graph's file of runs, and its files of answers."""
    rows: list[Settings] = []
    distances, weights, affiliations = [], [], []
    for graph, (runs_file, answer_files) in files.items():
        runs, truth = list(load_items(runs_file)), exact_cycles(runs_file)
        weights.append(heaviest_cycles(truth, graph))
        distances += [
            {"graph": graph, "steps": run.steps} | errors(run.cycles, truth)
            for run in runs[1:]
            if run.cycles
        ]
        answers = [found for path in answer_files for found in load_items(path)]
        for found in sorted(answers, key=lambda found: list(VARIANTS).index(found.method)):
            if not found.levels:
                continue
            keys, name = (
                {"graph": graph, "method": found.method},
                answer_on(truth.network, found.levels[0]),
            )
            rows.append(keys | {"steps": found.steps, "answer": name} | found.figures)
            if found.affiliations is not None:
                affiliations.append(found.affiliations.assign(**keys))
    table = pd.DataFrame(rows)
    is_exact = table["steps"] == math.inf
    return {
        "weights": pd.concat(weights),
        "answers": table.loc[is_exact, ["graph", "method", "modules", "answer", "qbar", "q"]],
        "affiliations": pd.concat(affiliations),
        "shares": answer_shares(table[~is_exact]),
        "convergence": spread_over_seeds(pd.DataFrame(distances)),
    }


def bridge_table(files: Mapping[float, str], seeds: list[int]) -> pd.DataFrame:
    """Return the steps that each seed needs, from the runs of each ε."""
    runs = {epsilon: list(load_items(path)) for epsilon, path in files.items()}
    rows = [
        (epsilon, seed, steps_needed(exact.cycles, [run for run in sampled if run.seed == seed]))
        for seed in seeds
        for epsilon, (exact, *sampled) in runs.items()
    ]
    return pd.DataFrame(rows, columns=["epsilon", "seed", "steps"])
