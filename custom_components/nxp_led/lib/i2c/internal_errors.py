"""Keeping a fault in our own code to the one call or chip that it concerns."""

from collections.abc import Iterator
from contextlib import contextmanager
import logging

from .errors import BusError, Cause

LOGGER = logging.getLogger(__name__)


def internal_error(cause: Exception) -> BusError:
    """Return the error that callers get in place of an unexpected exception."""
    error = BusError(Cause.INTERNAL_ERROR)
    error.__cause__ = cause
    return error


@contextmanager
def contained(work: str) -> Iterator[None]:
    """Log any exception from some work, so that what comes after it is still done."""
    try:
        yield
    except Exception:
        LOGGER.exception("Unexpected error while %s", work)
