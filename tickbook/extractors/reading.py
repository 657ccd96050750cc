"""Bytes in, an extraction out."""

import hashlib
import re
from functools import partial

from tickbook.extractors.language.vocabulary import load_vocabulary
from tickbook.extractors.layout.formats import image_as_pdf, read_flowing, sniff
from tickbook.extractors.layout.model import UnreadableError
from tickbook.extractors.tables.circular import Reading, read_circular
from tickbook.extractors.tables.relevance import announces, matters
from tickbook.extractors.unreadable import unreadable
from tickbook.schemas.extraction import Extraction
from tickbook.schemas.limits import DEFAULT_LIMITS, Limits
from tickbook.schemas.profiles import Profiles, load_profiles


def extract(
    data: bytes,
    *,
    name: str | None = None,
    venue: str | None = None,
    profiles: Profiles | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Extraction:
    """Read one document in this process. One that cannot be opened gives an `unreadable` finding.

    The name never decides how a file is read. It only tells a broken download from an irrelevant document.
    """
    extraction = read(data, venue=venue, profiles=profiles, limits=limits).extraction
    kind = extraction.circular.format
    if name and re.search(r"(?i)\.pdf$", name) and kind != "pdf" and not extraction.relevant:
        return unreadable(data, f"it is not a PDF: it holds {'plain text' if kind == 'text' else str(kind).upper()}")
    return extraction


def read(data: bytes, *, venue: str | None, profiles: Profiles | None, limits: Limits) -> Reading:
    profiles = profiles or load_profiles()
    words = load_vocabulary(profiles.vocabularies)
    interpret = partial(
        read_circular, sha256=hashlib.sha256(data).hexdigest(), venue=venue, profiles=profiles, words=words
    )
    try:
        kind = sniff(data, limits)
        if kind not in ("pdf", "image"):
            return interpret(read_flowing(data, kind, limits))
        from tickbook.extractors.layout.pdf import Interest, read_pdf

        source = image_as_pdf(data, limits) if kind == "image" else data
        pdf = read_pdf(source, Interest(partial(matters, words=words), partial(announces, words=words)), limits)
        pdf.document.format = kind
        return interpret(pdf.arranged())
    except UnreadableError as error:
        return Reading(unreadable(data, str(error)), {})
