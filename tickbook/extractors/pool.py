"""Reading documents in other processes, so that a parser which hangs or crashes costs one document.

The workers are plain subprocesses: multiprocessing would import the caller's main module again, and cannot start
from a daemonic process such as a Dask worker.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Self, TypeVar, cast

from tickbook.extractors.unreadable import unreadable
from tickbook.schemas.errors import TickbookError
from tickbook.schemas.extraction import Extraction
from tickbook.schemas.limits import DEFAULT_LIMITS, Limits
from tickbook.schemas.profiles import Profiles, load_profiles

_Result = TypeVar("_Result")


class ReaderError(TickbookError):
    """A worker failed, crashed or ran out of time."""


class _Worker:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "tickbook.extractors.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )

    def call(self, request: tuple[object, ...], seconds: float) -> Any:
        assert self.process.stdin is not None and self.process.stdout is not None
        late = threading.Event()

        def give_up() -> None:
            late.set()
            self.process.kill()

        timer = threading.Timer(seconds, give_up)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            returned, result = pickle.load(self.process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError) as error:
            self.stop()
            if late.is_set():
                raise ReaderError(f"reading it took more than {seconds:g} seconds, which is the limit") from error
            raise ReaderError(f"the reader crashed on it (exit status {self.process.returncode})") from error
        finally:
            timer.cancel()
        if not returned:
            raise ReaderError(f"the reader failed on it: {result}")
        return result

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                assert pipe is not None
                pipe.close()


class ReaderPool:
    """Workers start when they are first needed. Calls block, and may come from several threads."""

    def __init__(self, workers: int | None = None, limits: Limits = DEFAULT_LIMITS) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.workers, self.limits = workers or cores or 1, limits
        self._places = threading.Semaphore(self.workers)
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.process.kill()
            while self._idle:
                self._idle.pop().stop()

    def extract(
        self, data: bytes, *, name: str | None = None, venue: str | None = None, profiles: Profiles | None = None
    ) -> Extraction:
        profiles = profiles or load_profiles()
        if profiles.vocabularies:  # A mistake in the user's own file is not the document's fault.
            from tickbook.extractors.language.vocabulary import load_vocabulary

            load_vocabulary(profiles.vocabularies)
        try:
            return self.call(_extract, data, name=name, venue=venue, profiles=profiles, limits=self.limits)
        except ReaderError as error:
            return unreadable(data, str(error))

    def call(self, function: Callable[..., _Result], *arguments: object, **options: object) -> _Result:
        """Run a module's function in a worker, under the time limit."""
        with self._places:
            worker = self._take()
            try:
                return cast(_Result, worker.call((function, arguments, options), self.limits.seconds))
            except ReaderError:
                if self._closed:
                    raise TickbookError("reading was stopped") from None
                raise
            except BaseException:
                worker.stop()
                raise
            finally:
                with self._lock:
                    self._busy.discard(worker)
                    self._idle.append(worker)

    def _take(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise TickbookError("reading was stopped")
            while self._idle and self._idle[-1].process.poll() is not None:
                self._idle.pop().stop()
            worker = self._idle.pop() if self._idle else _Worker()
            self._busy.add(worker)
            return worker


def _extract(data: bytes, **options: Any) -> Extraction:
    from tickbook.extractors.reading import extract  # Only the workers need the readers.

    return extract(data, **options)
