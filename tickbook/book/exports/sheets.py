"""The flat tables that the SQLite and Excel exports both hold."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from tickbook.book.exports.selection import Selection
from tickbook.schemas.changes import Row
from tickbook.schemas.published import PUBLISHED_TYPES, Published
from tickbook.schemas.release import PublishedCircular

Kind = Literal["text", "decimal", "integer", "date", "json"]
_KINDS: dict[type, Kind] = {Decimal: "decimal", int: "integer", date: "date"}


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: dict[str, Kind]
    rows: list[list[Any]]


def sheets(selection: Selection) -> Iterator[Sheet]:
    yield Sheet("about", {"key": "text", "value": "text"}, [list(pair) for pair in selection.about()])
    for dataset, model in PUBLISHED_TYPES.items():
        yield _sheet(dataset, model, selection.rows(dataset))
    yield _sheet("circulars", PublishedCircular, list(selection.resolver.index.circulars.values()))


def _sheet(name: str, model: type[BaseModel], rows: list[Row]) -> Sheet:
    shared = Published.model_fields if issubclass(model, Published) else {}
    # What a rule says comes before where it was read.
    names = sorted(model.model_fields, key=lambda field: (field != "venue", field in shared, "effective" not in field))
    columns = {field: kind(model.model_fields[field].annotation) for field in names}
    return Sheet(name, columns, [[_flat(row.get(field), columns[field]) for field in names] for row in rows])


def kind(annotation: Any) -> Kind:
    if get_origin(annotation) is tuple:
        return "json"
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return kind(get_args(annotation)[0])
    return _KINDS.get(annotation, "text")


def _flat(value: Any, column: Kind) -> Any:
    return json.dumps(value, ensure_ascii=False) if column == "json" and value is not None else value
