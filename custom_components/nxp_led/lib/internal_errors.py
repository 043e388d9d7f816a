"""Keeping a bug in our own code to the one call or chip that it concerns."""

import logging

from .errors import BusError, Cause

LOGGER = logging.getLogger(__name__)


def internal_error(cause: Exception) -> BusError:
    """Return the error that callers get in place of an unexpected exception."""
    error = BusError(Cause.INTERNAL_ERROR)
    error.__cause__ = cause
    return error


class contained:  # noqa: N801
    """Logs any exception from some work, so that what comes after it is still done.

    It is a class, as `contextlib.suppress` is, because a generator would slow commands.
    """

    def __init__(self, work: str) -> None:
        """Take what the block is doing, for the log."""
        self._work = work

    def __enter__(self) -> None:
        """Begin the work."""

    def __exit__(
        self, kind: object, error: BaseException | None, trace: object
    ) -> bool:
        """Log an exception, and suppress it."""
        if not isinstance(error, Exception):
            return False
        LOGGER.error("Unexpected error while %s", self._work, exc_info=error)
        return True
