"""Reading the fields of actions, with errors that are translated."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import timedelta
import math
import re
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_RGB_COLOR,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import voluptuous as vol

from ..messages import invalid, out_of_range

_UNITS = {
    86400: "d|days?",
    3600: "h|hrs?|hours?",
    60: "m|mins?|minutes?",
    1: "s|secs?|seconds?",
    0.001: "ms|msecs?|milliseconds?",
}
# An amount and its unit, and what may part them from the next.
_TERM = re.compile(r"(\d*[.,]?\d+(?:e[-+]?\d+)?|\d+\.)\s*([a-z]*)\.?[\s,]*(?:and\s+)?")
_LONGEST_TEXT = 100


def _float(text: str) -> float | None:
    # A comma before three digits groups thousands. Any other is a decimal point.
    text = re.sub(r"^([1-9]\d{0,2})[, ](\d{3})$", r"\1\2", text.strip())
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def number(
    field: str, lowest: float, highest: float, unit: str = "", whole: bool = False
) -> Callable[[object], float]:
    """Return a validator for a number, which may be typed with its unit."""

    def validate(value: object) -> float:
        found = _float(str(value).strip().lower().removesuffix(unit))
        if found is None or not lowest <= found <= highest or (whole and found % 1):
            key = "not_a_count" if whole else "out_of_range"
            raise out_of_range(field, value, lowest, highest, key)
        return int(found) if whole else found

    return validate


def seconds(field: str, lowest: float, highest: float) -> Callable[[object], float]:
    """Return a validator for a time: seconds, "1h30m", "01:30:00" or its parts."""

    def validate(value: object) -> float:
        found = _seconds_in(value)
        if found is None or not lowest <= found <= highest:
            raise out_of_range(
                field, _in_words(value), lowest, highest, "not_a_duration"
            )
        return found

    return validate


def _in_words(time: object) -> object:
    if isinstance(time, Mapping):
        parts = [f"{amount} {unit}" for unit, amount in time.items() if amount]
        return " ".join(parts) or 0
    return time


def _seconds_in(value: object) -> float | None:
    text = str(value).strip().lower().removeprefix("+")
    if isinstance(value, Mapping | timedelta) or ":" in text:
        # Python prints a day or more, as from a template, in a form of its own.
        parsed = dt_util.parse_duration(text) if "day" in text else None
        with suppress(vol.Invalid, ValueError, OverflowError):
            return float(cv.time_period(parsed or value).total_seconds())
        return None
    if not text or len(text) > _LONGEST_TEXT or _TERM.sub("", text):
        return None
    total, factor = 0.0, math.inf
    for amount, unit in _TERM.findall(text):
        # As in "1h30", a number without a unit has the next smaller one.
        smaller = [each for each in _UNITS if each < factor]
        if unit:
            smaller = [each for each in smaller if re.fullmatch(_UNITS[each], unit)]
        elif factor == math.inf:
            smaller = [1]
        if not smaller or (not unit and factor <= 1):
            return None
        factor = smaller[0]
        # A time such as 1,500 is more likely to be a second and a half.
        total += float(amount.replace(",", ".")) * factor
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


def rgb(value: object) -> tuple[int, ...]:
    """Read a colour: three numbers in a list or a text, or hex as on the web."""
    text = str(value).strip()
    if re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        return tuple(bytes.fromhex(text[1:]))
    parts = [_float(part) for part in re.split(r"[\s,;'\"]+", text.strip("[]()'\" "))]
    values = tuple(round(p) for p in parts if p is not None and 0 <= p <= 255)
    if not len(values) == len(parts) == 3:
        raise invalid("not_a_color", value=value)
    return values


def leads_somewhere(data: dict[str, Any]) -> dict[str, Any]:
    """Refuse a fade that leads nowhere, or to two colours."""
    colors = data.keys() & {ATTR_COLOR_TEMP_KELVIN, ATTR_RGB_COLOR}
    if len(colors) > 1:
        raise invalid("two_colors")
    if not colors and ATTR_BRIGHTNESS_PCT not in data:
        raise invalid("no_fade_target")
    return data
