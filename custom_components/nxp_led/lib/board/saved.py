"""A board as plain data, which outlasts a restart and any change to the groups.

The fields of the typed dictionaries are stored keys, so they cannot be renamed.
`saving.py` makes this data, `restoring.py` brings it back, and `storage/`
decides when it is written.
"""

from collections.abc import Collection, Mapping
from copy import deepcopy
from typing import Any, NamedTuple, TypedDict

from ..pins.output import PinMode


class Moment(NamedTuple):
    """One instant on the event loop's clock and on the wall clock.

    Only the wall clock outlasts a restart.
    """

    now: float
    wall: float

    def clock_set_since(self, earlier: Moment) -> float:
        """Return by how many seconds the wall clock was put forward in between."""
        return (self.wall - earlier.wall) - (self.now - earlier.now)


class SavedFade(TypedDict):
    """What is left of a long fade of brightness or of colour."""

    origin: Any
    """Where the fade was at `start`: a level from 0 to 1, or a colour."""
    start: float
    """The wall clock's time, in seconds since 1970."""
    seconds: float
    """How long the fade still had to run at `start`."""
    held: bool
    """Whether the LEDs were left at the origin, as at a stop, and did not go on."""


class SavedState(TypedDict):
    """What a light or a notification shows."""

    on: bool
    brightness: int
    color: list[Any] | None
    """The mode, a list of its values, and then any shares by the LEDs' letters."""
    effect: str
    blink: list[float] | None


class SavedTimer(TypedDict):
    """What is left of a notification's time."""

    start: float
    """The wall clock's time, in seconds since 1970."""
    seconds: float
    """How long the notification still had to run at `start`."""
    length: float
    """Its whole time, from which the phase of its blink follows."""


class SavedNotificationExtras(TypedDict, total=False):
    """The keys that a notification has only while it needs them."""

    title: str
    order: int


class SavedNotification(SavedState, SavedNotificationExtras):
    """A notification that has an id."""

    id: str
    priority: int
    timer: SavedTimer | None
    ceiling: float
    """The duty of its strongest LED, as for a light."""


class SavedExtras(TypedDict, total=False):
    """The keys that a light has only while it needs them."""

    notifications: list[SavedNotification]
    """With the one that shows first."""
    night_share: float
    """How much of its night light showed at the origin of its brightness fade."""
    place: list[Any]
    """The fields of its `Place` in a row.

    The start is on the event loop's clock, and means nothing after a restart. But it is
    the same for the whole row, which so stays in step whatever the wall clock does.
    """


class SavedLight(SavedState, SavedExtras):
    """The state of one light, and the fades that lead to that state."""

    brightness_fade: SavedFade | None
    color_fade: SavedFade | None
    sunset: bool
    """Whether the light reports on until its fade to off has ended."""
    group: str | None
    """The key of the group that this channel was in."""
    follows: bool
    """Whether that group drove the channel."""
    lamp: str | None
    """The id of the subentry, a named light or a group, that gave it its settings."""
    ceiling: float
    """The duty of its strongest LED, under those settings and the budget.

    If the light gets its settings from elsewhere later, it is restored no brighter than
    this.
    """
    fade_ceiling: float
    """The same duty, at the origin of its brightness fade."""
    cell: bool
    """Whether the light was enabled, and was not a channel of a group."""


class SavedPin(TypedDict):
    """A pin's state and wiring. A supply has no state, so only its wiring counts."""

    mode: str
    on: bool
    value: float
    duty: float | None
    """The duty for that value."""
    channel: int | None
    inverted: bool


class Saved(TypedDict):
    """The whole state of one chip. `speed` and `reverse` are those of its effects."""

    lights: dict[str, SavedLight]
    pins: dict[str, SavedPin]
    chase: str | None
    master: float
    speed: float
    reverse: bool


def pins_saved_as_off(saved: Saved | None, modes: Mapping[str, PinMode]) -> list[str]:
    """Return the keys of the pins that were saved as off, in their present modes."""
    return [
        key
        for key, pin in (saved["pins"].items() if saved else ())
        if pin["mode"] == modes.get(key) and not pin["on"]
    ]


def with_pins_off(saved: Saved, keys: Collection[str]) -> Saved:
    """Return a saved state in which some pins are off."""
    pins = {key: SavedPin(**pin) for key, pin in saved["pins"].items()}
    for key in pins.keys() & keys:
        pins[key]["on"] = False
    return saved | {"pins": pins}


def without_notifications(saved: Saved) -> Saved:
    """Return a saved state in which no light has a notification."""
    changed = deepcopy(saved)
    for light in changed["lights"].values():
        light.pop("notifications", None)
    return changed


def with_clock_set(saved: Saved, seconds: float) -> Saved:
    """Return a saved state as it reads once the wall clock has been put forward."""
    changed = deepcopy(saved)
    for timer in timers_in(changed):
        timer["start"] += seconds
    return changed


def timers_in(saved: Saved) -> list[SavedFade | SavedTimer]:
    """Return all that runs out: the lights' fades, and their notifications' timers."""
    return [
        timer
        for light in saved["lights"].values()
        for timer in (
            light["brightness_fade"],
            light["color_fade"],
            *(each["timer"] for each in light.get("notifications", ())),
        )
        if timer
    ]


def seconds_until_outdated(saved: Saved) -> float:
    """Return how long it is until a notification or the last fade ends, or else 0."""
    fades, ends = [], []
    for timer in timers_in(saved):
        if "held" not in timer:
            ends.append(timer["seconds"])
        elif not timer.get("held"):
            fades.append(timer["seconds"])
    return min([*ends, max(fades)] if fades else ends, default=0.0)
