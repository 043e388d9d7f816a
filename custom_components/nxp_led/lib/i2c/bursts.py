"""Cutting the difference between two register images into bursts.

An image is the bytes of all of a chip's registers. A burst is one write to adjoining
registers: a control byte, which selects the first, and then their new values.
"""

from collections.abc import Callable
from typing import NamedTuple

# A burst runs on across up to this many unchanged registers. That costs little more
# than a second message, and keeps any change to a four-channel chip within one burst.
LONGEST_GAP = 5

# Takes a control byte and a length, and returns the registers from there on.
type Read = Callable[[int, int], bytes]


class Limits(NamedTuple):
    """What one transfer on an adapter can hold."""

    registers: int
    """How many registers fit in one burst."""
    one_stop: bool
    """Whether several bursts can share a STOP."""
    bridges: bool = True
    """Whether a burst may run across registers that do not change."""


class Step(NamedTuple):
    """Bursts that go out together. Each is a control byte, then its registers."""

    bursts: list[bytes]
    pause: float = 0.0
    """Seconds to wait before the next step."""


class Plan(NamedTuple):
    """The writes that make a chip hold an image."""

    steps: list[Step]
    image: bytes
    """What the registers hold afterwards."""


def changed_bursts(
    old: bytes | None,
    new: bytes,
    registers: range,
    increment: int,
    limits: Limits,
) -> list[bytes]:
    """Return the bursts that turn a run of registers from `old` into `new`.

    `increment` is the control byte's auto-increment flag. Where the range has a
    step, registers come in sets of that many, and no burst splits a set.
    """
    first, stop, width = registers.start, registers.stop, registers.step
    if old is not None and old[first:stop] == new[first:stop]:
        return []
    # A chip changes its outputs at the STOP. If bursts cannot share one, half a colour
    # would show between them, so one long burst is sent instead.
    longest_gap = LONGEST_GAP if limits.one_stop else limits.registers
    if not limits.bridges:
        longest_gap = 0

    spans: list[list[int]] = []
    for start in registers:
        end = start + width
        if old is not None and old[start:end] == new[start:end]:
            continue
        if (
            spans
            and start - spans[-1][1] <= longest_gap
            and end - spans[-1][0] <= limits.registers
        ):
            spans[-1][1] = end
        else:
            spans.append([start, end])
    return [bytes([increment | start]) + new[start:end] for start, end in spans]


def wire_size(old: bytes, new: bytes) -> int:
    """Estimate how many bytes a change takes on the wire, at least one."""
    bursts = changed_bursts(old, new, range(len(new)), 0, Limits(len(new), True))
    return 1 + sum(map(len, bursts))
