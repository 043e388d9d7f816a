"""The NXP LED drivers integration."""

import asyncio

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from .chip_config import ChipConfig
from .const import DOMAIN
from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .health import NOT_SAVED, async_clear_issues
from .lib.i2c.discovery import same_adapter
from .lib.i2c.errors import BusError
from .lib.lighting.saved import Saved, with_pins_off
from .light.scenes import async_watch_scenes
from .messages import translated
from .registry import async_has_entities
from .registry.devices import async_give_areas, async_new_parts, async_register_chip
from .registry.following import async_follow_subentries, async_hide_grouped
from .runtime.call_addresses import async_stop_listening
from .runtime.giving_up import (
    async_config_with_freed,
    async_note_freed,
    async_turn_pins_off,
)
from .runtime.storage import ChipStore
from .services import async_setup_services
from .take_over.hand_over import async_before_set_up, async_give_back, async_is_undoing

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.FAN,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SENSOR,
    Platform.SWITCH,
]
CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

# The last coordinator of each entry that has run since Home Assistant started.
DATA_STARTED: HassKey[dict[str, NxpLedCoordinator]] = HassKey(f"{DOMAIN}_started")
# The entries that are waiting for their chips. Disabling one does not unload it.
DATA_WAITING: HassKey[set[str]] = HassKey(f"{DOMAIN}_waiting")


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    hass.data[DATA_STARTED] = {}
    waiting = hass.data[DATA_WAITING] = set()
    async_setup_services(hass)
    await async_watch_scenes(hass)

    async def async_give_up_waiting(entry: NxpLedConfigEntry) -> None:
        async with entry.setup_lock:
            await _async_disable(hass, entry)

    @callback
    def entry_changed(_change: ConfigEntryChange, entry: ConfigEntry) -> None:
        # This hears of every integration's entries.
        if entry.domain == DOMAIN and entry.disabled_by:
            async_clear_issues(hass, entry.entry_id)
            if entry.entry_id in waiting:
                waiting.remove(entry.entry_id)
                hass.async_create_task(async_give_up_waiting(entry))

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> bool:
    """Set up one chip."""
    # Before anything is awaited, so that no change made meanwhile is missed.
    entry.async_on_unload(entry.add_update_listener(_async_follow_entry))
    await async_before_set_up(hass, entry)
    previous = hass.data[DATA_STARTED].get(entry.entry_id)
    store, saved = await _async_last_state(hass, entry, previous)
    async_note_freed(hass, entry, saved)
    config = ChipConfig.of(entry)
    new_parts = async_new_parts(hass, entry, config)
    async_follow_subentries(hass, entry, config)
    coordinator = NxpLedCoordinator(hass, entry, config, store)
    try:
        await coordinator.async_start(saved, previous)
    except BusError as err:
        hass.data[DATA_WAITING].add(entry.entry_id)
        if saved is None:
            # So that a lost file is warned of only once.
            await store.async_save_once(coordinator.snapshot())
        raise translated(ConfigEntryNotReady, err, config) from err
    hass.data[DATA_WAITING].discard(entry.entry_id)
    hass.data[DATA_STARTED][entry.entry_id] = entry.runtime_data = coordinator
    if hass.is_stopping:
        await coordinator.async_stop()

    # The devices of subentries point to this one, so it must be there first.
    async_register_chip(hass, entry, config)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    async_hide_grouped(hass, entry, config)
    async_give_areas(hass, entry, new_parts)
    return True


async def _async_last_state(
    hass: HomeAssistant, entry: NxpLedConfigEntry, previous: NxpLedCoordinator | None
) -> tuple[ChipStore, Saved | None]:
    """Return an entry's store and its state. The file is only for restarts."""
    if previous:
        return previous.store, previous.saved
    store = ChipStore(hass, entry.entry_id)
    return store, await store.async_load(entry.title, async_has_entities(hass, entry))


async def _async_follow_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
    """Reload if the configuration has changed, which a new title does not do."""
    # A turn for the changes that come with this one, and any set-up under way.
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
    coordinator = entry.runtime_data
    unloaded = await hass.config_entries.async_unload_platforms(entry, PLATFORMS)
    await coordinator.async_unload()
    old, new = coordinator.config, ChipConfig.of(entry)
    if entry.disabled_by:
        await _async_disable(hass, entry, coordinator)
    elif await _async_has_moved(hass, old, new):
        await coordinator.async_stop()
        # Otherwise its place may by now be another chip's.
        if coordinator.available:
            await async_turn_pins_off(hass, old, coordinator.link.pacer.image)
    else:
        hass.async_create_task(_async_stop_unless_reloaded(entry, coordinator))
    async_clear_issues(hass, entry.entry_id)
    return unloaded


async def _async_has_moved(
    hass: HomeAssistant, old: ChipConfig, new: ChipConfig
) -> bool:
    return old.address != new.address or (
        old.bus != new.bus
        and not await hass.async_add_executor_job(same_adapter, old.bus, new.bus)
    )


async def _async_stop_unless_reloaded(
    entry: NxpLedConfigEntry, coordinator: NxpLedCoordinator
) -> None:
    # A reload keeps this lock until the next coordinator has stopped this one.
    async with entry.setup_lock:
        await coordinator.async_stop()


async def _async_give_up(
    hass: HomeAssistant, entry: NxpLedConfigEntry, last: NxpLedCoordinator | None
) -> tuple[ChipStore, Saved | None]:
    """Leave a chip with its pins off, and return its store and its last state."""
    store, saved = await _async_last_state(hass, entry, last)
    image = None
    if last:
        for output in last.show.loads.outputs.values():
            output.turn_off()
        await last.async_stop()
        image = last.link.pacer.image
    await async_turn_pins_off(hass, async_config_with_freed(hass, entry, saved), image)
    return store, saved


async def _async_disable(
    hass: HomeAssistant, entry: NxpLedConfigEntry, last: NxpLedCoordinator | None = None
) -> None:
    """Give a chip up, so that its pins are still off when it is enabled again."""
    last = last or hass.data[DATA_STARTED].get(entry.entry_id)
    store, saved = await _async_give_up(hass, entry, last)
    if saved:
        await store.async_save_now(lambda: with_pins_off(saved))


async def async_remove_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
    """Forget a chip."""
    # Home Assistant has not set the integration up if its only entry is disabled.
    last = hass.data.get(DATA_STARTED, {}).pop(entry.entry_id, None)
    hass.data.get(DATA_WAITING, set()).discard(entry.entry_id)
    if not async_is_undoing(hass, entry):
        await _async_give_up(hass, entry, last)
    elif last:
        await last.async_stop()
    await async_give_back(hass, entry)
    await async_stop_listening(hass, ChipConfig.of(entry))
    await (last.store if last else ChipStore(hass, entry.entry_id)).async_remove()
    async_clear_issues(hass, entry.entry_id, NOT_SAVED)
