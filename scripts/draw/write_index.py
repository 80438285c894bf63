"""Write results/index.html."""

from pathlib import Path

from cyclemod.io.writing.atomic import replacing
from job import start
from overview.page import index_page

settings = start(snakemake)
page = index_page(Path(snakemake.output.page).parent, **settings)
with replacing(snakemake.output.page) as temporary:
    temporary.write_text(page, encoding="utf-8")
