"""Keeping a chip's entities, devices and areas right in Home Assistant's registries.

"Entry" always means a config entry here. A "part" is a named light, a group, a pin or a
row, each of which has a subentry.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..chip_config import ChipConfig
from ..const import DOMAIN
from ..unique_ids import channel_key, is_further_entity, key_of, night_key, unique_id


def registry_key(entry: ConfigEntry, platform: str, key: str) -> tuple[str, str, str]:
    """Return the domain, platform and unique id of an entity, for the registry.

    This is not for groups and pins, whose unique id is their subentry's id.
    """
    return platform, DOMAIN, unique_id(entry.entry_id, key)


@callback
def async_channel_entity(
    hass: HomeAssistant, entry: ConfigEntry, channel: int
) -> er.RegistryEntry | None:
    """Return a channel's light, or None if it is not registered."""
    registry = er.async_get(hass)
    key = registry_key(entry, Platform.LIGHT, channel_key(channel))
    entity_id = registry.async_get_entity_id(*key)
    return registry.async_get(entity_id) if entity_id else None


@callback
def async_remove_entity(
    hass: HomeAssistant, entry: ConfigEntry, platform: Platform, key: str
) -> None:
    """Remove the entity that has a key from the registry, if it is registered."""
    registry = er.async_get(hass)
    if entity_id := registry.async_get_entity_id(*registry_key(entry, platform, key)):
        registry.async_remove(entity_id)


@callback
def async_main_entities(
    hass: HomeAssistant, entry: ConfigEntry
) -> list[er.RegistryEntry]:
    """Return an entry's entities, less those that stand beside a part's own entity.

    A part has the name, the area and the channel of its own entity, and of no other.
    """
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return [each for each in entities if not is_further_entity(each.unique_id)]


@callback
def async_has_entities(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Tell whether an entry has entities, which means that it was set up before."""
    return bool(er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id))


@callback
def async_disabled_keys(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> set[str]:
    """Return the keys of the entities that are disabled, or will start out so."""
    named = {light.key for light in config.named_lights}
    named |= {night_key(key) for key in named} | {pin.id for pin in config.pins}
    keys = named | {channel_key(channel) for channel in config.light_channels}
    disabled = {
        key: entry.pref_disable_new_entities
        or not (key in named or config.enable_channels)
        for key in keys
    }
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        disabled[key_of(entry.entry_id, entity.unique_id)] = entity.disabled
    return {key for key in disabled if disabled[key]}
