"""How encoding graphs are stored: as records in one heap of integers.

A *piece* is named by where its record starts. E-node 0 holds the source.

=========  ==============================================================
Part       Cells
=========  ==============================================================
header     the fields below
labels     for each e-node, the slots of the boundary nodes
graph      for each e-node its first arc, the end, and then the arcs
states     for each state: its LEFT_E_NODE, RIGHT_E_NODE and OWN_E_NODE
product    for each state its first arc, the end, and then the arcs
=========  ==============================================================

An arc is an ARC_HEAD and an ARC_SLOT, the move that it stands for. The last two
parts are the product graph from before the contraction, which only sequences need.
"""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel

LENGTH = cython.declare(Long, 0)  # of header, labels and graph together
WIDTH = cython.declare(Long, 1)  # boundary nodes
SIZE = cython.declare(Long, 2)  # e-nodes
GOAL = cython.declare(Long, 3)  # the e-node that holds the target, or -1
LEFT = cython.declare(Long, 4)  # the pieces that were joined; -1 for a single node
RIGHT = cython.declare(Long, 5)
DROPPED = cython.declare(Long, 6)  # the node that left the boundary, or -1
STATES = cython.declare(Long, 7)
GOAL_STATE = cython.declare(Long, 8)
CURRENT_STATE = cython.declare(Long, 9)  # while moves are being made
HEADER_CELLS = cython.declare(Long, 10)

ARC_HEAD = cython.declare(Long, 0)
ARC_SLOT = cython.declare(Long, 1)
ARC_CELLS = cython.declare(Long, 2)

LEFT_E_NODE = cython.declare(Long, 0)
RIGHT_E_NODE = cython.declare(Long, 1)
OWN_E_NODE = cython.declare(Long, 2)
STATE_CELLS = cython.declare(Long, 3)

UNIT = cython.declare(Long, 0)  # the piece with no nodes


@cython.cclass
class EncodingHeap(InstanceKernel):
    """Each method named ``_of`` returns where a record starts."""

    heap: Ints
    heap_room: Long

    def use_heap(self, heap: Any) -> None:
        self.heap, self.heap_room = self.ints("heap", heap), len(heap)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def label_of(self, piece: Long, e_node: Long) -> Long:
        return piece + HEADER_CELLS + e_node * self.heap[piece + WIDTH]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def graph_of(self, piece: Long) -> Long:
        return self.label_of(piece, self.heap[piece + SIZE])

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def state_of(self, piece: Long, state: Long) -> Long:
        return piece + self.heap[piece + LENGTH] + STATE_CELLS * state

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def product_of(self, piece: Long) -> Long:
        return self.state_of(piece, self.heap[piece + STATES])

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def arcs_of(self, graph: Long, vertex: Long) -> Long:
        """A vertex's arcs end where the next one's start."""
        return graph + self.heap[graph + vertex]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def boundary_node(self, piece: Long, place: Long) -> Long:
        return self.owner[self.heap[self.label_of(piece, 0) + place]]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def append_arc(self, end: Long, head: Long, slot: Long) -> Long:
        self.heap[end + ARC_HEAD], self.heap[end + ARC_SLOT] = head, slot
        return end + ARC_CELLS
