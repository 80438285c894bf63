import gzip
import io
import random
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import cyclemod
from cyclemod import InputError
from cyclemod._utils import limits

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


@pytest.mark.parametrize("variant", TABLES)
def test_tables_as_people_save_them(file, variant):
    assert edges_of(cyclemod.read(file(TABLES[variant], "any.dat"))) == EDGES


@pytest.mark.parametrize("variant", GRAPHS)
def test_graph_files_keep_repeated_edges_and_isolated_nodes(file, variant):
    network = cyclemod.read(file(GRAPHS[variant]))
    assert edges_of(network) == EDGES
    assert "alone" in network.nodes
    assert "weight" in " ".join(network.notes)


@pytest.mark.parametrize("variant", ARRAYS)
def test_array_files(file, variant):
    path = file(ARRAYS[variant])
    assert (cyclemod.read(path).weights.toarray() == MATRIX).all()
    assert (cyclemod.read(path, transpose=True).weights.toarray() == MATRIX.T).all()


@pytest.mark.parametrize("write", WRITERS)
def test_undirected_input_counts_both_ways(file, write):
    network = cyclemod.read(file(saved(lambda file: write(nx.path_graph("abc"), file))))
    assert edges_of(network) == dict.fromkeys(map(tuple, ["ab", "ba", "bc", "cb"]), 1)
    assert "both ways" in " ".join(network.notes)


def test_names_stay_text(run, file):
    names = ["NA", "007", "1e3", "nan", "C#", "12345678901234567890"]
    ring = "".join(f"{a},{b}\n" for a, b in zip(names, names[1:] + names[:1], strict=True))
    assert sorted(run(file(ring)).nodes.index) == sorted(names)


def test_standard_input_and_shuffled_rows_change_nothing(run, flights):
    header, *rows = flights.read_text().splitlines(keepends=True)
    random.Random(0).shuffle(rows)
    options = ("--steps", 20_000, "--method", "qbar", "--resamples", 0)
    clean = run(flights, *options).contents()
    shuffled = run("-", *options, stdin="".join([header, *rows])).contents()
    for name in ("nodes.csv", "modules.csv", "cycles.csv"):
        assert shuffled[name] == clean[name]


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        ("from,to,trips,km\na,b,1,2\nb,a,3,4\n", "--weight"),
        ("p,q,r,s\na,b,c,1\nb,a,c,2\n", "--source"),
        ("a\nb\na\n", "--sequence"),
        (",a,b\na,-1,1\nb,2,-2\n", "--rates"),
    ],
)
def test_an_ambiguous_file_names_the_flag(file, content, flag):
    with pytest.raises(InputError, match=flag):
        cyclemod.read(file(content))


def test_flags_override_the_usual_names(file):
    path = file("from,to,trips,km\na,b,1,2\nb,a,3,4\n")
    network = cyclemod.read(path, source="to", target="from", weight="km")
    assert edges_of(network) == {("b", "a"): 2, ("a", "b"): 4}
    assert "'km'" in " ".join(network.notes)


@pytest.mark.parametrize("variant", [nx.write_graphml.__name__, "write_gexf"])
def test_xml_entities_are_never_expanded(file, variant):
    declaration, rest = GRAPHS[variant].split(b"\n", 1)
    entity = b'<!DOCTYPE g [<!ENTITY e "expanded">]>'
    with pytest.raises(InputError, match=r"(?i)entit"):
        cyclemod.read(file(declaration + entity + rest.replace(b"alone", b"&e;")))


def test_pickles_are_never_loaded(file, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "ran").touch, ()

    for save in (np.save, np.savez):
        path = file(saved(lambda file, save=save: save(file, np.array([[Trap()]]))))
        for reader in (cyclemod.read, cyclemod.read_sequence, cyclemod.load_cycles):
            with pytest.raises(InputError):
                reader(path)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate real general\n9000000000 9000000000 1\n1 1 1\n",
        "*Vertices 9000000000\n*Arcs\n1 1\n",
        ARRAYS["npy"].replace(b"(3, 3), }" + b" " * 12, b"(9000000, 9000000), }"),
    ],
    ids=["Matrix Market", "Pajek", "npy"],
)
def test_a_huge_declared_size_is_refused_at_once(file, content):
    with pytest.raises(InputError, match="limit"):
        cyclemod.read(file(content))


def test_the_unpacked_size_is_limited(file, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2**20)
    workbook = io.BytesIO(TABLES["Excel"])
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**21))
    for content in (gzip.compress(b"a,b\n" * 2**19), workbook.getvalue()):
        with pytest.raises(InputError, match="unpacks to more than"):
            cyclemod.read(file(content))


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        junk = rng.choice(
            [b"", b",", b'"', b"\n", b"-", b"\0", b"e999", b"<", b"]", rng.randbytes(2)]
        )
        content[at : at + rng.choice([0, 1, 1, 5, 10**6])] = junk
    return bytes(content)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("variant", TABLES | GRAPHS | ARRAYS)
def test_fuzzing_ends_in_a_result_or_a_clear_error(file, variant):
    content, rng = (TABLES | GRAPHS | ARRAYS)[variant], random.Random(variant)
    content, messages = content.encode() if isinstance(content, str) else content, []
    for attempt in range(60):
        path = file(damaged(content, rng))
        try:
            data = (
                cyclemod.read(path)
                if attempt % 3
                else cyclemod.read_sequence(path, column="1").network
            )
            assert np.isfinite(data.weights.data).all()
            assert (data.weights.data > 0).all()
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert all(message and "\n" not in message for message in messages)
