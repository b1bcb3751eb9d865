"""Label the connected components, breadth first."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Ints, Long
    from nx_list_recolor._core.kernel import Kernel


@cython.final
@cython.cclass
class BreadthFirst(Kernel):
    """Its `run` returns the number of components that hold one of `roots`."""

    arc_start: Ints
    head: Ints
    roots: Ints
    root_count: Long
    label: Ints  # by node
    order: Ints

    def __init__(self, arc_start: Any, head: Any, roots: Any, check: Any) -> None:
        Kernel.__init__(self, check)
        self.arc_start = self.ints("arc_start", arc_start)
        self.head = self.ints("head", head)
        self.roots, self.root_count = self.ints("roots", roots), len(roots)
        self.label = self.new_ints("label", len(arc_start) - 1, -1)
        self.order = self.new_ints("order", len(arc_start) - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        label, order, head = self.label, self.order, self.head
        count = seen = done = 0
        for i in range(self.root_count):
            if label[self.roots[i]] >= 0:
                continue
            label[self.roots[i]], order[seen] = count, self.roots[i]
            seen += 1
            while done < seen:
                node = order[done]
                done += 1
                first, end = self.arc_start[node], self.arc_start[node + 1]
                for arc in range(first, end):
                    if label[head[arc]] < 0:
                        label[head[arc]], order[seen] = count, head[arc]
                        seen += 1
                self.steps += 1 + end - first
                if self.interrupted():
                    return count
            count += 1
        return count
