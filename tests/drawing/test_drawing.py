from io import BytesIO

import pdfplumber
import pytest

from fixtures.draw import SAMPLES, ladder_truth, long_document
from tests.drawing.circulars import DAMAGES, KINDS, draw
from tests.drawing.comparing import differences
from tickbook.schemas.records import Records


def page_texts(pdf):
    with pdfplumber.open(BytesIO(pdf)) as document:
        return [page.extract_text() for page in document.pages]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_committed_sample_is_what_the_code_draws(name):
    assert SAMPLES[name].draw() == SAMPLES[name].path.read_bytes(), "run python -m fixtures.draw"


@pytest.mark.parametrize("name", SAMPLES)
def test_every_page_of_a_sample_says_that_it_is_one(name):
    assert all(text.startswith("SAMPLE") for text in page_texts(SAMPLES[name].path.read_bytes()))


def test_a_long_document_has_the_pages_and_ladders_asked_for():
    assert ["Price range" in text for text in page_texts(long_document(3, ladder_every=2))] == [False, True, True]


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_always_draws_the_same_circular(kind):
    assert draw(kind, 1) == draw(kind, 1) != draw(kind, 4)


@pytest.mark.parametrize("damage", DAMAGES)
def test_damage_changes_the_page_but_not_the_style_or_the_truth(damage):
    whole, damaged = draw("protection", 2), draw(damage, 2)
    assert damaged.pdf != whole.pdf
    assert (damaged.style, damaged.truth) == (whole.style, whole.truth)


def test_comparing_reports_a_changed_tick_and_ignores_order():
    first, *rest = ladder_truth(0)["tick_sizes"]
    assert differences(Records(tick_sizes=[*rest, first]), ladder_truth(0)) == []
    missing, unexpected = differences(Records(tick_sizes=[*rest, first | {"tick": "7"}]), ladder_truth(0))
    assert "missing" in missing
    assert "tick=7" in unexpected
