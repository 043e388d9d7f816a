"""The buses that all entries and flows share, and who else is on them."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .chip_config import ChipConfig
from .const import DOMAIN
from .lib.i2c.bus import Bus
from .lib.i2c.discovery import route
from .lib.i2c.pool import BusPool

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


async def async_joined_buses(hass: HomeAssistant, bus: Bus) -> list[Bus]:
    """Return the other buses that multiplexers may connect to a bus."""
    others = [
        other for other in async_get_pool(hass).buses.values() if other is not bus
    ]

    def joined() -> list[Bus]:
        root = route(bus.adapter.number)[-1]
        return [other for other in others if route(other.adapter.number)[-1] == root]

    return await hass.async_add_executor_job(joined) if others else []


async def async_chips_on_bus(
    hass: HomeAssistant, path: str, related: Callable[[str, str], bool]
) -> dict[str, ChipConfig]:
    """Return the chips on a bus and its related ones by entry id, loaded or not."""
    chips = {
        entry.entry_id: ChipConfig.of(entry)
        for entry in hass.config_entries.async_entries(DOMAIN)
    }

    def on_bus() -> dict[str, ChipConfig]:
        return {key: chip for key, chip in chips.items() if related(chip.bus, path)}

    return await hass.async_add_executor_job(on_bus)
