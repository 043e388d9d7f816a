"""How a colour becomes duties, and which colour some duties amount to.

1. `light/entity.py` reads the action's colour as a `Color`. Its brightness becomes a
   level from 0 to 1 (`lib/lights/state.py`).
2. `Mixer.mix` gives each LED its share of the light:
   a. `Curve.decode` takes the sRGB gamma out of the values. A colour temperature first
      becomes RGB, unless the light has two whites, which are then blended in mireds.
   b. In an RGB colour, a white or an amber LED takes over as much as it can.
   c. The white balance scales red, green and blue.
   d. Without `constant_brightness`, the shares are scaled up until the largest is 1.
      An RGBW or RGBWW colour names each LED's value, and is never scaled up.
3. `Curve.duties` (`curves.py`) takes the level as CIE lightness, and scales the shares
   by it. The strongest LED stays between the light's lowest and highest output.
4. The master dimmer, each LED's own highest output (both in `lib/lights/painting.py`)
   and then the current budget (`lib/board/budget.py`) may scale the duties down.
5. The chip's encoder (`lib/chips/`) rounds them to the steps that the chip has.

With the linear curve, steps 2a and 3 apply no gamma and no lightness. Fades and effects
move the level and the shares between steps 2 and 3.

For example, an RGBW light with default settings gets (255, 180, 100) at brightness 128:

| After                              | Red   | Green | Blue  | White |
|------------------------------------|-------|-------|-------|-------|
| 2a, decoded                        | 1.000 | 0.456 | 0.127 |       |
| 2b, white takes the common part    | 0.873 | 0.329 | 0     | 0.127 |
| 3, times 0.186 for that brightness | 0.162 | 0.061 | 0     | 0.024 |
| 5, in a PCA9685's 4096 steps       | 664   | 250   | 0     | 97    |

`Mixer.describe` and `Mixer.unmix` go the other way, to report the colour of a fade, or
of a group whose channels were set one by one.
"""

from collections.abc import Callable, Sequence
import math
from typing import NamedTuple

from .curves import Curve
from .values import NEUTRAL, Color, Kind, Mode

# An amber LED gives about the light of a full red one and this much of a green one.
AMBER_GREEN = 0.45
WARM_WHITE_KELVIN, COLD_WHITE_KELVIN = 2700, 6500
WARMEST_MIX_KELVIN = 2000
# How many blends of two whites are tried, to find the one that shows most of a colour.
WHITE_BLENDS = 16

_COLOR_MODES = {
    Kind.RGB: Mode.RGB,
    Kind.RGBA: Mode.RGB,
    Kind.RGBW: Mode.RGBW,
    Kind.RGBCW: Mode.RGBWW,
}
_DEFAULT_COLORS = {
    Kind.TUNABLE_WHITE: Color(Mode.TEMPERATURE, (4000,)),
    Kind.RGB: Color(Mode.RGB, NEUTRAL),
    Kind.RGBA: Color(Mode.RGB, NEUTRAL),
    Kind.RGBW: Color(Mode.RGBW, (0, 0, 0, 255)),
    Kind.RGBCW: Color(Mode.TEMPERATURE, (4000,)),
}
_TINTS = {"R": (1, 0, 0), "G": (0, 1, 0), "B": (0, 0, 1), "A": (1, AMBER_GREEN, 0)}


class Leds(NamedTuple):
    """What a light is made of."""

    kind: Kind = Kind.SINGLE
    white_balance: Sequence[int] = NEUTRAL
    white_kelvin: int | None = None
    cold_white_kelvin: int | None = None
    constant_brightness: bool = True

    @property
    def kelvin_range(self) -> tuple[int, int]:
        """The warmest and the coldest white that the light offers."""
        white = self.white_kelvin or WARM_WHITE_KELVIN
        if "C" in self.kind:
            return white, self.cold_white_kelvin or COLD_WHITE_KELVIN
        return min(white, WARMEST_MIX_KELVIN), max(white, COLD_WHITE_KELVIN)


