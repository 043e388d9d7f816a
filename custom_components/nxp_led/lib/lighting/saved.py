"""A show as plain data, to outlast a restart and any change to the groups."""

from collections.abc import Collection
import math
from typing import Any, NamedTuple, TypedDict

from ..chips.frame import Blink
from . import effects
from .color import Color, Mode
from .light import Light
from .look import Command, Look
from .show import CHIP_LIGHT, Show
from .tracks import ColorTrack, LevelTrack

# A fade whose time ran out while it was held takes this many seconds to its target.
CATCH_UP = 3.0


class Moment(NamedTuple):
    """One time on two clocks. Only the wall clock outlasts a restart."""

    now: float
    wall: float


class SavedFade(TypedDict):
    """What is left of a long fade of brightness or of colour."""

    origin: Any
    """Where it was at `start`: a level from 0 to 1, or a colour."""
    start: float
    """The wall clock's time, in seconds since 1970."""
    seconds: float
    held: bool
    """Whether the LEDs were left at the origin, and did not go on."""


class SavedLight(TypedDict):
    """The look of one light, and the fades that lead to it."""

    on: bool
    brightness: int
    color: list[Any] | None
    """The mode, then a list of its values."""
    effect: str
    blink: list[float] | None
    brightness_fade: SavedFade | None
    color_fade: SavedFade | None
    group: str | None
    """The key of the group that this channel was in."""
    follows: bool
    """Whether that group drove it."""
    lamp: str | None
    """The id of the named light or the group that its settings came from."""
    ceiling: float
    """The duty that those settings allowed."""
    cell: bool
    """Whether it was enabled, and in no group."""


class SavedPin(TypedDict):
    """The state of a switch, a number or a fan."""

    mode: str
    on: bool
    value: float


class Saved(TypedDict):
    """All that a chip shows."""

    lights: dict[str, SavedLight]
    pins: dict[str, SavedPin]
    chase: str | None
    master: float
    speed: float
    reverse: bool


def save(show: Show, moment: Moment, held: bool = False) -> Saved:
    """Describe a show. A short fade counts as ended, and a counted blink as over."""
    return Saved(
        lights={
            light.key: _save_light(show, light, moment, held)
            for light in show.rig.lights
        },
        pins={
            key: SavedPin(mode=output.mode.value, on=output.on, value=output.value)
            for key, output in show.outputs.items()
        },
        chase=show.chase,
        master=show.master,
        speed=abs(show.clock.rate),
        reverse=show.clock.rate < 0,
    )


def _save_light(show: Show, light: Light, moment: Moment, held: bool) -> SavedLight:
    rig, now = show.rig, moment.now

    def fade(origin: object, end: float) -> SavedFade | None:
        if end <= now:
            return None
        return SavedFade(origin=origin, start=moment.wall, seconds=end - now, held=held)

    # Not the mix that a group may be reporting: its channels will give that again.
    look, brightness_fade, color_fade = light.look, None, None
    if rig.follows(light):
        # The channel will need these if its group is removed.
        look = show.look(light, math.inf)
        level = light.mixer.curve.level(*rig.duties(light, now, exact=True))
        brightness_fade = fade(level, rig.long_fade_end(light))
    elif light.level.long:
        brightness_fade = fade(light.level.at(now), light.level.end)
    if light.color.long:
        color_fade = fade(_save_color(light.color.at(now).color), light.color.end)
    return SavedLight(
        on=look.on,
        brightness=look.brightness,
        color=_save_color(look.color),
        effect=look.effect,
        blink=list(look.blink) if look.blink else None,
        brightness_fade=brightness_fade,
        color_fade=color_fade,
        group=rig.group_of[light].key if light in rig.group_of else None,
        follows=rig.follows(light),
        lamp=light.lamp_id,
        ceiling=light.mixer.curve.ceiling,
        cell=light in show.cells,
    )


def _save_color(color: Color | None) -> list[Any] | None:
    return [color.mode.value, list(color.values)] if color else None


