"""The readers of ``G``, ``lists`` and colorings, under one name.

Results are still in the caller's labels and may alias the caller's objects,
so they must not be modified.
"""

from nx_list_recolor._read.by_node import (
    MISSING,
    by_node,
    improper,
    node_colors,
    node_values,
    partial_colors,
    read_by_node,
)
from nx_list_recolor._read.graphs import ordered_nodes, undirected, viewed_graph
from nx_list_recolor._read.labels import is_collection
from nx_list_recolor._read.node_lists import (
    check_lists_hashable,
    in_list,
    node_lists,
    outside_list,
)

__all__ = [
    "MISSING",
    "by_node",
    "check_lists_hashable",
    "improper",
    "in_list",
    "is_collection",
    "node_colors",
    "node_lists",
    "node_values",
    "ordered_nodes",
    "outside_list",
    "partial_colors",
    "read_by_node",
    "undirected",
    "viewed_graph",
]
