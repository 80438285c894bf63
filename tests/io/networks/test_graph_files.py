import networkx as nx
import pandas as pd
import pytest
from specimens import EDGES, GRAPHS, WRITERS, edges_of, saved

import cyclemod
from cyclemod.io.writing.graphml import write_graphml


@pytest.mark.parametrize("variant", GRAPHS)
def test_graph_files_keep_repeated_edges_and_isolated_nodes(file, variant):
    network = cyclemod.read(file(GRAPHS[variant]))
    assert edges_of(network) == EDGES
    assert "alone" in network.nodes
    assert "weight" in " ".join(network.notes)


@pytest.mark.parametrize("write", WRITERS)
def test_undirected_input_counts_both_ways(file, write):
    network = cyclemod.read(file(saved(lambda file: write(nx.path_graph("abc"), file))))
    assert edges_of(network) == dict.fromkeys(map(tuple, ["ab", "ba", "bc", "cb"]), 1)
    assert "both ways" in " ".join(network.notes)


RING = {("a", "b"): 1, ("b", "c"): 1, ("c", "a"): 1}
NODES = '<node id="a"/><node id="b"/><node id="c"/>'
WEIGHT_KEY = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'


def links(*pairs):
    return "".join(f'<edge source="{source}" target="{target}"/>' for source, target in pairs)


def link(pair, inside="", tag=""):
    return f'<edge source="{pair[0]}" target="{pair[1]}" {tag}>{inside}</edge>'


def graphml(body, keys="", default='edgedefault="directed"'):
    spaces = 'xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml"'
    return f"<graphml {spaces}>{keys}<graph {default}>{body}</graph></graphml>"


def gexf(edges, declared="", nodes=NODES):
    return (
        '<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz">'
        f'<graph defaultedgetype="directed"><attributes class="edge">{declared}</attributes>'
        f"<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"
    )


def attvalues(key, *values):
    entries = (f'<attvalue for="{key}" value="{v}" start="{k}"/>' for k, v in enumerate(values))
    return f"<attvalues>{''.join(entries)}</attvalues>"


def gml(on_edge="", on_node="", above=""):
    return (
        f'{above} graph [ directed 1 node [ id 1 label "a" {on_node} ] node [ id 2 label "b" ] '
        f'node [ id 3 label "c" ] edge [ source 1 target 2 {on_edge} ] '
        "edge [ source 2 target 3 ] edge [ source 3 target 1 ] ]"
    )


