"""The binary form of DIMACS graphs."""

import gzip
from io import BytesIO

import networkx as nx
import pytest

from nx_list_recolor import InvalidInstance, read_dimacs


def binary(G):
    preamble = f"c caf\xe9\np edge {len(G)} {G.size()}\n".encode("latin-1")
    data = bytearray(b"%d\n" % len(preamble) + preamble)
    for i in range(len(G)):
        row = bytearray((i + 8) // 8)
        for j in G[i]:
            if j <= i:
                row[j >> 3] |= 0x80 >> (j & 7)
        data += row
    return bytes(data)


@pytest.mark.parametrize("nodes", [0, 1, 7, 8, 9, 17, 100])
@pytest.mark.parametrize("density", [0, 0.5, 1])
def test_graphs_return(nodes, density):
    G = nx.gnp_random_graph(nodes, density, seed=nodes)
    expected = {(u + 1, v + 1) for u, v in G.edges}
    G.add_edges_from((v, v) for v in range(0, nodes * (density == 1), 3))
    for data in binary(G), gzip.compress(binary(G)):
        H = read_dimacs(BytesIO(data))
        assert list(H) == list(range(1, nodes + 1))
        assert set(H.edges) == expected


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-1], "needs 3 bytes .* cut short"),
        (lambda data: data + b"\0", "needs 3 bytes"),
        (lambda data: data.replace(b"\n", b"\r\n"), "copied as text"),
        (lambda data: data[:-1] + b"\xff", "node 3 has a bit past the diagonal"),
    ],
)
def test_damage(damage, message):
    with pytest.raises(InvalidInstance, match=message):
        read_dimacs(BytesIO(damage(binary(nx.complete_graph(3)))))


@pytest.mark.parametrize("printed", [b"", b"%", b"%%%", b"0.000000"])
def test_a_comment_that_the_converter_took_for_a_format(printed):
    for G in nx.mycielski_graph(4), nx.empty_graph(3):
        H = read_dimacs(BytesIO(binary(G).replace(b"f\xe9", printed, 1)))
        assert set(H.edges) == {(u + 1, v + 1) for u, v in G.edges}


def test_a_preamble_that_breaks_off_lacks_its_header():
    with pytest.raises(InvalidInstance, match="no header"):
        read_dimacs(BytesIO(b"40\nc of order 4\0\x80\xc0"))


def test_a_number_as_a_title_is_not_binary():
    assert list(read_dimacs(BytesIO(b"11\np edge 2 1\ne 1 2\n")).edges) == [(1, 2)]
