"""Adding and editing groups."""

from typing import Any, Final, override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import PERCENTAGE, UnitOfTemperature
from homeassistant.helpers.selector import BooleanSelector, ColorRGBSelector
import voluptuous as vol

from ..chip_config import options_of
from ..const import (
    COLOR_FIELDS,
    CONF_COLD_WHITE_KELVIN,
    CONF_CONSTANT_BRIGHTNESS,
    CONF_WHITE_BALANCE,
    CONF_WHITE_KELVIN,
    KELVIN_RANGE,
    LED_MAX_OUTPUT_FIELDS,
)
from ..lib.color.values import NEUTRAL, Kind
from ..messages import FormError
from ..parts import NamedLight, group_kind, letters_of
from .forms import Fields, NumberBox, about
from .named_lights import IDENTIFY_FIELD, NamedLightFlow
from .parsing import parse_channel
from .sections import ADVANCED, Sections

# The section with a highest output for each LED.
LED_OUTPUTS: Final = "led_outputs"
_FULL_OUTPUT = 100
_LED_OUTPUT = NumberBox(1, _FULL_OUTPUT, PERCENTAGE)

# For each field, the letter of the LED without which the field means nothing.
_LED_NEEDED = {
    CONF_WHITE_BALANCE: "R",
    CONF_WHITE_KELVIN: "W",
    CONF_COLD_WHITE_KELVIN: "C",
    **{field: letter for letter, field in LED_MAX_OUTPUT_FIELDS.items()},
}


class GroupFlow(NamedLightFlow):
    """Makes one light of the channels that mix a colour."""

    @property
    def _kinds(self) -> list[Kind]:
        """The kinds of group that the chip has room for."""
        room = self._config.model.channels
        return [kind for kind in Kind if kind is not Kind.SINGLE and len(kind) <= room]

    @property
    def _letters(self) -> str:
        """The letters of the group's LEDs or, for a new group, of all possible LEDs."""
        return "".join(letters_of(self._stored) or self._kinds)

    @property
    @override
    def _led_fields(self) -> list[str]:
        possible = "".join(self._kinds)
        return [field for letter, field in COLOR_FIELDS.items() if letter in possible]

    @override
    def _is_complete(self, led_fields: set[str]) -> bool:
        kinds = [{COLOR_FIELDS[letter] for letter in kind} for kind in self._kinds]
        return led_fields in kinds and not any(led_fields < kind for kind in kinds)

    @override
    def _channels_to_blink(self) -> list[int]:
        # The group's own come first: if its colours are mixed up, no others are needed.
        return self._own_channels + self._config.free_channels

    @override
    def _fields(self) -> Fields:
        channel = self._channel_choice()
        channels: Fields = {vol.Optional(field): channel for field in self._led_fields}
        return (
            self._area_field() | IDENTIFY_FIELD | channels | self._night_light_field()
        )

    @override
    def _sections(self) -> Sections:
        if not self._edited:
            return super()._sections()
        return {LED_OUTPUTS: _led_output_fields(self._letters)} | super()._sections()

    @override
    def _advanced_fields(self) -> Fields:
        fields: Fields = {}
        if _LED_NEEDED[CONF_WHITE_BALANCE] in self._letters:
            balance = vol.Optional(CONF_WHITE_BALANCE, default=list(NEUTRAL))
            fields[balance] = ColorRGBSelector()
        fields |= {
            vol.Optional(key): NumberBox(*KELVIN_RANGE, UnitOfTemperature.KELVIN)
            for key in (CONF_WHITE_KELVIN, CONF_COLD_WHITE_KELVIN)
            if _LED_NEEDED[key] in self._letters
        }
        # The setting is for LEDs that share a colour, which plain RGB does not have. An
        # RGB group shows it only if it is stored, which means that it is off.
        if (
            set(self._letters) != set(Kind.RGB)
            or CONF_CONSTANT_BRIGHTNESS in self._stored
        ):
            fields[vol.Optional(CONF_CONSTANT_BRIGHTNESS, default=True)] = (
                BooleanSelector()
            )
        return fields | super()._advanced_fields()

    @override
    def _also_unfolded(self) -> Fields:
        # These include the LEDs that the group is only now getting.
        return super()._also_unfolded() | _led_output_fields("".join(self._kinds))

    @override
    def _read(self, name: str, data: dict[str, Any]) -> list[ConfigSubentry]:
        self._drop_defaults(data)
        self._read_channels(data)
        if (kind := group_kind(letters_of(data))) is None:
            with about(self._field_to_correct(data)):
                raise FormError("unknown_combination")
        if _LED_NEEDED[CONF_WHITE_BALANCE] in self._letters:
            data.setdefault(CONF_WHITE_BALANCE, list(NEUTRAL))
        for key, letter in _LED_NEEDED.items():
            if letter not in kind:
                data.pop(key, None)
        if data.get(CONF_CONSTANT_BRIGHTNESS):
            del data[CONF_CONSTANT_BRIGHTNESS]
        for key in LED_MAX_OUTPUT_FIELDS.values():
            if data.get(key) == _FULL_OUTPUT:
                del data[key]
        group = self._subentry(name, data)
        warm, cold = NamedLight.of(group, options_of(self._entry)).leds.kelvin_range
        with about(ADVANCED):
            if not all(data.get(CONF_WHITE_BALANCE, NEUTRAL)):
                raise FormError("white_balance_dark")
            if cold <= warm:
                raise FormError("whites_crossed", warm=warm, cold=cold)
        return [group]

    def _field_to_correct(self, data: dict[str, Any]) -> str:
        """Return the first channel field that differs from the nearest kind's."""
        given = set(letters_of(data))
        wrong = min((given ^ set(kind) for kind in self._kinds), key=len)
        return next(field for letter, field in COLOR_FIELDS.items() if letter in wrong)

    def _read_channels(self, data: dict[str, Any]) -> None:
        """Parse each colour's channel in `data`, and drop the colours left empty."""
        channels = []
        for field in COLOR_FIELDS.values():
            if typed := data.pop(field, "").strip():
                with about(field):
                    data[field] = parse_channel(typed, self._config.model.channels)
                    channels.append(data[field])
                    self._check_free(channels)


def _led_output_fields(letters: str) -> Fields:
    return {
        vol.Optional(field): _LED_OUTPUT
        for letter, field in LED_MAX_OUTPUT_FIELDS.items()
        if letter in letters
    }
