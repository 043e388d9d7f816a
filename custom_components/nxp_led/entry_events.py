"""Following an entry through edits, disabling and Home Assistant's stop."""

import asyncio

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from .chip_config import ChipConfig
from .const import DOMAIN
from .coordinator import NxpLedConfigEntry
from .health import async_clear_issues
from .lib.internal_errors import contained
from .lifecycle import DATA_LIFECYCLES, Lifecycle
from .registry.devices import async_register_chip
from .rows.edits import async_follow_rows


async def async_follow_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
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


@callback
def async_watch_entries(hass: HomeAssistant) -> None:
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
