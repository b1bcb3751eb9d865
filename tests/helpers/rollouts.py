"""Rollouts under constraints, and their fewest rounds straight from the definition."""

import math
import random
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import count, product

from nx_list_recolor import OFF

from .brute_force import RULE_KINDS, Example, random_example

KINDS = "windows", "capacity", "max_moves", "max_off", "together", "max_per_round"
SETTLED, PERIOD = 6, 6  # from this round on, all windows drawn here repeat


@dataclass
class Rollout(Example):
    limits: dict = field(default_factory=dict)

    def clash(self, u, a, v, b):
        return a is not OFF and b is not OFF and super().clash(u, a, v, b)

    def are_linked(self, u, v):
        return any(u in x and v in x for x in self.limits.get("together", ()))

    def is_round(self, old, new):
        """Tell whether one round, at a suitable time, can turn `old` into `new`."""
        moved = {v for v in old if old[v] != new[v]}
        caps = [*self.limits.get("capacity", ())]
        caps.append((moved, self.limits.get("max_per_round", math.inf)))
        return all(len(moved & set(nodes)) <= k for nodes, k in caps) and all(
            self.fits(new, v, new[v])
            and self.fits(
                {u: old[u] for u in old if not self.are_linked(u, v)}, v, new[v]
            )
            for v in moved
        )

    def is_open(self, number, nodes):
        windows = self.limits.get("windows", {})
        return all(number in windows[v] for v in nodes if v in windows)

    def spent(self, before, moved, new):
        """Return the moves and rounds off air used so far, or None if too many."""
        result = Counter(dict(before))
        for name, nodes in ("max_moves", moved), ("max_off", self.dark(new)):
            for v in self.limits.get(name, {}).keys() & nodes:
                result[name, v] += 1
                if result[name, v] > self.limits[name][v]:
                    return None
        return frozenset(result.items())

    def dark(self, coloring):
        off = (v for v in coloring if coloring[v] is OFF)
        return [v for v in off if OFF not in (self.source[v], self.target[v])]

    def is_schedule(self, rounds):
        old, spent = self.source, ()
        for number, moves in enumerate(rounds, 1):
            new, moved = old | dict(moves), dict(moves).keys()
            spent = self.spent(spent, moved, new)
            if (
                spent is None
                or len(moves) != sum(old[v] != new[v] for v in old)
                or not (self.is_open(number, moved) and self.is_round(old, new))
            ):
                return False
            old = new
        return old == self.target

    def fewest_rounds(self):
        colorings = self.colorings()

        @cache
        def following(i):
            old = colorings[i]
            return [
                (j, [v for v in old if old[v] != new[v]])
                for j, new in enumerate(colorings)
                if self.is_round(old, new)
            ]

        level, seen = {(colorings.index(self.source), frozenset())}, set()
        for number in count(1):
            if not level or any(colorings[i] == self.target for i, _ in level):
                return number - 1 if level else None
            phase = number if number < SETTLED else SETTLED + number % PERIOD
            level = {
                (j, after)
                for i, spent in level
                for j, moved in following(i)
                if self.is_open(number, moved)
                and (after := self.spent(spent, moved, colorings[j])) is not None
                and (j, after, phase) not in seen
            }
            seen.update((*state, phase) for state in level)

    def only(self, nodes, kinds):
        """Return the rollout of some nodes, under some of the constraints."""
        limits = {kind: x for kind, x in self.limits.items() if kind in kinds}
        ends = ({v: end[v] for v in nodes} for end in (self.source, self.target))
        graph = self.graph.subgraph(nodes)
        return Rollout(graph, self.lists, *ends, self.conflicts, limits)


def random_window(rng):
    if rng.random() < 0.5:
        return range(rng.randint(1, 4), 10**18, rng.randint(1, 3))
    return rng.sample(range(1, SETTLED), rng.randint(1, 4))


def random_limits(rng, nodes):
    def some(least=1):
        return rng.sample(nodes, rng.randint(least, len(nodes)))

    linked, cut = some(2), rng.choice([2, 3, 9])
    return {
        "windows": {v: random_window(rng) for v in some()},
        "capacity": [(some(2), rng.choice([0, *[1] * 8, 2, 2])) for _ in range(2)],
        "max_moves": {v: rng.choice([0, *[1, 1, 2, 2, 3] * 3]) for v in some()},
        "max_off": {v: rng.choice([0, 1, 2, 2, 3]) for v in some(len(nodes) - 1)},
        "together": [linked[:cut], linked[cut:]],
        "max_per_round": rng.randint(1, 2),
    }


def random_rollout(rng, kinds, rule):
    while True:
        example = random_example(rng, conflicts=rule, most_nodes=5)
        nodes = list(example.graph)
        limits = random_limits(rng, nodes)
        rollout = Rollout(**vars(example), limits={x: limits[x] for x in kinds})
        if "max_off" in kinds or rng.random() < 0.2:
            for v in rng.sample(nodes, 2):
                rollout.lists[v] = [*rollout.lists[v], OFF]
        if len(colorings := rollout.colorings()) > 60:
            continue
        on_air = [x for x in colorings if OFF not in x.values()]
        pairs = list(product(colorings if rng.random() < 0.15 else on_air, repeat=2))
        # Most pairs of colorings are one round apart, and would test little.
        drawn = rng.choices(pairs, k=12)
        hard = [x for x in drawn if not rollout.only(nodes, ()).is_round(*x)]
        if hard:
            rollout.source, rollout.target = hard[0]
            return rollout


@cache
def solved_rollouts(kind, number, seed=0):
    """Return rollouts under one kind of constraint, or "mixed", with their rounds."""
    rng, found = random.Random(f"{kind} {seed}"), []
    for i in range(number):
        kinds = rng.sample(KINDS, rng.randint(2, 6)) if kind == "mixed" else [kind]
        rollout = random_rollout(rng, kinds, [False, *RULE_KINDS][i % 5])
        found.append((rollout, rollout.fewest_rounds()))
    return found
