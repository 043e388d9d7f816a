"""Giving each entity the state that its LEDs show.

The pins decide. The other integration restores a light's state without writing it, so
after a power cut it can report on for a light that is dark. Its states only fill in
what pins cannot tell, such as the colour of a light that is off.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from homeassistant.components.light import ATTR_BRIGHTNESS, ATTR_HS_COLOR, LightEntity
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.restore_state import RestoreEntity
from homeassistant.util import color as color_util, dt as dt_util
import voluptuous as vol

from ..board_builder import build_output
from ..lib.color.values import Color, Mode
from ..lib.lights.state import LightState
from ..lib.pins.output import Output, PinState
from ..parts import Pin
from .old_entries import OLD_DOMAIN

# The other integration's duty at full brightness: it counts in steps of 16/4096.
FULL_BRIGHTNESS = 255 * 16 / 4096
# Duties this close differ only by rounding to the chip's counts.
ROUNDING = 2 / 4096
# The other integration writes a fade's last step up to this many seconds late.
FADE_OVERRUN = 0.3

_BRIGHTNESS = vol.All(vol.Coerce(int), vol.Range(1, 255))
_HS_COLOR = vol.All(
    vol.Coerce(list),
    vol.ExactSequence(
        [vol.All(vol.Coerce(float), vol.Range(0, n)) for n in (360, 100)]
    ),
)


class Remembered(NamedTuple):
    """What Home Assistant last knew of an entity."""

    brightness: int = 255
    hs_color: Sequence[float] = (0, 0)
    value: float | None = None


def _running_light(hass: HomeAssistant, entity_id: str) -> LightEntity | None:
    for platform in async_get_platforms(hass, OLD_DOMAIN):
        if isinstance(light := platform.entities.get(entity_id), LightEntity):
            return light
    return None


def fade_seconds_left(hass: HomeAssistant, entity_id: str) -> float:
    """Return how long a light goes on fading, which it does even once unloaded."""
    # A fade is not in the light's state, so read the entity's private attributes. If a
    # release of the other integration lacks them, the light counts as steady.
    light = _running_light(hass, entity_id)
    end = getattr(light, "_transition_end", None)
    if not (getattr(light, "_transition_lister", None) and isinstance(end, datetime)):
        return 0.0
    return max(0.0, (end - dt_util.utcnow()).total_seconds() + FADE_OVERRUN)


async def async_remember(hass: HomeAssistant, entity_id: str) -> Remembered:
    """Return the values of the running entity, or else those of its last state."""
    state = hass.states.get(entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        # Go through RestoreEntity, because releases of Home Assistant store the states
        # of an earlier run in different ways.
        asker = RestoreEntity()
        asker.hass, asker.entity_id = hass, entity_id
        state = await asker.async_get_last_state()
    attributes: Mapping[str, Any] = state.attributes if state else {}
    if light := _running_light(hass, entity_id):
        # The entity keeps its brightness and colour while off. Its state does not.
        attributes = {ATTR_BRIGHTNESS: light.brightness, ATTR_HS_COLOR: light.hs_color}

    known = {}
    for field, validator, value in (
        ("brightness", _BRIGHTNESS, attributes.get(ATTR_BRIGHTNESS)),
        ("hs_color", _HS_COLOR, attributes.get(ATTR_HS_COLOR)),
        ("value", vol.Coerce(float), state and state.state),
    ):
        try:
            known[field] = vol.Schema(validator)(value)
        except vol.Invalid:
            continue
    return Remembered(**known)


def state_for(duties: Sequence[float], remembered: Remembered) -> LightState:
    """Return the state of a light whose one, three or four LEDs have some duties."""
    brightness, peak = remembered.brightness, max(duties)
    rgb = color_util.color_hs_to_RGB(*remembered.hs_color)
    mix = {1: (255,), 3: rgb, 4: color_util.color_rgb_to_rgbw(*rgb)}[len(duties)]
    color = Color(Mode.RGB, rgb)
    # At a low brightness the counts are too coarse to give the colour back, so a
    # state that explains them is better than one that is worked out from them.
    level = brightness / 255 * FULL_BRIGHTNESS
    if peak and any(
        abs(share / max(mix) * level - duty) > ROUNDING
        for share, duty in zip(mix, duties, strict=True)
    ):
        brightness = min(max(1, round(255 * peak / FULL_BRIGHTNESS)), 255)
        mode = Mode.RGBW if len(duties) == 4 else Mode.RGB
        color = Color(mode, tuple(round(255 * duty / peak) for duty in duties))
    return LightState(peak > 0, brightness, color if len(duties) > 1 else None)


def set_number(output: Output, high: float, remembered: Remembered) -> None:
    """Give a number the value that keeps its pin high for some share of the time."""
    duty, value = 1 - high if output.inverted else high, remembered.value
    if (
        value is None
        or output.within_range(value) != value
        or abs(output.duty_for(value) - duty) > ROUNDING
    ):
        # The roundest value that gives the duty is the one that somebody set.
        value = output.value_for(duty, ROUNDING / 2)
    output.state = PinState(True, value)


def nearest_duty(pin: Mapping[str, Any], high: float) -> float:
    """Return the share of time high, within a number's range, nearest to another."""
    output = build_output(Pin.of("", "", pin))
    set_number(output, high, Remembered())
    duty = output.duty_for(output.state.value)
    return 1 - duty if output.inverted else duty
