"""The read-only HTTP API over a store's releases."""

from tickbook.web.api.routes import create_api

__all__ = ["create_api"]
