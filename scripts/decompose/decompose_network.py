"""Save the cycles of a network or a series, from its shards if it has any."""

from cyclemod import load_cycles
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.io.stored.archive import is_archive
from cyclemod.io.stored.cycles import save_cycles
from cyclemod.io.stored.shards import merge_shards
from cyclemod.options import SamplingOptions
from job import start
from studies.inputs import read_source

settings = start(snakemake)
source, sampling = settings["source"], settings["sampling"]
if is_archive(source["paths"][0]):
    if source["read"] or sampling:
        raise InputError("`read` and `sampling` do not apply to saved cycles")
    cycles = load_cycles(source["paths"][0])
elif snakemake.input.shards:
    cycles = merge_shards(read_source(source), snakemake.input.shards, **sampling)
else:
    options = SamplingOptions.of(**sampling | {"threads": snakemake.threads})
    cycles = data_of(read_source(source)).cycles(options)
save_cycles(cycles, snakemake.output.cycles)
