"""Who wins when one call or scene reaches several lights that share channels."""

from collections.abc import Collection, Sequence
import math
from typing import NamedTuple

from .light import Light
from .look import Command
from .show import Commands, Show


class Request(NamedTuple):
    """What one entity was asked to do."""

    commands: Commands = ()
    in_scene: bool = False
    kept: Commands = ()
    """How the scene wants a group's channels, unless it has commanded them."""
    idle: Collection[Light] = ()
    """Lights that the action reached, and that have nothing to do."""
    effect: str | None = None
    """The effect that the chip light was given."""


def carry_out(show: Show, requests: Sequence[Request], now: float) -> list[Light]:
    """Apply the requests of one action call or scene, and return the lights commanded.

    A group wins over its channels.
    """
    group_of = show.rig.group_of
    in_scene = any(request.in_scene for request in requests)
    asked = [pair for request in requests for pair in request.commands]
    reached = {light for light, command in asked if not command.times}
    commands = [pair for pair in asked if group_of.get(pair[0]) not in reached]
    chase = _chase_after(show, requests, commands, in_scene)
    show.apply(commands, chase, now)

    if in_scene:
        wanted = dict(pair for request in requests for pair in request.kept)
        wanted.update(pair for pair in asked if group_of.get(pair[0]) in reached)
        # A channel that its group has not put right was taken over in the scene.
        if wrong := [pair for pair in wanted.items() if _changes(show, *pair)]:
            show.apply(wrong, chase, now)
    return [light for light, _ in commands]


def _chase_after(
    show: Show, requests: Sequence[Request], commands: Commands, in_scene: bool
) -> str | None:
    """Return the chase that was asked for, or the running one unless it is replaced."""
    asked = [request.effect for request in requests if request.effect]
    if asked and asked[-1] in show.chases:
        return asked[-1]
    if show.chase is None:
        return None
    if in_scene:
        # A scene gives every member an effect, and means the chase to go on over them.
        return None if asked else show.chase
    replaced = {
        light
        for light, command in commands
        if (command.effect or command.blink)
        and not command.times
        and command.effect != show.chase
    }
    return None if replaced.issuperset(show.cells) else show.chase


def _changes(show: Show, light: Light, command: Command) -> bool:
    # Where its fade will end, which may be a long way from where it is.
    look = show.look(light, math.inf)
    return look.after(command) != look
