import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import finish
from nx_list_recolor._tasks.ways_out.detour import detour

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.marks import needs_compiled


def finds(example, effort):
    instance = instances.indexed(example).instance
    return finish(detour(instance, instances.context(), effort))


@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
def test_agrees_with_brute_force(rules):
    cases = examples(100, seed=8, conflicts=rules, most_nodes=5)
    found = [distance for example, distance in cases if finds(example, 1 << 17)]
    assert found and None not in found


@needs_compiled
def test_clears_a_color_for_a_rotated_triangle():
    example = instances.joined_to_clique(instances.swapped_mycielski(5), 3)
    rotation = {("clique", i): 5 + (i + 1) % 3 for i in range(3)}
    example.target = example.source | rotation
    nodes = set(example.graph)
    assert not finds(example, 1 << 20)
    assert all(finds(example.induced(nodes - {v}), 1 << 22) for v in range(23))
    assert example.call(nlr.recoloring_obstruction, timeout=None) == nodes
