"""Name each answer on the paper's graphs, and measure each sample's error."""

from cyclemod import save_table
from job import start
from paper.tables import paper_tables

files = {
    graph: (runs, snakemake.input[f"answers_{graph}"])
    for graph, runs in zip(start(snakemake)["graphs"], snakemake.input.runs, strict=True)
}
for name, table in paper_tables(files).items():
    save_table(table, snakemake.output[name])
