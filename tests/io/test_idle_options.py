"""An option that an input cannot use is refused, and a guessed encoding is warned of."""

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
#: How to write each format, and the options that it refuses.
FILES = {
    "csv": (lambda path: FRAME.to_csv(path, index=False), ["sheet"]),
    "xlsx": (lambda path: FRAME.to_excel(path, index=False), ["delimiter"]),
    "parquet": (FRAME.to_parquet, ["delimiter", "sheet"]),
    "graphml": (lambda path: nx.write_graphml(GRAPH, path), VALUES),
    "gexf": (lambda path: nx.write_gexf(GRAPH, path), VALUES),
    "gml": (lambda path: nx.write_gml(GRAPH, path), VALUES),
    "net": (lambda path: nx.write_pajek(GRAPH, path), VALUES),
    "npy": (lambda path: np.save(path, MATRIX), VALUES),
    "npz": (lambda path: sparse.save_npz(path, sparse.csr_array(MATRIX)), VALUES),
    "mtx": (lambda path: mmwrite(path, sparse.coo_array(MATRIX)), VALUES),
}


def heard(reader, data, **options):
    """Return the result, and the first word of each warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = reader(data, **options)
    return result, [str(w.message).split()[0] for w in caught if w.category is UserWarning]


def check(data, name, idle):
    if name in idle:
        with pytest.raises(InputError, match=f"{name}.* (does not apply|needs)"):
            read(data, **{name: VALUES[name]})
    else:
        network, warned = heard(read, data, **{name: VALUES[name]})
        assert np.array_equal(network.weights.toarray(), MATRIX)
        assert not warned


@pytest.mark.parametrize("name", VALUES)
@pytest.mark.parametrize("extension", FILES)
def test_a_file_takes_an_option_or_refuses_it(tmp_path, extension, name):
    write, idle = FILES[extension]
    write(path := tmp_path / f"ring.{extension}")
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
def test_an_object_takes_an_option_or_refuses_it(data, idle, name):
    check(data, name, idle)


def test_an_array_takes_a_layout_that_fits_it():
    check(np.array(EDGES), "layout", idle=[])
    assert heard(read, MATRIX, layout="matrix")[1] == []


def test_a_matrix_has_no_source_column(tmp_path):
    np.savetxt(path := tmp_path / "matrix.txt", MATRIX)
    for data in (path, pd.DataFrame(MATRIX)):
        with pytest.raises(InputError, match="source does not apply to a matrix"):
            read(data, layout="matrix", source="1")


@pytest.mark.parametrize("name", CELLS)
def test_sequences_of_arrays_take_no_table_option(tmp_path, name):
    np.save(path := tmp_path / "states.npy", [0, 1, 0])
    for data in (path, [0, 1, 0], [[0, 1], [1, 0]], pd.DataFrame({"state": [0, 1, 0]})):
        with pytest.raises(InputError, match=f"{name}.* does not apply"):
            read_sequence(data, **{name: VALUES[name]})


def test_a_decimal_mark_needs_numbers(tmp_path):
    (path := tmp_path / "table.csv").write_text("source,target\n1,2\n2,1\n")
    for reader, options in ((read, {}), (read_sequence, {"column": "source"})):
        with pytest.raises(InputError, match="decimal does not apply"):
            reader(path, decimal=".", **options)
    assert heard(read_sequence, path, column="source", decimal=".", states=2)[1] == []


@pytest.mark.parametrize(
    ("encoding", "said"), [("cp1252", ["towns.csv"]), ("utf-8", []), ("utf-16", [])]
)
def test_windows_1252_is_warned_of_once(tmp_path, encoding, said):
    (path := tmp_path / "towns.csv").write_text("from,to\nKöln,Bonn\nBonn,Köln\n", encoding)
    network, words = heard(read, path)
    assert words == said
    assert list(network.nodes) == ["Bonn", "Köln"]
