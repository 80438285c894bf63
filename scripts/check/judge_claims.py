"""Write the claims as a table and as a page."""

import pandas as pd
from jinja2 import PackageLoader

from cyclemod.io.writing.atomic import replacing
from cyclemod.io.writing.spreadsheet import save_csv
from cyclemod.report.rendering import render
from job import start
from paper.claims import claims_table
from studies.store import exact_cycles

barbell = start(snakemake)
tables = (pd.read_csv(snakemake.input[key]) for key in ("switches", "limit", "table1"))
claims = claims_table(*tables, exact_cycles(snakemake.input.false_module), **barbell)
save_csv(claims, snakemake.output.table)
loader, rows = PackageLoader("paper.claims", ""), claims.to_dict("records")
page = render("claims.html", loader, title="The paper's claims", claims=rows)
with replacing(snakemake.output.page) as temporary:
    temporary.write_text(page, encoding="utf-8")
