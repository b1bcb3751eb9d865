"""Read the constraint files of the FCC's television incentive auction."""

from __future__ import annotations

from collections import defaultdict

import networkx as nx

from nx_list_recolor._read.oriented_pairs import FACILITY, STORED, store_pairs
from nx_list_recolor.readwrite._fcc_records import read_domains, read_interference
from nx_list_recolor.readwrite._text import Input, read_text

__all__ = ["read_fcc"]


def read_fcc(
    domain_path: Input,
    interference_path: Input | None = None,
    *,
    encoding: str | None = None,
) -> nx.Graph:
    r"""Read stations, their channels and their interference from FCC files.

    Parameters
    ----------
    domain_path : str, path-like or file
        Rows of ``DOMAIN,station,channel...``, as in ``Domain.csv``. Either
        file may be gzipped. An open file is left open.
    interference_path : str, path-like or file, optional
        Rows of ``kind,a,b,station,peer...``, as in ``Interference_Paired.csv``:
        the station cannot use channel a while any of the peers uses channel b.
        Without this file, the graph has no edges.
    encoding
        As for `read_coloring`.

    Returns
    -------
    networkx.Graph
        Its nodes are the stations, as ints, in the order of the domain file.
        The node attribute ``colors`` is a list of channels. The edge attribute
        ``conflicts`` is an `OrientedPairs` of forbidden channels, in the order
        in which ``G.edges`` reports the edge. The graph attribute ``conflicts`` names
        it, so ``lists="colors"`` is all that a call needs. The node attribute
        ``fcc_facility`` repeats the station, and the edge attribute
        ``conflicts_first`` names the one whose channel comes first. Through them the
        pairs keep their direction when the graph is copied, relabeled or saved; see
        :doc:`/file_formats`.

    Raises
    ------
    InvalidInstance
        If a file has no records, a row is malformed, a row's kind does not fit
        its channels, or a station has two different domains.

    See Also
    --------
    read_coloring : Read a channel plan.

    Notes
    -----
    Stations without a ``DOMAIN`` row are skipped, so a shorter domain file
    selects a region. Pairs are kept even if a channel is outside its station's
    domain, so they still apply after you add a starting channel to a list.

    Time and memory are linear in the size of the files.

    Examples
    --------
    >>> from io import StringIO
    >>> domains = StringIO("DOMAIN,501,20,21\nDOMAIN,502,21,22\n")
    >>> interference = StringIO("CO,21,21,501,502\nADJ-1,22,21,502,501\n")
    >>> G = nlr.read_fcc(domains, interference)
    >>> dict(G.nodes(data="colors"))
    {501: [20, 21], 502: [21, 22]}
    >>> G.edges[501, 502]["conflicts"]
    OrientedPairs((501, 502), [(21, 21), (21, 22)])
    """
    domains = read_domains(read_text(domain_path, encoding))
    G = nx.Graph(conflicts=STORED)
    G.add_nodes_from((v, {"colors": c, FACILITY: v}) for v, c in domains.items())
    if interference_path is None:
        return G

    # G.edges reports each edge from the end that was added first.
    rank = {station: i for i, station in enumerate(G)}
    conflicts = defaultdict(set)
    rows = read_interference(read_text(interference_path, encoding))
    for channel, peer_channel, station, *peers in rows:
        if station not in rank:
            continue
        own_rank = rank[station]
        pair, mirrored = (channel, peer_channel), (peer_channel, channel)
        for peer in peers:
            peer_rank = rank.get(peer, own_rank)
            if peer_rank > own_rank:
                conflicts[station, peer].add(pair)
            elif peer_rank < own_rank:
                conflicts[peer, station].add(mirrored)
    for edge, pairs in conflicts.items():
        G.add_edge(*edge)
        store_pairs(G, *edge, pairs)
    return G
