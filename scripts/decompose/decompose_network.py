"""Save the cycles of a network or a series, from its shards if it has any."""

from cyclemod.analysis import cycles_if_any
from cyclemod.cycles.sampling.shards import merge_shards
from cyclemod.cycles.store import is_saved_cycles, load_cycles, save_cycles
from cyclemod.errors import InputError
from cyclemod.options import SamplingOptions
from job import start
from studies.inputs import read_source

settings = start(snakemake)
source, sampling = settings["source"], settings["sampling"]
if is_saved_cycles(source["paths"][0]):
    if source["read"] or sampling:
        raise InputError("`read` and `sampling` do not apply to saved cycles")
    cycles = load_cycles(source["paths"][0])
elif snakemake.input.shards:
    cycles = merge_shards(read_source(source), snakemake.input.shards, **sampling)
else:
    options = SamplingOptions.of(**sampling | {"threads": snakemake.threads})
    cycles = cycles_if_any(read_source(source), options)
save_cycles(cycles, snakemake.output.cycles)
