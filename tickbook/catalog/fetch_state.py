"""How each source has fared, and what was last seen at each path and URL."""

import zlib
from collections.abc import Iterable
from dataclasses import asdict, replace
from datetime import datetime

from sqlalchemy import JSON, Boolean, Column, LargeBinary, Table, Text, select

from tickbook.catalog.store import Store, put
from tickbook.catalog.tables import Moment, metadata
from tickbook.schemas.values import Frozen
from tickbook.sources.events import Role, Visit

sources = Table(
    "sources",
    metadata,
    Column("name", Text, primary_key=True),
    Column("location", Text, nullable=False),
    Column("last_attempt", Moment),
    Column("last_success", Moment),
    Column("last_new", Moment),
    Column("last_new_name", Text),
    Column("failing_since", Moment),
    Column("error", Text),
    Column("had_links", Boolean, nullable=False),
    Column("owed", JSON, nullable=False),
)

visits = Table(
    "visits",
    metadata,
    Column("location", Text, primary_key=True),
    Column("at", Moment, nullable=False),
    Column("sha256", Text),
    Column("stamp", Text),
    Column("served_from", Text),
    Column("etag", Text),
    Column("last_modified", Text),
    Column("content_type", Text),
    # Compressed with zlib.
    Column("page", LargeBinary),
)


class SourceState(Frozen):
    name: str
    location: str
    last_attempt: datetime | None = None
    last_success: datetime | None = None
    last_new: datetime | None = None
    last_new_name: str | None = None
    failing_since: datetime | None = None
    error: str | None = None
    had_links: bool = False
    owed: tuple[tuple[str, Role], ...] = ()


def source_states(store: Store) -> dict[str, SourceState]:
    with store.reading() as db:
        return {row.name: SourceState(**row._mapping) for row in db.execute(select(sources).order_by(sources.c.name))}


def source_state(store: Store, name: str, location: str) -> SourceState:
    """A name that now stands for another place starts afresh."""
    with store.reading() as db:
        row = db.execute(select(sources).filter_by(name=name, location=location)).first()
    return SourceState(**row._mapping) if row else SourceState(name=name, location=location)


def save_source_state(store: Store, state: SourceState) -> None:
    with store.writing() as db:
        put(db, sources, **state.model_dump())


def recall(store: Store, location: str) -> Visit | None:
    with store.reading() as db:
        row = db.execute(select(visits).filter_by(location=location)).first()
    return replace(Visit(**row._mapping), page=row.page and zlib.decompress(row.page)) if row else None


def remember(store: Store, seen: Iterable[Visit]) -> None:
    with store.writing() as db:
        for visit in seen:
            put(db, visits, **asdict(replace(visit, page=visit.page and zlib.compress(visit.page))))
