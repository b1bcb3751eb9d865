"""Order events by their precedences, or find short cycles that prevent it."""

from collections.abc import Iterator

Precedences = list[dict[int, int]]
"""For each event, the events that must follow it, each with a label."""


def topological_order(after: Precedences) -> list[int]:
    """Return the events that no cycle comes before, in order."""
    waiting = [0] * len(after)
    for followers in after:
        for event in followers:
            waiting[event] += 1
    order = [event for event, count in enumerate(waiting) if not count]
    for event in order:
        for follower in after[event]:
            waiting[follower] -= 1
            if not waiting[follower]:
                order.append(follower)
    return order


def short_cycles(
    after: Precedences, ordered: list[int]
) -> Iterator[tuple[list[int], int]]:
    """Yield the labels along a shortest cycle through each event not yet on one.

    The list is empty if there is no such cycle. It comes with the events searched.
    """
    done = set(ordered)
    for root in range(len(after)):
        if root in done:
            continue
        parent = {root: root}
        queue = [root]
        labels = []
        for event in queue:
            if root in after[event]:
                labels.append(after[event][root])
                while event != root:
                    done.add(event)
                    labels.append(after[parent[event]][event])
                    event = parent[event]
                break
            for follower in after[event]:
                if follower not in parent:
                    parent[follower] = event
                    queue.append(follower)
        yield labels, len(queue)
