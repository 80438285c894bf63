import gzip

import pytest

from cyclemod import InputError, read
from cyclemod.io.nodes.table import read_groups

NAMED = "b,a\na,c d\nc d,b\n"
NUMBERED = "1,2\n2,3\n3,1\n"
PAJEK = '*Vertices 3\n1 "c d"\n2 "b"\n3 "a"\n*Arcs\n1 2\n2 3\n3 1\n'
TREE = '# v2\n# path flow name node_id\n1:1:1 0.4 "a" 3\n1:2:1 3e-1 "c d" 1\n2:1 0.3 "b" 2\n'
FTREE = TREE + "*Links directed\n*Links root 0 0 1 2\n1 2 0.1\n"
CLU = "# module level 1\n# node_id module flow\n3 1 0.4\n1 1 0.3\n2 2 0.3\n"
ORDERED = "*Vertices 3\r\n1\r\n2\r\n1\r\n"
BY_NAME, BY_ID = {"a": "1", "b": "2", "c d": "1"}, {"1": "1", "2": "2", "3": "1"}


@pytest.fixture
def groups(file):
    def of(edges, content, name, suffix=""):
        network = read(file(edges, "edges"))
        return read_groups(f"{file(content, name)}{suffix}", network, "--partition")[0].to_dict()

    return of


@pytest.mark.parametrize(
    ("edges", "content", "name", "expected"),
    [
        (NAMED, TREE, "p.tree", BY_NAME),
        (NAMED, gzip.compress(FTREE.encode(), mtime=0), "p.ftree.gz", BY_NAME),
        (NAMED, TREE, "p.txt", BY_NAME),
        (NUMBERED, TREE, "p.tree", BY_ID),
        (PAJEK, TREE, "p.tree", BY_NAME),
        (NUMBERED, CLU, "p.clu", BY_ID),
        (PAJEK, CLU, "p.clu", BY_NAME),
        (PAJEK, ORDERED, "p.clu", BY_NAME),
        (NUMBERED, ORDERED, "p.clu", BY_ID),
        ("0,1\n1,2\n2,0\n", ORDERED, "p.clu", {"0": "1", "1": "2", "2": "1"}),
        (NAMED, "node,module\na,1\nb,2\nc d,1\n", "table.clu", BY_NAME),
    ],
)
def test_formats(groups, edges, content, name, expected):
    assert groups(edges, content, name) == expected


def test_a_shallow_branch_keeps_its_module_at_a_finer_level(groups):
    assert groups(NAMED, TREE, "p.tree", ":2") == {"a": "1:1", "c d": "1:2", "b": "2"}


def test_ids_that_fit_numbers_and_labels_are_warned_of(groups):
    edges = '*Vertices 3\n1 "2"\n2 "1"\n3 "3"\n*Arcs\n1 2\n2 3\n'
    with pytest.warns(UserWarning, match="taken for the numbers"):
        assert groups(edges, CLU, "p.clu") == {"2": "1", "1": "2", "3": "1"}


@pytest.mark.parametrize(
    ("edges", "content", "name", "suffix", "cause"),
    [
        (NAMED, TREE, "p.tree", ":3", "the finest 2"),
        (NAMED, TREE + "2:2 0.1", "p.tree", "", "line 6"),
        (NAMED, TREE + '2:2 0.1 "a" 3\n', "p.tree", "", "two rows"),
        (NAMED, '1:1 0.5 "a" 7 3\n', "p.tree", "", "states"),
        (NUMBERED, "# state_id module flow node_id\n1 1 0.5 1\n", "p.clu", "", "states"),
        (NAMED, CLU, "p.clu", "", "give Infomap's .tree"),
        (NAMED, ORDERED, "p.clu", "", "without names"),
        (PAJEK, "*Vertices 3\n1\n2\n", "p.clu", "", "declares 3"),
        (PAJEK, "*Vertices 2\n1\n2\n", "p.clu", "", "the network 3"),
    ],
)
def test_refusals(groups, edges, content, name, suffix, cause):
    with pytest.raises(InputError, match=cause):
        groups(edges, content, name, suffix)
