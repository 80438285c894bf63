"""Ordinary tables that invite a wrong guess."""

import bz2
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from specimens import edges_of, heard, saved

import cyclemod
from cyclemod import InputError
from cyclemod._utils.messages import collected
from cyclemod.io.nodes.table import read_groups
from cyclemod.io.source import Source
from cyclemod.io.tables.table import text_table
from cyclemod.options import NetworkOptions


def edges(text):
    """Read "a b 2; b c" as {("a", "b"): 2, ("b", "c"): 1}."""
    rows = [[*row.split(), 1] for row in text.split(";")]
    return {(row[0], row[1]): float(row[2]) for row in rows}


RING, WEIGHTED = "a b; b c; c a", "a b 5; b c 7; c a 2"
BOTH_WAYS = "1 2; 2 1; 2 3; 3 2"


def ring_with(header, more=""):
    return f"source,target,{header}\na,b,5{more}\nb,c,7{more}\nc,a,2{more}\n"


CERTAIN = [
    *((ring_with(name), WEIGHTED) for name in ("trips", "n", "Wt", "total_passengers", "amount")),
    *((ring_with(name), RING) for name in ("SUID", "edge_id", "flow_id", "Unnamed: 0", "index")),
    (ring_with("trips,year", ",2020"), WEIGHTED),
    (",A,B,C\na,0,5,0\nb,0,0,7\nc,2,0,0\n", WEIGHTED),
    ("Unnamed: 0,u,v\n0,a,b\n1,b,c\n2,c,a\n", RING),
    (",u,v\n0,a,b\n1,b,c\n2,c,a\n", RING),
    (",0,1\n0,a,b\n1,b,c\n2,c,a\n", RING),
    ('"","u","v"\n"1","a","b"\n"2","b","c"\n"3","c","a"\n', RING),
    ('"from" "to" "n"\n"1" "a" "b" 5\n"2" "b" "c" 7\n"3" "c" "a" 2\n', WEIGHTED),
    ('*Vertices 2\n1 "5"" 0.1 0.2 ic "Red"\n2 b\n*Arcs\n1 2\n', '5" b'),
    ("2 2 3\n1 2 1\n2 1 4\n1 1 1\n", "2 2 3; 1 2; 2 1 4; 1 1"),
    ("a,b,1\nb,c,2\nc,a,3\n", "a b 1; b c 2; c a 3"),
    ("% sym unweighted\n% 2 3 3\n1 2\n2 3\n", BOTH_WAYS),
    ("# Undirected graph: g.txt\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", BOTH_WAYS),
    ("# Directed graph: g.txt\n1\t2\n2\t3\n", "1 2; 2 3"),
    (
        "Source,Target,Type,Weight\na,b,Undirected,4\nb,c,Directed,2\nc,d,Mutual,3\n",
        "a b 4; b a 4; b c 2; c d 3; d c 3",
    ),
    ("source,target,directed\na,b,false\nb,c,true\n", "a b; b a; b c"),
    ("a b {'weight': np.float64(9.0)}\nb a {'weight': np.int64(2)}\n", "a b 9; b a 2"),
    ("a b {'count': 9}\nb a {'count': 2}\n", "a b 9; b a 2"),
    ("a b {}\nb a {}\n", "a b; b a"),
    ("a,b,{'weight': 9, 'km': 4}\nb,a,{'km': 3, 'weight': 2}\n", "a b 9; b a 2"),
    ("a,b,\"{'weight': 9, 'km': 4}\"\nb,a,{'weight': 2}\n", "a b 9; b a 2"),
    ("a b {'x': {'weight': 5}, 'y': \"it's, 'weight': 4\", 'weight': 9}\n", "a b 9"),
    ("#source,target,weight\na,b,5\n# b,a,3\nb,c,7\nc,a,2\n", WEIGHTED),
    ("```csv\n,a,b\na,0,5\nb,7,0\n```\n", "a b 5; b a 7"),
    ("origin,airport,passengers\na,b,5\nb,a,7\n", "a b 5; b a 7"),
    ("#a,b,5\nb,#a,7\n", "#a b 5; b #a 7"),
    ("@a,b,5\nb,@a,7\n", "@a b 5; b @a 7"),
    ('from,to,flow\na,b,"1,200"\nb,a,"1,950.5"\n', "a b 1200; b a 1950.5"),
    (",a,b\na,0.5,0.5\nb,0.5,0.5\n", "a a .5; a b .5; b a .5; b b .5"),
    *((bz2.compress(b"a,b\nb,c\nc,a\n", level), RING) for level in (1, 5, 9)),
]

