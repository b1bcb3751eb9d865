"""Turn a no into a yes cheaply, by switching nodes off or by granting spare colors.

Call either kind of help an *item*. A subgraph that is a no by itself stays one until
it gets help, so every solution has one of the items on offer there. Those items are
a *core*. On the path a-b-c whose two colors must swap, the edges give the cores
{a, b} and {b, c}. The lightest set that meets both is {b}, and no solution is lighter.

So the search repeats two steps. Choose a lightest set that meets all the cores found
so far. Then give the solver a *trial*, of limited effort, with that help. A yes is the
optimum, and a no points to a new core.

On hard instances trials stay undecided. Then the search adds items at the nodes that
a random walk *blames* for getting stuck, until the walk gets through. That set works,
but an item in it is *doubtful* until some core has no other chosen item. The search
tries to drop or replace those, and starts over with twice the effort.

Trials, and the choice of a lightest set, take exponential time at worst.
"""

from collections import Counter
from functools import partial

import numpy as np

from nx_list_recolor._core.instance import Part, has_rules, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.cores import Cores, NoWayOut
from nx_list_recolor._tasks.ways_out.minimize import drop_needless
from nx_list_recolor._tasks.ways_out.obstruction import nearest
from nx_list_recolor._tasks.ways_out.remedies import Remedy
from nx_list_recolor._tasks.ways_out.trials import FIRST_EFFORT, harder, trial
from nx_list_recolor._tasks.ways_out.walks import Walks
from nx_list_recolor._tasks.ways_out.working_set import WorkingSet

_SHARE_OF_HITTING = 64  # trials' worth: more gives a lighter set, but tries it later
_SHARE_OF_EVERYTHING = 16  # trials' worth: more finds a first solution in fewer tries
_LARGE = 256  # nodes; above it, a look at a neighborhood costs less than a full trial
_MOST_UNDECIDED = 3  # more drops more items in a pass, but wastes more trials
_SWAPS = 6  # for each set tried: more gives lighter sets, but delays harder trials
_LEAST_BLAME = 1e-9  # only keeps a division finite


