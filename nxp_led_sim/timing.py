"""Waiting in real time for no longer than was asked."""

import time

# Linux wakes a sleeper late: by its timer slack, and by the time to schedule it.
SPIN = 300e-6


def sleep_exactly(seconds: float) -> None:
    """Sleep for most of a time, and watch the clock for the rest."""
    end = time.monotonic() + seconds
    if seconds > SPIN:
        time.sleep(seconds - SPIN)
    while time.monotonic() < end:
        pass
