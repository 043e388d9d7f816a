"""Who wins when one call or scene reaches several lights that share channels."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .light import Light
from .look import Command
from .show import Commands, Show


class Request(NamedTuple):
    """What one entity was asked to do."""

    commands: Commands = ()
    in_scene: bool = False
    refused: bool = False
    """The entity found the call invalid."""
    kept: Commands = ()
    """How the scene wants a group's channels, unless it has commanded them."""
    from_chip_light: bool = False
    effect: str | None = None
    """The effect that the chip light was given."""
    elsewhere: Collection[Light] = ()
    """Cells that a call to the chip light's area would not reach by themselves."""


def carry_out(show: Show, requests: Sequence[Request], now: float) -> list[Light]:
    """Apply the requests of one call or scene, and return the lights commanded.

    Members win over the chip light, and a group wins over its channels.
    """
    rig = show.rig
    if any(request.refused for request in requests):
        requests = [request for request in requests if not request.from_chip_light]
    in_scene = any(request.in_scene for request in requests)

    direct = [pair for r in requests if not r.from_chip_light for pair in r.commands]
    reached = {light for light, command in direct if not command.times}
    commands = [
        (light, command)
        for request in requests
        if request.from_chip_light
        for light, command in request.commands
        if light not in reached and not (direct and light in request.elsewhere)
    ]
    commands += [pair for pair in direct if rig.group_of.get(pair[0]) not in reached]
    chase = _chase_after(show, requests, commands, in_scene)
    show.apply(commands, chase, now)

    if in_scene:
        wanted = dict(pair for request in requests for pair in request.kept)
        wanted.update(pair for pair in direct if rig.group_of.get(pair[0]) in reached)
        # A channel that its group has not put right was taken over in the scene.
        wrong = [pair for pair in wanted.items() if _changes(show, *pair)]
        show.apply(wrong, chase, now)
    return [light for light, _ in commands]


def _chase_after(
    show: Show, requests: Sequence[Request], commands: Commands, in_scene: bool
) -> str | None:
    """Return the chase that was asked for, or the running one unless it is replaced."""
    asked = [request.effect for request in requests if request.effect]
    if asked and asked[-1] in show.chases:
        return asked[-1]
    if in_scene:
        # A scene gives every member an effect, and means the chase to go on over them.
        return None if asked else show.chase
    replaced = {
        light
        for light, command in commands
        if (command.effect or command.blink) and not command.times
    }
    return None if replaced.issuperset(show.cells) else show.chase


def _changes(show: Show, light: Light, command: Command) -> bool:
    look = show.rig.look(light)
    return look.after(command) != look
