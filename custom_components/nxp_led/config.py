"""A config entry, read as a description of one chip and what is wired to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import CONF_ADDRESS, CONF_MODE, CONF_MODEL

from .chips import MODELS
from .chips.chip import DisabledOutputs, Driver, Model, Settings
from .const import (
    COLOR_FIELDS,
    CONF_ALL_CALL,
    CONF_BUS,
    CONF_CHANGE_ON_ACK,
    CONF_CHANNEL,
    CONF_CHIP_LIGHT,
    CONF_CURVE,
    CONF_DISABLED_OUTPUTS,
    CONF_DRIVER,
    CONF_FINE_DIMMING,
    CONF_INPUT_INTERVAL,
    CONF_INVERT,
    CONF_MIN_OUTPUT,
    CONF_ON_START,
    CONF_PWM_FREQUENCY,
    CONF_SKIP_CHECK,
    CONF_SLEEP_WHEN_DARK,
    CONF_SUB_CALLS,
    CONF_WHITE_BALANCE,
    MODE_INPUT,
    SUBENTRY_GROUP,
    SUBENTRY_PIN,
)
from .lighting.color import NEUTRAL, Kind
from .lighting.curves import CURVES, Curve

DEFAULT_OPTIONS: Mapping[str, Any] = {
    # The flow always answers this. An entry from before it asked shows the light.
    CONF_CHIP_LIGHT: True,
    CONF_CURVE: "perceptual",
    CONF_FINE_DIMMING: Settings.fine_dimming,
    CONF_MIN_OUTPUT: 0,
    CONF_ON_START: "restore",
    CONF_PWM_FREQUENCY: Settings.pwm_frequency,
    CONF_SLEEP_WHEN_DARK: Settings.sleep_when_dark,
    CONF_DISABLED_OUTPUTS: Settings.disabled_outputs.value,
    CONF_CHANGE_ON_ACK: Settings.change_on_ack,
    CONF_INPUT_INTERVAL: 0.1,
}


def options_of(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's options, with defaults for those that were never set."""
    driver = MODELS[entry.data[CONF_MODEL]].family.default_driver
    return {**DEFAULT_OPTIONS, CONF_DRIVER: driver.value, **entry.options}


def group_kind(letters: Iterable[str]) -> Kind | None:
    """Return the kind of group that has just these LEDs, in any order."""
    wanted = sorted(letters)
    return next(
        (kind for kind in Kind if kind is not Kind.SINGLE and sorted(kind) == wanted),
        None,
    )


def letters_of(group: Mapping[str, Any]) -> list[str]:
    """Return the letters of the LEDs that a group's data gives a channel."""
    return [letter for letter, field in COLOR_FIELDS.items() if field in group]


def hex_address(address: int) -> str:
    """Write an address the way that every message shows it."""
    return f"0x{address:02X}"


class Group(NamedTuple):
    """Channels that mix a colour, in the order of their kind's letters."""

    id: str
    name: str
    kind: Kind
    channels: tuple[int, ...]
    white_balance: tuple[int, ...]

    @classmethod
    def of(cls, subentry: ConfigSubentry) -> Self:
        """Read a group's subentry."""
        data = subentry.data
        kind = group_kind(letters_of(data))
        assert kind is not None
        return cls(
            subentry.subentry_id,
            subentry.title,
            kind,
            tuple(data[COLOR_FIELDS[letter]] for letter in kind),
            tuple(data.get(CONF_WHITE_BALANCE, NEUTRAL)),
        )


class Pin(NamedTuple):
    """A channel that is an input or output, and no light."""

    id: str
    name: str
    channel: int
    is_input: bool
    invert: bool

    @classmethod
    def of(cls, subentry: ConfigSubentry) -> Self:
        """Read a pin's subentry."""
        data = subentry.data
        return cls(
            subentry.subentry_id,
            subentry.title,
            data[CONF_CHANNEL],
            data[CONF_MODE] == MODE_INPUT,
            data[CONF_INVERT],
        )


@dataclass(frozen=True, kw_only=True)
class ChipConfig:
    """All that the user has said about one chip."""

    model: Model
    bus: str
    address: int
    settings: Settings
    curve: Curve
    show_chip_light: bool
    on_start: str
    input_interval: float
    groups: list[Group]
    pins: list[Pin]

    @classmethod
    def of(cls, entry: ConfigEntry) -> Self:
        """Read an entry, its options and its subentries."""
        options = options_of(entry)
        pins = [Pin.of(sub) for sub in entry.get_subentries_of_type(SUBENTRY_PIN)]
        return cls(
            model=MODELS[entry.data[CONF_MODEL]],
            bus=entry.data[CONF_BUS],
            address=entry.data[CONF_ADDRESS],
            settings=Settings(
                driver=Driver(options[CONF_DRIVER]),
                fine_dimming=options[CONF_FINE_DIMMING],
                sleep_when_dark=options[CONF_SLEEP_WHEN_DARK],
                all_call=options.get(CONF_ALL_CALL),
                sub_calls=tuple(options.get(key) for key in CONF_SUB_CALLS),
                disabled_outputs=DisabledOutputs(options[CONF_DISABLED_OUTPUTS]),
                change_on_ack=options[CONF_CHANGE_ON_ACK],
                pwm_frequency=options[CONF_PWM_FREQUENCY],
                skip_check=entry.data.get(CONF_SKIP_CHECK, False),
                input_channels=frozenset(pin.channel for pin in pins if pin.is_input),
            ),
            curve=CURVES[options[CONF_CURVE]](options[CONF_MIN_OUTPUT] / 100),
            show_chip_light=options[CONF_CHIP_LIGHT],
            on_start=options[CONF_ON_START],
            input_interval=options[CONF_INPUT_INTERVAL],
            groups=[
                Group.of(sub) for sub in entry.get_subentries_of_type(SUBENTRY_GROUP)
            ],
            pins=pins,
        )

    @property
    def outputs(self) -> list[Pin]:
        """The pins that are switches."""
        return [pin for pin in self.pins if not pin.is_input]

    @property
    def inputs(self) -> list[Pin]:
        """The pins that are binary sensors."""
        return [pin for pin in self.pins if pin.is_input]
