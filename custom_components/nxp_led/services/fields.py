"""Reading the fields of actions, with errors that are translated."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import timedelta
import math
import re
from typing import Any
import unicodedata

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
)
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.util import color as color_util, dt as dt_util
import voluptuous as vol

from ..lib.lights.chases import LONGEST_ROW
from ..lib.parsing import number_readings
from ..light.entity import effect_name
from ..messages import invalid, out_of_range

_UNITS = {
    86400: "d|days?",
    3600: "h|hrs?|hours?",
    60: "m|mins?|minutes?",
    1: "s|secs?|seconds?",
    0.001: "ms|msecs?|milliseconds?",
}
_HOUR = 3600
# An error shows the first of these that its field accepts.
_EXAMPLES = ((5400, "1h30m"), (90, "1m30s"), (0.5, "500ms"))
# A number, with any decimal or thousands separators. A space counts as a separator only
# before exactly three digits.
_AMOUNT = r"[.,]?\d+(?:[.,'\u2019]\d+| \d{3}(?!\d))*(?:e[-+]?\d+)?"
# An amount and its unit, and any comma or "and" before the next amount.
_TERM = re.compile(rf"({_AMOUNT})\.?\s*([a-z]*)\.?[\s,]*(?:and\s+)?")
_LONGEST_TEXT = 100
_LONGEST_ID = 64
_LONGEST_TITLE = 100


def _as_text(value: object) -> str:
    return unicodedata.normalize("NFKC", str(value)).strip().lower()


def _ambiguous(
    field: str, typed: object, readings: list[float]
) -> ServiceValidationError:
    """Return the error for a number like "1,500", with a way to type each meaning."""
    decimal, thousands = (f"{reading:g}" for reading in readings)
    if len(number_readings(decimal)) > 1:
        decimal += "0"
    return invalid(
        "ambiguous_number",
        field=field,
        value=typed,
        thousands=thousands,
        decimal=decimal,
    )


def number(
    field: str, lowest: float, highest: float, unit: str = "", whole: bool = False
) -> Callable[[object], float]:
    """Return a validator for a number, which may be typed with its unit.

    The range settles what "6,500" means: 6500 in kelvins, and 6.5 in percent.
    """

    def validate(value: object) -> float:
        text = _as_text(value).removesuffix(unit)
        readings = [value] if isinstance(value, float) else number_readings(text)
        if whole and "," in text:
            # Nobody types a count of one as "1,000".
            readings = readings[-1:]
        fitting = [
            reading
            for reading in readings
            if lowest <= reading <= highest and not (whole and reading % 1)
        ]
        if not fitting:
            key = "not_a_count" if whole else "out_of_range"
            raise out_of_range(field, value, lowest, highest, key)
        if len(fitting) > 1:
            raise _ambiguous(field, text, fitting)
        return int(fitting[0]) if whole else fitting[0]

    return validate


def percent(value: object) -> float:
    """Read a percentage. Sensors overshoot, so one out of range is the nearest end."""
    text = _as_text(value).removesuffix("%").replace("\N{MINUS SIGN}", "-")
    # As for any percentage, "6,500" is six and a half.
    reading = min(number_readings(text), key=abs, default=math.nan)
    if not math.isfinite(reading):
        raise out_of_range("percent", value, 0, 100)
    return min(max(reading, 0), 100)


def seconds(field: str, lowest: float, highest: float) -> Callable[[object], float]:
    """Return a validator for a time: seconds, "1h30m", "01:30:00" or its parts."""

    def validate(value: object) -> float:
        found = _seconds_in(field, value)
        if found is None or not lowest <= found <= highest:
            typed = _in_words(value)
            example = next(text for time, text in _EXAMPLES if time <= highest)
            raise out_of_range(
                field, typed, lowest, highest, "not_a_duration", example=example
            )
        return found

    return validate


def _in_words(time: object) -> object:
    """Return a time as an error message should quote it."""
    if isinstance(time, Mapping):
        parts = [f"{amount} {unit}" for unit, amount in time.items() if amount]
        return " ".join(parts) or 0
    return time


def _amount(field: str, typed: str, unit_seconds: float) -> float:
    """Return the number before a unit of time, or NaN if it is no number."""
    readings = number_readings(typed) or [math.nan]
    # No time here lasts a thousand hours, so "1.125 h" is a decimal.
    if len(readings) > 1 and unit_seconds < _HOUR:
        raise _ambiguous(field, typed, readings)
    return readings[0]


def _unit_seconds(unit: object) -> float:
    """Return the seconds in a unit of time, or 0 if the unit is unknown."""
    return next((n for n, names in _UNITS.items() if re.fullmatch(names, str(unit))), 0)


def _seconds_in(field: str, value: object) -> float | None:
    # YAML and templates give real numbers, whose point is always a decimal point.
    if isinstance(value, float):
        return value
    if isinstance(value, Mapping):
        value = {
            unit: _amount(field, amount, _unit_seconds(unit))
            if isinstance(amount, str)
            else amount
            for unit, amount in value.items()
        }
    text = _as_text(value).removeprefix("+")
    if isinstance(value, Mapping | timedelta) or ":" in text:
        # A template's timedelta may be "1 day, 0:00:00", which `time_period` refuses.
        with suppress(vol.Invalid, ValueError, OverflowError):
            parsed = dt_util.parse_duration(text) if "day" in text else None
            return float(cv.time_period(parsed or value).total_seconds())
        return None
    if not text or len(text) > _LONGEST_TEXT or _TERM.sub("", text):
        return None
    total, factor = 0.0, math.inf
    for amount, unit in _TERM.findall(text):
        # As in "1h30", a number without a unit has the next smaller one.
        smaller = [each for each in _UNITS if each < factor]
        if unit:
            smaller = [each for each in smaller if each == _unit_seconds(unit)]
        elif factor == math.inf:
            smaller = [1]
        if not smaller or (not unit and factor <= 1):
            return None
        factor = smaller[0]
        total += _amount(field, amount, factor) * factor
    return total


def one_of(field: str, choices: Collection[str]) -> Callable[[object], str]:
    """Return a validator for a word from a list."""

    def validate(value: object) -> str:
        if (word := str(value).strip().lower()) not in choices:
            raise invalid(
                "not_a_choice", field=field, value=value, choices=", ".join(choices)
            )
        return word

    return validate


def effect(field: str, choices: Collection[str]) -> Callable[[object], str]:
    """Return a validator for an effect from a list, in any case or spacing."""

    def validate(value: object) -> str:
        if (name := effect_name(str(value))) not in choices:
            raise invalid(
                "not_a_choice", field=field, value=value, choices=", ".join(choices)
            )
        return name

    return validate


def yes_or_no(field: str) -> Callable[[object], bool]:
    """Return a validator for true or false, in any way that Home Assistant takes."""

    def validate(value: object) -> bool:
        try:
            return cv.boolean(value)
        except vol.Invalid:
            raise invalid(
                "not_a_choice", field=field, value=value, choices="true, false"
            ) from None

    return validate


def _short_text(value: object, longest: int) -> str | None:
    """Return a text that can be saved, or None. YAML may have made it a number."""
    if not isinstance(value, str | int | float):
        return None
    text = str(value).strip()
    # Half of a surrogate pair could not be saved.
    return None if len(text) > longest or re.search("[\ud800-\udfff]", text) else text


def notification_id(value: object) -> str:
    """Read a notification's id."""
    if not (text := _short_text(value, _LONGEST_ID)):
        raise invalid("not_a_notification_id", longest=_LONGEST_ID)
    return text


