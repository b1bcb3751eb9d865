"""Choose spare colors that turn a no into a yes, with none to drop.

A color is *doubtful* until some core has no other granted color. Without a doubtful
one, the instance is often too tight to solve and too loose to refute. But any minimal
set will do, so the search steers to one whose proofs are cheap, even if it is larger.

It first tries only sets with no doubtful color, so that the first yes ends it. Failing
that, it takes any set that works, and replaces or tests its doubtful colors.
"""

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context, Impossible, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.remedies import SpareColors
from nx_list_recolor._tasks.ways_out.search import RemedySearch
from nx_list_recolor._tasks.ways_out.working_set import WorkingSet

_TRIES = 6  # sets for each color needed: more may end the search, or delay a `best`
_SHARE_OF_TRY = 4  # trials' worth: a longer walk judges a set better, but tries fewer
_SLACK = 2  # stuck nodes that a next set may add: more roams further from a good one
_MEMORY = 0.9  # of the blame: more favors nodes that always stick, less the latest
_BLAME = 40  # shared by the stuck nodes: more picks their colors even if less free
_NEAREST = 6  # colors to replace two of: more reach further causes, but hit less often
_FEW_DOUBTS = 32  # more are dropped faster in chunks, fewer more surely one by one
_PATIENCE = 4  # vain attempts: more remove more doubts, but delay harder trials
_MOST_PROVED = 12  # each proved color adds to the patience, up to this many
_MOST_NEW_TO_TEST = 6  # more rescues more replacements, at a trial for each
_MOST_UNSETTLED = 2  # vain long trials in a pass: more may hit, but delay steering
_SHARE_OF_DOUBT = 32  # trials' worth for a long one: more decides more, at that cost


class RepairSearch(RemedySearch):
    _must_be_minimal = True

    def _get_through(self, chosen: Array, scope: Array) -> Steps[None]:
        """Try sets with no doubtful color, changing them where a walk sticks."""
        effort = self._effort
        tried = chosen.copy()
        kept = chosen  # the set to go on from
        most_stuck = np.inf  # that a set may have to take its place
        for _ in range(_TRIES * scope[self.best.component_of[chosen]].sum()):
            yield from self._leave_no_doubt(tried)
            part = self._part(tried, scope)
            result = yield from self._walks.trial(part.instance, _SHARE_OF_TRY * effort)
            if isinstance(result, Possible):
                self.best = self.best.without(scope)
                self.best.offer(tried, scope)
                return
            if not isinstance(result, Impossible):
                stuck = part.nodes[self._walks.stuck]
                self._blame = 1 + _MEMORY * (self._blame - 1)
                self._blame[stuck] += _BLAME / len(stuck)
                most_stuck += _SLACK
                if len(stuck) <= most_stuck:
                    kept = tried
                    most_stuck = len(stuck)
                tried = self._cleared_near(kept, stuck)
            elif not (yield from self._break_deadlocks(tried, scope)):
                yield from self.cores.learn(tried.copy(), part, result, effort)
        yield from self._ease(chosen, scope)

    def _leave_no_doubt(self, chosen: Array) -> Steps[None]:
        """Make `chosen` meet all cores, with each of its colors alone in one."""
        yield from self._meet_cores(chosen)
        yield from self.cores.drop_idle(chosen)

    def _cleared_near(self, chosen: Array, nodes: Array) -> Array:
        """Return `chosen` without a color or two near one of `nodes`."""
        random = self._context.random
        chosen = chosen.copy()
        near = self._chosen_near(chosen, random.choice(nodes.tolist()))[:_NEAREST]
        chosen[random.choices(near.tolist(), k=min(len(near), 2))] = False
        return chosen

    def resolve_doubts(self) -> Steps[None]:
        """Drop, replace or prove some of the best's doubtful colors."""
        if not self.best.works:
            return
        if len(self._doubtful()) > _FEW_DOUBTS:
            yield from self._thin_out()
        if len(self._doubtful()) <= _FEW_DOUBTS:
            yield from self._steer()
            yield from self._settle_some()

    def _thin_out(self) -> Steps[None]:
        """Drop random shares of the doubtful items, for as long as trials succeed."""
        random = self._context.random
        failures = 0
        while failures < _PATIENCE and len(items := self._doubtful()) > _FEW_DOUBTS:
            count = 1 + len(items) // 2 ** (1 + failures)
            chosen = self.best.chosen.copy()
            chosen[random.sample(items.tolist(), count)] = False
            scope = self._components.containing(self._remedy.node_of[items])
            part = self._part(chosen, scope)
            effort = _SHARE_OF_DOUBT * self._effort
            result = yield from self._walks.trial(part.instance, effort)
            if isinstance(result, Possible):
                self.best.offer(chosen, scope)
            else:
                failures += 1

    def _steer(self) -> Steps[None]:
        """Move to sets with no more doubtful items, while that often gives fewer."""
        failures = 0
        while len(doubtful := self._doubtful()):
            old = self.best
            # The more items have cheap proofs, the likelier that the rest can too.
            proved = min(int(old.chosen.sum()) - len(doubtful), _MOST_PROVED)
            if failures >= _PATIENCE * (1 + proved) // 2:
                return
            yield from self._choose_anew(doubtful)
            left = len(self._doubtful()) if self.best.works else np.inf
            failures = 0 if left < len(doubtful) else failures + 1
            if left > len(doubtful):
                self.best = old

    def _choose_anew(self, doubtful: Array) -> Steps[None]:
        """Replace a doubtful item and the nearest others, whatever that weighs."""
        chosen, scope = self._cleared_around(doubtful)
        self.best = self.best.without(scope)
        yield from self._refill(chosen, scope)
        if self.best.works:
            new = np.setdiff1d(self._doubtful(), doubtful)
            for single in new[:_MOST_NEW_TO_TEST, None]:
                yield from self._try_without(single)

    def _settle_some(self) -> Steps[None]:
        """Give single items far longer trials, until a few have stayed undecided."""
        items = self._doubtful().tolist()
        unsettled = 0
        self._context.random.shuffle(items)
        for item in items:
            if unsettled < _MOST_UNSETTLED and item in self._doubtful():
                unsettled += not (yield from self._settle(item))

    def _settle(self, item: int) -> Steps[bool]:
        """Drop one of the best items or find a core that needs it; tell if it did."""
        effort = self._effort
        chosen = self.best.chosen.copy()
        chosen[item] = False
        scope = self._components.containing(self._remedy.node_of[item, None])
        part = self._part(chosen, scope)
        yield self.cores.size + len(chosen)
        if (yield from self.cores.break_deadlocks(chosen, part.nodes)):
            return True
        result = yield from self._walks.trial(part.instance, _SHARE_OF_DOUBT * effort)
        if isinstance(result, Possible):
            self.best.offer(chosen, scope)
        elif isinstance(result, Impossible):
            yield from self.cores.learn(chosen, part, result, effort)
        return isinstance(result, Possible | Impossible)


def minimal_repair(
    instance: Instance, is_spare: Array, no: Impossible, context: Context
) -> Steps[Array]:
    """Return the spare slots to grant, or raise `NoWayOut`."""
    context.budget.begin("choosing spare colors")
    remedy = SpareColors(instance, is_spare)
    search = RepairSearch(remedy, context, WorkingSet(remedy, context.budget))
    yield from search.try_everything()
    yield from search.learn_from(no)
    while not search.is_minimal():
        yield from search.advance()
        yield from search.resolve_doubts()
    return search.best.chosen.nonzero()[0]
