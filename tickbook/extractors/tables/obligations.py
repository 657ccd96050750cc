"""Tables of obligations: a row for each parameter, or a column for each."""

import re
from dataclasses import dataclass, replace

from tickbook.extractors.language.dates import find_dates
from tickbook.extractors.language.numbers import Spelling, UnclearError
from tickbook.extractors.layout.model import Cell, filled
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.context import Context, quoted
from tickbook.extractors.tables.list_columns import Columns
from tickbook.extractors.tables.marks import bare, one_line
from tickbook.extractors.tables.parameters import Label
from tickbook.extractors.tables.prices import price_columns
from tickbook.extractors.tables.scopes import heading_text, product_in, role_in, symbols_in
from tickbook.extractors.tables.stated import Qualifier, qualifier_in, stated_values
from tickbook.extractors.tables.table import Row, Section, Table
from tickbook.extractors.tables.terms import Subject, Terms

#: Only a market maker has these, so they identify a table even where the circular names no role.
_TELLING = frozenset(("spread", "presence"))


def read_obligations(terms: Terms, table: Table) -> bool:
    context = terms.context
    words = context.words
    if not any(shapes.has_digit(cell.text) for row in table.rows for cell in row.cells):
        return False
    spelling = Spelling.of(bare(cell.text) for row in table.rows for cell in row.cells if not cell.typed)
    reader = _Reader(terms, table, spelling)
    across = [
        column for column in range(table.width)
        if _names(context, table.heading(column)) and shapes.mostly(table.values(column), lambda cell: shapes.has_digit(cell.text))
        and not any(cell in context.seen for cell in table.values(column))
    ]  # fmt: skip
    for column in range(min(table.width - 1, 3)):
        down = [cell for cell in table.values(column) if _names(context, cell.text)]
        if len(down) > 0.3 * len(table.values(column)) and _are_ours(context, table, [cell.text for cell in down]):
            if not any(
                words.has("parameter", table.heading(other), "spread", "presence")
                for other in across
                if other != column
            ):
                reader.by_rows(column)
                return True
    across = [column for column in across if _is_limit(context, table.heading(column), len(across))]
    if across and _are_ours(context, table, [table.heading(column) for column in across]):
        reader.by_columns(across)
        return True
    return False


def _symbols(cell: Cell) -> tuple[str, ...]:
    symbols = tuple(re.split(r" ?[,;] ?", shapes.squeezed(cell)))
    if not all(map(shapes.SYMBOL.fullmatch, symbols)):
        raise UnclearError("its symbol was not understood")
    return symbols


def _names(context: Context, text: str) -> bool:
    return shapes.names_parameter(text, context.words) and not context.words.has("parameter", text, "foreign")


def _is_limit(context: Context, heading: str, among: int) -> bool:
    """ "Order value" alone heads a fee table; "minimum order value" is a duty."""
    said = set(context.words.concepts("parameter", heading))
    return bool(said & {"min", "max", "refresh", *_TELLING}) or (among > 1 and not said & {"series", "products"})


def _are_ours(context: Context, table: Table, labels: list[str]) -> bool:
    words = context.words
    said = [set(words.concepts("parameter", one_line(text))) for text in labels]
    telling = any(each & _TELLING for each in said)
    limits = sum(bool(each & {"min", "max"}) for each in said)
    leading = [context.title or "", *(each.text for each in context.captions(table.rows[0].section)), *labels]
    leading += map(table.heading, range(table.width))
    near = role_in(leading, words) is not None
    anywhere = role_in((each.text for each in context.paragraphs), words) is not None
    return (telling and (anywhere or near or limits > 1)) or (near and limits > 0)


def subject_of(context: Context, section: Section | None, table: Table | None) -> Subject:
    words = context.words
    captions = context.captions(section) if section else []
    title = context.title or ""
    inside = (
        [cell.text for row in (*table.header, *(row.cells for row in table.rows[:20])) for cell in row] if table else []
    )
    role = role_in(
        [*(each.text for each in captions[:1]), title, *inside, *(each.text for each in context.paragraphs)], words
    )
    headings = [each.text for each in captions if len(each.text) < 200 and (not each.text.endswith(".") or each.bold)]
    own = [text for text in headings if not _is_generic(context, text)]
    scope = next(filter(None, (product_in(text, words) for text in (*own[:1], title))), None)
    named = (symbols_in(text, words) for text in (*(each.text for each in captions), title))
    return Subject(role, scope, tuple(next(filter(None, named), [None])), context.effective(section))


