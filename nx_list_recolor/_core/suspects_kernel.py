"""The base of local searches that work on a random node in trouble."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE


@cython.cclass
class SuspectKernel(InstanceKernel):
    """A node stays among the `suspects` until it is drawn and found to be fine."""

    suspects: Ints
    suspect_count: Long
    is_suspect: Flags

    def __init__(self, instance: Any, check: Any, seed: Long) -> None:
        InstanceKernel.__init__(self, instance, check, seed)
        self.suspects, self.suspect_count = self.new_ints("suspects", self.nodes), 0
        self.is_suspect = self.new_flags("is_suspect", self.nodes)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def suspect(self, node: Long) -> Long:
        if not self.is_suspect[node]:
            self.is_suspect[node] = True
            self.suspects[self.suspect_count] = node
            self.suspect_count += 1
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def acquit(self, place: Long) -> Long:
        self.is_suspect[self.suspects[place]] = False
        self.suspect_count -= 1
        self.suspects[place] = self.suspects[self.suspect_count]
        return DONE
