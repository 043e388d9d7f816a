"""Moving registered entities to us and back, with all that is set on them."""

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import CONF_CHANNEL, DOMAIN, SUBENTRY_LIGHT
from ..registry import async_main_entities
from ..registry.areas import AREA_NOTE
from ..unique_ids import channel_key, unique_id
from .old_entries import OLD_DOMAIN, OldEntity, name_of


@callback
def async_old_entity(hass: HomeAssistant, entity: OldEntity) -> er.RegistryEntry | None:
    """Return an entity as registered, or None if its entry has never been loaded."""
    registry = er.async_get(hass)
    entity_id = registry.async_get_entity_id(entity.domain, OLD_DOMAIN, entity.id)
    return registry.async_get(entity_id) if entity_id else None


def _device_is_disabled(hass: HomeAssistant, registered: er.RegistryEntry) -> bool:
    device = dr.async_get(hass).async_get(registered.device_id or "")
    return device is not None and device.disabled_by is dr.DeviceEntryDisabler.USER


def stays_disabled(hass: HomeAssistant, registered: er.RegistryEntry | None) -> bool:
    """Tell whether an entity would be disabled even if its entry were enabled."""
    return registered is not None and (
        registered.disabled_by not in (None, er.RegistryEntryDisabler.CONFIG_ENTRY)
        or _device_is_disabled(hass, registered)
    )


@callback
def async_title(hass: HomeAssistant, entity: OldEntity) -> str:
    """Return the name for a device of ours that leaves its entity's name as it is."""
    if (registered := async_old_entity(hass, entity)) is None:
        return entity.name
    # The friendly name may begin with the name of the old entry's one device.
    return er.async_get_legacy_friendly_name(hass, registered) or entity.name


def key_of(subentry: ConfigSubentry) -> str:
    """Return the key under which the state of a subentry's entity is saved."""
    if subentry.subentry_type == SUBENTRY_LIGHT:
        return channel_key(subentry.data[CONF_CHANNEL])
    return subentry.subentry_id


@callback
def async_take(
    hass: HomeAssistant,
    registered: er.RegistryEntry,
    entry: ConfigEntry,
    subentry: ConfigSubentry,
) -> None:
    """Move an entity to our entry. Its `previous_unique_id` lets it be given back."""
    er.async_get(hass).async_update_entity_platform(
        registered.entity_id,
        DOMAIN,
        new_config_entry_id=entry.entry_id,
        new_config_subentry_id=subentry.subentry_id,
        new_unique_id=unique_id(entry.entry_id, key_of(subentry), subentry.subentry_id),
        new_device_id=None,
    )


@callback
def async_settle_in(hass: HomeAssistant, before: er.RegistryEntry) -> None:
    """Give an entity's new device the area, labels and disabling of its old one."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    registered = entities.entities[before.entity_id]
    shared = devices.async_get(before.device_id or "")
    disabled = _device_is_disabled(hass, before)
    device = devices.async_update_device(
        registered.device_id or "",
        area_id=before.area_id or (shared.area_id if shared else None),
        labels=set(shared.labels) if shared else set(),
        disabled_by=dr.DeviceEntryDisabler.USER if disabled else None,
    )
    # Newer releases of Home Assistant put the device's name before one that the user
    # chose. Our device has that same name, so it would appear twice. The entity's name
    # is therefore moved to its options, where `async_give_back` finds it.
    if (
        registered.name
        and device
        and er.async_get_legacy_friendly_name(hass, registered) != device.name
    ):
        entities.async_update_entity_options(
            registered.entity_id, OLD_DOMAIN, {"name": registered.name}
        )
        registered = entities.async_update_entity(
            registered.entity_id, name=None, area_id=None
        )
    # Voice knew an entity with its own area by a shorter name, which must still work.
    spoken = er.async_get_entity_aliases(hass, registered)
    if lost := [
        name
        for name in er.async_get_entity_aliases(hass, before)
        if name and name not in spoken
    ]:
        entities.async_update_entity(
            registered.entity_id, aliases=[*registered.aliases, *lost]
        )


@callback
def async_taken_entities(
    hass: HomeAssistant, entry: ConfigEntry, old: ConfigEntry
) -> list[tuple[er.RegistryEntry, ConfigSubentry]]:
    """Return the entities that we have from an old entry, with their old subentries."""
    taken = []
    for registered in async_main_entities(hass, entry):
        old_id = registered.previous_unique_id
        # A light that has moved to another channel has one of our ids as its previous
        # unique id. Its subentry still has the old one.
        if (
            old_id
            and old_id.startswith(entry.entry_id)
            and registered.config_subentry_id
        ):
            old_id = entry.subentries[registered.config_subentry_id].unique_id
        if old_id and old_id in old.subentries:
            taken.append((registered, old.subentries[old_id]))
    return taken


@callback
def async_give_back(
    hass: HomeAssistant,
    registered: er.RegistryEntry,
    old: ConfigEntry,
    subentry: ConfigSubentry,
) -> None:
    """Return an entity to the entry that it came from."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    # If the user enabled the old entry before deleting ours, it has made a duplicate.
    if second := entities.async_get_entity_id(
        registered.domain, OLD_DOMAIN, subentry.subentry_id
    ):
        entities.async_remove(second)
    entities.async_update_entity_platform(
        registered.entity_id,
        OLD_DOMAIN,
        new_config_entry_id=old.entry_id,
        # The registry needs None for no subentry, but its type hint omits that.
        new_config_subentry_id=None,  # type: ignore[arg-type]
        new_unique_id=subentry.subentry_id,
        new_device_id=None,
    )
    ours = devices.async_get(registered.device_id or "")
    shared = next(iter(dr.async_entries_for_config_entry(devices, old.entry_id)), None)
    area_id = ours.area_id if ours else None
    if shared and shared.area_id == area_id:
        area_id = None
    put_aside = registered.options.get(OLD_DOMAIN)
    by_us = registered.disabled_by is er.RegistryEntryDisabler.INTEGRATION
    entities.async_update_entity(
        registered.entity_id,
        area_id=registered.area_id or area_id,
        # We disable the light of a channel that the user has moved a light away from.
        disabled_by=None if by_us else registered.disabled_by,
        has_entity_name=False,
        name=put_aside["name"] if put_aside else registered.name,
        original_name=name_of(subentry),
        translation_key=None,
    )
    for options in (OLD_DOMAIN, AREA_NOTE):
        entities.async_update_entity_options(registered.entity_id, options, None)
    registered = entities.async_update_entity(
        registered.entity_id, device_id=shared.id if shared else None
    )
    # Drop the alias that `async_settle_in` added, as the entity has that name again.
    if er.COMPUTED_NAME in registered.aliases:
        spoken = er.async_get_full_entity_name(hass, registered)
        aliases = [alias for alias in registered.aliases if alias != spoken]
        entities.async_update_entity(registered.entity_id, aliases=aliases)
