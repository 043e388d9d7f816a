"""Brightness curves: from brightness and colour values to linear light, and back."""

from collections.abc import Sequence

from ..brightness_to_duty import duty_for, lightness

# The level of brightness 1.
LOWEST = 1 / 255


class Curve:
    """Takes brightness as CIE 1976 lightness, and colours as sRGB.

    A level is a brightness from 0 to 1. A light's strongest LED gets at least the
    duty `floor` at brightness 1, and at most `ceiling` at full brightness.
    """

    def __init__(self, floor: float = 0.0, ceiling: float = 1.0) -> None:
        """Fit the curve between its floor and its ceiling."""
        self.floor = min(floor, ceiling)
        self.ceiling = ceiling
        self._natural = self._duty(LOWEST)
        """The duty of brightness 1, before the curve is fitted to floor and ceiling."""
        self._usual_ends = self._ends(1.0)
        """Nearly every light has a peak of 1, and is painted many times a second."""

    def duties(self, shares: Sequence[float], level: float) -> list[float]:
        """Return the duties of a mix of LEDs at a level."""
        peak = max(shares)
        duty = self.duty(level, peak)
        if len(shares) == 1:
            return [duty]
        return [share / peak * duty for share in shares]

    def duty(self, level: float, peak: float = 1.0) -> float:
        """Return the duty at a level for the strongest LED, whose share is `peak`."""
        lowest, highest = self._usual_ends if peak == 1 else self._ends(peak)
        if level < LOWEST:
            # An LED driver is dark or flickers below the floor, so a fade skips that
            # part.
            return max(self.floor, lowest * level / LOWEST) if level else 0.0
        below_full = (1 - self._duty(level)) / (1 - self._natural)
        return highest - (highest - lowest) * below_full

    def level(self, duty: float, peak: float = 1.0) -> float:
        """Return the level at which the strongest LED has a duty."""
        lowest, highest = self._ends(peak)
        if duty >= highest:
            return 1.0
        if duty < lowest:
            return LOWEST * duty / lowest
        below_full = (highest - duty) / (highest - lowest)
        return self._level(1 - below_full * (1 - self._natural))

    def dimmed(self, duties: Sequence[float], factor: float) -> list[float]:
        """Scale a light's duties down, but not its strongest LED below the floor."""
        if peak := max(duties, default=0):
            factor = max(factor, min(1, self.floor / peak))
        return [duty * factor for duty in duties]

    def _ends(self, peak: float) -> tuple[float, float]:
        """Return the strongest LED's duties at brightness 1 and at full brightness."""
        floor, ceiling = self.floor, self.ceiling
        # A mix too weak to clear the floor still gets a range to be dimmed in.
        highest = max(peak * ceiling, floor + peak * (ceiling - floor) / 2)
        return max(floor, highest * self._natural), highest

    def dimmer(self, level: float) -> float:
        """Return the factor by which a dimmer at some level scales duties."""
        return self._duty(level)

    _duty = staticmethod(duty_for)
    _level = staticmethod(lightness)

    @staticmethod
    def decode(value: float) -> float:
        """Return the share of light for a colour value from 0 to 255."""
        share = value / 255
        if share <= 0.04045:
            return share / 12.92
        return float(((share + 0.055) / 1.055) ** 2.4)

    @staticmethod
    def encode(share: float) -> float:
        """Return the colour value for a share of light."""
        if share <= 0.0031308:
            return 255 * 12.92 * share
        return 255 * (1.055 * float(share ** (1 / 2.4)) - 0.055)


class LinearCurve(Curve):
    """Takes brightness and colour values as duties, with no correction."""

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
    def encode(share: float) -> float:
        """Return the colour value for a share of light."""
        return 255 * share


CURVES = {"perceptual": Curve, "linear": LinearCurve}
