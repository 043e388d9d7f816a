"""Colours as people ask for them, and the kinds of light that can show them."""

from enum import StrEnum
from typing import NamedTuple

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
    values: tuple[float, ...]
    shares: tuple[float, ...] | None = None
    """Each LED's share, for a mix that the values alone would not give back.

    Blue and amber, for example, are reported as a pink that is mixed without amber.
    """

    @property
    def is_black(self) -> bool:
        """Whether the colour lights no LED."""
        return self.mode is not Mode.TEMPERATURE and not any(self.values)

    def rounded(self) -> Color:
        """Return the nearest colour in whole numbers that is not black."""
        peak = max(self.values)
        values = tuple(round(v) or int(v == peak) for v in self.values)
        return self._replace(values=values)
