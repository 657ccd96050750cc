"""The flat tables that the SQLite and Excel exports both hold."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from tickbook.book.exports.selection import Selection
from tickbook.schemas.changes import Row
from tickbook.schemas.records import DATASETS

_CIRCULAR_COLUMNS = {
    **dict.fromkeys(("sha256", "name", "title", "venue"), "string"),
    "effective_from": "date",
    **dict.fromkeys(("approval", "url"), "string"),
    **dict.fromkeys(("notes", "warnings", "waived", "decisions"), "array"),
}


@dataclass(frozen=True)
class Sheet:
    name: str
    #: Each column's type, as a Frictionless table schema names it.
    columns: dict[str, str]
    rows: list[list[Any]]


def sheets(selection: Selection) -> Iterator[Sheet]:
    release = selection.resolver.index
    yield Sheet("about", {"key": "string", "value": "string"}, [list(pair) for pair in selection.about()])
    for dataset in DATASETS:
        yield _sheet(dataset, release.columns(dataset), selection.rows(dataset))
    yield _sheet("circulars", _CIRCULAR_COLUMNS, release.circulars.values())


def _sheet(name: str, columns: dict[str, str], rows: Iterable[Row]) -> Sheet:
    return Sheet(name, columns, [[_flat(row[column], kind) for column, kind in columns.items()] for row in rows])


def _flat(value: Any, kind: str) -> Any:
    return json.dumps(value, ensure_ascii=False) if kind == "array" and value is not None else value
