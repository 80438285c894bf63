"""Sizes past which we refuse at once, rather than run out of memory later."""

from cyclemod.errors import InputError

NODES = 10**7
EDGES = 2 * 10**8
STEPS = 10**11
FRAMES = 2 * 10**9
#: Nodes summed over all distinct cycles. Each takes about 12 bytes during an analysis.
CYCLE_ENTRIES = 10**9
#: Events, or steps of paths. Tracing takes about 400 bytes for each.
RECORDED_STEPS = 5 * 10**7
#: Moves of all the pieces into which tracing splits the amounts. Each may take 20 bytes.
TRACED_MOVES = 5 * 10**8
#: Periods of events, and their number times that of the nodes. Each such pair takes 100 bytes.
PERIODS, NODES_IN_PERIODS = 1000, 10**8
#: Bytes of a network file, after unpacking.
FILE_BYTES = 4 * 2**30
#: Bytes of a workbook or graph file, after unpacking. Their parsers need 20 times as much.
DOCUMENT_BYTES = 2**28
#: Nodes of a component up to which dense linear algebra is both faster and more exact.
DENSE_NODES = 1500
#: Nodes of a side component up to which all its cycles, and all its partitions, are listed.
TINY_COMPONENT = 7
#: Steps of the smallest sample whose size we choose; it takes a few hundredths of a second.
FEWEST_STEPS = 10**6
#: Rows of cycles.csv and of round_trips.csv, and their nodes in all, so they are quick to write.
LISTED, LISTED_NODES = 200_000, 2_000_000
#: Edges up to which GraphML, which is slow to write and to open, is written unasked.
GRAPHML_EDGES = 100_000


def check(what: str, amount: float, limit: int) -> None:
    """Refuse an amount above its limit."""
    if amount > limit:
        raise InputError(f"too many {what}: {amount:,.0f}, and the limit is {limit:,}")
