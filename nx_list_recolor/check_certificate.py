"""Check a proof that no moves turn one list coloring into another.

Usage: python check_certificate.py proof.json

This file needs only the standard library, and is all that one has to trust. A
certificate holds a small instance and some steps. Suppose that the instance has a
sequence. Each step but the last deletes colors that no sequence uses, and the last
shows a contradiction. Nodes and colors are positions in "nodes" and "colors".
"""

import json
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

FORMAT, VERSION = "nx-list-recolor certificate", 1
MOST_BYTES = 16 * 2**20
MOST_CELLS = 20_000_000  # numbers that the steps may store, which bounds the memory
PRIME = 2**31 - 1


class Rejected(Exception):
    """The certificate proves nothing."""


class TooLarge(Exception):
    """The certificate is past a limit, so it is neither confirmed nor rejected."""


def require(condition: object, claim: str) -> None:
    if not condition:
        raise Rejected(f"it is not true that {claim}")


def position(value: Any, among: Any) -> int:
    require(type(value) is int and value >= 0, "each position is a natural number")
    return range(len(among))[value]


class Instance:
    """The stored instance. Its lists shrink as the steps are confirmed."""

    def __init__(self, data: Any, tick: Callable[[], object] = int) -> None:
        self.tick, self.room = tick, MOST_CELLS  # `tick` may raise, to end the check
        self.nodes, self.colors = range(len(data["nodes"])), range(len(data["colors"]))
        self.values = list(map(self.number, data["values"]))
        self.lists = [set(map(self.color, data["lists"][v])) for v in self.nodes]
        self.source = [self.color(data["source"][v]) for v in self.nodes]
        self.target = [self.color(data["target"][v]) for v in self.nodes]
        rules = [self._rule(rule) for rule in data["rules"]]
        # By node and neighbor: the rule, and whether the node is its first end.
        self.edges: list[dict[int, tuple[Any, bool]]] = [{} for _ in self.nodes]
        for first, second, which in data["edges"]:
            u, v = self.node(first), self.node(second)
            require(u != v, "each edge joins two nodes")
            rule = rules[position(which, rules)]
            self.edges[u][v], self.edges[v][u] = (rule, True), (rule, False)
        for end, u in product((self.source, self.target), self.nodes):
            require(end[u] in self.lists[u], "both ends keep to the lists")
            clashes = (self.clash(u, end[u], v, end[v]) for v in self.edges[u])
            require(not any(clashes), "both ends are proper")

    def _rule(self, rule: Any) -> set[tuple[int, int]] | float | None:
        if isinstance(rule, list):
            return {(self.color(a), self.color(b)) for a, b in rule}
        return None if rule is None else self.number(rule)

    def number(self, value: Any) -> float:
        self.tick()
        require(abs(value) <= 1e300, "each number is at most 1e300 in size")
        return float(value)

    def node(self, value: Any) -> int:
        self.tick()
        return position(value, self.nodes)

    def color(self, value: Any) -> int:
        self.tick()
        return position(value, self.colors)

    def ends(self, name: str) -> tuple[list[int], list[int]]:
        """Return the named end, then the other. A sequence also runs backward."""
        forward = self.source, self.target
        return {"source": forward, "target": forward[::-1]}[name]

    def clash(self, u: int, a: int, v: int, b: int) -> bool:
        """Tell whether color `a` on node `u` clashes with `b` on its neighbor `v`."""
        self.tick()
        rule, is_first = self.edges[u][v]
        if isinstance(rule, set):
            return ((a, b) if is_first else (b, a)) in rule
        return a == b if rule is None else abs(self.values[a] - self.values[b]) < rule

    def must_differ(self, u: int, v: int) -> bool:
        self.tick()
        return v in self.edges[u] and self.edges[u][v][0] is None

    def palette(self, nodes: Any) -> set[int]:
        return {self.color(color) for v in set(nodes) for color in self.lists[v]}

    def hold(self, cells: int) -> None:
        self.tick()
        self.room -= cells
        if self.room < 0:
            raise TooLarge(f"it needs more than {MOST_CELLS:,} numbers in memory")

    def is_refuted(self) -> bool:
        """Tell whether an end has lost a color, though every sequence uses it."""
        ends = zip(self.source, self.target, self.lists)
        return any(a not in colors or b not in colors for a, b, colors in ends)


