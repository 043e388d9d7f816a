"""Putting one light's duties into a frame.

`bits` holds those of the light's channels that it drives, and `master` is the master
dimmer's factor.
"""

from collections.abc import Sequence

from ..chips.frame import Frame
from ..timing import EPSILON
from .effects import blink_phase
from .light import Light

# The pacer looks at most this many seconds ahead in an effect. Effects repeat, so a
# later frame could equal the present one and hide the changes in between.
EFFECT_HORIZON = 0.25
# A light's strongest LED never rounds to dark. Nor does one with at least this share of
# its duty, so that a dim white stays white.
AS_STRONG = 0.9


def paint(frame: Frame, light: Light, bits: int, master: float, now: float) -> None:
    """Paint the light as it is at a time."""
    duties, flash = light.steady, light.flash
    if flash and light.flashing(now):
        lit, edge = blink_phase(flash.blink, flash.start, now)
        frame.until = min(frame.until, edge)
        frame.moving |= bits
        frame.masked |= 0 if lit else bits
        duties = flash.duties
    elif light.animated or now + EPSILON < light.fading_until:
        level, shares = light.level.at(now), light.color.shares_at(now)
        if light.animated:
            level, shares = light.with_effect(level, shares, now)
            frame.until = min(frame.until, now + EFFECT_HORIZON)
        for transition in light.transitions:
            if transition.running(now):
                frame.until = min(frame.until, transition.end)
        frame.moving |= bits
        frame.drifting = True
        duties = light.mixer.curve.duties(shares, level)
    _fill_in(frame, light, bits, master, duties)


def paint_settled(
    frame: Frame,
    light: Light,
    bits: int,
    master: float,
    now: float,
    effect_time: float | None,
) -> None:
    """Paint the light as if its short fades and its counted blink were over.

    Its effect is shown as at `effect_time`, or left out if that is None.
    """
    level, (_, shares) = light.position(now)
    if light.animated and effect_time is not None:
        level, shares = light.effect_at(level, shares, effect_time)
        frame.moving |= bits
    _fill_in(frame, light, bits, master, light.mixer.curve.duties(shares, level))


def _fill_in(
    frame: Frame, light: Light, bits: int, master: float, duties: Sequence[float]
) -> None:
    if master < 1:
        duties = light.mixer.curve.dimmed(duties, master)
    strong = max(duties) * AS_STRONG
    for led, channel in enumerate(light.channels):
        duty, scale = duties[led], light.led_scales[led]
        frame.duties[channel] = duty * scale
        if duty < strong:
            frame.weak |= bits & 1 << channel
        elif scale < 1:
            # The light's lowest output still holds, unless this LED's highest is below.
            curve = light.mixer.curve
            lowest = min(duty, curve.floor, curve.ceiling * scale)
            frame.duties[channel] = max(duty * scale, lowest)
