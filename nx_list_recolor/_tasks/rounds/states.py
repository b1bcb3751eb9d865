"""Follow every schedule of a few nodes at once, round by round.

A *state* has for each node its slot, and what is left of its moves and of its rounds
off air. From some round on the windows repeat. If the set of states that can be held
repeats with them, or dies out, and never has the target, no schedule of any length
exists. The cost is exponential in the number of nodes.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.rollout import MOST_ROUNDS, NO_CAP, Rollout
from nx_list_recolor._core.types import Array

_State = tuple[tuple[int, float, float], ...]
_Movers = tuple[int, ...]
_MOST_ENTRIES = 1 << 22  # nodes of all stored states; more proves more, in more memory
_STEPS_PER_ENTRY = 128  # this is plain Python
_ROUNDS_AT_ONCE = 256  # more reads the windows faster, and further than needed


class StateSearch:
    def __init__(self, instance: Instance, rollout: Rollout) -> None:
        n = len(instance.source)
        self._instance = instance
        self._rollout = rollout
        self._clashes = clashes_in(instance)
        self._caps = [(set(group.tolist()), most) for group, most in rollout.caps(n)]
        self._off = set() if rollout.off is None else set(rollout.off.tolist())
        self._group = list(range(-n, 0))  # a node without links is a group by itself
        if rollout.together is not None:
            linked = rollout.together
            self._group = np.where(linked < 0, self._group, linked).tolist()
        self._next: dict[tuple[_State, _Movers], set[_State]] = {}
        self._entries = 0

    def run(self) -> Steps[bool | None]:
        """Tell whether there is a schedule, or return None past the limits."""
        instance, rollout = self._instance, self._rollout
        limits = (_left(x, instance) for x in (rollout.max_moves, rollout.max_off))
        states = frozenset([tuple(zip(instance.source.tolist(), *limits))])
        target = instance.target.tolist()
        settled, period = self._repetition()
        after: dict[tuple[frozenset[_State], _Movers], frozenset[_State]] = {}
        seen = set()
        for number, movers in enumerate(self._open_nodes()):
            if number >= settled:
                key = states, number % period
                if key in seen:
                    return False
                seen.add(key)
            if (states, movers) not in after:
                found: set[_State] = set()
                for state in states:
                    new = (yield from self._following(state, movers)) - found
                    if any([slot for slot, _, _ in x] == target for x in new):
                        return True
                    if self._entries > _MOST_ENTRIES:
                        return None
                    found |= new
                self._entries += len(found)
                # The same object again saves memory, and compares at once.
                after[states, movers] = states if found == states else frozenset(found)
            states = after[states, movers]
            if not states:
                return False
            yield _STEPS_PER_ENTRY
        return None

    def _repetition(self) -> tuple[int, int]:
        """Return the round from which the windows repeat, and their period."""
        settled, period = 0, 1
        for window in self._rollout.windows.distinct if self._rollout.windows else ():
            if window.is_endless and window.rounds and isinstance(window.rounds, range):
                settled = max(settled, window.rounds.start)
                period = math.lcm(period, window.rounds.step)
            else:
                settled = max(settled, window.end)
        return settled, period

    def _open_nodes(self) -> Iterator[_Movers]:
        """Yield for each round the nodes whose windows are open."""
        n = len(self._group)
        known = {}
        for low in range(0, MOST_ROUNDS, _ROUNDS_AT_ONCE):
            high = min(low + _ROUNDS_AT_ONCE, MOST_ROUNDS)
            for is_open in self._rollout.is_open(n, low, high).T:
                key = is_open.tobytes()
                if key not in known:
                    known[key] = tuple(np.flatnonzero(is_open).tolist())
                yield known[key]

    def _following(self, state: _State, movers: _Movers) -> Steps[set[_State]]:
        """Return the states after one round in which only `movers` may move."""
        if (state, movers) not in self._next:
            teams = [movers]
            if self._rollout.windows is None and self._rollout.max_off is None:
                # Nothing is in a hurry, so only linked nodes need to share a round.
                groups = dict.fromkeys(self._group)
                teams = [
                    tuple(v for v in movers if self._group[v] == x) for x in groups
                ]
            found = self._next[state, movers] = set()
            for moves in (x for team in teams for x in self._rounds(state, team)):
                result = self._after(state, moves)
                if result is not None:
                    found.add(result)
                    self._entries += len(state)
                if self._entries > _MOST_ENTRIES:
                    break
                yield _STEPS_PER_ENTRY * 4 * len(state)
        yield _STEPS_PER_ENTRY + 8 * len(self._next[state, movers])
        return self._next[state, movers]

    def _rounds(self, state: _State, team: _Movers) -> Iterator[dict[int, int]]:
        """Yield the sets of moves that suit each other and all unlinked old slots."""
        if not team:
            yield {}
            return
        node = team[-1]
        list_start = self._instance.list_start
        held, moves_left, _ = state[node]
        unlinked = {x[0] for x, y in zip(state, self._group) if y != self._group[node]}
        slots = range(list_start[node], list_start[node + 1]) if moves_left else ()
        blocked = self._blocked_by(unlinked)
        free = [slot for slot in slots if slot != held and slot not in blocked]
        caps = [(group, most) for group, most in self._caps if node in group]
        for moves in self._rounds(state, team[:-1]):
            yield moves
            if all(len(group & moves.keys()) < most for group, most in caps):
                blocked = self._blocked_by(moves.values())
                for slot in free:
                    if slot not in blocked:
                        yield moves | {node: slot}

    def _blocked_by(self, slots: Iterable[int]) -> set[int]:
        return set(chain.from_iterable(map(self._clashes.of, slots)))

    def _after(self, state: _State, moves: dict[int, int]) -> _State | None:
        """Return None if the moves end in a clash, or a node is too long off air."""
        result = []
        for node, (slot, moves_left, off_left) in enumerate(state):
            slot = moves.get(node, slot)
            off_left -= slot in self._off
            if off_left < 0:
                return None
            result.append((slot, moves_left - (node in moves), off_left))
        held = {slot for slot, _, _ in result}
        is_proper = all(held.isdisjoint(self._clashes.of(x)) for x in moves.values())
        return tuple(result) if is_proper else None


def _left(limits: Array | None, instance: Instance) -> list[float]:
    if limits is None:
        return [math.inf] * len(instance.source)
    return [math.inf if limit == NO_CAP else limit for limit in limits.tolist()]


def entangled(instance: Instance, seed: int, size: int) -> Array:
    """Return `seed` and the nodes near it that are most in each other's way."""
    clashes = clashes_in(instance)
    start = instance.list_start
    nodes = [seed]
    score: dict[int, float] = defaultdict(float)
    while len(nodes) < size:
        for end in instance.source[nodes[-1]], instance.target[nodes[-1]]:
            for slot in clashes.of(int(end)):
                node = int(instance.owner[slot])
                is_end = slot in (instance.source[node], instance.target[node])
                score[node] += is_end + 1 / int(start[node + 1] - start[node])
        others = [node for node in score if node not in nodes]
        if not others:
            break
        nodes.append(max(others, key=score.__getitem__))
    return np.array(sorted(nodes), np.int32)