def longest_fade(saved: Saved) -> float:
    """Return how many seconds the fades still have to run."""
    return max(
        (
            fade["seconds"]
            for light in saved["lights"].values()
            for fade in (light["brightness_fade"], light["color_fade"])
            if fade
        ),
        default=0.0,
    )


def restore(
    show: Show, saved: Saved, disabled: Collection[str], moment: Moment
) -> None:
    """Bring a show back, less the lights that are gone or whose keys are disabled."""
    rig, now = show.rig, moment.now
    lamps = {light.lamp_id for light in rig.lights} - {None}
    for light in rig.lights:
        if (data := saved["lights"].get(light.key)) is None:
            continue
        look = _look(light, data)
        if group := rig.group_of.get(light):
            if light.key in disabled or not _drives_itself(
                data, group, saved, disabled
            ):
                continue
            if data["group"] != group.key:
                look = Look(look.on, look.brightness)
        elif light.key in disabled or data["lamp"] in lamps - {light.lamp_id}:
            # No LED stays lit whose light is disabled, or has moved to other channels.
            show.put(light, look.after(Command(on=False)), now)
            continue
        show.put(light, look, now)
        _resume(light, data, moment)
    for key, output in show.outputs.items():
        # A pin that has been given another use starts afresh.
        if (pin := saved["pins"].get(key)) and pin["mode"] == output.mode:
            output.switch(pin["on"])
            output.set_value(pin["value"])
    show.master = saved["master"]
    show.clock.rate = -saved["speed"] if saved["reverse"] else saved["speed"]
    if saved["chase"] and CHIP_LIGHT not in disabled:
        show.start_chase(saved["chase"], now)


def _drives_itself(
    data: SavedLight, group: Light, saved: Saved, disabled: Collection[str]
) -> bool:
    """Tell whether a channel in a group keeps its own look."""
    if (group_data := saved["lights"].get(group.key)) is None:
        # A new group finds its channels at the levels that they had.
        return True
    just_disabled = group_data["cell"] and group.key in disabled
    return data["group"] == group.key and not data["follows"] and not just_disabled


def _look(light: Light, data: SavedLight) -> Look:
    """Return a saved look, less what the light can no longer do."""
    color = _color(light, data["color"]) or light.mixer.default_color
    brightness = data["brightness"]
    if data["lamp"] != light.lamp_id:
        # Removing a light or a group must not take its LEDs above the limit it had.
        allowed = 255 * light.mixer.curve.level(data["ceiling"])
        brightness = max(1, min(brightness, int(allowed)))
    if not data["on"] or data["effect"] not in light.effects:
        return Look(data["on"], brightness, color, effects.OFF)
    blink = Blink(*data["blink"]) if data["blink"] else None
    return Look(True, brightness, color, data["effect"], blink)


def _color(light: Light, data: list[Any] | None) -> Color | None:
    if data and (mode := Mode(data[0])) in light.mixer.modes:
        color = light.mixer.within_range(Color(mode, tuple(data[1])))
        return None if color.is_black else color
    return None


def _resume(light: Light, data: SavedLight, moment: Moment) -> None:
    """Let a light that has its saved look reach it along its saved fades."""
    mixer, look, level, color = light.mixer, light.look, None, None
    if fade := data["brightness_fade"]:
        level = LevelTrack(fade["origin"], look.level, *_timing(fade, moment), True)
    if (fade := data["color_fade"]) and (origin := _color(light, fade["origin"])):
        ends = mixer.mix(origin), mixer.mix(look.color)
        color = ColorTrack(mixer, *ends, *_timing(fade, moment), True)
    light.put(look, moment.now, level, color)


def _timing(fade: SavedFade, moment: Moment) -> tuple[float, float]:
    """Return the start and the length that make a fade end at its original time."""
    seconds = fade["seconds"]
    # A Pi has no clock battery, so its wall clock may start out behind.
    passed = max(0.0, moment.wall - fade["start"])
    if fade["held"]:
        return moment.now, max(seconds - passed, min(seconds, CATCH_UP))
    return moment.now - passed, seconds
