"""Count work, so that no test depends on the clock."""

import sys


class Counted:
    """A label that counts how often any label is hashed."""

    hashes = 0

    def __hash__(self):
        Counted.hashes += 1
        return id(self) >> 4


def hashes_in(function, *arguments):
    before = Counted.hashes
    function(*arguments)
    return Counted.hashes - before


def lines_in(function, *arguments):
    """Return the number of lines of Python that a call runs."""
    count, previous = 0, sys.gettrace()

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        function(*arguments)
    finally:
        sys.settrace(previous)
    return count
