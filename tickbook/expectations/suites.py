"""Which rules run on which frame."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from tickbook.expectations import member_rules, price_rules
from tickbook.expectations.ladders import gather
from tickbook.expectations.lists import listings
from tickbook.expectations.obligations import obligations, tiers
from tickbook.expectations.rows import Row
from tickbook.expectations.rungs import liquidity_bands, protections, ticks
from tickbook.expectations.spans import spans
from tickbook.expectations.tables import Tables
from tickbook.expectations.validation import Suite
from tickbook.schemas.profiles import Profiles
from tickbook.schemas.records import Dataset


def suites(
    rows: Mapping[Dataset, Sequence[Row[Any]]], known: Sequence[Row[Any]] | None, profiles: Profiles
) -> Iterator[Suite[Any]]:
    """One at a time, so that a large batch holds a single frame in memory."""
    tick_tables = gather(rows["tick_sizes"], profiles)
    protection = gather(rows["price_protection"], profiles)
    tables = Tables(tick_tables, None if known is None else gather(known, profiles))
    ranges = chain(
        *(spans(ladder.rows, profiles, whole=ladder.band is not None) for ladder in tick_tables),
        *(spans(ladder.rows, profiles, whole=True) for ladder in protection),
        tiers(rows["mm_parameters"], profiles),
    )
    yield Suite("Price protection", price_rules.PROTECTION, list(protections(protection, tables)))
    yield Suite("Price ranges", price_rules.RANGES, list(ranges))
    yield Suite("Liquidity bands", price_rules.BANDS, [*liquidity_bands(tick_tables), *liquidity_bands(protection)])
    yield Suite("Ticks", price_rules.TICKS, [*ticks(tick_tables), *ticks(protection)])
    yield Suite("Instrument lists", member_rules.ASSIGNMENTS, list(listings(rows["tick_assignments"], tables)))
    yield Suite("Default tables", member_rules.DEFAULTS, list(listings(rows["tick_defaults"], tables)))
    yield Suite("Obligations", member_rules.OBLIGATIONS, list(obligations(rows["mm_parameters"])))
