"""Finding a remembered adapter, whatever number it has now.

The first of these that applies decides:

1. A path that the user named, such as a udev link, is obeyed. So is any path if no
   adapter is remembered, or if there is no sysfs.
2. The adapter is connected where it was.
3. Just one adapter has its serial number.
4. One adapter is more like it than any other, and is not known to be another adapter.
   This is a guess, which `likeness.py` makes.

Otherwise it is not found. Everything here blocks.
"""

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
import os
from typing import NamedTuple

from ..errors import BusError, Cause
from .discovery import NUMBERED_PATH, adapter_number, find_adapters, route, route_of
from .identity import Identity, identify, identify_all
from .likeness import best_match, clues, contradicts

type Present = Mapping[int, Identity]


class Evidence(IntEnum):
    """Why an adapter is taken to be the right one. The strongest reason is lowest."""

    NOT_MOVED = 0
    """The remembered adapter is connected where it was."""
    SAME_SERIAL = 1
    """An adapter in another USB port has the remembered serial number."""
    PATH = 2
    """A path that the user named leads there, or no adapter is remembered."""
    BEST_MATCH = 3
    """The remembered adapter is nowhere, and this one is the most like it."""


class Memory(NamedTuple):
    """What is remembered of the adapter that a chip was last reached on."""

    path: str
    adapter: Identity | None
    serial: str | None = None
    """The serial number that it reported, where `adapter` has none. None if unknown.

    This is empty for an adapter without one, and otherwise one that others have too.
    """
    similar: tuple[Identity, ...] = ()
    """Adapters that could be mistaken for it, and were connected at the same time."""
    former: tuple[Identity, ...] = ()
    """The adapters that the chip was on before, the earliest first."""

    @property
    def seen_as(self) -> Identity | None:
        """The adapter with the serial number that it reported, trusted or not."""
        if self.adapter and self.serial:
            return self.adapter._replace(serial=self.serial)
        return self.adapter


class KnownAdapters(NamedTuple):
    """What all entries remember, as seen from the one whose adapter is looked for."""

    own: Memory
    same_address: Sequence[Memory]
    """The adapters of other chips at the same address, which cannot be this one."""
    other_addresses: Sequence[Memory]
    """The adapters of chips at other addresses, which can."""

    @property
    def lookalikes(self) -> set[Identity]:
        """The adapters that are like the remembered one, but known to be others."""
        seen = (*self.own.similar, *(each.seen_as for each in self.same_address))
        return _similar(self.own.seen_as, seen)

    def may_be_anothers(self, adapter: Identity) -> bool:
        """Tell whether another entry has a better reason to know an adapter."""
        if any(adapter in each.former for each in self.same_address):
            return True
        on_it = [each for each in self.other_addresses if each.seen_as == adapter]
        came_from_ours = any(self.own.seen_as in each.former for each in on_it)
        return bool(on_it) and not came_from_ours


class Location(NamedTuple):
    """Where an adapter is just now."""

    path: str
    route: list[int]
    """Its number, then those of the adapters that multiplexers join it to."""
    identity: Identity | None
    """What to remember it by, which leaves out a serial number that others have too."""
    evidence: Evidence
    seen_as: Identity | None
    """Its whole identity. Both are None without sysfs."""
    similar: frozenset[Identity]
    """The other adapters that could be mistaken for it once it has moved."""

    @property
    def has_moved(self) -> bool:
        """Whether the remembered adapter is not where it was."""
        return self.evidence in (Evidence.SAME_SERIAL, Evidence.BEST_MATCH)


def is_named_by_user(path: str) -> bool:
    """Tell a path such as a udev link from one that Linux has numbered."""
    return not NUMBERED_PATH.fullmatch(path) or os.path.islink(path)


def is_present(identity: Identity) -> bool:
    """Tell whether an adapter is connected, under any number."""
    return len(_certain_numbers(Memory("", identity), identify_all())) == 1


def locate(path: str, remembered: Identity | None) -> Location:
    """Return where an adapter is, without a guess. Raises BusError."""
    if location := _locate(Memory(path, remembered), identify_all()):
        return location
    raise BusError(Cause.BUS_MISSING)


def find(known: KnownAdapters) -> Location:
    """Return where an adapter is, if need be by a guess. Raises BusError."""
    return _find(known, identify_all())


def find_all(entries: Iterable[KnownAdapters]) -> list[Location | None]:
    """Return where each adapter is, or None for one that cannot be found.

    Unlike `find`, this also finds an adapter whose udev link is missing. After a
    replug, the link appears a moment later than the adapter does.
    """
    present = identify_all()

    def find_one(known: KnownAdapters) -> Location | None:
        try:
            return _find(known, present)
        except BusError:
            return _follow(known.own, present)

    return [find_one(known) for known in entries]


