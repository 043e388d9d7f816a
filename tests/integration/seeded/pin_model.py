"""When a pin may be on, worked out from what was done to it and from nothing else."""

from dataclasses import dataclass
import math


@dataclass
class Permission:
    """What has been asked of one switch, number or fan."""

    on_start: str | None = None
    max_on_time: float | None = None
    asked_at: float | None = None
    """When it was last turned on, unless it has had to go off since."""
    disk_may_say_on: bool = False

    @property
    def needs_us(self):
        """Whether it may not outlast an outage or a restart."""
        return self.on_start == "off" or bool(self.max_on_time)

    @property
    def starts_on(self):
        """Whether it is to be turned on at a start."""
        return self.on_start == "on" and not self.needs_us

    def allows(self, now):
        """Tell whether it may be on."""
        limit = self.max_on_time or math.inf
        return self.asked_at is not None and now < self.asked_at + limit

    def turned_on(self, now):
        """Note an action that has returned."""
        self.asked_at, self.disk_may_say_on = now, True

    def turned_off(self, saved):
        """Note an action, even one that raised, or that the pin was given up."""
        self.asked_at = None
        self.disk_may_say_on &= not saved

    def out_of_reach(self):
        """Note that its entity is unavailable."""
        if self.needs_us:
            self.asked_at = None

    def edited(self, now, on_start, max_on_time):
        """Note new settings, which bring back nothing that has run out."""
        if not self.allows(now):
            self.asked_at = None
        self.on_start, self.max_on_time = on_start, max_on_time

    def restarted(self, now):
        """Note that only the disk knows anything."""
        self.asked_at = None
        if self.starts_on or (self.disk_may_say_on and not self.needs_us):
            self.turned_on(now)
