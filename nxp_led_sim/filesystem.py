"""The simulated adapters as files in /dev and /sys, in place of any real ones."""

from collections.abc import Callable, Mapping
import errno
import io
import os
import re
import stat
from typing import Any

from .adapter import Adapter
from .errors import os_error
from .sysfs import CLASS, Sysfs

I2C_MAJOR = 89
NODE = re.compile(r"/dev/i2c-(\d+)")
# The files and links in /sys that only the simulator may answer for.
IN_SYSFS = re.compile(
    rf"{CLASS}/.*|/sys/devices/.*/(idVendor|idProduct|serial|mux_device)"
)


def _text(path: object) -> str:
    """Return a path as text, or an empty string for a file descriptor."""
    return os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else ""


class Filesystem:
    """Stand-ins for `os.listdir`, `os.stat`, `os.readlink` and `io.open`."""

    def __init__(
        self, adapters: Mapping[int, Adapter], sysfs: Callable[[], Sysfs | None]
    ) -> None:
        """Remember the real functions, which serve every other path."""
        self._adapters = adapters
        self._describe = sysfs
        self._readlink = os.readlink
        self._listdir = os.listdir
        self._stat = os.stat
        self._open = io.open
        self.active = True
        """False once uninstalled, since other code may have kept hold of a stand-in."""

    def adapter_at(self, path: str) -> Adapter | None:
        """Return the adapter that a path leads to, plugged in or not."""
        node = NODE.fullmatch(os.path.realpath(path))
        return self._adapters.get(int(node[1])) if node else None

    def listdir(self, path: Any = None) -> list[Any]:
        """List a folder; in /dev and /sys, the simulated adapters are the only ones."""
        if self.active and _text(path) == CLASS:
            return list(self._sysfs(CLASS).names)
        names: list[Any] = self._listdir(path)
        if not self.active or _text(path).rstrip("/") != "/dev":
            return names
        encode = os.fsencode if isinstance(path, bytes) else str
        return [name for name in names if not name.startswith(encode("i2c-"))] + [
            encode(f"i2c-{number}")
            for number, adapter in self._adapters.items()
            if adapter.plugged and adapter.has_node
        ]

    def stat(self, path: Any, **options: Any) -> os.stat_result:
        """Describe a file, with the simulated adapters as character devices."""
        if not self.active:
            return self._stat(path, **options)
        # Asking the real file system first costs other files next to nothing.
        try:
            result = self._stat(path, **options)
        except FileNotFoundError:
            if "i2c-" not in _text(path) and not os.path.islink(path):
                raise
        else:
            if (
                not stat.S_ISCHR(result.st_mode)
                or os.major(result.st_rdev) != I2C_MAJOR
            ):
                return result
        adapter = self.adapter_at(_text(path))
        if adapter is None or not (adapter.plugged and adapter.has_node):
            raise os_error(errno.ENOENT, _text(path))
        return os.stat_result(
            (stat.S_IFCHR | 0o660, 1 + adapter.number, 0, 1, 0, 0, 0, 0, 0, 0),
            {"st_rdev": os.makedev(I2C_MAJOR, adapter.number)},
        )

    def readlink(self, path: Any, **options: Any) -> Any:
        """Read a symbolic link, which may be one of an adapter's in /sys."""
        if not self.active or not IN_SYSFS.fullmatch(text := _text(path)):
            return self._readlink(path, **options)
        if (target := self._sysfs(text).links.get(text)) is None:
            raise os_error(errno.ENOENT, text)
        return target

    def open(self, file: Any, *args: Any, **options: Any) -> Any:
        """Open a file, or one of an adapter's in /sys as text."""
        if not self.active or not IN_SYSFS.fullmatch(path := _text(file)):
            return self._open(file, *args, **options)
        if (content := self._sysfs(path).files.get(path)) is None:
            raise os_error(errno.ENOENT, path)
        return io.StringIO(f"{content}\n")

    def _sysfs(self, path: str) -> Sysfs:
        if (sysfs := self._describe()) is None:
            raise os_error(errno.ENOENT, path)
        return sysfs
