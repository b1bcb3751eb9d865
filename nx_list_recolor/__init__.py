"""List coloring reconfiguration for networkx graphs.

Every node has a *list* of allowed colors, and neighbors must differ. Can one such
coloring become another by *moves*, which recolor one node at a time? This package
implements Hatanaka, Ito and Zhou's paper on that question (2015, arXiv:1407.4235),
decides it on any graph, and builds planning on it.

>>> import networkx as nx
>>> import nx_list_recolor as nlr
>>> G = nx.Graph([("north", "south")])
>>> lists = {"north": [21, 22, 30], "south": [21, 22]}
>>> source, target = {"north": 21, "south": 22}, {"north": 22, "south": 21}
>>> nlr.is_list_recolorable(G, lists, source, target)
True

Go on with ``help`` on one of these:

caterpillar_encoding
    The paper's polynomial algorithm for caterpillars.
shortest_path_rerouting_reduction, threshold_extension
    Its hard instances, of pathwidth two and on threshold graphs.
recoloring_sequence, recoloring_rounds, nearest_coloring
    Plan the moves, one by one or in rounds, to a target or to a goal.
recoloring_certificate, recoloring_obstruction, recoloring_outages, recoloring_repair
    After a no: the proof, the cause, and the nodes to switch off or lend a color.
list_color, number_of_list_colorings, is_mixing, reconfiguration_diameter
    Find a coloring, or count them. Can each reach every other, and in how many moves?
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
