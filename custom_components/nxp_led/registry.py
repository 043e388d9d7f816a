"""Keeping the entity registry in step with a chip's groups and pins."""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.components.homeassistant.exposed_entities import KNOWN_ASSISTANTS
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN
from .lighting.color import Kind
from .lighting.light import Light
from .lighting.rig import Rig


def light_unique_id(entry: ConfigEntry, light: Light) -> str:
    """Return the unique id of a channel's or a group's light."""
    if light.mixer.kind is Kind.SINGLE:
        return f"{entry.entry_id}_{light.key}"
    return light.key


@callback
def async_light_entry(
    hass: HomeAssistant, entry: ConfigEntry, light: Light
) -> er.RegistryEntry | None:
    """Return a light's entry in the registry, if it has one yet."""
    registry = er.async_get(hass)
    unique_id = light_unique_id(entry, light)
    entity_id = registry.async_get_entity_id(Platform.LIGHT, DOMAIN, unique_id)
    return registry.async_get(entity_id) if entity_id else None


@callback
def async_disabled_keys(hass: HomeAssistant, entry: ConfigEntry) -> set[str]:
    """Return the keys of the lights that are disabled."""
    return {
        entity.unique_id.removeprefix(f"{entry.entry_id}_")
        for entity in er.async_entries_for_config_entry(
            er.async_get(hass), entry.entry_id
        )
        if entity.disabled
    }


@callback
def async_remove_stale(
    hass: HomeAssistant,
    entry: ConfigEntry,
    domain: Platform,
    current: Collection[str | None],
) -> None:
    """Remove the entities of a platform whose unique ids are no longer provided."""
    registry = er.async_get(hass)
    for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
        if entity.domain == domain and entity.unique_id not in current:
            registry.async_remove(entity.entity_id)


@callback
def async_hide_grouped(hass: HomeAssistant, entry: ConfigEntry, rig: Rig) -> None:
    """Hide the lights of channels that have joined a group, and show those that left.

    Only a change is acted on, so that what the user hid or showed stays that way.
    """
    registry = er.async_get(hass)
    for light in rig.channels:
        grouped = light in rig.group_of
        entity = async_light_entry(hass, entry, light)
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
