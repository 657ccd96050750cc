"""How time and memory grow with ten times the input, as whole processes: `python -m benchmarks.scale`.

Every `run` starts from no store and ends with a release, whose rows are counted against what was drawn.
"""

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from pathlib import Path

from benchmarks.processes import Cost, print_table, tickbook
from fixtures.draw import SAMPLES, instrument_list, invented_instruments, ladder_circular, long_document

RUNGS = 4
LADDER_EVERY = 5

Costs = dict[str, Cost]


def circulars(count: int, cwd: Path) -> Costs:
    _fill(cwd / "in", map(ladder_circular, range(count)))
    costs = {"run": _run(cwd, "tick_sizes", count * RUNGS)}
    costs["run with nothing new"] = tickbook("run", "in", cwd=cwd)
    _fill(cwd / "more", [ladder_circular(count)])
    costs["run of one more"] = tickbook("run", "more", cwd=cwd)
    costs["review list"] = tickbook("review", "list", cwd=cwd)
    costs["review approve"] = tickbook("review", "approve", "more-0.pdf", "--author", "steward-a", cwd=cwd)
    costs["publish"] = tickbook("publish", cwd=cwd)
    return costs


def pages(count: int, cwd: Path) -> Costs:
    _fill(cwd / "in", [long_document(count, LADDER_EVERY)])
    return {"run": _run(cwd, "tick_sizes", -(-count // LADDER_EVERY) * RUNGS)}


def instruments(count: int, cwd: Path) -> Costs:
    tables = SAMPLES["bvb-tick-bands-2021"]
    _fill(cwd / "in", [tables.path.read_bytes(), instrument_list(invented_instruments(count), date(2023, 1, 2))])
    return {"run": _run(cwd, "tick_assignments", count + len(tables.truth["tick_assignments"]))}


INPUTS: dict[str, tuple[Callable[[int, Path], Costs], int]] = {
    "circulars": (circulars, 200),
    "pages": (pages, 50),
    "instruments": (instruments, 5_000),
}


def _fill(folder: Path, documents: Iterable[bytes]) -> None:
    folder.mkdir()
    for number, data in enumerate(documents):
        (folder / f"{folder.name}-{number}.pdf").write_bytes(data)
    # These files are whole, so the run need not wait to see whether they grow.
    for path in folder.iterdir():
        os.utime(path, (0, 0))


def _run(cwd: Path, dataset: str, expected: int) -> Cost:
    cost = tickbook("run", "in", "--approve", "clean", "--venue", "XBSE", cwd=cwd)
    rows = len(json.loads((cwd / f"tickbook-data/releases/1/{dataset}.json").read_text()))
    if rows != expected:
        sys.exit(f"the release has {rows} {dataset}, and {expected} were drawn")
    return cost


def _rows(names: Iterable[str], shrink: int) -> Iterator[tuple[str, ...]]:
    for name in names:
        benchmark, full = INPUTS[name]
        sizes, results = (full // shrink, full // shrink * 10), []
        for size in sizes:
            with tempfile.TemporaryDirectory() as scratch:
                results.append(benchmark(size, Path(scratch)))
        for command, small in results[0].items():
            large = results[1][command]
            yield (
                f"{sizes[0]:,} → {sizes[1]:,} {name}",
                command,
                f"{small.seconds:.1f} → {large.seconds:.1f}",
                f"{large.seconds / small.seconds:.1f}×",
                f"{small.own:.0f} → {large.own:.0f}",
                f"{small.child:.0f} → {large.child:.0f}" if large.child else "",
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=INPUTS)
    parser.add_argument("--shrink", type=int, default=1, choices=range(1, 51), metavar="N", help="divide sizes by N")
    options = parser.parse_args()
    header = ("input", "command", "seconds", "growth", "peak MB", "peak MB of its largest child")
    print_table(header, _rows(options.only or INPUTS, options.shrink))


if __name__ == "__main__":
    main()
