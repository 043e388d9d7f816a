"""Putting one layer's duties into a frame. `master` is the master dimmer's factor."""

from collections.abc import Sequence
from typing import NamedTuple

from ..chips.frame import Frame
from ..timing import EPSILON
from . import effects
from .light import Light
from .notifications import Notification

# The pacer looks at most this many seconds ahead in an effect. Effects repeat, so a
# later frame could equal the present one and hide the changes in between.
EFFECT_HORIZON = 0.25
# A light's strongest LED never rounds to dark. Nor does one with at least this share of
# its duty, so that a dim white stays white.
AS_STRONG = 0.9


class Layer(NamedTuple):
    """A light's own state, or one of its notifications, and where that shows."""

    light: Light
    bits: int
    """Those of the light's channels that no other layer covers."""
    notification: Notification | None = None


def paint(frame: Frame, layer: Layer, master: float, now: float) -> None:
    """Paint a layer as it is at a time, but for its blink and its chase."""
    light, bits, notification = layer
    duties = light.steady
    if notification:
        _note_changes_of_notification(frame, layer, notification, now)
        duties = _notification_duties(light, notification, now, light.clock.time(now))
    elif light.animated or now + EPSILON < light.fading_until:
        level, shares = light.level.at(now), light.color.shares_at(now)
        moves = light.animated
        if moves:
            level, shares = light.with_effect(level, shares, now)
            frame.until = min(frame.until, now + EFFECT_HORIZON)
        for transition in light.transitions:
            if transition.in_fill and transition.waiting(now):
                frame.until = min(frame.until, transition.start)
            elif transition.running(now):
                frame.until, moves = min(frame.until, transition.end), True
        if moves:
            frame.moving |= bits
            frame.drifting = True
        duties = light.mixer.curve.duties(shares, level)
    _fill_in(frame, layer, master, duties)


def paint_settled(
    frame: Frame, layer: Layer, master: float, now: float, effect_time: float | None
) -> None:
    """Paint a layer as if its short fades were over.

    Its effect is shown as at `effect_time`, or left out if that is None.
    """
    light, bits, notification = layer
    effect = (notification or light).state.effect
    if effect not in effects.ANIMATED:
        effect_time = None
    if notification or effect_time is not None:
        frame.moving |= bits
    if notification:
        duties = _notification_duties(light, notification, now, effect_time)
    else:
        level, (_, shares) = light.position(now)
        if effect_time is not None:
            level, shares = light.effect_at(effect, level, shares, effect_time)
        duties = light.mixer.curve.duties(shares, level)
    _fill_in(frame, layer, master, duties)


def _note_changes_of_notification(
    frame: Frame, layer: Layer, notification: Notification, now: float
) -> None:
    state, own_color = notification.state, layer.light.color
    frame.until = min(frame.until, notification.end)
    if state.effect in effects.ANIMATED or (not state.color and own_color.running(now)):
        frame.until = min(frame.until, now + EFFECT_HORIZON)
        frame.drifting = True
    frame.moving |= layer.bits


def _notification_duties(
    light: Light, notification: Notification, now: float, effect_time: float | None
) -> list[float]:
    state, mixer = notification.state, light.mixer
    level = state.level
    if not state.color and light.is_on(now):
        shares = light.color.shares_at(now)
    else:
        # A light fades out in whatever mix it had just then, which is not its colour.
        shares = mixer.mix(state.color or light.state.color).shares
    if state.effect in effects.ANIMATED and effect_time is not None:
        level, shares = light.effect_at(state.effect, level, shares, effect_time)
    return mixer.curve.duties(shares, level)


def _fill_in(
    frame: Frame, layer: Layer, master: float, duties: Sequence[float]
) -> None:
    light = layer.light
    if master < 1:
        duties = light.mixer.curve.dimmed(duties, master)
    strong = max(duties) * AS_STRONG
    for led, channel in enumerate(light.channels):
        duty, scale = duties[led], light.led_scales[led]
        frame.duties[channel] = duty * scale
        if duty < strong:
            frame.may_go_dark |= layer.bits & 1 << channel
        elif scale < 1:
            # The light's lowest output still holds, unless this LED's highest is below.
            curve = light.mixer.curve
            lowest = min(duty, curve.floor, curve.ceiling * scale)
            frame.duties[channel] = max(duty * scale, lowest)
