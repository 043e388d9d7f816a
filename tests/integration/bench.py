"""Home Assistant on a simulated machine, whose time moves only when a test says so.

    async def test_a_lamp_fades_in(bench):
        board = await bench.add("pca9685", group("RGB"))
        await bench.on("light.lamp", color_name="red", transition=2)
        await bench.wait(2)
        assert board.lit() == {0}

`Bench` does what a user or the passing of time would do. `Board` joins a simulated chip
to its config entry. A "part" is a subentry: a named light, a group or a pin.
"""

import asyncio
from copy import deepcopy
from dataclasses import dataclass
import os
from types import MappingProxyType

from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.util.async_ import get_scheduled_timer_handles
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.nxp_led import DATA_LIFECYCLES
from custom_components.nxp_led.buses import async_get_pool
from custom_components.nxp_led.const import DOMAIN
from custom_components.nxp_led.lib.chips import MODELS
from nxp_led_sim import Adapter, Chip

COLORS = {
    "R": "red",
    "G": "green",
    "B": "blue",
    "A": "amber",
    "W": "white",
    "C": "cold_white",
}
READABLE = [key for key, model in MODELS.items() if model.readable]
# These models cannot have 0x62, which is the address that all others get by default.
ADDRESSES = {"pca9530": 0x60, "pcu9656": 0x20}
# Enough turns of the event loop for a script to reach its next delay. Without a limit,
# two tasks that each wait for an idle loop would keep it busy for ever.
MOST_TURNS = 20


class Clock:
    """Virtual time, for the event loop, the driver and the simulator alike."""

    def __init__(self, now):
        """Start at a time, in seconds."""
        self.now = now

    def monotonic(self):
        """Return the time."""
        return self.now

    def sleep(self, seconds):
        """Move the clock on at once, without running the event loop."""
        self.now += seconds


def group(letters, first=0, name="Lamp", **extra):
    """Return the subentry of a group on adjoining channels, from `first` up.

    Each letter is one channel's colour in `COLORS`, as in "RGBW".
    """
    data = {COLORS[letter]: first + offset for offset, letter in enumerate(letters)}
    return {
        "subentry_type": "group",
        "title": name,
        "data": data | extra,
        "unique_id": None,
    }


def groups(letters, count):
    """Return the subentries of groups named Lamp 0, Lamp 1 and so on."""
    return [group(letters, n * len(letters), f"Lamp {n}") for n in range(count)]


def light(channel, name="Lamp", **extra):
    """Return the subentry of a named light."""
    data = {"channel": channel} | extra
    return {"subentry_type": "light", "title": name, "data": data, "unique_id": None}


def pin(channel, mode, invert=False, name=None, **extra):
    """Return the subentry of a pin, which is named after its mode by default."""
    data = {"channel": channel, "mode": mode, "invert": invert} | extra
    return {
        "subentry_type": "pin",
        "title": name or mode,
        "data": data,
        "unique_id": None,
    }


def row(*lights, name="Sign", **extra):
    """Return the subentry of a row."""
    data = {"lights": list(lights)} | extra
    return {"subentry_type": "row", "title": name, "data": data, "unique_id": None}


@dataclass
class Board:
    """A simulated chip and its config entry. This is not the library's `Board`."""

    entry: MockConfigEntry
    chip: Chip
    adapter: Adapter
    slug: str
    """The start of the chip's entity ids, such as `chip` in `light.chip_channel_0`."""

    @property
    def all(self):
        """The chip light's entity id."""
        return f"light.{self.slug}"

    def channel(self, number):
        """Return a channel light's entity id."""
        return f"light.{self.slug}_channel_{number}"

    def high(self, channel):
        """Return the share of time that a pin is high, given a pull-up."""
        duty = self.chip.duties[channel]
        return duty if self.chip.wiring.startswith("n_type") else 1 - duty

    def part(self, name):
        """Return the subentry of the light, group or pin with this name."""
        return next(sub for sub in self.entry.subentries.values() if sub.title == name)

    def lit(self):
        """Return the channels that are lit."""
        return {channel for channel, duty in enumerate(self.chip.duties) if duty}


