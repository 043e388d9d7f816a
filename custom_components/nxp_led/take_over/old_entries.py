"""Finding the other integration's entries, and reading them as subentries of ours."""

from collections.abc import Callable, Mapping
import math
from typing import Any, NamedTuple

from homeassistant.components.number import NumberMode
from homeassistant.config_entries import ConfigEntry, ConfigEntryState, ConfigSubentry
from homeassistant.const import CONF_MAXIMUM, CONF_MINIMUM, CONF_MODE
from homeassistant.core import HomeAssistant
import voluptuous as vol

from ..const import (
    CONF_CHANNEL,
    CONF_CONSTANT_BRIGHTNESS,
    CONF_DISPLAY,
    CONF_INVERT,
    CONF_MAX_OUTPUT,
    CONF_MIN_OUTPUT,
    CONF_STEP,
    PWM_FREQUENCY_RANGE,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_PIN,
)
from ..lib.adapter_recognition.discovery import in_line, route_of, same_root
from ..lib.chips import MODELS
from ..lib.pins.output import PinMode
from ..messages import FormError
from ..ownership.one_chip_or_two import async_is_one_chip

OLD_DOMAIN = "pca9685"
MODEL = MODELS["pca9685"]

_BUS, _ADDRESS = "I2C bus", "I2C adress"
_COLORS = {f"pin ({color})": color for color in ("red", "green", "blue", "white")}

_PIN = vol.All(vol.Coerce(str), vol.Coerce(int), vol.Range(0, MODEL.channels - 1))
_FINITE = vol.All(vol.Coerce(float), vol.Range(-1e15, 1e15))
# The formats of the other integration's subentries. A subentry with any other key is
# left behind, because that key could change what a pin does.
_SHAPES: Callable[[Any], dict[str, Any]] = vol.Any(
    vol.Schema({"type": "light", "name": str, "pin": _PIN}, required=True),
    vol.Schema(
        {
            "type": "light",
            "name": str,
            "pin (red)": _PIN,
            "pin (green)": _PIN,
            "pin (blue)": _PIN,
            vol.Optional("pin (white)"): _PIN,
        },
        required=True,
    ),
    vol.Schema(
        {
            "type": "number",
            "name": str,
            "pin": _PIN,
            vol.Optional("invert", default=False): bool,
            vol.Optional("minimum", default=0): _FINITE,
            vol.Optional("maximum", default=100): _FINITE,
            vol.Optional("normalize_lower", default=0): _FINITE,
            vol.Optional("normalize_upper", default=100): _FINITE,
            vol.Optional("step", default=1): _FINITE,
            vol.Optional("mode", default="slider"): vol.In(list(NumberMode)),
        },
        required=True,
    ),
)


class LeftBehindError(Exception):
    """An entity cannot become ours. The argument is the key of the text for why."""


class OldEntity(NamedTuple):
    """A light or a number, and the subentry of ours that does the same."""

    id: str
    """The id of the old subentry, which is also the old entity's unique id."""
    domain: str
    name: str
    channels: tuple[int, ...]
    subentry_type: str
    data: dict[str, Any]


async def async_find(hass: HomeAssistant, bus: str, address: int) -> list[ConfigEntry]:
    """Return the other integration's entries for the chip at an address.

    Disabled entries are returned only if no enabled one has the chip.
    """
    found = [
        entry
        for entry in hass.config_entries.async_entries(OLD_DOMAIN)
        if _number(entry.data.get(_ADDRESS)) == address
        and await _async_same_chip(hass, address, bus, _bus_of(hass, entry))
    ]
    return [entry for entry in found if not entry.disabled_by] or found


async def async_check_bus(hass: HomeAssistant, entry: ConfigEntry, bus: str) -> None:
    """Refuse a bus that reaches an entry's chip only across a multiplexer.

    Which chip answers there depends on the channel that was used last.
    """
    own = _bus_of(hass, entry)
    ours, theirs = await _async_routes(hass, bus, own)
    if in_line(ours, theirs) and ours != theirs:
        raise FormError("take_over_other_bus", other=own)


