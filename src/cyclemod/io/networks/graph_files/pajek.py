"""Pajek files, and Infomap's dialect. networkx skips lists and misreads mixed arcs and edges."""

import re

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.messages import warn
from cyclemod.io.networks.edges import Edges, check_weights, matrix_weights
from cyclemod.io.source import Source
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.options import UNWEIGHTED, NetworkOptions

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
#: Writers do not escape a quote in a label, which so runs on until the rest of the line is regular.
_VERTEX = re.compile(r'\s*(\d+)\s+"(.*?)"(?:\s+(?:"[^"]*"|[^\s"]+))*+\s*')
_ABOUT_VERTICES = ("partition", "vector", "permutation", "cluster")
#: Infomap's sections that hold something other than plain edges.
_NOT_EDGES = {
    **dict.fromkeys(("states", "contexts"), "a network with memory"),
    **dict.fromkeys(("multilayer", "multiplex", "intra", "inter"), "a network of several layers"),
    "paths": "paths",
    "bipartite": "a bipartite network, whose links have no stated direction",
}
#: The sections that a file may start with.
OPENINGS = ("network", "vertices", "nodes", "arcs", "edges", "links", *_NOT_EDGES)


class _Parser:
    def __init__(self) -> None:
        #: Each vertex's label, by its number.
        self.labels: dict[int, str] = {}
        #: How many vertices the file declares. Infomap's need not.
        self.count: int | None = None
        #: Source and target by number, weight, whether it is undirected, and its line.
        self.edges: list[tuple[int, int, float, bool, int]] = []
        self.section, self.matrix_row = "", 0
        self.relations: set[str] = set()

    def node(self, token: str) -> int:
        if not token.isdecimal():
            raise ValueError(f"{token!r} is not a vertex number")
        number = int(token)
        if number not in self.labels:
            if self.count is not None:
                raise ValueError(f"{token!r} is not the number of one of the {self.count} vertices")
            self.labels[number] = str(number)
        return number

    def start_section(self, tokens: list[str]) -> None:
        self.end_section()
        self.section, self.matrix_row = tokens[0][1:].lower(), 0
        if self.section in _NOT_EDGES:
            raise ValueError(
                f"{tokens[0]} holds {_NOT_EDGES[self.section]}; list plain edges under *Arcs"
            )
        if self.section in ("vertices", "nodes"):
            self.section = "vertices"
            if self.labels or (len(tokens) > 1 and not tokens[1].isdecimal()):
                raise ValueError("*Vertices must come once and first, with the number of vertices")
            if len(tokens) > 1:
                self.count = int(tokens[1])
                limits.check("nodes", self.count, limits.NODES)
        elif len(tokens) > 1 and tokens[1].startswith(":"):
            self.relations.add(tokens[1])

    def end_section(self) -> None:
        """Add the vertices that were counted and not listed. A full list may use any numbers."""
        if self.section == "matrix" and self.matrix_row < len(self.labels):
            raise ValueError(f"the matrix must have {len(self.labels)} rows and columns")
        if self.section != "vertices" or self.count is None or len(self.labels) == self.count:
            return
        if strangers := [number for number in self.labels if not 1 <= number <= self.count]:
            raise ValueError(f"the vertex {strangers[0]} is not a number from 1 to {self.count}")
        self.labels = {k: self.labels.get(k, str(k)) for k in range(1, self.count + 1)}

    def take_vertex(self, tokens: list[str]) -> None:
        if not tokens[0].isdecimal():
            raise ValueError(f"{tokens[0]!r} is not a vertex number")
        number, label = int(tokens[0]), tokens[:2][-1].replace("&#34;", '"')
        if self.labels.get(number, label) != label:
            raise ValueError(
                f"the vertex {number} is listed twice, as {self.labels[number]!r} and {label!r}"
            )
        self.labels[number] = label

    def take(self, tokens: list[str], line: int) -> None:
        undirected = self.section.startswith("edges")
        if self.section == "vertices":
            self.take_vertex(tokens)
        elif self.section in ("arcs", "edges", "links"):
            if len(tokens) < 2:
                raise ValueError("an edge needs two vertices")
            weight = float(tokens[2]) if len(tokens) > 2 and looks_numeric(tokens[2]) else 1.0
            self.edges.append(
                (self.node(tokens[0]), self.node(tokens[1]), weight, undirected, line)
            )
        elif self.section in ("arcslist", "edgeslist"):
            first, *others = map(self.node, tokens)
            self.edges += [(first, other, 1.0, undirected, line) for other in others]
        elif self.section == "matrix":
            numbers = sorted(self.labels)
            if len(tokens) != len(numbers) or self.matrix_row == len(numbers):
                raise ValueError(f"the matrix must have {len(numbers)} rows and columns")
            row, values = numbers[self.matrix_row], zip(numbers, map(float, tokens), strict=True)
            self.edges += [(row, column, value, False, line) for column, value in values if value]
            self.matrix_row += 1
        else:
            raise ValueError(f"*{self.section} is not a section that we read")


def _parse(source: Source) -> _Parser:
    parser, number = _Parser(), 0
    lines = source.text(limits.DOCUMENT_BYTES).split("\n")
    try:
        for number, line in enumerate(lines, start=1):
            tokens = [quoted or bare for quoted, bare in _TOKEN.findall(line)]
            if parser.section == "vertices" and (vertex := _VERTEX.fullmatch(line)):
                tokens = list(vertex.groups())
            if not tokens or tokens[0].startswith(("%", "#")):
                continue
            if not tokens[0].startswith("*"):
                parser.take(tokens, number)
            elif tokens[0][1:].lower() not in _ABOUT_VERTICES:
                parser.start_section(tokens)
            else:  # A project file goes on with data about the vertices.
                if any(rest.lstrip().lower().startswith("*network") for rest in lines[number:]):
                    warn(f"{source.name} holds several networks, and only the first was read.")
                break
        parser.end_section()
    except ValueError as error:
        raise source.error(str(error), number) from None
    return parser


def read_pajek(source: Source, options: NetworkOptions) -> Edges:
    parser = _parse(source)
    place = {number: position for position, number in enumerate(parser.labels)}
    sources, targets = ([place[int(edge[end])] for edge in parser.edges] for end in (0, 1))
    weights, undirected, lines = np.array([edge[2:] for edge in parser.edges]).reshape(-1, 3).T
    check_weights(abs(weights) if options.kind == "rates" else weights, lines, source.error)
    names = list(parser.labels.values())
    given = "not used" if options.weight == UNWEIGHTED else "the weights"
    notes = [f"Read {source.name} as Pajek; the lines' values are {given}."]
    if len(set(names)) < len(names):
        names = list(map(str, parser.labels))
        warn(f"Labels repeat in {source.name}, so nodes are named by their numbers.")
    if len(parser.relations) > 1:
        warn(f"The {len(parser.relations)} relations of {source.name} were added up.")
    weights, numbers = matrix_weights(weights, options), list(parser.labels)
    return Edges(names, sources, targets, weights, notes, undirected > 0, numbers=numbers)
