"""The output patterns that the 24-channel chips hold for their CHASE register."""

from collections.abc import Iterator

CHANNELS = 24


def _run(first: int, stop: int) -> int:
    return (1 << min(stop, CHANNELS)) - (1 << first)


def _mirrored(first: int, stop: int) -> int:
    return _run(first, stop) | _run(CHANNELS - stop, CHANNELS - first)


def _patterns() -> Iterator[int]:
    """Yield the channels that each code enables, from 00h to 8Fh."""
    middle = CHANNELS // 2
    yield from (0xFFFFFF, 0, 0xAAAAAA, 0x555555, 0x924924, 0x492492, 0x249249)
    for width in range(1, 7):
        for first in range(0, CHANNELS, width):
            yield _run(first, first + width)
    for width in range(1, 5):
        for first in range(0, middle, width):
            yield _mirrored(first, first + width)
        for last in (2, 1):
            if last < width:
                yield _mirrored(middle - last, middle)
    for count in range(1, CHANNELS + 1):
        yield _run(0, count)
    for count in range(1, CHANNELS + 1):
        yield _run(CHANNELS - count, CHANNELS)


# The code for each set of masked channels. Where two codes give one pattern the lower
# is used, so that masking nothing is 00h, which is normal operation.
CHASE_CODES = {
    0xFFFFFF ^ enabled: code for code, enabled in reversed(list(enumerate(_patterns())))
}
