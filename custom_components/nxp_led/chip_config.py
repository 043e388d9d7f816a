"""A config entry, read as a description of one chip and what is wired to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import (
    CONF_ADDRESS,
    CONF_MODEL,
)

from .const import (
    CONF_ADAPTER,
    CONF_ALL_CALL,
    CONF_BUS,
    CONF_CHANGE_ON_ACK,
    CONF_CHIP_LIGHT,
    CONF_CURVE,
    CONF_DISABLED_OUTPUTS,
    CONF_DRIVER,
    CONF_FINE_DIMMING,
    CONF_FORMER_PINS,
    CONF_INPUT_INTERVAL,
    CONF_LAYOUT,
    CONF_MAX_CURRENT,
    CONF_MAX_OUTPUT,
    CONF_MIN_OUTPUT,
    CONF_ON_START,
    CONF_PWM_FREQUENCY,
    CONF_SKIP_CHECK,
    CONF_SLEEP_WHEN_DARK,
    CONF_SUB_CALLS,
    CONF_TRANSITION,
    LAYOUT_NONE,
    SUBENTRY_PIN,
    SUBENTRY_ROW,
)
from .lib.adapter_recognition.identity import Identity
from .lib.chips import MODELS
from .lib.chips.chip import DisabledOutputs, Driver, Model, Settings
from .lib.pins.output import PinMode
from .parts import LightSettings, NamedLight, Part, Pin, Row

DEFAULT_OPTIONS: Mapping[str, Any] = {
    # The config flow always stores this option. Only an entry made by release 1.0.0
    # lacks it, and such an entry keeps its chip light.
    CONF_CHIP_LIGHT: True,
    CONF_CURVE: "perceptual",
    CONF_FINE_DIMMING: Settings.fine_dimming,
    CONF_MIN_OUTPUT: 0,
    CONF_MAX_OUTPUT: 100,
    CONF_TRANSITION: 0,
    CONF_ON_START: "restore",
    CONF_PWM_FREQUENCY: Settings.pwm_frequency,
    CONF_SLEEP_WHEN_DARK: Settings.sleep_when_dark,
    CONF_DISABLED_OUTPUTS: Settings.disabled_outputs.value,
    CONF_CHANGE_ON_ACK: Settings.change_on_ack,
    CONF_INPUT_INTERVAL: 0.02,
}


def options_of(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's options, with defaults for those that were never set."""
    return _with_defaults(entry.data, entry.options)


def rows_of(subentries: Iterable[ConfigSubentry]) -> list[Row]:
    """Read the rows among an entry's subentries."""
    return [Row.of(each) for each in subentries if each.subentry_type == SUBENTRY_ROW]


def _with_defaults(
    data: Mapping[str, Any], options: Mapping[str, Any]
) -> dict[str, Any]:
    driver = MODELS[data[CONF_MODEL]].family.default_driver
    return {**DEFAULT_OPTIONS, CONF_DRIVER: driver.value, **options}


