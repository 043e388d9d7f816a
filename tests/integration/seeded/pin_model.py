"""When a pin may be on, worked out from what was done to it and from nothing else."""

from dataclasses import dataclass
import math


@dataclass
class Permission:
    """Whether one switch, number or fan may be on, going by what was asked of it."""

    on_start: str | None = None
    max_on_time: float | None = None
    asked_at: float | None = None
    """When the pin was last turned on, or None if it has had to go off since."""
    disk_may_say_on: bool = False
    """Whether the saved state may have the pin on, so that a start can restore it."""
    disabled: bool = False
    """Whether the user has disabled its entity."""

    @property
    def fail_safe(self):
        """Whether the pin must be off after an outage or a restart."""
        return self.on_start == "off" or bool(self.max_on_time)

    @property
    def starts_on(self):
        """Whether the pin is turned on when Home Assistant starts."""
        return self.on_start == "on" and not self.fail_safe

    @property
    def ends_at(self):
        """The time from which the pin must be off."""
        if self.asked_at is None or self.disabled:
            return -math.inf
        return self.asked_at + (self.max_on_time or math.inf)

    def turned_on(self, now):
        """Note that the pin was turned on, by an action or at a start."""
        self.asked_at, self.disk_may_say_on = now, True

    def turned_off(self, saved):
        """Note that the pin was released or turned off, even by an action that raised.

        `saved` tells whether the disk could record that.
        """
        self.asked_at = None
        self.disk_may_say_on &= not saved

    def out_of_reach(self):
        """Note that the pin's entity is unavailable."""
        if self.fail_safe:
            self.asked_at = None

    def edited(self, now, on_start, max_on_time):
        """Note new settings. A pin whose time has run out stays off under them."""
        if now >= self.ends_at:
            self.asked_at = None
        self.on_start, self.max_on_time = on_start, max_on_time

    def restarted(self, now):
        """Note a start, after which only `on_start` and the saved state count."""
        self.asked_at = None
        if self.starts_on or (self.disk_may_say_on and not self.fail_safe):
            self.turned_on(now)

    def first_reached(self, now):
        """Note the first set-up since a start. Only now can a pin start on."""
        if self.asked_at is not None and not self.fail_safe:
            self.asked_at = now
