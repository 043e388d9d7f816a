"""An open adapter: the ioctls of Linux's i2c-dev, turned into messages."""

import ctypes
import errno
from typing import Any

from .adapter import Adapter
from .errors import os_error
from .wire import Message

# From the kernel's i2c-dev.h and i2c.h.
I2C_SLAVE = 0x0703
I2C_FUNCS = 0x0705
I2C_SLAVE_FORCE = 0x0706
I2C_RDWR = 0x0707
I2C_SMBUS = 0x0720
I2C_FUNC_I2C = 0x0001
I2C_M_RD = 0x0001
I2C_M_IGNORE_NAK = 0x1000
SMBUS_QUICK = 0
SMBUS_BYTE = 1
SMBUS_BYTE_DATA = 2
SMBUS_I2C_BLOCK_DATA = 8

MAX_ADDRESS = 0x7F
MAX_MESSAGES = 42


class Descriptor:
    """What the kernel keeps for one open /dev/i2c-N."""

    def __init__(self, adapter: Adapter) -> None:
        """Open the adapter."""
        self.adapter = adapter
        self._generation = adapter.generation
        self._address = 0

    def ioctl(self, request: int, argument: Any) -> None:
        """Carry out a request, whose argument is a number or a C structure."""
        called = self.adapter.clock()
        if self._generation != self.adapter.generation:
            raise os_error(errno.ENODEV)
        if request == I2C_FUNCS:
            argument.value = self.adapter.funcs
        elif request in (I2C_SLAVE, I2C_SLAVE_FORCE):
            self._set_address(argument, force=request == I2C_SLAVE_FORCE)
        elif request == I2C_RDWR:
            self._read_write(argument.msgs[: argument.nmsgs], called)
        elif request == I2C_SMBUS:
            self._smbus(argument, called)
        else:
            raise os_error(errno.ENOTTY)

    def _set_address(self, address: int, *, force: bool) -> None:
        if not 0 <= address <= MAX_ADDRESS:
            raise self.adapter.refuse(errno.EINVAL)
        if address in self.adapter.kernel_owned and not force:
            raise os_error(errno.EBUSY)
        self._address = address

    def _read_write(self, requests: list[Any], called: float) -> None:
        if not 0 < len(requests) <= MAX_MESSAGES:
            raise self.adapter.refuse(errno.EINVAL)
        if not self.adapter.funcs & I2C_FUNC_I2C:
            raise self.adapter.refuse(errno.EOPNOTSUPP)
        messages = [
            Message(
                request.addr,
                read=bool(request.flags & I2C_M_RD),
                data=bytes(request),
                ignore_nak=bool(request.flags & I2C_M_IGNORE_NAK),
            )
            for request in requests
        ]
        if not self.adapter.traits.supports_plain(messages):
            raise self.adapter.refuse(errno.EOPNOTSUPP)
        results = self.adapter.transfer(messages, self._generation, called)
        for request, result in zip(requests, results, strict=True):
            if result.read:
                ctypes.memmove(request.buf, result.data, request.len)

    def _smbus(self, call: Any, called: float) -> None:
        """Spell an SMBus call out as messages, as the kernel's emulation does."""
        read = bool(call.read_write)
        command = bytes([call.command])
        buffer = call.data.contents.block
        # A lone byte is at the start of the buffer; a block follows its length.
        if call.size == SMBUS_QUICK:
            command, start, end = b"", 0, 0
        elif call.size == SMBUS_BYTE:
            command, start, end = (b"", 0, 1) if read else (command, 0, 0)
        elif call.size == SMBUS_BYTE_DATA:
            start, end = 0, 1
        elif call.size == SMBUS_I2C_BLOCK_DATA:
            start, end = 1, 1 + buffer[0]
        else:
            raise self.adapter.refuse(errno.EOPNOTSUPP)

        data = bytes(buffer[start:end])
        messages = [Message(self._address, read, data if read else command + data)]
        if read and command:
            messages.insert(0, Message(self._address, read=False, data=command))
            if (
                call.size == SMBUS_I2C_BLOCK_DATA
                and not self.adapter.traits.reads_blocks
            ):
                self.adapter.transfer(messages[:1], self._generation, called)
                raise os_error(errno.EIO)
        results = self.adapter.transfer(messages, self._generation, called)
        if read:
            buffer[start:end] = results[-1].data
