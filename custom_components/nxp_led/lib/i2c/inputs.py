"""A chip's input pins: when to read them, and debouncing what is read."""

from collections.abc import Mapping
import math

# A pin that may be bouncing is read this often, or ten times in its debounce time.
QUICK_POLL = 0.01


class Inputs:
    """Accepts a pin's new level once it has been read for a whole debounce time."""

    def __init__(self, debounce: Mapping[int, float], interval: float) -> None:
        """Take each input channel's debounce time, and the time between polls."""
        self.levels = 0
        """A bit for each channel that is high."""
        self.due = -math.inf if debounce else math.inf
        self._debounce = debounce
        self._interval = interval
        self._known = False
        self._changed_at: dict[int, float] = {}

    def begin_poll(self, now: float) -> None:
        """Note that the pins are about to be read."""
        self.due = now + self._interval

    def take(self, levels: int, now: float) -> bool:
        """Take the levels that were read, and tell whether `levels` has changed."""
        before = self.levels
        for channel, debounce in self._debounce.items():
            if not (levels ^ before) >> channel & 1:
                self._changed_at.pop(channel, None)
                continue
            counts_at = self._changed_at.setdefault(channel, now) + debounce
            if self._known and now + 1e-6 < counts_at:
                # Read again just as the level would count, before a short press ends.
                quick_poll = now + max(QUICK_POLL, debounce / 10)
                self.due = min(self.due, quick_poll, counts_at)
            else:
                self.levels ^= 1 << channel
                del self._changed_at[channel]
        self._known = True
        return self.levels != before

    def forget(self) -> None:
        """Accept the next read without debouncing, as the chip has been away."""
        self._known = False
        if self._debounce:
            self.due = -math.inf
