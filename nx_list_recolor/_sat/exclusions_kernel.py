"""An edge's clashes as runs of consecutive slots, for the SAT encodings."""

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel


@cython.final
@cython.cclass
class ClashRuns(InstanceKernel):
    def along(self, tail: Long, arc: Long) -> dict[tuple[int, ...], list[int]]:
        """Group the tail's slots by the slots that they forbid at the arc's head.

        Keys are the head's slots and values the tail's. Both are runs of places in the
        node's list, given as ``low, high, low, high...``.
        """
        groups: dict[tuple[int, ...], list[int]] = {}
        first, head_first = self.list_start[tail], self.list_start[self.head[arc]]
        for place in range(self.list_start[tail + 1] - first):
            count = self.blocked_at_head(arc, first + place)
            if count:
                bounds = [self.found[0] - head_first]
                for i in range(1, count):
                    if self.found[i] != self.found[i - 1] + 1:
                        bounds.append(self.found[i - 1] + 1 - head_first)
                        bounds.append(self.found[i] - head_first)
                bounds.append(self.found[count - 1] + 1 - head_first)
                own = groups.setdefault(tuple(bounds), [])
                if own and own[len(own) - 1] == place:
                    own[len(own) - 1] = place + 1
                else:
                    own.extend((place, place + 1))
            self.steps += 8 + 2 * count
            if self.interrupted():
                raise self.error
        return groups
