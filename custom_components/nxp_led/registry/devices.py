"""The devices of a chip and of its lights, groups and pins."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..chip_config import ChipConfig
from ..const import DOMAIN
from ..parts import Part


@callback
def async_register_chip(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> dr.DeviceEntry:
    """Create the chip's device, or update its name to the entry's title."""
    return dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        manufacturer="NXP",
        model=config.model.name,
    )


@callback
def async_register_part(
    hass: HomeAssistant, entry: ConfigEntry, part: Part
) -> dr.DeviceEntry:
    """Create the device of a light, group or pin. Its entity adds the other details."""
    return dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        config_subentry_id=part.id,
        identifiers={(DOMAIN, part.id)},
        name=part.name,
    )


@callback
def async_devices_by_part(
    hass: HomeAssistant, entry: ConfigEntry
) -> dict[str, dr.DeviceEntry]:
    """Return the devices of the lights, groups and pins, by their subentries' ids."""
    return {
        device.config_subentry_id: device
        for device in dr.async_entries_for_config_entry(
            dr.async_get(hass), entry.entry_id
        )
        if device.config_subentry_id
    }
