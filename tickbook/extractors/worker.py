"""A process that reads documents for a ReaderPool, one request at a time, until its input closes."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import IO, Any


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    """Each request is a function and its arguments; each reply says whether it returned, and what."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    waiting: SimpleQueue[tuple[Callable[..., object], tuple[Any, ...], dict[str, Any]]] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(requests))
        finally:
            os._exit(0)  # The pool is gone, perhaps killed, and a hung parser must not outlive it.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, arguments, options = waiting.get()
        try:
            reply = True, function(*arguments, **options)
        except Exception as error:
            reply = False, "it needs more memory than there is" if isinstance(error, MemoryError) else repr(error)[:300]
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a library prints must not land in a reply.
    serve(sys.stdin.buffer, pipe)
