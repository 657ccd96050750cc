"""The values in a cell or sentence, each with the maturity or price range that it is for."""

import re
from dataclasses import dataclass

from tickbook.extractors.language.dates import without_dates
from tickbook.extractors.language.numbers import UnclearError
from tickbook.extractors.language.quantities import Quantity, find_quantities, is_currency, units_in
from tickbook.extractors.language.ranges import PrintedRange, parse_range
from tickbook.extractors.language.vocabulary import Hit, Vocabulary
from tickbook.extractors.layout.characters import BULLETS
from tickbook.extractors.layout.model import UNKNOWN
from tickbook.extractors.layout.phrases import ENUMERATOR

#: Where one value may end and the next begin, surest first.
_SEPARATORS = [
    re.compile(each)
    for each in (
        rf"\s*[{BULLETS}]",
        r";(?! ?[\d∞+][\d.,∞ ]*[)\]])",
        r"\n",
        r",\s| / ",
        r"\s(?=[^\W\d]{1,4} )",
        r"\s(?=\d)",
    )
]
_LEADING = re.compile(rf"(?m)^\s*{ENUMERATOR}\s+(?![%]|[^\W\d]+\s*[:–-]\s*\d)")
#: Numbers that are no values: hours of the day, and references to rules.
_ASIDES = re.compile(
    r"(?i)\b\d{1,2}:\d\d(?::\d\d)?\b|(?:§|\b(?:art|articles?|ust|pkt|alin|par|rules?|sections?|nr|no|rts)\b\.?) ?\(?\d[\d/]*\)?(?![.,]?\d| ?%)"
)
_ORDINAL = re.compile(
    r"(?<![\w.,])(?:(\d{1,2})(?:st|nd|rd|th|-(?:a|lea|sza|ga|cia|ta|szej|giej|ciej|tej)|\.(?= [^\W\d]))|M(\d{1,2}))(?!\w)"
)
_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5, "VI": 6}
_RANK = r"(\d{1,2}|I{1,3}|IV|VI?)(?:-a)?"
_LONGEST = 1500


@dataclass(frozen=True, slots=True)
class Qualifier:
    ranks: tuple[int, ...] = ()
    prices: PrintedRange | None = None

    def __bool__(self) -> bool:
        return bool(self.ranks or self.prices)

    def within(self, outer: "Qualifier") -> "Qualifier":
        return Qualifier(self.ranks or outer.ranks, self.prices or outer.prices)


@dataclass(frozen=True, slots=True)
class Stated:
    quantity: Quantity
    qualifier: Qualifier


def without_asides(text: str, words: Vocabulary) -> str:
    return _ASIDES.sub(" ", without_dates(_LEADING.sub("", text), words))


def stated_values(text: str, words: Vocabulary, *, ranked: bool = True) -> list[Stated]:
    """Every number in the text is a value, a bound or a maturity, or the text is refused."""
    if not text.strip():
        raise UnclearError("the value is blank")
    text = without_asides(text, words)
    found = _Parser(text, words, ranked).parse(0, len(text)) if UNKNOWN not in text and len(text) < _LONGEST else None
    if not found:
        raise UnclearError("the value was not understood")
    return found


def qualifier_in(text: str, words: Vocabulary) -> Qualifier:
    """The maturity or price range that a label or a column of its own gives."""
    ranks, rest = _ranks(without_asides(text, words), words)
    if ranks is None:
        raise UnclearError("it does not say which maturities it is for")
    if not find_quantities(rest, words):
        return Qualifier(ranks)
    if prices := _prices(rest, words):
        return Qualifier(ranks, prices)
    raise UnclearError("the numbers in its label were not understood")


class _Parser:
    def __init__(self, text: str, words: Vocabulary, ranked: bool) -> None:
        self._text, self._words, self._ranked = text, words, ranked
        self._cuts = [[match.end() for match in separator.finditer(text)] for separator in _SEPARATORS]
        self._known: dict[tuple[int, int], list[Stated] | None] = {}

    def parse(self, start: int, end: int) -> list[Stated] | None:
        if (start, end) not in self._known:
            single = self._single(self._text[start:end])
            self._known[start, end] = [single] if single else self._several(start, end)
        return self._known[start, end]

    def _several(self, start: int, end: int) -> list[Stated] | None:
        for cut in (cut for cuts in self._cuts for cut in cuts if start < cut < end):
            first = self._single(self._text[start:cut])
            if first and first.qualifier and (rest := self.parse(cut, end)) and all(each.qualifier for each in rest):
                return [first, *rest]
        return None

    def _single(self, text: str) -> Stated | None:
        ranks, text = _ranks(text, self._words) if self._ranked else ((), text)
        quantities = find_quantities(text, self._words) or _spelt(text, self._words)
        if ranks is None or not 1 <= len(quantities) <= 3:
            return None
        if len(quantities) == 1:
            signed = re.search(r"(?:^|[\s(])[-−]$", text[: quantities[0].start]) and quantities[0].start <= 2
            return None if signed else Stated(quantities[0], Qualifier(ranks))
        first, last = quantities[0], quantities[-1]
        readings = [
            Stated(value, Qualifier(ranks, prices))
            for value, rest in ((last, text[: last.start]), (first, text[first.end :]))
            if (prices := _prices(rest, self._words))
        ]
        return readings[0] if len(readings) == 1 else None


