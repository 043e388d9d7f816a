"""Reading the fields of actions, with errors that are translated."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import timedelta
import re
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_RGB_COLOR,
)
from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..messages import invalid, out_of_range

_SECONDS_IN = {"ms": 0.001, "s": 1, "sec": 1, "second": 1, "m": 60, "min": 60}
_SECONDS_IN |= {"minute": 60, "h": 3600, "hr": 3600, "hour": 3600}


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
    """Return a validator for a time: seconds, "90 min", "01:30:00" or its parts."""

    def validate(value: object) -> float:
        found = _seconds_in(value)
        if found is None or not lowest <= found <= highest:
            raise out_of_range(field, value, lowest, highest)
        return found

    return validate


def _seconds_in(value: object) -> float | None:
    text = str(value).strip().lower()
    if isinstance(value, Mapping | timedelta) or ":" in text:
        with suppress(vol.Invalid, ValueError, OverflowError):
            return float(cv.time_period(value).total_seconds())
        return None
    amount = text.rstrip("abcdefghijklmnopqrstuvwxyz")
    unit = text.removeprefix(amount) or "s"
    factor = _SECONDS_IN.get(unit) or _SECONDS_IN.get(unit.removesuffix("s"))
    # A time such as 1,500 is more likely to be a second and a half.
    found = _float(amount.replace(",", "."))
    return found * factor if factor and found is not None else None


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


def has_one_target(data: dict[str, Any]) -> dict[str, Any]:
    """Refuse a fade that leads nowhere, or to two colours."""
    colors = data.keys() & {ATTR_COLOR_TEMP_KELVIN, ATTR_RGB_COLOR}
    if len(colors) > 1:
        raise invalid("two_colors")
    if not colors and ATTR_BRIGHTNESS_PCT not in data:
        raise invalid("no_fade_target")
    return data
