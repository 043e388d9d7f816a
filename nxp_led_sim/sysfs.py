"""The simulated adapters' files in /sys, laid out as in Linux."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from .adapter import Adapter

CLASS = "/sys/class/i2c-dev"
USB_CONTROLLER = "/sys/devices/pci0000:00/0000:00:14.0"


@dataclass
class Sysfs:
    """The files and the symbolic links that describe some adapters, by their paths."""

    host: int = 0
    """Which computer it is. Each has its controllers in other folders."""
    files: dict[str, str] = field(default_factory=dict)
    links: dict[str, str] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    """What the class folder lists."""

    @classmethod
    def of(cls, adapters: Iterable[Adapter], host: int = 0) -> Sysfs:
        """Describe the adapters that are plugged in."""
        sysfs = cls(host)
        for adapter in adapters:
            if adapter.plugged:
                name = f"i2c-{adapter.number}"
                folder = sysfs._add_folder(adapter).removeprefix("/sys/")
                sysfs.names.append(name)
                sysfs.links[f"{CLASS}/{name}"] = f"../../{folder}/i2c-dev/{name}"
                sysfs.files[f"{CLASS}/{name}/name"] = adapter.name
        return sysfs

    def _add_folder(self, adapter: Adapter) -> str:
        """Return an adapter's own folder, and add the files on the way to it."""
        if multiplexer := adapter.channel_of:
            parent = multiplexer.parent
            folder = f"{self._add_folder(parent)}/i2c-{adapter.number}"
            device = f"{parent.number}-{adapter.multiplexer_address:04x}"
            self.links[f"{folder}/mux_device"] = f"../{device}"
            return folder
        board = f"/sys/devices/platform/soc{self.host or ''}"
        if (usb := adapter.usb) is None:
            return f"{board}/{adapter.place}/i2c-{adapter.number}"
        hops = adapter.place.split(".")
        # Each controller has two buses, of which the second is for USB 3 devices.
        bus = 1 + 2 * adapter.controller
        ports = [f"{bus}-{'.'.join(hops[: n + 1])}" for n in range(len(hops))]
        controller = f"{board}/xhci-hcd.{adapter.controller}"
        if not (self.host or adapter.controller):
            controller = USB_CONTROLLER
        device = f"{controller}/usb{bus}/{'/'.join(ports)}"
        self.files[f"{device}/idVendor"] = usb.vendor
        self.files[f"{device}/idProduct"] = usb.product
        if adapter.serial:
            self.files[f"{device}/serial"] = adapter.serial
        folder = f"{device}/{ports[-1]}:1.0"
        if usb.is_hid:
            # Linux counts this up at every plugging.
            count = adapter.generation + 1
            folder += f"/0003:{usb.vendor}:{usb.product}.{count:04x}".upper()
        return f"{folder}/i2c-{adapter.number}"
