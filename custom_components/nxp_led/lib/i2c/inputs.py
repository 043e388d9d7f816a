"""A chip's input pins: when to read them, and which levels to believe."""

from collections.abc import Mapping
import math

# A pin that may be bouncing is read this often, or ten times in its debounce time.
QUICK_POLL = 0.01


class Inputs:
    """Believes a pin's new level once every read for its debounce time has had it."""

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
        """Take what was read, and tell whether that changes what is believed."""
        before = self.levels
        for channel, debounce in self._debounce.items():
            if not (levels ^ before) >> channel & 1:
                self._changed_at.pop(channel, None)
                continue
            steady_for = now - self._changed_at.setdefault(channel, now)
            if self._known and steady_for + 1e-6 < debounce:
                self.due = min(self.due, now + max(QUICK_POLL, debounce / 10))
            else:
                self.levels ^= 1 << channel
                del self._changed_at[channel]
        self._known = True
        return self.levels != before

    def forget(self) -> None:
        """Take the next read as it is: a change while the chip was away is no press."""
        self._known = False
        if self._debounce:
            self.due = -math.inf
