"""A transition from what the pins show to what a light should show."""

from collections.abc import Sequence

from .curves import Curve


class Fade:
    """Moves all of a light's channels by the same share of their way.

    So none overshoots, a colour keeps its mix, and two colours cross without a dip.
    The share is paced so that the brightest channel changes evenly to the eye.
    """

    def __init__(
        self, origin: Sequence[float], start: float, seconds: float, curve: Curve
    ) -> None:
        """Begin at the given duties."""
        self.end = start + seconds
        self._origin = origin
        self._start = start
        self._seconds = seconds
        self._curve = curve
        self._peak = max(origin)
        self._level = curve.level(self._peak)

    def toward(self, target: Sequence[float], now: float) -> list[float]:
        """Return the duties at a time before the end. The target may be moving."""
        share = max(0.0, now - self._start) / self._seconds
        peak = max(target)
        if share and abs(peak - self._peak) > 1e-9:
            level = self._level + (self._curve.level(peak) - self._level) * share
            share = (self._curve.duty(level) - self._peak) / (peak - self._peak)
        return [
            origin + (goal - origin) * share
            for origin, goal in zip(self._origin, target, strict=True)
        ]
