"""The subentries of a chip, read as its parts: named lights, groups, pins and rows."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import (
    CONF_MAXIMUM,
    CONF_MINIMUM,
    CONF_MODE,
)

from .const import (
    COLOR_FIELDS,
    CONF_AREA,
    CONF_CHANNEL,
    CONF_CHANNEL_CURRENT,
    CONF_COLD_WHITE_KELVIN,
    CONF_CONSTANT_BRIGHTNESS,
    CONF_CURVE,
    CONF_DEBOUNCE,
    CONF_DISPLAY,
    CONF_ID_FROM_NAME,
    CONF_IN_CHIP_LIGHT,
    CONF_INVERT,
    CONF_KICK_START,
    CONF_LIGHTS,
    CONF_MAX_ON_TIME,
    CONF_MAX_OUTPUT,
    CONF_MIN_OUTPUT,
    CONF_NIGHT_LIGHT,
    CONF_OFF_DELAY,
    CONF_ON_START,
    CONF_STEP,
    CONF_STEP_TIME,
    CONF_TRANSITION,
    CONF_WHITE_BALANCE,
    CONF_WHITE_KELVIN,
    DEFAULT_OFF_DELAY,
    LED_MAX_OUTPUT_FIELDS,
)
from .lib.color.curves import CURVES, Curve
from .lib.color.mixer import Leds
from .lib.color.values import NEUTRAL, Kind
from .lib.pins.output import PinMode
from .unique_ids import channel_key

PIN_DEFAULTS: Mapping[str, float] = {
    CONF_MIN_OUTPUT: 0,
    CONF_MAX_OUTPUT: 100,
    CONF_MINIMUM: 0,
    CONF_MAXIMUM: 100,
    CONF_STEP: 1,
}


def group_kind(letters: Iterable[str]) -> Kind | None:
    """Return the kind of group that has exactly these LEDs, in any order, or None."""
    wanted = sorted(letters)
    return next(
        (kind for kind in Kind if kind is not Kind.SINGLE and sorted(kind) == wanted),
        None,
    )


def letters_of(group: Mapping[str, Any]) -> list[str]:
    """Return the letters, such as R, G and B, of the LEDs in a group's data."""
    return [letter for letter, field in COLOR_FIELDS.items() if field in group]


class LightSettings(NamedTuple):
    """The settings that a light takes from the chip's options, or has of its own.

    The outputs are in percent, the transition in seconds and the current in mA.
    """

    curve: str
    min_output: float
    max_output: float
    transition: float
    channel_current: float | None

    @classmethod
    def of(cls, fields: Mapping[str, Any]) -> Self:
        """Read the chip's options, or those options overlaid with a subentry's data."""
        return cls(
            fields[CONF_CURVE],
            fields[CONF_MIN_OUTPUT],
            fields[CONF_MAX_OUTPUT],
            fields[CONF_TRANSITION],
            fields.get(CONF_CHANNEL_CURRENT),
        )

    def make_curve(self) -> Curve:
        """Return the curve, fitted between the lowest and the highest output."""
        return CURVES[self.curve](self.min_output / 100, self.max_output / 100)