def _spelt(text: str, words: Vocabulary) -> list[Quantity]:
    """A small number in words."""
    units = units_in(text, words)
    return [
        Quantity(
            hit.concept,
            next((unit.concept for unit in units if 0 < unit.start - hit.end < 3), None),
            1,
            hit.start,
            hit.end,
        )
        for hit in _cardinals(text, words)
    ]


def _cardinals(text: str, words: Vocabulary) -> list[Hit]:
    """Romanian "a doua" is "second", though "doua" is "two"."""
    ends = {hit.end for hit in words.find("ordinal", text)}
    return [hit for hit in words.find("cardinal", text) if hit.end not in ends]


def _prices(text: str, words: Vocabulary) -> PrintedRange | None:
    """The price range in a part of a sentence, without the words that lead up to it or on to the value."""
    quantities = find_quantities(text, words)
    if not quantities or any(each.unit not in (None, "points") and not is_currency(each.unit) for each in quantities):
        return None
    head, tail = quantities[0].start, quantities[-1].end
    subjects = [hit for hit in words.find("column", text[:head]) if hit.concept == "price"]
    named = [hit for hit in words.find("parameter", text) if hit.concept in ("spread", "size", "value", "presence")]
    start = subjects[-1].end if subjects else max((hit.end for hit in named if hit.end <= head), default=0)
    end = min((hit.start for hit in named if hit.start >= tail), default=len(text))
    clause = re.search(r"[,:;=]|\s[-–—]\s*$|\s[-–—]\s(?=[^\W\d])", text[tail:end])
    part = text[start : tail + clause.start() if clause else end].strip().lstrip("-–—:, ")
    if subjects or not named:
        return parse_range(re.sub(r"(?i)\s(?:max|maks)\w*\.?$", "", part), words, among_words=True)
    return None


def _ranks(text: str, words: Vocabulary) -> tuple[tuple[int, ...] | None, str]:
    """The maturities that a text names, or None for "the others", and the text without their numbers."""
    hits = words.find("ordinal", text)
    said = {hit.concept for hit in hits}
    ranks = {int(hit.concept) for hit in hits if hit.concept.isdecimal()}
    if (
        "maturity" not in said
        and not _ORDINAL.search(text)
        and (len(text.split()) > 4 or not ranks or words.has("unit", text, "seconds"))
    ):
        return (), text
    spans = [(match.span(), match[1] or match[2]) for match in _ORDINAL.finditer(text)]
    values = find_quantities(text, words)
    for hit in (hit for hit in hits if hit.concept == "maturity"):
        after = re.compile(rf"\s*(?:nr\.?|no\.?|a)?\s*{_RANK}(?![\w%]|[.,]\d| %)").match(text, hit.end)
        before = re.search(r"(?<!\w)(I{1,3}|IV|VI?) $", text[: hit.start])
        for match in filter(None, (after, before)):
            bare = not any(each.unit and each.start == match.start(1) for each in values)
            if bare and not ranks and (match[1] in _ROMAN or len(values) > 1 or len(text) - match.end() < 2):
                spans.append((match.span(), match[1]))
    for (start, end), rank in spans:
        ranks.add(_ROMAN.get(rank) or int(rank))
        text = text[:start] + " " * (end - start) + text[end:]
    vague = (
        _cardinals(text, words)
        or words.has("range", text, "or_more")
        or (len(ranks) == 2 and max(ranks) - min(ranks) > 1)
    )
    if (ranks or "nearest" in said) and vague:
        return None, text
    if ranks:
        onward = any(
            words.has("cue", text[max(hit.start - 7, 0) : hit.start], "and") for hit in hits if hit.concept == "rest"
        )
        return None if onward else tuple(sorted(ranks)), text
    return None if "rest" in said else (1,) if "nearest" in said else (), text
