"""Mixing a colour from the LEDs that a light has, and telling what a mix looks like."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple

from .curves import Curve

# An amber LED gives about the light of a full red one and this much of a green one.
AMBER_GREEN = 0.45
WARM_WHITE_KELVIN, COLD_WHITE_KELVIN = 2700, 6500
WARMEST_MIX_KELVIN = 2000
NEUTRAL = (255, 255, 255)


class Mode(StrEnum):
    """How a colour is given."""

    RGB = "rgb"
    RGBW = "rgbw"
    RGBWW = "rgbww"
    TEMPERATURE = "color_temp"


class Kind(StrEnum):
    """The LEDs of a light, a letter each. C is cold white, and W any other white."""

    SINGLE = "W"
    TUNABLE_WHITE = "CW"
    RGB = "RGB"
    RGBA = "RGBA"
    RGBW = "RGBW"
    RGBCW = "RGBCW"


class Color(NamedTuple):
    """A colour as it was asked for: values from 0 to 255, or one in kelvin."""

    mode: Mode
    values: tuple[int, ...]

    @property
    def is_black(self) -> bool:
        """Whether it lights no LED."""
        return self.mode is not Mode.TEMPERATURE and not any(self.values)


_COLOR_MODES = {
    Kind.RGB: Mode.RGB,
    Kind.RGBA: Mode.RGB,
    Kind.RGBW: Mode.RGBW,
    Kind.RGBCW: Mode.RGBWW,
}
_WHITES = {
    Kind.TUNABLE_WHITE: Color(Mode.TEMPERATURE, (4000,)),
    Kind.RGB: Color(Mode.RGB, NEUTRAL),
    Kind.RGBA: Color(Mode.RGB, NEUTRAL),
    Kind.RGBW: Color(Mode.RGBW, (0, 0, 0, 255)),
    Kind.RGBCW: Color(Mode.TEMPERATURE, (4000,)),
}


class Mixer:
    """Gives each LED of a light its share, from 0 to 1, in the order of its kind."""

    def __init__(
        self,
        kind: Kind,
        curve: Curve,
        kelvin_to_rgb: Callable[[float], Sequence[float]],
        white_balance: Sequence[int] = NEUTRAL,
    ) -> None:
        """Describe the light's LEDs."""
        self.kind = kind
        self.curve = curve
        self.color_mode = _COLOR_MODES.get(kind)
        self.white = _WHITES.get(kind)
        # With RGB as well, since Home Assistant's own conversion to RGBW takes the
        # white out of gamma-encoded values, which washes pale colours out.
        self.modes = {Mode.RGB, self.color_mode} if self.color_mode else set()
        if self.white:
            self.modes.add(Mode.TEMPERATURE)
        self._two_whites = kind.endswith("CW")
        self.warmest = WARM_WHITE_KELVIN if self._two_whites else WARMEST_MIX_KELVIN
        self._kelvin_to_rgb = kelvin_to_rgb
        self._gains = [1.0] * len(kind)
        if self.color_mode:
            self._gains[:3] = map(curve.decode, white_balance)

    def within_range(self, color: Color) -> Color:
        """Return the nearest colour that the light can show."""
        if color.mode is Mode.TEMPERATURE:
            kelvin = min(max(color.values[0], self.warmest), COLD_WHITE_KELVIN)
            return Color(color.mode, (kelvin,))
        return color

    def mix(self, color: Color | None) -> list[float]:
        """Return the shares for a colour in one of the light's modes."""
        if color is None:
            return [1.0]
        if color.mode is Mode.RGB:
            return self.mix_rgb(color.values)
        if color.mode is not Mode.TEMPERATURE:
            return self._balanced([self.curve.decode(value) for value in color.values])
        (kelvin,) = color.values
        if not self._two_whites:
            return self.mix_rgb(self._kelvin_to_rgb(kelvin))
        # Reciprocal temperature is what mixes evenly. The shares add up to 1, so
        # that brightness and current stay the same across the range.
        cold = (1 / self.warmest - 1 / kelvin) / (
            1 / self.warmest - 1 / COLD_WHITE_KELVIN
        )
        return [0.0] * (len(self.kind) - 2) + [cold, 1 - cold]

    def mix_rgb(self, rgb: Sequence[float]) -> list[float]:
        """Return the shares for a colour, of which amber or white may take a part."""
        red, green, blue = map(self.curve.decode, rgb)
        white = min(red, green, blue)
        if self.kind is Kind.RGBA:
            amber = min(red - white, (green - white) / AMBER_GREEN)
            shares = [red - amber, green - amber * AMBER_GREEN, blue, amber]
        elif self.kind is Kind.RGB:
            shares = [red, green, blue]
        else:
            # Of two whites the cold one comes first, and is what sRGB calls white.
            shares = [red - white, green - white, blue - white, white, 0.0]
        return self._balanced(shares[: len(self.kind)])

    def _balanced(self, shares: list[float]) -> list[float]:
        # What rounding leaves of a subtraction must not light an LED.
        return [
            share * gain if share > 1e-9 else 0.0
            for share, gain in zip(shares, self._gains, strict=True)
        ]

    def unmix(self, duties: Sequence[float]) -> tuple[float, Color]:
        """Return the overall duty and the colour of a mix that is not all dark."""
        shares = [duty / gain for duty, gain in zip(duties, self._gains, strict=True)]
        if self.color_mode is None:
            cold, warm = shares
            total = cold + warm
            kelvin = total / (cold / COLD_WHITE_KELVIN + warm / self.warmest)
            return total, Color(Mode.TEMPERATURE, (round(kelvin),))
        if self.kind is Kind.RGBA:
            red, green, blue, amber = shares
            shares = [red + amber, green + amber * AMBER_GREEN, blue]
        peak = max(shares)
        values = tuple(self.curve.encode(share / peak) for share in shares)
        return peak, Color(self.color_mode, values)
