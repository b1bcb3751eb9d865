"""Keep the module names that stored pickles refer to."""

import sys

from nx_list_recolor._index import indexed_graph
from nx_list_recolor._read import oriented_pairs
from nx_list_recolor._verify import checker

sys.modules["nx_list_recolor._core.constraints"] = checker
sys.modules["nx_list_recolor._core.indexed_graph"] = indexed_graph
sys.modules["nx_list_recolor._core.oriented_pairs"] = oriented_pairs