def confine(instance: Instance, step: Any) -> bool:
    """Delete colors that are each blocked by all the colors that a neighbor keeps.

    No node starts on a deleted color. So consider the first move to one. The named
    neighbor is then still on a color that it keeps, and that clashes.
    """
    start, _ = instance.ends(step["from"])
    for node, _, colors in step["blocked"]:
        instance.lists[instance.node(node)] -= set(map(instance.color, colors))
        require(start[node] not in colors, "each node keeps its first color")
    for node, neighbor, colors in step["blocked"]:
        kept: Any = instance.lists[instance.node(neighbor)]
        if isinstance(instance.edges[node][neighbor][0], float):
            # What is near the lowest and the highest is near all between.
            kept = [end(kept, key=instance.values.__getitem__) for end in (min, max)]
        for a in colors:
            is_blocked = all(instance.clash(node, a, neighbor, b) for b in kept)
            require(is_blocked, "the neighbor blocks the color")
    return instance.is_refuted()


def winding_numbers(instance: Instance, walk: list[int]) -> list[int]:
    """Count the turns along `walk`, in the source and in the target."""
    palette = sorted(instance.palette(walk))
    require(len(palette) == 3, "the walk has three colors")
    require(all(instance.must_differ(*x) for x in pairwise(walk)), "neighbors differ")
    before, after = (sorted({*palette} - instance.lists[walk[i]])[:1] for i in (0, -1))
    if walk[0] == walk[-1]:
        before = after = []
    else:  # an end that lacks a color moves as if it had a neighbor fixed on that
        require(before and after, "the walk is closed, or both its ends lack a color")
    turns = []
    for end in instance.source, instance.target:
        shades = map(palette.index, before + [end[v] for v in walk] + after)
        turns.append(sum(1 if (b - a) % 3 == 1 else -1 for a, b in pairwise(shades)))
    return turns


def winding(instance: Instance, step: Any) -> bool:
    """Put three colors on a circle, and count steps forward less steps back.

    A node can move only while both its neighbors on the walk hold the third color.
    Its two steps then cancel, before and after. So no move changes the count.
    """
    turns = winding_numbers(instance, list(map(instance.node, step["walk"])))
    require(turns[0] != turns[1], "the two ends wind differently")
    return True


def degree_of(instance: Instance, faces: Any, palette: set[int], end: list[int]) -> int:
    """Count with signs the faces that show all colors but the first.

    A face is a set of nodes that all differ from its witness, so a coloring maps it
    into the boundary of the simplex on `palette`, which is a sphere. The faces form
    a cycle, so they cover each facet of the sphere equally often: the degree.
    """
    boundary: Counter[tuple[int, ...]] = Counter()
    total, facet = 0, sorted(palette)[1:]
    for factor, witness, face in faces:
        require(type(factor) is int, "each factor is an integer")
        require(all(instance.must_differ(witness, v) for v in face), "witnesses differ")
        instance.hold(len(face) ** 2)
        for i in range(len(face)):
            boundary[tuple(face[:i] + face[i + 1 :])] += (-1) ** i * factor
        colors = [end[v] for v in face]
        if sorted(colors) == facet:
            total += (-1) ** sum(a > b for a, b in combinations(colors, 2)) * factor
    require(not any(x % PRIME for x in boundary.values()), "the faces form a cycle")
    return total % PRIME


def nodes_of(instance: Instance, faces: Any) -> set[int]:
    return {instance.node(v) for _, witness, face in faces for v in [witness, *face]}


def degrees(instance: Instance, faces: Any) -> list[int]:
    palette = instance.palette(nodes_of(instance, faces))
    return [degree_of(instance, faces, palette, x) for x in instance.ends("source")]


def degree(instance: Instance, step: Any) -> bool:
    """No move changes the degree; see `degree_of`.

    When a node of a face moves, the witness stays, and the face misses its color
    both before and after. So the two maps are contiguous, and thus homotopic.
    """
    first, second = degrees(instance, step["faces"])
    require(first != second, "the two ends differ in degree")
    return True


def pin(instance: Instance, step: Any) -> bool:
    """Fix a clique that is joined to a part which always shows every other color.

    The first node of the clique to move would need a color that the part is not
    using. But the part has no coloring without one, or else has a nonzero degree,
    which no move changes, and a coloring that omits a color has degree 0.
    """
    clique = list(map(instance.node, step["clique"]))
    faces = step.get("faces")
    part = nodes_of(instance, faces) if faces else set(map(instance.node, step["part"]))
    for pairs in combinations(clique, 2), product(clique, part):
        require(all(instance.must_differ(*x) for x in pairs), "the clique is joined")
    palette = instance.palette([*clique, *part]) - {instance.source[v] for v in clique}
    if faces:
        require(degree_of(instance, faces, palette, instance.source), "it has a degree")
    else:
        require(not is_colorable(instance, part, len(palette) - 1), "it needs all")
    for v in clique:
        instance.lists[v] = {instance.source[v]}
    return instance.is_refuted()


