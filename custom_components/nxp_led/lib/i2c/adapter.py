"""One Linux I²C adapter, through smbus2. Its methods block, and must not overlap."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from ctypes import c_char
import errno
import math
import time
from typing import NamedTuple

from smbus2 import I2cFunc, SMBus, i2c_msg

from ..adapter_recognition.discovery import (
    adapter_name,
    adapter_number,
    route,
    route_of,
)
from ..adapter_recognition.identity import Identity, adapter_numbers, identify
from ..adapter_recognition.location import is_named_by_user, is_present
from ..errors import BusError, BusMovedError, Cause, TransferRefusedError
from .bursts import Limits
from .quirks import Quirks

MAX_MESSAGES = 42
SMBUS_REGISTERS = 32

# If one attempt in ten fails, all eight fail once in a hundred million transfers.
ATTEMPTS = 8
# No new attempt starts after this many seconds, since other chips are waiting.
RETRY_SECONDS = 0.5

I2C_M_IGNORE_NAK = 0x1000
# A Pi's own adapter sets the mangling flag, yet stops at a NAK. Bit-banged adapters do
# go on, and they can be told apart because they also offer NOSTART.
IGNORES_NAK = I2cFunc.I2C | I2cFunc.PROTOCOL_MANGLING | I2cFunc.NOSTART
NEEDED = I2cFunc.SMBUS_READ_BYTE | I2cFunc.SMBUS_I2C_BLOCK


class Message(NamedTuple):
    """Bytes for one address."""

    address: int
    data: bytes
    ignore_nak: bool = False


class Adapter:
    """An adapter that opens when it is needed, and learns its limits from refusals.

    The object stands for one adapter under one number, and refuses to open any other.
    While an adapter is open, Linux gives its number to no other.
    """

    def __init__(
        self, path: str, number: int, identity: Identity | None = None
    ) -> None:
        """Open nothing yet. With no identity, any adapter of this number will do."""
        self.path = path
        self.number = number
        self.identity = identity
        self.name: str | None = None
        self.plain_i2c = False
        self.ignores_nak = False
        self.joins_messages = True
        """Whether one transfer can hold several messages."""
        self.joins_chips = True
        """Whether those messages can be for different addresses."""
        self.plain_reads = True
        """Whether registers are read by a write and a read, not as an SMBus block."""
        self.transfers = 0
        self.retries = 0
        self.seconds_in_use = 0.0
        self.busy_since = math.inf
        """When the job or the transfer that is under way began."""
        self.on_adapters_changed: Callable[[], object] = lambda: None
        """Called from `locate`, in its thread, when adapters have come or gone."""
        self._numbers_seen: list[int] = []
        self._quirks = Quirks()
        self._smbus: SMBus | None = None

    @property
    def limits(self) -> Limits:
        """What one transfer can hold, as far as is known."""
        # The first byte of a write is the control byte.
        registers = (
            self._quirks.longest_write - 1 if self.plain_i2c else SMBUS_REGISTERS
        )
        return Limits(registers, self.joins_messages)

    @property
    def is_open(self) -> bool:
        """Whether a file descriptor is held."""
        return self._smbus is not None

    def is_unplugged(self) -> bool:
        """Tell whether the adapter is gone. Any thread may ask, at any time."""
        if self.identity:
            return identify(self.number) != self.identity
        return not route_of(self.path)

    def locate(self, path: str) -> None:
        """Fail unless a chip's own path still leads to this adapter.

        An adapter that has been unplugged is closed. Until that happens, Linux
        recognises nothing on its USB hub.
        """
        # Every check of a chip comes through here, so watching costs no wake-up.
        seen, self._numbers_seen = self._numbers_seen, adapter_numbers()
        changed = seen != self._numbers_seen
        try:
            self._use_path(path)
        except BusMovedError:
            # This error has the adapter looked for anew in any case.
            changed = False
            raise
        finally:
            if changed:
                self.on_adapters_changed()

    def _use_path(self, path: str) -> None:
        with suppress(BusError):
            if self.is_open and adapter_number(path) == self.number:
                self.path = path
                return
        self.close()
        self._confirm(path)
        self.path = path

    def _confirm(self, path: str) -> None:
        """Raise BusError unless a path leads to this adapter.

        The error is a BusMovedError if the chip's bus may be found by looking anew.
        """
        try:
            number = adapter_number(path)
            # A container keeps the node of an adapter that is gone.
            if (identity := identify(number)) is None and self.identity:
                raise BusError(Cause.BUS_MISSING)
        except BusError as err:
            if (
                self.identity
                and not is_named_by_user(path)
                and is_present(self.identity)
            ):
                raise BusMovedError from err
            raise
        if number != self.number or self.identity not in (None, identity):
            raise BusMovedError

    def open(self) -> SMBus:
        """Open the adapter unless it is open."""
        if self._smbus is not None:
            return self._smbus
        # Opening some other kind of device can have effects of its own.
        self._confirm(self.path)
        smbus = SMBus()
        try:
            self._open_node(smbus)
        except BusError:
            smbus.close()
            raise
        self.name = adapter_name(self.number)
        self._quirks = Quirks.of(adapter_name(route(self.number)[-1]), smbus.funcs)
        self.plain_i2c = bool(smbus.funcs & I2cFunc.I2C)
        self.ignores_nak = smbus.funcs & IGNORES_NAK == IGNORES_NAK
        if self._quirks.may_hang_on_two_addresses:
            self.joins_chips = False
        if not self.plain_i2c:
            self.joins_messages = self.joins_chips = self.plain_reads = False
        self._smbus = smbus
        return smbus

    def _open_node(self, smbus: SMBus) -> None:
        try:
            smbus.open(self.path)
        except PermissionError as err:
            raise BusError(Cause.PERMISSION_DENIED) from err
        except OSError as err:
            raise BusError(Cause.BUS_MISSING) from err
        # Only now is the number safe from being handed to another adapter.
        self._confirm(self.path)
        if not smbus.funcs:
            # An i2c-tiny-usb has been unplugged, and Linux still has its node.
            raise BusError(Cause.BUS_MISSING)
        if smbus.funcs & NEEDED != NEEDED:
            raise BusError(Cause.ADAPTER_TOO_SIMPLE)

    def close(self) -> None:
        """Close the adapter if it is open."""
        if self._smbus is not None:
            self._smbus.close()
            self._smbus = None

    def claim(self, address: int) -> None:
        """Fail if a kernel driver owns the address, which I2C_RDWR would not notice."""

        def select(smbus: SMBus) -> None:
            # smbus2 has no public method for this. It would also skip the ioctl if it
            # remembered the address from last time.
            smbus.address = None
            try:
                smbus._set_address(address)  # type: ignore[attr-defined]  # noqa: SLF001
            except OSError as err:
                if err.errno == errno.EBUSY:
                    raise BusError(Cause.KERNEL_DRIVER) from err
                raise

        self._retry(select)

    def answers(self, address: int, attempts: int = ATTEMPTS) -> bool:
        """Tell whether a device answers a plain read, which changes nothing in it."""
        self.claim(address)
        return self._acknowledged(lambda smbus: smbus.read_byte(address), attempts)

    def acknowledges(self, address: int) -> bool:
        """Tell whether a device answers its bare address, without a read."""
        self.claim(address)
        return self._acknowledged(lambda smbus: smbus.write_quick(address), 2)

    def read(self, address: int, control: int, length: int) -> bytes:
        """Read up to 32 registers, from the one that a control byte selects."""

        def receive(smbus: SMBus) -> bytes:
            request = i2c_msg.write(address, [control])
            reply = i2c_msg.read(address, length)
            if self._quirks.may_jam_on_write_and_read:
                # The chips keep their register pointer over a STOP.
                smbus.i2c_rdwr(request)
                smbus.i2c_rdwr(reply)
                return bytes(reply)
            if self.plain_reads:
                try:
                    smbus.i2c_rdwr(request, reply)
                except OSError as err:
                    if not self._is_refusal(err):
                        raise
                    # An early CP2112 refuses the pair, before anything is sent.
                    self.plain_reads = False
                else:
                    return bytes(reply)
            return bytes(self.open().read_i2c_block_data(address, control, length))

        return self._transfer(receive)

    def read_on(self, address: int) -> int:
        """Read one byte from wherever a chip's register pointer stands."""
        return self._transfer(lambda smbus: smbus.read_byte(address))

    def write(self, messages: Sequence[Message], attempts: int = ATTEMPTS) -> None:
        """Send messages, in one transfer where the adapter can join them.

        A retry sends every byte again, so it also mends a half-written burst.
        """
        self.open()
        if self.joins_messages or len(messages) == 1:
            self._transfer(lambda smbus: self._send(smbus, messages), attempts)
        else:
            for message in messages:
                self.write([message], attempts)

    def _send(self, smbus: SMBus, messages: Sequence[Message]) -> None:
        if not self.plain_i2c:
            ((address, data, _),) = messages
            smbus.write_i2c_block_data(address, data[0], list(data[1:]))
            return
        joined = []
        for address, data, ignore_nak in messages:
            flags = I2C_M_IGNORE_NAK if ignore_nak else 0
            buffer = (c_char * len(data)).from_buffer_copy(data)
            joined.append(i2c_msg(address, flags, len(data), buffer))
        try:
            smbus.i2c_rdwr(*joined)
        except OSError as err:
            if len(messages) == 1 or not self._is_refusal(err):
                raise
            self.joins_chips = False
            if len({message.address for message in messages}) == 1:
                self.joins_messages = False
            raise TransferRefusedError from err

    def _is_refusal(self, error: OSError) -> bool:
        """Tell whether an error shows a limit of the adapter.

        An i2c-tiny-usb that has been unplugged gives the same error for every transfer.
        So open the adapter again, which raises BusError if it is gone.
        """
        if error.errno not in (errno.EINVAL, errno.EOPNOTSUPP):
            return False
        self.close()
        self.open()
        return True

    def _acknowledged(self, attempt: Callable[[SMBus], object], attempts: int) -> bool:
        try:
            self._transfer(attempt, attempts)
        except BusError as err:
            if err.cause is not Cause.NO_ANSWER:
                raise
            return False
        return True

    def _transfer[T](
        self, attempt: Callable[[SMBus], T], attempts: int = ATTEMPTS
    ) -> T:
        def counted(smbus: SMBus) -> T:
            self.transfers += 1
            return attempt(smbus)

        return self._retry(counted, attempts)

    def _retry[T](self, attempt: Callable[[SMBus], T], attempts: int = ATTEMPTS) -> T:
        deadline = time.monotonic() + RETRY_SECONDS
        while True:
            self.busy_since = began = time.monotonic()
            smbus = self.open()
            try:
                return attempt(smbus)
            except OSError as err:
                # A silent chip and an unplugged adapter give the same errors. So close
                # the adapter: opening it again fails only if it has been unplugged.
                self.close()
                attempts -= 1
                if not attempts or time.monotonic() > deadline:
                    raise BusError(self._quirks.cause_of(err)) from err
                self.retries += 1
            finally:
                self.seconds_in_use += time.monotonic() - began
