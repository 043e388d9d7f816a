"""The Linux adapter drivers that are simulated, and what each cannot do.

tests/kernel/test_simulator.py compares the USB ones and i2c-gpio with the real drivers.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
import errno

from .wire import Message

CP2112_LONGEST_WRITE = 61
CP2112_LONGEST_WRITE_BEFORE_READ = 16
CP2112_LONGEST_READ = 512


def _anything(_messages: Sequence[Message]) -> bool:
    return True


def _no_early_read(messages: Sequence[Message]) -> bool:
    return not any(message.read for message in messages[:-1])


def _no_empty_message(messages: Sequence[Message]) -> bool:
    return all(message.data for message in messages)


def _no_empty_read(messages: Sequence[Message]) -> bool:
    return all(message.data for message in messages if message.read)


def _one_exchange(messages: Sequence[Message]) -> bool:
    """Allow one message, or a write and then a read of the same device."""
    match messages:
        case [_]:
            return True
        case [Message(read=False) as write, Message(read=True) as read]:
            return write.address == read.address
        case _:
            return False


def _one_message(messages: Sequence[Message]) -> bool:
    return len(messages) == 1


def _any_length(_messages: Sequence[Message]) -> int | None:
    return None


def _cp2112_length_error(messages: Sequence[Message]) -> int | None:
    first, last = messages[0], messages[-1]
    if not last.read:
        if not last.data:
            # The driver passes this on, and the bridge stays idle.
            return errno.EAGAIN
        fits = len(last.data) <= CP2112_LONGEST_WRITE
    else:
        fits = 0 < len(last.data) <= CP2112_LONGEST_READ and (
            first.read or len(first.data) <= CP2112_LONGEST_WRITE_BEFORE_READ
        )
    return None if fits else errno.EINVAL


@dataclass(frozen=True, slots=True, kw_only=True)
class Kind:
    """How one adapter driver behaves."""

    name: str
    funcs: int
    address_nak: int
    """The error when nothing acknowledges an address."""
    data_nak: int | None
    """The error when nothing acknowledges a later byte, or None if that is ignored."""
    supports: Callable[[Sequence[Message]], bool] = _anything
    """Whether it can make a transfer. If not, it gives EOPNOTSUPP and sends nothing."""
    supports_plain: Callable[[Sequence[Message]], bool] = _anything
    """A further limit on I2C_RDWR, which does not apply to SMBus calls."""
    length_error: Callable[[Sequence[Message]], int | None] = _any_length
    """The error for a transfer that is too long or too short. Nothing is sent."""
    cuts_writes_at: int | None = None
    """A longer write gets this many bytes out, and then fails with EIO."""
    sends_bare_addresses: bool = True
    """If not, an empty message does nothing, and a quick write carries a zero."""
    address_tries: int = 1
    """How often it sends an address that nothing answers, each time with a STOP."""
    repeats_start: bool = True
    """If not, the write and the read of a pair are two transfers."""
    jams: bool = False
    """After a NAK in the write of a pair, every transfer fails until a replug."""
    reads_blocks: bool = True
    """If not, an SMBus block read sends its command and never starts to read."""
    one_address: bool = False
    """A transfer may have only one address. It gives EINVAL on reaching a second.

    That can leave a real bus hung, so the integration must never cause it.
    """
    honours_ignore_nak: bool = False
    unplugged_error: int = errno.ENODEV
    asks_for_funcs: bool = False
    """It asks its device for `funcs` each time, and so reports none once unplugged."""


KINDS = {
    # Its `funcs` promise protocol mangling, yet the controller cannot ignore a NAK.
    "bcm2835": Kind(
        name="bcm2835 (i2c@7e804000)",
        funcs=0x0EFF000D,
        address_nak=errno.EREMOTEIO,
        data_nak=errno.EIO,
        supports=_no_early_read,
    ),
    "designware": Kind(
        name="Synopsys DesignWare I2C adapter",
        funcs=0x0F7E0003,
        address_nak=errno.EREMOTEIO,
        data_nak=errno.EREMOTEIO,
        supports=_no_empty_message,
        one_address=True,
    ),
    "i2c-gpio": Kind(
        name="i2c-gpio0",
        funcs=0x0FFF801F,
        address_nak=errno.ENXIO,
        data_nak=errno.EIO,
        address_tries=4,
        honours_ignore_nak=True,
    ),
    "cp2112": Kind(
        name="CP2112 SMBus Bridge on hidraw0",
        funcs=0x0FFE8001,
        address_nak=errno.ETIMEDOUT,
        data_nak=errno.ETIMEDOUT,
        supports=_one_exchange,
        length_error=_cp2112_length_error,
    ),
    "mcp2221": Kind(
        name="MCP2221 usb-i2c bridge",
        funcs=0x0FFF8001,
        address_nak=errno.ENXIO,
        data_nak=errno.ENXIO,
        supports=_one_exchange,
        cuts_writes_at=60,
        sends_bare_addresses=False,
        jams=True,
        reads_blocks=False,
    ),
    # With its stock firmware, which looks only at the acknowledge of an address.
    "i2c-tiny-usb": Kind(
        name="i2c-tiny-usb at bus 001 device 004",
        funcs=0x8EFF0001,
        address_nak=errno.ENXIO,
        data_nak=None,
        supports=_no_empty_read,
        unplugged_error=errno.EIO,
        asks_for_funcs=True,
    ),
    "i801": Kind(
        name="SMBus I801 adapter at efa0",
        funcs=0x0F7F0008,
        address_nak=errno.ENXIO,
        data_nak=errno.ENXIO,
    ),
    # The HDMI port of a Raspberry Pi 4. Its `funcs` look like those of i2c-gpio.
    "brcmstb": Kind(
        name="fef04500.i2c",
        funcs=0x0EFF001D,
        address_nak=errno.EREMOTEIO,
        data_nak=errno.EREMOTEIO,
        honours_ignore_nak=True,
    ),
}
KINDS["cp2112-rev1"] = replace(
    KINDS["cp2112"], supports_plain=_one_message, repeats_start=False
)
# The kinds that a board has on its header pins or its memory bus.
BOARD_CONTROLLERS = ("bcm2835", "designware", "i801")
