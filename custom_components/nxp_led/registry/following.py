"""Keeping the entity registry in step with a chip's lights, groups and pins."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..chip_config import ChipConfig
from ..const import DOMAIN
from ..lib.pins.output import PinMode
from ..unique_ids import channel_key, is_night_light, night_key, unique_id
from . import (
    async_channel_entity,
    async_has_entities,
    async_main_entities,
    async_remove_entity,
    registry_key,
)
from .areas import async_move_areas_to_devices, async_restore_area
from .devices import async_register_chip
from .entity_ids import EntityIds

# The key by which a voice assistant's options on an entity can be told from others.
_SHOULD_EXPOSE = "should_expose"

PIN_PLATFORMS = {
    PinMode.INPUT: Platform.BINARY_SENSOR,
    PinMode.OUTPUT: Platform.SWITCH,
    PinMode.PWM: Platform.NUMBER,
    PinMode.FAN: Platform.FAN,
    PinMode.SUPPLY: Platform.BINARY_SENSOR,
}


@callback
def async_follow_subentries(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> None:
    """Bring the registry up to date with the subentries, before entities are made."""
    if not async_has_entities(hass, entry):
        return
    registry, ids = er.async_get(hass), EntityIds(hass, entry, config)
    # A named light that the user disabled stays disabled, even if a move to another
    # channel gives it another entity.
    disabled = {
        registered.config_subentry_id
        for registered in async_main_entities(hass, entry)
        if registered.disabled_by is er.RegistryEntryDisabler.USER
    }
    ids.async_follow_moves()
    _follow_night_lights(registry, entry, config)
    # A pin replaces its channel's light, and any entity that it had in another mode.
    for pin in config.pins:
        async_remove_entity(hass, entry, Platform.LIGHT, channel_key(pin.channel))
        for platform in set(PIN_PLATFORMS.values()) - {PIN_PLATFORMS[pin.mode]}:
            if entity_id := registry.async_get_entity_id(platform, DOMAIN, pin.id):
                registry.async_remove(entity_id)

    for channel in (*config.light_channels, *config.former_pins):
        named_light = config.named_channel_on(channel)
        light = async_channel_entity(hass, entry, channel)
        # Skip a light that has neither gained nor lost a subentry, so that the user's
        # own choice to enable or disable it is kept.
        if light and light.config_subentry_id == (
            named_light.id if named_light else None
        ):
            continue
        light = light or _register_channel_light(hass, entry, config, channel)
        if named_light:
            _give_to_subentry(
                registry, entry, light, named_light.id, named_light.id in disabled
            )
            if named_light.id_from_name:
                ids.async_name_after(registry.entities[light.entity_id], named_light)
        elif channel in config.former_pins or not config.enable_channels:
            registry.async_update_entity(
                light.entity_id,
                disabled_by=light.disabled_by or er.RegistryEntryDisabler.INTEGRATION,
            )
            # Unloading has left a state that says "unavailable".
            hass.states.async_remove(light.entity_id)
    async_move_areas_to_devices(hass, entry, config)


def _follow_night_lights(
    registry: er.EntityRegistry, entry: ConfigEntry, config: ChipConfig
) -> None:
    """Remove the night lights that are no longer wanted, and move the others along."""
    wanted = {
        lamp.id: unique_id(entry.entry_id, night_key(lamp.key), lamp.id)
        for lamp in config.named_lights
        if lamp.has_night_light
    }
    moving = {}
    for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
        if not is_night_light(entity.unique_id):
            continue
        if (new_id := wanted.get(entity.config_subentry_id or "")) is None:
            registry.async_remove(entity.entity_id)
        elif new_id != entity.unique_id:
            # Two lamps may be swapping channels, so first free the old unique id.
            registry.async_update_entity(entity.entity_id, new_unique_id=entity.id)
            moving[entity.entity_id] = new_id
    for entity_id, new_id in moving.items():
        registry.async_update_entity(entity_id, new_unique_id=new_id)


def _register_channel_light(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig, channel: int
) -> er.RegistryEntry:
    """Register a channel's light. Home Assistant restores a deleted one as it was.

    Deleting a named light's subentry deletes its entity, though the channel remains.
    """
    # The entity ID is made from this name, and a disabled light is listed under it.
    # Once the entity is added, its own name replaces this one.
    name = f"Channel {channel}"
    chip = async_register_chip(hass, entry, config)
    light = er.async_get(hass).async_get_or_create(
        *registry_key(entry, Platform.LIGHT, channel_key(channel)),
        config_entry=entry,
        device_id=chip.id,
        has_entity_name=True,
        object_id_base=name,
        original_name=name,
    )
    return async_restore_area(hass, light, chip)


def _give_to_subentry(
    registry: er.EntityRegistry,
    entry: ConfigEntry,
    light: er.RegistryEntry,
    subentry_id: str,
    disabled: bool,
) -> None:
    """Attach a channel's light to a subentry, and enable it unless `disabled`."""
    # Home Assistant reloads an entry when one of its entities is enabled. To avoid that
    # second reload, the entity is detached from the entry while it is enabled.
    registry.async_update_entity(
        light.entity_id,
        config_entry_id=None,
        config_subentry_id=None,
        device_id=None,
        disabled_by=er.RegistryEntryDisabler.USER if disabled else None,
    )
    registry.async_update_entity(
        light.entity_id, config_entry_id=entry.entry_id, config_subentry_id=subentry_id
    )


@callback
def async_hide_grouped(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> None:
    """Hide the lights of channels that have joined a group, and show those that left.

    Other lights are not touched, so a light that the user hid or showed stays that way.
    A light that was grouped at the last set-up has the key `DOMAIN` in its options.
    """
    registry = er.async_get(hass)
    for channel in config.light_channels:
        named_light = config.named_light_on(channel)
        grouped = named_light is not None and named_light.is_group
        entity = async_channel_entity(hass, entry, channel)
        if entity is None or (DOMAIN in entity.options) == grouped:
            continue
        # Voice assistants decide only once whether an entity is exposed, so hiding it
        # later does not hide it from them. Their options are therefore moved under
        # `DOMAIN` when the light joins a group, and moved back when it leaves.
        assistant_options = {
            assistant: dict(options)
            for assistant, options in entity.options.items()
            if _SHOULD_EXPOSE in options
        }
        options_before_grouping: Mapping[str, Any] = entity.options.get(DOMAIN) or {}
        changes = {**dict.fromkeys(assistant_options), **options_before_grouping}
        changes[DOMAIN] = assistant_options if grouped else None

        if entity.hidden_by is not er.RegistryEntryHider.USER:
            hider = er.RegistryEntryHider.INTEGRATION if grouped else None
            registry.async_update_entity(entity.entity_id, hidden_by=hider)
        for name, options in changes.items():
            registry.async_update_entity_options(entity.entity_id, name, options)
