"""The root of the errors that tickbook raises on purpose."""


class TickbookError(Exception):
    """A refusal whose message names the cause, fit to show a user without a traceback."""


class UsageError(TickbookError):
    """The request itself is malformed: a bad argument, flag or configuration key."""
