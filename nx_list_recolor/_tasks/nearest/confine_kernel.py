"""Rule out the colors that a node can never reach from the source."""

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Long
    from nx_list_recolor._solver.reachability_kernel import Reachability


@cython.final
@cython.cclass
class SourceReach(Reachability):
    @cython.cfunc
    @cython.nogil
    def work(self) -> Long:
        return self.reach_from(self.source)
