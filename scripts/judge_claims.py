"""Write the claims as a table and as a page."""

import pandas as pd
from jinja2 import PackageLoader
from job import start

from cyclemod._utils.atomic import replacing
from cyclemod._utils.spreadsheet import save_csv
from cyclemod.cycles.store import load_cycles
from cyclemod.output.pages import render
from paper.claims import claims_table

start(snakemake)
claims = claims_table(
    pd.read_csv(snakemake.input.switches),
    pd.read_csv(snakemake.input.table1),
    load_cycles(snakemake.input.false_module),
    **snakemake.params.barbell,
)
save_csv(claims, snakemake.output.table)
page = render(
    "claims.html",
    PackageLoader("paper.claims", ""),
    title="The paper's claims",
    claims=claims.to_dict("records"),
)
with replacing(snakemake.output.page) as temporary:
    temporary.write_text(page, encoding="utf-8")
