"""Keep the private module names that stored pickles refer to.

New pickles name public paths only, so this list never has to grow.
"""

import sys

from nx_list_recolor._index import indexed_graph
from nx_list_recolor._read import oriented_pairs
from nx_list_recolor._verify import moves

for _name, _module in {
    "_core.constraints": moves,
    "_core.indexed_graph": indexed_graph,
    "_core.oriented_pairs": oriented_pairs,
    "_input.checker": moves,
    "_input.indexed_graph": indexed_graph,
    "_input.moves": moves,
    "_input.oriented_pairs": oriented_pairs,
}.items():
    sys.modules[f"nx_list_recolor.{_name}"] = _module
