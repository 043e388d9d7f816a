"""Setting an entry up as soon as its chip is back.

This takes the place of Home Assistant's own retries, which come up to ten minutes
apart. A pump would run on for all of that time.
"""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant

from ..buses import async_borrow_bus
from ..chip_config import ChipConfig
from ..lib.errors import BusError
from ..lib.i2c.bus import Bus
from ..ownership.claims import async_claim_chip
from .chip_watcher import ChipWatcher


async def async_wait_for_chip(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig, failure: BusError
) -> ChipWatcher:
    """Look for the chip of a set-up that has failed, until the watcher is stopped."""

    @asynccontextmanager
    async def borrow_bus() -> AsyncIterator[Bus]:
        entry.async_cancel_retry_setup()
        location = await async_claim_chip(hass, entry, config)
        async with async_borrow_bus(hass, location.path, location.identity) as bus:
            yield bus

    def on_try(error: BusError | None) -> None:
        # A set-up that fails for another reason brings the entry's message and its
        # repair up to date.
        if entry.state is ConfigEntryState.SETUP_RETRY and (
            error is None
            or (error.cause, error.owner) != (failure.cause, failure.owner)
            or ChipConfig.of(entry).connection != config.connection
        ):
            watcher.async_stop()
            hass.config_entries.async_schedule_reload(entry.entry_id)

    watcher = ChipWatcher(hass, config, borrow_bus, on_try)
    await watcher.async_start()
    return watcher
