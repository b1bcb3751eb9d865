import itertools

import networkx as nx
import pytest

import nx_list_recolor as nlr
from tests.helpers.pictures import (
    LISTS,
    MOVES,
    PALETTE,
    SCHEDULE,
    SOURCE,
    TARGET,
    G,
    collection,
    matplotlib,
    paints,
    plt,
    texts,
)


class TestSchedule:
    def test_bars(self):
        ax = nlr.draw_schedule(G, LISTS, SOURCE, SCHEDULE, palette=PALETTE)
        assert [label.get_text() for label in ax.get_yticklabels()] == [*"bac"]
        assert [paint[1] for paint in paints(ax, "bars")] == texts(ax) == [*"231241"]
        boxes = [path.get_extents() for path in collection(ax, "bars").get_paths()]
        assert [box.x0 + 0.5 for box in boxes] == [0, 1, 0, 2, 0, 2]
        assert [box.x1 + 0.5 for box in boxes] == [1, 3, 2, 3, 2, 3]
        assert ax.get_legend() is None

    def test_many_rows_are_abbreviated(self):
        H = nx.empty_graph(2_000)
        ax = nlr.draw_schedule(H, 2, dict.fromkeys(H, 0), [[(v, 1) for v in H]])
        assert len(ax.get_yticks()) < 60
        assert not ax.texts
        assert len(ax.get_legend().get_texts()) == 2

    @pytest.mark.parametrize(
        ("schedule", "message"),
        [
            ([[("b", 3), ("a", 2)]], "round 1, node 'a' must wait for node 'b'"),
            ([[], [("c", 1), ("c", 4)]], "round 2, node 'c' moves twice"),
            (MOVES, "round 1.*a move is a pair"),
            ([3], "round 1 must be a list"),
            (itertools.repeat([]), "limit of 200,000"),
        ],
    )
    def test_bad_rounds(self, schedule, message):
        with pytest.raises(nlr.InvalidInstance, match=message):
            nlr.draw_schedule(G, LISTS, SOURCE, schedule)


class TestConstraints:
    swap = nx.path_graph("ab"), [1, 2, nlr.OFF], {"a": 1, "b": 2}

    @pytest.mark.parametrize(
        ("style", "paper"), [("default", 1), ("dark_background", 0)]
    )
    def test_off_air_is_hatched_on_the_paper(self, style, paper):
        rounds = [[("a", nlr.OFF)], [], [("b", 1)], [("a", 2)]]
        with plt.style.context(style):
            ax = nlr.draw_schedule(*self.swap, rounds, ax=plt.subplots()[1])
        assert texts(ax) == ["1", "off", "2", "2", "1"]
        (gap,) = collection(ax, "off").get_paths()
        assert gap.get_extents().intervalx.tolist() == [0.5, 3.5]
        assert ax.texts[1].get_bbox_patch().get_facecolor()[0] == paper
        assert matplotlib.colors.to_rgb(ax.texts[1].get_color())[0] == 1 - paper

    def test_linked_nodes_may_swap(self):
        rounds = [[("a", 2), ("b", 1)]]
        ax = nlr.draw_schedule(*self.swap, rounds, together=[["a", "b"]])
        assert texts(ax) == [*"1221"]
        figure = nlr.draw_sequence(*self.swap, rounds, rounds=True, together=[{*"ab"}])
        assert figure.axes[1].get_title() == "round 1: 2 moves"
        with pytest.raises(nlr.InvalidInstance, match="must wait for"):
            nlr.draw_schedule(*self.swap, rounds)


class TestOutages:
    rounds = ([("a", 2)],)

    def test_off_air_between_source_and_target(self):
        ax = nlr.draw_schedule(
            G, LISTS, SOURCE, self.rounds, outages={"b"}, target=TARGET
        )
        assert [label.get_text() for label in ax.get_yticklabels()] == ["b", "a"]
        assert [x.get_text() for x in ax.get_xticklabels()] == ["start", "1", "end"]
        assert texts(ax) == [*"2112", "off air"]
        (gap,) = collection(ax, "outages").get_paths()
        assert gap.get_extents().intervalx.tolist() == [0.5, 1.5]

    def test_no_rounds(self):
        ax = nlr.draw_schedule(G, LISTS, SOURCE, [], outages=["b"])
        assert texts(ax) == ["2", "off air"]
        assert collection(ax, "outages").get_paths()[0].get_extents().width == 1

    def test_one_among_many_is_named_and_visible(self):
        H = nx.star_graph(1000)
        source = dict.fromkeys(H, 1) | {0: 0}
        rounds = [[(v, 0) for v in H[0]]]
        ax = nlr.draw_schedule(H, 2, source, rounds, outages=[0])
        assert texts(ax) == ["off air: 0"]
        assert collection(ax, "outages").get_paths()[0].get_extents().height > 30

    @pytest.mark.parametrize(
        ("options", "message"),
        [
            ({}, "clashes with color 2 of node 'b'"),
            ({"outages": ["z"]}, "outages: 'z' is not in G"),
            ({"outages": 3}, "outages must be an iterable"),
            ({"outages": ["a", "b"]}, "node 'a' moves, though it is among the outages"),
            ({"outages": ["b"], "target": SOURCE}, "leaves node 'a' on color 2"),
        ],
    )
    def test_bad_input(self, options, message):
        with pytest.raises(nlr.InvalidInstance, match=message):
            nlr.draw_schedule(G, LISTS, SOURCE, self.rounds, **options)


@pytest.mark.parametrize("twin", [False, True])
def test_labels_are_not_markup_on_shared_axes(twin):
    names = ["a", r"$\nope{$", "$5 to $6"]
    H = nx.empty_graph(names)
    figure, (ax, other) = plt.subplots(2, sharey=True)
    nlr.draw_schedule(H, 2, dict.fromkeys(H, 0), [[(v, 1) for v in H]], ax=ax)
    other = ax.twiny() if twin else other
    other.yaxis.set_visible(True)
    other.yaxis.reset_ticks()
    figure.canvas.draw()
    labels = other.get_yticklabels()
    assert [label.get_text() for label in labels] == names
    assert not any(label.get_parse_math() for label in labels)
