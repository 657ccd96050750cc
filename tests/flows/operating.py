"""What an operator does: fill folders, edit the configuration, start processes and wait."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

QUICK = "[fetch]\nretries = 1\nbackoff_seconds = 0\nrequests_per_second = 1000\n"


def configure(top="", tables=""):
    """`tables` begins inside [fetch]."""
    Path("tickbook.toml").write_text(f"{top}\n{QUICK}{tables}")


def fill(folder, files):
    """Files from a day ago, which no run waits for."""
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)
        os.utime(folder / name, (time.time() - 86400,) * 2)
    return folder


def until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


@contextmanager
def process(*arguments, module="tickbook", **options):
    """In a process group of its own, as a shell would start it."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(command, text=True, start_new_session=True, **options) as started:
        try:
            yield started
        finally:
            with suppress(ProcessLookupError):
                os.killpg(started.pid, signal.SIGKILL)


def read_until(stream, start):
    lines = []
    for line in stream:
        lines.append(line)
        if line.startswith(start):
            return lines
    raise AssertionError(f"no line starts with {start!r}: {lines}")
