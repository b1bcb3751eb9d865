"""Run nx_list_recolor and its rivals side by side, one case at a time.

Needs a POSIX system. The rivals are installed with
``pip install up-fast-downward reconfillion``.
"""

import argparse
import json
import multiprocessing
import os
import signal
import sys
import time
from collections import defaultdict
from contextlib import ExitStack, closing, suppress
from dataclasses import asdict, dataclass, replace
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Thread

import nx_list_recolor as nlr

from .cases import generated, load_folder
from .rivals import RIVALS

OURS = "nx_list_recolor"
MEMORY_CAP = 8 * 2**30
LONGEST_SEQUENCE = 2_000_000
LENGTH_FAMILIES = {"public", "lists"}
VERDICTS = {True: "yes", False: "no", None: "undecided"}


class ListRecolor:
    """This package, behind the interface of the rivals."""

    requires = OURS

    def __init__(self, case, limit, folder):
        self.options = {"timeout": limit}
        if case.is_rerouting:
            self.arguments = case.graph, case.source_path, case.target_path
            decide, find = nlr.is_reroutable, nlr.rerouting_sequence
        else:
            self.arguments = case.graph, case.lists, case.source, case.target
            self.options["conflicts"] = case.conflicts
            decide, find = nlr.is_list_recolorable, nlr.recoloring_sequence
        self.decides_only = (case.shortest or 0) > LONGEST_SEQUENCE
        self.function = decide if self.decides_only else find

    def solve(self):
        try:
            self.result = self.function(*self.arguments, **self.options)
        except nlr.NoRecoloringSequence:
            return False
        except nlr.RecoloringUndecided:
            return None
        return self.result if self.decides_only else True

    def moves(self):
        return None if self.decides_only else self.result


SOLVERS = {OURS: ListRecolor, **RIVALS}


@dataclass(frozen=True)
class Result:
    """One solver on one case. `verdict` is yes, no, undecided or fault."""

    solver: str
    family: str
    name: str
    limit: float
    hamming_distance: int
    verdict: str
    seconds: float | None = None
    length: int | None = None
    note: str = ""

    @property
    def case(self):
        return self.family, self.name

    @property
    def solved(self):
        return self.verdict in ("yes", "no")


class Worker:
    """A child process that runs one solver, with its time and memory bounded."""

    # Ours stops by itself, and this much patience saves warming it up again.
    grace = 5
    longest_preparation = 600

    def __init__(self, solver):
        self.solver = solver
        self.process = None

    def run(self, case, limit):
        if self.process is None:
            self._start()
        with TemporaryDirectory() as folder:
            try:
                outcome = self._outcome(case, limit, Path(folder))
            finally:
                # A rival starts afresh: graphillion never returns its memory.
                if self.solver != OURS:
                    self.close()
        identity = self.solver, case.family, case.name, limit, case.hamming_distance
        return Result(*identity, **outcome)

    def _start(self):
        context = multiprocessing.get_context("spawn")
        self.connection, child_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(self.solver, child_end))
        self.process.start()
        child_end.close()

    def _outcome(self, case, limit, folder):
        is_ours = self.solver == OURS
        try:
            self.connection.send((case, limit, folder))
            message = self._receive(self.longest_preparation)
            if message == "solving":
                message = self._receive(limit + (self.grace if is_ours else 0))
            if message == "replaying":
                message = self._receive(None)
        except TimeoutError:
            note = "killed"
        except (EOFError, ConnectionError):
            note = "died"  # how graphillion runs out of memory or stack
        else:
            return message
        self.close()
        return {"verdict": "fault" if is_ours else "undecided", "note": note}

    def _receive(self, timeout):
        if not self.connection.poll(timeout):
            raise TimeoutError
        return self.connection.recv()

    def close(self):
        if self.process is not None:
            # The child may be gone already, or not lead its own group yet.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()
            self.process.join()
            self.connection.close()
            self.process = None


def _serve(solver, connection):
    import resource  # POSIX only, and test collection imports this module anywhere

    os.setsid()
    Thread(target=_end_with_parent, daemon=True).start()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    while True:
        case, limit, folder = connection.recv()
        try:
            outcome = _attempt(SOLVERS[solver], case, limit, folder, connection.send)
        except MemoryError:
            outcome = {"verdict": "undecided", "note": "out of memory"}
        except Exception as error:
            outcome = {"verdict": "fault", "note": repr(error)}
        connection.send(outcome)