class NamedLight(NamedTuple):
    """A light with a name and a device of its own: one channel, or a group."""

    id: str
    name: str
    leds: Leds
    channels: tuple[int, ...]
    """A group's channels are in the order of its kind's letters, such as R, G, B."""
    settings: LightSettings
    led_scales: Mapping[int, float]
    """By channel, the highest output of each of a group's LEDs, from 0 to 1."""
    in_chip_light: bool
    has_night_light: bool
    area: str | None
    """The area that was picked when the light was added. The device may have moved."""
    id_from_name: bool
    """Whether the user asked for an entity ID that is made from the name."""

    @classmethod
    def of(cls, subentry: ConfigSubentry, options: Mapping[str, Any]) -> Self:
        """Read a light's or a group's subentry."""
        data = subentry.data
        kind = group_kind(letters_of(data))
        fields = [COLOR_FIELDS[letter] for letter in kind] if kind else [CONF_CHANNEL]
        return cls(
            subentry.subentry_id,
            subentry.title,
            Leds(
                kind or Kind.SINGLE,
                tuple(data.get(CONF_WHITE_BALANCE, NEUTRAL)),
                round(data.get(CONF_WHITE_KELVIN, 0)) or None,
                round(data.get(CONF_COLD_WHITE_KELVIN, 0)) or None,
                data.get(CONF_CONSTANT_BRIGHTNESS, True),
            ),
            tuple(int(data[field]) for field in fields),
            LightSettings.of({**options, **data}),
            {
                int(data[COLOR_FIELDS[letter]]): data[field] / 100
                for letter, field in LED_MAX_OUTPUT_FIELDS.items()
                if field in data and COLOR_FIELDS[letter] in data
            },
            data.get(CONF_IN_CHIP_LIGHT, True),
            data.get(CONF_NIGHT_LIGHT, False),
            data.get(CONF_AREA),
            data.get(CONF_ID_FROM_NAME, False),
        )

    @property
    def is_group(self) -> bool:
        """Whether the light mixes a colour from several channels."""
        return self.leds.kind is not Kind.SINGLE

    @property
    def key(self) -> str:
        """The entity's key. Naming a single channel keeps that channel's key."""
        return self.id if self.is_group else channel_key(self.channels[0])


class Pin(NamedTuple):
    """A channel that is no light: an input, a switch, a number, a fan or a supply.

    The outputs are in percent, and the times in seconds.
    """

    id: str
    name: str
    channel: int
    mode: PinMode
    invert: bool
    min_output: float
    max_output: float
    minimum: float
    maximum: float
    step: float
    display: str
    """Whether a number is shown as a slider or a box."""
    on_start: str | None
    """None means that the chip's option applies."""
    max_on_time: float | None
    kick_start: float
    debounce: float
    off_delay: float
    area: str | None

    @classmethod
    def of(cls, subentry_id: str, name: str, data: Mapping[str, Any]) -> Self:
        """Read a pin's subentry."""
        return cls(
            subentry_id,
            name,
            data[CONF_CHANNEL],
            PinMode(data[CONF_MODE]),
            data[CONF_INVERT],
            display=data.get(CONF_DISPLAY, "auto"),
            on_start=data.get(CONF_ON_START),
            max_on_time=data.get(CONF_MAX_ON_TIME),
            kick_start=data.get(CONF_KICK_START, 0),
            debounce=data.get(CONF_DEBOUNCE, 0),
            off_delay=data.get(CONF_OFF_DELAY, DEFAULT_OFF_DELAY),
            area=data.get(CONF_AREA),
            **{key: data.get(key, default) for key, default in PIN_DEFAULTS.items()},
        )

    @property
    def channels(self) -> tuple[int, ...]:
        """The pin's channel, in the same form as `NamedLight.channels`."""
        return (self.channel,)

    @property
    def key(self) -> str:
        """The entity's key."""
        return self.id


class Row(NamedTuple):
    """Lights in an order, which may be on any chips."""

    id: str
    name: str
    lights: tuple[str, ...]
    """Each is a subentry id, an id in the entity registry or an entity ID."""
    step_time: float | None
    area: str | None

    @classmethod
    def of(cls, subentry: ConfigSubentry) -> Self:
        """Read a row's subentry."""
        data = subentry.data
        return cls(
            subentry.subentry_id,
            subentry.title,
            tuple(data[CONF_LIGHTS]),
            data.get(CONF_STEP_TIME),
            data.get(CONF_AREA),
        )

    @property
    def channels(self) -> tuple[int, ...]:
        """None, as its lights keep theirs."""
        return ()

    @property
    def key(self) -> str:
        """The key of the row's light."""
        return self.id


type Part = NamedLight | Pin | Row
