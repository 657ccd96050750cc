"""Where documents are read: in a pool of local processes, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from tickbook.flows.config import Config
from tickbook.schemas.errors import TickbookError
from tickbook.schemas.extraction import Extraction
from tickbook.schemas.profiles import Profiles


class Reader(Protocol):
    def extract(self, data: bytes, *, name: str, venue: str | None, profiles: Profiles) -> Extraction: ...


class ReaderUnavailable(TickbookError):
    """No document can be read for now. They stay in the archive for the next run."""


@contextmanager
def open_reader(config: Config) -> Iterator[tuple[Reader, int]]:
    """A reader that threads may share, and how many documents it should have at once."""
    if config.dask_address:
        from tickbook.flows.cluster import open_cluster

        with open_cluster(config.dask_address, config.limits) as cluster:
            yield cluster, config.workers or cluster.threads()
    else:
        from tickbook.extractors.pool import ReaderPool

        with ReaderPool(config.workers, limits=config.limits) as pool:
            yield pool, pool.workers
