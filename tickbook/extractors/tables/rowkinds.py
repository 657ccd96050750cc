"""Telling a table's heading rows from its data."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from tickbook.extractors.language.vocabulary import Vocabulary
from tickbook.extractors.layout.model import Cell, Cells, filled
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.table import Table

#: "text" is a heading at the top of a table and data further down; a "banner" is one cell of prose.
Kind = Literal["heading", "data", "text", "banner", "numbering"]


def row_kind(row: Cells, above: Cells | None, table: Table | None, words: Vocabulary) -> Kind:
    """`table` is the one that the row would join."""
    cells = filled(row)
    own = [cell for cell in cells if above is None or cell not in above]
    in_body = table is not None and bool(table.rows)
    if any(map(shapes.is_isin, own)):
        return "data"
    numbers = [cell for cell in own if shapes.is_number(cell, words)]
    ranges = [cell for cell in own if shapes.is_range(cell, words)]
    if numbers:
        return "data" if ranges or in_body else _numbers_kind(row, own, numbers, table, words)
    labels = [cell for cell in cells if shapes.names_parameter(cell.text, words)]
    if labels[:1] and cells.index(labels[0]) < len(cells) - 1 and _states_value(cells, labels[0], words):
        return "data"
    if ranges:
        column = row.index(ranges[0])
        priced = table is not None and {"price", "range"} & set(shapes.roles(table.heading(column), words))
        below_ranges = table is not None and in_body and shapes.is_range(table.rows[-1].cells[column], words)
        return "data" if column == 0 or below_ranges or (priced and len(ranges) == 1) else "heading"
    if len(cells) == 1 and (row[0] is cells[0] or row.count(cells[0]) > len(row) / 2):
        return "banner"
    return _text_kind(row, own, labels, table, words)


def _states_value(cells: Sequence[Cell], label: Cell, words: Vocabulary) -> bool:
    rest = cells[cells.index(label) + 1 :]
    figures = [cell for cell in rest if re.search(r"(?<![^\W_])\d", cell.text)]
    headed = any(
        {"min", "max"} & set(words.concepts("parameter", cell.text)) and shapes.names_parameter(cell.text, words)
        for cell in rest
        if not re.search(r"\d ?%", cell.text)
    )
    banded = len(figures) > 1 and {"price", "band"} & set(shapes.roles(cells[0].text, words)[:1])
    return bool(figures) and not headed and not banded


def _numbers_kind(row: Cells, own: list[Cell], numbers: list[Cell], table: Table | None, words: Vocabulary) -> Kind:
    """Bare numbers under a header may number its columns, or be the ids of its tables."""
    if table is None or not table.header or len(numbers) < 2:
        return "data"
    if not all(re.fullmatch(r"\d{1,2}\.?", cell.text) for cell in numbers):
        return "data"
    values = [int(cell.text.rstrip(".")) for cell in numbers]
    if any(later <= earlier for earlier, later in pairwise(values)):
        return "data"
    if row[0] in numbers:
        return (
            "numbering"
            if len(own) == len(values) and values[-1] - values[0] == len(values) - 1 <= values[-1] <= len(values)
            else "data"
        )
    others = [cell for cell in own if cell not in numbers]
    named = all({"price", "table", "band"} & set(shapes.roles(cell.text, words)[:1]) for cell in others)
    return "heading" if named and (len(values) > 2 or values[1] == values[0] + 1) else "data"


def _text_kind(row: Cells, own: list[Cell], labels: list[Cell], table: Table | None, words: Vocabulary) -> Kind:
    if table is not None:
        if any([cell.text for cell in row] == [cell.text for cell in heading] for heading in table.header):
            return "heading"
        headings = [set(shapes.roles(table.heading(column), words)) for column in range(table.width)]
        for cell, heading in zip(row, headings, strict=True):
            named = len(cell.text) > 4 and shapes.roles(cell.text, words)
            if cell in own and {"symbol", "instrument"} & heading and shapes.is_symbol(cell) and not named:
                return "data"
        obligations = table.rows and any(shapes.names_parameter(cell.text, words) for cell in table.rows[-1].cells[:2])
        if (obligations and len(labels) == 1) or (not table.rows and _is_name_and_value(headings) and row[0] in own):
            return "data"
    known = [cell for cell in own if shapes.roles(cell.text, words) or cell in labels]
    if len(known) >= 2 and 2 * len(known) > len(own):
        return "heading"
    return (
        "data"
        if not known
        and len(own) > 1
        and shapes.has_digit(own[-1].text)
        and own[0] is row[0]
        and not shapes.has_digit(own[0].text)
        and " " in own[-1].text
        else "text"
    )


def _is_name_and_value(headings: Sequence[set[str]]) -> bool:
    return any("name" in left and "value" in right for left, right in pairwise(headings)) and not any(
        {"price", "symbol", "isin"} & heading for heading in headings
    )