def _is_generic(context: Context, text: str) -> bool:
    """ "Specific parameters" and "Annex 1" name no product."""
    words, text = context.words, heading_text(text)
    said = words.concepts("cue", text)
    return (bool(find_dates(text, words)) and not words.find("role", text)) or (
        len(text.split()) <= 3 and bool({"obligations", "annex"} & set(said))
    )


@dataclass
class _Reader:
    terms: Terms
    table: Table
    spelling: Spelling

    def __post_init__(self) -> None:
        self.context = self.terms.context
        self.words = self.context.words
        self._subjects: dict[Section, Subject] = {}

    def by_rows(self, names: int) -> None:
        context, table, words = self.context, self.table, self.words
        said = [set(shapes.roles(table.heading(column), words)) for column in range(table.width)]
        after = range(names + 1, table.width)
        units = [
            column
            for column in after
            if "unit" in said[column] and "value" not in said[column] and not self._has_figures(column)
        ]
        remarks = [column for column in after if said[column] == {"remark"}]
        rest = [column for column in after if column not in units + remarks]
        qualifiers = [column for column in rest[:-1] if self._qualifies(column)]
        values = [
            column for column in rest if column not in qualifiers and ("previous" not in said[column] or len(rest) == 1)
        ]
        context.passed_over.update(
            cell for column in after if "previous" in said[column] for cell in table.values(column)
        )
        keys = [column for column in range(names) if not Columns(context, table).counts_rows(column)]
        previous: Label | None = None
        for row in table.rows:
            name = row.cells[names]
            context.see(row.cells[:names], "scope")
            with context.reading(*filled(row.cells)):
                if words.find("date", name.text) and all(
                    find_dates(row.cells[column].text, words) for column in values
                ):
                    context.see(row.cells, "date")
                    continue
                label = Label.of(name.text, words)
                outer = qualifier_in(label.text, words) if label.ranked or not label.known else Qualifier()
                heads = label.known and not filled([row.cells[column] for column in values]) and name.text.endswith(":")
                if ((outer and not label.directed) or not name.text) and not set(label.concepts) & _TELLING:
                    label = previous or self._heading_label(row) or label
                previous = label
                for column in qualifiers:
                    if row.cells[column] is not name and row.cells[column] not in (row.cells[each] for each in values):
                        outer = qualifier_in(row.cells[column].text, words).within(outer)
                for column in values if not heads else ():
                    subject = self._subject(
                        row, [row.cells[key] for key in keys], table.stack(column) if len(values) > 1 else []
                    )
                    unit_text = " ".join([*(row.cells[each].text for each in units), self._unit_heading(column)])
                    within = outer.within(qualifier_in(table.heading(column), words)) if len(values) > 1 else outer
                    if not (len(values) > 1 and shapes.is_dash(row.cells[column])):
                        self._add(label, row, row.cells[column], [name], subject, within, unit_text)
                context.see(row.cells[names:], "label")
        self._check_headings()

    def by_columns(self, across: list[int]) -> None:
        context, table, words = self.context, self.table, self.words
        columns = Columns(context, table)
        prices = next(iter(price_columns(table, words)), None)
        columns.free = [each for each in columns.free if each not in across and not (prices and each in prices.columns)]
        columns.take("maturity", lambda column: self._qualifies(column))
        columns.take_instrument()
        columns.take(
            "scope",
            lambda column: column < across[0] and not columns.holds(column, lambda cell: shapes.is_number(cell, words)),
        )
        found = columns.found
        naming = [found[role] for role in ("symbol", "isin") if role in found][:1]
        named = dict(context.cells_under(table, table.rows, naming)) if naming else {}
        scoped = dict(context.cells_under(table, table.rows, [found["scope"]])) if "scope" in found else {}
        for row in table.rows:
            keys = [*named.get(row, ()), *scoped.get(row, ()), *(prices.cells(row) if prices else ())]
            for column in across:
                cell = row.cells[column]
                with context.reading(cell, *keys):
                    if not all(each.text for each in (*named.get(row, ()), *scoped.get(row, ()))):
                        raise UnclearError("the cell that names its instrument is blank")
                    subject = self._subject(row, scoped.get(row, []), [])
                    if row in named:
                        subject = replace(
                            subject, symbols=_symbols(named[row][0])
                        )
                    label = Label.of(table.heading(column), words)
                    outer = Qualifier(prices=prices.read(row, words) if prices else None)
                    if "maturity" in found:
                        outer = outer.within(self._rank(row.cells[found["maturity"]]))
                    outer = outer.within(qualifier_in(label.text, words) if label.ranked else Qualifier())
                    if not shapes.is_dash(cell):
                        self._add(label, row, cell, [*keys, *table.stack(column)], subject, outer, "")
                context.see([cell], "ignored")
            context.see(keys, "label")
            context.see((row.cells[column] for column in found.values()), "label")
        for column in columns.free:
            if columns.said[column] & {"remark", "market", "currency", "instrument"} and not self._has_figures(column):
                context.passed_over.update(table.values(column))

    def _add(
        self, label: Label, row: Row, cell: Cell, beside: list[Cell], subject: Subject, outer: Qualifier, unit_text: str
    ) -> None:
        notes = self.context.notes_on([*beside, cell], row.position)
        values = stated_values(bare(cell.text), self.words, ranked=label.ranked)
        dated = [note for note in notes if not note.labelled and len(note.text) < 100]
        subject = replace(subject, day=self.context.effective(row.section, dated))
        self.terms.add(
            label, values, subject, [cell, *beside], self.spelling, outer=outer, notes=notes, unit_text=unit_text
        )

    def _subject(self, row: Row, keys: list[Cell], headings: list[Cell]) -> Subject:
        """A row's or a column's own heading narrows the section's subject to a role, a symbol or a product."""
        if row.section not in self._subjects:
            section = row.section
            if self._heading_label(row):
                section = self.table.rows[0].section
            self._subjects[row.section] = subject_of(self.context, section, self.table)
        subject = self._subjects[row.section]
        for cell in filled([*keys, *headings]):
            text = heading_text(cell.text)
            if role := role_in([text], self.words):
                subject = replace(subject, role=role)
            elif shapes.is_symbol(cell) and not self.words.find("column", text):
                subject = replace(subject, symbols=(shapes.squeezed(cell),))
            elif not self.words.means("column", text, "value") and (cell in keys or not qualifier_in(text, self.words)):
                subject = replace(subject, scope=text)
        return subject

    def _heading_label(self, row: Row) -> Label | None:
        """A parameter's name on a line of its own, over rows that give its value by maturity or price."""
        captions = row.section.captions[:1] if row.section.borrowed else []
        label = next((Label.of(each.text, self.words) for each in captions), None)
        return label if label and label.known and label.directed else None

    def _check_headings(self) -> None:
        """A parameter with a blank value looks like a heading across the table."""
        context = self.context
        used = {each.label for each in self.terms.collected}
        for paragraph in context.paragraphs[self.table.rows[0].position - 1 : self.table.rows[-1].position + 1]:
            if paragraph in context.prose and len(paragraph.text) < 200 and not shapes.has_digit(bare(paragraph.text)):
                said = self.words.find("parameter", paragraph.text)
                label = Label.of(paragraph.text, self.words) if said and said[0].start < 25 else None
                if (
                    label
                    and label.known
                    and label.directed
                    and label.text not in used
                    and not paragraph.text.endswith(".")
                ):
                    context.report("unread_content", f"{quoted(paragraph.text)}: the value is blank", paragraph)

    def _rank(self, cell: Cell) -> Qualifier:
        if cell.text.isdecimal():
            return Qualifier((int(cell.text),))
        if qualifier := qualifier_in(cell.text, self.words):
            return qualifier
        raise UnclearError("its maturity was not understood")

    def _qualifies(self, column: int) -> bool:
        words, cells = self.words, self.table.values(column)
        ordinal = shapes.mostly(
            cells,
            lambda cell: (
                any(each.isdecimal() or each == "nearest" for each in words.concepts("ordinal", cell.text))
                and "%" not in cell.text
            ),
        )
        headed = shapes.roles(self.table.heading(column), words) in (
            ["maturity"],
            ["price"],
            ["range", "price"],
            ["price", "range"],
        )
        return (ordinal and not self._has_figures(column)) or (headed and not shapes.mostly(cells, shapes.is_symbol))

    def _has_figures(self, column: int) -> bool:
        return any(shapes.is_number(cell, self.words) for cell in self.table.values(column))

    def _unit_heading(self, column: int) -> str:
        heading = self.table.heading(column)
        return heading[heading.index("(") :] if "(" in heading else ""
