"""Adding and editing lights and groups."""

from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import UnitOfTemperature
from homeassistant.helpers.selector import BooleanSelector, ColorRGBSelector
import voluptuous as vol

from ..chip_config import group_kind, letters_of
from ..const import (
    COLOR_FIELDS,
    CONF_CHANNEL,
    CONF_COLD_WHITE_KELVIN,
    CONF_CONSTANT_BRIGHTNESS,
    CONF_WHITE_BALANCE,
    CONF_WHITE_KELVIN,
    KELVIN_RANGE,
)
from ..lib.lighting.color import NEUTRAL, Kind
from ..messages import FormError
from ..registry import async_disabled_keys
from .forms import Fields, NumberBox
from .light_settings import CONFIRMATION, LIGHT_FIELDS, check_lights, current_to_confirm
from .subentries import ChannelsFlow

# The LED that a group must have for a field to mean anything.
_NEEDS = {CONF_WHITE_BALANCE: "R", CONF_WHITE_KELVIN: "W", CONF_COLD_WHITE_KELVIN: "C"}


class LightFlow(ChannelsFlow):
    """One channel with a name, a device and settings of its own."""

    @override
    def _fields(self, channel: object) -> Fields:
        return {vol.Required(CONF_CHANNEL): channel}

    @override
    def _folded_fields(self) -> Fields:
        # With no defaults, so that an empty field means the chip's value.
        return {vol.Optional(key): selector for key, selector in LIGHT_FIELDS.items()}

    @override
    def _check(self, name: str, data: dict[str, Any]) -> None:
        config = self._config_with(name, data)
        check_lights(config, async_disabled_keys(self.hass, self._get_entry(), config))

    @override
    def _second_form(
        self, name: str, data: dict[str, Any]
    ) -> SubentryFlowResult | None:
        placeholders = current_to_confirm(self._config, self._config_with(name, data))
        if placeholders is None:
            return None
        return self.async_show_form(
            step_id="confirm_current",
            data_schema=CONFIRMATION,
            errors={},
            description_placeholders=placeholders,
        )

    async def async_step_confirm_current(
        self, user_input: dict[str, Any]
    ) -> SubentryFlowResult:
        """Accept a current that a pin cannot carry by itself."""
        return self._step(self._typed, more={})


class GroupFlow(LightFlow):
    """Channels that mix a colour."""

    @property
    def _possible_leds(self) -> str:
        """The letters of the LEDs that the chip has room for."""
        room = self._config.model.channels
        return "".join(kind for kind in Kind if len(kind) <= room)

    @property
    def _leds(self) -> str:
        """The letters of the LEDs that the group has or, if it is new, could have."""
        edited = self._edited
        return "".join(letters_of(edited.data)) if edited else self._possible_leds

    @override
    def _fields(self, channel: object) -> Fields:
        fields: Fields = {
            vol.Optional(field): channel
            for letter, field in COLOR_FIELDS.items()
            if letter in self._possible_leds
        }
        if _NEEDS[CONF_WHITE_BALANCE] in self._leds:
            balance = vol.Required(CONF_WHITE_BALANCE, default=list(NEUTRAL))
            fields[balance] = ColorRGBSelector()
        return fields

    @override
    def _folded_fields(self) -> Fields:
        fields: Fields = {
            vol.Optional(key): NumberBox(*KELVIN_RANGE, UnitOfTemperature.KELVIN)
            for key in (CONF_WHITE_KELVIN, CONF_COLD_WHITE_KELVIN)
            if _NEEDS[key] in self._leds
        }
        # Plain RGB has no LEDs that share a colour, so this is only shown if it is off.
        edited = self._edited
        if set(self._leds) != set(Kind.RGB) or (
            edited and CONF_CONSTANT_BRIGHTNESS in edited.data
        ):
            fields[vol.Optional(CONF_CONSTANT_BRIGHTNESS, default=True)] = (
                BooleanSelector()
            )
        return fields | super()._folded_fields()

    @override
    def _check(self, name: str, data: dict[str, Any]) -> None:
        if (kind := group_kind(letters_of(data))) is None:
            raise FormError("unknown_combination")
        for key, letter in _NEEDS.items():
            if letter not in kind:
                data.pop(key, None)
        if data.get(CONF_CONSTANT_BRIGHTNESS):
            del data[CONF_CONSTANT_BRIGHTNESS]
        if not all(data.get(CONF_WHITE_BALANCE, NEUTRAL)):
            raise FormError("white_balance_dark")
        warm, cold = self._config_with(name, data).lamps[-1].leds.kelvin_range
        if cold <= warm:
            raise FormError("whites_crossed", warm=warm, cold=cold)
        super()._check(name, data)
