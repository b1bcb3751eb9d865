"""Read graphs in the DIMACS coloring format, with its COLOR02 extensions."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import networkx as nx

from nx_list_recolor._read.types import Color
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._cells import as_integer, check_point, read_integer
from nx_list_recolor.readwrite._dimacs_binary import matrix_edges, split_binary
from nx_list_recolor.readwrite._table import Row
from nx_list_recolor.readwrite._text import Input, Text, decoded, quote, read_data

__all__ = ["read_dimacs"]

_FORMATS = ("edge", "edges", "col", "band")
# These describe how the graph was generated.
_IGNORED_KINDS = ("d", "v", "x")


def read_dimacs(
    path: Input,
    *,
    default_colors: Iterable[Color] | None = None,
    max_nodes: int = 1_000_000,
    encoding: str | None = None,
) -> nx.Graph:
    r"""Read a graph, and any lists of colors, from a DIMACS ``.col`` file.

    Parameters
    ----------
    path : str, path-like or file
        The file, as text or in the binary form of ``.col.b``. It may be
        gzipped. An open file is left open.
    default_colors : iterable of colors, optional
        The list of each node that has no ``f`` line. The format lets such a
        node take any color without saying which colors exist, so by default
        it gets no ``colors`` attribute.
    max_nodes : int, default 1,000,000
        Refuse a header that claims more nodes than this.
    encoding
        As for `read_coloring`.

    Returns
    -------
    networkx.Graph
        Its nodes are the ints 1 to n. ``f`` lines give the node attribute
        ``colors``, a list. Weights on ``n`` and ``e`` lines give the node and
        edge attribute ``weight``. The graph attribute ``format`` is the word
        after ``p``, or ``"edge"`` if there is none.

    Raises
    ------
    InvalidInstance
        If a line is malformed, names a node outside 1 to n, or contradicts an
        earlier one, if a binary matrix is damaged, or if n exceeds `max_nodes`.

    Warns
    -----
    UserWarning
        If there are fewer edges than the header claims, as in a file that was
        cut short. A header that counts each edge twice is taken as right.

    Notes
    -----
    Self-loops are dropped and repeated edges are merged.

    In a ``p band`` file, an edge's weight is the least distance between the
    colors of its ends, so solve it with ``conflicts="weight"``. A node's weight
    is how many colors it needs; the solvers give each node one.

    Time and memory are linear in the size of the file and of the graph.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO("p edge 3 2\ne 1 2\ne 2 3\nf 2 1 3\n")
    >>> G = nlr.read_dimacs(file, default_colors=[1, 2, 3])
    >>> list(G.edges)
    [(1, 2), (2, 3)]
    >>> dict(G.nodes(data="colors"))
    {1: [1, 2, 3], 2: [1, 3], 3: [1, 2, 3]}
    """
    if default_colors is not None:
        if isinstance(default_colors, str) or not isinstance(default_colors, Iterable):
            raise InvalidInstance(
                "default_colors must be a collection of colors, such as range(1, 5), "
                f"not {default_colors!r}"
            )
        default_colors = list(default_colors)
    text, data = read_data(path)
    matrix = None
    if isinstance(data, bytes):
        data, matrix = split_binary(data)
    text = decoded(text, data, encoding)
    rows = _rows_from_header(text)
    header = next(rows)
    G, claimed_edges = _empty_graph(text, header, max_nodes)
    edge_lines = 0
    for row in rows:
        _add_row(text, G, row)
        edge_lines += row.cells[0] == "e"
    if matrix is not None:
        G.add_edges_from(matrix_edges(text.name, matrix, len(G)))
    elif edge_lines < claimed_edges and 2 * edge_lines != claimed_edges:
        text.warn(
            header.line,
            f"the header claims {claimed_edges} edges but the file has {edge_lines}; "
            "it may have been cut short",
        )
    if default_colors is not None:
        for attributes in G.nodes.values():
            attributes.setdefault("colors", list(default_colors))
    return G


def _rows_from_header(text: Text) -> Iterator[Row]:
    """Yield the ``p`` line, then each later line that holds data."""
    lines = enumerate(text.lines(), 1)
    for line, content in lines:
        if header := re.match(r"\s*p([\s,;]+)\w+[\s,;]+[-+\d]", content, re.I):
            break
        # Anything else above the header is a comment or a title.
        if re.match(r"\s*[efn][\s,;]+\d+[\s,;]+\d", content, re.I):
            raise text.error(line, "data before the header 'p edge NODES EDGES'")
    else:
        raise text.error(1, "the file has no header 'p edge NODES EDGES'")
    delimiter = header[1].strip()[:1] or " "
    yield Row(line, content.lower().replace(delimiter, " ").split())
    for line, content in lines:
        words = content.lower().replace(delimiter, " ").split()
        if words and words[0][0] not in "c#%" and words[0] not in _IGNORED_KINDS:
            if delimiter == ";":
                check_point(text, line, words[-1])
            yield Row(line, words)


def _empty_graph(text: Text, header: Row, max_nodes: int) -> tuple[nx.Graph, int]:
    """Return the header's nodes as a graph, and its count of edges."""
    line, words = header
    if len(words) == 3 and as_integer(words[1]) is not None:
        words = ["p", "edge", *words[1:]]  # the CoRe Challenge names no format
    if len(words) != 4 or words[1] not in _FORMATS:
        raise text.error(
            line,
            f"expected 'p {'|'.join(_FORMATS)} NODES EDGES', "
            f"not {quote(' '.join(words))}",
        )
    nodes = read_integer(text, line, words[2], "number of nodes")
    edges = read_integer(text, line, words[3], "number of edges")
    if nodes < 0 or edges < 0:
        raise text.error(line, "the header has a negative count")
    if nodes > max_nodes:
        raise text.error(
            line,
            f"the header claims {nodes:,} nodes, over the limit of {max_nodes:,}; "
            "if that is right, raise max_nodes",
        )
    G: nx.Graph = nx.Graph(format=words[1])
    G.add_nodes_from(range(1, nodes + 1))
    return G, edges


