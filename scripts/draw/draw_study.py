"""Draw a study's scores, and write its page."""

from pathlib import Path

import pandas as pd

from cyclemod.io.writing.atomic import replacing
from cyclemod.report.plots.style import save
from job import start
from studies.figure import agreement_figure
from studies.page import study_page

start(snakemake)
names = {"input": str, "method": str}
scores = pd.read_csv(snakemake.input.scores, dtype=names, keep_default_na=False, na_values=[""])
save(agreement_figure(scores), snakemake.output.picture, snakemake.output.pdf)
page = study_page(snakemake.wildcards.study, scores, Path(snakemake.output.picture).read_bytes())
with replacing(snakemake.output.page) as temporary:
    temporary.write_text(page, encoding="utf-8")
