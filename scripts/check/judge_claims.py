"""Write the claims as a table and as a page."""

from pathlib import Path

import pandas as pd

from common.pages import render
from cyclemod import save_table
from job import start
from paper.claims import claims_table
from studies.store import exact_cycles

barbell = start(snakemake)
tables = (pd.read_csv(snakemake.input[key]) for key in ("switches", "limit", "table1"))
claims = claims_table(*tables, exact_cycles(snakemake.input.false_module), **barbell)
save_table(claims, snakemake.output.table)
page = render("claims.html", title="The paper's claims", claims=claims.to_dict("records"))
Path(snakemake.output.page).write_text(page, encoding="utf-8")
