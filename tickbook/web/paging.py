"""Long lists, a page at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Paged:
    rows: Sequence[Any]
    #: The query parameter that holds the page's number.
    parameter: str
    number: int
    count: int
    first: int
    total: int


def paged(query: Mapping[str, str], rows: Sequence[Any], parameter: str, size: int, showing: int = 0) -> Paged:
    """The page that the query asks for, or else the one that holds position `showing`."""
    count = max(1, -(-len(rows) // size))
    asked = query.get(parameter, "")[:9]
    number = min(max(1, int(asked)), count) if asked.isdecimal() else showing // size + 1
    start = (number - 1) * size
    return Paged(rows[start : start + size], parameter, number, count, start + 1, len(rows))
