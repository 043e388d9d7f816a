"""Telling another device at a chip's address from the chip itself, seen through noise.

Identifying a device means reading its registers. Each such read sends the register's
number, which some devices take for a write. A plain read sends nothing. So a device
that has failed to be identified is watched with plain reads, and is identified again
only if there is a reason:

| The device                                       | So it is       | Identified again |
|--------------------------------------------------|----------------|------------------|
| has given back just the bytes that it was sent   | a port         | never            |
| has not given the same replies three times       | perhaps noise  | at once          |
| gives plain reads that it has not given twice    | perhaps cured  | at once          |
| is as it was                                     | another device | once an hour     |

All of this is forgotten when the address stops answering. Everything here blocks.
"""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from .adapter import Adapter
from .bursts import Read

SAME_REPLIES = 3
# A plain read gives the next register, as a rule. No chip has this many in a row that
# are alike, so a clean bus cannot look like one that reads as all ones or all zeros.
PLAIN_READS = 32
# Passing noise can leave the plain reads clean, and garble the identification that
# follows. So the same plain reads earn a device this many identifications, not one.
SAME_PLAIN_READS = 2
# This many tries take an hour, at one every 2 s.
LONGEST_SILENCE = 1800


class Stranger:
    """What is known of a device that answers at a chip's address, and is not it."""

    def __init__(self, address: int) -> None:
        """Start with nothing known of the device."""
        self._address = address
        self._replies: list[tuple[int, bytes]] = []
        """Each control byte of the last identification, and what was read after it."""
        self._times = 0
        """How many identifications in a row have had those replies."""
        self._plain_reads: Counter[frozenset[tuple[int, int]]] = Counter()
        """How often each run of plain reads has been seen, as its adjoining bytes."""
        self._tries = 0

    def is_the_chip(self, adapter: Adapter, recognises: Callable[[Read], bool]) -> bool:
        """Identify the device, unless there is no reason to expect another result."""
        if self._is_a_port() or self._is_as_it_was(adapter):
            return False
        replies: list[tuple[int, bytes]] = []

        def read(control: int, length: int) -> bytes:
            data = adapter.read(self._address, control, length)
            replies.append((control, data))
            return data

        # If a read fails, the next try must begin afresh.
        times, self._times = self._times, 0
        if recognises(read):
            return True
        if replies != self._replies:
            self._replies, times = replies, 0
            self._plain_reads.clear()
        self._times = times + 1
        return False

    def _is_a_port(self) -> bool:
        """Tell whether it is like a PCF8574, whose outputs are the last byte sent."""
        return self._times >= SAME_REPLIES and all(
            set(data) == {control} for control, data in self._replies
        )

    def _is_as_it_was(self, adapter: Adapter) -> bool:
        if self._times < SAME_REPLIES:
            return False
        self._tries += 1
        if self._tries % LONGEST_SILENCE == 0:
            self._plain_reads.clear()
        # Single values would not show a burst of 0xFF, if a register holds that too.
        values = [adapter.read_on(self._address) for _ in range(PLAIN_READS)]
        pairs = frozenset(pairwise(values))
        self._plain_reads[pairs] += 1
        return self._plain_reads[pairs] > SAME_PLAIN_READS
