"""All of a chip's channels that drive something other than a light."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..chips.frame import Frame
from ..timing import EPSILON
from .output import Output, Supply


@dataclass
class Pins:
    """The outputs and the supplies, by their keys."""

    outputs: Mapping[str, Output]
    supplies: Mapping[str, Supply]
    off_levels: Mapping[int, bool]
    """Whether off is high, for each pin that is no input and each former pin."""
    lit_when_high: bool

    def __post_init__(self) -> None:
        """Note the pins' channels as bits."""
        self.bits = sum(1 << channel for channel in self.off_levels)

    def key_of(self, output: Output) -> str:
        """Return the key of one of the outputs."""
        return next(key for key, each in self.outputs.items() if each is output)

    def paint(self, frame: Frame, now: float, lit_until: float) -> None:
        """Put the pins into a frame, given when an LED was last lit."""
        duties = dict.fromkeys(self.off_levels, 0.0)
        for output in self.outputs.values():
            duties[output.channel], edge = output.duty_at(now)
            frame.until = min(frame.until, edge)
        for supply in self.supplies.values():
            if now + EPSILON < (off_at := lit_until + supply.off_delay):
                duties[supply.channel] = 1.0
                frame.until = min(frame.until, off_at)
        for channel, duty in duties.items():
            # A frame's duties are shares of the time at the level that lights an LED.
            mirrored = self.off_levels[channel] == self.lit_when_high
            frame.duties[channel] = 1 - duty if mirrored else duty
