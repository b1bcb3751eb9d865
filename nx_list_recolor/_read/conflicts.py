"""Read every accepted form of ``conflicts``, still in the caller's labels."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping
from itertools import compress, product, repeat
from operator import contains, eq, itemgetter, not_
from types import FunctionType
from typing import Any, NamedTuple

import networkx as nx
from networkx.classes import reportviews

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.distances import is_number_kind
from nx_list_recolor._read.edge_rules import (
    BadRule,
    Edge,
    EdgeRules,
    Predicate,
    Rule,
    is_symmetric,
    turned,
)
from nx_list_recolor._read.graphs import attribute_default, ordered_nodes, viewed_graph
from nx_list_recolor._read.labels import (
    difference,
    is_collection,
    near_match,
    node_hint,
    warn,
)
from nx_list_recolor._read.node_tables import is_frame, is_table, keys_and_cells
from nx_list_recolor._read.oriented_pairs import FIRST, STORED, OrientedPairs, starts_at
from nx_list_recolor._read.types import Conflicts, Node
from nx_list_recolor.exceptions import InvalidInstance

_SAMPLED = 1024  # edges searched for attributes of first ends, which all edges share
_DATA_VIEWS = reportviews.OutEdgeDataView
_tail, _head = itemgetter(0), itemgetter(1)


class _Entries(NamedTuple):
    edges: list[Edge]
    values: list[Any]
    attribute: str | None = None  # if set, an edge's order means nothing
    firsts: list[Any] | None = None
    cover_parallels: bool = False  # an entry speaks for all edges between its ends


def read_conflicts(
    G: nx.Graph, conflicts: Conflicts, known_nodes: Iterable[object], budget: Budget
) -> EdgeRules:
    """Return the rule of each edge that has one.

    Edges at a node outside `G` are skipped if the node is in the graph that
    `G` views or in a table among `known_nodes`, so that subgraphs work.
    """
    given: Any = _stored_rules(G) if conflicts is None else conflicts
    if isinstance(given, _DATA_VIEWS) and isinstance(given._data, str):
        entries = _view_entries(G, given, known_nodes, budget)
    elif isinstance(given, str):
        entries = _attribute_entries(G, given, budget)
    elif is_frame(given):
        raise InvalidInstance(
            "conflicts: pass one column of the table, with the edges as its index, "
            "as in table.set_index(['u', 'v'])['distance']"
        )
    elif hasattr(given, "items") and not isinstance(given, reportviews.OutEdgeView):
        entries = _mapping_entries(G, given, known_nodes, budget)
    else:
        return _rule_of_all(G, given, budget)

    book = EdgeRules(budget, is_directed=entries.attribute is None)
    numbers = _read_rules(book, entries, budget)
    edges = _first_end_first(G, book, entries, numbers, budget)
    if -1 in numbers:
        edges = list(compress(edges, map((-1).__ne__, numbers)))
        numbers = [number for number in numbers if number >= 0]
    if G.is_multigraph() and not entries.cover_parallels:
        _warn_of_plain_parallels(G, book.rules, edges, numbers)
    book.numbers = by_edge = dict(zip(edges, numbers))
    budget.check()
    if len(by_edge) < len(edges) or not by_edge.keys().isdisjoint(map(turned, edges)):
        return _merged(book, edges, numbers, budget)
    return book


def _stored_rules(G: nx.Graph) -> str | None:
    """Return the name of the edge attribute that the graph says its rules are in."""
    name = G.graph.get(STORED)
    if isinstance(name, str) and any(name in data for *_, data in G.edges(data=True)):
        return name
    data: Any = next((x for near in G._adj.values() for x in near.values()), {})
    if G.is_multigraph():
        data = next(iter(data.values()), {})
    # As in a graph that lost its attributes, or one from a DIMACS file of distances.
    name = "weight" if G.graph.get("format") == "band" else STORED
    if name in data:
        warn(
            f"the edges have rules in the attribute {name!r}, but only equal colors "
            f"clash; pass conflicts={name!r} to use them, or conflicts={{}} not to"
        )
    return None


def _rule_of_all(G: nx.Graph, given: Any, budget: Budget) -> EdgeRules:
    book = EdgeRules(budget)
    if given is None:
        return book
    if is_collection(type(given)) or not (
        callable(given) or is_number_kind(type(given))
    ):
        raise InvalidInstance(
            "conflicts must be a mapping from edge to rule, the name of an edge "
            f"attribute, a distance or a function, not {type(given).__name__}"
        )
    book.numbers = None
    try:
        is_blank = book.read(given) < 0
    except BadRule as error:
        raise error.on(book.edge_with(G, 0)) from None
    return EdgeRules(budget) if is_blank or not book.edge_with(G, 0) else book


def _attribute_entries(G: nx.Graph, name: str, budget: Budget) -> _Entries:
    edges, values, firsts, first = [], [], [], name + FIRST
    default = attribute_default(G, "edge", name)
    seen, is_multigraph = set(), G.is_multigraph()
    for u, neighbors in G._adj.items():  # much faster than G.edges(data=True)
        budget.check()
        seen.add(u)
        found = neighbors.items()
        if is_multigraph:
            found = [(v, data) for v, parallel in found for data in parallel.values()]
        for v, data in found:
            if (name in data or default is not None) and v not in seen:
                edges.append((u, v))
                values.append(data.get(name, default))
                firsts.append(data.get(first))
    anywhere = (name in data for _, _, data in viewed_graph(G).edges(data=True))
    if not edges and G.number_of_edges() and not any(anywhere):
        raise InvalidInstance(f"conflicts: no edge has the attribute {name!r}")
    return _Entries(edges, values, name, firsts)


def _view_entries(
    G: nx.Graph, view: Any, known_nodes: Iterable[object], budget: Budget
) -> _Entries:
    """Read ``H.edges(data=name)``, which is None wherever the name is wrong."""
    name, H = view._data, view._viewer._graph
    rows, data = [], []
    for row in view:  # its length would take a pass of its own
        budget.check()
        rows.append(row)
        data.append(H._adj[row[0]][row[1]])
    if H.is_multigraph():
        data = [next(iter(parallel.values())) for parallel in budget.paced(data)]
    default = attribute_default(H, "edge", name)
    values = [default if row[-1] is None else row[-1] for row in rows]
    if rows and all(value is None for value in values):
        _attribute_entries(H, name, budget)
    edges = [row[:2] for row in rows]
    keep = _edges_of(G, edges, [H, *known_nodes], budget)
    columns = edges, values, [x.get(name + FIRST) for x in data]
    edges, values, firsts = (list(compress(column, keep)) for column in columns)
    return _Entries(edges, values, name, firsts)


def _mapping_entries(
    G: nx.Graph, conflicts: Any, known_nodes: Iterable[object], budget: Budget
) -> _Entries:
    factory = getattr(conflicts, "default_factory", None)
    if isinstance(factory, FunctionType) and len(conflicts) < G.number_of_edges():
        warn(
            "conflicts: the default of a defaultdict is not used, so on edges that "
            "are not among its keys the ends just differ"
        )
    if type(conflicts) is dict:
        edges, values = list(conflicts), list(conflicts.values())
    elif is_table(conflicts):
        edges, values = keys_and_cells(conflicts, budget)
    else:
        items = list(conflicts.items())
        edges, values = list(map(_tail, items)), list(map(_head, items))
    budget.check()
    are_plain = set(map(type, edges)) == {tuple} and set(map(len, edges)) == {2}
    if not are_plain:
        edges = [_as_edge(G, key) for key in edges]
    if not all(keep := _edges_of(G, edges, known_nodes, budget)):
        edges, values = list(compress(edges, keep)), list(compress(values, keep))
    return _Entries(edges, values, None, _named_firsts(G, edges, values), are_plain)


def _named_firsts(
    G: nx.Graph, edges: list[Edge], values: list[Any]
) -> list[Any] | None:
    """Find the first ends of pairs that `nx.get_edge_attributes` took from `G`."""

    def attributes(u: Node, v: Node) -> Iterable[Mapping[Any, Any]]:
        return G._adj[u][v].values() if G.is_multigraph() else [G._adj[u][v]]

    names = {
        key.removesuffix(FIRST)
        for edge in edges[:_SAMPLED]
        for data in attributes(*edge)
        for key in data
        if isinstance(key, str) and key.endswith(FIRST)
    }

    def first(edge: Edge, value: Any) -> Any:
        for data, name in product(attributes(*edge), names):
            if data.get(name) is value:
                return data.get(name + FIRST)
        return None

    return list(map(first, edges, values)) if names else None


def _as_edge(G: nx.Graph, key: Any) -> Edge:
    lengths = (2, 3) if G.is_multigraph() else (2,)
    if not (isinstance(key, tuple) and len(key) in lengths):
        hint = node_hint(key, G.edges()) if isinstance(key, str) else ""
        raise InvalidInstance(f"conflicts: key {key!r} is not an edge (u, v){hint}")
    return key[0], key[1]


def _edges_of(
    G: nx.Graph, edges: list[Edge], known_nodes: Iterable[object], budget: Budget
) -> list[bool]:
    """Tell which of `edges` join two nodes of `G`, and refuse the unknown ones."""
    tails, heads = list(map(_tail, edges)), list(map(_head, edges))
    keep = list(map(contains, map(G._adj.get, tails, repeat(())), budget.paced(heads)))
    if not all(keep):
        _check_outside(G, compress(budget.paced(edges), map(not_, keep)), known_nodes)
    if any(map(eq, tails, heads)):
        keep = [kept and u != v for kept, u, v in zip(keep, tails, heads)]
    return keep


def _keys_of(table: Any) -> Container[Any]:
    if isinstance(table, Mapping | nx.Graph | reportviews.NodeDataView):
        return table
    return table.index if hasattr(table, "iloc") else ()


def _check_outside(
    G: nx.Graph, edges: Iterable[Edge], known_nodes: Iterable[object]
) -> None:
    whole, known = viewed_graph(G), list(map(_keys_of, known_nodes))
    strangers: dict[Node, Edge] = {}
    for edge in edges:
        for node in edge:
            if node not in whole and node not in strangers:
                strangers[node] = edge
                if not any(node in nodes for nodes in known):
                    raise InvalidInstance(
                        f"conflicts: {edge!r} is not an edge of G{node_hint(node, G)}"
                    )
        if edge[0] in G and edge[1] in G and not whole.has_edge(*edge):
            raise InvalidInstance(f"conflicts: {edge!r} is not an edge of G")
    if match := near_match(strangers, G):
        warn(
            f"conflicts: {strangers[match[0]]!r} is skipped, as it is not an edge of "
            f"G; {difference(*match)}"
        )


def _read_rules(book: EdgeRules, entries: _Entries, budget: Budget) -> list[int]:
    """Return each entry's rule number, reading what entries share only once."""
    values = entries.values
    kinds = set(map(type, values))
    by_value = bool not in kinds and all(map(_hashes_by_value, kinds))
    keys = values if by_value else list(map(id, values))
    numbers = dict(zip(keys, values))
    for index, (key, value) in enumerate(numbers.items()):
        if not index % 1024:
            budget.check()
        try:
            if is_frame(value):  # iterating would give the names of its columns
                raise BadRule(
                    "has a table as its rule; if each row is a forbidden pair, pass "
                    "list(table.itertuples(index=False))"
                )
            numbers[key] = book.read(value)
        except BadRule as error:
            raise error.on(entries.edges[keys.index(key)]) from None
    return list(map(numbers.__getitem__, keys))