async def _async_same_chip(
    hass: HomeAssistant, address: int, bus: str, other: str
) -> bool:
    ours, theirs = await _async_routes(hass, bus, other)
    if in_line(ours, theirs):
        return True
    return same_root(ours, theirs) and await async_is_one_chip(
        hass, address, bus, other
    )


async def _async_routes(hass: HomeAssistant, *paths: str) -> list[list[int]]:
    return await hass.async_add_executor_job(lambda: [*map(route_of, paths)])


def _bus_of(hass: HomeAssistant, entry: ConfigEntry) -> str:
    bus = entry.data.get(_BUS)
    if entry.state is ConfigEntryState.LOADED:
        # The other integration's release 1.0.0 ignores the stored bus. Only its driver
        # object knows which bus it opened.
        data = hass.data.get(OLD_DOMAIN)
        drivers = data.get("pca9685_drivers", {}) if isinstance(data, dict) else {}
        opened = getattr(drivers.get(entry.entry_id), "busnr", None)
        bus = opened if isinstance(opened, int) else bus
    return f"/dev/i2c-{bus}" if isinstance(bus, int) else str(bus)


def _number(value: Any) -> float:
    try:
        return float(value)
    except TypeError, ValueError:
        return math.nan


def frequency_of(entry: ConfigEntry) -> float | None:
    """Return an entry's PWM frequency, unless it is one that no chip has."""
    frequency = _number(entry.data.get("frequency", 200))
    lowest, highest = PWM_FREQUENCY_RANGE
    return frequency if lowest <= frequency <= highest else None


def name_of(subentry: ConfigSubentry) -> str:
    """Return the name that the user gave an entity, even in an unknown format."""
    return str(subentry.data.get("name") or subentry.title)


def read_entity(subentry: ConfigSubentry) -> OldEntity:
    """Read a subentry. Raises LeftBehindError."""
    try:
        old = _SHAPES({k: v for k, v in subentry.data.items() if v is not None})
    except vol.Invalid as err:
        raise LeftBehindError("note_unknown_shape") from err

    data: dict[str, Any]
    if "pin" not in old:
        data = {color: old[key] for key, color in _COLORS.items() if key in old}
        kind, channels = SUBENTRY_GROUP, tuple(data.values())
        if len(set(channels)) < len(channels):
            raise LeftBehindError("note_pin_repeated")
        # The other integration scales every colour up, until the strongest LED has the
        # light's brightness.
        data[CONF_CONSTANT_BRIGHTNESS] = False
    else:
        kind, channels = SUBENTRY_LIGHT, (old["pin"],)
        data = {CONF_CHANNEL: old["pin"]}
        if old["type"] == "number":
            kind = SUBENTRY_PIN
            data |= _pwm_pin(old)
    return OldEntity(
        subentry.subentry_id, str(old["type"]), name_of(subentry), channels, kind, data
    )


def _pwm_pin(old: Mapping[str, Any]) -> dict[str, Any]:
    lower, upper = old["normalize_lower"], old["normalize_upper"]
    if lower == upper or not old["minimum"] < old["maximum"]:
        raise LeftBehindError("note_empty_range")
    # The other integration's `invert` mirrors the duty only if `lower` is 0. But the
    # duty is always linear in the value, so its values at the two ends describe it.
    first, last = (
        100 * ((upper - value if old["invert"] else value) - lower) / (upper - lower)
        for value in (old["minimum"], old["maximum"])
    )
    falls, span = last < first, old["maximum"] - old["minimum"]
    return {
        CONF_MODE: PinMode.PWM.value,
        CONF_INVERT: falls,
        CONF_MINIMUM: old["minimum"],
        CONF_MAXIMUM: old["maximum"],
        # Our form would refuse a step that does not fit the range.
        CONF_STEP: old["step"] if 0 < old["step"] <= span else span / 100,
        CONF_MIN_OUTPUT: 100 - first if falls else first,
        CONF_MAX_OUTPUT: 100 - last if falls else last,
        CONF_DISPLAY: old["mode"],
    }
