"""Which instrument a name means on a day, and whether a list assigns it a table then."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

from tickbook.book.errors import AmbiguousNameError, NoAnswerError
from tickbook.book.release import Release, in_force
from tickbook.schemas.changes import Row
from tickbook.schemas.published import PublishedTickAssignment as Assignment


@dataclass(frozen=True)
class Standing:
    """An instrument on one day. Without an assignment in force it has the venue's default."""

    symbol: str | None
    isin: str | None
    listed: Assignment | None = None
    #: The assignment whose end left it to the default.
    lapsed: Assignment | None = None
    notes: tuple[str, ...] = ()


def handle(name: str) -> str:
    return name.strip().upper()


def nearest(name: str, names: Iterable[str]) -> list[str]:
    spellings = {handle(each): each for each in names}
    return [spellings[match] for match in get_close_matches(handle(name), spellings, n=5, cutoff=0.6)]


class Instruments:
    """The assignments of a release, by symbol and ISIN. Only the rows that a question touches become models."""

    def __init__(self, release: Release) -> None:
        self._release = release
        self._raw: dict[str, list[Row]] = {}
        self._parsed: dict[str, list[Assignment]] = {}
        for row in release.rows("tick_assignments"):
            for name in {row["symbol"], row["isin"], row["isin_as_printed"]}:
                if name:
                    self._raw.setdefault(handle(name), []).append(row)

    def venues(self, name: str) -> list[str]:
        return sorted({row["venue"] for row in self._raw.get(handle(name), ())})

    def suggestions(self, name: str, venue: str | None) -> list[str]:
        """Symbols and ISINs that are spelled nearly so, and the symbols of issuers that are called so."""
        rows = [row for row in self._release.rows("tick_assignments") if venue in (None, row["venue"])]
        close = nearest(name, (each for row in rows for each in (row["symbol"], row["isin"]) if each))
        wanted = handle(name)
        issued = [row["symbol"] for row in rows if len(wanted) > 3 and wanted in handle(row["issuer"] or "")]
        return list(dict.fromkeys(filter(None, [*issued, *close])))[:5]

    def named(self, name: str | None, venue: str) -> list[Assignment]:
        """The rows that print a name, oldest first."""
        key = handle(name or "")
        if key not in self._raw:
            return []
        if key not in self._parsed:
            self._parsed[key] = sorted((self._release.parse(Assignment, row) for row in self._raw[key]), key=_start)
        return [row for row in self._parsed[key] if row.venue == venue]

    def related(self, name: str, venue: str) -> list[Assignment]:
        """Every row that a chain of shared symbols and ISINs leads to from a name."""
        rows = self.named(name, venue)
        for row in rows:
            rows.extend(other for other in self._same_instrument(row) if other not in rows)
        return rows

    def holder(self, symbol: str, venue: str, day: date) -> str | None:
        """The ISIN that bore a symbol last, as of a day."""
        return next((row.isin for row in reversed(_started(self.named(symbol, venue), day))), None)

    def standing(self, name: str, venue: str, day: date) -> Standing:
        """A symbol means the instrument that bore it last, or else the one that will bear it first."""
        named = self.named(name, venue)
        current = [row for row in named if in_force(row, day)]
        if len({row.table_id for row in current}) > 1:
            choices = ", ".join(f"{row.isin or row.symbol} ({row.table_id})" for row in current)
            raise AmbiguousNameError(f"{name} has more than one tick table on {day}: {choices}")
        earlier = current or _started(named, day) or _started(self._same_instrument(named[0]), day)
        if not earlier:
            first = named[0]
            note = f"No list assigns {name} a table before {first.effective_from}, so it has the default."
            return Standing(first.symbol, first.isin, notes=(note,))

        row = earlier[-1]
        symbol, isin = row.symbol or named[0].symbol, row.isin
        while not in_force(row, day) and (later := self._successors(row, day)):
            row = later[-1]
            symbol, isin = row.symbol or symbol, row.isin or isin
        notes = []
        if symbol and handle(name) not in {handle(each or "") for each in (symbol, isin, row.isin_as_printed)}:
            notes.append(f"On {day} the instrument that lists call {name} at another time has the symbol {symbol}.")
        if in_force(row, day):
            return Standing(symbol, isin, listed=row, notes=tuple(notes))
        if row.end_reason == "delisted":
            raise NoAnswerError(f"{name} is delisted from {venue} since {row.effective_to}: it has no tick on {day}")
        if row.end_reason == "replaced":
            raise NoAnswerError(
                f"{name} has no tick table on {day}: {row.symbol} passed to another ISIN on {row.effective_to}"
            )
        notes.append(f"Its assignment to {row.table_id} ended on {row.effective_to} ({row.end_reason}).")
        return Standing(symbol, isin, lapsed=row, notes=tuple(notes))

    def _same_instrument(self, row: Assignment) -> list[Assignment]:
        """The ISIN decides. A shared symbol counts only where one of the two rows has no ISIN to tell them apart."""
        venue = row.venue or ""
        by_symbol = [other for other in self.named(row.symbol, venue) if not (other.isin and row.isin)]
        return sorted(by_symbol + self.named(row.isin, venue), key=_start)

    def _successors(self, row: Assignment, day: date) -> list[Assignment]:
        return [other for other in _started(self._same_instrument(row), day) if _start(other) > _start(row)]


def _start(row: Assignment) -> date:
    return row.effective_from or date.min


def _started(rows: Sequence[Assignment], day: date) -> list[Assignment]:
    return [row for row in rows if _start(row) <= day]
