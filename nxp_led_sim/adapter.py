"""One I²C adapter: its devices, its wire, and the ways it can go wrong."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
import errno
from itertools import takewhile
import math
import threading

from .chips import Chip, create_chip
from .errors import os_error
from .exchange import steps
from .faults import Fault, Faults
from .kinds import KINDS
from .multiplexer import Multiplexer
from .others import OTHERS, OtherDevice
from .usb import USB_PRODUCTS, Hub
from .wire import Device, Message, Transfer

CLOCKS_PER_BYTE = 9


class Adapter:
    """A simulated /dev/i2c-N."""

    def __init__(
        self,
        number: int,
        kind: str,
        speed: float | None,
        clock: Callable[[], float],
        sleep: Callable[[float], object],
    ) -> None:
        """Create an adapter that is plugged in and has nothing on its bus."""
        self.traits = KINDS[kind]
        self.clock = clock
        self._sleep = sleep
        self._faults = Faults()
        self._wire = threading.Lock()
        self._taken_until = -math.inf
        self._running = threading.Event()
        self._running.set()
        self._waiting: set[int] = set()
        self._multiplexers: list[Multiplexer[Adapter]] = []
        self._channels: list[Adapter] = []
        self._inserted = self._recognised = True
        self._descriptors: set[int] = set()

        self.channel_of: Multiplexer[Adapter] | None = None
        self.multiplexer_address = 0
        self.usb = USB_PRODUCTS.get(kind)
        self.hub = Hub()
        self.place = f"1.{number}" if self.usb else f"fe80{number:04x}.i2c"
        """Its USB port, or the name of its platform device."""
        self.controller = 0
        """Which of the host's USB controllers has that port. A Pi 5 has two."""
        self.serial: str | None = None
        self.has_node = True
        """False if only /sys shows it, as in a container that was not given it."""
        self.number = number
        self.kind = kind
        self.name = self.traits.name
        self.funcs = self.traits.funcs
        self.speed = speed
        self.devices: dict[int, Device] = {}
        self.chips: list[Chip] = []
        """Every chip ever added, so that removing one hides no violation."""
        self.kernel_owned: set[int] = set()
        self.permitted = True
        self.jammed = False
        """Whether it refuses every transfer until it is replugged."""
        self.generation = 0
        """Counts unpluggings. A descriptor opened before the last one is dead."""

        self.transfers: list[Transfer] = []
        self.recording = True
        self.on_transfer: Callable[[Transfer], object] | None = None
        self.garble: Callable[[bytes], bytes] | None = None
        """Noise: given what a device has sent, it returns the bytes that arrive."""
        self.refusals = 0
        self.cpu_time = 0.0

    @property
    def path(self) -> str:
        """Return its device node."""
        return f"/dev/i2c-{self.number}"

    @property
    def socket(self) -> tuple[int, str]:
        """Return its USB controller and its port there."""
        return self.controller, self.place

    @socket.setter
    def socket(self, socket: tuple[int, str]) -> None:
        self.controller, self.place = socket

    @property
    def inserted(self) -> bool:
        """Return whether it is plugged in, even if Linux has yet to recognise it."""
        return self._inserted

    @property
    def plugged(self) -> bool:
        """Return whether it is plugged in, and Linux has recognised it."""
        return self._recognised

    def add_chip(self, model: str, address: int, wiring: str | None = None) -> Chip:
        """Connect an LED chip, by default wired to be dark at power-on."""
        chip = create_chip(model, address, wiring, self._wire_time)
        self._connect(address, chip)
        self.chips.append(chip)
        return chip

    def add_other(self, model: str, address: int) -> OtherDevice:
        """Connect a device that is no LED chip."""
        other = OTHERS[model](address)
        self._connect(address, other)
        return other

    def connect_multiplexer(
        self, address: int, channels: Sequence[Adapter], *, disconnect_on_idle: bool
    ) -> None:
        """Make other adapters the channels of a multiplexer on this one."""
        multiplexer = Multiplexer(self, disconnect_on_idle=disconnect_on_idle)
        self._multiplexers.append(multiplexer)
        self.kernel_owned.add(address)
        for index, channel in enumerate(channels):
            channel.name = f"i2c-{self.number}-mux (chan_id {index})"
            channel.kernel_owned |= self.kernel_owned
            channel.channel_of = multiplexer
            channel.multiplexer_address = address
            channel.hub = self.hub
            self._channels.append(channel)

    def remove(self, address: int) -> None:
        """Take a device off the bus."""
        del self.devices[address]

    def unplug(self) -> None:
        """Remove the device node. Its open descriptors never work again."""
        self._inserted = self._recognised = False
        self.jammed = False
        self.generation += 1
        self.hub.stale_descriptors |= self._descriptors
        for channel in self._channels:
            channel.unplug()

    def plug(self) -> None:
        """Plug it in. Its node returns once the hub's dead descriptors are closed."""
        self._inserted = True
        self.recognise()
        for channel in self._channels:
            channel.plug()

    def recognise(self) -> None:
        """Let Linux notice that it has been plugged in, if the hub is free."""
        if self._inserted and not self.hub.stale_descriptors:
            self._recognised = True

    def renumber(self, number: int) -> None:
        """Take another number, which the names of its channels show too."""
        for channel in self._channels:
            channel.name = channel.name.replace(f"i2c-{self.number}-", f"i2c-{number}-")
        self.number = number

    def opened(self, descriptor: int) -> None:
        """Note that a descriptor has been opened."""
        self._descriptors.add(descriptor)

    def closed(self, descriptor: int) -> None:
        """Note that a descriptor has been closed."""
        self._descriptors.discard(descriptor)
        self.hub.stale_descriptors.discard(descriptor)

    def hang(self) -> None:
        """Make transfers block until `release`."""
        self._running.clear()

    def release(self) -> None:
        """Let blocked transfers go on."""
        self._running.set()

    @property
    def reachable(self) -> list[Device]:
        """Return its own devices, and those of the channels that are connected."""
        devices = list(self.devices.values())
        for multiplexer in self._multiplexers:
            if multiplexer.connected:
                devices += multiplexer.connected.reachable
        return devices

    @property
    def blocked(self) -> int:
        """Return how many threads are waiting for `release`."""
        return len(self._waiting)

    def fail_next(
        self, count: int = 1, after_bytes: int = 0, error: int = errno.EIO
    ) -> None:
        """Fail each of the next `count` transfers once `after_bytes` have been sent."""
        self._faults.plan(Fault(after_bytes, error), count)

    def fail_randomly(self, rate: float, seed: int = 0) -> None:
        """Fail each transfer with this chance, at a random byte."""
        self._faults.scatter(rate, seed)

    def refuse(self, code: int) -> OSError:
        """Count a call that the adapter cannot make, and return its error."""
        self.refusals += 1
        return os_error(code)

    def transfer(
        self, messages: Sequence[Message], generation: int, called: float
    ) -> tuple[Message, ...]:
        """Send messages with one STOP, and return them with what was read.

        On a free wire the transfer starts at `called`, the time of the system call.
        """
        if not self._running.is_set():
            self._wait_for_release()
            called = self.clock()
        if generation != self.generation:
            raise os_error(errno.ENODEV)
        sendable = messages
        if self.traits.one_address:
            address = messages[0].address
            sendable = list(takewhile(lambda each: each.address == address, messages))
        with self._holding_wire() as root:
            if root.jammed:
                raise os_error(errno.ENXIO)
            whole = len(sendable) == len(messages)
            transfer, error = self._send(sendable, root, called, whole=whole)
            if self.traits.jams and error == errno.ENXIO:
                root.jammed = len(transfer.messages) < len(messages)
            if self.recording:
                self.transfers.append(transfer)
            if self.on_transfer:
                self.on_transfer(transfer)
        if error:
            raise os_error(error)
        if not transfer.ok:
            raise self.refuse(errno.EINVAL)
        return transfer.messages

    def _connect(self, address: int, device: Device) -> None:
        if address in self.devices:
            raise ValueError(f"{self.path} already has a device at {address:#04x}")
        self.devices[address] = device

    @contextmanager
    def _holding_wire(self) -> Iterator[Adapter]:
        """Take the wire, through any multiplexers, and give the adapter at its root."""
        if (multiplexer := self.channel_of) is None:
            with self._wire:
                yield self
        else:
            parent = multiplexer.parent._holding_wire()  # noqa: SLF001
            with parent as root, multiplexer.connecting(self):
                yield root

    def _wait_for_release(self) -> None:
        self._waiting.add(threading.get_ident())
        self._running.wait()
        self._waiting.remove(threading.get_ident())

    def _as_received(self, message: Message) -> Message:
        if message.read and self.garble:
            return replace(message, data=self.garble(message.data))
        return message

    def _wire_time(self) -> float:
        """Return the time as a chip sees it: the end of its message on the wire.

        That can be ahead of the clock, as `_send` delivers first and then sleeps.
        """
        if self.channel_of:
            return self.channel_of.parent._wire_time()  # noqa: SLF001
        return max(self.clock(), self._taken_until)

    def _send(
        self, messages: Sequence[Message], root: Adapter, called: float, *, whole: bool
    ) -> tuple[Transfer, int | None]:
        """Run the wire from START to STOP; return the record and any error.

        The chips do their work first, so that it is part of the wire time and does not
        add to it. Their outputs are held until that time is over.
        """
        started = max(called, root._taken_until)
        fault = self._faults.draw(sum(message.size for message in messages))
        error = fault.error if fault else None
        sent: list[Message] = []
        heard: list[Device] = []
        # One clock for the STOP, and one for each START.
        clocks, duration = 1, 0.0
        with ExitStack() as held:
            for step in steps(messages, root.reachable, self.traits, fault):
                clocks += 1 + CLOCKS_PER_BYTE * step.message.size
                if self.speed:
                    duration = clocks / self.speed
                    root._taken_until = started + duration
                for device in step.listeners:
                    if device not in heard:
                        heard.append(device)
                        held.enter_context(device.outputs_held())
                sent.append(self._as_received(step.deliver(started)))
                error = step.error or error
            for device in heard:
                device.stop()
            transfer = Transfer(started, tuple(sent), whole and not error, duration)
            if duration:
                self._sleep(max(0.0, started + duration - self.clock()))
        return transfer, error
