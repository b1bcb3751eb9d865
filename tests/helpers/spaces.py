"""Small instances with many symmetries, for questions about all their colorings."""

import random

import networkx as nx

from .brute_force import Example


def crown_graph(half):
    G = nx.complete_bipartite_graph(half, half)
    G.remove_edges_from((v, half + v) for v in range(half))
    return G


def look_uniform(tallies):
    """Tell whether chi-squared, over all tallies, is within 3 standard deviations."""
    statistic = freedom = 0
    for tally in tallies:
        mean = tally.total() / len(tally)
        statistic += sum((count - mean) ** 2 / mean for count in tally.values())
        freedom += len(tally) - 1
    return abs(statistic - freedom) < 3 * (2 * freedom) ** 0.5


def symmetric_examples(count, seed, most_colorings=600):
    """Yield a connected graph, lists and conflicts with classes of alike colors."""
    rng = random.Random(seed)
    while count:
        G = nx.gnp_random_graph(rng.randint(2, 7), rng.choice([0.4, 0.7]), seed=rng)
        if rng.random() < 0.3:
            G = nx.circulant_graph(len(G) + 1, rng.choice([[1], [1, 2]]))
        classes = rng.choice(
            [
                ["abc"],
                ["abcd"],
                ["abcde"],
                ["ab", "cd"],
                ["abc", "d"],
                ["ab", "c", "de"],
            ]
        )
        lists = {}
        for v in G:
            own = [x for x in classes if rng.random() < 0.8] or classes
            colors = list("".join(own))
            lists[v] = rng.sample(colors, len(colors))
        # All but the last rule treat the colors of a class alike.
        colors = "".join(classes)
        rules = [
            {(a, b) for a in colors for b in colors if a != b},
            {(a, b) for a in classes[0] for b in classes[-1] if a != b},
            {("a", "a"), ("b", "c")},
        ]
        share = rng.choice([0, 0, 0.3])
        conflicts = {e: rng.choice(rules) for e in G.edges if rng.random() < share}
        example = Example(G, lists, {}, {}, conflicts)
        if nx.is_connected(G) and len(example.colorings()) <= most_colorings:
            count -= 1
            yield G, lists, conflicts or None
