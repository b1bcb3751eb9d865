"""Decide by SAT whether a given number of colors suffices for a graph."""

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._sat.formula import FALSE, STEPS_PER_CLAUSE, Formula

_MOST_CLAUSES = 1 << 21  # more tries larger graphs, in more memory
_FIRST_PROPAGATIONS = 1 << 10  # more restarts less, but keeps a quicker proof waiting


def too_few(graph: Instance, colors: int, budget: Budget) -> Steps[bool | None]:
    """Return True if `colors` are too few, and None if that is false or unknown.

    Lists and rules are ignored: every node may take every color, and neighbors differ.
    """
    nodes = len(graph.source)
    tail = run_numbers(graph.arc_start)
    is_first = tail < graph.head
    clauses = nodes + colors * int(is_first.sum())
    if clauses > _MOST_CLAUSES:
        return None
    yield STEPS_PER_CLAUSE * clauses
    with Formula(budget) as formula:
        has = formula.new_variables(nodes * colors).reshape(nodes, colors)
        # Colors are alike, so the i-th node of any order needs only the first i.
        for place, node in enumerate(_clique_first(graph, min(colors, nodes))):
            has[node, place + 1 :] = FALSE
        for choices in has.tolist():
            formula.add(choices)
        formula.add_all(
            -has[tail[is_first]].ravel(), -has[graph.head[is_first]].ravel()
        )
        propagations = _FIRST_PROPAGATIONS
        fits = None
        while fits is None:
            fits = yield from formula.solve((), propagations)
            propagations += propagations // 2
    return None if fits else True


def _clique_first(graph: Instance, count: int) -> list[int]:
    """Pick so many nodes, each with the most neighbors among those before it."""
    score = sizes(graph.arc_start).astype(float)  # the degree breaks ties
    picked = []
    for _ in range(count):
        node = int(score.argmax())
        picked.append(node)
        score[node] = -np.inf
        score[graph.head[slice(*graph.arc_start[node : node + 2])]] += len(score)
    return picked
