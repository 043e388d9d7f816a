"""Notifications, which cover a light for a while and leave its own state alone.

A flash, a counted blink and the blink that finds a wire are notifications without an
id. A light has at most one of those, and its next command ends it.
"""

import math
from typing import NamedTuple

from ..chips.frame import Blink
from ..timing import EPSILON
from .state import LightState

DEFAULT_PRIORITY = 50
HIGHEST_PRIORITY = 100
# How many notifications with an id a light can hold.
MOST_NOTIFICATIONS = 32


class Notification(NamedTuple):
    """What a light shows in place of its own state, from `start` until `end`."""

    id: str | None
    priority: int
    state: LightState
    """Without a colour, the light's own shows. A state that is off keeps it dark."""
    start: float
    end: float = math.inf
    title: str | None = None
    """The cause, in the user's words."""
    order: int = 0
    """Among the notifications on one chip, a newer one has a higher number."""

    @property
    def endless(self) -> bool:
        """Whether it stays until it is dismissed."""
        return self.end == math.inf

    def looks_like(self, other: Notification) -> bool:
        """Tell whether it shows the same as another, with the same priority."""
        return (self.priority, self.state) == (other.priority, other.state)

    def running(self, now: float) -> bool:
        """Tell whether its time has yet to run out."""
        return now + EPSILON < self.end


# A light's notifications, with the one that shows first.
type Notifications = tuple[Notification, ...]


def flash(
    state: LightState,
    blink: Blink,
    count: int,
    now: float,
    priority: int = DEFAULT_PRIORITY,
) -> Notification:
    """Return a number of blinks, in the brightness and colour of a state."""
    look = LightState(True, state.brightness, state.color, blink=blink)
    return Notification(None, priority, look, now, now + blink.period * count)


def with_added(held: Notifications, new: Notification) -> Notifications:
    """Return the notifications with a new one, in place of any that has its id."""
    old = next((each for each in held if each.id == new.id), None)
    if old and old.running(new.start) and old.looks_like(new):
        if old.endless and new.endless:
            # Sending it again must not move it up, nor restart its blink.
            retitled = old._replace(title=new.title)
            return tuple(retitled if each is old else each for each in held)
        if old.title != new.title and (blink := new.state.blink):
            # Its time starts anew, but its blink keeps the beat.
            new = new._replace(start=new.start - (new.start - old.start) % blink.period)
    others = (each for each in held if each is not old and each.running(new.start))
    # The sort is stable, so the newest stays ahead of its equals.
    return tuple(sorted((new, *others), key=lambda each: -each.priority))


def showing(held: Notifications, now: float) -> Notification | None:
    """Return the notification that covers the light, if any."""
    return next((each for each in held if each.running(now)), None)


def listed(held: Notifications, now: float) -> list[Notification]:
    """Return those that have an id and have not ended. They are reported and saved."""
    return [each for each in held if each.id is not None and each.running(now)]
