"""The readers of instances: their formats and their refusals."""

import csv
import warnings
from io import StringIO
from pathlib import Path

import pytest

from nx_list_recolor import InvalidInstance
from nx_list_recolor.readwrite import read_coloring, read_dimacs, read_fcc, read_lists

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared is absent")


def refusal(reader, content, **options):
    with pytest.raises(InvalidInstance) as caught:
        reader(StringIO(content), **options)
    return str(caught.value)


class TestDimacs:
    @pytest.mark.parametrize("kind", ["edge", "edges", "col", "band"])
    def test_loops_repeats_and_isolated_nodes(self, kind):
        content = f"c hello\np {kind} 4 2\n\ne 1 2\ne 2 1\ne 3 3\nc---\nd 2\ne 2 3\n"
        G = read_dimacs(StringIO(content))
        assert list(G) == [1, 2, 3, 4]
        assert list(G.edges(data=True)) == [(1, 2, {}), (2, 3, {})]
        assert G.graph == {"format": kind}

    def test_weights(self):
        G = read_dimacs(StringIO("p band 3 3\ne 1 1 9\ne 1 2 4\ne 2 3 .5\nn 3 7\n"))
        assert list(G.edges(data="weight")) == [(1, 2, 4), (2, 3, 0.5)]
        assert dict(G.nodes(data="weight")) == {1: None, 2: None, 3: 7}

    def test_whole_weights_are_ints(self):
        G = read_dimacs(StringIO("p band 4 3\ne 1 2 2\ne 2 3 3.0\ne 3 4 1e1\n"))
        assert repr([w for *_, w in G.edges(data="weight")]) == "[2, 3, 10]"

    def test_nodes_without_a_list(self):
        content = "p edge 3 0\nf 1 5 2 5\nf 1 2 5\n"
        G = read_dimacs(StringIO(content))
        assert dict(G.nodes(data=True)) == {1: {"colors": [5, 2]}, 2: {}, 3: {}}
        G = read_dimacs(StringIO(content), default_colors=iter([1, 2]))
        G.nodes[2]["colors"].append(9)
        assert dict(G.nodes(data="colors")) == {1: [5, 2], 2: [1, 2, 9], 3: [1, 2]}
        assert "range(1, 5)" in refusal(read_dimacs, content, default_colors=4)

    def test_missing_edges_warn_the_caller(self):
        with pytest.warns(UserWarning, match="claims 5 edges") as caught:
            G = read_dimacs(StringIO("p edge 2 5\ne 1 2\n"))
        assert list(G.edges) == [(1, 2)]
        assert caught[0].filename == __file__

    def test_node_limit(self):
        assert "limit of 1,000,000" in refusal(read_dimacs, "p edge 1000000000 0")
        assert "limit of 2" in refusal(read_dimacs, "p edge 3 0", max_nodes=2)
        assert len(read_dimacs(StringIO("p edge 3 0"), max_nodes=3)) == 3

    @pytest.mark.parametrize(
        ("content", "message"),
        [
            ("", "line 1: the file has no header"),
            ("c\ne 1 2\np edge 2 1", "line 2: data before the header"),
            ("p cnf 2 1", "line 1: expected 'p edge"),
            ("p edge -2 1", "line 1: the header has a negative"),
            ("p edge 2 1\ne 0 1", "line 2: node 0 is outside"),
            ("p edge 2 1\ne 1", "line 2: expected 'e NODE"),
            ("p edge 2 1\ne 1 b", "line 2: the node must be an integer"),
            ("p edge 2 1\ne 1 2 nan", "line 2: the weight must be a number"),
            ("p edge 2 1\ne 1 2 3\ne 2 1 4", "line 3: 'e 2 1 4' contradicts"),
            ("p edge 2 0\nf 1 2\nf 1 3", "line 3: 'f 1 3' contradicts"),
            ("p edge 2 0\np edge 2 0", "line 2: a second header"),
        ],
    )
    def test_refusals(self, content, message):
        assert message in refusal(read_dimacs, content)

    @needs_data
    def test_benchmarks(self):
        paths = sorted((DATA / "dimacs").iterdir())
        assert paths
        for path in paths:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                G = read_dimacs(path)
            edges, lists = set(), {}
            for kind, *words in filter(
                None, map(str.split, path.read_text("latin-1").split("\n"))
            ):
                if kind == "p":
                    assert list(G) == list(range(1, int(words[1]) + 1))
                elif kind == "e" and words[0] != words[1]:
                    edges.add(tuple(sorted(map(int, words[:2]))))
                elif kind == "f":
                    lists[int(words[0])] = list(map(int, words[1:]))
            assert set(G.edges) == edges, path.name
            assert {v: c for v, c in G.nodes(data="colors") if c} == lists, path.name


