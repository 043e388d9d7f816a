"""What an entry stores of its adapter, beside its path and identity.

These keys are optional, and in no form. `ChipConfig` leaves them out, so that a change
in them does not reload the entry.
"""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..const import CONF_ADAPTER, CONF_BUS, CONF_DISPLACED, DOMAIN
from ..lib.i2c.identity import Identity
from ..lib.i2c.location import Location, Memory, Search

CONF_SERIAL: Final = "adapter_serial"
CONF_SIMILAR: Final = "similar_adapters"
# Holds the time at which the entry left each adapter.
CONF_FORMER: Final = "former_adapters"
_ABOUT_THE_ADAPTER = (CONF_ADAPTER, CONF_SERIAL, CONF_SIMILAR, CONF_FORMER)

# For this long after a move, an entry goes back to its former adapter. A move that has
# lasted longer was meant, and what turns up in the old port then is more likely new.
GO_BACK_WITHIN = timedelta(days=7)


def memory_of(data: Mapping[str, Any]) -> Memory:
    """Read what an entry's data says of its adapter."""
    return Memory(
        data[CONF_BUS],
        Identity.from_text(text) if (text := data.get(CONF_ADAPTER)) else None,
        data.get(CONF_SERIAL),
        tuple(map(Identity.from_text, data.get(CONF_SIMILAR, ()))),
        tuple(map(Identity.from_text, _recently_left(data))),
    )


def _recently_left(data: Mapping[str, Any]) -> dict[str, str]:
    """Return the former adapters that still count, the earliest first."""
    return {
        adapter: left
        for adapter, left in data.get(CONF_FORMER, {}).items()
        if dt_util.utcnow() - datetime.fromisoformat(left) < GO_BACK_WITHIN
    }


def _entries(hass: HomeAssistant) -> list[ConfigEntry]:
    """Return the entries that have a chip of their own, whether loaded or not."""
    entries = hass.config_entries.async_entries(DOMAIN)
    return [
        entry
        for entry in entries
        # An entry of a later release may lack these.
        if {CONF_BUS, CONF_ADDRESS} <= entry.data.keys()
        and CONF_DISPLACED not in entry.data
    ]


def rivals_of(hass: HomeAssistant, entry: ConfigEntry) -> list[ConfigEntry]:
    """Return the other entries whose chips have the same address."""
    address = entry.data[CONF_ADDRESS]
    return [
        other
        for other in _entries(hass)
        if other is not entry and other.data[CONF_ADDRESS] == address
    ]


def search_for(hass: HomeAssistant, entry: ConfigEntry) -> Search:
    """Gather what all entries remember, to look for the adapter of one."""
    address = entry.data[CONF_ADDRESS]
    return Search(
        memory_of(entry.data),
        [memory_of(rival.data) for rival in rivals_of(hass, entry)],
        [memory_of(e.data) for e in _entries(hass) if e.data[CONF_ADDRESS] != address],
    )


def with_location(data: Mapping[str, Any], location: Location) -> dict[str, Any]:
    """Return the data of an entry whose chip is on an adapter, as the user says."""
    outdated = (*_ABOUT_THE_ADAPTER, CONF_DISPLACED)
    located = {key: value for key, value in data.items() if key not in outdated}
    located[CONF_BUS] = location.path
    if location.identity and location.seen_as:
        located[CONF_ADAPTER] = location.identity.as_text()
        if location.identity.is_usb and not location.identity.serial:
            located[CONF_SERIAL] = location.seen_as.serial
    if location.similar:
        located[CONF_SIMILAR] = [each.as_text() for each in location.similar]
    return located


def with_found_location(data: Mapping[str, Any], found: Location) -> dict[str, Any]:
    """Return the data of an entry that has found its adapter by itself.

    It may be wrong about a move, so it keeps the adapter that it has left.
    """
    former = {}
    for adapter, left in _recently_left(data).items():
        if Identity.from_text(adapter) == found.seen_as:
            # It is back on this one, so the moves since were mistakes.
            break
        former[adapter] = left
    else:
        if found.has_moved and (old := memory_of(data).seen_as):
            former[old.as_text()] = dt_util.utcnow().isoformat()
    similar = tuple(each for each in found.similar if each.as_text() not in former)
    located = with_location(data, found._replace(similar=similar))
    return located | {CONF_FORMER: former} if former else located


def with_similar_moved(
    data: Mapping[str, Any], old: Identity, new: Identity
) -> dict[str, Any]:
    """Return an entry's data, now that a similar adapter's new place is known."""
    if old.as_text() not in data.get(CONF_SIMILAR, ()):
        return dict(data)
    similar = {new if each == old else each for each in memory_of(data).similar}
    return {**data, CONF_SIMILAR: [each.as_text() for each in sorted(similar)]}
