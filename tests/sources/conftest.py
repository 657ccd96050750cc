import pytest

from tests.sources.site import serving


@pytest.fixture
def site():
    with serving() as served:
        yield served


@pytest.fixture
def other_site():
    with serving() as served:
        yield served
