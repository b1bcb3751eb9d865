"""What is written around the nodes of each kind of picture, and which stand out."""

from collections.abc import Iterable, Mapping
from string import ascii_uppercase
from typing import Any

import networkx as nx

from nx_list_recolor._read.labels import is_collection, node_hint, stable_key
from nx_list_recolor._read.node_tables import is_table
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor.drawing._edges import Edges, edge_kinds
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._palette import Palette
from nx_list_recolor.drawing._panel import Panel
from nx_list_recolor.drawing._style import Style
from nx_list_recolor.drawing._text import label_text, set_text
from nx_list_recolor.exceptions import InvalidInstance

_ARGUMENTS = {
    "confine": "the ringed nodes block one another's way",
    "winding": "along the ringed nodes, the two colorings wind differently",
    "degree": "on the ringed nodes, the two colorings differ in degree",
    "pin": "one of the ringed nodes must move, but the others hold all its colors",
    "order": "two of the ringed nodes swap sides, but have no room to pass",
}


def instance_panel(
    layout: Layout,
    style: Style,
    checker: Checker,
    shown: Iterable[Color],
    palette: Mapping[Any, Any] | None,
    with_labels: bool,
) -> Panel:
    distinct = {id(colors): colors for colors in checker.lists.values()}
    edges = Edges(layout, style, edge_kinds(layout, checker))
    panel = Panel(layout, Palette(shown, distinct.values(), palette), style, edges)
    if with_labels and distinct:
        panel.names = {node: label_text(node) for node in layout.nodes}
        texts = {key: set_text(colors) for key, colors in distinct.items()}
        # Abbreviated lists can differ and still read the same.
        (first, text), *others = ((distinct[key], texts[key]) for key in texts)
        off = dict.fromkeys(checker.may_be_off, " or OFF")
        if len(off) in (0, len(checker.lists)) and all(
            t == text and _same_colors(colors, first) for colors, t in others
        ):
            panel.caption = f"every list is {text}{' or OFF' * bool(off)}"
        else:
            notes = checker.lists.items()
            panel.notes = {v: texts[id(x)] + off.get(v, "") for v, x in notes}
    return panel


def argument_of(certificate: Any) -> str:
    """Return a caption for the last of a certificate's steps."""
    try:
        kind = certificate["steps"][-1]["step"]
        return _ARGUMENTS.get(kind, "no moves of the ringed nodes reach the target")
    except (LookupError, TypeError):
        raise InvalidInstance("nodes is a damaged certificate") from None


def _same_colors(a: Iterable[Color], b: Iterable[Color]) -> bool:
    if isinstance(a, range) and isinstance(b, range):
        return a == b
    return set(a) == set(b)


def e_node_name(node: Node) -> str:
    """Return A, B, ..., Z, AA for 0, 1, ..., since colors are often numbers too."""
    if type(node) is not int or not 0 <= node < 10**9:
        return label_text(node)
    rest, last = divmod(node, len(ascii_uppercase))
    return (e_node_name(rest - 1) if rest else "") + ascii_uppercase[last]


def encoding_notes(H: nx.Graph, nodes: list[Node]) -> tuple[dict[Node, str], set[Node]]:
    """Return the text under each e-node, and the e-nodes that hold an end."""
    notes, holders = {}, set()
    for node in nodes:
        data = H.nodes[node]
        lines = [end for end in ("initial", "target") if data.get(end)]
        if lines:
            holders.add(node)
        if "EN" in data:
            if not is_collection(type(data["EN"])):
                raise InvalidInstance(f"H: EN of node {node!r} is not a set of e-nodes")
            members = sorted(data["EN"], key=stable_key)
            merged = [e_node_name(x) + "\N{PRIME}" for x in members]
            lines.insert(0, f"EN {set_text(merged)}")
        if lines:
            notes[node] = "\n".join(lines)
    return notes, holders


def node_set(G: nx.Graph, nodes: Any, argument: str) -> set[Node]:
    if is_table(nodes) and nodes.ndim == 1 and nodes.dtype.kind == "b":
        nodes = [node for node, is_in in nodes.dropna().items() if is_in]
    if not isinstance(nodes, Iterable):
        raise InvalidInstance(f"{argument} must be an iterable of nodes, not {nodes!r}")
    found = set()
    for node in nodes:
        if node not in G:
            hint = node_hint(node, G)
            raise InvalidInstance(f"{argument}: {node!r} is not in G{hint}")
        found.add(node)
    return found
