"""The effects that a single light can run, as functions of the effect clock."""

import colorsys
import math

from ..chips.frame import Blink
from ..timing import EPSILON

OFF = "off"
BLINK = "blink"
COLORLOOP = "colorloop"
# A colour loop that is shifted by the light's place in a row.
RAINBOW = "rainbow"

BLINKS = {
    BLINK: Blink(1.0, 0.5),
    "blink_slow": Blink(3.0, 0.5),
    "blink_fast": Blink(1 / 3, 0.5),
}

SPEED_RANGE = (0.1, 10)
BREATH_SECONDS = 4.0
COLORLOOP_SECONDS = 12.0


class EffectClock:
    """The time that effects run on: real time, faster, slower or backwards.

    It has the same origin on every chip, so their effects are in phase too.
    """

    def __init__(self) -> None:
        """Run at normal speed."""
        self.speed = 1.0
        self.reverse = False
        self._rate = 1.0
        self._offset = 0.0

    def time(self, now: float) -> float:
        """Return the effect time."""
        return self._offset + self._rate * now

    def set_pace(self, speed: float, reverse: bool, now: float) -> None:
        """Change speed or direction, going on from where the effects are."""
        rate = -speed if reverse else speed
        self._offset += (self._rate - rate) * now
        self.speed, self.reverse, self._rate = speed, reverse, rate

    def follow(self, other: EffectClock) -> None:
        """Show the same time as another clock from now on."""
        self.set_pace(other.speed, other.reverse, 0.0)
        self._offset = other._offset

    @property
    def aligned(self) -> bool:
        """Whether it has the origin that all chips share."""
        return not self._offset

    def realign(self) -> None:
        """Return to the origin that all chips share. A running effect would jump."""
        self._offset = 0.0

    def step(self, now: float, length: float, start: float) -> tuple[int, float]:
        """Return which step it is since `start`, and the real time when that ends."""
        step = math.floor((self.time(now + EPSILON) - start) / length)
        edge = start + (step if self.reverse else step + 1) * length
        return step, (edge - self._offset) / self._rate


def breathe(time: float, seed: int) -> float:
    """Return the share of its brightness that a breathing light has."""
    return 0.575 + 0.425 * math.cos(math.tau * time / BREATH_SECONDS)


def candle(time: float, seed: int) -> float:
    """Return the share of its brightness that a flame has: a sway, and a flicker."""
    return 1 - 0.25 * _noise(time * 1.5, seed) - 0.3 * _noise(time * 9, seed + 100) ** 2


# Each takes the effect time, and a seed that keeps two candles from flickering alike.
BRIGHTNESS_EFFECTS = {"breathe": breathe, "candle": candle}
HUE_EFFECTS = frozenset({COLORLOOP, RAINBOW})
ANIMATED = frozenset({*BRIGHTNESS_EFFECTS, *HUE_EFFECTS})
# The effects that need no row.
NAMES = (OFF, *BLINKS, *BRIGHTNESS_EFFECTS, COLORLOOP)


def colorloop(time: float) -> list[float]:
    """Return the colour, as RGB values, that the loop has reached."""
    hue = time / COLORLOOP_SECONDS % 1
    return [255 * part for part in colorsys.hsv_to_rgb(hue, 1, 1)]


def blink_phase(blink: Blink, origin: float, now: float) -> tuple[bool, float]:
    """Tell whether a blink that began at `origin` is lit, and when that changes."""
    cycle, elapsed = divmod(now + EPSILON - origin, blink.period)
    lit = elapsed < blink.period * blink.duty
    return lit, origin + (cycle + (blink.duty if lit else 1)) * blink.period


def _noise(time: float, seed: int) -> float:
    """Return smooth noise from 0 to 1, through a random value at each whole time."""
    knot, between = divmod(time, 1)
    start, end = _scatter(int(knot), seed), _scatter(int(knot) + 1, seed)
    return start + (end - start) * between * between * (3 - 2 * between)


def _scatter(knot: int, seed: int) -> float:
    """Hash two integers to a value from 0 to 1."""
    mixed = (knot + 7919 * seed) * 0x9E3779B1 & 0xFFFFFFFF
    mixed = (mixed ^ mixed >> 15) * 0x85EBCA6B & 0xFFFFFFFF
    return (mixed ^ mixed >> 13) / 0xFFFFFFFF
