"""Keeping the entity registry in step with a chip's lights, groups and pins."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.homeassistant.exposed_entities import KNOWN_ASSISTANTS
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..chip_config import ChipConfig, channel_key, unique_id
from ..const import DOMAIN
from ..lib.lighting.pins import PinMode

PIN_PLATFORMS = {
    PinMode.INPUT: Platform.BINARY_SENSOR,
    PinMode.OUTPUT: Platform.SWITCH,
    PinMode.PWM: Platform.NUMBER,
    PinMode.FAN: Platform.FAN,
    PinMode.SUPPLY: Platform.BINARY_SENSOR,
}


def _registry_key(entry: ConfigEntry, platform: str, key: str) -> tuple[str, str, str]:
    return platform, DOMAIN, unique_id(entry.entry_id, key)


@callback
def async_channel_entity(
    hass: HomeAssistant, entry: ConfigEntry, channel: int
) -> er.RegistryEntry | None:
    """Return the registry's entry for a channel's light, if it has one yet."""
    registry = er.async_get(hass)
    key = _registry_key(entry, Platform.LIGHT, channel_key(channel))
    entity_id = registry.async_get_entity_id(*key)
    return registry.async_get(entity_id) if entity_id else None


@callback
def async_remove_entity(
    hass: HomeAssistant, entry: ConfigEntry, platform: Platform, key: str
) -> None:
    """Remove an entity of the chip's device that is no longer provided."""
    registry = er.async_get(hass)
    if entity_id := registry.async_get_entity_id(*_registry_key(entry, platform, key)):
        registry.async_remove(entity_id)


@callback
def async_follow_subentries(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> None:
    """Remove what pins have replaced, and enable the lights that are given names."""
    registry = er.async_get(hass)
    for pin in config.pins:
        async_remove_entity(hass, entry, Platform.LIGHT, channel_key(pin.channel))
        for platform in set(PIN_PLATFORMS.values()) - {PIN_PLATFORMS[pin.mode]}:
            if entity_id := registry.async_get_entity_id(platform, DOMAIN, pin.id):
                registry.async_remove(entity_id)

    for channel in config.light_channels:
        key = _registry_key(entry, Platform.LIGHT, channel_key(channel))
        # Removing a subentry deletes its entity, which comes back as it was.
        if restored := key in registry.deleted_entities:
            registry.async_get_or_create(*key, config_entry=entry)
        entity, lamp = (
            async_channel_entity(hass, entry, channel),
            config.lamp_on(channel),
        )
        named_by = lamp.id if lamp and not lamp.is_group else None
        # Only a change is acted on, so that what the user chose afterwards stays.
        if entity is None or (entity.config_subentry_id == named_by and not restored):
            continue
        if named_by and entity.disabled:
            # Enabled while it belongs to the entry, it would cause a second reload.
            registry.async_update_entity(
                entity.entity_id,
                config_entry_id=None,
                config_subentry_id=None,
                device_id=None,
                disabled_by=None,
            )
            registry.async_update_entity(
                entity.entity_id,
                config_entry_id=entry.entry_id,
                config_subentry_id=named_by,
            )
        elif not (named_by or config.enable_channels or entity.disabled):
            registry.async_update_entity(
                entity.entity_id, disabled_by=er.RegistryEntryDisabler.INTEGRATION
            )
            # Unloading has left a state that says "unavailable".
            hass.states.async_remove(entity.entity_id)


@callback
def async_disabled_keys(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> set[str]:
    """Return the keys of the lights that are disabled, or will start out so."""
    named = {lamp.key for lamp in config.lamps}
    keys = named | {channel_key(channel) for channel in config.light_channels}
    disabled = {
        key: entry.pref_disable_new_entities
        or not (key in named or config.enable_channels)
        for key in keys
    }
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        disabled[entity.unique_id.removeprefix(f"{entry.entry_id}_")] = entity.disabled
    return {key for key in disabled if disabled[key]}


@callback
def async_hide_grouped(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> None:
    """Hide the lights of channels that have joined a group, and show those that left.

    Only a change is acted on, so that what the user hid or showed stays that way.
    """
    registry = er.async_get(hass)
    for channel in config.light_channels:
        grouped = (lamp := config.lamp_on(channel)) is not None and lamp.is_group
        entity = async_channel_entity(hass, entry, channel)
        if entity is None or (DOMAIN in entity.options) == grouped:
            continue
        # Voice assistants decide once whether an entity is exposed, and hiding it
        # later changes nothing. So their decisions are put aside while it is grouped.
        put_aside = {
            assistant: dict(options)
            for assistant, options in entity.options.items()
            if assistant in KNOWN_ASSISTANTS
        }
        taken_back: Mapping[str, Any] = entity.options.get(DOMAIN) or {}
        changes = {name: taken_back.get(name) for name in KNOWN_ASSISTANTS}
        changes[DOMAIN] = put_aside if grouped else None

        if entity.hidden_by is not er.RegistryEntryHider.USER:
            hider = er.RegistryEntryHider.INTEGRATION if grouped else None
            registry.async_update_entity(entity.entity_id, hidden_by=hider)
        for name, options in changes.items():
            registry.async_update_entity_options(entity.entity_id, name, options)
