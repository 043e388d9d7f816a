"""Deciding when a chip's next frame is worth waking for."""

from collections.abc import Callable
import math
from typing import NamedTuple

FRAME_RATE = 60
FRAME = 1 / FRAME_RATE


class Picture(NamedTuple):
    """A chip's register image at one instant, and what is known of its future."""

    image: bytes
    drifting: bool
    """Whether levels are moving, so that the image may change at any frame."""
    until: float
    """When it next jumps, starts or stops. Finite whenever it is drifting."""


class Pacer:
    """Looks ahead through a moving picture for the frames that differ.

    Frames lie on one grid of the clock, so that all chips wake together.
    """

    def __init__(self, draw: Callable[[float], Picture]) -> None:
        """Take a function that draws the picture for any time from now on."""
        self._draw = draw
        self._upcoming: Picture | None = None
        self.image = b""
        self._drawn_at = -math.inf
        self.due = math.inf

    def shown_at(self, now: float) -> float:
        """Return the latest time for which the image is known to be the picture."""
        return max(self._drawn_at, min(now, self.due) - FRAME)

    def redraw(self, now: float) -> None:
        """Draw the picture as it is now, after something has changed it."""
        self._show(self._draw(now), now)

    def advance(self, now: float) -> None:
        """Move to the frame that is due or, if that is stale, to the present."""
        if now - self.due < FRAME:
            self._show(self._upcoming or self._draw(self.due), self.due)
        else:
            self.redraw(now)

    def _show(self, picture: Picture, time: float) -> None:
        self.image, self._drawn_at = picture.image, time
        self.due, self._upcoming = picture.until, None
        if not picture.drifting:
            return
        # Double the stride until the image differs, then halve it back to the first
        # frame that does. A quick fade ends the search at its first try.
        same = math.floor(time * FRAME_RATE + 0.5)
        differs = math.ceil(picture.until * FRAME_RATE - 0.5)
        stride = 1
        while differs - same > 1:
            frame = min(same + stride, (same + differs) // 2)
            ahead = self._draw(frame * FRAME)
            if ahead.image == picture.image:
                same, stride = frame, stride * 2
            else:
                differs = frame
                self.due, self._upcoming = frame * FRAME, ahead