def _hashes_by_value(kind: type) -> bool:
    return is_number_kind(kind) and kind.__module__ in ("builtins", "numpy")


def _first_end_first(
    G: nx.Graph, book: EdgeRules, entries: _Entries, numbers: list[int], budget: Budget
) -> list[Edge]:
    edges, values, name, firsts, _ = entries
    if firsts is None and not any(
        issubclass(kind, OrientedPairs) for kind in set(map(type, values))
    ):
        return edges
    one_way = set()
    for number, rule in enumerate(book.rules):
        if isinstance(rule, frozenset):
            budget.check()
            if not is_symmetric(rule, budget):
                one_way.add(number)
    unmarked = []
    for i in compress(range(len(edges)), map(one_way.__contains__, numbers)):
        if not i % 1024:
            budget.check()
        try:
            stays = starts_at(G, *edges[i], values[i], firsts[i] if firsts else None)
        except BadRule as error:
            raise error.on(edges[i]) from None
        if stays is None:
            unmarked.append(i)
        elif not stays:
            edges[i] = turned(edges[i])
    if unmarked and name is not None:
        rank = {v: i for i, v in enumerate(ordered_nodes(G))}
        for i in unmarked:
            if rank[edges[i][0]] > rank[edges[i][1]]:
                edges[i] = turned(edges[i])
        _warn_of_one_way_pairs(name, edges[unmarked[0]])
    return edges


