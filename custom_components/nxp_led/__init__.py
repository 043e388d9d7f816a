"""The NXP LED drivers integration."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .chip_config import ChipConfig
from .const import DOMAIN
from .coordinator import NxpLedConfigEntry
from .entry_events import async_follow_entry, async_watch_entries
from .lifecycle import DATA_LIFECYCLES, async_get_lifecycle
from .light.calls import async_watch_calls
from .pin_safety.former_pins import async_store_former_pins
from .registry.areas import async_areas_of_new_parts, async_give_areas
from .registry.devices import async_register_chip
from .registry.following import async_follow_subentries, async_hide_grouped
from .rows.edits import async_follow_rows, async_setup_rows
from .services import async_setup_services
from .take_over.hand_over import async_before_set_up

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.FAN,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SENSOR,
    Platform.SWITCH,
]
CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    await async_setup_rows(hass)
    async_watch_entries(hass)
    async_setup_services(hass)
    async_watch_calls(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> bool:
    """Set up one chip."""
    # This comes before any await, so that no edit made during the set-up is missed.
    entry.async_on_unload(entry.add_update_listener(async_follow_entry))
    await async_before_set_up(hass, entry)
    lifecycle = await async_get_lifecycle(hass, entry)
    try:
        async_store_former_pins(hass, entry, lifecycle.saved)
        config = ChipConfig.of(entry)
        new_areas = async_areas_of_new_parts(hass, entry, config)
        async_follow_subentries(hass, entry, config)
        entry.runtime_data = await lifecycle.async_start(config)
    except ConfigEntryError, ConfigEntryNotReady:
        raise
    except Exception as err:
        raise await lifecycle.async_give_up(err) from err

    # The devices of subentries point to the chip's device, so that must exist first.
    async_register_chip(hass, entry, config)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    async_hide_grouped(hass, entry, config)
    async_give_areas(hass, entry, new_areas)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> bool:
    """Unload a chip, whose LEDs stay lit."""
    unloaded = await hass.config_entries.async_unload_platforms(entry, PLATFORMS)
    await hass.data[DATA_LIFECYCLES][entry.entry_id].async_unload()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
    """Turn a chip's pins off, and delete its saved state."""
    lifecycle = await async_get_lifecycle(hass, entry)
    async_follow_rows(hass)
    del hass.data[DATA_LIFECYCLES][entry.entry_id]
    await lifecycle.async_remove()
