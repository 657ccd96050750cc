"""The syntax of a wording, and the words of a text that it is matched against."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

WORD = re.compile(r"[a-z]+|[0-9]+")
_LONGEST_GAP = 8
_VOWELS = re.compile(r"(?<=.)[aeiouy]")
#: In a longer text a full stop more likely ends a sentence than an abbreviation.
_TERSE = 120


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = chr(code)
        base = {"ł": "l", "Ł": "l"}.get(letter) or unicodedata.normalize("NFD", letter)[0].lower()
        self[code] = base[0]
        return base[0]


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Lower case without diacritics, letter for letter, so that positions carry over."""
    return text.translate(_FOLDING)


class Token(NamedTuple):
    word: str
    start: int
    end: int
    #: It may be short for a longer word: cut off at a full stop ("obecn."), or written without vowels ("tbl").
    short: bool


class Slot(NamedTuple):
    """One word of a wording."""

    words: frozenset[str]
    stems: tuple[str, ...]
    after_gap: bool

    def takes(self, word: str, *, short: bool) -> bool:
        whole = word in self.words or word.startswith(self.stems)
        return whole or (short and any(abbreviates(word, each) for each in (*self.words, *self.stems)))


def abbreviates(short: str, word: str) -> bool:
    if word.startswith(short):
        return len(short) < len(word)
    return len(short) > 2 and not _VOWELS.search(short) and _VOWELS.sub("", word).startswith(short)


@lru_cache(maxsize=64)
def tokens(text: str) -> tuple[Token, ...]:
    terse = len(text) <= _TERSE
    return tuple(Token(each[0], *each.span(), terse and _is_short(each, text)) for each in WORD.finditer(fold(text)))


def _is_short(match: re.Match[str], text: str) -> bool:
    word, (start, end) = match[0], match.span()
    if len(word) < 2 or not word.isalpha() or text[start:end].isupper():
        return False
    ends_sentence = end + 1 == len(text) and len(text.split()) > 5
    return (text[end : end + 1] == "." and not ends_sentence) or (len(word) > 2 and not _VOWELS.search(word))


def slots(wording: str) -> tuple[Slot, ...]:
    found, after_gap = [], False
    for part in re.findall(r"\.\.\.|[a-z0-9|*]+", fold(wording)):
        if part != "...":
            choices = part.split("|")
            stems = tuple(choice.rstrip("*") for choice in choices if choice.endswith("*"))
            found.append(Slot(frozenset(choice for choice in choices if "*" not in choice), stems, after_gap))
        after_gap = part == "..."
    return tuple(found)


def match(
    rest: tuple[Slot, ...], text: tuple[Token, ...], places: tuple[int, ...], fillers: frozenset[str]
) -> tuple[int, ...] | None:
    """Where the rest of a wording's words stand, after those already placed."""
    if not rest:
        return places
    for place in range(places[-1] + 1, min(len(text), places[-1] + 2 + _LONGEST_GAP)):
        token = text[place]
        if rest[0].takes(token.word, short=token.short) and (found := match(rest[1:], text, (*places, place), fillers)):
            return found
        if not rest[0].after_gap and token.word not in fillers:
            break
    return None