def _warn_of_one_way_pairs(name: str, edge: Edge) -> None:
    warn(
        f"conflicts: edge {edge!r} has one-way pairs in the attribute {name!r}. They "
        f"are read with the color of {edge[0]!r} first, but copying or relabeling a "
        "graph can turn an edge round. Wrap them in OrientedPairs((u, v), pairs), "
        f"name their first end in the edge attribute {name + FIRST!r}, or pass "
        "conflicts as a mapping {(u, v): pairs}"
    )


def _warn_of_plain_parallels(
    G: nx.MultiGraph, rules: list[Rule], edges: list[Edge], numbers: list[int]
) -> None:
    """Warn where a parallel edge without a rule might be meant to keep ends apart."""
    lax = {k for k, x in enumerate(rules) if isinstance(x, Predicate) or x == 0}
    counts = Counter(map(frozenset, edges)) if lax else Counter()
    for u, v in compress(edges, map(lax.__contains__, numbers)):
        if counts[frozenset((u, v))] < len(G._adj[u][v]):
            warn(
                f"conflicts: edge {(u, v)!r} has a parallel edge without a rule, which "
                "is ignored; give that one a rule too if the ends must also differ"
            )
            return


def _merged(
    book: EdgeRules, edges: list[Edge], numbers: list[int], budget: Budget
) -> EdgeRules:
    """Let all the rules of an edge hold, if it is parallel or named both ways."""
    by_edge: dict[Edge, int] = {}
    for edge, number in zip(budget.paced(edges), numbers):
        if is_turned := turned(edge) in by_edge:
            edge = turned(edge)
        if edge in by_edge and (is_turned or by_edge[edge] != number):
            number = book.merge(by_edge[edge], number, turn_second=is_turned)
        by_edge[edge] = number
    merged = EdgeRules(budget)  # without the rules that no edge has any more
    new = {k: merged.add(book.rules[k]) for k in dict.fromkeys(by_edge.values())}
    merged.numbers = {edge: new[k] for edge, k in by_edge.items()}
    return merged