def is_colorable(instance: Instance, nodes: set[int], count: int) -> bool:
    """Tell whether `count` colors suffice for the edges whose ends must differ."""
    near = {
        u: [v for v in instance.edges[u] if v in nodes and instance.must_differ(u, v)]
        for u in sorted(nodes)
    }
    stack: list[dict[int, int]] = [{}]
    while stack and len(stack[-1]) < len(nodes):
        held, seen = stack.pop(), {}
        instance.hold(-len(held))
        for u in near.keys() - held.keys():
            instance.tick()
            seen[u] = {held[v] for v in near[u] if v in held}
        node = max(seen, key=lambda u: (len(seen[u]), len(near[u])))
        # The colors not yet in use are all alike, so one of them will do.
        for color in set(range(min(len(set(held.values())) + 1, count))) - seen[node]:
            instance.hold(len(held) + 1)
            stack.append({**held, node: color})
    return bool(stack)


def band_of(instance: Instance, radius: dict[int, Fraction]) -> Fraction:
    """Return the width of the band in which the lists keep all the blocks."""
    values = {v: [instance.values[c] for c in instance.lists[v]] for v in radius}
    top = max(Fraction(max(values[v])) + r for v, r in radius.items())
    return top - min(Fraction(min(values[v])) - r for v, r in radius.items())


def order(instance: Instance, step: Any) -> bool:
    """Two nodes of a clique swap sides, though neither has the room to jump.

    A node's block is the open interval of its radius around its color. No two blocks
    ever overlap. In the move that swaps the two, the jumper's old and new block avoid
    the others, and each other, as one lies between. So the band holds it twice. The
    margin of 1e-10 on the band outweighs the 1e-12 on the blocks, and all rounding.
    """
    radius = {instance.node(v): Fraction(instance.number(r)) for v, r in step["radii"]}
    require(min(radius.values()) > 0, "each radius is positive")
    value = instance.values
    for u, v in combinations(radius, 2):
        instance.tick()
        least = (radius[u] + radius[v]) / Fraction(1 + 1e-12)
        rule, _ = instance.edges[u][v]
        if not (isinstance(rule, float) and rule >= least):
            for a, b in product(instance.lists[u], instance.lists[v]):
                is_far = instance.clash(u, a, v, b) or abs(value[a] - value[b]) >= least
                require(is_far, "blocks never overlap")
    u, v, *_ = radius
    sides = {value[end[u]] < value[end[v]] for end in instance.ends("source")}
    require(len(sides) == 2, "the first two nodes swap sides")
    needed = 2 * (sum(radius.values()) + min(radius[u], radius[v]))
    require(
        needed > band_of(instance, radius) * Fraction(1 + 1e-10), "neither can jump"
    )
    return True


class Piece(NamedTuple):
    """A graph that follows every sequence, from state 0 to the state `goal`."""

    nodes: set[int]  # a move of any other node leaves the state as it is
    arcs: dict[tuple[int, int, int], set[int]]  # by state, node and its new color
    goal: int | None  # None if it is out of reach
    size: int  # before any states were merged


