"""Keeping track of which chips obey a call address."""

from contextlib import suppress
from functools import partial

from homeassistant.core import HomeAssistant

from .buses import async_borrow_bus, async_chips_on_bus
from .chips import modes
from .config import ChipConfig
from .i2c.adapter import Adapter, Message
from .i2c.bus import Bus
from .i2c.device import Device
from .i2c.errors import BusError


async def async_update_listeners(
    hass: HomeAssistant, bus: Bus, chip: ChipConfig
) -> None:
    """Tell a bus which chips listen on each call address.

    Entries that are not loaded count, because their chips may still be listening.
    """
    if not chip.settings.call_addresses and not bus.listeners:
        return
    listeners: dict[int, frozenset[int]] = {}
    for other in (await async_chips_on_bus(hass, chip.bus)).values():
        for call in other.settings.call_addresses:
            listeners[call] = listeners.get(call, frozenset()) | {other.address}
    bus.listeners = listeners


async def async_stop_listening(hass: HomeAssistant, chip: ChipConfig) -> None:
    """Switch off the call addresses of a chip that is about to be ours no longer.

    It would go on obeying what is meant for the others. Its outputs stay as they are.
    """

    def deafen(adapter: Adapter) -> None:
        Device(chip.bus, chip.address, chip.model.chip(chip.settings)).check(adapter)
        readable = chip.model.readable
        burst = modes.stop_listening(
            partial(adapter.read, chip.address) if readable else None
        )
        adapter.write([Message(chip.address, burst, ignore_nak=not readable)])

    if chip.settings.call_addresses:
        with suppress(BusError):
            async with async_borrow_bus(hass, chip.bus) as bus:
                await bus.call(deafen)
