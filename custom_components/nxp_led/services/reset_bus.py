"""The action that sends the software reset."""

import asyncio
from contextlib import suppress

from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import ServiceCall
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import service

from ..buses import async_joined_buses
from ..const import DOMAIN
from ..coordinator import NxpLedConfigEntry, NxpLedCoordinator
from ..lib.chips.chip import Feature
from ..lib.chips.modes import RESET_ADDRESS, RESET_BYTES
from ..lib.errors import BusError
from ..lib.i2c.adapter import Adapter, Message
from ..messages import invalid, translated


async def async_reset_bus(call: ServiceCall) -> None:
    """Send the software reset, then restore each of our chips that obeys it."""
    entry: NxpLedConfigEntry = service.async_get_config_entry(
        call.hass, DOMAIN, call.data[ATTR_CONFIG_ENTRY_ID]
    )
    config, bus = entry.runtime_data.config, entry.runtime_data.bus
    if Feature.SOFTWARE_RESET not in config.model.features:
        raise invalid("no_software_reset", model=config.model.name)
    # Across a multiplexer there is no telling which chips hear it, so all are checked.
    buses = [bus, *await async_joined_buses(call.hass, bus)]
    entries: list[NxpLedConfigEntry] = call.hass.config_entries.async_loaded_entries(
        DOMAIN
    )
    chips = [
        chip
        for chip in (entry.runtime_data for entry in entries)
        if chip.bus in buses and Feature.SOFTWARE_RESET in chip.config.model.features
    ]
    # A chip that was already unavailable is left to its retries, unless it was named.
    to_restore = [chip for chip in chips if chip.available or chip.entry is entry]
    on_bus = [chip for chip in chips if chip.bus is bus]
    # A write-only chip cannot acknowledge the reset.
    write_only = not all(chip.config.model.readable for chip in on_bus)

    def reset(adapter: Adapter) -> None:
        for chip in on_bus:
            chip.schedule.device.shadow = None
        adapter.write([Message(RESET_ADDRESS, RESET_BYTES, ignore_nak=write_only)])

    async def restore(chip: NxpLedCoordinator) -> None:
        def forget(_adapter: Adapter) -> None:
            chip.schedule.device.shadow = None

        if chip not in on_bus:
            # Only the thread of a chip's own bus may change its shadow. If that bus
            # hangs, the redraw below raises the error.
            with suppress(BusError):
                await chip.bus.run(forget)
        await chip.async_redraw(call.context)

    async def reset_and_restore() -> None:
        try:
            await bus.run(reset)
        except BusError as err:
            raise translated(HomeAssistantError, err, config) from err
        await asyncio.gather(*map(restore, to_restore))

    # A script that is stopped halfway must not leave the chips reset but not restored.
    await asyncio.shield(call.hass.async_create_task(reset_and_restore()))
