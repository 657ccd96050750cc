"""The sentence that gives every other instrument its tick table, which makes a list complete."""

from collections.abc import Sequence
from datetime import date

from tickbook.extractors.language.dates import sentences
from tickbook.extractors.language.numbers import AmbiguousLabelError, UnclearError
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.context import Context, Place, as_printed
from tickbook.extractors.tables.ids import id_in_sentence
from tickbook.schemas.records import TickDefault, table_key


def read_defaults(context: Context, defined: dict[str, str]) -> None:
    words = context.words
    if not (context.about_ticks or context.tick_assignments or defined):
        return
    known = [*defined.values(), *{each.table_id for each in context.tick_assignments if each.table_id}]
    sections = {row.section for table in context.tables for row in table.rows if row.cells[-1] in context.seen}
    captions = {section.captions[0] for section in sections if section.captions}
    for paragraph in context.paragraphs:
        for sentence in sentences(paragraph.text):
            cues = [hit for hit in words.find("cue", sentence) if hit.concept == "all_others"]
            if paragraph.furniture or not cues:
                continue
            named = id_in_sentence(sentence, known, words)
            if len(named) > 1:
                named = id_in_sentence(sentence[cues[0].start :], known, words) or named
            about_instruments = words.has("cue", sentence, "instruments", "instrument_type")
            # "Table 2 – other shares" over a ladder describes that ladder.
            describes = paragraph in captions and not sentence.endswith(".") and not context.tick_assignments
            if describes or (context.seen.get(paragraph) == "caption"):
                continue
            with context.reading(paragraph):
                if len(named) > 1:
                    raise AmbiguousLabelError("it names more than one table for all other instruments")
                if named and (about_instruments or context.tick_assignments):
                    table_id = named.pop()
                    add_default(
                        context, defined.get(table_key(table_id), table_id), [paragraph], context.effective(None)
                    )
                elif context.tick_assignments and about_instruments and not words.has("cue", sentence, "unchanged"):
                    if {"table", "band", "tick"} & set(shapes.roles(sentence, words)):
                        raise UnclearError("it speaks of all other instruments, but its tick table was not understood")


def add_default(context: Context, table_id: str, places: Sequence[Place], day: date | None) -> None:
    context.see(places, "default")
    if any(table_key(each.table_id) == table_key(table_id) for each in context.tick_defaults):
        return
    text = as_printed(places)
    types = [text[hit.start : hit.end] for hit in context.words.find("cue", text) if hit.concept == "instrument_type"]
    context.tick_defaults.append(
        TickDefault(
            table_id=table_id,
            instrument_types=", ".join(dict.fromkeys(types)) or None,
            effective_from=day,
            **context.source(places),
        )
    )
