"""Adding and editing lights."""

from dataclasses import replace
from types import MappingProxyType
from typing import Any, Final, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers.selector import BooleanSelector
import voluptuous as vol

from ..const import CONF_CHANNEL, CONF_ID_FROM_NAME, SUBENTRY_LIGHT
from ..registry import async_disabled_keys
from ..registry.names import async_highest_number
from ..unique_ids import channel_key
from .forms import UNANSWERED, Fields, about
from .named_lights import IDENTIFY_FIELD, NamedLightFlow
from .parsing import parse_channel, parse_channels

CONF_SWAP: Final = "swap"


class LightFlow(NamedLightFlow):
    """Gives a channel, or each of several, a name, a device and settings."""

    _swap_offered: ConfigSubentry | None = None
    """The light that has the channel last asked for. Only it can be swapped with."""

    @property
    @override
    def _led_fields(self) -> list[str]:
        return [CONF_CHANNEL]

    @override
    def _is_complete(self, led_fields: set[str]) -> bool:
        return CONF_CHANNEL in led_fields

    @override
    def _fields(self) -> Fields:
        fields: Fields = {vol.Optional(CONF_CHANNEL): self._channel_choice()}
        if self._swap_offered:
            fields[vol.Optional(CONF_SWAP, default=False)] = BooleanSelector()
        fields |= IDENTIFY_FIELD | self._area_field()
        if not self._edited:
            fields[vol.Optional(CONF_ID_FROM_NAME, default=False)] = BooleanSelector()
        return fields | self._night_light_field()

    @override
    def _values_for_adding(self) -> dict[str, Any]:
        config = self._config
        if not (free := config.free_channels):
            return {}
        values: dict[str, Any] = {CONF_CHANNEL: str(free[0])}
        # Suggest a new ID only if every free channel's light is disabled, because then
        # no automation can be using the old ID.
        disabled = async_disabled_keys(self.hass, self._entry, config)
        if all(channel_key(channel) in disabled for channel in free):
            values[CONF_ID_FROM_NAME] = True
        return values

    @override
    def _read(self, name: str, data: dict[str, Any]) -> list[ConfigSubentry]:
        self._drop_defaults(data)
        if not data.get(CONF_ID_FROM_NAME):
            data.pop(CONF_ID_FROM_NAME, None)
        swap, typed = data.pop(CONF_SWAP, False), data.get(CONF_CHANNEL, UNANSWERED)
        count = self._config.model.channels
        with about(CONF_CHANNEL):
            if self._edited:
                channels = [parse_channel(typed, count)]
                swapped = self._make_room(channels[0], swap)
            else:
                channels, swapped = parse_channels(typed, count), []
                self._check_free(channels)
        first_number = async_highest_number(self.hass, self._entry, name) + 1
        return swapped + [
            self._subentry(
                f"{name} {number}" if len(channels) > 1 else name,
                data | {CONF_CHANNEL: channel},
            )
            for number, channel in enumerate(channels, first_number)
        ]

    def _make_room(self, channel: int, swap: bool) -> list[ConfigSubentry]:
        """Check that the edited light can have a channel, or raise FormError.

        If the user has agreed to a swap, return the channel's present light, moved to
        the edited light's old channel.
        """
        offered, self._swap_offered = self._swap_offered, self._light_on(channel)
        if swap and offered and offered is self._swap_offered:
            data = offered.data | {CONF_CHANNEL: self._stored[CONF_CHANNEL]}
            return [replace(offered, data=MappingProxyType(data))]
        # Clear the tick: agreeing to swap with one light does not hold for another.
        self._values.pop(CONF_SWAP, None)
        self._check_free([channel])
        return []

    def _light_on(self, channel: int) -> ConfigSubentry | None:
        """Return the other named light on a channel, but not a group or a pin."""
        if (owner := self._owners.get(channel)) is None:
            return None
        subentry = self._entry.subentries[owner.id]
        return subentry if subentry.subentry_type == SUBENTRY_LIGHT else None