PAJEK = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
READ = {
    "GraphML default for all": (
        graphml(
            NODES + links("ab", "ca") + link("bc", '<data key="w">2</data>'),
            '<key id="w" attr.name="weight" attr.type="double"><default>5</default></key>',
        ),
        {("a", "b"): 5, ("b", "c"): 2, ("c", "a"): 5},
    ),
    "GraphML default of the nodes": (
        graphml(
            NODES + links(*RING),
            '<key id="w" for="node" attr.name="weight" attr.type="int"><default>5</default></key>',
        ),
        RING,
    ),
    "GraphML nested, with its own direction": (
        graphml(
            '<node id="a"/><node id="box"><graph edgedefault="undirected"><node id="b"/>'
            f'<node id="in"><graph><node id="c"/>{links("bc")}</graph></node>'
            + link("ca", tag='directed="true"')
            + f"</graph></node>{links('ab')}"
        ),
        RING | {("c", "b"): 1},
    ),
    "GraphML with odd attributes": (
        graphml(
            '<node id="a"><data key="n">many</data><data key="nowhere">1</data><port name="p"/>'
            '</node><node id="b"><data key="v">[1, 2]</data></node><node id="c"/>'
            + link("ab", '<data key="ok">maybe</data><data key="g"><y:edge source="z"/></data>')
            + links("bc", "ca"),
            '<key id="n" attr.name="node_for_adding" attr.type="int"><default/></key>'
            '<key id="v" attr.type="vector_float"/><key id="ok" attr.type="boolean"/>'
            '<key id="g" yfiles.type="edgegraphics"/>',
        ),
        RING,
    ),
    "yEd": (
        graphml(
            "".join(
                f'<node id="n{k}"><data key="g"><y:ShapeNode><y:NodeLabel>{name}<y:LabelModel/>'
                "</y:NodeLabel></y:ShapeNode></data></node>"
                for k, name in enumerate("abc")
            )
            + links(("n0", "n1"), ("n1", "n2"), ("n2", "n0")),
            '<key id="g" for="node" yfiles.type="nodegraphics"/>',
        ),
        RING,
    ),
    "GEXF default": (
        gexf(
            links("ab", "ca") + link("bc", attvalues(0, 2)),
            '<attribute id="0" title="flow" type="double"><default>5</default></attribute>',
        ),
        {("a", "b"): 5, ("b", "c"): 2, ("c", "a"): 5},
    ),
    "GEXF leaves out weights of 1": (
        gexf(link("ab", tag='weight="3" type="mutual"') + links("bc", "ca")),
        RING | {("a", "b"): 3, ("b", "a"): 3},
    ),
    "GEXF nested": (
        gexf(
            links("ab", "ca"),
            nodes='<node id="a"><nodes><node id="b"/><node id="c"/></nodes>'
            f"<edges>{links('bc')}</edges></node>",
        ),
        RING,
    ),
    "GEXF with odd attributes": (
        gexf(
            link("ab", attvalues(0, "[1, 2]") + attvalues(1, "x", "y") + attvalues("nowhere", 1))
            + link("bc", '<viz:color hex="#ff0000"/><viz:thickness value="wide"/>')
            + links("ca"),
            '<attribute id="0" title="tags" type="listinteger"/>'
            '<attribute id="1" title="u_for_edge" type="integer"/>',
        ),
        RING,
    ),
    "GML with odd attributes": (
        gml(
            'tag "x" tag "y" graphics [ Line [ point [ x 1 ] point [ x 2 ] ] ] key 0 ok true',
            'größe 1 my-key.2 "[ # ]" note "two\n\nlines" self NaN',
            'Creator "me" Version 2.1 title "a\nring"',
        ),
        RING,
    ),
    "GML edge with its own direction": (gml("directed 0"), RING | {("b", "a"): 1}),
    "Infomap": (
        f"# A ring\n{PAJEK}*Links\n# from to\n1 2 1\n2 3 2\n3 1 3\n",
        {("a", "b"): 1, ("b", "c"): 2, ("c", "a"): 3},
    ),
    "Infomap from 0": ('*Vertices 3\n0 "a"\n1 "b"\n7 "c"\n*Links\n0 1\n1 7\n7 0\n', RING),
    "Infomap without a count": ('*Vertices\n4 "a"\n5 "b"\n6 "c"\n*Arcs\n4 5\n5 6\n6 4\n', RING),
    "Infomap without vertices": ("*Links\n0 5 2\n5 0 3\n", {("0", "5"): 2, ("5", "0"): 3}),
    "Pajek matrix": ('*Vertices 3\n3 "c"\n1 "a"\n2 "b"\n*Matrix\n0 1 0\n0 0 1\n1 0 0\n', RING),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", READ)
def test_a_file_is_read_as_it_declares(file, case):
    content, right = READ[case]
    assert edges_of(cyclemod.read(file(content))) == right


CHANGING = gexf(
    link("ab", attvalues("weight", 1, 9), 'weight="1"') + links("bc", "ca"),
    '<attribute id="weight" title="Weight" type="float"/>',
)
REFUSED = {
    "hyperedges": graphml(f'<node id="a"><graph><hyperedge/></graph></node>{links("aa")}'),
    "another file": graphml(f'<node id="a"><locator/></node>{links("aa")}'),
    "'weight' must hold one real number": graphml(
        NODES + link("ab", '<data key="w">heavy</data>'), WEIGHT_KEY
    ),
    "'Weight' changes in time": CHANGING,
    "one real number": gml("weight 1 weight 2"),
    "same id": gml().replace("id 2", "id 1"),
    "cut short": gml()[:-1],
    "2 graphs": gml() + gml(),
    "line 4: the vertex 2 is listed twice": '*Vertices 3\n1 "a"\n2 "b"\n2 "c"\n*Arcs\n1 2\n',
    "one of the 3 vertices": f"{PAJEK}*Arcs\n1 4\n",
    "3 rows": f"{PAJEK}*Matrix\n0 1 0\n1 0 0\n",
    "memory": f'{PAJEK}*States\n1 1 "x"\n*Links\n1 1\n',
    "layers": "# By layer\n*Multilayer\n1 1 1 2 1\n",
    "bipartite": f"{PAJEK}*Bipartite 3\n1 3\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_refused_by_its_cause(file, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        cyclemod.read(file(REFUSED[cause]))


def test_weights_that_change_in_time_can_be_left_out(file):
    assert edges_of(cyclemod.read(file(CHANGING), weight="none")) == RING


NUMBERED = {("1", "2"): 1, ("2", "3"): 1, ("3", "1"): 1}
DOUBTED = {
    "2 of 3 edges lack the attribute 'weight'": (gml("weight 1e-05"), RING | {("a", "b"): 1e-5}),
    "'label' repeats": (gml().replace('"b"', '"a"'), NUMBERED),
    "'label' is missing": (gml().replace('label "b"', ""), NUMBERED),
    "Labels repeat": (PAJEK.replace('"b"', '"a"') + "*Arcs\n1 2\n2 3\n3 1\n", NUMBERED),
    "not declared": (graphml('<node id="a"/>' + links(*RING)), RING),
    "lacks edgedefault": (graphml(NODES + links(*RING), default=""), RING),
    "all times": (gexf(link("ab", tag='start="1" end="2"') + links("bc", "ca")), RING),
    "2 relations": (f'{PAJEK}*Arcs :1 "x"\n1 2\n*Arcs :2 "y"\n2 3\n3 1\n', RING),
    "several networks": (f"{PAJEK}*Arcslist\n1 2\n2 3\n3 1\n*Vector v\n1\n*Network b\n", RING),
}


@pytest.mark.parametrize("doubt", DOUBTED)
def test_a_doubt_is_a_warning(file, doubt):
    content, right = DOUBTED[doubt]
    with pytest.warns(UserWarning, match=doubt):
        assert edges_of(cyclemod.read(file(content))) == right


def test_node_columns_neither_replace_the_names_in_our_graphml_nor_get_lost(tmp_path):
    columns = ["label", "label_given", "name", "Id", "kind"]
    cells = [[f"{column} of {node}" for column in columns] for node in "12"]
    network = cyclemod.read([("1", "2"), ("2", "1")])
    write_graphml(network.weights, pd.DataFrame(cells, ["1", "2"], columns), path := tmp_path / "g")
    assert nx.read_graphml(path).nodes["1"] == {
        "label": "1",
        "name": "1",
        "label_given_given": "label of 1",
        "label_given": "label_given of 1",
        "name_given": "name of 1",
        "Id_given": "Id of 1",
        "kind": "kind of 1",
    }
    assert edges_of(cyclemod.read(path)) == edges_of(network)
