"""What happens to a light's entity ID when the light is named or changes channel."""

import re

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util import slugify

from ..chip_config import ChipConfig
from ..const import DOMAIN
from ..parts import NamedLight
from ..unique_ids import channel_key, unique_id
from . import async_channel_entity, async_main_entities

# The key in a light's entity options that holds the entity ID made from its name. If
# the light's ID differs from that one, the user has changed it.
FROM_NAME = f"{DOMAIN}.id_from_name"


class EntityIds:
    """Moves and renames a chip's lights, but never replaces an ID that a user chose.

    A default ID is one that Home Assistant made from the chip's name and the channel,
    such as `light.pca9685_0x40_channel_3`.
    """

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
    ) -> None:
        """Collect the names of the chip that a default ID may have been made from."""
        self._hass = hass
        self._entry = entry
        self._config = config
        self._registry = er.async_get(hass)
        devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
        names = [entry.title] + [
            name
            for device in devices
            if device.config_subentry_id is None
            for name in (device.name, device.name_by_user)
            if name
        ]
        first_title = f"{config.model.name.lower()}_0x[0-9a-f]{{2}}"
        self._chip_names = "|".join([first_title, *map(slugify, names)])

    def _channel_of(self, light: er.RegistryEntry) -> int | None:
        """Return the channel in a light's unique id, or None if it is no channel's."""
        prefix = unique_id(self._entry.entry_id, channel_key(0))[:-1]
        number = light.unique_id.removeprefix(prefix)
        return int(number) if light.unique_id.startswith(prefix) else None

    def _has_default_id(self, light: er.RegistryEntry) -> bool:
        # Home Assistant may put an area's name in front, and a number at the end.
        channel = self._channel_of(light)
        pattern = rf"light\.(\w+_)?({self._chip_names})_channel_{channel}(_\d+)?"
        return re.fullmatch(pattern, light.entity_id) is not None

    def _has_id_from_name(self, light: er.RegistryEntry) -> bool:
        return light.options.get(FROM_NAME) == {"entity_id": light.entity_id}

    def _channel_lights(self) -> list[er.RegistryEntry]:
        all_registered = async_main_entities(self._hass, self._entry)
        return [
            registered
            for registered in all_registered
            if self._channel_of(registered) is not None
        ]

    def _set_key(self, light: er.RegistryEntry, key: str) -> None:
        self._registry.async_update_entity(
            light.entity_id, new_unique_id=unique_id(self._entry.entry_id, key)
        )

    @callback
    def async_follow_moves(self) -> None:
        """Move the entity of each named light whose subentry has changed channel.

        An entity with a default ID stays behind, because that ID names the old channel.
        """
        channels = {
            named_light.id: named_light.channels[0]
            for named_light in self._config.named_lights
        }
        moving = [
            (light, channel)
            for light in self._channel_lights()
            if (channel := channels.get(light.config_subentry_id or "")) is not None
            and channel != self._channel_of(light)
            and not self._has_default_id(light)
        ]
        # Two lights may be swapping channels, and no two may share a unique id. So
        # each gets a temporary unique id first.
        for light, _ in moving:
            self._set_key(light, light.id)
        vacated = {self._channel_of(light) for light, _ in moving} - {
            channel for _, channel in moving
        }
        for light, channel in moving:
            if other := async_channel_entity(self._hass, self._entry, channel):
                self._make_way(other, vacated.pop())
            self._set_key(light, channel_key(channel))

    def _make_way(self, light: er.RegistryEntry, vacated: int | None) -> None:
        """Take a channel's entity off that channel, to which another is moving."""
        if vacated is None or self._has_default_id(light):
            self._registry.async_remove(light.entity_id)
            return
        # Automations may use this ID, so the entity is kept, on a vacated channel. It
        # is disabled, so that they do not start to switch that channel's LEDs.
        self._set_key(light, channel_key(vacated))
        self._registry.async_update_entity(
            light.entity_id, disabled_by=er.RegistryEntryDisabler.INTEGRATION
        )
        self._hass.states.async_remove(light.entity_id)

    @callback
    def async_name_after(
        self, light: er.RegistryEntry, named_light: NamedLight
    ) -> None:
        """Make a light's entity ID from its new name, unless the user chose its ID."""
        if not (self._has_default_id(light) or self._has_id_from_name(light)):
            return
        # A light whose subentry was deleted may still hold the ID that this name gives.
        # It then goes back to a default ID, to free that one.
        holder = self._registry.async_get(
            f"{Platform.LIGHT}.{slugify(named_light.name)}"
        )
        if (
            holder in self._channel_lights()
            and holder is not light
            and self._has_id_from_name(holder)
            and holder.config_subentry_id is None
        ):
            channel = self._channel_of(holder)
            self._rename(holder, f"{self._entry.title} channel {channel}")
        entity_id = self._rename(light, named_light.name)
        self._registry.async_update_entity_options(
            entity_id, FROM_NAME, {"entity_id": entity_id}
        )

    def _rename(self, light: er.RegistryEntry, name: str) -> str:
        entity_id = self._registry.async_get_available_entity_id(
            Platform.LIGHT, name, current_entity_id=light.entity_id
        )
        # Unloading has left an "unavailable" state under the old ID.
        self._hass.states.async_remove(light.entity_id)
        self._registry.async_update_entity(light.entity_id, new_entity_id=entity_id)
        return entity_id