def _add_row(text: Text, G: nx.Graph, row: Row) -> None:
    line, words = row
    match words:
        case ["e", first, second, *rest] if len(rest) <= 1:
            u, v = _node(text, G, line, first), _node(text, G, line, second)
            weight = _weight(text, line, rest[0]) if rest else None
            if u != v:
                G.add_edge(u, v)
                if weight is not None:
                    _set_once(text, row, G.edges[u, v], "weight", weight)
        case ["n", node, word]:
            attributes = G.nodes[_node(text, G, line, node)]
            _set_once(text, row, attributes, "weight", _weight(text, line, word))
        case ["f", node, *rest]:
            attributes = G.nodes[_node(text, G, line, node)]
            colors = dict.fromkeys(read_integer(text, line, c, "color") for c in rest)
            # A repeat may give the same colors in another order.
            if "colors" not in attributes or set(attributes["colors"]) != set(colors):
                _set_once(text, row, attributes, "colors", list(colors))
        case ["p", *_]:
            raise text.error(line, "a second header; a file holds one graph")
        case _:
            raise text.error(
                line,
                "expected 'e NODE NODE [WEIGHT]', 'n NODE WEIGHT' or "
                f"'f NODE COLOR...', not {quote(' '.join(words))}",
            )


def _node(text: Text, G: nx.Graph, line: int, word: str) -> int:
    node = read_integer(text, line, word, "node")
    if node not in G:
        raise text.error(line, f"node {node} is outside the header's 1 to {len(G)}")
    return node


def _weight(text: Text, line: int, word: str) -> float:
    if (integer := as_integer(word)) is not None:
        return integer
    with suppress(ValueError):
        if math.isfinite(weight := float(word)):
            return int(weight) if weight.is_integer() else weight
    raise text.error(line, f"the weight must be a number, not {quote(word)}")


def _set_once(
    text: Text, row: Row, attributes: dict[str, Any], name: str, value: object
) -> None:
    if attributes.setdefault(name, value) != value:
        raise text.error(
            row.line,
            f"{quote(' '.join(row.cells))} contradicts an earlier line, which gave "
            f"{name} {quote(attributes[name])}",
        )
