"""Read a network and save its cycles."""

from job import start

from cyclemod.cycles.store import save_cycles
from cyclemod.decomposition import decompose
from cyclemod.readers.networks import read

start(snakemake)
network = read(snakemake.input.network, **snakemake.params.read)
print(*network.notes, sep="\n")
cycles = decompose(network, threads=snakemake.threads, **snakemake.params.sampling)
save_cycles(cycles, snakemake.output.cycles)
