"""Two adapters, all that can befall them, and whether the first one's chip is in reach.

Nothing here looks at the integration.
"""

import errno
from itertools import count
import math

from custom_components.nxp_led.lib.chips import MODELS
from nxp_led_sim.errors import os_error
from nxp_led_sim.usb import PI_5_SOCKETS

from ..pins.test_noise import bursts, flips

FIXED_NUMBERS = (1, 2)
# Numbers that Linux hands out as adapters appear. On a board's own buses it does that
# only from 11 up, while USB adapters can have any.
FREE_NUMBERS = (11, 12, 13)
USB_NUMBERS = (1, 2, 3)


class Machine:
    """A Pi 5, with the board under test on one adapter and another on a like one."""

    def __init__(self, bench, model, random):
        """Pick the kind of adapters, and what tells them apart."""
        self.bench, self.kernel, self.random = bench, bench.kernel, random
        self.numbers = FREE_NUMBERS
        self.kernel.move_to_new_host()
        self.adapters = self._add_adapters(model)
        self.adapter = self.adapters[0]
        for adapter in self.adapters:
            adapter.recording = False
        self.forget_old_sockets()
        self.board = self.stranger = None
        self.to_strangers = []
        """Every transfer that a strange adapter has been asked for."""
        self.moved = set()
        """The adapters that nothing identifies for sure, since they have been moved."""
        self.disturbed_at = self.replugged_at = -math.inf
        self._time_outs = 0
        self._unused = count(3)
        self._transfer, self.adapter.transfer = self.adapter.transfer, self._or_time_out

    def _add_adapters(self, model):
        random, kernel = self.random, self.kernel
        kinds = ["bcm2835", "cp2112", "mcp2221", "i801"]
        kind = random.choice(kinds) if MODELS[model].readable else "i2c-gpio"
        if random.random() < 0.2:
            return kernel.add_multiplexer(kernel.add_adapter(1, kind), FREE_NUMBERS[:2])
        if usb := kind in ("cp2112", "mcp2221"):
            self.numbers = USB_NUMBERS
        elif random.random() < 0.5:
            self.numbers = FIXED_NUMBERS
        adapters = [kernel.add_adapter(number, kind) for number in self.numbers[:2]]
        if usb:
            serials = random.choice([(None, None), ("0001", "0001"), ("0001", "0002")])
            adapters[0].serial, adapters[1].serial = serials
            adapters[0].socket, adapters[1].socket = random.sample(PI_5_SOCKETS, 2)
        return adapters

    def __str__(self):
        """Say how the adapters are connected."""
        return ", ".join(
            f"{each.number}: {each.name} at {each.socket} {each.serial or ''}"
            + " (unplugged)" * (not each.plugged)
            for each in self.kernel.adapters.values()
        )

    @property
    def has_serials(self):
        """Whether each adapter has a serial number of its own."""
        return self.adapters[0].serial != self.adapters[1].serial

    @property
    def reachable(self):
        """Whether the chip and its adapter are connected, and reads are clean.

        Writes that break off at random do not count, since trying again cures them.
        """
        adapter = self.adapter
        return self.board.chip.connected and adapter.inserted and not adapter.garble

    @property
    def sound(self):
        """Whether the chip is reachable, and the very next transfer can work."""
        return self.reachable and self.adapter.plugged and not self._time_outs

    def disturb(self):
        """Note that the chip is out of reach just now, if only for an instant."""
        self.disturbed_at = max(self.disturbed_at, self.bench.clock.now)

    def _or_time_out(self, *args):
        if not self._time_outs:
            return self._transfer(*args)
        self._time_outs -= 1
        self.disturbed_at = self.bench.clock.now + 1
        self.bench.sleep_in_thread(1)
        raise os_error(errno.ETIMEDOUT)

    async def time_out(self):
        """Make the next transfers take a second to fail, as on a stuck bus."""
        self._time_outs = self.random.choice([1, 1, 2, 3, math.inf])

    async def garble(self):
        """Put noise on all that is read from the chip.

        No noise here inverts the same low bit of every byte. That can give the very
        replies of a sound chip in another state, which no number of reads would expose.
        """
        random = self.random
        self.adapter.garble = random.choice(
            [
                lambda data: b"\xff" * len(data),
                lambda data: bytes(len(data)),
                lambda data: bytes(byte ^ 0x80 for byte in data),
                bursts(random.random(), 0.02),
                flips(random.random(), 0.003),
                flips(random.random(), random.choice([0.02, 0.3])),
            ]
        )
        self.disturb()

    async def unplug(self):
        """Pull one adapter.

        Until its file is closed, no adapter on the same USB hub can come back.
        """
        self._pull(*self.random.choices(self.adapters, [2, 1]))

    def _pull(self, *adapters):
        for adapter in adapters:
            adapter.unplug()
        self.replugged_at = math.inf
        if self.adapter in adapters:
            self.disturb()

    async def renumber(self):
        """Pull both adapters, and put one, both or neither back under other numbers."""
        random, (ours, other) = self.random, self.adapters
        self._pull(ours, other)
        self._remove_stranger()
        if self.numbers != FIXED_NUMBERS:
            for adapter in self.adapters:
                self.kernel.renumber(adapter, random.choice(self.numbers))
        if self.has_serials and random.random() < 0.5:
            self._take_any_sockets()
        elif self.numbers == USB_NUMBERS and random.random() < 0.6:
            for adapter in random.sample(self.adapters, random.choice([1, 2, 2])):
                self._change_socket(adapter)
        for adapter in random.sample(self.adapters, random.choice([0, 1, 2, 2])):
            adapter.plug()

    def _take_any_sockets(self):
        ours, other = self.adapters
        ours.socket, other.socket = self.random.sample(PI_5_SOCKETS, 2)
        self.forget_old_sockets()

    def _change_socket(self, adapter):
        """Move an adapter to any socket but one in which the other may be expected.

        Without a serial number, nothing could tell it from the other one there.
        """
        (other,) = (each for each in self.adapters if each is not adapter)
        free = set(PI_5_SOCKETS) - self._expected_in[other] - {adapter.socket}
        if free:
            adapter.socket = self.random.choice(sorted(free))
            self._expected_in[adapter].add(adapter.socket)
            self._note_move(adapter)

    def forget_old_sockets(self):
        """Note that no entry can expect its adapter in a socket that it has left."""
        self._expected_in = {adapter: {adapter.socket} for adapter in self.adapters}

    async def move_to_new_host(self):
        """Move everything to another computer, while Home Assistant is not running.

        The USB cables go back in any order.
        """
        if self.numbers == USB_NUMBERS:
            self._remove_stranger()
            self._take_any_sockets()
        self.kernel.move_to_new_host()
        self._note_move(*self.adapters)
        if self.random.random() < 0.7:
            await self.renumber()

    def _note_move(self, *adapters):
        if not (self.has_serials or self.adapter.channel_of):
            self.moved.update(adapters)

    async def add_stranger(self):
        """Pull an adapter. Another takes its number, and has a chip that is like ours.

        It has a serial number or is of another kind. An adapter that is just like ours,
        and appears when that has left, cannot be told from it.
        """
        random, absent = self.random, self.random.choice(self.adapters)
        self._remove_stranger()
        self._pull(absent)
        kinds = ["brcmstb", "i2c-tiny-usb", absent.kind if absent.usb else "cp2112"]
        if absent.usb or absent.kind == "i2c-gpio":
            kinds.append("bcm2835")
        stranger = self.kernel.add_stranger(absent, random.choice(kinds))
        if stranger.kind == absent.kind:
            stranger.serial = f"B{next(self._unused)}"
        if stranger.usb and absent.usb and random.random() < 0.5:
            stranger.socket = absent.socket
        stranger.add_chip(self.board.chip.model, self.board.entry.data["address"])
        stranger.on_transfer, self.stranger = self.to_strangers.append, stranger

    def _remove_stranger(self):
        if stranger := self.stranger:
            stranger.unplug()
            del self.kernel.adapters[stranger.number]
            self.stranger = None
        if self.numbers == FIXED_NUMBERS:
            for adapter, number in zip(self.adapters, FIXED_NUMBERS, strict=True):
                if adapter.number != number:
                    self.kernel.renumber(adapter, number)

    def mend(self):
        """End the faults. A stranger stays, unless it is in an adapter's way."""
        if not self.reachable:
            self.disturb()
        self.board.chip.connected = True
        self.adapter.garble, self._time_outs = None, 0
        if self.stranger and (
            self.numbers == FIXED_NUMBERS
            or self.stranger.socket in {adapter.socket for adapter in self.adapters}
        ):
            self._remove_stranger()
        for adapter in self.adapters:
            adapter.plug()
        self.replugged_at = min(self.replugged_at, self.bench.clock.now)
