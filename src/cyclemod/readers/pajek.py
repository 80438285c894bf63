"""Pajek files. networkx's reader skips lists and misreads files with both arcs and edges."""

import re

import numpy as np

from cyclemod._utils import limits
from cyclemod.options import UNWEIGHTED, NetworkOptions
from cyclemod.readers.edges import Edges, check_weights, matrix_weights
from cyclemod.readers.source import Source
from cyclemod.readers.tables.numbers import looks_numeric

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')


class _Parser:
    def __init__(self) -> None:
        self.names: list[str] = []
        #: Source, target, weight, whether it is undirected, and its line.
        self.edges: list[tuple[int, int, float, bool, int]] = []
        self.section, self.matrix_row = "", 0

    def node(self, token: str) -> int:
        if not (token.isdecimal() and 1 <= int(token) <= len(self.names)):
            raise ValueError(f"{token!r} is not a vertex number from 1 to {len(self.names)}")
        return int(token) - 1

    def start_section(self, tokens: list[str]) -> None:
        self.section, self.matrix_row = tokens[0][1:].lower(), 0
        if self.section == "vertices":
            if len(tokens) < 2 or not tokens[1].isdecimal() or self.names:
                raise ValueError("*Vertices must come once, with the number of vertices")
            limits.check("nodes", int(tokens[1]), limits.NODES)
            self.names = [str(number + 1) for number in range(int(tokens[1]))]

    def take(self, tokens: list[str], line: int) -> None:
        undirected = self.section.startswith("edges")
        if self.section == "vertices":
            self.names[self.node(tokens[0])] = tokens[:2][-1]
        elif self.section in ("arcs", "edges"):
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
            if len(tokens) != len(self.names) or self.matrix_row == len(tokens):
                raise ValueError(f"the matrix must have {len(self.names)} rows and columns")
            values = enumerate(map(float, tokens))
            self.edges += [(self.matrix_row, k, value, False, line) for k, value in values if value]
            self.matrix_row += 1
        else:
            raise ValueError(f"*{self.section} is not a section that we read")


def read_pajek(source: Source, options: NetworkOptions) -> Edges:
    parser = _Parser()
    for number, line in enumerate(source.text(limits.DOCUMENT_BYTES).split("\n"), start=1):
        tokens = [quoted or bare for quoted, bare in _TOKEN.findall(line)]
        if not tokens or tokens[0].startswith("%"):
            continue
        if tokens[0].lower() in ("*partition", "*vector", "*permutation", "*cluster"):
            break  # A project file goes on with data about the vertices.
        try:
            parser.start_section(tokens) if tokens[0][:1] == "*" else parser.take(tokens, number)
        except ValueError as error:
            raise source.error(str(error), number) from None
    sources, targets, weights, undirected, lines = np.array(parser.edges).reshape(-1, 5).T
    check_weights(abs(weights) if options.kind == "rates" else weights, lines, source.error)
    names = parser.names
    given = "not used" if options.weight == UNWEIGHTED else "the weights"
    notes = [f"Read {source.name} as Pajek; the lines' values are {given}."]
    if len(set(names)) < len(names):
        names = [str(number + 1) for number in range(len(names))]
        notes.append("Labels repeat, so nodes are named by their numbers.")
    return Edges(names, sources, targets, matrix_weights(weights, options), notes, undirected > 0)
