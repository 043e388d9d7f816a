"""Keeping track of which chips obey a call address.

A call address is a second address that several chips share, so one write reaches all.
"""

from contextlib import suppress
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from .buses import async_joined_buses
from .chip_config import ChipConfig
from .lib.adapter_recognition.discovery import route, same_root
from .lib.chips import modes
from .lib.errors import BusError
from .lib.i2c.adapter import Adapter, Message
from .lib.i2c.bus import Bus
from .lib.i2c.device import I2cDevice
from .ownership.claims import async_borrow_own_bus, async_owners


async def async_update_listeners(
    hass: HomeAssistant, bus: Bus, chip: ChipConfig
) -> None:
    """Tell a bus which chips listen on each call address.

    Entries that are not loaded count, because their chips may still be listening.
    An address with listeners on both sides of a multiplexer is not used at all, since
    who hears it depends on the channel that happens to be connected.
    """
    if not chip.settings.call_addresses and not bus.listeners:
        return
    ours = await hass.async_add_executor_job(route, bus.adapter.number)
    owners = await async_owners(hass)
    here = [owner.config for owner in owners if owner.location.route == ours]
    heard_elsewhere = {
        address
        for owner in owners
        if owner.location.route != ours and same_root(owner.location.route, ours)
        for address in owner.config.settings.call_addresses
    }
    listeners: dict[int, frozenset[int]] = {}
    for other in here:
        for address in other.settings.call_addresses - heard_elsewhere:
            listeners[address] = listeners.get(address, frozenset()) | {other.address}
    bus.listeners = listeners
    for joined in await async_joined_buses(hass, bus):
        joined.listeners = {
            address: chips
            for address, chips in joined.listeners.items()
            if address not in chip.settings.call_addresses
        }


async def async_stop_listening(
    hass: HomeAssistant, entry: ConfigEntry, chip: ChipConfig
) -> None:
    """Switch off the call addresses of a chip that an entry is about to leave.

    Otherwise the chip would obey writes meant for others. Its outputs stay as they are.
    """

    def stop_listening(adapter: Adapter) -> None:
        I2cDevice(adapter.path, chip.address, chip.model.chip(chip.settings)).check(
            adapter
        )
        readable = chip.model.readable
        burst = modes.stop_listening(
            partial(adapter.read, chip.address) if readable else None
        )
        adapter.write([Message(chip.address, burst, ignore_nak=not readable)])

    if chip.settings.call_addresses:
        with suppress(BusError):
            async with async_borrow_own_bus(hass, entry, chip) as bus:
                await bus.run(stop_listening)
