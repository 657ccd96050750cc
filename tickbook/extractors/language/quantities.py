"""Numbers with their units."""

import re
from dataclasses import dataclass
from functools import lru_cache

from tickbook.extractors.language.numbers import NUMBER
from tickbook.extractors.language.vocabulary import Hit, Vocabulary

_SIGNS = {
    "%": "percent", "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR", "₺": "TRY", "₩": "KRW", "$": "USD", "US$": "USD",
    "HK$": "HKD", "S$": "SGD", "A$": "AUD", "AU$": "AUD", "C$": "CAD", "CA$": "CAD", "NZ$": "NZD", "R$": "BRL",
}  # fmt: skip
_SIGN = re.compile(r"[%€£¥₹₺₩]|(?<![A-Z])[A-Z]*\$")
#: Letters that may be a currency with no space before its amount, as in RM0.005.
_GLUED = re.compile(r"(?<![^\W_])[A-Za-z]{2,3}(?=[0-9][0-9.,]*+(?![^\W_]))")
MULTIPLES = {"thousand": 1_000, "million": 1_000_000}
#: What may stand between a number and its unit: "0 (zero) sedinte", "500 de instrumente".
_LINK = re.compile(r"[\s.]*(?:\([^\W\d]+(?: [^\W\d]+)*\)\s*)?(?:(?:de|of)\s+)?")
_BARE = re.compile(r"[\s.]*")


@dataclass(frozen=True, slots=True)
class Quantity:
    token: str
    #: A key of the unit section, or a currency code.
    unit: str | None
    multiple: int
    start: int
    end: int


def is_currency(unit: str | None) -> bool:
    return unit is not None and unit.isupper()


def units_in(text: str, words: Vocabulary) -> list[Hit]:
    signs = [Hit(_SIGNS[match[0]], *match.span()) for match in _SIGN.finditer(text) if match[0] in _SIGNS]
    # The letters of K/S are no thousands of seconds.
    units = [
        hit
        for hit in words.find("unit", text)
        if hit.end - hit.start > 1 or not {"/", "$"} & set(text[max(hit.start - 1, 0) : hit.end + 1])
    ]
    return sorted([*signs, *words.find("currency", text), *units], key=lambda hit: hit.start)


def currency_in(text: str, words: Vocabulary) -> str | None:
    found = {hit.concept for hit in units_in(text, words) if is_currency(hit.concept)}
    return found.pop() if len(found) == 1 else None


def find_quantities(text: str, words: Vocabulary) -> list[Quantity]:
    units = units_in(text, words)
    found: list[Quantity] = []
    parted = _GLUED.sub(lambda each: " " * len(each[0]) if words.find("currency", each[0]) else each[0], text)
    for match in NUMBER.finditer(parted):
        (start, end), unit, multiple = match.span(), None, 1
        for hit in units:
            if hit.start >= end and unit is None and _LINK.fullmatch(text, end, hit.start):
                end = hit.end
                if hit.concept in MULTIPLES:
                    multiple = MULTIPLES[hit.concept]
                else:
                    unit = hit.concept
        for hit in units if unit is None else ():
            taken = found and hit.start < found[-1].end
            if is_currency(hit.concept) and hit.end <= start and not text[hit.end : start].strip() and not taken:
                unit, start = hit.concept, hit.start
        found.append(Quantity(match[0], unit, multiple, start, end))
    return found


def amounts_in(text: str, words: Vocabulary) -> list[Quantity]:
    """The quantities that could be a price or a tick."""
    return [each for each in find_quantities(text, words) if is_currency(each.unit) or re.match("0[.,]", each.token)]


@lru_cache(maxsize=20_000)
def sole_quantity(text: str, words: Vocabulary) -> Quantity | None:
    """The quantity that makes up the whole text."""
    if NUMBER.fullmatch(text):
        return Quantity(text, None, 1, 0, len(text))
    if len(text) > 60 or len(found := find_quantities(text, words)) != 1:
        return None
    return found[0] if found[0].start == 0 and _BARE.fullmatch(text, found[0].end) else None
