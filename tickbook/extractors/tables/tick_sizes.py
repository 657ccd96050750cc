"""Tick tables: one ladder, several side by side, or a column for each liquidity band."""

from decimal import Decimal
from itertools import pairwise

from tickbook.extractors.language.labels import corrected
from tickbook.extractors.language.numbers import UnclearError
from tickbook.extractors.language.quantities import sole_quantity
from tickbook.extractors.layout.model import Cell, Paragraph
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.bands import NO_BAND, Band, band_of, heading_band
from tickbook.extractors.tables.context import quoted
from tickbook.extractors.tables.ids import descriptions, id_in_heading, id_in_sentence
from tickbook.extractors.tables.ladders import Ladder, PriceTable
from tickbook.extractors.tables.marks import bare, one_line
from tickbook.schemas.records import TickSize, table_key
from tickbook.schemas.values import describe_band

_TICK = frozenset(("tick", "step"))


def read_tick_sizes(priced: PriceTable) -> bool:
    context, table = priced.context, priced.table
    columns = tick_columns(priced)
    if not columns:
        return False
    ladders = priced.ladders()
    for column in priced.values:
        said = shapes.roles(table.heading(column), context.words)
        if column not in columns and ("previous" in said or ("foreign" in said and "tick" not in said)):
            context.passed_over.update(table.values(column))
    for ladder in ladders:
        for column in columns:
            with context.reading(*table.stack(column), *priced.prices.cells(next(iter(ladder)))):
                band = band_of(priced, ladder, [column])
                rows = list(priced.read(ladder, {"tick": column}))
                if rows:
                    start = min(row["price_from"] for row in rows)
                    table_id, description = _name(priced, ladder, column, band, start, several=len(columns) > 1)
                    fields = {
                        "table_id": table_id,
                        "description": description,
                        "adnt_from": band[0],
                        "adnt_to": band[1],
                    }
                    context.tick_sizes += (TickSize(**row, **fields) for row in rows)
    return True


def tick_columns(priced: PriceTable) -> list[int]:
    """A column holds ticks if its heading says so, or a heading over several does, or failing both the caption."""
    table, words = priced.table, priced.context.words
    said = {column: set(shapes.roles(table.heading(column), words)) for column in priced.values}
    if not any(_TICK & roles for roles in said.values()):
        said = {
            column: set(shapes.roles(corrected(table.heading(column), "column", words).text, words)) for column in said
        }
    obligations = {column for column in said if words.has("parameter", table.heading(column), "spread", "presence")}
    excluded = {"foreign", "steps", "protection", "date"} | ({"previous"} if len(said) > 1 else set())
    possible = [column for column in said if column not in obligations and not excluded & said[column]]
    named = [column for column in possible if _TICK & said[column]]
    if named:
        return [column for column in possible if column in named or _shares_heading(priced, column, named)]
    elsewhere = " ".join(table.heading(column) for column in range(table.width) if column not in said)
    if len(possible) < len(said) and "tick" not in shapes.roles(elsewhere, words):
        return []
    leading = [
        elsewhere,
        *(each.text for each in priced.context.captions(table.rows[0].section)),
        priced.context.title or "",
    ]
    for text in leading:
        if "tick" in priced.context.topics(text):
            return [column for column in possible if _is_titled(priced, column) or looks_like_ticks(priced, column)]
        if "foreign" in shapes.roles(text, words):
            break
    return []


def looks_like_ticks(priced: PriceTable, column: int) -> bool:
    """Round steps that rise with the price and stay small beside it."""
    words, pairs = priced.context.words, []
    try:
        for row in priced.table.rows:
            quantity, high = sole_quantity(bare(row.cells[column].text), words), priced.prices.read(row, words).high
            if quantity and high and quantity.unit != "percent":
                pairs.append((priced.spelling.read(high.quantity.token), priced.spelling.read(quantity.token)))
    except UnclearError:
        return False
    ticks = [tick for _, tick in sorted(pairs)]
    round_steps = all(tick.normalize().as_tuple().digits in ((1,), (2,), (5,), (2, 5)) for tick in ticks)
    small = all(tick * 10 <= high for high, tick in pairs) and any(tick < 1 for tick in ticks)
    return round_steps and small and all(lower <= higher for lower, higher in pairwise(ticks))