def title(value: object) -> str | None:
    """Read a notification's title. An empty one counts as none."""
    if (text := _short_text("" if value is None else value, _LONGEST_TITLE)) is None:
        raise invalid("not_a_title", longest=_LONGEST_TITLE)
    return text or None


def row(value: object) -> list[str]:
    """Read entity ids in their order, from a list or from a text with commas."""
    if isinstance(value, str):
        value = re.findall(r"[^\s,;'\"\[\]]+", value)
    if not (isinstance(value, list | tuple) and value):
        raise invalid("no_row")
    if len(value) > LONGEST_ROW:
        raise invalid("row_too_long", count=len(value), most=LONGEST_ROW)
    return [_as_text(each) for each in value]


def color_name(value: object) -> tuple[int, ...]:
    """Read a colour's name as red, green and blue."""
    try:
        return color_util.color_name_to_rgb(re.sub(r"[\s_-]", "", _as_text(value)))
    except ValueError:
        raise invalid("not_a_color_name", value=value) from None


def rgb(value: object) -> tuple[int, ...]:
    """Read a colour: three numbers in a list or a text, or hex as on the web."""
    text = str(value).strip()
    if re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        return tuple(bytes.fromhex(text[1:]))
    values = _numbers_in(text)
    if len(values) != 3 or not all(0 <= each <= 255 for each in values):
        raise invalid("not_a_color", value=value)
    return tuple(map(round, values))


def hue_and_saturation(value: object) -> tuple[int, ...]:
    """Read a hue in degrees and a saturation in percent, as red, green and blue."""
    match _numbers_in(re.sub("[°%]", "", str(value))):
        case [hue, saturation] if 0 <= hue <= 360 and 0 <= saturation <= 100:
            return color_util.color_hs_to_RGB(hue, saturation)
    raise invalid("not_a_hue_and_saturation", value=value)


def _numbers_in(text: str) -> list[float]:
    """Return the numbers of a short list, with NaN for each part that is no number."""
    parts = re.split(r"[\s,;'\"]+", text.strip().strip("[]()'\" "), maxsplit=4)
    return [min(number_readings(part), default=math.nan) for part in parts]


def check_one_color(data: dict[str, Any]) -> dict[str, Any]:
    """Refuse an action that gives its colour in more than one way."""
    ways = {ATTR_COLOR_NAME, ATTR_COLOR_TEMP_KELVIN, ATTR_HS_COLOR, ATTR_RGB_COLOR}
    if len(data.keys() & ways) > 1:
        raise invalid("several_colors")
    return data


def check_fade_target(data: dict[str, Any]) -> dict[str, Any]:
    """Refuse a fade that has neither a brightness nor a colour, or has two colours."""
    colors = data.keys() & {ATTR_COLOR_TEMP_KELVIN, ATTR_RGB_COLOR}
    if len(colors) > 1:
        raise invalid("two_colors")
    if not colors and ATTR_BRIGHTNESS_PCT not in data:
        raise invalid("no_fade_target")
    return data
