"""A document's grids are cut into tables, and joined where a page break cut one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tickbook.extractors.language.vocabulary import Vocabulary
from tickbook.extractors.layout.model import Cell, Cells, Document, Grid, Paragraph, filled, overlap
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.junction import fitted, mend
from tickbook.extractors.tables.notes import starts_note
from tickbook.extractors.tables.rowkinds import Kind, row_kind
from tickbook.extractors.tables.table import Row, Section, Table

_CAPTIONS = 6
#: How many tables back a continued one may lie, with others beside it.
_ABREAST = 8


@dataclass
class Outline:
    paragraphs: list[Paragraph] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def outline(document: Document, words: Vocabulary) -> Outline:
    builder = _Builder(words)
    for block in document.blocks:
        if isinstance(block, Paragraph):
            builder.say(block)
        else:
            builder.add(block)
    return Outline(builder.paragraphs, [table.compact() for table in builder.tables if table.rows])


class _Builder:
    def __init__(self, words: Vocabulary) -> None:
        self.paragraphs: list[Paragraph] = []
        self.tables: list[Table] = []
        self._words = words
        #: The paragraphs since the last table, which tables side by side share.
        self._lead: list[Paragraph] = []
        self._lead_used = False
        #: The captions of each table's first section.
        self._captions: dict[Table, list[Paragraph]] = {}

    def say(self, paragraph: Paragraph) -> None:
        self.paragraphs.append(paragraph)
        if not paragraph.furniture:
            self._lead = [*([] if self._lead_used else self._lead[-3 * _CAPTIONS :]), paragraph]
            self._lead_used = False

    def add(self, grid: Grid) -> None:
        table, rows = self._continued(grid)
        started = table is not None
        above: Cells | None = None
        for index, row in enumerate(rows):
            kind = row_kind(row, above, table, self._words)
            in_body = table is not None and bool(table.rows)
            if kind == "text":
                heads = not in_body or self._heads(rows[index + 1 : index + 4], row)
                kind = "heading" if heads else "data"
            if kind == "banner" and self._within_header(row, table):
                kind = "heading"
            if kind == "banner":
                self._banner(row, table)
            elif kind == "heading":
                if table is None or in_body:
                    table = self._open(grid, table.columns if table else grid.columns, row)
                table.header.append(row)
            elif kind == "data":
                table = table or self._open(grid, grid.columns, row)
                table.rows.append(Row(row, self._section(table, row), len(self.paragraphs)))
            above = row
        if table is not None and not table.rows and not started:
            for cell in filled([cell for row in table.header for cell in row]):
                self.say(_paragraph(cell))

    def _open(self, grid: Grid, columns: Sequence[tuple[float, float]], row: Cells) -> Table:
        table = Table([], columns, grid.has_geometry)
        self.tables.append(table)
        self._captions[table] = self._over(row, self._lead)
        return table

    def _section(self, table: Table, row: Cells) -> Section:
        self._lead_used = True
        if not table.rows:
            return Section(self._captions[table])
        between = self._over(row, self._news(table))
        return Section(between, borrowed=True) if between else table.rows[-1].section

    def _news(self, table: Table) -> list[Paragraph]:
        """The paragraphs since a table's last row that are more than a page's own trimmings."""
        return [
            each
            for each in self.paragraphs[table.rows[-1].position :]
            if not each.furniture and not starts_note(each.text, self._words) and not self._says_continued(each.text)
        ]

    def _says_continued(self, text: str) -> bool:
        return len(text) < 150 and self._words.has("cue", text, "continued")

    @staticmethod
    def _over(row: Cells, paragraphs: list[Paragraph]) -> list[Paragraph]:
        """Nearest first. Of captions side by side, only the one over this table."""
        left, right = min(cell.box[0] for cell in row), max(cell.box[2] for cell in row)

        def is_neighbours(each: Paragraph) -> bool:
            level = [
                other for other in paragraphs
                if other.page == each.page and overlap(*other.box[1::2], *each.box[1::2]) > 0
            ]  # fmt: skip
            shares = [overlap(*other.box[::2], left, right) for other in level]
            return overlap(*each.box[::2], left, right) <= 0 < max(shares, default=0)

        return [each for each in reversed(paragraphs[-3 * _CAPTIONS :]) if not is_neighbours(each)][:_CAPTIONS]

    def _heads(self, following: list[Cells], row: Cells) -> bool:
        """Whether a row of words is the top of a new header."""
        for below in following:
            kind: Kind = row_kind(below, row, None, self._words)
            if kind != "text":
                return kind == "heading" and not shapes.is_symbol(filled(row)[0])
        return False

    def _within_header(self, row: Cells, table: Table | None) -> bool:
        """A line of a wrapped heading, or a heading across the table, rather than a caption."""
        if table is None or table.rows:
            return False
        (cell,) = filled(row)
        known = set(shapes.roles(cell.text, self._words))
        keyed = {"symbol", "isin", "name"} & {
            role for each in table.header[-1] for role in shapes.roles(each.text, self._words)
        }
        return (
            len(cell.text) < 80
            and not keyed
            and not cell.text.endswith(".")
            and (bool(known & {"price", "tick", "band", "protection"}) or len(cell.text) < 3 or cell.text[0].islower())
        )

    def _banner(self, row: Cells, table: Table | None) -> None:
        paragraph = _paragraph(filled(row)[0])
        self.say(paragraph)
        if table is not None and not table.rows:
            self._captions[table].insert(0, paragraph)

    def _continued(self, grid: Grid) -> tuple[Table | None, list[Cells]]:
        """The table that a grid goes on with, if any, and the rows that it adds."""
        rows = [row for row in grid.rows if filled(row)]
        left, right = grid.columns[0][0], grid.columns[-1][1]
        for table in reversed(self.tables[-_ABREAST:]):
            share = overlap(table.columns[0][0], table.columns[-1][1], left, right)
            if share <= 0:
                continue
            more = fitted(replace(grid, rows=tuple(rows)), table) if rows else None
            if more is not None and (joined := self._joined(table, more, grid, share)) is not None:
                return table, joined
            if table.rows:
                break
        return None, rows

    def _joined(self, table: Table, rows: list[Cells], grid: Grid, share: float) -> list[Cells] | None:
        last = table.rows[-1].cells if table.rows else table.header[-1]
        turned = grid.page - max(cell.page for cell in last)
        if not 0 <= turned <= 1:
            return None
        repeated = [_texts(row) for row in table.header]
        rest = list(rows)
        while rest and (_texts(rest[0]) in repeated or self._repeats_caption(rest[0], table)):
            rest.pop(0)
        kind = row_kind(rest[0], None, table, self._words) if rest else "data"
        if not table.rows:
            as_wide = share > 0.6 * (table.columns[-1][1] - table.columns[0][0])
            own = {(cell.text, cell.box) for row in table.header for cell in row}
            lead = [each for each in self._lead[-1:] if (each.text, each.box) not in own]
            return rest if as_wide and (kind == "data" or (turned and kind == "heading")) and not lead else None
        if self._news(table):
            return rest if kind == "data" and len(rest) == len(rows) and self._alike(last, rest) else None
        if not turned:
            return rest if kind in ("data", "banner") and self._alike(last, rest) else None
        return (
            mend(table, rest, self._words)
            if kind != "heading" and (kind != "text" or not all(cell.text for cell in rest[0]))
            else None
        )

    def _repeats_caption(self, row: Cells, table: Table) -> bool:
        cells = filled(row)
        return len(cells) == 1 and any(cells[0].text == each.text for each in self._captions[table][:2])

    def _alike(self, last: Cells, rows: list[Cells]) -> bool:
        def shape(row: Cells) -> tuple[bool, bool]:
            return any(map(shapes.is_isin, row)), any(shapes.is_range(cell, self._words) for cell in row[:2])

        return not rows or shape(last) in map(shape, rows[:2])


def _texts(row: Cells) -> list[str]:
    return ["".join(cell.text.split()) for cell in filled(row)]


def _paragraph(cell: Cell) -> Paragraph:
    return Paragraph(cell.text, cell.page, cell.box)
