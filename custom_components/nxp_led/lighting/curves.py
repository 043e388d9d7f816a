"""From brightness and colour values, as people give them, to light."""

from ..chips.frame import duty_for, lightness

LOWEST = 1 / 255


class Curve:
    """Takes brightness as CIE 1976 lightness, and colours as sRGB.

    A level is a brightness from 0 to 1. `floor` is the least duty at brightness 1.
    """

    def __init__(self, floor: float = 0.0) -> None:
        """Fit the curve between its floor and full duty."""
        self.floor = floor
        natural = self._duty(LOWEST)
        self._lowest = max(floor, natural)
        self._gain = (1 - self._lowest) / (1 - natural)

    def duty(self, level: float) -> float:
        """Return the duty for a level."""
        if level < LOWEST:
            return self._lowest * level / LOWEST
        return 1 - (1 - self._duty(level)) * self._gain

    def level(self, duty: float) -> float:
        """Return the level for a duty."""
        if duty < self._lowest:
            return LOWEST * duty / self._lowest
        return self._level(1 - (1 - min(duty, 1)) / self._gain)

    def dimmer(self, level: float) -> float:
        """Return the factor by which a dimmer at some level scales duties."""
        return self._duty(level)

    @staticmethod
    def _duty(level: float) -> float:
        return duty_for(level)

    @staticmethod
    def _level(duty: float) -> float:
        return lightness(duty)

    @staticmethod
    def decode(value: float) -> float:
        """Return the share of light for a colour value from 0 to 255."""
        share = value / 255
        if share <= 0.04045:
            return share / 12.92
        return float(((share + 0.055) / 1.055) ** 2.4)

    @staticmethod
    def encode(share: float) -> int:
        """Return the colour value for a share of light."""
        if share <= 0.0031308:
            return round(255 * 12.92 * share)
        return round(255 * (1.055 * float(share ** (1 / 2.4)) - 0.055))


class LinearCurve(Curve):
    """Passes values straight to duty."""

    @staticmethod
    def _duty(level: float) -> float:
        return level

    @staticmethod
    def _level(duty: float) -> float:
        return duty

    @staticmethod
    def decode(value: float) -> float:
        """Return the share of light for a colour value from 0 to 255."""
        return value / 255

    @staticmethod
    def encode(share: float) -> int:
        """Return the colour value for a share of light."""
        return round(255 * share)


CURVES = {"perceptual": Curve, "linear": LinearCurve}
