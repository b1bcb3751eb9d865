"""Every function that takes `effort`, on a local Dask cluster that loses a worker."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers import instances
from ..helpers.executors import Recording
from ..helpers.marks import needs_compiled
from .test_goal_effort import swaps
from .test_outages import two_colors_each

distributed = pytest.importorskip("distributed")
pytestmark = needs_compiled


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


class Killing(Recording):
    """Kills one of the workers, once the second job is handed in."""

    def __init__(self, client):
        super().__init__(client.get_executor())
        client.wait_for_workers(2)
        self.victim = min(client.run(os.getpid).values())

    def submit(self, function, *arguments):
        future = super().submit(function, *arguments)
        if len(self.futures) == 2:
            os.kill(self.victim, signal.SIGTERM if os.name == "nt" else signal.SIGKILL)
        return future


def dense_parts():
    graphs = [nx.gnp_random_graph(25, 0.45, seed=seed) for seed in range(8)]
    return instances.disjoint_union(
        instances.two_greedy_colorings(G, 1) for G in graphs
    )


def grids_in_a_row():
    """Return two shortest paths that must be rerouted in each grid."""
    G = nx.Graph()
    for k in range(40):
        G.update(nx.relabel_nodes(nx.grid_2d_graph(4, 4), partial(shifted, 3 * k)))
    edge = [(0, 1), (0, 2), (0, 3), (1, 3), (2, 3), (3, 3)]
    one = [(0, 0), *(shifted(3 * k, v) for k in range(40) for v in edge)]
    return G, one, [v[::-1] for v in one]


def shifted(by, node):
    return node[0] + by, node[1] + by


def calls():
    G, colors, source, goal = swaps(60)
    stuck = instances.disjoint_union(two_colors_each(14, i)[0] for i in range(30))
    return {
        "sequence": partial(dense_parts().call, nlr.recoloring_sequence),
        "rounds": partial(dense_parts().call, nlr.recoloring_rounds),
        "rerouting": partial(nlr.rerouting_sequence, *grids_in_a_row()),
        "goal": partial(nlr.nearest_coloring, G, colors, source, goal),
        "coloring": partial(nlr.list_color, G, colors, close_to=dict.fromkeys(G, 0)),
        "outages": partial(stuck.call, nlr.recoloring_outages),
    }


@pytest.mark.parametrize(
    "name", ["sequence", "rounds", "rerouting", "goal", "coloring", "outages"]
)
def test_a_worker_that_dies_does_not_change_the_result(name, client):
    call = partial(calls()[name], effort=2, timeout=None)
    executor = Killing(client)
    with ThreadPoolExecutor(1) as thread:
        assert call(executor=executor) == call(executor=thread)
    assert len(executor.futures) >= 2
    assert not wait(executor.futures, timeout=60).not_done
    assert executor.victim not in client.run(os.getpid).values()
