"""The buses that all entries and flows share, and who else is on them."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .config import ChipConfig
from .const import DOMAIN
from .i2c.bus import Bus
from .i2c.discovery import same_adapter
from .i2c.pool import BusPool

DATA_POOL: HassKey[BusPool] = HassKey(f"{DOMAIN}_buses")


@callback
@singleton(DATA_POOL)
def async_get_pool(hass: HomeAssistant) -> BusPool:
    """Return the one pool of buses."""
    return BusPool()


@asynccontextmanager
async def async_borrow_bus(hass: HomeAssistant, path: str) -> AsyncIterator[Bus]:
    """Use a bus for a moment."""
    bus = await async_get_pool(hass).acquire(path)
    try:
        yield bus
    finally:
        await bus.release()


async def async_chips_on_bus(hass: HomeAssistant, path: str) -> dict[str, ChipConfig]:
    """Return the chips configured on a bus by entry id, whether loaded or not."""
    chips = {
        entry.entry_id: ChipConfig.of(entry)
        for entry in hass.config_entries.async_entries(DOMAIN)
    }

    def on_bus() -> dict[str, ChipConfig]:
        return {
            key: chip for key, chip in chips.items() if same_adapter(chip.bus, path)
        }

    return await hass.async_add_executor_job(on_bus)
