"""Rollouts under constraints: the planner beside a CP-SAT model, in the same time.

The model has a Boolean for each node, color and time, one at-most-one constraint for
each clique, color and round, and minimizes the rounds in use. Its horizon grows until
there is a schedule. It gets eight workers, and writing the model is not counted.
"""

import random
from itertools import count, pairwise

import networkx as nx

import nx_list_recolor as nlr

from ..helpers.instances import two_greedy_colorings
from ..helpers.rollouts import Rollout
from .measure import show, timed

SECONDS = 8


def generated(size, seed=0):
    """Yield rollouts of one random radio network, each with its name."""
    rng = random.Random(seed)
    G = nx.random_geometric_graph(size, (4 / size) ** 0.5, seed=seed)
    plans = two_greedy_colorings(G, 2, seed)
    ends = plans.source, plans.target

    west_to_east = sorted(G, key=lambda v: G.nodes[v]["pos"])
    crews = {
        "capacity": [(west_to_east[i : i + 50], 7) for i in range(0, size, 50)],
        "windows": {v: range(rng.randint(1, 3), 999, 3) for v in range(0, size, 5)},
    }
    yield "crews and windows", Rollout(G, plans.lists, *ends, limits=crews)

    # Moving straight to its target, a node waits for those that are on it.
    waits = G.to_directed()
    waits.remove_edges_from(
        [(u, v) for u, v in waits.edges if plans.target[u] != plans.source[v]]
    )
    rings = [list(x) for x in nx.strongly_connected_components(waits) if len(x) > 1]
    linked = {"together": rings, "max_moves": dict.fromkeys(G, 1)}
    yield "linked, one move each", Rollout(G, plans.lists, *ends, limits=linked)

    once = {"max_moves": dict.fromkeys(G, 1) | {v: 2 for x in rings for v in x}}
    yield "one move, or two in a ring", Rollout(G, plans.lists, *ends, limits=once)

    lists = {v: [*{end[v] for end in ends}, nlr.OFF] for v in G}
    dark = {"max_off": dict.fromkeys(G, 2)}
    yield "two rounds off air", Rollout(G, lists, *ends, limits=dark)


def cp_model_of(rollout, horizon):
    from ortools.sat.python import cp_model

    G, limits, model = rollout.graph, rollout.limits, cp_model.CpModel()
    slots = [(v, c) for v in G for c in rollout.lists[v]]
    holds = [{x: model.new_bool_var("") for x in slots} for _ in range(horizon + 1)]
    moves = [{v: model.new_bool_var("") for v in G} for _ in range(horizon)]
    is_used = [model.new_bool_var("") for _ in range(horizon)]
    unlinked = nx.restricted_view(G, [], [e for e in G.edges if rollout.are_linked(*e)])
    cliques, unlinked_cliques = (list(nx.find_cliques(H)) for H in (G, unlinked))
    colors = {c: None for _, c in slots if c is not nlr.OFF}

    def exclude(literals, cliques):
        for nodes in cliques:
            for c in colors:
                found = [literals[v, c] for v in nodes if (v, c) in literals]
                if len(found) > 1:
                    model.add_at_most_one(found)

    for v in G:
        model.add_bool_and(holds[0][v, rollout.source[v]])
        model.add_bool_and(holds[-1][v, rollout.target[v]])
        for now in holds:
            model.add_exactly_one(now[v, c] for c in rollout.lists[v])
    for i, (before, after) in enumerate(pairwise(holds)):
        occupies = {x: model.new_bool_var("") for x in slots}
        for x in slots:
            model.add_implication(before[x], occupies[x])
            model.add_implication(after[x], occupies[x])
            model.add_bool_or(~before[x], after[x], moves[i][x[0]])
            model.add_bool_or(before[x], ~after[x], moves[i][x[0]])
        exclude(occupies, unlinked_cliques)
        exclude(after, cliques if "together" in limits else ())
        for v, moving in moves[i].items():
            model.add_implication(moving, rollout.is_open(i + 1, [v]) and is_used[i])
        for nodes, most in limits.get("capacity", ()):
            model.add(sum(moves[i][v] for v in nodes) <= most)
    for v, most in limits.get("max_moves", {}).items():
        model.add(sum(moving[v] for moving in moves) <= most)
    for v, most in limits.get("max_off", {}).items():
        model.add(sum(now[v, nlr.OFF] for now in holds) <= most)
    for earlier, later in pairwise(is_used):
        model.add_implication(later, earlier)
    model.minimize(sum(is_used))
    return model, holds


def by_cp_sat(rollout, seconds):
    """Return the seconds spent in the solver, and its best schedule or None."""
    from ortools.sat.python import cp_model

    solver, spent = cp_model.CpSolver(), 0
    solver.parameters.num_workers = 8
    for horizon in (6 * 2**i for i in count()):
        model, holds = cp_model_of(rollout, horizon)
        solver.parameters.max_time_in_seconds = seconds - spent
        status, spent = solver.solve(model), spent + solver.wall_time
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            used = holds[: int(solver.objective_value) + 1]
            held = [[x for x in now if solver.value(now[x])] for now in used]
            return spent, [list(set(new) - set(old)) for old, new in pairwise(held)]
        if status != cp_model.INFEASIBLE or spent >= seconds:
            return spent, None


def by_planner(rollout, seconds):
    try:
        return rollout.call(nlr.recoloring_rounds, timeout=seconds, **rollout.limits)
    except nlr.RecoloringUndecided:
        return None


def beside_cp_sat(size=300, seconds=SECONDS):
    for name, rollout in generated(size):
        print(f"rollout of {size:,} stations in {seconds} s: {name}")
        results = {
            "recoloring_rounds": timed(by_planner, rollout, seconds),
            "CP-SAT": by_cp_sat(rollout, seconds),
        }
        for solver, (spent, rounds) in results.items():
            if rounds is None:
                show(f"{solver}: no schedule after", spent, "s")
                continue
            assert rollout.is_schedule(rounds)
            show(f"{solver}: rounds", len(rounds))
            show(f"{solver}: time", spent, "s")