def _is_titled(priced: PriceTable, column: int) -> bool:
    """Headed by a liquidity band or a table's id."""
    texts, words = [cell.text for cell in priced.table.stack(column)], priced.context.words
    return heading_band(texts, words) is not None or any(id_in_heading(text, words) for text in texts)


def _shares_heading(priced: PriceTable, column: int, named: list[int]) -> bool:
    """Text and unruled tables do not show how far a heading such as "Tick size" reaches."""
    table, words = priced.table, priced.context.words
    if _is_titled(priced, column) or not table.stack(column):
        return any(_is_titled(priced, other) for other in named)
    return any(
        not row[column].text and _TICK & set(shapes.roles(row[other].text, words)) and table.header[-1][other].text
        for row in table.header[:-1]
        for other in named
        if row[other] is not table.header[-1][other]
        and not _TICK & set(shapes.roles(table.header[-1][other].text, words))
    ) and looks_like_ticks(priced, column)


def _name(
    priced: PriceTable, ladder: Ladder, column: int, band: Band, start: Decimal, *, several: bool
) -> tuple[str, str | None]:
    """A ladder's id and description."""
    context, table, words = priced.context, priced.table, priced.context.words
    first = next(iter(ladder))
    captions = context.captions(first.section)
    keys = [cell for key in priced.keys if (cell := priced.key_text(ladder, key))]
    codes = [
        shapes.squeezed(cell)
        for cell in keys
        if len(cell.text.split()) <= 2 and (shapes.has_digit(cell.text) or cell.text.isupper())
    ]
    headed = [found for cell in reversed(table.stack(column)) if (found := id_in_heading(cell.text, words))]
    printed = (headed + codes if several else codes + headed)[:1]
    if printed and not (several and not headed):
        described = descriptions((each.text for each in (*captions[:1], *context.paragraphs)), words)
        worded = (one_line(cell.text) for cell in keys if shapes.squeezed(cell) not in codes)
        return printed[0], next(worded, described.get(table_key(printed[0]), (None, None))[1])
    place: Cell | Paragraph = priced.prices.cells(first)[0]
    ended = [each for each in context.tick_sizes if (each.adnt_from, each.adnt_to) == band]
    if ended and not several and ended[-1].price_to is not None and 0 <= start - ended[-1].price_to <= ended[-1].tick:
        return ended[-1].table_id, ended[-1].description  # The same ladder, going on in the next column or page.
    if any(table.heading(key) and not priced.key_text(ladder, key) for key in priced.keys) and table.has_geometry:
        context.report("unread_content", "the cell for the table's id is blank", place)
    heading = next((one_line(bare(each.text)) for each in captions if _is_heading(each)), None)
    if first.section.borrowed and not (
        heading and set(shapes.roles(heading, words)) & {"tick", "table", "instrument", "band"}
    ):
        context.report("unread_content", "these price rows have no header of their own; are they ticks?", place)
    in_caption = id_in_sentence(captions[0].text, (), words) if captions and not several else set()
    own = [one_line(bare(cell.text)) for cell in table.stack(column)[-1:] if several] + [
        one_line(cell.text) for cell in keys
    ]
    if len(in_caption) == 1:
        table_id = in_caption.pop()
        description = descriptions([captions[0].text], words).get(table_key(table_id), (None, heading))[1]
    elif band != NO_BAND and band[0] is not None:
        table_id, description = describe_band(band[0], band[1]), heading
    else:
        description = " – ".join(own) or heading or context.title
        table_id = (description or "ticks")[:120]
    context.report(
        "table_id_inferred", f"the table prints no id, so it is called {quoted(table_id)}", place, severity="warning"
    )
    return table_id, description


def _is_heading(paragraph: Paragraph) -> bool:
    return len(paragraph.text) < 200 and not paragraph.text.endswith(".")
