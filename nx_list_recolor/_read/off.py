"""The color of a node that is off air."""


class _Off:
    """The color of a node that is off air.

    It clashes with nothing under any rule, and no function in ``conflicts`` is called
    with it. Put it in a node's list to let the node go dark for a while. As a node's
    source or target it counts as in its list, which adds or retires the node.

    Examples
    --------
    >>> G = nx.path_graph("ab")
    >>> lists = {"a": [1, 2, nlr.OFF], "b": [1, 2]}
    >>> nlr.recoloring_sequence(G, lists, {"a": 1, "b": 2}, {"a": 2, "b": 1})
    [('a', OFF), ('b', 1), ('a', 2)]
    >>> nlr.recoloring_sequence(G, [1], {"a": 1, "b": nlr.OFF}, {"a": nlr.OFF, "b": 1})
    [('a', OFF), ('b', 1)]
    """

    __module__ = "nx_list_recolor"  # for pickles
    __slots__ = ()

    def __reduce__(self) -> str:
        return "OFF"

    def __repr__(self) -> str:
        return "OFF"


OFF = _Off()
