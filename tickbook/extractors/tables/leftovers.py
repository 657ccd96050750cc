"""Whatever belongs to a parameter table, or looks as if it does, and became no record."""

import re
from collections.abc import Mapping, Sequence

from tickbook.extractors.language.dates import sentences
from tickbook.extractors.language.quantities import find_quantities, is_currency
from tickbook.extractors.layout.model import UNKNOWN, Paragraph, filled
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.context import Context, as_printed, quoted
from tickbook.extractors.tables.flattened import line_readings
from tickbook.extractors.tables.ids import descriptions, id_in_caption, id_in_sentence
from tickbook.extractors.tables.ladders import PriceTable
from tickbook.extractors.tables.parameters import TELLING
from tickbook.extractors.tables.prices import price_columns, range_columns
from tickbook.extractors.tables.rowkinds import is_header
from tickbook.extractors.tables.table import Table
from tickbook.extractors.tables.tick_sizes import looks_like_ticks
from tickbook.schemas.findings import Finding, has_errors
from tickbook.schemas.records import table_key

_SUBJECTS = {"tick": "tick sizes", "protection": "price protection", "obligations": "obligations"}


def account_for_table(context: Context, table: Table) -> None:
    """In a table that a reader took, every cell is read or passed over by name."""
    headings = filled([cell for row in table.header for cell in row])
    context.see(headings, "heading")
    context.notes_on(headings, table.rows[0].position)
    for cell in headings:
        if UNKNOWN in cell.text:
            context.report("unread_content", f"the heading {quoted(cell.text)} is not legible", cell)
        elif shapes.is_number(cell, context.words) and not cell.text.isdecimal():
            context.report(
                "unread_content", f"{quoted(cell.text)} stands among the headings, and became no record", cell
            )
    last = filled(table.rows[-1].cells)
    if context.words.means("cue", last[0].text, "total"):
        context.report("unread_content", f"{quoted(as_printed(last))} is a total, not a row of the table", *last)
    for column in range(table.width):
        context.see((cell for cell in table.values(column) if cell in context.passed_over), "ignored")
        unread = [cell for cell in table.values(column) if cell not in context.seen]
        if unread:
            where = (
                f"in the column {quoted(table.heading(column))}" if table.stack(column) else f"in column {column + 1}"
            )
            more = f" and {len(unread) - 1} more cells" if len(unread) > 1 else ""
            context.report("unread_content", f"{quoted(unread[0].text)}{more} {where} became no record", *unread)
            context.see(unread, "unread")


def account_for_empty(context: Context, tables: Sequence[Table]) -> None:
    for table in tables:
        cells = filled([cell for row in table.header for cell in row])
        said = {role for cell in cells for role in shapes.roles(cell.text, context.words)}
        ours = said & {"tick", "protection"} or said >= {"price", "band"} or ("isin" in said and context.about_ticks)
        unbanded = any(record.adnt_from is None for record in context.tick_sizes)
        bands = "band" in said and unbanded and sum(shapes.has_digit(cell.text) for cell in cells) > 1
        if bands or (ours and is_header(cells, context.words)):
            context.report("unread_content", f"no rows were found under the header {quoted(as_printed(cells))}", *cells)


def account_for_stranger(context: Context, table: Table) -> None:
    if _looks_like_ours(context, table):
        cells = filled([cell for row in (*table.header, *(each.cells for each in table.rows)) for cell in row])
        top = as_printed(filled(table.header[-1] if table.header else table.rows[0].cells))
        context.report(
            "unread_content",
            f"the table that begins {quoted(top)} looks like a parameter table, but was not understood",
            *cells,
        )
        context.see(cells, "unread")


