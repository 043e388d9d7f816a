"""Finding Linux's I²C adapters without opening anything. Everything here blocks."""

import os
from pathlib import Path
import re
import stat

from ..errors import BusError, Cause

I2C_DEV_MAJOR = 89
SYSFS = "/sys/class/i2c-dev"
NUMBERED_PATH = re.compile(r"/dev/i2c-\d+")
# A channel of a multiplexer is an adapter too, named after the one that it hangs on.
CHANNEL_NAME = re.compile(r"i2c-(?P<parent>\d+)-mux \(chan_id (?P<channel>\d+)\)")
DISPLAY_NAME = re.compile(
    # The HDMI ports of the Raspberry Pi 3, 4 and 5 go by their register addresses.
    r"i2c@7e805000|fef0[49]500\.i2c|107d5082[08]0\.i2c"
    # Older kernels name those of the Pi 4 after their driver.
    r"|^Broadcom STB"
    r"|hdmi|ddc|dpmst|^aux |gmbus|amdgpu|radeon|nvidia (gpu )?i2c|nvkm",
    re.IGNORECASE,
)


def adapter_number(path: str) -> int:
    """Return the number of the adapter behind a path, whatever the path is called."""
    try:
        node = os.stat(path)
    except PermissionError as err:
        raise BusError(Cause.PERMISSION_DENIED) from err
    except (OSError, ValueError) as err:
        raise BusError(Cause.BUS_MISSING) from err
    if not stat.S_ISCHR(node.st_mode) or os.major(node.st_rdev) != I2C_DEV_MAJOR:
        raise BusError(Cause.NOT_AN_ADAPTER)
    return os.minor(node.st_rdev)


def read_attribute(path: str) -> str | None:
    """Return the text of a file in sysfs, or None if there is no such file."""
    try:
        return Path(path).read_text(errors="replace").strip()
    except OSError:
        return None


def adapter_name(number: int) -> str | None:
    """Return the kernel's name for an adapter, if sysfs is there to ask."""
    return read_attribute(f"{SYSFS}/i2c-{number}/name")


def route(number: int) -> list[int]:
    """Return the adapters that a transfer passes: this one first, the real one last.

    There are several only behind a multiplexer.
    """
    channel = CHANNEL_NAME.match(adapter_name(number) or "")
    return [number, *route(int(channel["parent"]))] if channel else [number]


def route_of(path: str) -> list[int]:
    """Return the route of the adapter behind a path. It is empty if there is none."""
    try:
        return route(adapter_number(path))
    except BusError:
        return []


def in_line(ours: list[int], theirs: list[int]) -> bool:
    """Tell whether two routes are one, or one bus hangs on the other by multiplexers.

    Such buses share their addresses. Two channels side by side do not.
    """
    return bool(ours and theirs) and (ours[0] in theirs or theirs[0] in ours)


def same_root(ours: list[int], theirs: list[int]) -> bool:
    """Tell whether two routes end at one real adapter."""
    return bool(ours and theirs) and ours[-1] == theirs[-1]


def is_display(name: str | None) -> bool:
    """Tell by an adapter's name whether it leads to a monitor's connector."""
    return bool(name and DISPLAY_NAME.search(name))


def find_adapters() -> dict[str, str | None]:
    """Return each adapter's name by its path, in the order of their numbers."""
    # Not from sysfs: in a container that also lists adapters which were not passed in.
    paths = filter(NUMBERED_PATH.fullmatch, (f"/dev/{n}" for n in os.listdir("/dev")))
    adapters = {}
    for path in sorted(paths, key=lambda path: (len(path), path)):
        try:
            adapters[path] = adapter_name(adapter_number(path))
        except BusError:
            continue
    return adapters
