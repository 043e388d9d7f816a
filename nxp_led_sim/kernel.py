"""The stand-in for Linux that the real smbus2 runs on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
import errno
from functools import partial
import io
from itertools import count
import operator
import os
import time
from types import SimpleNamespace

from smbus2 import smbus2

from .adapter import Adapter
from .descriptor import Descriptor
from .errors import os_error
from .filesystem import Filesystem
from .kinds import BOARD_CONTROLLERS, KINDS
from .sysfs import Sysfs
from .timing import sleep_exactly
from .usb import Hub

# Far above any real descriptor, so that one used too late can hit no real file.
FIRST_DESCRIPTOR = 1 << 30


class Kernel:
    """A machine's I²C adapters, and the system calls that reach them."""

    def __init__(
        self,
        clock: Callable[[], float] = time.monotonic,
        sleep: Callable[[float], object] = sleep_exactly,
    ) -> None:
        """Create a machine with no adapter."""
        self.clock = clock
        self.sleep = sleep
        self.adapters: dict[int, Adapter] = {}
        self.stray_opens: list[str] = []
        """The paths that smbus2 tried to open and that are no adapter."""
        self.has_sysfs = True
        self._host = 0
        self._usb_hub = Hub()
        self._descriptors: dict[int, Descriptor] = {}
        self._numbers = count(FIRST_DESCRIPTOR)

    def add_adapter(
        self, number: int, kind: str = "bcm2835", speed: float | None = None
    ) -> Adapter:
        """Add /dev/i2c-`number`. With a speed in Hz, its transfers take time."""
        adapter = Adapter(number, kind, speed, self.clock, self.sleep)
        if adapter.usb:
            adapter.hub = self._usb_hub
        self.adapters[number] = adapter
        return adapter

    def renumber(self, adapter: Adapter, number: int) -> None:
        """Give an unplugged adapter the number that it will come back with.

        Any adapter that has that number must be unplugged too, and the two swap.
        """
        old, other = adapter.number, self.adapters.get(number)
        if adapter.plugged or (other and other.plugged):
            raise ValueError("an adapter keeps its number while it is plugged in")
        self.adapters[number] = adapter
        if other:
            self.adapters[old] = other
            other.renumber(old)
        else:
            del self.adapters[old]
        adapter.renumber(number)

    def add_stranger(self, absent: Adapter, kind: str | None = None) -> Adapter:
        """Add an adapter that takes an unplugged one's number, by default its like.

        It is connected elsewhere. The unplugged one will come back with a new number.
        """
        number, spare = absent.number, max(self.adapters) + 1
        self.renumber(absent, spare)
        stranger = self.add_adapter(number, kind or absent.kind, absent.speed)
        stranger.place = f"2.{spare}" if stranger.usb else f"fe81{spare:04x}.i2c"
        return stranger

    def move_to_new_host(self, own_buses: str | None = None) -> None:
        """Move all adapters to another computer, where their controllers are others.

        They come back with their old numbers and USB ports. The new computer has two
        USB controllers, as a Pi 5 has. With `own_buses`, the buses of the old board's
        controller get that kind of driver, as from a Pi 4 to a Pi 5.
        """
        plugged = [adapter for adapter in self.adapters.values() if adapter.plugged]
        for adapter in plugged:
            adapter.unplug()
        self._host += 1
        for adapter in self.adapters.values():
            if own_buses and adapter.kind in BOARD_CONTROLLERS:
                adapter.kind, adapter.traits = own_buses, KINDS[own_buses]
                adapter.funcs = adapter.traits.funcs
                if not adapter.channel_of:
                    adapter.name = adapter.traits.name
        for adapter in plugged:
            adapter.plug()

    def add_multiplexer(
        self,
        parent: Adapter,
        numbers: Iterable[int],
        address: int = 0x77,
        *,
        disconnect_on_idle: bool = False,
    ) -> list[Adapter]:
        """Add a multiplexer, and return its channels: an adapter for each number."""
        channels = [self.add_adapter(n, parent.kind, parent.speed) for n in numbers]
        parent.connect_multiplexer(
            address, channels, disconnect_on_idle=disconnect_on_idle
        )
        return channels

    @property
    def open_files(self) -> int:
        """Return how many descriptors are open."""
        return len(self._descriptors)

    @property
    def violations(self) -> list[str]:
        """Return everything forbidden that was done to any chip."""
        return [
            violation
            for adapter in self.adapters.values()
            for chip in adapter.chips
            for violation in chip.violations
        ]

    @contextmanager
    def installed(self) -> Iterator[None]:
        """Take the real kernel's place.

        To run Home Assistant, enter this before importing it: its check for
        blocking calls wraps whichever `os.listdir` it saw on import.
        """
        files = Filesystem(self.adapters, self._sysfs)
        smbus2_os = SimpleNamespace(
            O_RDWR=os.O_RDWR, open=partial(self._open, files), close=self._close
        )
        with ExitStack() as undo:
            undo.callback(setattr, files, "active", False)
            # shutil looks os.stat up in this set before it copies a symlink.
            os.supports_follow_symlinks.add(files.stat)
            undo.callback(os.supports_follow_symlinks.discard, files.stat)
            # Not unittest.mock: importing it makes Home Assistant assume a test run.
            for owner, name, stand_in in (
                (smbus2, "ioctl", self._ioctl),
                (smbus2, "os", smbus2_os),
                (os, "listdir", files.listdir),
                (os, "stat", files.stat),
                (os, "readlink", files.readlink),
                # Path.read_text ends up here, however it has been wrapped.
                (io, "open", files.open),
            ):
                undo.callback(setattr, owner, name, getattr(owner, name))
                setattr(owner, name, stand_in)
            yield

    def _sysfs(self) -> Sysfs | None:
        adapters = list(self.adapters.values())
        return Sysfs.of(adapters, self._host) if self.has_sysfs else None

    def _open(self, files: Filesystem, path: str, _flags: int) -> int:
        if (adapter := files.adapter_at(path)) is None:
            self.stray_opens.append(path)
        if adapter is None or not (adapter.plugged and adapter.has_node):
            raise os_error(errno.ENOENT, path)
        if not adapter.permitted:
            raise os_error(errno.EACCES, path)
        number = next(self._numbers)
        self._descriptors[number] = Descriptor(adapter)
        adapter.opened(number)
        return number

    def _close(self, number: int) -> None:
        if (descriptor := self._descriptors.pop(number, None)) is None:
            raise os_error(errno.EBADF)
        descriptor.adapter.closed(number)
        for adapter in list(self.adapters.values()):
            adapter.recognise()

    def _ioctl(self, number: int, request: int, argument: object) -> int:
        started = time.thread_time()
        # A closed SMBus passes None, for which the real ioctl raises TypeError too.
        if (descriptor := self._descriptors.get(operator.index(number))) is None:
            raise os_error(errno.EBADF)
        try:
            descriptor.ioctl(request, argument)
        finally:
            descriptor.adapter.cpu_time += time.thread_time() - started
        return 0
