"""The time and the peak memory of whole processes. Memory is read from /proc, so this needs Linux."""

import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    #: Peak resident megabytes of the process, and of the largest that it started: a reader or Prefect's server.
    own: float
    child: float


def measure(*arguments: object, cwd: Path, env: dict[str, str] | None = None) -> Cost:
    """Run this Python, with none of the caller's settings for Prefect or tickbook."""
    variables = {name: value for name, value in os.environ.items() if not name.startswith(("PREFECT_", "TICKBOOK_"))}
    command = [sys.executable, *map(str, arguments)]
    peaks: dict[int, float] = {}
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=cwd, env=variables | (env or {}), stdout=output, stderr=output)
        watcher = threading.Thread(target=_watch, args=(process, peaks))
        watcher.start()
        process.wait()
        seconds = time.perf_counter() - start
        watcher.join()
        if process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(command)} exited {process.returncode}:\n{output.read()[-3000:]}")
    return Cost(seconds, peaks.pop(process.pid, 0), max(peaks.values(), default=0))


def tickbook(*arguments: object, cwd: Path) -> Cost:
    return measure("-m", "tickbook", *arguments, cwd=cwd)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def _watch(process: "subprocess.Popen[bytes]", peaks: dict[int, float]) -> None:
    while process.returncode is None:
        for pid in _family(process.pid):
            with suppress(OSError):
                if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
                    peaks[pid] = int(found[1]) / 1024
        time.sleep(0.1)


def _family(pid: int) -> Iterator[int]:
    yield pid
    with suppress(OSError):
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _family(int(child))
