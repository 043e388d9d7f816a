"""The brightness and the colour that an action's fields ask of a light."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
)
from homeassistant.util import color as color_util

from ..lib.color.values import Color, Mode
from ..lib.lights.light import Light
from ..lib.lights.state import brightness_of
from ..light.entity import color_in


def _color(data: Mapping[str, Any]) -> Color | None:
    # The validators of these two fields have already made them red, green and blue.
    rgb = data.get(ATTR_COLOR_NAME) or data.get(ATTR_HS_COLOR)
    return color_in({ATTR_RGB_COLOR: rgb} if rgb else data)


def brightness_in(data: Mapping[str, Any]) -> int | None:
    """Return the brightness from 0 to 255, if one is given. Black counts as 0."""
    if (color := _color(data)) and color.is_black:
        return 0
    if (percent := data.get(ATTR_BRIGHTNESS_PCT)) is None:
        return None
    return brightness_of(percent / 100) if percent else 0


def color_for(light: Light, data: Mapping[str, Any]) -> Color | None:
    """Return the nearest colour that a light can show, as `light.turn_on` would."""
    color = _color(data)
    if color is None or color.is_black or not light.mixer.modes:
        return None
    if color.mode not in light.mixer.modes:
        red, green, blue = map(int, color.values)
        xy = color_util.color_RGB_to_xy(red, green, blue)
        color = Color(Mode.TEMPERATURE, (color_util.color_xy_to_temperature(*xy),))
    return light.mixer.within_range(color)
