"""Chases: which places of a row are lit at each step, and one light's place in a row.

A light needs only its place and the time to know whether it is lit. So a row can span
chips and buses with nothing that joins them, and a chip that was away is in step again.
"""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from .effects import COLORLOOP_SECONDS, RAINBOW, EffectClock

STEP_SECONDS = 0.1
LONGEST_ROW = 256
# These fill a row up, and so have a first step. The others only go round.
WIPES = ("wipe", "wipe_reverse")

# A row's chips may each have another Effect speed, so its chase runs on plain time.
_PLAIN_TIME = EffectClock()

type Steps = list[set[int]]


class Place(NamedTuple):
    """Where one light stands in a row, and what runs over that row."""

    pattern: str
    """A chase that fits the row, or RAINBOW."""
    position: int
    length: int
    start: float
    """When the first step began. Only its phase counts, so it may be any time."""
    step_time: float = STEP_SECONDS
    on_effect_clock: bool = False
    """Whether its times are on the chip's effect clock, as the chip light's are."""

    def phase(self, clock: EffectClock, now: float) -> tuple[bool, float]:
        """Tell whether a chase has this place lit, and when its step ends."""
        clock = clock if self.on_effect_clock else _PLAIN_TIME
        step, end = clock.step(now, self.step_time, self.start)
        steps = _chases(self.length)[self.pattern]
        return self.position in steps[step % len(steps)], end

    @property
    def share_lit(self) -> float:
        """The share of a chase's steps in which this place is lit."""
        steps = _chases(self.length)[self.pattern]
        return sum(self.position in step for step in steps) / len(steps)

    def at_speed(self, speed: float, now: float) -> Place:
        """Return this place at another speed, with the pattern where it is just now."""
        steps = _chases(self.length).get(self.pattern)
        done = (
            (now - self.start) / self.step_time % (len(steps) if steps else self.length)
        )
        step_time = usual_step_time(self.pattern, self.length) / speed
        return self._replace(start=now - done * step_time, step_time=step_time)

    def mirrored(self) -> Place:
        """Return the place that this one becomes when its row is turned round."""
        return self._replace(position=self.length - 1 - self.position)

    def colorloop_time(self, clock: EffectClock, now: float) -> float:
        """Return the time at which a colour loop has this place's hue in a rainbow."""
        clock = clock if self.on_effect_clock else _PLAIN_TIME
        steps = (clock.time(now) - self.start) / self.step_time
        return (steps - self.position) / self.length * COLORLOOP_SECONDS


def offered(length: int) -> list[str]:
    """Return the chases that fit a row."""
    return list(_chases(length))


def patterns_for(length: int) -> list[str]:
    """Return all that can run over a row: the chases that fit, and the rainbow."""
    return [*offered(length), RAINBOW]


def usual_step_time(pattern: str, length: int) -> float:
    """Return the seconds for a step, unless an action gives them."""
    # At the pace of a chase, a short row's rainbow would be a strobe.
    return COLORLOOP_SECONDS / length if pattern == RAINBOW else STEP_SECONDS


def nearest(chase: str, fitting: Collection[str]) -> str | None:
    """Return a chase if it fits, or else the widest of its kind that does."""
    if chase in fitting:
        return chase
    kind = chase.rstrip("_0123456789")
    return max((name for name in fitting if name.startswith(kind)), default=None)


@lru_cache(maxsize=64)
def _chases(length: int) -> dict[str, Steps]:
    if length < 2:
        return {}
    found = {"alternate": _every(2, length)}
    if length >= 3:
        found["marquee"] = _every(3, length)
    for width in range(1, min(6, length // 2) + 1):
        found[_named("chase", width)] = [
            set(range(first, min(first + width, length)))
            for first in range(0, length, width)
        ]
    for width in range(1, min(4, (length - 1) // 2) + 1):
        found[_named("implode", width)] = _implode(width, length)
    found["wipe"] = [set(range(lit)) for lit in range(1, length + 1)]
    found["wipe_reverse"] = [
        set(range(dark, length)) for dark in reversed(range(length))
    ]
    return found


def _named(name: str, width: int) -> str:
    return name if width == 1 else f"{name}_{width}"


def _every(nth: int, length: int) -> Steps:
    return [set(range(first, length, nth)) for first in range(nth)]


def _implode(width: int, length: int) -> Steps:
    """Move a block in from each end, and let the two shrink where they meet."""
    middle = (length + 1) // 2
    blocks = [
        range(first, min(first + width, middle)) for first in range(0, middle, width)
    ]
    blocks += [
        range(middle - last, middle) for last in (2, 1) if last < len(blocks[-1])
    ]
    return [_mirrored(block, length) for block in blocks]


def _mirrored(block: Iterable[int], length: int) -> set[int]:
    return {side for position in block for side in (position, length - 1 - position)}


# All that can run over a row. A row of 24 fits every chase.
PATTERNS = tuple(patterns_for(24))
