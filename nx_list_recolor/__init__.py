"""List coloring reconfiguration for networkx graphs.

Every node has a *list* of allowed colors. A coloring is *proper* if each node has a
color from its list and no two neighbors clash, as equal colors do by default. A *move*
gives one node a new color and keeps the coloring proper. Can moves turn a source
coloring into a target?

>>> import networkx as nx
>>> import nx_list_recolor as nlr
>>> G = nx.Graph([("north", "south")])
>>> lists = {"north": [21, 22, 30], "south": [21, 22]}
>>> source, target = {"north": 21, "south": 22}, {"north": 22, "south": 21}
>>> nlr.recoloring_sequence(G, lists, source, target)
[('north', 30), ('south', 21), ('north', 22)]

Start with ``help`` on one of these:

is_list_recolorable
    Is it possible?
recoloring_sequence, recoloring_rounds
    How, move by move, or in few rounds of moves that may happen at once?
recoloring_obstruction, recoloring_outages, recoloring_repair
    Why not? Which nodes must be switched off, or given a spare color?
list_color
    Find a proper coloring to begin with.
is_mixing, reconfiguration_diameter
    Can every coloring reach every other, and in how many moves?
read_coloring, write_schedule, draw_sequence
    Files and pictures.

Yes and no are always exact. When time or memory runs out, a function raises
`RecoloringUndecided`. The tutorial is ``docs/tutorial.rst`` in the repository.
"""

from nx_list_recolor import _docstrings, _old_pickles  # noqa: F401
from nx_list_recolor._read.oriented_pairs import OrientedPairs
from nx_list_recolor._read.types import Method, Move
from nx_list_recolor.backend import IndexedGraph
from nx_list_recolor.caterpillar import (
    caterpillar_encoding,
    caterpillar_encodings,
    caterpillar_order,
    is_caterpillar,
)
from nx_list_recolor.coloring import is_list_coloring, list_color
from nx_list_recolor.drawing import (
    animate_sequence,
    draw_encoding,
    draw_instance,
    draw_obstruction,
    draw_schedule,
    draw_sequence,
)
from nx_list_recolor.exceptions import (
    InvalidInstance,
    NoRecoloringSequence,
    RecoloringUndecided,
)
from nx_list_recolor.hardness import (
    recoloring_to_rerouting,
    rerouting_to_recoloring,
    shortest_path_rerouting_reduction,
    threshold_extension,
)
from nx_list_recolor.instances import RecoloringInstance, reduce_lists
from nx_list_recolor.obstructions import (
    recoloring_obstruction,
    recoloring_outages,
    recoloring_repair,
)
from nx_list_recolor.planning import (
    is_recoloring_schedule,
    recoloring_rounds,
    recoloring_schedule,
)
from nx_list_recolor.readwrite import (
    read_coloring,
    read_dimacs,
    read_fcc,
    read_lists,
    read_schedule,
    read_sequence,
    write_schedule,
    write_sequence,
)
from nx_list_recolor.recoloring import (
    is_list_recolorable,
    is_recoloring_sequence,
    iter_recoloring_sequence,
    recoloring_sequence,
    shortest_recoloring_sequence,
)
from nx_list_recolor.rerouting import (
    is_reroutable,
    iter_rerouting_sequence,
    rerouting_sequence,
    shortest_rerouting_sequence,
)
from nx_list_recolor.space import (
    farthest_coloring,
    frozen_colorings,
    is_mixing,
    reconfiguration_component_sizes,
    reconfiguration_diameter,
    reconfiguration_graph,
    unreachable_pair,
)
from nx_list_recolor.tables import lists_from_table

__version__ = "0.1.0"

__all__ = [
    "IndexedGraph",
    "InvalidInstance",
    "Method",
    "Move",
    "NoRecoloringSequence",
    "OrientedPairs",
    "RecoloringInstance",
    "RecoloringUndecided",
    "animate_sequence",
    "caterpillar_encoding",
    "caterpillar_encodings",
    "caterpillar_order",
    "draw_encoding",
    "draw_instance",
    "draw_obstruction",
    "draw_schedule",
    "draw_sequence",
    "farthest_coloring",
    "frozen_colorings",
    "is_caterpillar",
    "is_list_coloring",
    "is_list_recolorable",
    "is_mixing",
    "is_recoloring_schedule",
    "is_recoloring_sequence",
    "is_reroutable",
    "iter_recoloring_sequence",
    "iter_rerouting_sequence",
    "list_color",
    "lists_from_table",
    "read_coloring",
    "read_dimacs",
    "read_fcc",
    "read_lists",
    "read_schedule",
    "read_sequence",
    "recoloring_obstruction",
    "recoloring_outages",
    "recoloring_repair",
    "recoloring_rounds",
    "recoloring_schedule",
    "recoloring_sequence",
    "recoloring_to_rerouting",
    "reconfiguration_component_sizes",
    "reconfiguration_diameter",
    "reconfiguration_graph",
    "reduce_lists",
    "rerouting_sequence",
    "rerouting_to_recoloring",
    "shortest_path_rerouting_reduction",
    "shortest_recoloring_sequence",
    "shortest_rerouting_sequence",
    "threshold_extension",
    "unreachable_pair",
    "write_schedule",
    "write_sequence",
]

_docstrings.fill_in({name: globals()[name] for name in __all__})
