"""What a light, a group or a pin is called.

A part is given its name in its form, which stores it as the subentry's title. The user
can later rename the part's device or its entity, and Home Assistant then shows that
name instead.
"""

from collections.abc import Iterable
from dataclasses import replace
import re

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util import slugify

from ..const import CONF_CHANNEL, DOMAIN, SUBENTRY_LIGHT
from . import async_channel_entity, async_main_entities
from .devices import async_devices_by_part


@callback
def async_subentries_as_called(
    hass: HomeAssistant, entry: ConfigEntry
) -> dict[str, ConfigSubentry]:
    """Return copies of the subentries by id, each titled with the name users see."""
    names: dict[str | None, str | None] = {
        part_id: device.name_by_user
        for part_id, device in async_devices_by_part(hass, entry).items()
    }
    for registered in async_main_entities(hass, entry):
        if registered.name:
            names[registered.config_subentry_id] = er.async_get_legacy_friendly_name(
                hass, registered
            )
    return {
        part_id: replace(subentry, title=names.get(part_id) or subentry.title)
        for part_id, subentry in entry.subentries.items()
    }


@callback
def async_device_name(hass: HomeAssistant, entry: ConfigEntry, part_id: str) -> str:
    """Return what a part's device is called, whatever its entity is called."""
    device = async_devices_by_part(hass, entry).get(part_id)
    return (device and device.name_by_user) or entry.subentries[part_id].title


@callback
def async_use_title(
    hass: HomeAssistant, entry: ConfigEntry, subentry: ConfigSubentry
) -> None:
    """Remove the names that would be shown in place of a subentry's title."""
    devices, entities = dr.async_get(hass), er.async_get(hass)
    if device := async_devices_by_part(hass, entry).get(subentry.subentry_id):
        devices.async_update_device(device.id, name=subentry.title, name_by_user=None)
        for registered in async_main_entities(hass, entry):
            if registered.device_id != device.id:
                continue
            # An entity with no name of its own cannot have an area of its own, so the
            # device takes that over.
            if registered.area_id:
                devices.async_update_device(device.id, area_id=registered.area_id)
            entities.async_update_entity(registered.entity_id, name=None, area_id=None)
    # A named light is about to take over the entity of its channel.
    if subentry.subentry_type == SUBENTRY_LIGHT:
        light = async_channel_entity(hass, entry, subentry.data[CONF_CHANNEL])
        if light and light.config_subentry_id is None:
            entities.async_update_entity(light.entity_id, name=None)


@callback
def async_highest_number(hass: HomeAssistant, entry: ConfigEntry, name: str) -> int:
    """Return the highest number that follows a name, as 12 in "Step 12", or else 0.

    The parts of all chips count. So does every light's entity ID, which outlasts a
    change of name, except on `entry`'s unnamed channels: see `async_name_after`.
    """
    names = (
        subentry.title.casefold()
        for chip in hass.config_entries.async_entries(DOMAIN)
        for subentry in async_subentries_as_called(hass, chip).values()
    )
    entity_ids = (
        registered.entity_id
        for registered in er.async_get(hass).entities.values()
        if registered.config_entry_id != entry.entry_id or registered.config_subentry_id
    )
    return max(
        _highest_after(f"{name.casefold()} ", names),
        _highest_after(f"{Platform.LIGHT}.{slugify(name)}_", entity_ids),
    )


def _highest_after(start: str, texts: Iterable[str]) -> int:
    numbered = re.compile(rf"{re.escape(start)}([0-9]{{1,6}})")
    matches = map(numbered.fullmatch, texts)
    return max((int(match[1]) for match in matches if match), default=0)