class Bench:
    """Sets chips up, calls actions and lets time pass."""

    def __init__(self, hass, kernel, clock, executor_jobs):
        """Start with no adapters."""
        self._executor_jobs = executor_jobs
        self.hass = hass
        self.kernel = kernel
        self.clock = clock

    def adapter(self, kind="i2c-gpio", number=1):
        """Return an adapter, adding it at the first use."""
        return self.kernel.adapters.get(number) or self.kernel.add_adapter(number, kind)

    def wire(
        self,
        model="pca9633",
        *parts,
        address=None,
        adapter=None,
        name="Chip",
        **options,
    ):
        """Connect a chip and give it an entry, which is not set up yet.

        `parts` become the entry's subentries, and other keywords its options.
        """
        adapter = adapter or self.adapter()
        address = ADDRESSES.get(model, 0x62) if address is None else address
        chip = adapter.add_chip(model, address, options.get("driver"))
        entry = MockConfigEntry(
            domain=DOMAIN,
            title=name,
            data={"model": model, "bus": adapter.path, "address": address},
            options=options,
            subentries_data=parts,
        )
        entry.add_to_hass(self.hass)
        return Board(entry, chip, adapter, name.lower().replace(" ", "_"))

    async def start(self, board):
        """Set an entry up, and tell whether that worked."""
        loaded = await self.hass.config_entries.async_setup(board.entry.entry_id)
        await self.settle()
        return loaded

    async def add(self, *args, **kwargs):
        """Connect a chip as `wire` does, set it up, and clear the adapter's record."""
        board = self.wire(*args, **kwargs)
        assert await self.start(board)
        board.adapter.transfers.clear()
        return board

    async def add_several(self, count, model, *parts, address_from=0x20, **kwargs):
        """Add chips named Chip 0, Chip 1 and so on."""
        return [
            await self.add(
                model, *parts, address=address_from + n, name=f"Chip {n}", **kwargs
            )
            for n in range(count)
        ]

    async def reload(self, board):
        """Reload an entry."""
        await self.hass.config_entries.async_reload(board.entry.entry_id)
        await self.settle()

    async def restart(self, board, after=0):
        """Take an entry through a restart that lasts `after` seconds.

        Return whether the entry was set up again.
        """
        await self.hass.config_entries.async_unload(board.entry.entry_id)
        self.forget()
        await self.wait(after)
        return await self.start(board)

    def forget(self):
        """Lose what the integration keeps in memory, as a restart does."""
        lifecycles = self.hass.data[DATA_LIFECYCLES]
        while lifecycles:
            # A real restart would also end the retries of a save that has failed.
            lifecycles.popitem()[1].store._store.make_read_only()  # noqa: SLF001

    async def crash(self, board, storage, after=0):
        """Restart with no chance to write to the chip or the disk.

        `storage` is the `hass_storage` fixture. Return whether the entry was set up.
        """
        on_disk, connected = deepcopy(storage), board.chip.connected
        board.chip.connected = False
        await self.hass.config_entries.async_unload(board.entry.entry_id)
        await self.settle()
        # A real crash would lose the entry's life cycle, and any save that is pending.
        if lifecycle := self.hass.data[DATA_LIFECYCLES].pop(board.entry.entry_id, None):
            await lifecycle.store.async_remove()
        storage.clear()
        storage.update(on_disk)
        board.chip.connected = connected
        await self.wait(after)
        return await self.start(board)

    async def outage(self, board, seconds=15):
        """Disconnect a chip for some seconds, and wait until it is available again."""
        board.chip.connected = False
        await self.wait(seconds)
        board.chip.connected = True
        await self.wait(2.1)

    async def disable(self, entity_id, disabled=True):
        """Disable or enable an entity, as a user would."""
        by = er.RegistryEntryDisabler.USER if disabled else None
        er.async_get(self.hass).async_update_entity(entity_id, disabled_by=by)
        await self.settle()

    async def disable_entry(self, board, disabled=True):
        """Disable or enable a chip's entry."""
        by = ConfigEntryDisabler.USER if disabled else None
        await self.hass.config_entries.async_set_disabled_by(board.entry.entry_id, by)
        await self.settle()

    async def set_options(self, board, **options):
        """Change some options, which reloads the entry."""
        self.hass.config_entries.async_update_entry(
            board.entry, options={**board.entry.options, **options}
        )
        await self.settle()

    async def add_part(self, board, part):
        """Add a light, a group or a pin, which reloads the entry."""
        subentry = ConfigSubentry(**part | {"data": MappingProxyType(part["data"])})
        self.hass.config_entries.async_add_subentry(board.entry, subentry)
        await self.settle()
        return subentry

    async def edit_part(self, board, name, **changes):
        """Change some fields of a light, a group or a pin. None empties a field."""
        part = board.part(name)
        data = {k: v for k, v in (part.data | changes).items() if v is not None}
        self.hass.config_entries.async_update_subentry(board.entry, part, data=data)
        await self.settle()

    async def remove_part(self, board, subentry):
        """Remove a light, a group or a pin, which reloads the entry."""
        self.hass.config_entries.async_remove_subentry(
            board.entry, subentry.subentry_id
        )
        await self.settle()

    async def call(self, action, target=None, **data):
        """Call an action and wait for it."""
        if target is not None:
            data["entity_id"] = target
        await self.hass.services.async_call(*action.split("."), data, blocking=True)

    async def on(self, target, **data):
        """Turn lights on."""
        await self.call("light.turn_on", target, **data)

    async def off(self, target, **data):
        """Turn lights off."""
        await self.call("light.turn_off", target, **data)

    def state(self, entity_id):
        """Return an entity's state."""
        return self.hass.states.get(entity_id).state

    def attributes(self, entity_id):
        """Return an entity's attributes."""
        return self.hass.states.get(entity_id).attributes

    def registered(self, entity_id):
        """Return an entity's entry in the entity registry, or None."""
        return er.async_get(self.hass).async_get(entity_id)

    async def settle(self):
        """Wait until Home Assistant and the buses are idle, without moving time on."""
        await self.hass.async_block_till_done()
        await self.drain()

    async def drain(self):
        """Wait until the loop and the executor are idle, and each bus is idle or hung.

        Unlike `settle`, this does not wait for Home Assistant's tasks. Use it while
        one of those, such as a running automation, needs time to pass.
        """
        buses = async_get_pool(self.hass).buses.values()
        turns_left = MOST_TURNS
        while turns_left:
            await asyncio.sleep(0)
            hung = {n for n, adapter in self.kernel.adapters.items() if adapter.blocked}
            working = any(bus.busy and bus.adapter.number not in hung for bus in buses)
            if working or self._executor_jobs:
                turns_left = MOST_TURNS
                # Give the core to the thread, which otherwise waits for this loop.
                os.sched_yield()
            elif self.hass.loop._ready:  # noqa: SLF001
                turns_left -= 1
            else:
                return

    async def until(self, condition):
        """Let the worker threads run until something is true."""
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0)

    async def wait(self, seconds):
        """Let virtual time pass, running each timer at the moment that it is due."""
        end = self.clock.now + seconds
        while True:
            await self.drain()
            timers = get_scheduled_timer_handles(self.hass.loop)
            due = min((t.when() for t in timers if not t.cancelled()), default=end + 1)
            if due > end:
                break
            self.clock.now = max(self.clock.now, due)
        self.clock.now = max(self.clock.now, end)

    async def leap(self, seconds):
        """Let virtual time pass in one step, and only then run the timers that are due.

        This spares a long fade its thousands of frames, where a test watches none.
        """
        await self.drain()
        self.clock.sleep(seconds)
        await self.drain()

    def film(self, board):
        """Record a chip's outputs, and return the growing list of (time, duties).

        The list starts with the present duties, so a length of 1 means no change.
        A chip has one `on_change` hook, so this ends any earlier recording of it.
        """
        frames = [(self.clock.now, board.chip.duties)]

        def record():
            if (duties := board.chip.duties) != frames[-1][1]:
                frames.append((self.clock.now, duties))

        board.chip.on_change = record
        return frames


def writes(adapter):
    """Return the transfers that wrote to registers."""
    return [
        transfer
        for transfer in adapter.transfers
        if any(len(m.data) > 1 and not m.read for m in transfer.messages)
    ]


def sent(adapter):
    """Return the bytes of every message that wrote to registers."""
    return [
        message.data for transfer in writes(adapter) for message in transfer.messages
    ]


def issues(hass):
    """Return the keys of our repair issues."""
    return [
        i.translation_key
        for i in ir.async_get(hass).issues.values()
        if i.domain == "nxp_led"
    ]


def perceptual(brightness):
    """Return the duty for a brightness, by the definition of CIE lightness."""
    lightness = brightness / 2.55
    return ((lightness + 16) / 116) ** 3 if lightness > 8 else lightness / 903.3
