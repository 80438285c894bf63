"""Draw figures 1 to 7."""

from pathlib import Path

import pandas as pd
from job import start

from cyclemod.cycles.store import load_cycles
from cyclemod.plots.style import save
from paper.figures.networks import Material, draw

start(snakemake)
material = Material(
    {Path(file).stem: load_cycles(file) for file in snakemake.input.exact},
    pd.read_csv(snakemake.input.affiliations),
    pd.read_csv(snakemake.input.answers),
    snakemake.params.figures["wheels"],
)
for name in snakemake.params.figures["names"]:
    save(draw(name, material), snakemake.output[name], snakemake.output[f"{name}_pdf"])
