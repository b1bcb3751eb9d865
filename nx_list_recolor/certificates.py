"""Proofs that no sequence exists, which a small and separate program can check."""

from __future__ import annotations

from typing import Any

from nx_list_recolor._call.call import open_call
from nx_list_recolor._call.certificate import certificate_data
from nx_list_recolor._call.certificate_words import Words
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._read.labels import show
from nx_list_recolor._read.types import Coloring, Conflicts, Graph, Lists, Node
from nx_list_recolor._verify.certificate import is_part_of, snapshot
from nx_list_recolor.check_certificate import MALFORMED, Rejected, TooLarge, check
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._certificate import as_json, read_json
from nx_list_recolor.readwrite._output import text_output
from nx_list_recolor.readwrite._text import Input, Output

__all__ = [
    "Certificate",
    "is_recoloring_certificate",
    "read_certificate",
    "recoloring_certificate",
    "write_certificate",
]


class Certificate:
    """A proof of a no, with the part of the instance that it needs.

    Get one from `recoloring_certificate` or `read_certificate`. ``str()`` gives the
    argument in words; only `is_recoloring_certificate` tells whether it holds.

    Attributes
    ----------
    nodes : list
        The instance induced on these nodes is a no by itself.
    data : dict
        The fields that :doc:`/certificates` describes, with the caller's labels.

    Examples
    --------
    >>> G = nx.path_graph("abcd")
    >>> source, target = dict(a=1, b=2, c=1, d=2), dict(a=2, b=1, c=3, d=2)
    >>> lists = dict(a=[1, 2], b=[1, 2], c=[1, 3], d=[1, 2, 3])
    >>> certificate = nlr.recoloring_certificate(G, lists, source, target)
    >>> certificate.nodes, [step["step"] for step in certificate.data["steps"]]
    (['a', 'b'], ['confine'])
    """

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    @property
    def nodes(self) -> list[Node]:
        return list(self.data["nodes"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self.data == other.data

    def __repr__(self) -> str:
        return f"<Certificate on nodes {show(self.nodes)}>"

    def __str__(self) -> str:
        try:
            return str(Words(snapshot(self.data)))
        except (*MALFORMED, Rejected, TooLarge) as error:
            return f"This certificate is damaged: {error!r:.200}"


def _data_of(certificate: Any) -> dict[str, Any]:
    if isinstance(certificate, Certificate):
        return certificate.data
    hint = "read_certificate reads one from a file"
    if certificate is None:
        hint = "from recoloring_certificate, None means that a sequence exists"
    raise InvalidInstance(
        f"certificate must be a Certificate, not {type(certificate).__name__}; {hint}"
    )


@dispatchable()
def recoloring_certificate(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> Certificate | None:
    """Return a proof that no sequence leads from `source` to `target`.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.

    Returns
    -------
    Certificate or None
        None if there is a sequence. A certificate has few nodes, though not always a
        minimal set, and the checker has confirmed its steps.

    Raises
    ------
    RecoloringUndecided
        If time or memory runs out, or if the no rests on a search that is too large
        for the checker. The message says so if the answer is known to be no.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    is_recoloring_certificate, write_certificate, recoloring_obstruction

    Notes
    -----
    This decides the instance, narrows the no down, and proves it again on the nodes
    that are left. That usually costs a few times as much as deciding, and takes
    exponential time at worst. :doc:`/certificates` describes the steps.

    Examples
    --------
    >>> G = nx.Graph(["ab", "ac", "cd"])
    >>> lists = {"a": [1, 2, 3], "b": [1, 2], "c": [3], "d": [1, 2]}
    >>> source, target = dict(a=1, b=2, c=3, d=1), dict(a=2, b=1, c=3, d=2)
    >>> print(nlr.recoloring_certificate(G, lists, source, target))
    No sequence exists, even for nodes 'a', 'b', 'c' alone.
    1. From the source, no node can be the first to take a blocked color.
       - 'a' stays on 1: 'b' blocks 2; 'c' blocks 3.
       - 'b' stays on 2: 'a' blocks 1.
       - 'c' stays on 3: it has no other color.
       - But in the target, 'a' has 2.
    """
    with open_call("auto", timeout, seed, progress) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        data = certificate_data(problem, call)
    return None if data is None else Certificate(data)


@dispatchable()
def is_recoloring_certificate(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    certificate: Certificate,
    *,
    conflicts: Conflicts = None,
    timeout: float | None = 60,
) -> bool:
    """Tell whether `certificate` proves that this instance has no sequence.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout
        As for `is_list_recolorable`.
    certificate : Certificate
        It may come from anyone, and from another instance that shares its part.

    Returns
    -------
    bool
        False for one that is damaged, forged or about something else. That says
        nothing of whether a sequence exists. Apart from labels, a field that JSON
        could not hold, such as an iterator, counts as damage.

    Raises
    ------
    RecoloringUndecided
        If time runs out, or the steps need more than 20 million numbers in memory.
    InvalidInstance
        If the instance is malformed, or `certificate` is no `Certificate`.

    Notes
    -----
    This confirms that the stored instance is a part of the given one, with no fewer
    colors and no more clashes, and then runs ``check_certificate.py``. The verdict
    rests on no engine. The time is that of reading the instance, plus a polynomial in
    the certificate's size for each step that does not search.

    Examples
    --------
    >>> G = nx.complete_graph(3)
    >>> source, target = {0: 0, 1: 1, 2: 2}, {0: 1, 1: 0, 2: 2}
    >>> certificate = nlr.recoloring_certificate(G, 3, source, target)
    >>> nlr.is_recoloring_certificate(G, 3, source, target, certificate)
    True
    >>> nlr.is_recoloring_certificate(G, 4, source, target, certificate)
    False
    """
    data = _data_of(certificate)
    with open_call("auto", timeout) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        call.index(problem)  # only to refuse ends that are not proper
        call.budget.begin("checking the certificate")
        try:
            data = snapshot(data, call.budget.check)
            if not is_part_of(problem, data, call.budget):
                return False
            check(data, call.budget.check)
        except InvalidInstance:
            raise
        except (*MALFORMED, Rejected):
            return False
        except TooLarge as error:
            cause = f"the certificate is too large to check: {error}"
            raise call.budget.undecided(cause) from None
    return True


def write_certificate(certificate: Certificate, path: Output) -> None:
    """Store a certificate as JSON, which ``check_certificate.py`` checks by itself.

    Parameters
    ----------
    certificate : Certificate
        Its labels may be strings, finite numbers, None, `OFF`, dates, times, and
        tuples and frozensets of those.
    path : str, path or file
        A path is written all at once or not at all, and compressed if it ends in
        ``.gz``. An open file, text or binary, stays open.

    Raises
    ------
    InvalidInstance
        If the certificate is damaged, a label would not read back equal, or the text
        is past 16 MiB.

    Notes
    -----
    The time is linear. The text is ASCII, in version 1 of the format in
    :doc:`/certificates`, which later releases will read.

    Examples
    --------
    >>> import io
    >>> G, file = nx.path_graph("ab"), io.StringIO()
    >>> proof = nlr.recoloring_certificate(G, 2, dict(a=0, b=1), dict(a=1, b=0))
    >>> nlr.write_certificate(proof, file)
    >>> file.getvalue().splitlines()[1:4]
    ['"format": "nx-list-recolor certificate",', '"version": 1,', '"nodes": ["a","b"],']
    """
    data = _data_of(certificate)
    try:
        text = as_json(data)
    except InvalidInstance:
        raise
    except (*MALFORMED, RecursionError) as error:
        raise InvalidInstance(f"the certificate is damaged ({error!r:.200})") from None
    with text_output(path, "ascii") as file:
        file.write(text)


def read_certificate(path: Input) -> Certificate:
    """Read what `write_certificate` wrote. Nothing in the file is executed.

    Parameters
    ----------
    path : str, path or file
        It may be compressed with gzip. An open file stays open.

    Returns
    -------
    Certificate
        Not yet checked; see `is_recoloring_certificate`.

    Raises
    ------
    InvalidInstance
        If the file is no certificate, has an unknown version, or is past 16 MiB.

    Notes
    -----
    The time is linear. A label comes back equal to the one written, as a built-in type.

    Examples
    --------
    >>> import io
    >>> G, file = nx.path_graph("ab"), io.StringIO()
    >>> proof = nlr.recoloring_certificate(G, 2, dict(a=0, b=1), dict(a=1, b=0))
    >>> nlr.write_certificate(proof, file)
    >>> nlr.read_certificate(io.StringIO(file.getvalue())) == proof
    True
    """
    return Certificate(read_json(path))
