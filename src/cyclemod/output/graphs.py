"""The network and the graph of its modules as GraphML, for Gephi and Cytoscape."""

from pathlib import Path

import pandas as pd

from cyclemod._utils.arrays import Sparse
from cyclemod._utils.limits import GRAPHML_EDGES
from cyclemod.io.writing.graphml import write_graphml
from cyclemod.options import OutputOptions
from cyclemod.output.contents import Contents
from cyclemod.output.pages import path_text


def write_network(contents: Contents, path: Path) -> None:
    network = contents.analysis.network
    columns = contents.tables["nodes"].drop(columns="node").set_axis(network.labels)
    write_graphml(network.weights, columns, path)


def links_in_graph(contents: Contents, options: OutputOptions) -> pd.DataFrame:
    """Return the rows of links.csv, or of too many for a viewer the first and heaviest."""
    return contents.tables["links"][: None if options.graphml else GRAPHML_EDGES]


def write_module_graph(contents: Contents, options: OutputOptions, path: Path) -> None:
    """Its nodes are the main rows of modules.csv."""
    main, table = contents.findings.main, contents.tables["modules"]
    table = table[table["method"] == contents.analysis.main.method].set_index("module")
    heaviest: dict[int, str] = {}
    for cycle in contents.tables["module_cycles"]["nodes"]:
        heaviest |= {module: path_text(cycle) for module in cycle if module not in heaviest}
    columns = table.drop(columns=["method", "name"]).assign(
        colour=contents.atlas.colours(main), heaviest_cycle=pd.Series(heaviest, dtype=object)
    )
    links = links_in_graph(contents, options).sort_values(["source", "target"])
    ends = links.pop("source"), links.pop("target")
    weights = Sparse((links["observed"], ends), shape=(main.count, main.count))
    write_graphml(weights, columns, path, titles=main.names, edge_table=links)
