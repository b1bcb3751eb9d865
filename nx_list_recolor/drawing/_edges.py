"""Paint edges: lighter as they grow many, and heavier as their distance grows."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor._read.distances import Number, rounded_up
from nx_list_recolor._read.edge_rules import Predicate, Rule, is_distance
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._palette import faded
from nx_list_recolor.drawing._style import Style

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_MOST_DISTANCE_KINDS = 4  # more say more, but are hard to tell apart
_SHORT_TOTAL = 10  # in diagonals; more keeps crowded edges dark, which hides nodes


class Kind(NamedTuple):
    """Edges that are drawn alike."""

    weight: float  # from 0 to 1
    label: str
    dashes: str = "solid"


_DIFFER = Kind(0, "different")
_FREE = Kind(0, "no constraint", "dotted")
_PAIRS = Kind(0, "forbidden pairs", "dashed")
_FUNCTION = Kind(0, "function", "dashdot")


def edge_kinds(layout: Layout, checker: Checker) -> list[Kind]:
    """Return the kind of each edge of the layout."""
    nodes = layout.nodes
    rules = [checker.rule(nodes[i], nodes[j])[0] for i, j in layout.edges.tolist()]
    gaps = sorted({rule for rule in rules if rule and is_distance(rule)})  # type: ignore[type-var]
    is_mixed = not all(rule and is_distance(rule) for rule in rules)
    by_gap = _distance_kinds(gaps, is_mixed)  # type: ignore[arg-type]

    def kind_of(rule: Rule | None) -> Kind:
        if rule is None:
            return _DIFFER
        if isinstance(rule, Predicate):
            return _FUNCTION
        if not rule:
            return _FREE
        return _PAIRS if isinstance(rule, frozenset) else by_gap[rule]

    kinds = list(map(kind_of, rules))
    # With nothing to tell them from, dashes would only add noise.
    return [_DIFFER] * len(kinds) if set(kinds) in ({_PAIRS}, {_FUNCTION}) else kinds


def _distance_kinds(gaps: list[Number], is_mixed: bool) -> dict[Number, Kind]:
    """Share a few weights among the ascending `gaps`. Other rules have the least."""
    count = min(len(gaps), _MOST_DISTANCE_KINDS)
    kinds: dict[Number, Kind] = {}
    for rank in range(count):
        group = gaps[rank * len(gaps) // count : (rank + 1) * len(gaps) // count]
        ends = dict.fromkeys(f"{rounded_up(gap):.12g}" for gap in (group[0], group[-1]))
        weight = (rank + is_mixed) / max(count - 1 + is_mixed, 1)
        kinds |= dict.fromkeys(group, Kind(weight, f"distance {' to '.join(ends)}"))
    return kinds


def _ink(layout: Layout) -> float:
    """Return 1 for a small graph, and less as its edges would cover the page."""
    tails, heads = layout.points[layout.edges.T] / np.where(
        layout.extent, layout.extent, 1
    )
    total = np.linalg.norm(tails - heads, axis=1).sum() / 2**0.5
    return float(_SHORT_TOTAL / max(total, _SHORT_TOTAL)) ** 0.42


class Edges:
    def __init__(
        self, layout: Layout, style: Style, kinds: list[Kind] | None = None
    ) -> None:
        self.layout, self.style = layout, style
        self.kinds = kinds or [_DIFFER] * len(layout.edges)
        weights = np.array([kind.weight for kind in self.kinds])
        ink = _ink(layout)
        widths = (0.15 + 0.85 * ink) * (1 + 2 * weights)
        plain = ink * (0.38 if weights.any() else 0.62)
        gray = abs(style.paper - plain - weights * 0.25)
        paints = np.column_stack([gray, gray, gray, np.ones_like(gray)])
        self.widths = widths if style.edge_widths is None else style.edge_widths
        self.paints = paints if style.edge_paints is None else style.edge_paints
        self.order = np.argsort(weights, kind="stable")

    def paint(self, ax: Axes, strengths: Array) -> None:
        """Paint each edge with the strength of the weaker of its ends."""
        from matplotlib.collections import LineCollection

        strength = strengths[self.layout.edges].min(axis=1)
        order = self.order[np.argsort(strength[self.order], kind="stable")]
        paints = faded(self.paints, strength[:, None], self.style.paper)
        dashes = [self.kinds[i].dashes for i in order]
        lines = LineCollection(
            list(self.layout.points[self.layout.edges[order]]),
            colors=paints[order] * [1, 1, 1, self.style.alpha],
            linewidths=self.widths[order],
            linestyles=dashes if set(dashes) - {"solid"} else "solid",
            zorder=1,
            gid="edges",
        )
        ax.add_collection(lines, autolim=False)

    def key(self) -> list[Artist]:
        """Return a legend's entry for each kind, if the lines tell them apart."""
        from matplotlib.lines import Line2D

        if set(self.kinds) <= {_DIFFER}:
            return []
        looks: dict[Kind, set[tuple[float, ...]]] = {}
        for kind, width, paint in zip(self.kinds, self.widths, self.paints.tolist()):
            looks.setdefault(kind, set()).add((width, *paint))
        distinct = {(k.dashes, look) for k, found in looks.items() for look in found}
        if len(distinct) != len(looks) or any(len(x) > 1 for x in looks.values()):
            return []
        return [
            Line2D([], [], lw=max(width, 0.8), c=paint, ls=k.dashes, label=k.label)
            for k, ((width, *paint),) in sorted(looks.items())
        ]
