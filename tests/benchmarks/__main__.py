"""Print every benchmark figure beside its target, then compare with the rivals.

Options that are not listed here go to ``python -m tests.benchmarks.compare``.
"""

import argparse
import sys
from functools import partial

from . import compare, growth, lengths, plans, rollouts, scale, tight, whole_space
from .ablation.__main__ import every_task
from .cases import generated, load_folder

PARTS = (
    "scale",
    "growth",
    "lengths",
    "plans",
    "tight",
    "rollouts",
    "space",
    "ablation",
    "rivals",
)


def lengths_on_folder(folder):
    load = partial(load_folder, folder)
    lengths.short_sequences(load(["public", "lists"]))
    lengths.shortest_sequences(
        "small", load(["shortest"]), at_least=40, median_at_most=0.1
    )
    early = (
        c for c in load(["rerouting"], "sp00") if len(c.name) == 5 and c.name <= "sp008"
    )
    lengths.shortest_sequences("rerouting up to sp008", early)
    lengths.shortest_sequences("public", load(["public"]), at_least=40)
    lengths.long_reroutings(load(["rerouting"], "sp030"))
    lengths.repacks(load(["fcc"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument(
        "--cases", help="a folder of cases; by default they are generated"
    )
    options, rest = parser.parse_known_args()
    if "scale" in options.parts:
        scale.scaling()
        scale.indexing()
        scale.fresh_processes()
    if "growth" in options.parts:
        growth.every_job()
    if "lengths" in options.parts:
        lengths.three_colored_path()
        if options.cases:
            lengths_on_folder(options.cases)
        else:
            lengths.short_sequences(c for c in generated() if c.family != "tight")
            lengths.shortest_sequences("generated", generated())
    if "plans" in options.parts:
        plans.rollouts()
        plans.outages()
    if "tight" in options.parts:
        tight.tight_network()
    if "rollouts" in options.parts:
        rollouts.beside_cp_sat()
    if "space" in options.parts:
        whole_space.beside_networkx()
        whole_space.beyond_networkx()
    if "ablation" in options.parts:
        every_task()
    if "rivals" not in options.parts:
        return 0
    return compare.main([*rest, *(["--cases", options.cases] if options.cases else [])])


if __name__ == "__main__":
    sys.exit(main())