DOUBTFUL = [
    ("% asym positive\n1 2\t4 1082040961\n2 1\t3 1082155839\n", "1 2 4; 2 1 3", "time='time'"),
    (
        "% asym posweighted\n1 2 4 9\n2 3 3 9\n3 4 1 9\n4 1 1 9\n",
        "1 2 4; 2 3 3; 3 4; 4 1",
        "time='time'",
    ),
    *((ring_with(name), RING, f"'{name}'.*weight=") for name in ("layer", "year", "timeStamp")),
    (ring_with("affinity"), WEIGHTED, "'affinity'.*weight="),
    (ring_with("affinity,remark", ",x"), RING, "'affinity'.*weight="),
    ("1 2 1082040961\n2 1 1082155839\n1 2 1082439619\n", "1 2 2; 2 1", "times.*weight=3"),
    ("a b 1082040961000\nb a 1082155839000\n", "a b; b a", "times.*weight=3"),
    ("a b 20200131\nb a 20211201\n", "a b; b a", "dates.*weight=3"),
    ("a b 0\nb c 1\nc a 2\n", "b c 1; c a 2", "counter.*weight="),
    ("a b 5kg\nb c 7kg\nc a 2kg\n", RING, "column 3 was not used"),
    ("% asym unweighted\n1 2 77\n2 1 78\n", "1 2; 2 1", "weight="),
    ('from,to,flow\na,b,"1,200"\nb,a,"1,950"\n', "a b 1200; b a 1950", "thousands; .*decimal="),
    ("from;to;flow\na;b;1,200\nb;a;1,950\n", "a b 1.2; b a 1.95", "decimals; .*decimal="),
    ("a b {'weight': 9}\nb a {}\n", "a b 9; b a", "1 edges lack"),
    ("a b {'layer': 9}\nb a {'layer': 2}\n", "a b; b a", "'layer'"),
    (
        "a b\nb c\nc a d\nd e c\ne f\nf d\n",
        "a b; b c; c a; c d; d e; d c; e f; f d",
        "adjacency list.*layout=",
    ),
    ("0 1 2 3\n1 2\n2 0\n3\n", "0 1; 0 2; 0 3; 1 2; 2 0", "adjacency list"),
    ("a\tpd\tb\nb\tpd\tc\nc\tpd\ta\tb\n", "a b; b c; c a; c b", "SIF.*layout="),
    (",a,b\na,0.2,1\nb,0.8,0\n", "a a .2; a b 1; b a .8", "sum to 1.*pass transpose=True"),
    (",a,b,c\na,0,5,0\nb,0,0,7\nc,2\n", WEIGHTED, "line 4 has fewer"),
    (",a,b,d\na,0,5,0\nb,0,0,7\nc,2,0,0\n", "a b 5; b d 7; c a 2", "one side only"),
    ("Anna,Bert\nBert,ANNA\n", "Anna Bert; Bert ANNA", "look alike"),
    ("a,b,5\n#x,b,1\nb,c,7\nc,a,2\n", WEIGHTED, "line 2: '#x,b,1' was skipped"),
    ("#x,b,1\na,b,5\nb,c,7\nc,a,2\n", WEIGHTED, "line 1: '#x,b,1' was skipped"),
    ("a,b,5\n#N/A,b,1\nb,a,7\n", "a b 5; #N/A b; b a 7", "'#N/A'.*error"),
    ("a,7.2E+17,5\n7.2E+17,a,7\n", "a 7.2E+17 5; 7.2E+17 a 7", "rounded"),
    ("a\na,b,5\nb,c,7\nc,a,2\n", WEIGHTED, "'a' was skipped as a title"),
    ("who,whom\na,b\nb,a\n", "who whom; a b; b a", "header=True"),
]


@pytest.mark.parametrize(("content", "expected"), CERTAIN)
def test_evidence_is_obeyed_without_a_warning(file, content, expected):
    assert heard(file(content)) == (edges(expected), "")


