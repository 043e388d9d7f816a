"""The devices of a chip and of its lights, groups and pins."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)

from ..chip_config import ChipConfig, Lamp, Pin
from ..const import DOMAIN


@callback
def async_register_chip(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> dr.DeviceEntry:
    """Make the chip's device, or give it the entry's present title."""
    return dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        manufacturer="NXP",
        model=config.model.name,
    )


def _devices_by_part(hass: HomeAssistant, entry: ConfigEntry) -> dict[str | None, str]:
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return {device.config_subentry_id: device.id for device in devices}


@callback
def async_new_parts(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> list[Lamp | Pin]:
    """Return the lights, groups and pins that have no device yet."""
    known = _devices_by_part(hass, entry)
    return [part for part in config.parts if part.id not in known]


@callback
def async_give_areas(
    hass: HomeAssistant, entry: ConfigEntry, parts: list[Lamp | Pin]
) -> None:
    """Put new devices in their areas.

    This comes after their entities are made, whose IDs would begin with the area.
    """
    devices, entities = _devices_by_part(hass, entry), er.async_get(hass)
    for part in parts:
        area = ar.async_get(hass).async_get_area(part.area or "")
        if area and (device_id := devices.get(part.id)):
            dr.async_get(hass).async_update_device(device_id, area_id=area.id)
            # An area that a channel's light had before it was named would win.
            for entity in er.async_entries_for_device(entities, device_id):
                entities.async_update_entity(entity.entity_id, area_id=None)
