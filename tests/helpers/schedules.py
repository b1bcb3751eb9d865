"""Rounds of a `brute_force.Example`, straight from the definition."""

from functools import cache
from itertools import chain, pairwise

from .brute_force import RULE_KINDS, examples


def is_safe(example, old, new):
    """Tell whether two colorings can be mixed in any way."""
    return all(
        example.fits(coloring, v, new[v])
        for v in example.graph
        if new[v] != old[v]
        for coloring in (old, new)
    )


def fewest_rounds(example, cap=None):
    unseen = [x for x in example.colorings() if x != example.source]
    level, rounds = [example.source], 0

    def follows(old, new):
        moves = sum(old[v] != new[v] for v in old)
        return moves <= (cap or moves) and is_safe(example, old, new)

    while level and example.target not in level:
        level = [new for new in unseen if any(follows(old, new) for old in level)]
        unseen = [x for x in unseen if x not in level]
        rounds += 1
    return rounds if level else None


def colorings_along(example, rounds):
    found = [example.source]
    for moves in rounds:
        found.append({**found[-1], **dict(moves)})
    return found


def is_schedule(example, rounds, cap=None):
    return (
        all(0 < len(dict(x)) == len(x) <= (cap or len(x)) for x in rounds)
        and example.replays(chain(*rounds))
        and all(
            is_safe(example, *x) for x in pairwise(colorings_along(example, rounds))
        )
    )


@cache
def solved_examples(cap):
    """Return examples with every kind of rule, each with its fewest rounds or None."""
    return [(example, fewest_rounds(example, cap)) for example in _examples()]


@cache
def _examples():
    return [
        example
        for seed, kind in enumerate([False, *RULE_KINDS])
        for example, _ in examples(18, seed=seed, conflicts=kind, most_nodes=7)
        if len(example.colorings()) <= 100
    ]