def find_former(known: KnownAdapters) -> list[Location]:
    """Return the former adapters that are back where they were, the earliest first."""
    memory, others, present = known.own, known.lookalikes, identify_all()
    # If a lookalike has moved, it could be what is connected there now.
    if is_named_by_user(memory.path) or others.difference(present.values()):
        return []
    found = (
        _follow(Memory(memory.path, former, former.serial), present)
        for former in memory.former
        if former in present.values() and former not in others
    )
    return [location for location in found if location]


def may_have_moved_in(known: KnownAdapters, adapter: Identity | None) -> bool:
    """Tell whether what is in a USB socket could be another entry's lost adapter."""
    if not (adapter and adapter.is_usb) or adapter == known.own.seen_as:
        return False
    theirs = {each.seen_as for each in (*known.same_address, *known.other_addresses)}
    return bool(_similar(adapter, theirs).difference(identify_all().values()))


def _find(known: KnownAdapters, present: Present) -> Location:
    memory = known.own
    shared = {each.serial for each in (*known.same_address, *known.other_addresses)}
    if memory.adapter and (serial := memory.adapter.serial) and serial in shared:
        # Another entry has seen this serial number on two adapters.
        blank = memory.adapter._replace(serial="")
        memory = memory._replace(adapter=blank, serial=serial)
    return _locate(memory, present) or _guess(known, present)


def _guess(known: KnownAdapters, present: Present) -> Location:
    path, remembered, others = known.own.path, known.own.seen_as, known.lookalikes
    assert remembered is not None
    candidates = {n: each for n, each in present.items() if each not in others}
    if not any(clues(remembered, each) for each in candidates.values()):
        # If the old path leads nowhere, this raises the plainer error.
        adapter_number(path)
    old_number = next(iter(route_of(path)), None)
    missing = others.difference(present.values())
    number = best_match(remembered, old_number, candidates, missing)
    if number is None or known.may_be_anothers(present[number]):
        raise BusError(Cause.ADAPTER_UNKNOWN)
    if (node := _node_among([number], path)) is None:
        raise BusError(Cause.NO_DEVICE_NODE)
    return _location(*node, Evidence.BEST_MATCH, present)


def _locate(memory: Memory, present: Present) -> Location | None:
    """Return where an adapter is, or None if that would take a guess."""
    if memory.adapter and present and not is_named_by_user(memory.path):
        location = _follow(memory, present)
        if location is None and len(_certain_numbers(memory, present)) == 1:
            raise BusError(Cause.NO_DEVICE_NODE)
        return location
    number = adapter_number(memory.path)
    if number not in present and identify(number):
        # It has appeared since sysfs was listed, and could be any adapter.
        raise BusError(Cause.BUS_MISSING)
    stayed = _is_where_it_was(memory, present.get(number))
    evidence = Evidence.NOT_MOVED if stayed else Evidence.PATH
    return _location(memory.path, number, evidence, present)


def _similar(ours: Identity | None, among: Iterable[Identity | None]) -> set[Identity]:
    return {e for e in among if ours and e and e != ours and not contradicts(ours, e)}


def _is_where_it_was(memory: Memory, adapter: Identity | None) -> bool:
    if memory.adapter is None or adapter is None:
        return False
    return memory.adapter.fits(adapter) and memory.serial in (None, adapter.serial)


def _certain_numbers(memory: Memory, present: Present) -> list[int]:
    """Return the adapters that are where it was, or else have its serial number."""
    if (remembered := memory.adapter) is None:
        return []
    if stayed := [n for n, each in present.items() if _is_where_it_was(memory, each)]:
        return stayed
    moved = [
        number
        for number, each in present.items()
        if remembered.shares_serial_with(each) and each.channels == remembered.channels
    ]
    return moved if len(moved) == 1 else []


def _node_among(numbers: list[int], path: str) -> tuple[str, int] | None:
    """Return the path and number of one of the adapters.

    If there are several adapters, only the known path will do.
    """
    # In a container, the number in a node's name need not be the adapter's.
    candidates = [path, *find_adapters()] if len(numbers) == 1 else [path]
    for candidate in candidates:
        if (found := route_of(candidate)) and found[0] in numbers:
            return candidate, found[0]
    return None


def _follow(memory: Memory, present: Present) -> Location | None:
    """Return where the remembered adapter is, if it is there and has a device node."""
    if not (node := _node_among(_certain_numbers(memory, present), memory.path)):
        return None
    path, number = node
    stayed = _is_where_it_was(memory, present[number])
    evidence = Evidence.NOT_MOVED if stayed else Evidence.SAME_SERIAL
    location = _location(path, number, evidence, present)
    if memory.adapter and not memory.adapter.serial:
        # A serial number that was once seen on two adapters is never trusted again.
        return location._replace(identity=memory.adapter)
    return location


def _location(path: str, number: int, evidence: Evidence, present: Present) -> Location:
    if (seen_as := present.get(number)) is None:
        return Location(path, route(number), None, evidence, None, frozenset())
    shared = any(map(seen_as.shares_serial_with, present.values()))
    identity = seen_as._replace(serial="") if shared else seen_as
    similar = frozenset(_similar(seen_as, present.values()))
    return Location(path, route(number), identity, evidence, seen_as, similar)
