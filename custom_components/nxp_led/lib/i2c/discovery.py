"""Finding Linux's I²C adapters without opening anything. Everything here blocks."""

import os
from pathlib import Path
import re
import stat

from .errors import BusError, Cause

I2C_DEV_MAJOR = 89
# A channel of a multiplexer is an adapter too, named after the one that it hangs on.
CHANNEL_NAME = re.compile(r"i2c-(\d+)-mux ")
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


def same_adapter(path: str, other: str) -> bool:
    """Tell whether two paths lead to one adapter, even while it is unplugged."""
    try:
        return adapter_number(path) == adapter_number(other)
    except BusError:
        return "\0" not in path + other and os.path.realpath(path) == os.path.realpath(
            other
        )


def adapter_name(number: int) -> str | None:
    """Return the kernel's name for an adapter, if sysfs is there to ask."""
    try:
        return Path(f"/sys/class/i2c-dev/i2c-{number}/name").read_text().strip()
    except OSError:
        return None


def route(number: int) -> list[int]:
    """Return the adapters that a transfer passes: this one first, the real one last.

    There are several only behind a multiplexer.
    """
    channel = CHANNEL_NAME.match(adapter_name(number) or "")
    return [number, *route(int(channel[1]))] if channel else [number]


def in_line(path: str, other: str) -> bool:
    """Tell whether two buses are one, or one hangs on the other by multiplexers.

    Such buses share their addresses. Two channels side by side do not.
    """
    ours, theirs = _route_from(path), _route_from(other)
    if not ours or not theirs:
        return same_adapter(path, other)
    return ours[0] in theirs or theirs[0] in ours


def same_root(path: str, other: str) -> bool:
    """Tell whether two buses are driven by one real adapter."""
    ours, theirs = _route_from(path), _route_from(other)
    if not ours or not theirs:
        return same_adapter(path, other)
    return ours[-1] == theirs[-1]


def _route_from(path: str) -> list[int]:
    try:
        return route(adapter_number(path))
    except BusError:
        return []


def is_display(name: str | None) -> bool:
    """Tell by an adapter's name whether it leads to a monitor's connector."""
    return bool(name and DISPLAY_NAME.search(name))


def find_adapters() -> dict[str, str | None]:
    """Return each adapter's name by its path, in the order of their numbers."""
    # Not from sysfs: in a container that also lists adapters which were not passed in.
    paths = [
        f"/dev/{node}" for node in os.listdir("/dev") if re.fullmatch(r"i2c-\d+", node)
    ]
    adapters = {}
    for path in sorted(paths, key=lambda path: (len(path), path)):
        try:
            adapters[path] = adapter_name(adapter_number(path))
        except BusError:
            continue
    return adapters
