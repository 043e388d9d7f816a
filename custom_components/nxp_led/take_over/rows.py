"""Moving rows of the entity registry to us and back, with all that is set on them."""

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import CONF_CHANNEL, DOMAIN, SUBENTRY_LIGHT
from ..registry import async_main_entities
from ..registry.areas import AREA_NOTE
from ..unique_ids import channel_key, unique_id
from .old_entries import OLD_DOMAIN, OldEntity, name_of


@callback
def async_old_row(hass: HomeAssistant, entity: OldEntity) -> er.RegistryEntry | None:
    """Return an entity's row. It has none if its entry has never been loaded."""
    registry = er.async_get(hass)
    entity_id = registry.async_get_entity_id(entity.domain, OLD_DOMAIN, entity.id)
    return registry.async_get(entity_id) if entity_id else None


def _device_is_disabled(hass: HomeAssistant, row: er.RegistryEntry) -> bool:
    device = dr.async_get(hass).async_get(row.device_id or "")
    return device is not None and device.disabled_by is dr.DeviceEntryDisabler.USER


def stays_disabled(hass: HomeAssistant, row: er.RegistryEntry | None) -> bool:
    """Tell whether an entity would be disabled even if its entry were enabled."""
    return row is not None and (
        row.disabled_by not in (None, er.RegistryEntryDisabler.CONFIG_ENTRY)
        or _device_is_disabled(hass, row)
    )


@callback
def async_title(hass: HomeAssistant, entity: OldEntity) -> str:
    """Return the name for a device of ours that leaves its entity's name as it is."""
    if (row := async_old_row(hass, entity)) is None:
        return entity.name
    # The friendly name may begin with the name of the old entry's one device.
    return er.async_get_legacy_friendly_name(hass, row) or entity.name


def key_of(subentry: ConfigSubentry) -> str:
    """Return the key under which the state of a subentry's entity is saved."""
    if subentry.subentry_type == SUBENTRY_LIGHT:
        return channel_key(subentry.data[CONF_CHANNEL])
    return subentry.subentry_id


@callback
def async_take(
    hass: HomeAssistant,
    row: er.RegistryEntry,
    entry: ConfigEntry,
    subentry: ConfigSubentry,
) -> None:
    """Move a row to our entry. Its `previous_unique_id` lets it be given back."""
    er.async_get(hass).async_update_entity_platform(
        row.entity_id,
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
    row = entities.entities[before.entity_id]
    shared = devices.async_get(before.device_id or "")
    disabled = _device_is_disabled(hass, before)
    device = devices.async_update_device(
        row.device_id or "",
        area_id=before.area_id or (shared.area_id if shared else None),
        labels=set(shared.labels) if shared else set(),
        disabled_by=dr.DeviceEntryDisabler.USER if disabled else None,
    )
    # Newer releases of Home Assistant put the device's name before one that the user
    # chose. Our device has that same name, so it would appear twice. The entity's name
    # is therefore moved to its options, where `async_give_back` finds it.
    if (
        row.name
        and device
        and er.async_get_legacy_friendly_name(hass, row) != device.name
    ):
        entities.async_update_entity_options(
            row.entity_id, OLD_DOMAIN, {"name": row.name}
        )
        row = entities.async_update_entity(row.entity_id, name=None, area_id=None)
    # Voice knew an entity with its own area by a shorter name, which must still work.
    spoken = er.async_get_entity_aliases(hass, row)
    if lost := [
        name
        for name in er.async_get_entity_aliases(hass, before)
        if name and name not in spoken
    ]:
        entities.async_update_entity(row.entity_id, aliases=[*row.aliases, *lost])


@callback
def async_taken_rows(
    hass: HomeAssistant, entry: ConfigEntry, old: ConfigEntry
) -> list[tuple[er.RegistryEntry, ConfigSubentry]]:
    """Return the rows that we have from an old entry, and that entry's subentries."""
    taken = []
    for row in async_main_entities(hass, entry):
        old_id = row.previous_unique_id
        # A light that has moved to another channel has one of our ids as its previous
        # unique id. Its subentry still has the old one.
        if old_id and old_id.startswith(entry.entry_id) and row.config_subentry_id:
            old_id = entry.subentries[row.config_subentry_id].unique_id
        if old_id and old_id in old.subentries:
            taken.append((row, old.subentries[old_id]))
    return taken


@callback
def async_give_back(
    hass: HomeAssistant,
    row: er.RegistryEntry,
    old: ConfigEntry,
    subentry: ConfigSubentry,
) -> None:
    """Return a row to the entry that it came from."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    # If the user enabled the old entry before deleting ours, it has made a duplicate.
    if second := entities.async_get_entity_id(
        row.domain, OLD_DOMAIN, subentry.subentry_id
    ):
        entities.async_remove(second)
    entities.async_update_entity_platform(
        row.entity_id,
        OLD_DOMAIN,
        new_config_entry_id=old.entry_id,
        # The registry needs None for a row in no subentry, but its type hint omits it.
        new_config_subentry_id=None,  # type: ignore[arg-type]
        new_unique_id=subentry.subentry_id,
        new_device_id=None,
    )
    ours = devices.async_get(row.device_id or "")
    shared = next(iter(dr.async_entries_for_config_entry(devices, old.entry_id)), None)
    area_id = ours.area_id if ours else None
    if shared and shared.area_id == area_id:
        area_id = None
    put_aside = row.options.get(OLD_DOMAIN)
    by_us = row.disabled_by is er.RegistryEntryDisabler.INTEGRATION
    entities.async_update_entity(
        row.entity_id,
        area_id=row.area_id or area_id,
        # We disable the light of a channel that the user has moved a light away from.
        disabled_by=None if by_us else row.disabled_by,
        has_entity_name=False,
        name=put_aside["name"] if put_aside else row.name,
        original_name=name_of(subentry),
        translation_key=None,
    )
    for options in (OLD_DOMAIN, AREA_NOTE):
        entities.async_update_entity_options(row.entity_id, options, None)
    row = entities.async_update_entity(
        row.entity_id, device_id=shared.id if shared else None
    )
    # Drop the alias that `async_settle_in` added, as the entity has that name again.
    if er.COMPUTED_NAME in row.aliases:
        spoken = er.async_get_full_entity_name(hass, row)
        aliases = [alias for alias in row.aliases if alias != spoken]
        entities.async_update_entity(row.entity_id, aliases=aliases)
