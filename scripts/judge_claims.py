"""Write the claims as a table and as a page."""

import pandas as pd
from job import start

from cyclemod.atomic import replacing
from cyclemod.cycles.store import load_cycles
from cyclemod.output.pages import render
from cyclemod.paper.claims import claims_table
from cyclemod.spreadsheet import save_csv

start(snakemake)
claims = claims_table(
    pd.read_csv(snakemake.input.switches),
    pd.read_csv(snakemake.input.table1),
    load_cycles(snakemake.input.false_module),
    **snakemake.params.barbell,
)
save_csv(claims, snakemake.output.table)
page = render("claims.html", title="The paper's claims", claims=claims.to_dict("records"))
with replacing(snakemake.output.page) as temporary:
    temporary.write_text(page, encoding="utf-8")
