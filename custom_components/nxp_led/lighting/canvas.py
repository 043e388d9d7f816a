"""The frame that a chip's lights paint together."""

import math

from ..chips.frame import Blink
from . import effects

# A longer blink begins when it is asked to. On the common clock it might start dark.
LONGEST_SHARED_PERIOD = 11.0


class Canvas:
    """One instant of all channels. Sets of channels are bits, as in a frame."""

    __slots__ = ("blinks", "duties", "moving", "now", "signalling", "until")

    def __init__(self, channels: int, now: float) -> None:
        """Start dark and still."""
        self.now = now
        self.duties = [0.0] * channels
        self.blinks: dict[Blink, list[tuple[float, int]]] = {}
        """For each rhythm: when it began, and on which channels, light by light."""
        self.moving = 0
        self.signalling = 0
        """Channels in a counted blink."""
        self.until = math.inf
        """When anything next jumps, starts or stops."""

    def clear(self, channels: int) -> None:
        """Forget that some channels blink or move, before they are painted over."""
        self.moving &= ~channels
        for users in self.blinks.values():
            users[:] = [(start, bits & ~channels) for start, bits in users]

    def wanted_blinks(self) -> dict[Blink, int]:
        """Return the channels of each rhythm, the one that has run longest first."""
        oldest_first = sorted(self.blinks.items(), key=lambda item: min(item[1]))
        wanted = {
            blink: sum(bits for _, bits in users) for blink, users in oldest_first
        }
        return {blink: channels for blink, channels in wanted.items() if channels}

    def draw_blink(self, blink: Blink) -> int:
        """Return the channels that a rhythm leaves dark just now."""
        dark = 0
        for start, channels in self.blinks[blink]:
            origin = start if blink.period > LONGEST_SHARED_PERIOD else 0.0
            lit, edge = effects.blink_phase(blink, origin, self.now)
            self.until = min(self.until, edge)
            if not lit:
                dark |= channels
        return dark
