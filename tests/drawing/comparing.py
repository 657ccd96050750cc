"""Comparing what was read with what was drawn."""

from collections import Counter

from tickbook.schemas.records import DATASETS, Records


def differences(found: Records, truth) -> list[str]:
    """Each record that only one side has, by the fields that the truth names. Order does not matter."""
    # A lone ladder prints no id, so its truth names none, but a record must have one.
    ticks = [{"table_id": ""} | record for record in truth.get("tick_sizes", [])]
    expected = Records.model_validate(truth | {"tick_sizes": ticks})
    lines = []
    for dataset in DATASETS:
        fields = sorted({field for record in truth.get(dataset, []) for field in record}) or ["source_text"]
        wanted, read = (_tally(records.rows(dataset), fields) for records in (expected, found))
        for verdict, rows in (("missing", wanted - read), ("unexpected", read - wanted)):
            lines += [f"{dataset}: {verdict} " + ", ".join(f"{name}={value}" for name, value in row) for row in rows]
    return lines


def _tally(rows, fields):
    return Counter(tuple((field, _value(row, field)) for field in fields) for row in rows)


def _value(row, field):
    """A list's ShareM3 is the table shareM3."""
    return row.table_id.casefold() if field == "table_id" and row.table_id else getattr(row, field)
