"""Find exactly the slots that the source can reach.

Confining rules out some, and a walk shows most others. For a slot that is left, search
the colorings of a few nodes, as if there were no others. If the slot is blocked in all
of them, it is out of reach. If not, make the moves that free it in the whole graph,
pushing the other nodes aside. One that will not yield joins the few, and the search
repeats. A jam is local, so few nodes tend to suffice; at worst it takes them all.
The engines, which know arguments beyond search, take turns with that.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from itertools import chain

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import (
    Instance,
    Part,
    clashes_in,
    end_of,
    restrict,
    size_of,
)
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.confining import confined
from nx_list_recolor._tasks.nearest.reach import reach_goal
from nx_list_recolor._tasks.space.exploration import Exploration, OutOfMemory
from nx_list_recolor._tasks.space.interchangeable import NO_CLASSES
from nx_list_recolor._tasks.space.roaming_kernel import Roamer

_ACTIVITY = "seeking the colors in reach"
_PASSES_PER_WALK = 64  # longer walks get further, but stay longer in a dead end
_LANDMARKS = 32  # colorings to walk from: more give variety, fewer favor the new ones
_STEPS_TO_PUSH = 1 << 15  # for one move: more keep the searched nodes fewer
_FIRST_EFFORT = 1 << 26  # for one slot: more spares repeats, but delays easier slots
_CELLS_AT_ONCE = 1 << 22  # slots times colorings: more take fewer calls, more memory
_PYTHON_STEPS = 1 << 12  # what a call of numpy or a kernel costs, so turns are fair
_SHUNNED = 1 << 20  # more than any number of blockers


def reachable_slots(instance: Instance, context: Context, use_engines: bool) -> Array:
    """Return the slots that some coloring in reach of the source holds."""
    context.budget.begin(_ACTIVITY)
    part = confined(instance, context.budget)
    survey = Survey(part.instance, context, use_engines)
    context.run(survey.walk_while_fruitful(part.instance.source))
    context.run(race(REACHABLE_COLORS, survey))
    assert survey.is_settled.all()  # no strategy gives up
    return part.slots[~survey.is_out]


class Survey:
    """What is known of each slot: once settled, it is in reach unless it is out."""

    def __init__(self, instance: Instance, context: Context, use_engines: bool) -> None:
        self._instance = instance
        self._context = context
        self.use_engines = use_engines
        self._clashing = clashes_in(instance).of
        self.is_settled = np.zeros(len(instance.color), bool)
        self.is_out = self.is_settled.copy()
        self.is_settled[instance.source] = True
        self._roamer = fastest(Roamer)(
            instance, context.budget.check, context.new_seed(), self.is_settled
        )
        self._landmarks = deque([instance.source], _LANDMARKS)

    def walk_while_fruitful(self, start: Array) -> Steps[None]:
        """Walk from a reachable coloring for as long as that shows new colors."""
        steps = _PASSES_PER_WALK * size_of(self._instance)
        in_doubt = np.count_nonzero(~self.is_settled)
        while in_doubt:
            self._context.report("walk", f"{in_doubt:,} colors are still in doubt")
            self._jump(start)
            self._roamer.run(steps)
            is_fruitful = np.count_nonzero(~self.is_settled) < in_doubt
            if is_fruitful:
                start = self._roamer.arrays["held"].copy()
                self._landmarks.append(start)
            yield steps + _PYTHON_STEPS
            if not is_fruitful:
                break
            in_doubt = np.count_nonzero(~self.is_settled)

    def walk_on(self) -> Steps[bool]:
        """Walk from the source or a landmark, again and again, until all is settled."""
        while not self.is_settled.all():
            starts = [self._instance.source, *self._landmarks]
            yield from self.walk_while_fruitful(self._context.random.choice(starts))
        return True

    def _jump(self, coloring: Array) -> None:
        """Make the roamer's next run start from `coloring`."""
        self._roamer.arrays["origin"][:] = coloring
        self._roamer.placed = 0
        self._roamer.wanted = -1

    def _rule_out(self, slots: Array) -> None:
        """Rule out these slots, and those that they alone would have made way for."""
        self.is_out[slots] = True
        nodes = np.arange(len(self._instance.source), dtype=np.int32)
        rest = restrict(self._instance, nodes, ~self.is_out)
        kept = rest.slots[confined(rest.instance, self._context.budget).slots]
        self.is_out[np.setdiff1d(rest.slots, kept, assume_unique=True)] = True
        self.is_settled |= self.is_out
        self._roamer.arrays["shunned"][self.is_out] = _SHUNNED

    def _freedom(self) -> Array:
        """Count by node the colors that it is known to reach."""
        in_reach = self.is_settled & ~self.is_out
        return np.add.reduceat(in_reach, self._instance.list_start[:-1], dtype=np.int32)

    def each_slot(self, settle: Callable[[int], Steps[None]]) -> Steps[bool]:
        """Try the slots in doubt until none is left, the most stuck nodes' first."""
        effort = _FIRST_EFFORT
        while not self.is_settled.all():
            (slots,) = (~self.is_settled).nonzero()
            freedom = self._freedom()[self._instance.owner[slots]]
            for slot in slots[freedom.argsort(kind="stable")].tolist():
                if self.is_settled[slot]:
                    continue
                with closing(settle(slot)) as attempt, suppress(OutOfMemory):
                    for spent in run_for(attempt, effort):
                        yield spent
                        if self.is_settled[slot]:
                            break
                if not self.is_settled[slot]:
                    effort += effort // 2
        return True

    def by_engines(self, slot: int) -> Steps[None]:
        """Ask for a way to any color of the slot's node that is in doubt."""
        instance = self._instance
        is_other = instance.owner != instance.owner[slot]
        is_goal = is_other | ~self.is_settled
        moves = yield from reach_goal(instance, is_goal, self._context)
        self._context.budget.begin(_ACTIVITY)
        if isinstance(moves, Impossible):
            self._rule_out(is_goal & ~is_other)
        else:
            self.is_settled[moves] = True
            yield sum(self.walk_while_fruitful(end_of(instance, moves)))

    def by_few_nodes(self, slot: int) -> Steps[None]:
        """Search ever more nodes, until their moves free the slot or none can."""
        nodes: list[int] = []
        moves: list[int] | None = []
        while moves is not None:
            before = self._roamer.steps
            obstinate = self._follow([*moves, slot], nodes)
            if obstinate is None:
                yield sum(self.walk_while_fruitful(self._roamer.arrays["held"]))
                return
            yield self._roamer.steps - before + _PYTHON_STEPS * (32 + len(moves))
            nodes.append(obstinate)
            few = np.array(sorted(nodes), np.int32)
            part = restrict(self._instance, few, ~self.is_out)
            moves = yield from self._search(part, slot)

    def _follow(self, moves: list[int], nodes: list[int]) -> int | None:
        """Make the moves, pushing all but `nodes`. Return one that will not yield."""
        roamer = self._roamer
        self._jump(self._instance.source)
        roamer.arrays["busy"][nodes] = 1
        for slot in moves:
            roamer.wanted = slot
            status = roamer.run(_STEPS_TO_PUSH)
            if status != DONE:
                break
        roamer.arrays["busy"][nodes] = 0
        if status == DONE:
            return None
        in_the_way = np.intersect1d(roamer.arrays["held"], self._clashing(slot))
        blockers = self._instance.owner[in_the_way]
        return int(min(blockers, key=self._freedom().__getitem__))

    def _search(self, part: Part, slot: int) -> Steps[list[int] | None]:
        """Return moves on `part` that free the slot, or else rule it out."""
        order = np.arange(len(part.nodes), dtype=np.int32)
        budget = self._context.budget
        examined = 0
        with Exploration(part.instance, order, NO_CLASSES, budget) as search:
            kernel = search.kernel
            kernel.finds_states = True
            for steps in chain(search.next_component(), [0]):
                if kernel.hashed == kernel.states:  # else `moves_to` would miss states
                    for first, holds in _holders(search, part, examined):
                        is_blocked = self._blocked(slot, part, holds)
                        if not is_blocked.all():
                            state = first + int(is_blocked.argmin())
                            return part.slots[search.moves_to(state)].tolist()
                    examined = kernel.states
                yield steps + 8 * _PYTHON_STEPS
            # What blocks this slot for good is likely to block more.
            near = map(self._clashing, self._instance.source[part.nodes].tolist())
            out = [x for x in set(chain(*near)) if not self.is_settled[x]]
            for _, holds in _holders(search, part, 0):
                out = [x for x in out if self._blocked(x, part, holds).all()]
                yield 4 * _PYTHON_STEPS * len(out)
        self._rule_out(np.array(out, np.int32))
        return None

    def _blocked(self, slot: int, part: Part, holds: Array) -> Array:
        """Tell for each state of `holds` whether it clashes with the slot."""
        self._context.budget.check()
        return np.logical_or.reduce(holds[np.isin(part.slots, self._clashing(slot))])


def _holders(
    search: Exploration, part: Part, first: int
) -> Iterator[tuple[int, Array]]:
    """Yield for each run of states its first, and by slot which of them hold it."""
    end = search.kernel.states
    length = 1 + _CELLS_AT_ONCE // len(part.slots)
    for start in range(first, end, length):
        rows = search.kernel.colorings(start, min(start + length, end))
        holds = np.zeros((len(part.slots), len(rows)), bool)
        holds[rows.T, np.arange(len(rows))] = True
        yield start, holds


# All work on one survey, and answer once it is complete.
REACHABLE_COLORS = Table(
    "reachable colors",
    Strategy("walk", Survey.walk_on, share=4),
    Strategy(
        "few nodes", lambda survey: survey.each_slot(survey.by_few_nodes), share=6
    ),
    Strategy(
        "engines",
        lambda survey: survey.each_slot(survey.by_engines),
        applies=lambda survey: survey.use_engines,
    ),
)
