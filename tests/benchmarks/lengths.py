"""How short the sequences are, and how fast the shortest are proved."""

from itertools import islice
from statistics import median, quantiles

import nx_list_recolor as nlr

from ..helpers.instances import unwinding_path
from .measure import fastest, show, timed


def _find(case, *, shortest=False):
    """Return the seconds and the replayed moves, which are None without an answer."""
    if case.is_rerouting:
        function = (
            nlr.shortest_rerouting_sequence if shortest else nlr.rerouting_sequence
        )
        arguments, options = (case.source_path, case.target_path), {}
    else:
        function = (
            nlr.shortest_recoloring_sequence if shortest else nlr.recoloring_sequence
        )
        arguments = case.lists, case.source, case.target
        options = {"conflicts": case.conflicts}
    try:
        seconds, moves = timed(function, case.graph, *arguments, timeout=10, **options)
    except (nlr.NoRecoloringSequence, nlr.RecoloringUndecided):
        return None, None
    assert case.is_solved_by(moves)
    assert not shortest or case.shortest in (None, len(moves))
    return seconds, moves


def short_sequences(cases):
    found = ((_find(case)[1], case.hamming_distance) for case in cases)
    ratios = [len(moves) / distance for moves, distance in found if moves]
    print(f"length / Hamming distance, {len(ratios)} yes cases")
    show("median", median(ratios), "x", at_most=1.4)
    show("90th percentile", quantiles(ratios, n=10)[-1], "x", at_most=3)
    show("largest", max(ratios), "x")


def shortest_sequences(label, cases, *, at_least=None, median_at_most=None):
    cases = [case for case in cases if _find(case)[1] is not None]
    times = [t for case in cases if (t := _find(case, shortest=True)[0]) is not None]
    print(f"shortest sequences, {label}: {len(cases)} yes cases")
    show("proved within 10 s", len(times), at_least=at_least)
    show("median time of those", median(times), "s", at_most=median_at_most)
    show("longest time of those", max(times), "s")


def three_colored_path():
    print("shortest sequence, 3-colored path of 30 nodes")
    call = unwinding_path(30).call
    show("moves", len(call(nlr.shortest_recoloring_sequence)))
    show(
        "time", 1000 * fastest(call, nlr.shortest_recoloring_sequence), "ms", at_most=10
    )


def long_reroutings(cases):
    for case in cases:
        print(f"rerouting {case.name}")
        paths = case.graph, case.source_path, case.target_path
        G, *rest = nlr.shortest_path_rerouting_reduction(*paths)
        show("decide", fastest(nlr.is_reroutable, *paths), "s", at_most=1)
        for label, graph in (
            ("reduction", G),
            ("threshold extension", nlr.threshold_extension(G)),
        ):
            show(
                f"decide its {label}",
                fastest(nlr.is_list_recolorable, graph, *rest),
                "s",
                at_most=1,
            )
        if case.answer:
            show("stream the first 1,000 moves", fastest(_first_moves, *paths), "s")


def _first_moves(*paths):
    return list(islice(nlr.iter_rerouting_sequence(*paths), 1000))


def repacks(cases):
    for case in cases:
        seconds, moves = _find(case)
        arguments = case.graph, case.lists, case.source, moves
        print(f"television repack {case.name}: {case.hamming_distance} stations change")
        show("time", seconds, "s", at_most=5)
        show("moves", len(moves), at_most=600)
        show(
            "rounds", len(nlr.recoloring_schedule(*arguments, conflicts=case.conflicts))
        )