def _end_with_parent():
    """Leave no search behind to disturb the next run if this one is killed."""
    multiprocessing.parent_process().join()
    os.killpg(os.getpid(), signal.SIGKILL)


def _attempt(solver_class, case, limit, folder, announce):
    solver = solver_class(case, limit, folder)
    announce("solving")
    start = time.perf_counter()
    answer = solver.solve()
    seconds = time.perf_counter() - start
    announce("replaying")
    moves = solver.moves() if answer else None
    if moves is not None and not case.is_solved_by(moves):
        return {"verdict": "fault", "note": "the moves do not replay"}
    if {answer, case.answer} == {True, False}:
        return {"verdict": "fault", "note": f"wrongly says {VERDICTS[answer]}"}
    if seconds > limit:
        return {"verdict": "undecided", "seconds": seconds}
    length = None if moves is None else len(moves)
    return {"verdict": VERDICTS[answer], "seconds": seconds, "length": length}


def read_results(path, limit):
    """Return ``{solver: {case: result}}``, the latest of each under `limit`."""
    results = defaultdict(dict)
    if path is not None and path.exists():
        for line in path.read_text().splitlines():
            result = Result(**json.loads(line))
            if result.limit == limit:
                results[result.solver][result.case] = result
    return results


def measure(cases, solvers, limit, output=None, rerun=False):
    """Run what `output` lacks, and return its results together with the new ones."""
    results = read_results(output, limit)
    with ExitStack() as stack:
        workers = [stack.enter_context(closing(Worker(name))) for name in solvers]
        for case in cases if workers else ():
            for worker in workers:
                if not rerun and (case.family, case.name) in results[worker.solver]:
                    continue
                result = worker.run(case, limit)
                results[result.solver][result.case] = result
                print(f"{_title(result):36} {_describe(result)}", flush=True)
                if output is not None:
                    with output.open("a") as file:
                        print(json.dumps(asdict(result)), file=file)
    return {solver: results[solver] for solver in SOLVERS if results[solver]}


def flag_disagreements(results):
    """Turn into a fault every no that another solver's yes contradicts."""
    runs = [run for by_case in results.values() for run in by_case.values()]
    said_yes = {run.case: run.solver for run in runs if run.verdict == "yes"}
    for run in runs:
        if run.verdict == "no" and run.case in said_yes:
            note = f"says no, but {said_yes[run.case]} says yes"
            results[run.solver][run.case] = replace(run, verdict="fault", note=note)


def _title(result):
    return "/".join(result.case)


def _describe(result):
    parts = [f"{result.solver}: {result.verdict}"]
    if result.seconds is not None:
        parts.append(f"{result.seconds:.3g} s")
    if result.length is not None:
        parts.append(f"{result.length} moves")
    if result.note:
        parts.append(result.note)
    return ", ".join(parts)


def print_solved(results):
    families = sorted({family for runs in results.values() for family, _ in runs})
    print(f"\n{'Cases solved':16}" + "".join(f"{name:>17}" for name in results))
    for family in [*families, None]:
        row = f"{family or 'all':16}"
        for runs in results.values():
            solved = [r.solved for r in runs.values() if family in (None, r.family)]
            row += f"{sum(solved)} of {len(solved)}".rjust(17)
        print(row)


def print_losses(results):
    losses = {"Solved by a rival only": [], "Faster": [], "Shorter": []}
    for case, ours in results.get(OURS, {}).items():
        rivals = [results[name].get(case) for name in results if name != OURS]
        solved = [result for result in rivals if result and result.solved]
        if not solved:
            continue
        fastest = min(solved, key=lambda result: result.seconds)
        if not ours.solved:
            losses["Solved by a rival only"].append((ours, fastest))
        elif fastest.seconds < ours.seconds:
            losses["Faster"].append((ours, fastest))
        shorter = [r for r in solved if r.length and r.length < (ours.length or 0)]
        if shorter:
            losses["Shorter"].append((ours, min(shorter, key=lambda r: r.length)))
    print("\nWhere we lose")
    for kind, pairs in losses.items():
        print(f"  {kind}: {len(pairs)}")
        for ours, rival in pairs:
            print(f"    {_title(ours):32} {_describe(rival)}; {_describe(ours)}")


