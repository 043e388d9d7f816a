"""Telling adapters apart by what lasts through a reboot and a replug.

An adapter's number does not last: Linux hands numbers out in the order that adapters
appear. The facts here come from sysfs, and everything here blocks.
"""

import os
from pathlib import PurePath
import re
from typing import NamedTuple, Self

from .discovery import CHANNEL_NAME, SYSFS, adapter_name, is_display, read_attribute

# The part of a sysfs path that leads to a USB device, such as /usb1/1-1/1-1.2. The
# number of the USB bus, 1 in that example, can differ from one boot to the next.
_USB_DEVICE = re.compile(r"/usb\d+(?:/\d+-(?P<port>[\d.]+))+(?=/)")
# Linux counts some controllers as they appear, as in xhci-hcd.0.auto.
_AUTOMATIC_ID = re.compile(r"\.\d+\.auto\b")
_DEVICES = "/sys/devices/"
_SEPARATOR = "|"


class Identity(NamedTuple):
    """What an adapter is, and where it is connected."""

    product: str
    """A USB adapter's vendor and product ids, or any other adapter's name."""
    parent: str
    """The device that it hangs on: a USB controller, or a part of the board."""
    port: str = ""
    """The USB port, such as 1.2 for port 2 of a hub in port 1."""
    channels: str = ""
    """The address and channel of each multiplexer on the way, such as 0077/3."""
    serial: str = ""
    """A USB adapter's serial number, if it has one."""

    @property
    def is_usb(self) -> bool:
        """Whether it is a USB adapter, or a multiplexer's channel behind one."""
        return bool(self.port)

    @property
    def is_display(self) -> bool:
        """Whether it leads to a monitor's connector."""
        return is_display(self.product)

    @property
    def is_gpio(self) -> bool:
        """Whether i2c-gpio makes it from two ordinary pins."""
        # An overlay's bus is named after its device, which hangs on no other.
        return "i2c-gpio" in self.product or self.parent == f"platform/{self.product}"

    def as_text(self) -> str:
        """Return the form in which an entry stores it."""
        return _SEPARATOR.join(self)

    @classmethod
    def from_text(cls, text: str) -> Self:
        """Read the stored form."""
        product, parent, port, channels, serial, *_ = *text.split(_SEPARATOR), *[""] * 4
        return cls(product, parent, port, channels, serial)

    def fits(self, present: Identity | None) -> bool:
        """Tell whether an adapter is this one, and is connected where it was."""
        return present is not None and self in (present, present._replace(serial=""))

    def shares_serial_with(self, other: Identity) -> bool:
        """Tell whether two adapters in different ports report one serial number."""
        return (
            bool(self.serial)
            and (self.product, self.serial) == (other.product, other.serial)
            and (self.parent, self.port) != (other.parent, other.port)
        )


def identify(number: int) -> Identity | None:
    """Return an adapter's identity, or None if it is gone or there is no sysfs."""
    name = adapter_name(number)
    try:
        link = os.readlink(f"{SYSFS}/i2c-{number}")
        # The link leads to <the adapter's folder>/i2c-dev/i2c-N.
        folder = PurePath(os.path.normpath(f"{SYSFS}/{link}")).parent.parent
        if channel := CHANNEL_NAME.match(name or ""):
            return _channel_identity(folder, channel)
    except OSError:
        return None
    if usb := _USB_DEVICE.search(str(folder)):
        return _usb_identity(usb)
    if name is None:
        return None
    # The name tells apart the adapters of a device that has several.
    return Identity(_plain(name), str(folder.parent).removeprefix(_DEVICES))


def adapter_numbers() -> list[int]:
    """Return the numbers of all adapters, with those that have no device node."""
    try:
        return sorted(int(name.removeprefix("i2c-")) for name in os.listdir(SYSFS))
    except OSError:
        return []


def identify_all() -> dict[int, Identity]:
    """Return every adapter by its number."""
    return {n: found for n in adapter_numbers() if (found := identify(n))}


def _channel_identity(folder: PurePath, channel: re.Match[str]) -> Identity | None:
    if (parent := identify(int(channel["parent"]))) is None:
        return None
    # A multiplexer is named after its parent's number and its address, as in 1-0077.
    multiplexer = re.sub(
        r"^\d+-", "", PurePath(os.readlink(folder / "mux_device")).name
    )
    channels = f"{parent.channels} {multiplexer}/{channel['channel']}"
    return parent._replace(channels=channels.strip())


def _usb_identity(usb: re.Match[str]) -> Identity | None:
    controller, device = usb.string[: usb.start()], usb.string[: usb.end()]
    vendor, product, serial = (
        read_attribute(f"{device}/{name}")
        for name in ("idVendor", "idProduct", "serial")
    )
    if vendor is None or product is None:
        return None
    return Identity(
        f"{vendor}:{product}",
        _AUTOMATIC_ID.sub("", controller.removeprefix(_DEVICES)),
        port=usb["port"],
        serial=_plain(serial or ""),
    )


def _plain(text: str) -> str:
    """Keep text that a device chose from breaking the stored form."""
    return text.replace(_SEPARATOR, " ")
