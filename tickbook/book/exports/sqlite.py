"""Every dataset as a table of an SQLite file. Decimals are TEXT, since SQLite would turn any number into a float."""

import sqlite3
from contextlib import closing

from tickbook.book.exports.selection import Selection
from tickbook.book.exports.sheets import sheets

_TYPES = {"integer": "INTEGER"}


def export(selection: Selection) -> bytes:
    with closing(sqlite3.connect(":memory:")) as database:
        for sheet in sheets(selection):
            columns = (f"{_quoted(name)} {_TYPES.get(kind, 'TEXT')}" for name, kind in sheet.columns.items())
            database.execute(f"CREATE TABLE {sheet.name} ({', '.join(columns)})")
            database.executemany(f"INSERT INTO {sheet.name} VALUES ({', '.join('?' * len(sheet.columns))})", sheet.rows)
        database.executescript(
            """
            CREATE INDEX tick_sizes_by_table ON tick_sizes (table_id, venue);
            CREATE INDEX tick_assignments_by_symbol ON tick_assignments (symbol, venue);
            CREATE INDEX tick_assignments_by_isin ON tick_assignments (isin, venue);
            """
        )
        return database.serialize()


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