def print_lengths(results):
    planner = results.get("fast-downward", {})
    cases = [case for case in planner if case[0] in LENGTH_FAMILIES] or list(planner)
    cases = [c for c in cases if planner[c].length and planner[c].hamming_distance]
    if not cases:
        return
    print("\nMedian length / Hamming distance, on yes cases that Fast Downward solves")
    for solver in "fast-downward", OURS:
        runs = [results.get(solver, {}).get(case) for case in cases]
        ratios = [r.length / r.hamming_distance for r in runs if r and r.length]
        if ratios:
            print(f"  {solver}: {median(ratios):.2f} on {len(ratios)} of {len(cases)}")


def print_faults(faults):
    print(f"\nFaults: {len(faults)}")
    for fault in faults:
        print(f"  {_title(fault):34} {_describe(fault)}")


def plot(results, limit, path):
    """Draw the number of cases that each solver finishes within a given time."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    # Okabe and Ito's colorblind-safe palette; the dashes survive grayscale too.
    colors = dict(zip(SOLVERS, ["#0072B2", "#000000", "#D55E00", "#009E73"]))
    dashes = dict(zip(SOLVERS, ["-", ":", "--", "-."]))
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for solver, runs in results.items():
        times = sorted(result.seconds for result in runs.values() if result.solved)
        axes.step(
            [min(times, default=limit), *times, limit],
            [*range(len(times) + 1), len(times)],
            where="post",
            color=colors[solver],
            linestyle=dashes[solver],
            label=f"{solver} ({len(times)} of {len(runs)})",
        )
    axes.set(xscale="log", xlabel="Time allowed per case (s)", ylabel="Cases solved")
    axes.set_xlim(right=limit)
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(path, dpi=150)


def parse_arguments(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cases", type=Path, help="a folder of cases (default: generate some)")
    add("--families", nargs="+", default=(), help="only these families")
    add("--only", default="", metavar="TEXT", help="only names that contain TEXT")
    add("--every", type=int, default=1, metavar="N", help="only every Nth case")
    add(
        "--solvers",
        nargs="*",
        choices=SOLVERS,
        help="the solvers to run (default: all; name none to report on --output)",
    )
    add("--limit", type=float, default=10.0, help="seconds per case (default: 10)")
    add("--output", type=Path, help="a file of JSON lines to resume from and add to")
    add("--rerun", action="store_true", help="measure again what --output has")
    add("--plot", type=Path, help="an image of cases solved against time")
    arguments = parser.parse_args(argv)
    if arguments.cases is not None and not arguments.cases.is_dir():
        parser.error(f"{arguments.cases} is not a folder")
    if arguments.limit <= 0 or arguments.every <= 0:
        parser.error("--limit and --every must be positive")
    return arguments


def select_cases(folder, families, only):
    if folder is not None:
        return load_folder(folder, families, only)
    return (
        case
        for case in generated()
        if only in case.name and (not families or case.family in families)
    )


def main(argv=None):
    """Run the comparison; return 1 if there was a fault or no result, else 0."""
    options = parse_arguments(argv)
    solvers = []
    for name in SOLVERS if options.solvers is None else options.solvers:
        if find_spec(SOLVERS[name].requires):
            solvers.append(name)
        else:
            print(f"Skipping {name}: {SOLVERS[name].requires} is not installed")
    cases = select_cases(options.cases, options.families, options.only)
    cases = islice(cases, 0, None, options.every)
    results = measure(cases, solvers, options.limit, options.output, options.rerun)
    if not results:
        print("No results")
        return 1

    flag_disagreements(results)
    print_solved(results)
    if OURS in results:
        print_losses(results)
    print_lengths(results)
    runs = (run for by_case in results.values() for run in by_case.values())
    faults = [run for run in runs if run.verdict == "fault"]
    print_faults(faults)
    if options.plot is not None:
        plot(results, options.limit, options.plot)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
