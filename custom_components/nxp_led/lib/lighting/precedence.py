"""Who wins when one call or scene reaches several lights that share channels."""

from dataclasses import dataclass, field
import math

from .light import Light
from .look import Command
from .show import Commands, Show


@dataclass(slots=True)
class Request:
    """All that one action call or one scene asks of a chip's lights."""

    commands: list[tuple[Light, Command]] = field(default_factory=list)
    effect: str | None = None
    """The effect that the chip light was given."""
    in_scene: bool = False
    kept: dict[Light, Command] = field(default_factory=dict)
    """How the scene wants a group's channels, unless it has commanded them."""


def carry_out(show: Show, request: Request, now: float) -> list[Light]:
    """Apply a request, and return the lights commanded.

    A group wins over its channels.
    """
    group_of, asked = show.rig.group_of, request.commands
    reached = {light for light, command in asked if not command.times}
    commands = [pair for pair in asked if group_of.get(pair[0]) not in reached]
    chase = _chase_after(show, request, commands)
    show.apply(commands, chase, now)

    if request.in_scene:
        wanted = request.kept | {
            light: command for light, command in asked if group_of.get(light) in reached
        }
        # A channel that its group has not put right was independent in the scene.
        if wrong := [pair for pair in wanted.items() if _changes(show, *pair)]:
            show.apply(wrong, chase, now)
    return [light for light, _ in commands]


def _chase_after(show: Show, request: Request, commands: Commands) -> str | None:
    """Return the chase that was asked for, or the running one unless it is replaced."""
    if request.effect in show.chases:
        return request.effect
    if show.chase is None:
        return None
    if request.in_scene:
        # A scene gives every member an effect, and means the chase to go on over them.
        return None if request.effect else show.chase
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
