"""Save the cycles of a network or a series, from its shards if it has any."""

from functools import partial

from cyclemod.cycles.optional import cycles_if_any
from cyclemod.decomposition import decompose
from cyclemod.errors import InputError
from cyclemod.io.stored.archive import is_archive
from cyclemod.io.stored.cycles import load_cycles, save_cycles
from cyclemod.io.stored.shards import merge_shards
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
    options = sampling | {"threads": snakemake.threads}
    cycles = cycles_if_any(partial(decompose, **options), read_source(source))
save_cycles(cycles, snakemake.output.cycles)
