import pytest

from tests.catalog.desk import Desk


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path / "store")
    yield desk
    desk.store.close()
