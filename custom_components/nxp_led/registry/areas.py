"""Keeping a named light, a group or a pin in its area as its device comes and goes.

The entity of such a part takes its name from its device. Home Assistant does not allow
an entity without a name of its own to have an area, so the device has to hold the area.
"""

from collections.abc import Iterable

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_AREA_ID, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.helpers.event import async_track_device_registry_updated_event

from ..chip_config import ChipConfig
from ..const import DOMAIN
from ..parts import Part
from . import async_channel_entity, async_main_entities
from .devices import async_devices_by_part, async_register_part

# The key in a named light's entity options that holds a copy of its device's area.
# Deleting the subentry deletes the device, and the copy lets the channel keep the area.
AREA_NOTE = f"{DOMAIN}.area"


def _if_area_exists(hass: HomeAssistant, area_id: str | None) -> str | None:
    return area_id if area_id in ar.async_get(hass).areas else None


@callback
def async_area_of_channels(
    hass: HomeAssistant, entry: ConfigEntry, channels: Iterable[int]
) -> str | None:
    """Return the area that the lights of some channels are in.

    Lights that have no area are ignored. If the others disagree, there is no area.
    """
    lights = (async_channel_entity(hass, entry, channel) for channel in channels)
    areas = {light.area_id for light in lights if light and light.area_id}
    return areas.pop() if len(areas) == 1 else None


def _area_for_new_part(
    hass: HomeAssistant, entry: ConfigEntry, part: Part
) -> str | None:
    """Return the area picked in a part's form, or else the area of its channels."""
    picked = _if_area_exists(hass, part.area)
    return picked or async_area_of_channels(hass, entry, part.channels)


@callback
def async_areas_of_new_parts(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> dict[str, str]:
    """Return the area for each part that has no device yet, by the part's id.

    Call this before `async_follow_subentries`. That deletes the light of a channel that
    has become a pin, and the light's area with it.
    """
    devices = async_devices_by_part(hass, entry)
    return {
        part.id: area
        for part in config.parts
        if part.id not in devices and (area := _area_for_new_part(hass, entry, part))
    }


@callback
def async_move_areas_to_devices(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> None:
    """Move each entity's own area to its part's device, before entities are made."""
    registry, devices = er.async_get(hass), async_devices_by_part(hass, entry)
    parts = {part.id: part for part in config.parts}
    for registered in async_main_entities(hass, entry):
        part = parts.get(registered.config_subentry_id or "")
        # An entity that the user has renamed may have an area of its own.
        if (
            part is None
            or registered.area_id is None
            or (registered.name and registered.device_id)
        ):
            continue
        device = devices.get(part.id)
        if device is None:
            area_id = _area_for_new_part(hass, entry, part) or registered.area_id
            device = async_register_part(hass, entry, part)
        elif registered.device_id is None:
            # A named light has moved to this channel. It keeps the area that its device
            # is in, whatever area the channel had.
            area_id = device.area_id or registered.area_id
        else:
            # The entity is on its device, yet has an area of its own. A registry
            # written by release 1.2.0 or earlier can hold such a named light. The
            # entity's area is the one in effect, so it wins over the device's.
            area_id = registered.area_id
        dr.async_get(hass).async_update_device(device.id, area_id=area_id)
        registry.async_update_entity(
            registered.entity_id,
            area_id=area_id
            if registered.name and registered.area_id == area_id
            else None,
            device_id=device.id,
        )


@callback
def async_give_areas(
    hass: HomeAssistant, entry: ConfigEntry, new_areas: dict[str, str]
) -> None:
    """Put new devices in their areas, and keep each light's `AREA_NOTE` up to date.

    Call this after the entities are made. Otherwise Home Assistant would begin their
    entity IDs with the area's name.
    """
    devices = async_devices_by_part(hass, entry)
    for part_id in new_areas.keys() & devices.keys():
        dr.async_get(hass).async_update_device(
            devices[part_id].id, area_id=_if_area_exists(hass, new_areas[part_id])
        )

    @callback
    def device_changed(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        if event.data["action"] == "update" and ATTR_AREA_ID in event.data["changes"]:
            _note_areas(hass, entry)

    _note_areas(hass, entry)
    entry.async_on_unload(
        async_track_device_registry_updated_event(
            hass, [device.id for device in devices.values()], device_changed
        )
    )


def _note_areas(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Copy the area of each named light's device to the light's `AREA_NOTE`."""
    registry, devices = er.async_get(hass), async_devices_by_part(hass, entry)
    for registered in async_main_entities(hass, entry):
        # A group needs no note. Its unique id is its subentry's id, so its entity never
        # comes back once the subentry is deleted.
        if (
            registered.domain != Platform.LIGHT
            or registered.unique_id == registered.config_subentry_id
        ):
            continue
        device = devices.get(registered.config_subentry_id or "")
        note = {ATTR_AREA_ID: device.area_id} if device and device.area_id else None
        if registered.options.get(AREA_NOTE) != note:
            registry.async_update_entity_options(registered.entity_id, AREA_NOTE, note)


@callback
def async_restore_area(
    hass: HomeAssistant, light: er.RegistryEntry, chip: dr.DeviceEntry
) -> er.RegistryEntry:
    """Put a channel's light in the area that it had as a named light.

    Nothing changes if the light has an area already, or gets that same area from the
    chip's device.
    """
    note = light.options.get(AREA_NOTE)
    area_id = _if_area_exists(hass, note[ATTR_AREA_ID]) if note else None
    if light.area_id or area_id in (None, chip.area_id):
        return light
    # With an empty name, Home Assistant would refuse the entity an area of its own.
    return er.async_get(hass).async_update_entity(
        light.entity_id, area_id=area_id, name=light.name or None
    )
