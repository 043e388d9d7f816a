"""What a section of the benchmark yields: a heading, and then the rows of a table."""

from collections.abc import AsyncIterator, Sequence

type Rows = AsyncIterator[Sequence[str]]


def microseconds(seconds: float) -> str:
    """Return a short time as it stands in a table."""
    return f"{seconds * 1e6:,.0f} µs"


def milliseconds(seconds: float) -> str:
    """Return a longer time as it stands in a table."""
    return f"{seconds * 1e3:.1f} ms"
