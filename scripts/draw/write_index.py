"""Write results/index.html."""

from pathlib import Path

from job import start
from overview.page import index_page

settings = start(snakemake)
page = index_page(Path(snakemake.output.page).parent, **settings)
Path(snakemake.output.page).write_text(page, encoding="utf-8")
