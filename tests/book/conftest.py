import sys

import pytest

from tests.book.publishing import book, own_store, store  # noqa: F401
from tickbook.cli import main


@pytest.fixture
def run(store, monkeypatch, capsysbinary):  # noqa: F811
    """The command, in this process, on the shared store unless told otherwise."""

    def run(*arguments):
        monkeypatch.setenv("TICKBOOK_STORE", str(store))
        monkeypatch.setattr(sys, "argv", ["tickbook", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsysbinary.readouterr()
        return ended.value.code, out, err.decode()

    return run
