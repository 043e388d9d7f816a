"""The channels that each value of the CHASE register enables."""

from collections.abc import Iterable, Iterator

CHANNELS = range(24)


def _inward(width: int) -> Iterator[range]:
    """Yield blocks of the lower half that move to the middle, then shrink into it."""
    half = CHANNELS[:12]
    for first in half[::width]:
        yield half[first : first + width]
    for rest in (2, 1):
        if rest < width:
            yield half[-rest:]


def _patterns() -> Iterator[Iterable[int]]:
    """Yield the patterns in the order of their codes."""
    yield CHANNELS
    yield ()
    for stride in (2, 3):
        for first in reversed(range(stride)):
            yield CHANNELS[first::stride]
    for width in range(1, 7):
        for first in CHANNELS[::width]:
            yield CHANNELS[first : first + width]
    for width in range(1, 5):
        for block in _inward(width):
            yield [*block, *(CHANNELS[-1] - channel for channel in block)]
    for channel in CHANNELS:
        yield CHANNELS[: channel + 1]
    for channel in reversed(CHANNELS):
        yield CHANNELS[channel:]


PATTERNS = tuple(frozenset(pattern) for pattern in _patterns())


def enables(code: int, channel: int) -> bool:
    """Return whether a code lets a channel light. Reserved codes let none."""
    return code < len(PATTERNS) and channel in PATTERNS[code]
