"""Scheduled runs that were missed during a long run or an outage."""

from prefect.client.orchestration import get_client
from prefect.client.schemas import filters
from prefect.client.schemas.objects import FlowRun, StateType
from prefect.context import FlowRunContext
from prefect.states import Cancelled

from tickbook.catalog.tables import now


def deployed_run() -> FlowRun | None:
    """The current flow run, if a deployment started it."""
    context = FlowRunContext.get()
    return context.flow_run if context and context.flow_run and context.flow_run.deployment_id else None


def cancel_overdue_runs(current: FlowRun) -> None:
    """The current run does the work of all that are overdue, so they need not queue."""
    overdue = filters.FlowRunFilter(
        deployment_id=filters.FlowRunFilterDeploymentId(any_=[current.deployment_id]),
        state=filters.FlowRunFilterState(type=filters.FlowRunFilterStateType(any_=[StateType.SCHEDULED])),
        expected_start_time=filters.FlowRunFilterExpectedStartTime(before_=now()),
    )
    with get_client(sync_client=True) as client:
        for other in client.read_flow_runs(flow_run_filter=overdue):
            if _repeats(other, current):
                client.set_flow_run_state(other.id, Cancelled(message=f"Left to the run {current.name}"))


def _repeats(other: FlowRun, current: FlowRun) -> bool:
    return other.auto_scheduled and other.parameters == current.parameters