@pytest.mark.parametrize(("content", "expected", "warning"), DOUBTFUL)
def test_a_guess_is_warned_of(file, content, expected, warning):
    with pytest.warns(UserWarning, match=warning):
        assert edges_of(cyclemod.read(file(content))) == edges(expected)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (ring_with("layer"), {"weight": "layer"}, WEIGHTED),
        (ring_with("affinity"), {"weight": "none"}, RING),
        ("a b 20200131\nb a 20211201\n", {"weight": 3}, "a b 20200131; b a 20211201"),
        ("5,b,a\n7,c,b\n2,a,c\n", {"source": 3, "target": np.int64(2), "weight": 1}, WEIGHTED),
        ("a b {'weight': 9, 'km': 4}\n", {"weight": "km"}, "a b 4"),
        ('a,b,"1,200"\nb,a,"1,950"\n', {"decimal": ","}, "a b 1.2; b a 1.95"),
        ("a b c\nb c a\nc a b\n", {"layout": "edges", "weight": "none"}, RING),
    ],
)
def test_a_flag_settles_the_doubt(file, content, options, expected):
    assert heard(file(content), **options) == (edges(expected), "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a b {'weight': 1}\nNew York b {'weight': 2}\n", "line 2: this row has more than 3"),
        ("from,to\na,b\nb,a,,7\n", "line 3: this row has more than 2"),
        (
            "% no banner\n4 4 5\n1 2 1\n2 3 1\n3 4 1\n4 1 1\n2 1 1\n",
            "line 2: .*sizes.*header=False",
        ),
        ("4 5\n1 2\n2 3\n3 4\n4 1\n2 1\n", "line 1: .*sizes"),
        (",X1,X2,X3\n1,0,5,0\n2,0,0,5\n3,5,0,0\n", "labels .* differ, as '1' and 'X1'"),
        (",a,New.York\na,0,5\nNew York,7,0\n", "labels .* differ"),
        ("source,target,amount\na,b,$5\nb,c,$7\nc,a,$2\n", "'amount'.*holds text.*weight="),
        (",a,b,c\n0,0,5,0\n1,0,0,7\n2,2,0,0\n", "labels .* differ.*layout="),
        (",0,1\n0,5,6\n1,6,7\n2,7,5\n", "layout='edges'"),
        ("(0, 1) (1, 0) {}\n(1, 0) (0, 1) {}\n", "blanks"),
        ("a,b\nb,a\n".encode("utf-16-le"), "byte-order mark"),
        ("from,trips\na,5\nb,7\n", "cannot tell which of the columns"),
    ],
)
def test_what_cannot_be_read_rightly_is_refused_with_its_cause(file, content, cause):
    with pytest.raises(InputError, match=cause):
        cyclemod.read(file(content))


def test_the_sides_of_a_bipartite_network_count_separately(file):
    found, _ = heard(file("% bip unweighted\n1 1\n1 2\n"))
    pairs = [("left 1", "right 1"), ("left 1", "right 2")]
    assert found == dict.fromkeys(pairs + [pair[::-1] for pair in pairs], 1)


def test_a_name_that_starts_like_a_plain_comment(file):
    assert heard(file("b,# of x\n# of x,b\n")) == ({("b", "# of x"): 1, ("# of x", "b"): 1}, "")


def test_the_comments_above_the_rows_are_kept(file):
    above = ["# made by gmx", '@    title "RMSD"', "@TYPE xy"]
    table = text_table(Source(file("\n".join([*above, "0 1.5", "1 2.5"]))), NetworkOptions())
    assert table.comments == above
    assert [row.cells for row in table.sample] == [["0", "1.5"], ["1", "2.5"]]


def test_a_spreadsheets_error_in_a_sequence_is_no_comment(file):
    with pytest.warns(UserWarning, match="line 3 starts with a spreadsheet's error"):
        sequence = cyclemod.read_sequence(file("a,0\nb,1\n#DIV/0!,2\nc,3\na,4\n"), column=1)
    assert ("b", "c") not in edges_of(sequence.network)


def test_a_file_called_sif_keeps_its_lone_nodes(file):
    path = file("a pd b c\nalone\n", "net.sif")
    assert heard(path) == (edges("a b; a c"), "")
    assert "alone" in cyclemod.read(path).nodes


def test_columns_that_sum_to_one_in_an_array():
    matrix = np.array([[0, 0.5, 1], [1, 0, 0], [0, 0.5, 0]])
    assert "pass --transpose" in heard(matrix)[1]
    assert "leave out --transpose" in heard(matrix.T, transpose=True)[1]
    assert heard(matrix, transpose=True)[1] == ""


