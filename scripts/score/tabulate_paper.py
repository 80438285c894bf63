"""Name each answer on the paper's graphs, and measure each sample's error."""

from cyclemod.io.writing.spreadsheet import save_csv
from job import start
from paper.tables import paper_tables

files = {
    graph: (runs, snakemake.input[f"answers_{graph}"])
    for graph, runs in zip(start(snakemake)["graphs"], snakemake.input.runs, strict=True)
}
for name, table in paper_tables(files).items():
    save_csv(table, snakemake.output[name])
