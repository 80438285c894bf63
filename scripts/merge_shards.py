"""Pool a network's shards, and save its cycles."""

from job import start

from cyclemod.cycles.sampling.shards import merge_shards
from cyclemod.cycles.store import save_cycles
from cyclemod.readers.networks import read

start(snakemake)
entry = snakemake.params.entry
network = read(snakemake.input.network, **entry["read"])
print(*network.notes, sep="\n")
cycles = merge_shards(network, snakemake.input.shards, **entry["sampling"])
save_cycles(cycles, snakemake.output.cycles)