def _looks_like_ours(context: Context, table: Table) -> bool:
    words = context.words
    headings = " | ".join(map(table.heading, range(table.width)))
    said = set(shapes.roles(headings, words))
    cells = [cell for row in table.rows[:200] for cell in filled(row.cells)]
    figures = [cell for cell in cells if shapes.is_number(cell, words) or shapes.is_range(cell, words)]
    captions = [each.text for each in context.captions(table.rows[0].section)[:1] if len(each.text) < 300]
    near = context.topics(" ".join(captions))
    fees = "foreign" in said or ("foreign" in shapes.roles(" ".join(captions), words) and not near - {"obligations"})
    if "tick" in said and any(shapes.has_digit(cell.text) for cell in cells):
        return True
    if any("tick" in shapes.roles(cell.text, words) and len(cell.text) < 60 for cell in cells) and figures:
        return True
    if context.about_ticks and any(map(shapes.is_isin, cells)) and not fees:
        return True
    if ranges := range_columns(table, words):
        if (
            "steps" in said
            or ("protection" in said and "%" not in headings + cells[-1].text)
            or (not fees and figures and near - {"obligations"})
        ):
            return True
        priced = [PriceTable(context, table, prices) for prices in price_columns(table, words)] if not fees else []
        if any(looks_like_ticks(each, column) for each in priced for column in each.values):
            return len(table.rows) > 2 or context.about_ticks
    if (
        not re.search(r"[^\W\d]{3}", headings)
        and ranges
        and figures
        and (context.tick_sizes or context.price_protection)
        and not fees
    ):
        return True
    labels = [*map(table.heading, range(table.width)), *(row.cells[0].text for row in table.rows[:30])]
    limits = [each for text in labels if {"min", "max"} & (each := set(words.concepts("parameter", text)))]
    if (
        len(limits) > 1
        and figures
        and not fees
        and any(each & {"quote", *TELLING} and "foreign" not in each for each in limits)
    ):
        return True
    duties = "obligations" in near | context.topics(context.title or "") and not fees
    titled = words.has("cue", " ".join([*captions, context.title or ""]), "obligations")
    labelled = any(
        words.has("parameter", text, "spread")
        for text in (headings, *(cell.text for cell in cells[:40] if len(cell.text) < 150))
    )
    return (
        bool(figures) and duties and (titled or labelled) and not words.has("parameter", context.title or "", "foreign")
    )


def account_for_text(context: Context, plain_text: Mapping[int, str]) -> None:
    """Rows that fell out of their table, and tables that are announced and not there."""
    if context.about_ticks or context.tick_assignments:
        _stray_isins(context, plain_text)
    _missing_tables(context)
    priced = bool(context.tick_sizes or context.price_protection)
    for paragraph in context.paragraphs:
        if paragraph not in context.seen and (context.about_ticks or priced) and _is_stray_row(context, paragraph):
            context.report(
                "unread_content",
                f"{quoted(paragraph.text)} looks like a row of a table, and became no record",
                paragraph,
            )
            context.see([paragraph], "unread")
    read = {
        "tick": priced or bool(context.tick_assignments or context.tick_defaults),
        "protection": bool(context.price_protection),
        "obligations": bool(context.mm_parameters),
    }
    for topic in (topic for topic in read if not read[topic] and not has_errors(context.findings)):
        announcing = [
            each
            for each in context.prose
            if each not in context.seen and _announces(context, each, topic, any(read.values()))
        ]
        if announcing:
            message = f"{quoted(announcing[0].text)} announces {_SUBJECTS[topic]}, but none were read"
            context.report("unread_content", message, announcing[0])
    if read["tick"] and not has_errors(context.findings):
        _empty_headings(context)