class TestFcc:
    DOMAINS = "DOMAIN,9,20,21\nDOMAIN,4,21,22\nDOMAIN,7,20\n"

    def read(self, interference):
        return read_fcc(StringIO(self.DOMAINS), interference)

    def test_pairs_follow_the_reported_edge(self):
        G = self.read(StringIO("ADJ+1,21,22,4,9,7,4,555\nCO,40,40,9,4\nCO,2,2,555,9"))
        assert list(G.nodes(data="colors")) == [(9, [20, 21]), (4, [21, 22]), (7, [20])]
        assert list(G.edges(data="conflicts")) == [
            (9, 4, {(22, 21), (40, 40)}),
            (4, 7, {(21, 22)}),
        ]
        assert all(pairs.edge == (u, v) for u, v, pairs in G.edges(data="conflicts"))

    def test_domains_alone(self):
        assert self.read(None).number_of_edges() == 0
        assert read_lists(StringIO(self.DOMAINS)) == {9: [20, 21], 4: [21, 22], 7: [20]}

    @pytest.mark.parametrize(
        ("content", "message"),
        [
            (
                "DOMAIN,1,2\nDOMAIN,1,3",
                "line 2: station 1 has other channels on line 1",
            ),
            ("DOMIAN,1,2\nDOMAIN,2,3", "line 1: expected DOMAIN"),
            ("DOMAIN,,2,3", "line 1: expected DOMAIN"),
            ("DOMAIN,1,x", "line 1: expected an integer, not 'x'"),
            ("CO,2,2,9,4", "no row of the form DOMAIN"),
        ],
    )
    def test_broken_domains(self, content, message):
        assert message in refusal(read_fcc, content)

    def test_broken_interference(self):
        assert "line 1: CO does not fit" in refusal(self.read, "CO,2,3,9,4")
        assert "line 2: expected CO" in refusal(self.read, "CO,2,2,9,4\nCO,2,2")

    @needs_data
    @pytest.mark.parametrize("region", ["oklahoma-50", "new-york-200"])
    def test_regions(self, region):
        folder = DATA / "fcc" / region
        G = read_fcc(folder / "Domain.csv", folder / "Interference_Paired.csv")
        assert len(G) == int(region.split("-")[-1])
        expected = set()
        for row in csv.reader((folder / "Interference_Paired.csv").read_text().split()):
            a, b, u, *peers = map(int, row[1:])
            expected.update(frozenset([(u, a), (v, b)]) for v in peers if v in G)
        assert expected == {
            frozenset([(u, a), (v, b)])
            for u, v, pairs in G.edges(data="conflicts")
            for a, b in pairs
        }
        plan = read_coloring(folder / "post_auction_parameters.csv", color="Ch")
        assert plan.keys() == set(G)

    @needs_data
    def test_national(self):
        folder = DATA / "fcc" / "national"
        lists = read_lists(folder / "Domain.csv")
        assert len(lists) == 2990
        assert lists == dict(read_fcc(folder / "Domain.csv").nodes(data="colors"))
        path = folder / "post_auction_parameters.csv"
        rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
        for column in "PC", "Ch":
            expected = {int(row["FacID"]): int(row[column]) for row in rows}
            assert read_coloring(path, node="FacID", color=column) == expected


