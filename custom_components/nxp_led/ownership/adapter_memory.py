"""What an entry stores of its adapter, beside its path and identity.

These keys are optional, and in no form. `ChipConfig` leaves them out, so that a change
in them does not reload the entry.
"""

from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant, callback
from homeassistant.util import dt as dt_util

from ..const import CONF_ADAPTER, CONF_BUS, CONF_LOST_ITS_CHIP, DOMAIN
from ..lib.adapter_recognition.identity import Identity
from ..lib.adapter_recognition.location import KnownAdapters, Location, Memory

# In the data. See `Memory.serial`.
CONF_SERIAL: Final = "adapter_serial"
# In the data. Holds the time at which the entry left each former adapter.
CONF_FORMER: Final = "former_adapters"
# In the options, since it does not say where the chip is. See `Memory.similar`.
CONF_SIMILAR: Final = "similar_adapters"

# For this long after a move, an entry goes back to its former adapter. A move that has
# lasted longer was meant, and what turns up in the old port then is more likely new.
GO_BACK_WITHIN = timedelta(days=7)


def memory_of(entry: ConfigEntry) -> Memory:
    """Read what an entry has stored of its adapter."""
    data = entry.data
    return Memory(
        data[CONF_BUS],
        Identity.from_text(text) if (text := data.get(CONF_ADAPTER)) else None,
        data.get(CONF_SERIAL),
        tuple(map(Identity.from_text, entry.options.get(CONF_SIMILAR, ()))),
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
    return [
        entry
        for entry in hass.config_entries.async_entries(DOMAIN)
        # An entry of a later release may lack these.
        if {CONF_BUS, CONF_ADDRESS} <= entry.data.keys()
        and CONF_LOST_ITS_CHIP not in entry.data
    ]


def others_at_address(hass: HomeAssistant, entry: ConfigEntry) -> list[ConfigEntry]:
    """Return the other entries whose chips have the same address."""
    address = entry.data[CONF_ADDRESS]
    return [
        other
        for other in _entries(hass)
        if other is not entry and other.data[CONF_ADDRESS] == address
    ]


def known_to(hass: HomeAssistant, entry: ConfigEntry) -> KnownAdapters:
    """Gather what all entries remember, to look for the adapter of one."""
    address = entry.data[CONF_ADDRESS]
    return KnownAdapters(
        memory_of(entry),
        [memory_of(e) for e in others_at_address(hass, entry)],
        [memory_of(e) for e in _entries(hass) if e.data[CONF_ADDRESS] != address],
    )


def with_location(data: Mapping[str, Any], location: Location) -> dict[str, Any]:
    """Return the data of an entry whose chip is on an adapter, as the user says."""
    outdated = (CONF_ADAPTER, CONF_SERIAL, CONF_FORMER, CONF_LOST_ITS_CHIP)
    located = {key: value for key, value in data.items() if key not in outdated}
    located[CONF_BUS] = location.path
    if location.identity and location.seen_as:
        located[CONF_ADAPTER] = location.identity.as_text()
        if location.identity.is_usb and not location.identity.serial:
            located[CONF_SERIAL] = location.seen_as.serial
    return located


@callback
def async_store_found(hass: HomeAssistant, entry: ConfigEntry, found: Location) -> None:
    """Store the adapter that an entry has found by itself.

    The entry may be wrong about a move, so it also keeps the adapter that it has left.
    """
    former = {}
    for adapter, left in _recently_left(entry.data).items():
        if Identity.from_text(adapter) == found.seen_as:
            # It is back on this one, so the moves since were mistakes.
            break
        former[adapter] = left
    else:
        if found.has_moved and (old := memory_of(entry).seen_as):
            former[old.as_text()] = dt_util.utcnow().isoformat()
    data = with_location(entry.data, found)
    if former:
        data[CONF_FORMER] = former
    similar = (each for each in found.similar if each.as_text() not in former)
    hass.config_entries.async_update_entry(
        entry, data=data, options=_with_similar(entry.options, similar)
    )


@callback
def async_store_picked(
    hass: HomeAssistant, entry: ConfigEntry, picked: Location
) -> None:
    """Store the adapter that the user has picked for a waiting entry.

    The other entries at its address learn where that adapter has gone. One that waits
    because the two could have been swapped may then have only one adapter left to take.
    """
    old, new = memory_of(entry).seen_as, picked.seen_as
    update = hass.config_entries.async_update_entry
    update(entry, data=with_location(entry.data, picked))
    if old and new:
        for other in others_at_address(hass, entry):
            similar = (new if e == old else e for e in memory_of(other).similar)
            update(other, options=_with_similar(other.options, similar))


def _with_similar(
    options: Mapping[str, Any], similar: Iterable[Identity]
) -> dict[str, Any]:
    updated = {key: value for key, value in options.items() if key != CONF_SIMILAR}
    if texts := sorted({each.as_text() for each in similar}):
        updated[CONF_SIMILAR] = texts
    return updated
