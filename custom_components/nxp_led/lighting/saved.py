"""A show as plain data, to outlast a restart and any change to the groups."""

from collections.abc import Collection
from typing import Any, TypedDict

from ..chips.frame import Blink
from . import effects
from .color import Color, Mode
from .light import Light
from .look import Command, Look
from .show import CHIP_LIGHT, Show


class SavedLight(TypedDict):
    """The look of one light."""

    on: bool
    brightness: int
    color: list[Any] | None
    """The mode, then a list of its values."""
    effect: str
    blink: list[float] | None
    group: str | None
    """The key of the group that this channel was in."""
    follows: bool
    """Whether that group drove it."""


class Saved(TypedDict):
    """All that a chip shows."""

    lights: dict[str, SavedLight]
    pins: dict[str, bool]
    """Whether each output's switch is on."""
    chase: str | None
    master: float
    speed: float
    reverse: bool


def save(show: Show) -> Saved:
    """Describe a show. A fade counts as ended, and a counted blink as over."""
    rig = show.rig
    lights = {}
    for light in rig.lights:
        # Not the mix that a group may be reporting: its channels will give that again.
        look = rig.look(light) if rig.follows(light) else light.look
        lights[light.key] = SavedLight(
            on=look.on,
            brightness=look.brightness,
            color=[look.color.mode.value, list(look.color.values)]
            if look.color
            else None,
            effect=look.effect,
            blink=list(look.blink) if look.blink else None,
            group=rig.group_of[light].key if light in rig.group_of else None,
            follows=rig.follows(light),
        )
    return Saved(
        lights=lights,
        pins={key: output.on for key, output in show.outputs.items()},
        chase=show.chase,
        master=show.master,
        speed=abs(show.clock.rate),
        reverse=show.clock.rate < 0,
    )


def restore(show: Show, saved: Saved, disabled: Collection[str], now: float) -> None:
    """Bring a show back, less the lights that are gone or whose keys are disabled."""
    rig = show.rig
    for light in rig.lights:
        if (data := saved["lights"].get(light.key)) is None:
            continue
        look = _look(light, data)
        if light in rig.group_of:
            taken_over = _takeover(rig.group_of[light], look, data, saved)
            if taken_over and light.key not in disabled:
                show.put(light, taken_over, now)
            continue
        # No LED stays lit that an edited group has let go, or whose light is disabled.
        let_go = data["follows"] and any(g.key == data["group"] for g in rig.groups)
        if let_go or light.key in disabled:
            look = look.after(Command(on=False))
        show.put(light, look, now)
    for key, output in show.outputs.items():
        output.on = saved["pins"].get(key, False)
    show.master = saved["master"]
    show.clock.rate = -saved["speed"] if saved["reverse"] else saved["speed"]
    if saved["chase"] in show.chases and CHIP_LIGHT not in disabled:
        show.chase = saved["chase"]
        show.end_dark_chase()


def _takeover(group: Light, look: Look, data: SavedLight, saved: Saved) -> Look | None:
    """Return the look of a grouped channel, or None if the group should drive it."""
    if group.key not in saved["lights"]:
        # A new group finds its channels at the levels that they had.
        return Look(look.on, look.brightness)
    return look if data["group"] == group.key and not data["follows"] else None


def _look(light: Light, data: SavedLight) -> Look:
    """Return a saved look, less what the light can no longer do."""
    color = light.mixer.white
    if data["color"] and (mode := Mode(data["color"][0])) in light.mixer.modes:
        color = light.mixer.within_range(Color(mode, tuple(data["color"][1])))
    if not data["on"] or data["effect"] not in light.effects:
        return Look(data["on"], data["brightness"], color, effects.OFF)
    blink = Blink(*data["blink"]) if data["blink"] else None
    return Look(True, data["brightness"], color, data["effect"], blink)
