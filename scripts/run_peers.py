"""Save each peer's partitions of one network, and its time."""

from functools import partial

import peers
from job import start

from comparison.answers import save_answers, timed
from comparison.cases import Case

start(snakemake)
case, seed = Case.load(snakemake.input.case), int(snakemake.wildcards.seed)
calls = {
    "Infomap": partial(peers.infomap, case.weights, seed),
    "Leiden": partial(peers.leiden, case.weights, seed),
    "PyGenStability": partial(peers.pygenstability, case.weights, seed, snakemake.params.tries),
    "GPCCA (given m)": partial(peers.gpcca, case.weights, case.count),
}
save_answers({name: timed(call) for name, call in calls.items()}, snakemake.output.answers)
