"""Whether the sources deliver and the stewards keep up: what `tickbook status` shows."""

from datetime import datetime, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

from tickbook.catalog import outbox
from tickbook.catalog.change import counted
from tickbook.catalog.fetch_state import SourceState, source_state, source_states
from tickbook.catalog.publishing import unpublished
from tickbook.catalog.queue import Entry, queue
from tickbook.catalog.releases import list_releases
from tickbook.catalog.store import Store
from tickbook.flows.config import Config
from tickbook.flows.summary import CircularLine
from tickbook.flows.webhooks import receiver_id, receiver_name
from tickbook.schemas.profiles import Profiles
from tickbook.schemas.values import Frozen

#: `past` is a source from the command line that has not been run lately, which nobody expects to deliver.
Condition = Literal["ok", "failing", "stale", "never_run", "off", "past"]


class SourceHealth(Frozen):
    name: str
    location: str
    condition: Condition
    last_attempt: datetime | None
    last_success: datetime | None
    last_new: datetime | None
    last_new_name: str | None
    failing_since: datetime | None
    error: str | None


class Health(Frozen):
    ok: bool
    problems: tuple[str, ...]
    sources: tuple[SourceHealth, ...]
    waiting: tuple[CircularLine, ...]
    latest_release: int | None
    #: Something is approved or withdrawn that no release reflects yet.
    unpublished: bool


def check_health(store: Store, config: Config, profiles: Profiles, now: datetime) -> Health:
    sources, waiting = source_health(store, config, now), queue(store)
    problems = [problem for source in sources if (problem := _source_problem(source, config))]
    if held := sum(entry.errors > 0 for entry in waiting):
        problems.append(f"{counted(held, 'circular')} held by errors")
    if urgent := [entry for entry in waiting if takes_effect_soon(entry, config, profiles, now)]:
        first = min(entry.effective_from for entry in urgent if entry.effective_from)
        problems.append(f"{counted(len(urgent), 'circular')} waiting for review with effect from as early as {first}")
    for webhook in config.webhooks:
        if messages := outbox.undelivered(store, receiver_id(webhook)):
            cause = messages[0].error or "the run was cut short"
            problems.append(f"{receiver_name(webhook)}: {counted(len(messages), 'message')} undelivered: {cause}")
    return Health(
        ok=not problems,
        problems=tuple(problems),
        sources=tuple(sources),
        waiting=tuple(map(CircularLine.of, waiting)),
        latest_release=max((release.number for release in list_releases(store)), default=None),
        unpublished=unpublished(store),
    )


def source_health(store: Store, config: Config, now: datetime) -> list[SourceHealth]:
    """The declared sources, then any others that have been run."""
    since = now - timedelta(hours=config.monitor.stale_hours)
    found: dict[str, tuple[SourceState, Condition]] = {}
    for source in config.sources:
        state = source_state(store, source.name, source.location)
        found[source.name] = state, _condition(state, since) if source.enabled else "off"
    for name, state in source_states(store).items():
        lately = state.last_attempt is not None and state.last_attempt >= since
        found.setdefault(name, (state, _condition(state, since) if lately else "past"))
    return [SourceHealth(**state.model_dump(), condition=condition) for state, condition in found.values()]


def takes_effect_soon(entry: Entry, config: Config, profiles: Profiles, now: datetime) -> bool:
    """Also true once the day has passed. Days are counted at the venue."""
    venue = profiles.venues.get(entry.venue or "")
    today = (now.astimezone(ZoneInfo(venue.timezone)) if venue else now).date()
    return entry.effective_from is not None and (entry.effective_from - today).days <= config.monitor.days_ahead


def _condition(state: SourceState, since: datetime) -> Condition:
    if state.error:
        return "failing"
    if state.last_success is None:
        return "never_run"
    return "stale" if state.last_success < since else "ok"


def _source_problem(source: SourceHealth, config: Config) -> str | None:
    problems: dict[Condition, str] = {
        "failing": f"source {source.name} is failing: {source.error}",
        "stale": f"source {source.name} has not been fetched for over {config.monitor.stale_hours:g} hours",
        "never_run": f"source {source.name} has never been fetched",
    }
    return problems.get(source.condition)
