"""One run of the flow from the command line."""

import logging
from dataclasses import asdict
from typing import Any

from tickbook.flows.plan import Plan
from tickbook.flows.progress import show_progress
from tickbook.flows.server import prefect_server
from tickbook.flows.summary import Summary

log = logging.getLogger(__name__)


def run_once(plan: Plan) -> Summary:
    show_progress()
    with prefect_server() as server:
        log.info("starting Prefect" if server.process else "connecting to Prefect")
        from prefect.events.worker import EventsWorker

        import tickbook.flows.pipeline  # noqa: F401  Imported while the server starts.

        server.wait()
        try:
            return run_flow(plan)
        finally:
            # Otherwise Prefect would try to deliver its last events at exit, when the server has gone.
            EventsWorker.drain_all(timeout=10)


def run_flow(plan: Plan) -> Summary:
    """On the server that Prefect is set up for."""
    from tickbook.flows.pipeline import circulars

    state: Any = circulars(**asdict(plan.request), return_state=True)
    outcome = getattr(state.data, "result", state.data)
    if isinstance(outcome, Summary):
        return outcome
    raise outcome if isinstance(outcome, BaseException) else RuntimeError(state.message)
