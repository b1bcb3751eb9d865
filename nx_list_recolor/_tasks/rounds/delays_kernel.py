"""Give jobs their rounds; `_tasks.rounds.delays` describes the method."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Ints, Long
    from nx_list_recolor._core.kernel import DONE
    from nx_list_recolor._tasks.rounds.calendar_kernel import NO_PLACE, Calendar


@cython.final
@cython.cclass
class JobPlacer(Calendar):
    """`run` fills `latest`, or after `begin` it places the jobs.

    A job waits for the last move of each of its nodes, and for each move by which a
    neighbor left a clashing slot. Linked neighbors may share a round.
    """

    job_count: Long
    job_start: Ints  # by job: its run of moves
    kind: Ints  # by job
    slot: Ints  # by move
    left: Ints  # by move: the slot that it leaves
    together: Ints  # by node: its group, or -1

    latest: Ints  # by job: its last round, if no later job is to miss its window
    move_by: Ints  # by node: the same for the move before the one last seen
    leave_by: Ints  # by slot: the same for a move that leaves it

    is_placing: Long
    order: Ints  # of the jobs; each comes after those that it waits for
    round: Ints  # by job: at first the earliest that it may get
    idle_from: Ints  # by node: the round after its last move
    left_in: Ints  # by slot: the round in which its node last left it, or -1
    stuck = cython.declare(Long, visibility="readonly")  # a job with no round, or -1

    def __init__(
        self, instance: Any, check: Any, needs: Any, openings: Any, jobs: Any
    ) -> None:
        Calendar.__init__(self, instance, check, needs, openings)
        self.job_count = len(needs.kind)
        self.job_start = self.ints("job_start", jobs.start)
        self.kind = self.ints("kind", needs.kind)
        self.slot = self.ints("slot", jobs.slot)
        self.left = self.ints("left", jobs.left)
        self.together = self.ints("together", jobs.together)
        self.latest = self.new_ints("latest", self.job_count)
        self.move_by = self.ints("move_by", openings.end.copy())
        self.leave_by = self.new_ints("leave_by", self.slots, NO_PLACE)
        self.is_placing = False

    def begin(self, order: Any, release: Any, bookings: Any) -> None:
        self.clear(bookings)
        self.is_placing = True
        self.order = self.ints("order", order)
        self.round = self.ints("round", release.copy())
        self.idle_from = self.new_ints("idle_from", self.nodes)
        self.left_in = self.new_ints("left_in", self.slots, -1)
        self.stuck = -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        for i in range(self.job_count):
            if not self.is_placing:
                self.find_latest(self.job_count - 1 - i)
            elif self.place(self.order[i]) == NO_PLACE:
                self.stuck = self.order[i]
                break
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def lead(self, node: Long, arc: Long) -> Long:
        """Return how many rounds before the node the arc's head must make way."""
        self.steps += 2
        group = self.together[node]
        return 0 if group >= 0 and group == self.together[self.head[arc]] else 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_latest(self, job: Long) -> Long:
        latest: Long = NO_PLACE
        for move in range(self.job_start[job], self.job_start[job + 1]):
            latest = min(latest, self.move_by[self.owner[self.slot[move]]])
            latest = min(latest, self.leave_by[self.left[move]])
        self.latest[job] = latest
        for move in range(self.job_start[job], self.job_start[job + 1]):
            node: Long = self.owner[self.slot[move]]
            self.move_by[node] = latest - 1
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                due = latest - self.lead(node, arc)
                for i in range(self.blocked_at_head(arc, self.slot[move])):
                    other = self.found[i]
                    self.leave_by[other] = min(self.leave_by[other], due)
        self.steps += 8
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, job: Long) -> Long:
        first: Long = self.round[job]
        for move in range(self.job_start[job], self.job_start[job + 1]):
            node: Long = self.owner[self.slot[move]]
            first = max(first, self.idle_from[node])
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                lead = self.lead(node, arc)
                for i in range(self.blocked_at_head(arc, self.slot[move])):
                    first = max(first, self.left_in[self.found[i]] + lead)
        first = self.book(self.kind[job], first)
        if first == NO_PLACE:
            return NO_PLACE
        self.round[job] = first
        for move in range(self.job_start[job], self.job_start[job + 1]):
            self.idle_from[self.owner[self.slot[move]]] = first + 1
            self.left_in[self.left[move]] = first
        self.steps += 8
        return first
