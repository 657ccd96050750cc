"""Random instrument lists."""

from datetime import timedelta
from string import ascii_uppercase, digits

from stdnum import isin

from fixtures.draw.content import Cell, Table, Text
from fixtures.draw.figures import BANDS
from fixtures.draw.lists import Instrument


def symbols(author, count):
    found = {}
    while len(found) < count:
        found["".join(author.random.choices(ascii_uppercase, k=author.random.randint(3, 5)))] = None
    return list(found)


def instrument_list(author):
    random = author.random
    warsaw = author.fields["venue"] == "XWAR"
    table_ids = [f"{band + 7:02}" if warsaw else f"shareM{band}" for band in BANDS]
    instruments = [
        _instrument(author, symbol, "PL" if warsaw else "RO", random.choice(table_ids))
        for symbol in symbols(author, random.randint(3, 70))
    ]
    marks = {}
    for number, row in enumerate(sorted(random.sample(range(len(instruments)), random.randint(0, 3))), 1):
        instruments[row] = instruments[row]._replace(own_date=author.day + timedelta(days=random.randint(1, 200)))
        marks[instruments[row]] = f"^{{{number}}}"
    marked = random.choice(["symbol", "table"])
    columns = [*random.sample(["symbol", "issuer", "isin"], 3), "table"]
    if author.chance(0.4):
        columns.insert(0, "number")
    body = []
    for number, row in enumerate(instruments, 1):
        texts = {"number": f"{number}.", "table": row.table_id} | row._asdict()
        texts[marked] += marks.get(row, "")
        body.append([Cell(texts[column], wraps=column == "issuer") for column in columns])
    blocks = author.opening("list")
    truth = {"tick_assignments": [row.record(author.day, venue=author.fields["venue"]) for row in instruments]}
    if author.chance(0.5):
        blocks.append(Text(author.say("default").format(table_ids[0])))
        truth["tick_defaults"] = [{"table_id": table_ids[0], **author.fields}]
    blocks.append(Table([["ISIN" if column == "isin" else author.say(column) for column in columns]], body))
    blocks += [
        Text(f"{mark} {author.say('footnote').format(author.date(row.own_date))}") for row, mark in marks.items()
    ]
    return blocks, truth


def _instrument(author, symbol, country, table_id):
    name = " ".join(author.random.sample(author.words["names"].split(), author.random.choice([1, 2, 2, 3, 6])))
    stem = country + "".join(author.random.choices(ascii_uppercase + digits, k=9))
    return Instrument(symbol, author.spell(f"{name} S.A."), stem + isin.calc_check_digit(stem), table_id)