def join(
    instance: Instance, end: str, nodes: list[int], pieces: list[Piece], shown: set[int]
) -> Piece:
    """Try every move of `nodes` from `end`, with `pieces` following along.

    A state is a coloring of `nodes`, then a state of each piece. Any sequence passes
    through such states. It still does once we merge the states on both sides of each
    move that is not of a `shown` node.
    """
    start, goal = ([coloring[v] for v in nodes] for coloring in instance.ends(end))
    place, count = {v: i for i, v in enumerate(nodes)}, len(nodes)
    every_move = {(v, instance.color(c)) for v in nodes for c in instance.lists[v]}
    queue = [(*start, *(0 for _ in pieces))]
    states, merged, moves = {queue[0]: 0}, [0], []

    @cache
    def banned_by(u: int, a: int) -> set[tuple[int, int]]:
        near = instance.edges[u].keys() & place.keys()
        moves = ((v, b) for v in near for b in instance.lists[v])
        banned = {move for move in moves if instance.clash(u, a, *move)}
        instance.hold(16 * len(banned))
        return banned | {(u, a)}

    def root(state: int) -> int:
        while merged[state] != state:
            merged[state] = merged[merged[state]]
            state = merged[state]
        return state

    for here, state in enumerate(queue):
        instance.tick()
        for v, c in every_move.difference(*map(banned_by, nodes, state)):
            colors = (*state[: place[v]], c, *state[place[v] + 1 : count])
            choices = [
                piece.arcs.get((x, v, c), ()) if v in piece.nodes else [x]
                for piece, x in zip(pieces, state[count:])
            ]
            for choice in product(*choices):
                instance.tick()
                there = states.setdefault(colors + choice, len(queue))
                if there == len(queue):
                    instance.hold(16 + len(state))
                    queue.append(colors + choice)
                    merged.append(there)
                if v in shown:
                    instance.hold(32)
                    moves.append((here, v, c, there))
                elif shown:
                    low, high = sorted([root(here), root(there)])
                    merged[high] = low
    arcs: dict[tuple[int, int, int], set[int]] = {}
    for here, v, c, there in moves:
        arcs.setdefault((root(here), v, c), set()).add(root(there))
    last = states.get((*goal, *(piece.goal for piece in pieces)))  # type: ignore[arg-type]
    return Piece(shown, arcs, None if last is None else root(last), len(queue))


def search(instance: Instance, step: Any) -> bool:
    """A sequence restricts to any nodes, but on these it would miss the other end."""
    nodes = sorted(set(map(instance.node, step["nodes"])))
    found = join(instance, step["from"], nodes, [], set())
    require(found.goal is None, "the search misses the other end")
    require(found.size == step["colorings"], "the search meets that many colorings")
    return True


def encode(instance: Instance, step: Any) -> bool:
    """Search around one node after another, and keep only what the rest can see.

    Each piece follows every sequence, so it must reach its goal; see `join`.
    """
    pieces: list[Piece] = []
    left = set(map(instance.node, step["order"]))
    for node in step["order"]:
        nodes = {node}
        for v in left & instance.edges[node].keys():
            pairs = product(instance.lists[node], instance.lists[v])
            if any(instance.clash(node, a, v, b) for a, b in pairs):
                nodes.add(v)
        nodes.update(*(piece.nodes for piece in pieces if node in piece.nodes))
        inner = [piece for piece in pieces if piece.nodes <= nodes]
        pieces = [piece for piece in pieces if not piece.nodes <= nodes]
        joined = join(instance, "source", sorted(nodes), inner, nodes - {node})
        if joined.goal is None:
            return True
        if joined.nodes:
            pieces.append(joined)
        left.discard(node)
    return False


STEPS = {x.__name__: x for x in (confine, winding, degree, pin, order, search, encode)}
MALFORMED = ArithmeticError, AttributeError, LookupError, TypeError, ValueError


def check(data: Any, tick: Callable[[], object] = int) -> None:
    """Return if `data` proves that its instance has no sequence; else raise."""
    try:
        require(data["format"] == FORMAT, "this is a certificate")
        require(data["version"] == VERSION, f"its version is {VERSION}")
        instance = Instance(data, tick)
        steps = (STEPS[step["step"]](instance, step) for step in data["steps"])
        require(any(steps), "a step shows a contradiction")
    except MALFORMED as error:
        raise Rejected(f"it is malformed: {error!r:.200}") from None


def main(arguments: list[str]) -> int:
    """Return 0 for a proof, 1 for none, and 2 if the file could not be checked."""
    if len(arguments) != 1:
        print("Usage: python check_certificate.py proof.json")
        return 2
    try:
        with open(arguments[0], "rb") as file:
            if len(content := file.read(MOST_BYTES + 1)) > MOST_BYTES:
                raise TooLarge(f"the file has more than {MOST_BYTES:,} bytes")
        data = json.loads(content)
        with suppress(*MALFORMED):
            print(*(f"{x}: {len(data[x])}" for x in ("nodes", "edges")), sep=", ")
        check(data)
    except Rejected as error:
        print(f"REJECTED: {error}")
        return 1
    except (OSError, ValueError, RecursionError, TooLarge) as error:
        print(f"NOT CHECKED: {error}")
        return 2
    print("CONFIRMED: no sequence leads from the source to the target")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
