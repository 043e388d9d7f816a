"""What a chip's outputs should do at one instant, in terms that fit every model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
import math
from typing import NamedTuple


class Blink(NamedTuple):
    """A rhythm: its length in seconds, and the share of it that is lit."""

    period: float
    duty: float


@dataclass(slots=True)
class Frame:
    """One instant. Sets of channels are bits: bit n stands for channel n."""

    duties: list[float]
    """For each channel, the share of time that it is lit, from 0 to 1."""
    blinks: Mapping[Blink, int] = field(default_factory=dict)
    """The channels that blink, for each rhythm that the chip has accepted."""
    masked: int = 0
    """Channels that are dark for now, whatever their duty."""
    moving: int = 0
    """Channels in a fade, an effect, a notification or a night light.

    A PCA953x has only two dimmers. These channels get what the others leave, so that
    they never change the brightness of a steady light.
    """
    glowing: int = 0
    """Channels that show only a night light.

    No chase masks them, and a PCA953x leaves them dark rather than far too bright.
    """
    may_go_dark: int = 0
    """The dimmer LEDs of a colour, which may round to dark. All others stay lit."""
    pins: int = 0
    """Channels that are not lights. They skip the group dimmer, and 1 is fully on."""
    limits: Sequence[float] = ()
    """If given, for each channel the duty that rounding must not take it above."""
    resting: bool = False
    """Whether everything has been dark for a while, so that the chip may sleep."""
    drifting: bool = False
    """Whether duties are changing smoothly, so that the very next frame may differ."""
    until: float = math.inf
    """When anything next jumps, starts or stops. Finite while `drifting` is set."""

    def codes(self, steps: float, highest: int) -> list[int]:
        """Return each duty as the nearest number of steps, at most `highest`.

        No channel exceeds its limit, except that a lit one gets at least one step
        unless it may go dark.
        """
        codes = [0] * len(self.duties)
        for channel, duty in enumerate(self.duties):
            if duty:
                code = round(duty * steps) or self._least(channel)
                if self.limits and code > self.limits[channel] * steps:
                    code = self.cap(channel, steps)
                codes[channel] = min(code, highest)
        return codes

    def cap(self, channel: int, steps: float) -> int:
        """Return a channel's limit in steps."""
        return int(self.limits[channel] * steps + 1e-6) or self._least(channel)

    def _least(self, channel: int) -> int:
        """Return 1 for a channel that must stay lit, and 0 for one that need not."""
        return 1 - (self.may_go_dark >> channel & 1)


def dark_channels(duties: Sequence[float]) -> int:
    """Return the channels whose duty is 0."""
    return sum(1 << channel for channel, duty in enumerate(duties) if not duty)