class TestColoring:
    @pytest.mark.parametrize(
        "content",
        [
            "node,color\n1,5\n2,6\n1,5",
            "Colour,Vertex,Note\n5,1,x\n6,2",
            ",id,node,channel\n0,8,1,5\n1,9,2,6",
            "exam,slot\n1,5\n2,6",
            "1,5\n2,6",
            "node,color\n01,5.0\n\uff12,6E+00",
            "node,color\n1,5\n\ufeffnode,color\n2,6",
            'node,color,note\n1,5,"two\nlines"\n2,6,a 3" mast',
        ],
    )
    def test_forms(self, content):
        assert repr(read_coloring(StringIO(content))) == "{1: 5, 2: 6}"

    def test_named_columns(self):
        content = "Fac ID,old_channel,New\n7,a,101.5\n"
        assert read_coloring(StringIO(content), "facid", "Old Channel") == {7: "a"}
        assert read_coloring(StringIO(content), color=" NEW ") == {7: 101.5}

    def test_label_types(self):
        file = StringIO("node,color\n007,1.250\n7,2\nNA,3")
        coloring = read_coloring(file, nodetype=str, colortype=float)
        assert coloring == {"007": 1.25, "7": 2, "NA": 3}
        message = refusal(read_coloring, "node,color\na,1", nodetype=int)
        assert "line 2: nodetype failed on 'a'" in message

    @pytest.mark.parametrize(
        ("content", "message"),
        [
            ("", "line 1: the file has no rows"),
            (
                "node,color\n1,5\n\n1,6",
                "line 4: node 1 has color 6 here but 5 on line 2",
            ),
            ('node,color\n"a\nb",5\nc,', "line 4: the color is missing"),
            ("Plan\nid,old,new\n1,2,3", "line 2: no column for the color among ['id',"),
            ("a,red\nb,blue", "line 1: no column for the node or the color"),
            ("a,1\nb,2", "line 1: no column"),
            ("color,exam\n1,2", "line 1: no column for the node"),
            ("node,color,Color\n1,2,3", "line 1: each of the columns"),
            ("node,color\nRye, NY,5", "line 2: 3 cells under a header of 2"),
            ('node,color\n1,"5', "line 2: broken row"),
            ('node,color,x\n1,5,"a\n2,6,"b\n3,7,c', "line 2: broken row"),
            ("node;color\n1.001;5", "line 2: node '1.001' is a number in an ambiguous"),
            ("node,color\n1.23E+11,5", "line 2: node '1.23E+11' is a number"),
            ("node,color\n1,#N/A", "line 2: color '#N/A' looks like a missing value"),
            ("node,color\n1.1,5\n1.10,5", "line 3: node '1.10' equals '1.1' on line 2"),
            ("node,color\n1,5\nTotal,5", "line 3: node 'Total' looks like a sum"),
        ],
    )
    def test_refusals(self, content, message):
        assert message in refusal(read_coloring, content)


class TestLists:
    @pytest.mark.parametrize(
        "content",
        [
            "node,color\na,2\nb,3\na,1\na,2",
            "node,colors\na,2 1\nb,3",
            "node,colors\na,2;1\nb,3",
            "node;colors\na;2, 1\nb;3",
            "node,colors\na,2,1\nb,3",
            'node,colors\na,"[2, 1]"\nb,[3]',
            "node,Color 1,Color 2,note\na,2,1,x\nb,,3,y",
        ],
    )
    def test_forms(self, content):
        assert read_lists(StringIO(content)) == {"a": [2, 1], "b": [3]}

    def test_words_with_spaces(self):
        content = "node,colors\na,navy blue\n"
        assert "line 2: 'navy blue' may be one color" in refusal(read_lists, content)
        assert read_lists(StringIO(content), separator="") == {"a": ["navy blue"]}
        assert read_lists(StringIO(content), separator=" ") == {"a": ["navy", "blue"]}
        assert read_lists(StringIO(content + "a,red")) == {"a": ["navy blue", "red"]}
        assert read_lists(StringIO(content + "b,\"['red', 'tan']\"")) == {
            "a": ["navy blue"],
            "b": ["red", "tan"],
        }

    @pytest.mark.parametrize(
        ("content", "message"),
        [
            ("node,colors\na,2-5", "line 2: color '2-5' may stand for several"),
            ("node,colors\na,", "line 2: node 'a' has no color"),
            ("node,color\na,1,see note", "line 2: 3 cells under a header of 2"),
            ("node,red,blue\na,1,0", "line 1: no column for the colors"),
        ],
    )
    def test_refusals(self, content, message):
        assert message in refusal(read_lists, content)
