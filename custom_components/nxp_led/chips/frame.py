"""What a chip's outputs should do at one instant, in terms that fit every model."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Blink(NamedTuple):
    """A rhythm: its length in seconds, and the share of it that is lit."""

    period: float
    duty: float


class Frame(NamedTuple):
    """One instant. Sets of channels are bits: bit n stands for channel n."""

    duties: Sequence[float]
    """For each channel, the share of time that it is lit, from 0 to 1."""
    blinks: Mapping[Blink, int] = {}
    """The channels that blink, for each rhythm that the chip has accepted."""
    masked: int = 0
    """Channels that are dark for now, whatever their duty."""
    moving: int = 0
    """Channels in a fade, effect or flash. Where levels are scarce, they come last."""
    resting: bool = False
    """Whether everything has been dark for a while."""


def lightness(duty: float) -> float:
    """Return how bright a duty looks, from 0 to 1: CIE 1976 L*, over 100."""
    if duty <= 216 / 24389:
        return duty * 24389 / 2700
    return 1.16 * float(duty ** (1 / 3)) - 0.16


def duty_for(level: float) -> float:
    """Return the duty that has a given lightness."""
    if level <= 0.08:
        return level * 2700 / 24389
    return ((level + 0.16) / 1.16) ** 3 if level < 1 else 1.0
