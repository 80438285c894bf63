"""Save a user's network with its known groups, for the comparison."""

from job import start

from comparison.cases import labelled
from cyclemod.readers.networks import read
from cyclemod.readers.node_table import read_groups

start(snakemake)
entry = snakemake.params.entry
network = read(snakemake.input.network, **entry.get("read", {}))
column = f":{entry['column']}" if "column" in entry else ""
groups, note = read_groups(snakemake.input.labels + column, network, "labels")
print(*network.notes, note, sep="\n")
labelled(network, groups).save(snakemake.output.case)
