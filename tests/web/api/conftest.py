from tests.book.publishing import book, own_store, store  # noqa: F401
