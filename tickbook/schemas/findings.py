"""What is wrong with a circular, and where."""

from collections.abc import Iterable
from typing import Literal

from tickbook.schemas.records import Dataset
from tickbook.schemas.values import Box, Frozen

Severity = Literal["error", "warning"]


class Finding(Frozen):
    """An error holds the whole circular; a warning is published with it."""

    check: str
    severity: Severity
    message: str
    page: int | None = None
    box: Box | None = None
    #: The record at fault: its dataset, its position among the circular's rows of that dataset, and the field.
    dataset: Dataset | None = None
    row: int | None = None
    field: str | None = None


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)
