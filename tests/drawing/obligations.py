"""Random market maker obligations."""

from fixtures.draw.content import Cell, Table
from tests.drawing.instruments import symbols

# Each parameter's unit, and the values it may take.
PARAMETERS = {
    "min_quote_size": ("contracts", ["50", "200", "750", "1000", "2500", "40000"]),
    "max_spread": ("percent", ["0.25", "0.5", "1", "1.5", "2.75", "4"]),
    "min_presence": ("percent", ["60", "70", "85", "90"]),
    "max_refresh_time": ("minutes", ["5", "10", "15"]),
    "min_tenure": ("calendar_days", ["30", "90", "180"]),
}


def name_and_value(author):
    random = author.random
    body, records = [], []
    for parameter in random.sample(list(PARAMETERS), random.randint(3, len(PARAMETERS))):
        values = PARAMETERS[parameter][1]
        if parameter == "max_spread" and author.chance(0.6):
            lines = []
            for rank, value in enumerate(sorted(random.sample(values, random.randint(2, 3)), key=float), 1):
                lines.append(
                    f"{_with_unit(author, parameter, value)} {author.spell(author.words['maturities'][rank - 1])}"
                )
                records.append(_record(author, parameter, value, maturity_rank=rank))
        else:
            value = random.choice(values)
            lines = [_with_unit(author, parameter, value)]
            records.append(_record(author, parameter, value, maturity_rank=None))
        body.append([Cell(author.say(parameter), wraps=True), "\n".join(lines)])
    return [*author.opening("obligations"), Table([author.words["name_value"]], body)], {"mm_parameters": records}


def grid_by_instrument(author):
    random = author.random
    parameters = random.sample(list(PARAMETERS)[:4], random.randint(3, 4))
    in_header = author.chance(0.5)
    header = [f"{author.say(name)} ({_unit(author, name)})" if in_header else author.say(name) for name in parameters]
    printed = _bare if in_header else _with_unit
    body, records = [], []
    for symbol in symbols(author, random.randint(2, 50)):
        values = {name: random.choice(PARAMETERS[name][1]) for name in parameters}
        body.append([symbol, *(printed(author, name, value) for name, value in values.items())])
        records += [_record(author, name, value, symbol=symbol) for name, value in values.items()]
    return [*author.opening("obligations"), Table([[author.say("symbol"), *header]], body)], {"mm_parameters": records}


def _unit(author, parameter):
    unit = PARAMETERS[parameter][0]
    return "%" if unit == "percent" else author.say(unit)


def _bare(author, parameter, value):
    return value.replace(".", author.point) if PARAMETERS[parameter][0] == "percent" else author.whole(value)


def _with_unit(author, parameter, value):
    return f"{_bare(author, parameter, value)} {_unit(author, parameter)}".replace(" %", "%")


def _record(author, parameter, value, **fields):
    unit = PARAMETERS[parameter][0]
    return {"parameter": parameter, "value": value, "unit": unit, "role": "market_maker"} | author.fields | fields
