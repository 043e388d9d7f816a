"""Devices that share addresses with the LED chips and must be left alone."""

from collections.abc import Callable
from functools import partial
from itertools import cycle, islice
from typing import override

from .wire import Device, Message, Write


class OtherDevice(Device):
    """A device that acknowledges everything and always reads the same."""

    def __init__(self, address: int, answer: bytes) -> None:
        """Create a device whose reads repeat `answer`."""
        self.address = address
        self.writes: list[bytes] = []
        self._answer = answer

    @override
    def hears(self, address: int) -> bool:
        return address == self.address

    @override
    def acknowledged(self, message: Message) -> int:
        return message.size

    @override
    def write(self, write: Write) -> None:
        self.writes.append(write.data)

    @override
    def read(self, address: int, count: int) -> bytes:
        return bytes(islice(cycle(self._answer), count))

    @override
    def stop(self) -> None:
        """Do nothing: every byte has had its effect already."""


class Port(OtherDevice):
    """A device with no pointer: any byte written becomes its outputs."""

    @override
    def write(self, write: Write) -> None:
        super().write(write)
        self._answer = write.data[-1:] or self._answer


class RegisterFile(OtherDevice):
    """A device with 256 registers behind a pointer that always advances."""

    def __init__(self, address: int, answer: bytes) -> None:
        """Create a device whose registers start with `answer`."""
        super().__init__(address, answer)
        self._registers = bytearray(answer.ljust(256, b"\x00"))
        self._pointer = 0

    @override
    def write(self, write: Write) -> None:
        super().write(write)
        if write.data:
            self._pointer = write.data[0]
        for value in write.data[1:]:
            self._registers[self._next()] = value

    @override
    def read(self, address: int, count: int) -> bytes:
        return bytes(self._registers[self._next()] for _ in range(count))

    def _next(self) -> int:
        register = self._pointer
        self._pointer = (register + 1) % len(self._registers)
        return register


OTHERS: dict[str, Callable[[int], OtherDevice]] = {
    # With no command to answer, it leaves the data line high.
    "scd4x": partial(OtherDevice, answer=b"\xff"),
    # Its status, then its output and its stored setting, both at half scale.
    "mcp4725": partial(OtherDevice, answer=b"\xc0\x80\x00\x08\x00"),
    "si5351": partial(RegisterFile, answer=b"\x11\xf8\x03"),
    "tca9548a": partial(Port, answer=b"\x00"),
    "pcf8574": partial(Port, answer=b"\xff"),
}
