"""Draw a study's scores, and write its page."""

from pathlib import Path

import pandas as pd

from cyclemod import save_figure
from job import start
from studies.figure import study_figure
from studies.page import study_page

credits = start(snakemake)
names = {"input": str, "method": str}
scores = pd.read_csv(snakemake.input.scores, dtype=names, keep_default_na=False, na_values=[""])
save_figure(study_figure(scores), snakemake.output.picture, snakemake.output.pdf)
picture = Path(snakemake.output.picture).read_bytes()
page = study_page(snakemake.wildcards.study, scores, picture, credits)
Path(snakemake.output.page).write_text(page, encoding="utf-8")
