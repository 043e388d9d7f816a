"""The commands for `nxp_led.fill`, which lights the first part of a row.

A fill is one ordinary command for each light, whose transition starts when the edge
reaches that light. So nothing has to run it, and any later command replaces it.
"""

from collections.abc import Collection, Sequence
from enum import Enum, auto
import math

from ..color.values import Color
from ..lights import effects
from ..lights.light import Light
from ..lights.state import Command
from .board import Board


class Move(Enum):
    """What a fill has to do to a light's LEDs."""

    NONE = auto()
    DOWN = auto()
    UP = auto()
    """Make them brighter, or give them another colour."""


def shares(length: int, percent: float) -> list[float]:
    """Return each place's share of the brightness. The last lit one may have a part."""
    lit = length * percent / 100
    return [min(max(lit - position, 0), 1) for position in range(length)]


def command(
    brightness: int, color: Color | None, effect: str, transition: float | None
) -> Command:
    """Return a light's command. It ends any other effect, which would blur the edge."""
    if not brightness:
        return Command(False, effect=effects.OFF, transition=transition)
    return Command(True, brightness, color, effect, transition=transition)


def move(board: Board, light: Light, command: Command, now: float) -> Move:
    """Tell what a command has yet to do. A short fade that has begun counts as over."""
    time = now if _is_on_its_way(board, light, now) else math.inf
    present = board.state_of(light, time, exact=True)
    wanted = present.after(command)
    if wanted.level < present.level:
        return Move.DOWN
    same = wanted.level == present.level and wanted.color == present.color
    return Move.NONE if same else Move.UP


def _is_on_its_way(board: Board, light: Light, now: float) -> bool:
    """Tell whether a light waits for another fill, or is in a long fade."""
    return any(
        transition.waiting(now) or (transition.long and transition.running(now))
        for transition in board.channel_map.transitions(light)
    )


def steps_to_wait(
    moves: Sequence[Collection[Move]], shares: Sequence[float]
) -> list[int]:
    """Return after how many steps the edge reaches each place.

    It moves forward over the part that is to be lit, and backward over the rest. A
    place that is right already takes no step.
    """
    forward, backward = [], []
    for position, (place, share) in enumerate(zip(moves, shares, strict=True)):
        if share < 1 and Move.DOWN in place:
            backward.append(position)
        elif Move.DOWN in place or Move.UP in place:
            forward.append(position)
    steps = [0] * len(moves)
    for order in (forward, backward[::-1]):
        for step, position in enumerate(order):
            steps[position] = step
    return steps
