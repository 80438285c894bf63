"""An option that an input cannot use, and a guessed encoding, are reported and change nothing."""

import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite

from cyclemod import InputError, read, read_sequence

EDGES = [(0, 1, 2.0), (1, 2, 3.0), (2, 3, 4.0), (3, 0, 5.0)]
MATRIX = np.roll(np.diag([2.0, 3.0, 4.0, 5.0]), 1, axis=1)
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
GRAPH = nx.from_numpy_array(MATRIX, create_using=nx.DiGraph)
VALUES = {
    "header": True,
    "delimiter": ",",
    "decimal": ".",
    "sheet": "Sheet1",
    "layout": "edges",
    "source": "source",
    "target": "target",
}
CELLS = ["header", "delimiter", "decimal", "sheet"]
#: How to write each format, and the options that it warns of.
FILES = {
    "csv": (lambda path: FRAME.to_csv(path, index=False), []),
    "xlsx": (lambda path: FRAME.to_excel(path, index=False), ["delimiter"]),
    "parquet": (FRAME.to_parquet, ["delimiter"]),
    "graphml": (lambda path: nx.write_graphml(GRAPH, path), [*CELLS, "layout"]),
    "gexf": (lambda path: nx.write_gexf(GRAPH, path), [*CELLS, "layout"]),
    "gml": (lambda path: nx.write_gml(GRAPH, path), [*CELLS, "layout"]),
    "net": (lambda path: nx.write_pajek(GRAPH, path), [*CELLS, "layout"]),
    "npy": (lambda path: np.save(path, MATRIX), [*CELLS, "layout"]),
    "npz": (lambda path: sparse.save_npz(path, sparse.csr_array(MATRIX)), [*CELLS, "layout"]),
    "mtx": (lambda path: mmwrite(path, sparse.coo_array(MATRIX)), [*CELLS, "layout"]),
}


def heard(reader, data, **options):
    """Return the result, and the first word of each warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = reader(data, **options)
    return result, [str(w.message).split()[0] for w in caught if w.category is UserWarning]


def check(data, name, idle):
    network, flags = heard(read, data, **{name: VALUES[name]})
    assert flags == ([f"--{name}"] if name in idle else [])
    assert np.array_equal(network.weights.toarray(), MATRIX)


@pytest.mark.parametrize("name", VALUES)
@pytest.mark.parametrize("extension", FILES)
def test_a_file_takes_an_option_warns_of_it_or_refuses_it(tmp_path, extension, name):
    write, idle = FILES[extension]
    write(path := tmp_path / f"ring.{extension}")
    if extension in ("csv", "xlsx", "parquet"):
        refused = name == "sheet" and extension != "xlsx"
    else:
        refused = name in ("source", "target")
    if refused:
        with pytest.raises(InputError, match=f"leave out.*--{name}"):
            read(path, **{name: VALUES[name]})
    else:
        check(path, name, idle)


@pytest.mark.parametrize("name", VALUES)
@pytest.mark.parametrize(
    ("data", "idle"),
    [
        (GRAPH, VALUES),
        (MATRIX, VALUES),
        (read(MATRIX), VALUES),
        (FRAME, CELLS),
        (EDGES, [*CELLS, "source", "target"]),
    ],
    ids=["networkx", "array", "Network", "DataFrame", "tuples"],
)
def test_an_object_takes_an_option_or_warns_of_it(data, idle, name):
    check(data, name, idle)


def test_an_array_takes_a_layout_that_fits_it():
    check(np.array(EDGES), "layout", idle=[])
    assert heard(read, MATRIX, layout="matrix")[1] == []


def test_a_matrix_has_no_source_column(tmp_path):
    np.savetxt(path := tmp_path / "matrix.txt", MATRIX)
    for data in (path, pd.DataFrame(MATRIX)):
        assert heard(read, data, layout="matrix", source="1")[1] == ["--source"]


@pytest.mark.parametrize("name", CELLS)
def test_sequences_of_arrays_take_no_table_option(tmp_path, name):
    np.save(path := tmp_path / "states.npy", [0, 1, 0])
    for data in (path, [0, 1, 0], [[0, 1], [1, 0]], pd.DataFrame({"state": [0, 1, 0]})):
        sequence, flags = heard(read_sequence, data, **{name: VALUES[name]})
        assert flags == [f"--{name}"]
        assert sequence.network.weights.toarray().tolist() == [[0, 1], [1, 0]]


def test_a_decimal_mark_needs_numbers(tmp_path):
    (path := tmp_path / "table.csv").write_text("source,target\n1,2\n2,1\n")
    assert heard(read, path, decimal=".")[1] == ["--decimal"]
    assert heard(read_sequence, path, column="source", decimal=".")[1] == ["--decimal"]
    assert heard(read_sequence, path, column="source", decimal=".", states=2)[1] == []


@pytest.mark.parametrize(
    ("encoding", "said"), [("cp1252", ["towns.csv"]), ("utf-8", []), ("utf-16", [])]
)
def test_windows_1252_is_warned_of_once(tmp_path, encoding, said):
    (path := tmp_path / "towns.csv").write_text("from,to\nKöln,Bonn\nBonn,Köln\n", encoding)
    network, words = heard(read, path)
    assert words == said
    assert list(network.nodes) == ["Bonn", "Köln"]
