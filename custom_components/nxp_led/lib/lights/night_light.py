"""A night light: a second light on a lamp's LEDs, which shows while the lamp is off.

In a fade, the LEDs have the lamp's duties plus a share of the night light's. That share
moves in step with the lamp's duty, so that the sum goes in a straight line. For a lamp
that fades on to a duty of 0.8, over a night light of 0.02:

| The lamp's duty | The night light's share | The LED |
|-----------------|-------------------------|---------|
| 0               | 1                       | 0.02    |
| 0.2             | 0.75                    | 0.215   |
| 0.8             | 0                       | 0.8     |
"""

from collections.abc import Callable

from ..chips.frame import Frame, dark_channels
from ..color.values import Color, Mode
from . import effects
from .light import Light
from .painting import Layer
from .state import LightState, brightness_of

FIRST_BRIGHTNESS = brightness_of(0.1)
WARM_WHITE = Color(Mode.TEMPERATURE, (2700,))


def night_light_for(lamp: Light, key: str) -> Light:
    """Return a night light that is off, with the lamp's settings."""
    night_light = Light(
        key,
        lamp.channels,
        lamp.mixer,
        lamp.clock,
        led_scales=lamp.led_scales,
        transition=lamp.default_transition,
        subentry_id=None,
        settings=lamp.settings,
    )
    night_light.effects = [effects.OFF]
    color = lamp.mixer.within_range(WARM_WHITE) if lamp.mixer.modes else None
    night_light.put(LightState(False, FIRST_BRIGHTNESS, color), 0.0)
    return night_light


def paint_underneath(
    frame: Frame, layer: Layer, share: float, paint: Callable[[Frame, Layer], None]
) -> None:
    """Add a share of a night light to a frame that has its lamp already."""
    light, bits, _ = layer
    glow = Frame([0.0] * len(frame.duties))
    paint(glow, layer)
    frame.until = min(frame.until, glow.until)
    frame.drifting |= glow.drifting
    if not any(glow.duties):
        return
    # An LED may round to dark only if it is a weak one in both lights.
    weak = glow.may_go_dark & (frame.may_go_dark | dark_channels(frame.duties))
    frame.may_go_dark = frame.may_go_dark & ~bits | weak & bits
    for channel in light.channels:
        if bits >> channel & 1:
            frame.duties[channel] += share * glow.duties[channel]
    frame.moving |= bits
    if share == 1:
        frame.glowing |= bits
