"""Score every answer, and draw the comparison."""

import json
from pathlib import Path

import pandas as pd
from job import start

from comparison.cases import Case
from comparison.figure import comparison_figure
from comparison.scores import score_answer, summarize_scores
from cyclemod._utils.spreadsheet import save_csv
from cyclemod.plots.style import save

start(snakemake)
rows = []
for run in snakemake.params.runs:
    case, keys = Case.load(run["case"]), run["keys"]
    for path in run["answers"]:
        for method, answer in json.loads(Path(path).read_text()).items():
            rows.append(keys | {"method": method} | score_answer(case, answer))
scores = pd.DataFrame(rows)
save_csv(scores, snakemake.output.scores)
save_csv(summarize_scores(scores), snakemake.output.summary)
save(comparison_figure(scores), snakemake.output.comparison, snakemake.output.comparison_pdf)
