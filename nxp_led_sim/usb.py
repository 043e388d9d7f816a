"""The adapters that are USB devices, and the hub that they share."""

from typing import NamedTuple


class UsbProduct(NamedTuple):
    """How a kind of adapter shows on USB."""

    vendor: str
    product: str
    is_hid: bool


USB_PRODUCTS = {
    "cp2112": UsbProduct("10c4", "ea90", is_hid=True),
    "cp2112-rev1": UsbProduct("10c4", "ea90", is_hid=True),
    "mcp2221": UsbProduct("04d8", "00dd", is_hid=True),
    "i2c-tiny-usb": UsbProduct("0403", "c631", is_hid=False),
}

# Each socket's controller and port. Linux calls them 1-1, 1-2, 3-1 and 3-2.
PI_5_SOCKETS = ((0, "1"), (0, "2"), (1, "1"), (1, "2"))


class Hub:
    """Where adapters are plugged in. An adapter that is not on USB has its own hub.

    Linux cannot finish removing an adapter while a descriptor of it is open, and
    until then it recognises nothing on that hub.
    """

    def __init__(self) -> None:
        """Start with no open descriptors of unplugged adapters."""
        self.stale_descriptors: set[int] = set()