def _missing_tables(context: Context) -> None:
    """Among ladders with ids, a caption that introduces an id has its ladder."""
    read = {table_key(record.table_id) for record in context.tick_sizes}
    if not read or has_errors(context.findings):
        return
    headings = [
        cell for table in context.tables for row in table.header for cell in filled(row) if cell in context.seen
    ]
    for place in (*context.prose, *headings) if not context.tick_assignments else headings:
        listed = descriptions([place.text], context.words) if place.text.upper().startswith("ID") else {}
        single = id_in_caption(place.text, context.words) if place in headings or len(place.text) < 80 else None
        numbered = [single] if single and re.fullmatch(r"\d\d", single) and not place.text.endswith(".") else []
        for table_id in dict.fromkeys([*(each for each, _ in listed.values()), *numbered]):
            if table_key(table_id) not in read and (listed or any(map(str.isdecimal, read))):
                context.report("unread_content", f"a caption introduces table {table_id}, but none was read", place)


def _stray_isins(context: Context, plain_text: Mapping[int, str]) -> None:
    """Checked against the page's own text, which owes nothing to how we cut it into cells."""
    taken = {
        isin
        for place in context.seen
        for isin in shapes.ISIN_IN_TEXT.findall(place.text.replace("\n", "") + " " + place.text)
    }
    taken |= {record.isin_as_printed or "" for record in context.tick_assignments}
    for page, text in plain_text.items():
        if lost := [isin for isin in dict.fromkeys(shapes.ISIN_IN_TEXT.findall(text)) if isin not in taken]:
            if (
                context.tick_sizes
                and not context.tick_assignments
                and len(lost) == 1
                and lost[0] in (context.title or "")
            ):
                continue
            more = f" and {len(lost) - 1} more" if len(lost) > 1 else ""
            message = f"page {page}: the ISIN {lost[0]}{more} became no record"
            context.findings.append(Finding(check="unread_content", severity="error", message=message, page=page))


def _is_stray_row(context: Context, paragraph: Paragraph) -> bool:
    if paragraph.furniture and not re.search("[<≤]", paragraph.text):
        return False
    for line in paragraph.text.splitlines():
        signed = re.search(r"\d ?[<≤] ?[^\W\d]", line) and "band" not in shapes.roles(line, context.words)
        if (signed and len(line) < 200 and re.search(r"\d[\s,;|]+\d", line)) or (
            len(line) < 80 and re.search(r"\d[.,]\d", line) and line_readings(line, context.words)
        ):
            return True
    return False


def _announces(context: Context, paragraph: Paragraph, topic: str, others_read: bool) -> bool:
    words = context.words
    for sentence in sentences(paragraph.text):
        if topic not in context.topics(sentence) or words.has("cue", sentence, "unchanged"):
            continue
        heading = len(sentence) < 160 and not sentence.endswith((".", "?")) and not re.search(r"\.{4}", sentence)
        if topic == "obligations":
            fees = words.has("parameter", sentence, "foreign")
            if (
                (heading or sentence.endswith(":"))
                and words.has("cue", sentence, "obligations")
                and not fees
                and not others_read
            ):
                return True
        elif heading or sentence.endswith(":"):
            if not (others_read and topic == "tick" and not words.has("cue", sentence, "annex")):
                return True
        elif not others_read:
            amounts = any(
                is_currency(each.unit) or re.search(r"^0[.,]", each.token) for each in find_quantities(sentence, words)
            )
            if amounts or words.has("cue", sentence, "follows") or id_in_sentence(sentence, (), words):
                return True
    return False


def _empty_headings(context: Context) -> None:
    """A last annex whose table is missing, as when it is a picture in a web page."""
    last = max((row.position for table in context.tables for row in table.rows), default=len(context.paragraphs))
    trailing: Sequence[Paragraph] = [each for each in context.paragraphs[last:] if not each.furniture][-1:]
    for paragraph in trailing:
        text = paragraph.text
        heads = (
            len(text) < 120 and not text.endswith(".") and paragraph in context.prose and paragraph not in context.seen
        )
        if (
            heads
            and "tick" in context.topics(text)
            and (text.endswith(":") or context.words.has("cue", text[:12], "annex"))
        ):
            context.report("unread_content", f"{quoted(text)} announces a table, but none follows", paragraph)
