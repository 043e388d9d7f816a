"""The NXP LED drivers integration."""

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, STATE_OFF, STATE_ON, Platform
from homeassistant.core import Event, HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from .chip_config import ChipConfig
from .const import DOMAIN
from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .health import async_clear_issues, async_watch_disabling
from .lib.i2c.errors import BusError
from .light.scenes import async_watch_scenes
from .messages import translated
from .registry import async_follow_subentries, async_hide_grouped
from .runtime.call_addresses import async_stop_listening
from .runtime.storage import ChipStore
from .services import async_setup_services
from .take_over.hand_over import async_before_set_up, async_give_back

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.FAN,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SENSOR,
    Platform.SWITCH,
]
CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

# The entries that have been set up since Home Assistant started.
DATA_STARTED: HassKey[set[str]] = HassKey(f"{DOMAIN}_started")


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    hass.data[DATA_STARTED] = set()
    async_setup_services(hass)
    await async_watch_scenes(hass)
    async_watch_disabling(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> bool:
    """Set up one chip."""
    # Before anything is awaited, so that no change made meanwhile is missed.
    entry.async_on_unload(entry.add_update_listener(_async_reload))
    await async_before_set_up(hass, entry)
    config = ChipConfig.of(entry)
    async_follow_subentries(hass, entry, config)
    coordinator = NxpLedCoordinator(hass, entry, config)
    # A reload, as after adding a group, must not switch anybody's lights.
    is_reload = entry.entry_id in hass.data[DATA_STARTED]
    switch_on = (
        None if is_reload else {STATE_ON: True, STATE_OFF: False}.get(config.on_start)
    )
    try:
        await coordinator.async_start(switch_on)
    except BusError as err:
        raise translated(ConfigEntryNotReady, err, config) from err
    hass.data[DATA_STARTED].add(entry.entry_id)
    entry.runtime_data = coordinator

    async def async_stop(_event: Event) -> None:
        await coordinator.async_stop()

    entry.async_on_unload(coordinator.async_stop)
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, async_stop))
    if hass.is_stopping:
        await coordinator.async_stop()

    # The devices of subentries point to this one, so it must be there first.
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        manufacturer="NXP",
        model=config.model.name,
    )
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    async_hide_grouped(hass, entry, config)
    return True


async def _async_reload(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
    hass.config_entries.async_schedule_reload(entry.entry_id)


async def async_unload_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> bool:
    """Unload a chip, whose LEDs stay lit as they are, but steady."""
    async_clear_issues(hass, entry.entry_id)
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
    """Forget a chip."""
    await async_give_back(hass, entry)
    await async_stop_listening(hass, ChipConfig.of(entry))
    async_clear_issues(hass, entry.entry_id)
    await ChipStore(hass, entry.entry_id).async_remove()
