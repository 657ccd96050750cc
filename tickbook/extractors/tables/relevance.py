"""Whether a text is about anything of ours."""

import re

from tickbook.extractors.language.dates import find_dates, sentences
from tickbook.extractors.language.vocabulary import Vocabulary
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.ids import CODE

_RANGE_LINE = re.compile(r"\d ?[<≤]|[<≤>≥] ?\d|^\W*\d[\d., ]* ?[-–;] ?\W?\d[\d., ]*\W? \W?\d|\b0[.,]0\d", re.MULTILINE)


def topics(text: str, words: Vocabulary) -> set[str]:
    """Which of our subjects a text speaks of: "tick", "protection" or "obligations"."""
    found = {"obligations"} if words.find("role", text) else set()
    for hit in words.find("column", text):
        phrase = text[hit.start : hit.end]
        if hit.concept == "protection" and len(phrase.split()) > 1 and words.has("range", phrase, "subject"):
            found.add("protection")
        elif hit.concept in ("tick", "table", "band") and len(phrase.split()) > 1:
            parts = {role for word in phrase.split() for role in shapes.roles(word, words)}
            if hit.concept == "tick" or parts & {"tick", "step"} or {"band", "table"} <= parts:
                found.add("tick")
        elif hit.concept == "tick":
            found.add("tick")
    return found


def announces(text: str, words: Vocabulary) -> bool:
    """Whether a page speaks of a table of ours, which might be there as a picture."""
    found = topics(text, words)
    duties = words.has("cue", text, "obligations") or words.has("parameter", text, "spread")
    return bool(found - {"obligations"}) or (bool(found) and duties)


def matters(text: str, words: Vocabulary) -> bool:
    """Whether a page of a long document is worth laying out: for its subject, its rows, or the date that it gives."""
    found = topics(text, words)
    if found - {"obligations"} or shapes.ISIN_IN_TEXT.search(text) or len(_RANGE_LINE.findall(text)) >= 2:
        return True
    if found or "%" in text:
        said = set(words.concepts("parameter", text))
        if "spread" in said or ("presence" in said and "%" in text) or (found and {"min", "max"} & said):
            return True
    if any(each.kind == "effective" for part in sentences(text) for each in find_dates(part, words)):
        return True
    return words.has("cue", text, "all_others") and any(
        CODE.fullmatch(each) and not each.isupper() for each in text.replace(".", " ").split()
    )
