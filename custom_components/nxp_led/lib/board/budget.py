"""Keeping the current of all of a chip's lights within a limit."""

from collections.abc import Sequence
import math

from ..chips.chip import Chip
from ..chips.frame import Frame
from ..lights.painting import Layer

# Lights are never scaled to 0, so that a lit LED still gets the chip's lowest step.
_LEAST_SCALE = 1e-6


class Budget:
    """What each channel draws when fully on, and the limit for all of them together."""

    def __init__(
        self, chip: Chip, currents: Sequence[float], limit: float | None
    ) -> None:
        """Take the currents and the limit in mA. A pin's current is 0."""
        self._chip = chip
        self.currents = currents
        self.limit = limit
        self._one_step = sum(currents) * chip.step

    def enforce(self, frame: Frame, layers: Sequence[Layer]) -> bool:
        """Scale all lights down alike if they would draw too much, and tell if so.

        Masked channels count as lit. Otherwise the other lights would get brighter and
        dimmer in time with a blink or a chase.
        """
        assert self.limit is not None
        duties, step = frame.duties, self._chip.step
        # Up to one step above the limit, what counts is the duties as the chip rounds
        # them.
        near = math.sumprod(self.currents, duties) <= self.limit + self._one_step
        if near and math.sumprod(self.currents, self._chip.shown(frame)) <= self.limit:
            return False
        # For each lit channel, `kept` is the duty below which it is never scaled, and
        # `least` is the most that the chip may round that duty up to.
        kept: dict[int, float] = {}
        least: dict[int, float] = {}
        for light, bits, _ in layers:
            if channels := [n for n in light.channels if bits >> n & 1 and duties[n]]:
                lowest = light.mixer.curve.dimmed([duties[n] for n in channels], 0)
                for led, n in enumerate(channels):
                    kept[n] = duty = lowest[led]
                    rounded = duty + step / 2 if duty else 0.0
                    least[n] = (
                        rounded if frame.may_go_dark >> n & 1 else max(rounded, step)
                    )

        scale = self._scale(duties, least)
        limits = list(frame.limits or [1.0] * len(duties))
        for n, duty in kept.items():
            # Making the scaled duty a limit has the chip round it down, never up.
            limits[n] = min(limits[n], max(duties[n] * scale, least[n]))
            duties[n] = max(duties[n] * scale, duty)
        frame.limits = limits
        return True

    def _scale(self, duties: Sequence[float], least: dict[int, float]) -> float:
        """Return the factor that meets the limit, with no channel below `least`."""
        assert self.limit is not None
        free, spare, scale = set(least), self.limit, 1.0
        while wanted := sum(self.currents[n] * duties[n] for n in free):
            scale = min(scale, spare / wanted)
            if not (stuck := {n for n in free if duties[n] * scale < least[n]}):
                break
            free -= stuck
            spare -= sum(self.currents[n] * least[n] for n in stuck)
        return max(scale, _LEAST_SCALE)
