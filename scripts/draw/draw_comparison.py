"""Sum up the comparison's study by family, and draw it."""

import pandas as pd

from comparison.figure import comparison_figure
from comparison.tables import by_family, summarize_scores
from cyclemod.io.writing.spreadsheet import save_csv
from cyclemod.report.plots.style import save
from job import start

start(snakemake)
scores = by_family(pd.read_csv(snakemake.input.scores, dtype={"input": str}))
save_csv(scores, snakemake.output.scores)
save_csv(summarize_scores(scores), snakemake.output.summary)
save(comparison_figure(scores), snakemake.output.comparison, snakemake.output.comparison_pdf)
