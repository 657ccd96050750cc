"""What must hold of instrument lists and of market makers' obligations."""

from decimal import Decimal

import great_expectations.expectations as gxe
from stdnum import isin

from tickbook.expectations.exact import ExpectColumnValuesToBeValidIsins
from tickbook.expectations.lists import Listing
from tickbook.expectations.obligations import Obligation
from tickbook.expectations.regulation import RTS8_PRESENCE
from tickbook.expectations.rows import place
from tickbook.expectations.rules import Rule, at_least, between, equal, positive
from tickbook.schemas.values import plain

ISIN_LENGTH = 12
MOST_MATURITIES = 1000


def _unknown_table(listing: Listing) -> str:
    record = listing.row.record
    if listing.table_ends:
        return f"table {record.table_id} ends on {listing.table_ends}, while this row still names it"
    if record.table_id:
        return f"no circular defines table {record.table_id}"
    heading = getattr(record, "list_name", None)
    return (f'the list "{heading}"' if heading else "the list") + " names no tick table; set its table id"


def _two_tables(listing: Listing) -> str:
    assert listing.earlier is not None
    here, there = listing.row.record.table_id, listing.earlier.table_id
    other = place(listing.earlier)
    elsewhere = "" if other == place(listing.row.record) else f" ({other})"
    return f"table {here} here, but {there} for the same date{elsewhere}"


def _bad_isin(listing: Listing) -> str:
    code = isin.compact(listing.isin or "")
    if len(code) != ISIN_LENGTH:
        return f"ISIN {listing.isin} has {len(code)} characters, not {ISIN_LENGTH}"
    if any(isin.is_valid(f"{code[:-1]}{digit}") for digit in range(10)):
        return f"ISIN {listing.isin} has a wrong check digit"
    return f"ISIN {listing.isin} is not a country code followed by letters and digits"


def _amount(obligation: Obligation, value: Decimal | None = None) -> str:
    unit = obligation.row.record.unit
    number = plain(obligation.value if value is None else value)
    return f"{number}%" if unit == "percent" else f"{number} {unit or ''}".strip()


DEFAULTS: tuple[Rule[Listing], ...] = (
    Rule("unknown_table", "The table is defined", gxe.ExpectColumnValuesToBeInSet(column="table_is_defined",
         value_set=[True]), "table_id", _unknown_table),
    Rule("duplicate_instrument", "There is one table on one date", equal("table", "table_listed_earlier"), "table_id",
         _two_tables),
)  # fmt: skip

ASSIGNMENTS: tuple[Rule[Listing], ...] = (
    *DEFAULTS,
    Rule("impossible_value", "A row has a symbol or an ISIN", gxe.ExpectColumnValuesToNotBeNull(column="instrument"),
         "symbol", lambda _: "the row has neither a symbol nor an ISIN"),
    Rule("isin", "An ISIN has the right length and check digit", ExpectColumnValuesToBeValidIsins(column="isin"),
         "isin", _bad_isin, "warning"),
)  # fmt: skip

OBLIGATIONS: tuple[Rule[Obligation], ...] = (
    Rule("impossible_value", "A spread is above zero", positive("spread"), "value",
         lambda o: f"a spread must be above zero, printed {_amount(o)}"),
    Rule("impossible_value", "No size, time or count is negative", between("quantity", 0), "value",
         lambda o: f"the value cannot be negative, printed {_amount(o)}"),
    Rule("impossible_value", f"Maturities count from 1 to {MOST_MATURITIES}",
         between("maturity_rank", 1, MOST_MATURITIES), "maturity_rank",
         lambda _: f"maturities count from 1, the nearest, to at most {MOST_MATURITIES}"),
    Rule("duplicate_obligation", "An obligation has one value on one date", equal("value", "value_stated_earlier"),
         "value", lambda o: f"{_amount(o)} here, but {_amount(o, o.value_stated_earlier)} earlier for the same date"),
    Rule("spread_order", "A later maturity never has a tighter spread", at_least("spread", "spread_of_nearer_maturity"),
         "value",
         lambda o: f"{_amount(o)} is tighter than the {_amount(o, o.spread_of_nearer_maturity)} of a nearer maturity"),
    Rule("percent_range", "A presence lies between 0 and 100%", between("presence", 0, 100), "value",
         lambda o: f"a presence of {_amount(o)} is outside 0 to 100"),
    Rule("rts8_presence", "A market maker's presence is at least the 50% of Regulation (EU) 2017/578",
         between("presence_under_rts8", RTS8_PRESENCE), "value",
         lambda o: f"{_amount(o)} is under the {RTS8_PRESENCE}% that RTS 8 asks of a market maker", "warning"),
)  # fmt: skip
