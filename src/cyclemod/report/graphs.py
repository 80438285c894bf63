"""The network and the graph of its modules as GraphML, for Gephi and Cytoscape."""

from pathlib import Path

import pandas as pd

from cyclemod._utils.arrays import Sparse
from cyclemod._utils.limits import GRAPHML_EDGES
from cyclemod._utils.words import path_text
from cyclemod.io.writing.graphml import write_graphml
from cyclemod.options import OutputOptions
from cyclemod.report.analysis import Analysis
from cyclemod.report.plots.atlas import atlas_of
from cyclemod.report.tables import tables_of


def write_network(analysis: Analysis, path: Path) -> None:
    network = analysis.network
    columns = tables_of(analysis)["nodes"].drop(columns="node").set_axis(network.labels)
    write_graphml(network.weights, columns, path)


def links_in_graph(analysis: Analysis, options: OutputOptions) -> pd.DataFrame:
    """Return the rows of links.csv, or of too many for a viewer the first and heaviest."""
    return tables_of(analysis)["links"][: None if options.graphml else GRAPHML_EDGES]


def write_module_graph(analysis: Analysis, options: OutputOptions, path: Path) -> None:
    """Its nodes are the main rows of modules.csv."""
    main, table = analysis.view, tables_of(analysis)["modules"]
    table = table[table["method"] == analysis.main.method].set_index("module")
    heaviest: dict[int, str] = {}
    for cycle in tables_of(analysis)["module_cycles"]["nodes"]:
        heaviest |= {module: path_text(cycle) for module in cycle if module not in heaviest}
    columns = table.drop(columns=["method", "name"]).assign(
        colour=atlas_of(analysis).colours(main), heaviest_cycle=pd.Series(heaviest, dtype=object)
    )
    links = links_in_graph(analysis, options).sort_values(["source", "target"])
    ends = links.pop("source"), links.pop("target")
    weights = Sparse((links["observed"], ends), shape=(main.count, main.count))
    write_graphml(weights, columns, path, titles=main.names, edge_table=links)