@dataclass(frozen=True, kw_only=True)
class ChipConfig:
    """An entry's data, options and subentries, as one value that can be compared."""

    model: Model
    bus: str
    adapter: Identity | None
    """The adapter that the chip was last reached on."""
    address: int
    settings: Settings
    light_settings: LightSettings
    max_current: float | None
    """The current budget of the whole chip, in mA."""
    show_chip_light: bool
    enable_channels: bool
    """Whether a channel that no subentry uses starts out with its light enabled."""
    on_start: str
    input_interval: float
    """The seconds between two reads of the input pins."""
    named_lights: list[NamedLight]
    pins: list[Pin]
    rows: list[Row]
    former_pins: dict[int, bool]
    """Each former pin that nothing uses, by channel: True if its off level is high."""

    @classmethod
    def of(cls, entry: ConfigEntry) -> Self:
        """Read an entry, its options and its subentries."""
        return cls.from_parts(entry.data, entry.options, entry.subentries.values())

    @classmethod
    def from_parts(
        cls,
        data: Mapping[str, Any],
        options: Mapping[str, Any],
        subentries: Iterable[ConfigSubentry],
    ) -> Self:
        """Read what an entry holds, or would hold once a form is saved."""
        options = _with_defaults(data, options)
        named_lights, pins, subentries = [], [], list(subentries)
        for subentry in subentries:
            if subentry.subentry_type == SUBENTRY_PIN:
                pins.append(Pin.of(subentry.subentry_id, subentry.title, subentry.data))
            elif subentry.subentry_type != SUBENTRY_ROW:
                named_lights.append(NamedLight.of(subentry, options))
        parts: list[NamedLight | Pin] = [*named_lights, *pins]
        used = {channel for part in parts for channel in part.channels}
        former_pins = {
            int(channel): high
            for channel, high in options.get(CONF_FORMER_PINS, {}).items()
            if int(channel) not in used
        }
        return cls(
            model=MODELS[data[CONF_MODEL]],
            bus=data[CONF_BUS],
            adapter=Identity.from_text(text)
            if (text := data.get(CONF_ADAPTER))
            else None,
            address=data[CONF_ADDRESS],
            settings=Settings(
                driver=Driver(options[CONF_DRIVER]),
                fine_dimming=options[CONF_FINE_DIMMING],
                sleep_when_dark=options[CONF_SLEEP_WHEN_DARK],
                all_call=options.get(CONF_ALL_CALL),
                sub_calls=tuple(options.get(key) for key in CONF_SUB_CALLS),
                disabled_outputs=DisabledOutputs(options[CONF_DISABLED_OUTPUTS]),
                change_on_ack=options[CONF_CHANGE_ON_ACK],
                pwm_frequency=options[CONF_PWM_FREQUENCY],
                skip_check=data.get(CONF_SKIP_CHECK, False),
                off_levels=former_pins
                | {
                    pin.channel: pin.invert
                    for pin in pins
                    if pin.mode is not PinMode.INPUT
                },
                input_channels=frozenset(
                    pin.channel for pin in pins if pin.mode is PinMode.INPUT
                ),
            ),
            light_settings=LightSettings.of(options),
            max_current=options.get(CONF_MAX_CURRENT),
            show_chip_light=options[CONF_CHIP_LIGHT],
            enable_channels=options.get(CONF_LAYOUT) != LAYOUT_NONE,
            on_start=options[CONF_ON_START],
            input_interval=options[CONF_INPUT_INTERVAL],
            named_lights=named_lights,
            pins=pins,
            rows=rows_of(subentries),
            former_pins=former_pins,
        )

    @property
    def connection(self) -> tuple[str, Identity | None, int]:
        """The bus, the adapter and the address, which say where the chip is."""
        return self.bus, self.adapter, self.address

    @property
    def parts(self) -> list[Part]:
        """The named lights, groups, pins and rows. Each of these has a subentry."""
        return [*self.named_lights, *self.pins, *self.rows]

    @property
    def light_channels(self) -> list[int]:
        """The channels that have a light: all but the pins and former pins."""
        no_light = {pin.channel for pin in self.pins} | self.former_pins.keys()
        return [n for n in range(self.model.channels) if n not in no_light]

    @property
    def free_channels(self) -> list[int]:
        """The channels that have a light, but no name and no group."""
        return [n for n in self.light_channels if self.named_light_on(n) is None]

    def named_light_on(self, channel: int) -> NamedLight | None:
        """Return the named light or the group that uses a channel, if any."""
        return next(
            (light for light in self.named_lights if channel in light.channels), None
        )

    def named_channel_on(self, channel: int) -> NamedLight | None:
        """Return the named light on a channel, or None if the channel is in a group."""
        named_light = self.named_light_on(channel)
        return None if named_light is None or named_light.is_group else named_light

    def settings_of(self, channel: int) -> LightSettings:
        """Return the settings of the light or group on a channel, else the chip's."""
        named_light = self.named_light_on(channel)
        return named_light.settings if named_light else self.light_settings

    def on_start_of(self, pin: Pin) -> str | None:
        """Return what a pin does at a start. The chip's option is not for numbers."""
        if pin.mode in (PinMode.OUTPUT, PinMode.FAN):
            return pin.on_start or self.on_start
        return pin.on_start if pin.mode is PinMode.PWM else None

    def pins_in(self, mode: PinMode) -> list[Pin]:
        """Return the pins that have a mode."""
        return [pin for pin in self.pins if pin.mode is mode]
