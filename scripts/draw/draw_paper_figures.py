"""Draw figures 1 to 7."""

import pandas as pd

from cyclemod import save_figure
from job import start
from paper.figures.networks import Material, draw
from studies.store import exact_cycles

settings = start(snakemake)
material = Material(
    dict(zip(settings["graphs"], map(exact_cycles, snakemake.input.runs), strict=True)),
    pd.read_csv(snakemake.input.affiliations),
    pd.read_csv(snakemake.input.answers),
    settings["wheels"],
)
for name in settings["names"]:
    save_figure(draw(name, material), snakemake.output[name], snakemake.output[f"{name}_pdf"])
