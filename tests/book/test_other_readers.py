"""A release is read by tools that know nothing of tickbook."""

from decimal import Decimal

import duckdb
import frictionless


def test_frictionless_accepts_a_release(store):
    report = frictionless.validate(str(store / "releases/2/datapackage.json"))
    assert report.valid, report.flatten(["type", "message"])
    assert len(report.tasks) >= 5


def test_duckdb_reads_parquet_with_exact_decimals(store):
    query = "SELECT tick, sum(tick) OVER () FROM read_parquet(?) WHERE table_id = 'T' AND price_to = 1000"
    assert duckdb.execute(query, [str(store / "releases/1/tick_sizes.parquet")]).fetchall() == [(Decimal("0.1"),) * 2]
    inexact = "SELECT count(*) FILTER (tick * steps <> protection), count(*) FROM read_parquet(?)"
    assert duckdb.execute(inexact, [str(store / "releases/1/price_protection.parquet")]).fetchone() == (0, 114)
