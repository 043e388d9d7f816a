"""One chip as a device on the wire: checking, reading and writing it. Methods block."""

from functools import partial
import time
from typing import Protocol

from ..errors import BusError, Cause, TransferRefusedError
from .adapter import Adapter, Message
from .bursts import Limits, Plan, Read
from .strangers import Stranger

# The registers are read up to this many times, until two reads in a row agree.
READS = 4


class Registers(Protocol):
    """What this layer needs to know of a chip."""

    @property
    def readable(self) -> bool:
        """Whether the chip acknowledges and can be read."""

    @property
    def register_names(self) -> tuple[str, ...]:
        """A name for each byte of an image."""

    @property
    def guarded(self) -> int:
        """How many registers, from the first, need a check before they are changed."""

    @property
    def has_pins(self) -> bool:
        """Whether it switches anything but LEDs, which must not be left on."""

    def recognises(self, read: Read) -> bool:
        """Tell, by reads alone, whether a device is such a chip.

        Raises BusError in place of returning False, if the cause has a name.
        """

    def read_image(self, read: Read) -> bytes | None:
        """Read the registers, or return None if the chip's mode rules that out."""

    def drives_nothing(self, image: bytes | None) -> bool:
        """Tell whether a chip with this image drives nothing, as at power-on."""

    def read_inputs(self, read: Read) -> int:
        """Read the pins' levels, one bit for each."""

    def plan(self, old: bytes | None, new: bytes, limits: Limits) -> Plan:
        """Return a safe way from one image, or from an unknown one, to another."""


class I2cDevice:
    """A chip at an address, and its shadow.

    The shadow is the image that the chip is known to hold, or None while that is
    unknown. Only the registers that differ from the shadow are written.
    """

    def __init__(
        self, path: str, address: int, registers: Registers, bridges: bool = True
    ) -> None:
        """Start with nothing known. For `bridges`, see `Limits`."""
        self._bridges = bridges
        self.path = path
        self.address = address
        self.registers = registers
        self.shadow: bytes | None = None
        self.written: bytes | None = None
        """The last image that was written whole. No read or failure changes it."""
        self._stranger = Stranger(address)

    @property
    def drives_nothing(self) -> bool:
        """Whether the latest check has found all outputs off, as at power-on."""
        return self.registers.readable and self.registers.drives_nothing(self.shadow)

    def check(self, adapter: Adapter) -> bool:
        """Bring the shadow up to date, and tell whether the chip had lost its image.

        A write-only chip's shadow becomes unknown, so that its image is sent again.
        """
        expected, self.shadow = self.shadow, None
        adapter.locate(self.path)
        adapter.claim(self.address)
        if not self.registers.readable:
            if not adapter.ignores_nak:
                raise BusError(Cause.NEEDS_IGNORE_NAK)
            if expected is None and adapter.acknowledges(self.address):
                raise BusError(Cause.WRONG_DEVICE)
            return False
        reads = [] if expected is None else [self.read_image(adapter)]
        if reads == [expected]:
            self.shadow = expected
            return False
        self.shadow = self._read_until_sure(adapter, reads)
        return expected not in (None, self.shadow)

    def _identify(self, adapter: Adapter) -> None:
        answers = adapter.answers(self.address)
        if answers and not self._stranger.is_the_chip(
            adapter, self.registers.recognises
        ):
            raise BusError(Cause.WRONG_DEVICE)
        self._stranger = Stranger(self.address)
        if not answers:
            raise BusError(Cause.NO_ANSWER)

    def _read_until_sure(
        self, adapter: Adapter, reads: list[bytes | None]
    ) -> bytes | None:
        """Return the registers, once two reads in a row have given the same.

        One flipped bit could otherwise show a running pump as off already. The chip is
        identified before each read, so that no one burst of noise can garble both. On a
        chip with no pins, one read is enough.

        Noise that flips the same bit of every byte can still be believed, until the
        first check after it has ended.
        """
        while len(reads) < READS:
            self._identify(adapter)
            reads.append(self.read_image(adapter))
            if reads[-2:-1] == reads[-1:] or not self.registers.has_pins:
                return reads[-1]
        raise BusError(Cause.NO_ANSWER)

    def plan(self, adapter: Adapter, image: bytes) -> Plan:
        """Return the writes that make the chip hold an image."""
        limits = adapter.limits
        if not self._bridges:
            limits = limits._replace(bridges=False)
        return self.registers.plan(self.shadow, image, limits)

    def write(self, adapter: Adapter, plan: Plan) -> None:
        """Carry out a plan."""
        ignore_nak = not self.registers.readable
        try:
            for bursts, pause in plan.steps:
                adapter.write(
                    [Message(self.address, burst, ignore_nak) for burst in bursts]
                )
                if pause:
                    time.sleep(pause)
        except TransferRefusedError:
            # The adapter has lowered its limits, and those may need a different plan.
            self.write(adapter, self.plan(adapter, plan.image))
        else:
            self.shadow = self.written = plan.image

    def read_image(self, adapter: Adapter) -> bytes | None:
        """Read the chip's registers, leaving the shadow as it is."""
        return self.registers.read_image(partial(adapter.read, self.address))

    def read_inputs(self, adapter: Adapter) -> int:
        """Read the pins' levels, one bit for each."""
        return self.registers.read_inputs(partial(adapter.read, self.address))
