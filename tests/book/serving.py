"""The API as `tickbook serve` mounts it, on a loopback port."""

import socket
import threading
from contextlib import contextmanager

import uvicorn
from fastapi import FastAPI

from tickbook.web.api import create_api


def mounted(store):
    app = FastAPI()
    app.mount("/api/v1", create_api(store))
    return app


@contextmanager
def served(app):
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            yield url
        finally:
            server.should_exit = True
            thread.join()
