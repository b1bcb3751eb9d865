"""Every accepted way to write one `Example`, argument by argument.

Each form is a function of the value, the graph that may take attributes, and a
source of randomness.
"""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import product, zip_longest

import networkx as nx
import numpy as np
import pandas as pd

import nx_list_recolor as nlr

from .brute_force import Example, forbids, mixed_label

SPARE = 50
BLANKS = [float("nan"), np.float32("nan"), pd.NA, pd.NaT]
NODE_NAMES = {
    "numbers": lambda i: i,
    "far numbers": lambda i: 1000 - 7 * i,
    "text": lambda i: f"n{i}",
    "pairs": lambda i: divmod(i, 2),
    "mixed": mixed_label,
}


def relabeled(example, name, rng):
    """Rename the nodes, and number the colors unless rules need their values."""
    order = rng.sample(list(example.graph), len(example.graph))
    new = {v: name(i) for i, v in enumerate(order)}
    rules = example.conflicts or {}
    colors = list(dict.fromkeys(c for x in example.lists.values() for c in x))
    keeps_colors = not all(isinstance(rule, set) for rule in rules.values())
    color = {c: c if keeps_colors else i for i, c in enumerate(colors)}

    def renamed(rule):
        if not isinstance(rule, set):
            return rule
        pairs = product(colors, colors)
        return {(color[a], color[b]) for a, b in pairs if (a, b) in rule}

    return Example(
        nx.relabel_nodes(example.graph, new),
        {new[v]: [color[c] for c in example.lists[v]] for v in order},
        {new[v]: color[example.source[v]] for v in order},
        {new[v]: color[example.target[v]] for v in order[::-1]},
        {(new[u], new[v]): renamed(rule) for (u, v), rule in rules.items()} or None,
    )


def _index(nodes):
    return pd.Index(list(nodes), name="node", tupleize_cols=False)


def _series(values, *_):
    return pd.Series(list(values.values()), _index(values))


def _attribute(values, G, rng):
    name = f"attribute {rng.random()}"
    nx.set_node_attributes(G, values, name)
    return name


def _view(values, G, rng):
    return G.nodes(data=_attribute(values, G, rng))


def _each(change):
    return lambda lists, G, rng: {v: change(x, rng) for v, x in lists.items()}


def _padded(colors, rng):
    return rng.sample(colors + BLANKS, len(colors) + len(BLANKS))


def _wide(lists, *_):
    columns = zip_longest(*lists.values(), fillvalue=np.nan)
    return pd.DataFrame(dict(enumerate(columns)), _index(lists))


def _long(lists, *_):
    return _series(lists).explode().to_frame("color")


def _ticks(lists, *_):
    colors = {c for x in lists.values() for c in x}
    columns = {c: [c in x for x in lists.values()] for c in colors}
    return pd.DataFrame(columns, _index(lists))


KEYED = {
    "dict": lambda values, *_: values,
    "items": lambda values, *_: values.items(),
    "attribute": _attribute,
    "node view": _view,
    "series": _series,
    "one column": lambda values, *_: _series(values).to_frame("value"),
}
LISTS = KEYED | {
    "sets": _each(lambda colors, _: frozenset(colors)),
    "repeats": _each(lambda colors, _: sorted(colors * 70)),
    "blanks": _each(_padded),
    "arrays": _each(lambda colors, _: np.array([*colors, np.nan])),
    "series each": _each(lambda colors, _: pd.Series(colors)),
    "series of tuples": lambda lists, *_: _series(lists).map(tuple),
    "wide table": _wide,
    "converted rows": lambda *given: nlr.lists_from_table(_wide(*given), "rows"),
    "converted marks": lambda *given: nlr.lists_from_table(_ticks(*given), "marks"),
    "long table": _long,
    "table of ticks": _ticks,
}


def _with_pairs(example, G, store):
    colors = {SPARE}.union(*example.lists.values())
    for u, v in G.edges:
        G.edges[u, v]["rule"] = np.nan
    for (u, v), rule in example.conflicts.items():
        pairs = [pair for pair in product(colors, colors) if forbids(rule, *pair)]
        G.edges[u, v].update(store(u, v, pairs))
    return "rule"


def _oriented(u, v, pairs):
    return {"rule": nlr.OrientedPairs((u, v), pairs)}


def _first_named(u, v, pairs):
    return {"rule": pairs, "rule_first": u}


CONFLICTS = {
    "mapping": lambda example, G: example.conflicts,
    "oriented pairs": lambda example, G: _with_pairs(example, G, _oriented),
    "first end named": lambda example, G: _with_pairs(example, G, _first_named),
}


def _reordered(G, rng):
    H = nx.Graph()
    H.add_nodes_from(rng.sample(list(G.nodes(data=True)), len(G)))
    H.add_edges_from((v, u, data) for u, v, data in G.edges(data=True))
    return H


def _subgraph(G, rng):
    whole = G.copy()
    whole.add_edges_from((f"outside {i}", rng.choice(list(G))) for i in range(20))
    return whole.subgraph(G)


def _multigraph(G, rng):
    M = nx.MultiGraph(G)
    M.add_edges_from([*G.edges(data=True), *((v, v) for v in G)])
    return M


def _filtered_multigraph(G, rng):
    M = nx.MultiGraph(G)
    M.add_edges_from((u, v, "hidden", {}) for u, v in product(G, G))
    return nx.subgraph_view(M, filter_edge=lambda u, v, key: key != "hidden")


def _indexed_before_an_edit(G, rng):
    H = nx.create_empty_copy(G)
    indexed = nlr.IndexedGraph(H)
    H.add_edges_from(G.edges(data=True))
    return indexed


def _through_json(G, rng):
    H = nx.create_empty_copy(G)
    for u, v, data in G.edges(data=True):
        is_plain = not isinstance(u, frozenset) and not isinstance(v, frozenset)
        is_plain &= "rule_first" in data
        H.add_edge(v, u, **(json.loads(json.dumps(data)) if is_plain else data))
    return H


GRAPHS = {
    "graph": lambda G, rng: G,
    "reordered": _reordered,
    "pickled": lambda G, rng: pickle.loads(pickle.dumps(G)),
    "edges through JSON": _through_json,
    "subgraph view": _subgraph,
    "subgraph copy": lambda G, rng: _subgraph(G, rng).copy(),
    "multigraph": _multigraph,
    "filtered multigraph": _filtered_multigraph,
    "indexed": _indexed_before_an_edit,
}
OPTIONS = {
    "none": lambda stack: {},
    "backend": lambda stack: {"backend": "list_recolor"},
    "executor": lambda stack: {"executor": stack.enter_context(ThreadPoolExecutor(1))},
}
FORMS = {
    "nodes": NODE_NAMES,
    "G": GRAPHS,
    "lists": LISTS,
    "source": KEYED,
    "target": KEYED,
    "conflicts": CONFLICTS,
    "options": OPTIONS,
}


def spell(example, form, rng, stack):
    """Return the arguments by name, each in the form that `form` has for it."""
    G = example.graph.copy()
    given = {
        name: form[name](getattr(example, name), G, rng)
        for name in ("lists", "source", "target")
    }
    given["conflicts"] = example.conflicts and form["conflicts"](example, G)
    return given | {"G": form["G"](G, rng)} | form["options"](stack)
