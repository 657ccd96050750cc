"""The flow on a schedule: a Prefect deployment, and a runner that executes it until it is stopped."""

import asyncio
import logging
import re
import signal
from contextlib import closing, suppress
from dataclasses import asdict
from pathlib import Path

from filelock import FileLock, Timeout

from tickbook.catalog.store import Store
from tickbook.flows.config import Schedule
from tickbook.flows.plan import Plan
from tickbook.flows.progress import show_progress
from tickbook.flows.server import PASSWORD_FILE, Server, prefect_server
from tickbook.schemas.errors import TickbookError, UsageError

log = logging.getLogger(__name__)

POLL_SECONDS = 3


def run_on_schedule(plan: Plan, schedule: Schedule) -> None:
    """Returns after Ctrl-C or SIGTERM."""
    show_progress()
    with closing(Store.open(Path(plan.request.store), create=True)) as store:
        root = store.root
    lock = FileLock(root / "locks" / "schedule.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise TickbookError(f"`tickbook schedule` is running already for {root}") from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt), prefect_server(root / "prefect", schedule.port) as server:
            _check_cron(schedule)
            log.info("starting a local Prefect server" if server.process else "connecting to Prefect")
            with server.in_use():
                asyncio.run(_serve(plan, schedule, server))
    finally:
        lock.release()
    log.info("stopped")


def _check_cron(schedule: Schedule) -> None:
    from prefect.client.schemas.schedules import CronSchedule

    try:
        CronSchedule(cron=schedule.cron, timezone=schedule.timezone)
    except ValueError as error:
        mend = 'give minute, hour, day, month and weekday, as in "*/30 7-19 * * 1-5"'
        raise UsageError(f"schedule.cron: {schedule.cron!r} is not a cron expression; {mend}") from error


async def _serve(plan: Plan, schedule: Schedule, server: Server) -> None:
    from prefect.client.orchestration import get_client
    from prefect.runner import Runner
    from prefect.schedules import Cron
    from prefect.types.entrypoint import EntrypointType

    from tickbook.flows.pipeline import circulars

    name = schedule.name or re.sub(r"[^\w-]", "-", Path(plan.request.store).name)
    deployment = await circulars.ato_deployment(
        name,
        schedule=Cron(schedule.cron, timezone=schedule.timezone),
        parameters=asdict(plan.request),
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    runner = Runner(name=name, limit=1, query_seconds=POLL_SECONDS, prefetch_seconds=0)
    deployment_id = await runner.aadd_deployment(deployment)
    # A run at once makes up for whatever was missed while nothing was running.
    async with get_client() as client:
        await client.create_flow_run_from_deployment(deployment_id)
    log.info('deployment tickbook/%s runs now, then at "%s" (%s)', name, schedule.cron, schedule.timezone)
    if server.home:
        address = server.url.removesuffix("/api")
        log.info("Prefect's pages are at %s, with the password in %s", address, server.home / PASSWORD_FILE)
    running = asyncio.create_task(runner.start())
    while not running.done():
        await asyncio.wait([running], timeout=1)
        if server.process and server.process.poll() is not None:
            raise TickbookError(f"the local Prefect server has stopped; see its log in {server.home}")
    if isinstance(error := running.exception(), Exception):
        raise TickbookError(f"Prefect's runner gave up, most likely having lost its server: {error}") from error
