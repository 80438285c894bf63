"""One small network in each format that the readers take."""

import bz2
import gzip
import io

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

import cyclemod
from cyclemod._utils.messages import collected

EDGES = {("Zoë", "b"): 1.5, ("b", "New York"): 2.0, ("New York", "Zoë"): 3.25, ("b", "Zoë"): 4.0}
TABLE = pd.DataFrame(
    [(*ends, w) for ends, w in EDGES.items()], columns=["source", "target", "weight"]
)
CLEAN = TABLE.to_csv(index=False)
MATRIX = np.array([[0, 2, 0], [1, 0, 3], [4.5, 0, 0]])
LABELLED = (
    TABLE.pivot_table("weight", "source", "target", fill_value=0).iloc[::-1].rename_axis(None)
)


def edges_of(network):
    entries = network.weights.tocoo()
    return dict(
        zip(
            zip(*(network.nodes[c] for c in entries.coords), strict=True), entries.data, strict=True
        )
    )


def heard(data, **options):
    """Return the edges that are read, and the warnings as one text."""
    with collected() as messages:
        network = cyclemod.read(data, **options)
    return edges_of(network), " ".join(messages.warnings)


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def graph(kind=nx.MultiDiGraph):
    result = kind()
    result.add_weighted_edges_from((*ends, w / 2) for ends, w in [*EDGES.items(), *EDGES.items()])
    result.add_node("alone")
    return result


TABLES = {
    "clean": CLEAN,
    "no header": TABLE.to_csv(index=False, header=False),
    "tabs": TABLE.to_csv(index=False, sep="\t"),
    "blanks": TABLE.to_csv(index=False, sep=" "),
    "decimal commas": TABLE.to_csv(index=False, sep=";", decimal=","),
    "quoted": TABLE.to_csv(index=False, quoting=1),
    "padded": CLEAN.replace(",", " ,  "),
    "index column": TABLE.to_csv(),
    "title and comments": "Flows of 2020\n# by hand\n\n" + CLEAN.replace("\nb", "\n\nb") + ",,\n",
    "BOM and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "bzip2 -1": bz2.compress(CLEAN.encode(), 1),
    "dictionaries": "".join(f"{a},{b},{ {'weight': w, 'x': 0} }\n" for (a, b), w in EDGES.items()),
    "other names": TABLE.set_axis(["pre", "post", "synapses"], axis=1)
    .assign(type="gap")
    .iloc[:, ::-1]
    .to_csv(index=False),
    "Excel": saved(lambda file: TABLE.to_excel(file, index=False)),
    "Parquet": saved(TABLE.to_parquet),
    "matrix": LABELLED.to_csv(),
    "Excel matrix": saved(LABELLED.to_excel),
}
WRITERS = (nx.write_graphml, nx.write_gml, nx.write_gexf, nx.write_pajek)
GRAPHS = {
    write.__name__: saved(lambda file, write=write: write(graph(), file)) for write in WRITERS
}
ARRAYS = {
    "npy": saved(lambda file: np.save(file, MATRIX)),
    "npz": saved(lambda file: np.savez(file, MATRIX)),
    "sparse npz": saved(lambda file: scipy.sparse.save_npz(file, scipy.sparse.csr_array(MATRIX))),
    "Matrix Market": saved(lambda file: scipy.io.mmwrite(file, scipy.sparse.coo_array(MATRIX))),
}
