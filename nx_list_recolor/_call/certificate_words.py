"""Put the steps of a certificate into words. This confirms nothing."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from nx_list_recolor import check_certificate as checker
from nx_list_recolor._read.labels import show

_MOST_SHOWN = 24  # labels in a row: more says more, and hides the argument


class Words:
    """Each kind of step has a method, which yields a paragraph and then its details."""

    def __init__(self, data: Any) -> None:
        self._data, self._instance = data, checker.Instance(data)

    def __str__(self) -> str:
        data = self._data
        every = self._nodes(self._instance.nodes)
        lines = _wrapped(f"No sequence exists, even for nodes {every} alone.", "", "")
        alike = defaultdict(list)
        for v, groups in enumerate(data["groups"]):
            if groups:
                alike[self._groups(v, groups)].append(v)
        for text, nodes in alike.items():
            lines += _wrapped(f"On nodes {self._nodes(nodes)}: {text}.", "", "")
        for number, step in enumerate(data["steps"], 1):
            kind = checker.STEPS[step["step"]].__name__
            paragraph, *details = getattr(self, kind)(step)
            lines += _wrapped(paragraph, f"{number}. ", "   ")
            lines += (x for text in details for x in _wrapped(text, "   - ", "     "))
        return "\n".join(lines)

    def _nodes(self, nodes: Iterable[int]) -> str:
        return show([self._data["nodes"][v] for v in nodes], _MOST_SHOWN)

    def _colors(self, colors: Iterable[int]) -> str:
        return show([self._data["colors"][c] for c in colors], _MOST_SHOWN)

    def _groups(self, v: int, groups: Any) -> str:
        if groups == "runs":
            return "each color also stands for those up to the next one"
        pairs = zip(self._data["lists"][v], groups)
        return "; ".join(
            f"color {self._colors([c])} stands for {show(x, 4)}" for c, x in pairs
        )

    def _lost_ends(self, nodes: Iterable[int]) -> Iterator[str]:
        for name in "source", "target":
            for v in nodes:
                if (color := self._data[name][v]) not in self._instance.lists[v]:
                    node, needed = self._nodes([v]), self._colors([color])
                    yield f"But in the {name}, {node} has {needed}."
                    return

    def confine(self, step: Any) -> Iterator[str]:
        way = "From the source" if step["from"] == "source" else "Back from the target"
        yield f"{way}, no node can be the first to take a blocked color."
        lists, blocks = self._instance.lists, defaultdict(list)
        for v, neighbor, colors in step["blocked"]:
            lists[v] -= set(colors)
            blocks[v].append(f"{self._nodes([neighbor])} blocks {self._colors(colors)}")
        alike = defaultdict(list)
        for v in sorted({x for row in step["blocked"] for x in row[:2]}):
            why = "; ".join(blocks[v] or ["it has no other color"])
            alike[f"stays on {self._colors(sorted(lists[v]))}: {why}."].append(v)
        for text, nodes in alike.items():
            yield f"{'Each of ' * (len(nodes) > 1)}{self._nodes(nodes)} {text}"
        yield from self._lost_ends(blocks)

    def winding(self, step: Any) -> Iterator[str]:
        walk = step["walk"]
        palette = self._colors(sorted(self._instance.palette(walk)))
        before, after = checker.winding_numbers(self._instance, walk)
        where = f"around the cycle {self._nodes(walk[:-1])}"
        if walk[0] != walk[-1]:
            where = (
                f"along the path {self._nodes(walk)}, with the color that each end "
                "lacks put beyond it"
            )
        yield (
            f"Put the colors {palette} on a circle, and go {where}. No move changes "
            f"the steps forward less the steps back. But those are {before} in the "
            f"source and {after} in the target."
        )

    def degree(self, step: Any) -> Iterator[str]:
        faces, prime = step["faces"], checker.PRIME
        nodes = sorted(checker.nodes_of(self._instance, faces))
        degrees = checker.degrees(self._instance, faces)
        before, after = (x - prime * (2 * x > prime) for x in degrees)
        yield (
            f"There are {len(faces):,} sets with a common neighbor, among nodes "
            f"{self._nodes(nodes)}, that close up into a surface. "
            "No move changes how often it wraps "
            f"around the colors {self._colors(sorted(self._instance.palette(nodes)))}. "
            f"But that degree is {before} in the source and {after} in the target."
        )

    def pin(self, step: Any) -> Iterator[str]:
        instance, clique, faces = self._instance, step["clique"], step.get("faces")
        part = sorted(checker.nodes_of(instance, faces)) if faces else step["part"]
        held = {instance.source[v] for v in clique}
        others = sorted(instance.palette(clique + part) - held)
        why = "they wrap around them" if faces else "they have no coloring with fewer"
        yield (
            f"Nodes {self._nodes(part)} always show all of the colors "
            f"{self._colors(others)}, since {why}. So the clique "
            f"{self._nodes(clique)}, which is joined to them all, can never move."
        )
        for v in clique:
            instance.lists[v] = {instance.source[v]}
        yield from self._lost_ends(clique)

    def order(self, step: Any) -> Iterator[str]:
        radius = {v: Fraction(r) for v, r in step["radii"]}
        room = float(checker.band_of(self._instance, radius) - 2 * sum(radius.values()))
        widths = (f"{2 * r:g} for {self._nodes([v])}" for v, r in step["radii"])
        u, v, *_ = radius
        yield (
            "Give nodes a block around their color, with a width of "
            f"{', '.join(widths)}. Their distances keep the blocks apart, which leaves "
            f"{room:g} of their band free. Nodes {self._nodes([u])} and "
            f"{self._nodes([v])} swap sides, so one must jump over the other, but each "
            "is wider than that."
        )

    def search(self, step: Any) -> Iterator[str]:
        end = step["from"]
        yield (
            f"Trying every move shows that the {end} reaches only "
            f"{step['colorings']:,} colorings of nodes {self._nodes(step['nodes'])}. "
            f"The {'target' if end == 'source' else 'source'} is not among them."
        )

    def encode(self, step: Any) -> Iterator[str]:
        yield (
            f"Take nodes {self._nodes(step['order'])} in turn. Try every move around "
            "each, and keep only what the later ones can see of that. At some node, "
            "nothing that the source reaches agrees with the target."
        )


def _wrapped(text: str, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        text,
        80,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