def workbook(stored=None):
    book = openpyxl.Workbook()
    for row in (["from", "to", "weight"], ["a", "b", "=2+3"], ["b", "a", 7]):
        book.active.append(row)

    def with_value(buffer):
        with zipfile.ZipFile(buffer, "w") as new:
            for name in old.namelist():
                content = old.read(name)
                for empty in (b"<v></v>", b"<v/>", b"<v />") if stored is not None else ():
                    content = content.replace(empty, b"<v>%d</v>" % stored)
                new.writestr(name, content)

    old = zipfile.ZipFile(io.BytesIO(saved(book.save)))
    return saved(with_value)


def test_formulas_count_by_their_stored_values(file):
    assert heard(file(workbook(stored=5))) == (edges("a b 5; b a 7"), "")
    assert "never run" in heard(file(workbook(stored=0)))[1]
    with pytest.raises(InputError, match=r"row 2: .*'=2\+3' with no stored value"):
        heard(file(workbook()))


def parquet(**columns):
    return saved(lambda buffer: pq.write_table(pa.table(columns), buffer))


def test_ids_stored_as_floats(file):
    long = 123_456_789_012_345
    mixed = parquet(source=[1.0, float(long)], target=[long, 1])
    assert heard(file(mixed)) == (edges(f"1 {long}; {long} 1"), "")
    assert "rounded" in heard(file(parquet(source=[7.2e17], target=[1])))[1]
    assert "32-bit" in heard(file(parquet(source=np.float32([2**24 + 1]), target=[1])))[1]
    with pytest.raises(InputError, match="row 2: the edge has no source"):
        heard(file(parquet(source=[1.0, np.nan], target=[2, 1])))


@pytest.mark.parametrize("options", [{"transpose": True}, {"weight": "none"}, {"loops": "drop"}])
def test_rates_stay_rates(options):
    rates = cyclemod.read([("a", "b", 2), ("b", "a", 3)], kind="rates")
    assert cyclemod.read(rates, **options).kind == "rates"
    assert cyclemod.read(rates, kind="flows", **options).kind == "flows"


def test_doubts_reach_a_run_from_saved_cycles(run, file, tmp_path):
    options = ("--method", "qbar", "--resamples", 0)
    first = run(file(ring_with("layer")), "--exact", *options)
    again = run(tmp_path / "out" / "cycles.npz", *options, out="again")
    for result in (first, again):
        assert sum("'layer'" in warning for warning in result.summary["warnings"]) == 1


def groups_of(path, names, column=""):
    network = cyclemod.read(list(zip(names, names[1:] + names[:1], strict=True)))
    with collected() as messages:
        groups, _ = read_groups(f"{path}{column}", network, "--partition")
    return groups.to_dict(), " ".join(messages.warnings)


def test_a_node_table_with_names_like_comments_or_its_header(file):
    names = ["#a", "% b", "//c", "node", "##", "e"]
    table = pd.DataFrame({"node": names, "module": list("112233")})
    expected = dict(zip(names, "112233", strict=True))
    assert groups_of(file(table.to_csv(index=False)), names) == (expected, "")


def test_the_groups_by_the_number_of_their_column(file):
    path = file("x,a,p\ny,b,q\n")
    assert groups_of(path, ["a", "b"], ":1") == ({"a": "x", "b": "y"}, "")
    assert groups_of(path, ["a", "b"], ":3") == ({"a": "p", "b": "q"}, "")
    with pytest.raises(InputError, match="column 2 names the nodes"):
        groups_of(path, ["a", "b"], ":2")


def test_a_node_that_is_spelled_otherwise_is_warned_of(file):
    assert "'B'" in groups_of(file("node,module\na,1\nB,2\n"), ["a", "b"])[1]


def test_a_quote_within_a_pajek_label(file):
    text = '*Vertices 2\n1 "5" disk"\n2 "say "hi" now" 0.1 0.2\n*Arcs\n1 2\n'
    assert heard(file(text)) == ({('5" disk', 'say "hi" now'): 1}, "")


def test_every_reader_warns_of_names_that_look_alike(file):
    edges = [("Anna", "Bert"), ("Bert", "ANNA")]
    for call in (
        cyclemod.read,
        cyclemod.communities,
        lambda data: cyclemod.audit(data, [{"Bert"}]),
    ):
        with collected() as messages:
            call(edges)
        assert "look alike, such as 'ANNA' and 'Anna'" in " ".join(messages.warnings)
