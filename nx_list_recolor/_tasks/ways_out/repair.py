"""Choose spare colors that turn a no into a yes, with none to drop.

A color is *doubtful* until some core has no other granted color. Without a doubtful
one, the instance is often too tight to solve and too loose to refute. But any minimal
set will do, so the search steers to one whose proofs are cheap, even if it is larger.
"""

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context, Impossible, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.remedies import SpareColors
from nx_list_recolor._tasks.ways_out.search import RemedySearch
from nx_list_recolor._tasks.ways_out.stuck import stuck_subgraph

_FEW_DOUBTS = 32  # more are dropped faster in chunks, fewer more surely one by one
_PATIENCE = 4  # vain attempts: more remove more doubts, but delay harder trials
_MOST_PROVED = 12  # each proved color adds to the patience, up to this many
_MOST_NEW_TO_TEST = 6  # more rescues more replacements, at a trial for each
_MOST_UNSETTLED = 2  # vain long trials in a pass: more may hit, but delay steering
_SHARE_OF_DOUBT = 32  # trials' worth for a long one: more decides more, at that cost


class RepairSearch(RemedySearch):
    def resolve_doubts(self) -> Steps[None]:
        if not self.best.works:
            return
        if len(self._doubtful()) > _FEW_DOUBTS:
            yield from self._thin_out()
        if len(self._doubtful()) <= _FEW_DOUBTS:
            yield from self._steer()
            yield from self._settle_some()

    def _thin_out(self) -> Steps[None]:
        """Drop random shares of the doubtful items, for as long as trials succeed."""
        random, failures = self._context.random, 0
        while failures < _PATIENCE and len(items := self._doubtful()) > _FEW_DOUBTS:
            chosen, count = self.best.chosen.copy(), 1 + (len(items) >> 1 + failures)
            chosen[random.sample(items.tolist(), count)] = False
            scope = self._components.containing(self._remedy.node_of[items])
            part, effort = self._part(chosen, scope), _SHARE_OF_DOUBT * self._effort
            result = yield from self._walks.trial(part.instance, effort)
            if isinstance(result, Possible):
                self.best.offer(chosen, scope)
            else:
                failures += 1

    def _steer(self) -> Steps[None]:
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
        items, unsettled = self._doubtful().tolist(), 0
        self._context.random.shuffle(items)
        for item in items:
            if unsettled < _MOST_UNSETTLED and item in self._doubtful():
                unsettled += not (yield from self._settle(item))

    def _settle(self, item: int) -> Steps[bool]:
        """Drop one of the best items or find a core that needs it; tell if it did."""
        chosen, effort = self.best.chosen.copy(), self._effort
        chosen[item] = False
        scope = self._components.containing(self._remedy.node_of[item, None])
        part = self._part(chosen, scope)
        yield self.cores.size + len(chosen)
        if (yield from self.cores.break_deadlocks(chosen, part.nodes)):
            return True
        result = yield from self._walks.trial(part.instance, _SHARE_OF_DOUBT * effort)
        if isinstance(result, Possible):
            self.best.offer(chosen, scope)
            return True
        if not isinstance(result, Impossible):
            hunt = stuck_subgraph(part.instance, result, self._context, effort)
            if (found := (yield from hunt)) is None:
                return False
            nodes, result = found
            part = self._remedy.applied(chosen, part.nodes[nodes])
        yield from self.cores.learn(chosen, part, result, effort)
        return True


def minimal_repair(
    instance: Instance, is_spare: Array, no: Impossible, context: Context
) -> Steps[Array]:
    """Return the spare slots to grant, or raise `NoWayOut`."""
    context.budget.begin("choosing spare colors")
    search = RepairSearch(SpareColors(instance, is_spare), context)
    yield from search.try_everything()
    yield from search.learn_from(no)
    while not search.is_minimal():
        yield from search.advance()
        yield from search.resolve_doubts()
    return search.best.chosen.nonzero()[0]
