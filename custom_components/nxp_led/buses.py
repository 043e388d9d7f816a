"""The buses that all entries and flows share."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .lib.adapter_recognition.discovery import route
from .lib.adapter_recognition.identity import Identity
from .lib.adapter_recognition.location import Location, locate
from .lib.i2c.bus import Bus
from .lib.i2c.pool import BusPool

DATA_POOL: HassKey[BusPool] = HassKey(f"{DOMAIN}_buses")


@callback
@singleton(DATA_POOL)
def async_get_pool(hass: HomeAssistant) -> BusPool:
    """Return the one pool of buses."""
    return BusPool()


async def async_locate(
    hass: HomeAssistant, path: str, remembered: Identity | None
) -> Location:
    """Return where an adapter is now, without any guess. Raises BusError."""
    await async_get_pool(hass).close_unplugged()
    return await hass.async_add_executor_job(locate, path, remembered)


@asynccontextmanager
async def async_borrow_bus(
    hass: HomeAssistant, path: str, expected: Identity | None = None
) -> AsyncIterator[Bus]:
    """Hold a bus for the length of a `with` block."""
    bus = await async_get_pool(hass).acquire(path, expected)
    try:
        yield bus
    finally:
        await bus.release()


@callback
def async_watch_adapters(
    hass: HomeAssistant, location: Location, on_change: Callable[[], object]
) -> None:
    """Have a bus that is in use call a function, when any adapter has come or gone.

    The function is called in the bus's thread, and replaces any earlier one.
    """
    for bus in async_get_pool(hass).buses.values():
        if (bus.adapter.number, bus.adapter.identity) == (
            location.route[0],
            location.seen_as,
        ):
            bus.adapter.on_adapters_changed = on_change


async def async_joined_buses(hass: HomeAssistant, bus: Bus) -> list[Bus]:
    """Return the other buses that multiplexers may connect to a bus."""
    others = [
        other for other in async_get_pool(hass).buses.values() if other is not bus
    ]

    def joined() -> list[Bus]:
        root = route(bus.adapter.number)[-1]
        return [other for other in others if route(other.adapter.number)[-1] == root]

    return await hass.async_add_executor_job(joined) if others else []
