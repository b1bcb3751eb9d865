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

nearest_coloring
    Which plan within a goal, such as a cleared band, takes the fewest moves?
is_list_recolorable, recoloring_certificate
    Can a given target be reached? If not, what is the proof?
recoloring_sequence, recoloring_rounds
    How, move by move, or in few rounds of moves that may happen at once?
recoloring_obstruction, recoloring_outages, recoloring_repair
    Why not? Which nodes must be switched off, or given a spare color?
list_color
    Find a proper coloring to begin with.
number_of_list_colorings, is_mixing, reconfiguration_diameter
    How many colorings are there? Can each reach every other, and in how many moves?
read_coloring, write_schedule, draw_sequence
    Files and pictures.

Yes and no are always exact. When time or memory runs out, a function raises
`RecoloringUndecided`. The tutorial is ``docs/tutorial.rst`` in the repository.
"""

# ruff: noqa: F403
from nx_list_recolor import _docstrings, _old_pickles  # noqa: F401
from nx_list_recolor._read.off import OFF as OFF
from nx_list_recolor._read.oriented_pairs import OrientedPairs as OrientedPairs
from nx_list_recolor._read.types import Method as Method
from nx_list_recolor._read.types import Move as Move
from nx_list_recolor.backend import *
from nx_list_recolor.caterpillar import *
from nx_list_recolor.certificates import *
from nx_list_recolor.clashing import *
from nx_list_recolor.coloring import *
from nx_list_recolor.counting import *
from nx_list_recolor.drawing import *
from nx_list_recolor.exceptions import *
from nx_list_recolor.goals import *
from nx_list_recolor.hardness import *
from nx_list_recolor.instances import *
from nx_list_recolor.obstructions import *
from nx_list_recolor.planning import *
from nx_list_recolor.readwrite import *
from nx_list_recolor.recoloring import *
from nx_list_recolor.rerouting import *
from nx_list_recolor.rollouts import *
from nx_list_recolor.space import *
from nx_list_recolor.tables import *

__version__ = "0.2.0"

_public = {
    name: value
    for name, value in sorted(globals().items())
    if not name.startswith("_") and not isinstance(value, type(_docstrings))
}
globals()["__all__"] = list(_public)  # type checkers follow the imports above instead
_docstrings.fill_in(_public)
