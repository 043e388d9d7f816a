"""A board as plain data, which outlasts a restart and any change to the groups.

The fields of the typed dictionaries are stored keys, so they cannot be renamed.
`runtime/storage.py` decides when a board is saved, and `restoring.py` brings it back.
"""

from collections.abc import Callable, Collection
import math
from typing import Any, NamedTuple, TypedDict

from ..color.values import Color
from ..lights import effects
from ..lights.light import Light
from ..pins.all_pins import Pins
from ..pins.output import PinMode
from .board import Board


class Moment(NamedTuple):
    """One instant on the event loop's clock and on the wall clock.

    Only the wall clock outlasts a restart.
    """

    now: float
    wall: float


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


class SavedLight(TypedDict):
    """The state of one light, and the fades that lead to that state."""

    on: bool
    brightness: int
    color: list[Any] | None
    """The mode, a list of its values, and then a list of its shares if it has any."""
    effect: str
    blink: list[float] | None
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


def save(board: Board, moment: Moment, held: bool = False) -> Saved:
    """Return a board as data. Short fades and counted blinks count as finished.

    `held` says that the LEDs will stay where they are, and not go on fading.
    """
    ceilings = _ceilings(board, math.inf, moment), _ceilings(board, moment.now, moment)
    return Saved(
        lights={
            light.key: _save_light(board, light, moment, held, ceilings)
            for light in board.channel_map.lights
        },
        pins=save_pins(board.pins),
        chase=board.chase,
        master=board.master,
        speed=board.clock.speed,
        reverse=board.clock.reverse,
    )


def save_pins(pins: Pins) -> dict[str, SavedPin]:
    """Return the pins as data, with fail-safe pins off."""
    saved = {
        key: SavedPin(
            mode=PinMode.SUPPLY.value,
            on=False,
            value=0.0,
            duty=None,
            channel=supply.channel,
            inverted=supply.inverted,
        )
        for key, supply in pins.supplies.items()
    }
    for key, output in pins.outputs.items():
        state = output.confirmed
        saved[key] = SavedPin(
            mode=output.mode.value,
            on=state.on and not output.fail_safe,
            value=state.value,
            duty=output.duty_for(state.value),
            channel=output.channel,
            inverted=output.inverted,
        )
    return saved


def with_pins_off(saved: Saved, keys: Collection[str]) -> Saved:
    """Return a saved state in which some pins are off."""
    pins = {key: SavedPin(**pin) for key, pin in saved["pins"].items()}
    for key in pins.keys() & keys:
        pins[key]["on"] = False
    return saved | {"pins": pins}


def _ceilings(board: Board, time: float, moment: Moment) -> list[float]:
    """Return each channel's duty at a time, within all limits but the master dimmer."""
    hue_time = board.clock.time(moment.now)

    def looping(light: Light) -> float | None:
        # A channel whose group is removed keeps any effect but a colour loop. So only
        # the loop's present hue sets a ceiling.
        return hue_time if light.state.effect == effects.COLORLOOP else None

    # A colour loop shows its present hue during a reload, and the light's own colour
    # during a restart. The lower duty of the two is safe for both.
    duties = _limited_duties(board, time, lambda _: None)
    if any(
        light.state.effect == effects.COLORLOOP for light in board.channel_map.groups
    ):
        return [*map(min, duties, _limited_duties(board, time, looping), strict=True)]
    return duties


def _limited_duties(
    board: Board, time: float, effect_time: Callable[[Light], float | None]
) -> list[float]:
    duties = board.settled_frame(time, effect_time, dimmed=False).duties
    frame, step = board.settled_frame(time, effect_time), board.chip.step
    for n, limit in enumerate(frame.limits):
        if limit < 1 and duties[n]:
            # The chip rounds down to keep within a limit.
            kept = min(frame.duties[n], frame.cap(n, 1 / step) * step)
            duties[n] = min(duties[n], kept / board.master_factor)
    return duties


def _save_light(
    board: Board,
    light: Light,
    moment: Moment,
    held: bool,
    ceilings: tuple[list[float], list[float]],
) -> SavedLight:
    channel_map, now = board.channel_map, moment.now

    def fade(origin: object, end: float) -> SavedFade | None:
        if end <= now:
            return None
        return SavedFade(origin=origin, start=moment.wall, seconds=end - now, held=held)

    # Save a group's own state, not the one that it reports while some of its channels
    # are independent. Restoring those channels gives that report again.
    state, on, brightness_fade, color_fade = light.state, light.is_on(now), None, None
    if channel_map.follows(light):
        # The channel will need these if its group is removed.
        state, on = board.state_of(light, math.inf), board.state_of(light, now).on
        level = light.mixer.curve.level(*channel_map.duties(light, now, exact=True))
        brightness_fade = fade(level, channel_map.long_fade_end(light))
    elif light.level.long:
        brightness_fade = fade(light.level.at(now), light.level.end)
    if light.color.long:
        color_fade = fade(_save_color(light.color.at(now).color), light.color.end)
    ceiling, fade_ceiling = (max(each[n] for n in light.channels) for each in ceilings)
    if not state.on:
        ceiling = light.highest_duty(state.brightness / 255)
    return SavedLight(
        on=state.on,
        brightness=state.brightness,
        color=_save_color(state.color),
        effect=state.effect,
        blink=list(state.blink) if state.blink else None,
        brightness_fade=brightness_fade,
        color_fade=color_fade,
        sunset=on and not state.on,
        group=channel_map.group_of[light].key
        if light in channel_map.group_of
        else None,
        follows=channel_map.follows(light),
        lamp=light.subentry_id,
        ceiling=min(ceiling, 1.0),
        fade_ceiling=min(fade_ceiling, 1.0) if brightness_fade else 1.0,
        cell=light in board.enabled,
    )


def _save_color(color: Color | None) -> list[Any] | None:
    if color is None:
        return None
    shares = [list(color.shares)] if color.shares else []
    return [color.mode.value, list(color.values), *shares]


def fades_in(saved: Saved) -> list[SavedFade]:
    """Return the fades of all lights, of brightness and of colour."""
    return [
        fade
        for light in saved["lights"].values()
        for fade in (light["brightness_fade"], light["color_fade"])
        if fade
    ]


def longest_fade(saved: Saved) -> float:
    """Return how many seconds the fades that are not held still have to run."""
    running = (fade["seconds"] for fade in fades_in(saved) if not fade["held"])
    return max(running, default=0.0)