class RemedySearch:
    """Any method may raise `NoWayOut`."""

    _must_be_minimal = False

    def __init__(
        self, remedy: Remedy, context: Context, best: WorkingSet, factor: int = 1
    ) -> None:
        """Improve on `best`. The first trials get `factor` times the usual effort."""
        self._remedy = remedy
        self._context = context
        self.cores = Cores(remedy, context)
        self.best = best
        self.has_tried = False  # a set that meets the cores, on every component
        # Under rules, the hunt for small noes finds too few to give lighter sets.
        seeks_noes = self._must_be_minimal or not has_rules(remedy.instance)
        self._walks = Walks(context, seeks_noes)
        self._components = self.best.components
        self._every_node = np.arange(len(remedy.instance.source), dtype=np.int32)
        self._blame = np.ones(len(self._every_node))
        self._effort = self._hitting_effort = factor * FIRST_EFFORT
        self._was_undecided = False

    def is_minimal(self) -> bool:
        """Tell whether the best works, and each of its items is proved needed."""
        return self.best.works and not len(self._doubtful())

    def is_lightest(self) -> bool:
        return self.best.works and self.cores.is_lightest(self.best.chosen)

    def try_everything(self) -> Steps[None]:
        """Try all the items at once, for a first `best` or an early `NoWayOut`."""
        chosen = self._remedy.weight < np.inf
        part = self._remedy.applied(chosen, self._every_node)
        effort = _SHARE_OF_EVERYTHING * self._effort
        outcome: object = yield from trial(part.instance, self._context, effort)
        if outcome is None and self.has_tried:
            outcome = yield from self._walks.trial(part.instance, effort)
        if isinstance(outcome, Impossible):
            raise NoWayOut(outcome, part)
        if isinstance(outcome, Possible):
            self.best.offer(chosen)

    def learn_from(self, no: Impossible) -> Steps[None]:
        """Take in a no for the instance as it stands."""
        chosen = np.zeros_like(self.best.chosen)
        if not (yield from self.cores.break_deadlocks(chosen, self._every_node)):
            part = self._remedy.applied(chosen, self._every_node)
            yield from self.cores.learn(chosen, part, no, self._effort)

    def find_any(self) -> Steps[None]:
        """Search until some set is known to work."""
        if not self.best.works:
            yield from self.advance()
        yield from self._insist_on_everything()

    def _insist_on_everything(self) -> Steps[None]:
        while not self.best.works:
            yield from self.try_everything()
            self._effort = harder(self._effort, self._context)

    def advance(self) -> Steps[None]:
        """Try one more set, and then work harder on whatever held things up."""
        if self.has_tried:
            yield from self._insist_on_everything()
        self._was_undecided = False
        has_settled = yield from self._meet_deadlocks()
        known = len(self.cores)
        is_exact = self.cores.is_lightest(self.cores.chosen)
        yield from self._complete(self.cores.chosen.copy())
        self.has_tried = True
        if has_settled:
            yield from self._shrink()
        if self._was_undecided:
            for _ in range(_SWAPS):
                doubtful = self._doubtful()
                if len(doubtful):
                    yield from self._refill(*self._cleared_around(doubtful))
            self._effort = harder(self._effort, self._context)
        is_stalled = self._was_undecided or len(self.cores) == known
        if not has_settled or (is_stalled and not is_exact):
            self._hitting_effort *= 2

    def _doubtful(self) -> Array:
        """Return the best items that no core shows to be needed."""
        chosen = self.best.chosen
        return (chosen & ~self.cores.alone_in_a_set(chosen)).nonzero()[0]

    def _part(self, chosen: Array, scope: Array) -> Part:
        return self._remedy.applied(chosen, self._components.nodes_where(scope))

    def _meet_deadlocks(self) -> Steps[bool]:
        """Lighten the cores' hitting set; tell if it settled with no new deadlock."""
        cores = self.cores
        effort = self._hitting_effort
        left = _SHARE_OF_HITTING * (effort + 4 * size_of(self._remedy.instance))
        while True:
            known = len(cores)
            for steps in cores.improve(effort):
                left -= steps
                yield steps
            bound = cores.lower_bound
            self._context.budget.lower_bound = bound if bound % 1 else int(bound)
            for steps in cores.break_deadlocks(cores.chosen.copy(), self._every_node):
                left -= steps
                yield steps
            has_settled = len(cores) == known
            if has_settled and cores.is_lightest(cores.chosen):
                return True
            effort *= 2 if has_settled else 1
            if left < effort:
                return has_settled

    def _complete(self, chosen: Array) -> Steps[None]:
        """Add to `chosen` until it works, wherever it may still beat the best."""
        order = self._components.order
        label = self._components.label
        pending = [np.arange(self._components.number)]
        size = np.diff(self._components.start)
        while pending:
            scope = np.zeros(self._components.number, bool)
            scope[pending.pop()] = True
            scope &= self.best.gains(chosen)
            yield 8 * len(chosen)
            (group,) = scope.nonzero()
            if not len(group):
                continue
            nodes = order[scope[label[order]]]
            if (yield from self.cores.sweep(chosen, nodes, self._effort)) is not None:
                self.best.offer(chosen, scope)
            elif len(group) > 1:
                # Halve the nodes, so that a giant component is not tried many times.
                group = group[(-size[group]).argsort(kind="stable")]
                total = size[group].cumsum()
                pending += np.split(group, [total.searchsorted(total[-1] / 2) + 1])
            else:
                self._was_undecided = True
                yield from self._get_through(chosen, scope)

    def _get_through(self, chosen: Array, scope: Array) -> Steps[None]:
        """Go on from a set that meets the cores, but whose trial is undecided."""
        return self._ease(chosen, scope)

    def _most_helpful(self, items: Array, chosen: Array, count: int) -> Array:
        """Pick by the blame, with noise so that another try picks others."""
        noise = np.random.default_rng(self._context.new_seed()).random(len(items))
        blame = self._blame[self._remedy.node_of[items]] * (1 + noise) + _LEAST_BLAME
        return self._remedy.most_helpful(items, blame, chosen, count)

    def _ease(self, chosen: Array, scope: Array) -> Steps[None]:
        """Add items on one component until a walk gets through, or nothing gains."""
        added = 0
        while (self.best.gains(chosen) & scope).any():
            part = self._part(chosen, scope)
            result = yield from self._walks.trial(part.instance, self._effort)
            if isinstance(result, Possible):
                self.best.offer(chosen, scope)
            elif isinstance(result, Impossible):
                yield from self.cores.learn(chosen, part, result, self._effort)
            elif not (yield from self._learn_where_stuck(chosen, part, result)):
                items = self._remedy.left_on(part.nodes, chosen)
                if not len(items):
                    return
                count = 1 + added // 3
                chosen[self._most_helpful(items, chosen, count)] = True
                added += count
            yield 8 * len(chosen)

    def _learn_where_stuck(
        self, chosen: Array, part: Part, blame: Array
    ) -> Steps[bool]:
        """Note the `blame`; tell whether cores turned up around the worst nodes."""
        self._blame[part.nodes] = blame
        known = len(self.cores)
        if len(part.nodes) > _LARGE:
            for seeds in part.nodes[(-blame).argsort(kind="stable"), None]:
                if not (yield from self.cores.learn_near(chosen, seeds, self._effort)):
                    break
        return len(self.cores) > known

    def _chosen_near(self, chosen: Array, node: int) -> Array:
        """Return the chosen items around `node`, the nearest first."""
        remedy = self._remedy
        near = remedy.offered_on(nearest(remedy.instance, np.array([node]), _LARGE))
        return near[chosen[near]]

    def _cleared_around(self, items: Array) -> tuple[Array, Array]:
        """Return the best without one of `items` and a few near it, and their scope."""
        random = self._context.random
        chosen = self.best.chosen.copy()
        item = random.choice(items.tolist())
        node = self._remedy.node_of[item]
        chosen[self._chosen_near(chosen, node)[: random.randint(1, 3)]] = False
        chosen[item] = False
        return chosen, self._components.containing(node)

    def _refill(self, chosen: Array, scope: Array) -> Steps[None]:
        """Add to `chosen` until it works again, by the cheapest means first."""
        yield from self._meet_cores(chosen)
        yield from self._break_deadlocks(chosen, scope)
        yield from self._ease(chosen, scope)

    def _pick(self, chosen: Array, core: Array) -> int:
        return int(self._most_helpful(core, chosen, 1)[0])

    def _meet_cores(self, chosen: Array) -> Steps[None]:
        while len(core := self.cores.missed_by(chosen)):
            chosen[self._pick(chosen, core)] = True
            yield self.cores.size

    def _break_deadlocks(self, chosen: Array, scope: Array) -> Steps[bool]:
        nodes = self._components.nodes_where(scope)
        return self.cores.break_deadlocks(chosen, nodes, partial(self._pick, chosen))

    def _shrink(self) -> Steps[None]:
        """Test the doubtful items, but stop with chunks or singles if most are hard."""
        undecided: Counter[bool] = Counter()

        def try_without(items: Array) -> Steps[bool]:
            is_single = len(items) == 1
            if undecided[is_single] == _MOST_UNDECIDED:
                return False
            result = yield from self._try_without(items)
            undecided[is_single] += 1 if result is None else -1
            self._was_undecided |= result is None
            return bool(result)

        items = self._doubtful()
        np.random.default_rng(self._context.new_seed()).shuffle(items)
        lightest_first = self._remedy.weight[items].argsort(kind="stable")
        return drop_needless(items[lightest_first], try_without)

    def _try_without(self, items: Array) -> Steps[bool | None]:
        """Drop these of the best items, or find the core that needs a single one."""
        cores = self.cores
        effort = self._effort
        chosen = self.best.chosen.copy()
        items = items[~cores.alone_in_a_set(chosen)[items]]
        yield cores.size + len(chosen)
        if not len(items):
            return True
        chosen[items] = False
        seeds = self._remedy.node_of[items]
        scope = self._components.containing(seeds)
        whole = self._components.nodes_where(scope)
        if (yield from cores.break_deadlocks(chosen, whole)):
            return False
        may_be_local = len(items) == 1 and len(whole) > _LARGE
        if may_be_local and (yield from cores.learn_near(chosen, seeds, effort)):
            return False
        part = self._remedy.applied(chosen, whole)
        outcome = yield from trial(part.instance, self._context, effort)
        if isinstance(outcome, Impossible):
            if len(items) == 1:
                yield from cores.learn(chosen, part, outcome, effort)
            return False
        if outcome is None:
            return None
        self.best.offer(chosen, scope)
        return True
