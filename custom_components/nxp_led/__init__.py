"""The NXP LED drivers integration."""

import asyncio

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.typing import ConfigType

from .chip_config import ChipConfig
from .const import DOMAIN
from .coordinator import NxpLedConfigEntry
from .health import async_clear_issues
from .lib.i2c.internal_errors import contained
from .lifecycle import DATA_LIFECYCLES, Lifecycle, async_get_lifecycle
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
    _async_watch_entries(hass)
    async_setup_services(hass)
    async_watch_calls(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> bool:
    """Set up one chip."""
    # This comes before any await, so that no edit made during the set-up is missed.
    entry.async_on_unload(entry.add_update_listener(_async_follow_entry))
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


async def _async_follow_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
    """Reload if the configuration has changed. A new title only renames the device."""
    # Wait for the other edits of the same form, and for any set-up that is under way.
    await asyncio.sleep(0)
    async with entry.setup_lock:
        if entry.state is not ConfigEntryState.LOADED:
            return
        coordinator = entry.runtime_data
    if (config := ChipConfig.of(entry)) == coordinator.config:
        async_register_chip(hass, entry, config)
    else:
        coordinator.async_reload_soon()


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


@callback
def _async_watch_entries(hass: HomeAssistant) -> None:
    """Pass on the events for which Home Assistant calls no function of ours."""
    lifecycles = hass.data.setdefault(DATA_LIFECYCLES, {})

    @callback
    def entry_changed(_change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            async_follow_rows(hass)
        if (lifecycle := lifecycles.get(entry.entry_id)) is None:
            return
        if entry.state is not ConfigEntryState.SETUP_RETRY:
            lifecycle.async_stop_waiting()
        if entry.disabled_by:
            async_clear_issues(hass, entry.entry_id)
            hass.async_create_task(lifecycle.async_entry_disabled())

    @callback
    def entity_changed(event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if (
            event.data["action"] == "update"
            and "disabled_by" in event.data["changes"]
            and (entity := er.async_get(hass).async_get(event.data["entity_id"]))
            and entity.disabled
            and (lifecycle := lifecycles.get(entity.config_entry_id or ""))
        ):
            hass.async_create_task(lifecycle.async_entity_disabled(entity.unique_id))

    async def async_stop_one(lifecycle: Lifecycle) -> None:
        with contained("stopping a chip"):
            await lifecycle.async_stop()

    async def async_stop(_event: Event) -> None:
        await asyncio.gather(*map(async_stop_one, lifecycles.values()))

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed)
    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, entity_changed)
    hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, async_stop)
