"""Get a proof of a no, and put it in the caller's labels and real lists."""

from copy import copy
from itertools import compress
from math import inf
from typing import Any

import networkx as nx
import numpy as np

from nx_list_recolor._call.call import Call
from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.instance import restrict
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._index.raster import on_raster
from nx_list_recolor._read.edge_rules import is_distance
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.shared_lists import in_order, share_lists
from nx_list_recolor._solver.color_classes import merge_classes
from nx_list_recolor._tasks.certificates.narrowing import few_nodes
from nx_list_recolor._tasks.certificates.prover import prove
from nx_list_recolor._tasks.certificates.storing import stored
from nx_list_recolor.check_certificate import FORMAT, VERSION, Rejected, TooLarge, check

_MOST_SLOTS = 1 << 20  # more would pass the limit on a file's size
_MOST_BESIDE_OTHER_RULES = 1 << 13  # colors kept whole: more loses fewer proofs, slowly


def certificate_data(problem: Problem, call: Call) -> dict[str, Any] | None:
    """Return a checked proof, or None if there is a sequence."""
    labeled = call.index(problem)
    budget = call.budget
    nodes = call.run(few_nodes(labeled.instance, call.context))
    if nodes is None:
        return None
    budget.engine_reports.clear()
    budget.begin("seeking a certificate, though the answer is known to be no")
    data, nodes = _proved(labeled, nodes, call)
    lengths = [len(in_order(problem.lists[v])) for v in nodes.tolist()]
    if sizes(labeled.instance.list_start)[nodes].tolist() != lengths:
        # That was a proof for lists that were cut.
        part, is_thinned = _part_of(problem, nodes.tolist(), call)
        if part.lists.total > _MOST_SLOTS:
            raise _too_large(call, f"its lists have over {_MOST_SLOTS:,} colors in all")
        data, nodes = _proved(call.index(part, "colors"), np.arange(len(nodes)), call)
        for v in is_thinned[nodes].nonzero()[0].tolist():
            data["groups"][v] = "runs"
    try:
        check(data, budget.check)
    except (Rejected, TooLarge) as error:
        raise _too_large(call, str(error)) from None
    return data


def _too_large(call: Call, cause: str) -> Exception:
    return call.budget.undecided(
        f"the answer is no, but the checker cannot confirm the proof: {cause}"
    )


def _proved(
    labeled: LabeledInstance, nodes: Array, call: Call
) -> tuple[dict[str, Any], Array]:
    """Return a certificate for some of `nodes`, and which those are."""
    part = restrict(labeled.instance, np.sort(nodes).astype(np.int32))
    merged = merge_classes(part.instance, call.budget)
    quiet = call.context._replace(is_trial=True)
    proof = call.run(prove(merged.part.instance if merged else part.instance, quiet))
    if proof is None:
        raise _too_large(call, "it rests on a search that is too large")
    data = stored(proof.part.instance, call.budget)
    nodes = part.nodes[proof.part.nodes]
    groups: list[Any] = [None] * len(nodes)
    if merged:
        # Say for each color of a roomy node which colors it stands for.
        group = merged.group
        owners = proof.part.instance.owner.tolist()
        for v, slot in zip(owners, merged.part.slots[proof.part.slots].tolist()):
            if merged.is_roomy[proof.part.nodes[v]]:
                alike = labeled.moves(part.slots[group == group[slot]])
                groups[v] = [*(groups[v] or ()), [color for _, color in alike]]
    data["nodes"] = labeled.labels(nodes)
    data["colors"] = [labeled.colors[color] for color in data["colors"]]
    head = {"format": FORMAT, "version": VERSION}
    return {**head, **data, "groups": groups, "steps": proof.steps}, nodes


def _part_of(problem: Problem, kept: list[int], call: Call) -> tuple[Problem, Array]:
    """Return the problem on some nodes, and which of their lists were thinned out."""
    nodes = [problem.nodes[v] for v in kept]
    ruled = copy(problem.rules)
    H = nx.empty_graph(nodes)
    H.add_edges_from((u, v) for u, v in problem.graph.edges(nodes) if v in H and u != v)
    colorings = {name: [x[v] for v in kept] for name, x in problem.colorings.items()}
    given = lists = share_lists([problem.lists[v] for v in kept], call.budget)
    numbers = {edge: k for edge, k in ruled.edges(H) if H.has_edge(*edge)}
    rules = {edge: ruled.rules[number] for edge, number in numbers.items()}
    gaps = {edge: rule for edge, rule in rules.items() if is_distance(rule)}
    if len(gaps) == len(H.edges) or given.total > _MOST_BESIDE_OTHER_RULES:
        anchors = set().union(*colorings.values())
        lists = on_raster(given, gaps.values(), anchors, [], inf, call.budget) or given
    # A color now stands for a run of them, which only a distance can forbid whole.
    is_thinned = lists.lengths() < given.lengths()
    for u, v in list(H.edges(compress(nodes, is_thinned))):
        if (u, v) not in gaps and (v, u) not in gaps:
            H.remove_edge(u, v)
    ruled.numbers = {edge: k for edge, k in numbers.items() if H.has_edge(*edge)}
    return Problem(H, H, nodes, lists, set(), ruled, colorings), is_thinned
