"""Who wins when one call or scene reaches several lights that share channels."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .light import Light
from .show import Commands, Show


class Request(NamedTuple):
    """What one entity was asked to do."""

    commands: Commands
    from_chip_light: bool = False
    effect: str | None = None
    """The effect that the chip light was given, which starts or ends a chase."""
    scene: Collection[Light] | None = None
    """If a scene asked, the lights that it holds. It skips those that are right."""


def carry_out(show: Show, requests: Sequence[Request], now: float) -> list[Light]:
    """Apply the requests of one call or scene, and return the lights commanded.

    Members win over the chip light, and a group wins over its channels.
    """
    rig = show.rig
    in_scene = any(request.scene is not None for request in requests)
    commands = [
        command
        for request in requests
        if not request.from_chip_light
        for command in request.commands
    ]
    reached = {light for light, _ in commands}

    chase = show.chase
    for request in requests:
        if request.effect:
            chase = request.effect if request.effect in show.chases else None
        if request.from_chip_light and (in_scene or not reached):
            held = {rig.group_of.get(light, light) for light in request.scene or ()}
            commands += [
                command for command in request.commands if command[0] not in held
            ]

    covered = [pair for pair in commands if rig.group_of.get(pair[0]) in reached]
    commands = [pair for pair in commands if rig.group_of.get(pair[0]) not in reached]
    show.apply(commands, chase, now)
    if in_scene:
        # A channel that the group has not put right was taken over in the scene.
        covered = [
            (light, command)
            for light, command in covered
            if (look := rig.look(light)).after(command) != look
        ]
        show.apply(covered, chase, now)
    return [light for light, _ in commands]