class Mix(NamedTuple):
    """A colour, and each LED's share in it, from 0 to 1, in the order of its kind."""

    color: Color | None
    shares: Sequence[float]


class Mixer:
    """Converts between colours and the shares of one light's LEDs."""

    def __init__(
        self,
        leds: Leds,
        curve: Curve,
        kelvin_to_rgb: Callable[[float], Sequence[float]],
    ) -> None:
        """Work out the light's colour modes, and the colour of each of its LEDs."""
        self.kind = kind = leds.kind
        self.curve = curve
        self.constant_brightness = leds.constant_brightness
        self.warmest, self.coldest = leds.kelvin_range
        self.color_mode = _COLOR_MODES.get(kind)
        default = _DEFAULT_COLORS.get(kind)
        self.default_color = self.within_range(default) if default else None
        # Every colour light also takes RGB. Home Assistant's own conversion to RGBW
        # takes the white out of gamma-encoded values, which washes pale colours out.
        self.modes = {Mode.RGB, self.color_mode} if self.color_mode else set()
        if default:
            self.modes.add(Mode.TEMPERATURE)
        self._kelvin_to_rgb = kelvin_to_rgb
        self._gains = [1.0] * len(kind)
        if self.color_mode:
            self._gains[:3] = map(curve.decode, leds.white_balance)

        warm, cold = self._tint(leds.white_kelvin), self._tint(leds.cold_white_kelvin)
        # Each way to make white: the white LEDs' shares, and the linear RGB they give.
        self._whites = [([1.0], warm)]
        if "C" in kind:
            blends = WHITE_BLENDS + 1 if leds.white_kelvin else 1
            self._whites = [
                ([1 - part, part], blend(cold, warm, part))
                for part in (step / WHITE_BLENDS for step in range(blends))
            ]
            warm, cold = self._tint(self.warmest), self._tint(self.coldest)
        tints = {**_TINTS, "W": warm, "C": cold}
        self._tints = [tints[letter] for letter in kind]

    def _tint(self, kelvin: int | None) -> Sequence[float]:
        """Return a white LED's light as linear RGB. With no kelvin, sRGB's white."""
        rgb = self._kelvin_to_rgb(kelvin) if kelvin else NEUTRAL
        return [self.curve.decode(value) for value in rgb]

    def within_range(self, color: Color) -> Color:
        """Return the nearest colour that the light can show."""
        if color.mode is Mode.TEMPERATURE:
            kelvin = min(max(color.values[0], self.warmest), self.coldest)
            return color._replace(values=(kelvin,))
        return color

    def mix(self, color: Color | None) -> Mix:
        """Return the mix for a colour in one of the light's modes."""
        if color is None:
            return Mix(None, [1.0])
        if color.shares:
            return Mix(color, color.shares)
        if color.mode is Mode.RGB:
            return Mix(color, self.rgb_shares(color.values))
        if color.mode is not Mode.TEMPERATURE:
            return Mix(color, self._balanced([*map(self.curve.decode, color.values)]))
        (kelvin,) = color.values
        if "C" not in self.kind:
            return Mix(color, self.rgb_shares(self._kelvin_to_rgb(kelvin)))
        # Reciprocal temperature is what mixes evenly. The shares add up to 1, so
        # that brightness and current stay the same across the range.
        cold = (1 / self.warmest - 1 / kelvin) / (1 / self.warmest - 1 / self.coldest)
        shares = [0.0] * (len(self.kind) - 2) + [cold, 1 - cold]
        return Mix(color, self._scaled_up(self._balanced(shares)))

    def rgb_shares(self, rgb: Sequence[float]) -> list[float]:
        """Return the shares for an RGB colour, using amber or white where possible."""
        shares = red, green, blue = [*map(self.curve.decode, rgb)]
        if self.kind is Kind.RGBA:
            white = min(shares)
            amber = min(red - white, (green - white) / AMBER_GREEN)
            shares = [red - amber, green - amber * AMBER_GREEN, blue, amber]
        elif self.kind is not Kind.RGB:
            amount, whites, tint = max(
                (_room_for(tint, shares), whites, tint) for whites, tint in self._whites
            )
            shares = [s - amount * t for s, t in zip(shares, tint, strict=True)]
            shares += [amount * white for white in whites]
        return self._scaled_up(self._balanced(shares))

    def _balanced(self, shares: list[float]) -> list[float]:
        """Apply the white balance."""
        # A rounding error that is left from a subtraction must not light an LED.
        return [
            share * self._gains[led] if share > 1e-9 else 0.0
            for led, share in enumerate(shares)
        ]

    def _scaled_up(self, shares: list[float], peak: float = 1.0) -> list[float]:
        """Scale the largest share to `peak`, unless brightness is to be constant."""
        if self.constant_brightness:
            return shares
        strongest = max(shares)
        return [share / strongest * peak for share in shares]

    def between(self, origin: Mix, target: Mix, part: float) -> list[float]:
        """Return the shares some part of the way along a straight line."""
        peak = max(origin.shares) * (1 - part) + max(target.shares) * part
        return self._scaled_up(blend(origin.shares, target.shares, part), peak)

    def appearance(self, shares: Sequence[float]) -> list[float]:
        """Return a mix's light as RGB values, in which distances look about even."""
        return [*map(self.curve.encode, self._light_of(self._unbalanced(shares)))]

    def _unbalanced(self, shares: Sequence[float]) -> list[float]:
        return [share / gain for share, gain in zip(shares, self._gains, strict=True)]

    def _light_of(self, shares: Sequence[float]) -> list[float]:
        return [math.sumprod(shares, part) for part in zip(*self._tints, strict=True)]

    def describe(self, shares: Sequence[float], full: float = 1.0) -> Color | None:
        """Return the colour of some shares.

        A share of `full` becomes 255. If the largest share is above `full`, that one
        becomes 255 instead.
        """
        shares = self._unbalanced(shares)
        if self.kind is Kind.TUNABLE_WHITE:
            cold, warm = shares
            kelvin = (cold + warm) / (cold / self.coldest + warm / self.warmest)
            return Color(Mode.TEMPERATURE, (kelvin,))
        if self.color_mode is None:
            return None
        mode = self.color_mode
        # No colour mode has amber. And a share above `full` has no RGBW or RGBWW value:
        # only as RGB is the colour scaled up to these shares again.
        if self.kind is Kind.RGBA or max(shares) > full + 1e-9 > 1:
            mode, shares = Mode.RGB, self._light_of(shares)
        peak = max(full, *shares)
        return Color(mode, tuple(self.curve.encode(s / peak) for s in shares))

    def unmix(self, duties: Sequence[float]) -> tuple[float, Mix]:
        """Return the level and the mix that give some duties, which are not all 0."""
        color, strongest = self.describe(duties, full=0), max(duties)
        # Two whites that were set one by one can be brighter than their group at full.
        peak = max(*self.mix(color).shares, strongest / self.curve.ceiling)
        shares = [duty / strongest * peak for duty in duties]
        return self.curve.level(strongest, peak), self.exact_mix(color, shares)

    def exact_mix(self, color: Color | None, shares: Sequence[float]) -> Mix:
        """Join some shares and their colour, so that mixing it gives them back."""
        if color and math.dist(self.mix(color).shares, shares) > 1e-6:
            color = color._replace(shares=tuple(shares))
        return Mix(color, shares)


def blend(origin: Sequence[float], target: Sequence[float], part: float) -> list[float]:
    """Return the values some part of the way from the origin to the target."""
    return [a + (b - a) * part for a, b in zip(origin, target, strict=True)]


def _room_for(tint: Sequence[float], light: Sequence[float]) -> float:
    """Return how much of a white can be taken out of a colour, both in linear RGB."""
    return min(value / part for value, part in zip(light, tint, strict=True) if part)
