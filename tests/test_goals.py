import heapq
import math
import random
from collections import Counter
from itertools import count

import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF

from .brute_force import RULE_KINDS, Example, random_example


class WithOff(Example):
    def clash(self, u, a, v, b):
        return OFF not in (a, b) and super().clash(u, a, v, b)


def is_within(coloring, goal, source):
    return all(
        color in goal[v] if v in goal else color is not OFF or source[v] is OFF
        for v, color in coloring.items()
    )


def weighted_distance(example, goal, weight):
    queue, seen, ties = [(0, 0, example.source)], set(), count(1)
    while queue:
        cost, _, coloring = heapq.heappop(queue)
        if cost == math.inf or is_within(coloring, goal, example.source):
            return cost
        if (key := tuple(coloring.values())) not in seen:
            seen.add(key)
            for v, colors in example.lists.items():
                for color in colors:
                    if color != coloring[v] and example.fits(coloring, v, color):
                        after = {**coloring, v: color}
                        heapq.heappush(queue, (cost + weight[v], next(ties), after))
    return math.inf


def random_goal(rng, kind):
    """Return an example with OFF spelled out, the lists to pass, and a goal."""
    drawn = random_example(rng, conflicts=kind, most_nodes=6)
    example = WithOff(**vars(drawn))
    lists, goal = {v: list(colors) for v, colors in drawn.lists.items()}, {}
    for v, colors in example.lists.items():
        if rng.random() < 0.8:
            goal[v] = [drawn.target[v] if rng.random() < 0.9 else rng.choice(colors)]
            goal[v] += rng.sample(colors, rng.random() < 0.3)
        if (chance := rng.random()) < 0.15:
            colors.append(OFF)
        if chance < 0.05:
            lists[v].append(OFF)
        elif chance < 0.1:
            example.source[v] = OFF
        elif chance < 0.15:
            goal[v] = [OFF]
    return example, lists, goal


def check(example, lists, goal, weight, conflicts):
    """Compare with brute force, and return the kind of result."""
    G, source = example.graph, example.source
    distance = weighted_distance(example, goal, weight)
    options = {"weight": weight, "conflicts": conflicts, "timeout": None}
    if distance == math.inf:
        exists = any(is_within(x, goal, source) for x in example.colorings())
        words = (
            "goal exist, but none can be reached" if exists else "No coloring within"
        )
        with pytest.raises(nlr.NoRecoloringSequence, match=words) as caught:
            nlr.nearest_coloring(G, lists, source, goal, **options)
        assert caught.value.nodes and set(caught.value.nodes) <= set(G)
        return "unreachable" if exists else "none"
    for optimal in False, True:
        example.target, moves = nlr.nearest_coloring(
            G, lists, source, goal, optimal=optimal, **options
        )
        assert is_within(example.target, goal, source) and example.replays(moves)
        assert sum(weight[v] for v, _ in moves) < math.inf
    assert sum(weight[v] for v, _ in moves) == distance
    return "twice" if len(dict(moves)) < len(moves) else "once"


@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_weighted_distance_agrees_with_brute_force(kind):
    rng, seen = random.Random(19), Counter()
    for _ in range(60):
        example, lists, goal = random_goal(rng, kind)
        weights = rng.choice([[1], [0, 0.5, 1, 3, 1000], [1, 1, 1, 2, 2, math.inf]])
        weight = {v: rng.choice(weights) for v in example.graph}
        seen[check(example, lists, goal, weight, example.conflicts)] += 1
    assert len(seen) == 4
