"""Hatanaka, Ito and Zhou's dynamic program on caterpillars, step by step.

To decide an instance, call `is_list_recolorable`: it runs a compiled form of
the same program on any forest of caterpillars.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator
from functools import reduce
from itertools import chain, islice
from operator import or_
from typing import Any

import networkx as nx
import numpy as np

from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import caterpillars, find_components, from_far_end
from nx_list_recolor._index.indexing import index_problem
from nx_list_recolor._read.color_lists import each_once
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.shared_lists import in_order
from nx_list_recolor._read.types import Color, Coloring, Graph, Lists, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor.exceptions import InvalidInstance

__all__ = [
    "caterpillar_encoding",
    "caterpillar_encodings",
    "caterpillar_order",
    "is_caterpillar",
]

_LONGEST_SPINE_LIST = 1_000


@dispatchable()
def is_caterpillar(G: Graph) -> bool:
    """Tell whether `G` is a tree in which a path passes within one edge of every node.

    Parameters
    ----------
    G : networkx.Graph
        An undirected graph. Parallel edges and self-loops are ignored.

    Returns
    -------
    bool
        False for the null graph and for a disconnected graph.

    Notes
    -----
    Caterpillars are the connected graphs of pathwidth at most one [1]_. The
    test takes linear time.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), section 4. See :doc:`/paper`.

    Examples
    --------
    >>> nlr.is_caterpillar(nx.star_graph(5))
    True
    >>> nlr.is_caterpillar(nx.balanced_tree(3, 2))
    False
    """
    return len(_spine_orders(G)) == 1


@dispatchable()
def caterpillar_order(G: Graph) -> list[Node]:
    """Return the nodes of a caterpillar in the order of the dynamic program.

    A caterpillar is a path, the *spine*, with leaves attached. The spine starts and
    ends at a node of degree one. Each spine node is followed by its leaves, and
    then by the next spine node.

    Parameters
    ----------
    G : networkx.Graph
        A caterpillar.

    Returns
    -------
    list of nodes

    Raises
    ------
    InvalidInstance
        If `G` is not a caterpillar.

    Notes
    -----
    This is v_1, ..., v_n of [1]_, found in linear time.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), section 4. See :doc:`/paper`.

    Examples
    --------
    >>> G = nx.path_graph("abcd")
    >>> G.add_edge("b", "leaf")
    >>> nlr.caterpillar_order(G)
    ['a', 'b', 'leaf', 'c', 'd']
    """
    if len(orders := _spine_orders(G)) != 1:
        raise InvalidInstance("G is not a caterpillar")
    return [node for node, _ in orders[0]]


@dispatchable(returns_graph=True)
def caterpillar_encoding(
    G: Graph, lists: Lists, source: Coloring, target: Coloring | None = None
) -> nx.Graph:
    """Return the encoding graph H_n of a caterpillar, with no reductions.

    Take the colorings that `source` can reach, and merge those that reach each
    other without moving the last spine node. The merged sets are the *e-nodes*.
    The answer is yes exactly when one of them holds `target`.

    Parameters
    ----------
    G : networkx.Graph
        A caterpillar, or any number of them, as `reduce_lists` may leave. They are
        taken one after another. With no nodes, there is one e-node.
    lists
        As for `is_list_recolorable`. A spine node may have at most 1,000 colors.
    source
        As for `is_list_recolorable`.
    target : mapping or str, optional
        A second proper coloring, in any form that `source` takes. It marks the
        e-node that holds it.

    Returns
    -------
    networkx.Graph
        The e-nodes are integers, which may have gaps. An edge joins two if a move of
        the spine node leads from one to the other. Edges have no attributes, and
        each e-node has these:

        ``color``
            The color of the spine node in all its colorings; None if `G` is empty.
        ``initial``
            Whether it holds `source`. Exactly one e-node does.
        ``target``
            Whether it holds `target`. At most one does. Absent without a `target`.
        ``EN``
            The frozenset of the e-nodes of H_(n-1) that it merges; see
            `caterpillar_encodings`. Absent if `G` has under two nodes.

        Unless `G` is empty, ``H.graph`` has these:

        ``node``
            The node that was added last, v_n in [1]_.
        ``spine_node``
            The last spine node, sp(n) in [1]_. The order ends on the spine, so
            here it is the same node.

    Raises
    ------
    InvalidInstance
        If `G` is no forest of caterpillars, or the input is malformed.

    See Also
    --------
    caterpillar_encodings, draw_encoding

    Notes
    -----
    Each spine node adds fewer e-nodes than it has colors, so after
    `reduce_lists` there are O(n) of them and the time is polynomial [1]_.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), sections 4.1 to 4.3. See :doc:`/paper`.

    Examples
    --------
    >>> G = nx.path_graph("abc")
    >>> lists = {"a": [1, 2], "b": [1, 2, 3], "c": [1, 3]}
    >>> source, target = {"a": 1, "b": 2, "c": 3}, {"a": 2, "b": 3, "c": 1}
    >>> H = nlr.caterpillar_encoding(G, lists, source, target)
    >>> H.graph["spine_node"]
    'c'
    >>> any(holds for _, holds in H.nodes(data="target"))
    True

    Without a target, it still tells which colors the spine node can reach.

    >>> H = nlr.caterpillar_encoding(G, lists, source)
    >>> sorted({color for _, color in H.nodes(data="color")})
    [1, 3]
    """
    (last,) = deque(chain([_no_nodes()], _encodings(G, lists, source, target)), 1)
    return _without_target(last) if target is None else last


@dispatchable()
def caterpillar_encodings(
    G: Graph, lists: Lists, source: Coloring, target: Coloring | None = None
) -> Iterator[nx.Graph]:
    """Return an iterator over the encoding graphs H_1, ..., H_n.

    H_i encodes the first i nodes of `caterpillar_order`.

    Parameters
    ----------
    G, lists, source, target
        As for `caterpillar_encoding`.

    Returns
    -------
    iterator of networkx.Graph
        Each is as `caterpillar_encoding` describes, and its graph attribute
        ``node`` is v_i. After a spine step other than the first, each e-node's
        attribute ``EN`` is the frozenset of e-nodes of H_(i-1) that it merges.
        After a leaf step, e-nodes keep their numbers and have no ``EN``, and
        ``spine_node`` is the leaf's neighbor.

    Raises
    ------
    InvalidInstance
        If `G` is no forest of caterpillars, or the input is malformed.

    Notes
    -----
    A leaf step takes time linear in H_(i-1), and a spine step visits
    its e-nodes once for each color, and then lists the new edges [1]_.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), section 4.2. See :doc:`/paper`.

    Examples
    --------
    >>> G = nx.path_graph(4)
    >>> lists = {0: [0, 1], 1: [0, 1, 2], 2: [0, 1, 2], 3: [0, 1, 2]}
    >>> source = {0: 0, 1: 1, 2: 2, 3: 0}
    >>> [len(H) for H in nlr.caterpillar_encodings(G, lists, source)]
    [2, 3, 4, 5]
    """
    copies = map(nx.Graph.copy, _encodings(G, lists, source, target))
    return map(_without_target, copies) if target is None else copies


def _spine_orders(G: Graph) -> list[list[tuple[Node, bool]]]:
    """List each component's nodes, with whether they are on the spine.

    The list is empty unless every component is a caterpillar.
    """
    budget = Budget()
    labeled = index_problem(read_problem(G, 1, {}), budget)
    instance = labeled.instance
    components = find_components(instance, budget)
    if not components.number or not caterpillars(instance, components).all():
        return []
    on_spine = sizes(instance.arc_start) > 1
    place, orders = np.zeros(len(on_spine), np.int64), []
    by_distance = from_far_end(instance, components, budget).order
    for nodes in np.split(by_distance, components.start[1:-1]):
        order, spine = np.sort(nodes), nodes[on_spine[nodes]]
        if len(spine):
            place[spine if spine[0] < spine[-1] else spine[::-1]] = range(len(spine))
            place[spine] *= 2
            leaves = nodes[~on_spine[nodes]]
            place[leaves] = place[instance.head[instance.arc_start[leaves]]] + 1
            order = order[place[order].argsort(kind="stable")]
            order[[0, 1]] = order[[1, 0]]
        on_spine[order[[0, -1]]] = True  # a leaf at each end joins the spine
        orders.append(list(zip(labeled.labels(order), on_spine[order].tolist())))
    return orders


def _no_nodes() -> nx.Graph:
    """Return H_0, for the one coloring of no nodes."""
    H = nx.Graph()
    H.add_node(0, color=None, initial=True, target=True)
    return H


def _without_target(H: nx.Graph) -> nx.Graph:
    """Delete the attribute ``target``, since False on every e-node would mean no."""
    for data in H.nodes.values():
        del data["target"]
    return H


def _encodings(
    G: Graph, lists: Lists, source: Coloring, target: Coloring | None
) -> Iterator[nx.Graph]:
    """Check the input now, and return H_1, ..., H_n, which leaf steps edit in place."""
    ends: dict[str, Any] = {"source": source}
    if target is not None:
        ends["target"] = target
    checker = Checker(read_problem(G, lists, **ends))
    if checker.has_rules:
        raise InvalidInstance("G has conflicts, which the paper's program cannot take")
    if not (orders := _spine_orders(G)) and checker.nodes:
        raise InvalidInstance("G is not a caterpillar, nor a forest of them")
    order, firsts = list(chain(*orders)), {nodes[0][0] for nodes in orders}
    start = checker.coloring("source")
    goal = start if target is None else checker.coloring("target")
    colors: dict[Node, Collection[Color]] = {}
    ordered = {id(x): in_order(x) for x in each_once(checker.lists.values())}
    for node, on_spine in order:
        given = ordered[id(checker.lists[node])]
        if on_spine and len(given) > _LONGEST_SPINE_LIST:
            raise InvalidInstance(
                f"lists: spine node {node!r} has {len(given):,} colors, which is "
                f"past the limit of {_LONGEST_SPINE_LIST:,} for an encoding graph"
            )
        off = [OFF] if node in checker.may_be_off else []
        colors[node] = [*(given if on_spine else islice(given, 3)), *off]

    def steps() -> Iterator[nx.Graph]:
        H = _no_nodes()
        for node, on_spine in order:
            if node in firsts:  # it has no edge to the last spine node
                nx.set_node_attributes(H, object(), "color")
            if on_spine:
                H = _add_spine_node(H, colors[node], start[node], goal[node])
                H.graph["spine_node"] = node
            else:
                _add_leaf(H, colors[node])
            if not on_spine or node == order[0][0]:
                for data in H.nodes.values():
                    data.pop("EN", None)
            initial = next(x for x, holds in H.nodes(data="initial") if holds)
            H.remove_nodes_from(set(H) - nx.node_connected_component(H, initial))
            H.graph["node"] = node
            yield H

    return steps()


def _add_leaf(H: nx.Graph, colors: Collection[Color]) -> None:
    """A spine move needs a leaf color that is neither the old nor the new one."""
    if len(colors) > 2 or OFF in colors:
        return
    listed = set(colors)
    blocked = {x for x, color in H.nodes(data="color") if color in listed}
    if len(colors) == 1:
        H.remove_nodes_from(blocked)
    else:
        H.remove_edges_from(list(H.subgraph(blocked).edges))


def _add_spine_node(
    previous: nx.Graph, colors: Collection[Color], start: Color, goal: Color
) -> nx.Graph:
    # With k colors the graphs are nearly complete, and k searches along their edges
    # would be cubic. So a set of e-nodes is the bits of an integer.
    around = {y: sum(1 << z for z in previous._adj[y]) for y in previous}
    everything = sum(1 << y for y in previous)
    holding: dict[Color, int] = {}
    for y, color in previous.nodes(data="color"):
        holding[color] = holding.get(color, 0) | 1 << y
    holding.pop(OFF, None)
    initial, target = (
        {y for y, holds in previous.nodes(data=end) if holds}
        for end in ("initial", "target")
    )

    H = nx.Graph()
    merged_into = dict.fromkeys(previous, 0)
    for color in colors:
        for members in _components(around, everything - holding.get(color, 0)):
            x = len(H)
            for y in members:
                merged_into[y] |= 1 << x
            H.add_node(
                x,
                color=color,
                initial=start in {color} and not initial.isdisjoint(members),
                target=goal in {color} and not target.isdisjoint(members),
                EN=frozenset(members),
            )
    for x, members in H.nodes(data="EN"):
        sharing = reduce(or_, map(merged_into.__getitem__, members))
        H.add_edges_from((other, x) for other in _bits(sharing % (1 << x)))
    return H


def _components(around: dict[int, int], unseen: int) -> Iterator[list[int]]:
    """Yield the components that the e-nodes in `unseen` induce."""
    while unseen:
        members = [next(_bits(unseen))]
        unseen -= 1 << members[0]
        for y in members:
            if found := around[y] & unseen:
                unseen -= found
                members += _bits(found)
        yield members


def _bits(number: int) -> Iterator[int]:
    while number:
        lowest = number & -number
        number -= lowest
        yield lowest.bit_length() - 1
