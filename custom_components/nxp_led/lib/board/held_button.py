"""The commands for `nxp_led.dim` and `nxp_led.stop`: holding a button, and letting go.

A stop holds a fade where it is, so it turns a light that was fading out on again.
Letting go of a "down" button must not do that. So `dim` notes such a fade-out in
`Light.fade_out_to_finish`, and the next `stop` leaves it running.

Where a function returns None for a command, there is nothing to do.
"""

from ..lights.effects import HUE_EFFECTS
from ..lights.light import Light
from ..lights.state import Command
from .board import Board


def dim(
    board: Board, light: Light, up: bool, duration: float, now: float
) -> Command | None:
    """Ramp toward full or toward brightness 1. The whole range takes `duration`."""
    light.fade_out_to_finish = []
    if not up and _is_going_out(board, light, now):
        light.fade_out_to_finish = board.channel_map.transitions(light)
        return None
    shown, target = board.state_of(light, now, exact=True), 255 if up else 1
    way = abs(target - (shown.brightness if shown.on else 1)) / 254
    return Command(brightness=target, transition=way * duration, dimming=True)


def stop(board: Board, light: Light, now: float) -> Command | None:
    """Hold a light's fade where it is, unless it is a fade-out that must finish."""
    to_finish, light.fade_out_to_finish = light.fade_out_to_finish, []
    transitions = board.channel_map.transitions(light)
    if not any(
        transition.running(now) and transition not in to_finish
        for transition in transitions
    ):
        return None
    state = board.state_of(light, now, exact=True)
    # Naming a colour would end a colour loop or a rainbow.
    color = None if state.effect in HUE_EFFECTS else state.color
    return Command(state.on, state.brightness, color, transition=0)


def let_fade_outs_finish(board: Board, now: float, before: Board | None = None) -> None:
    """Have the next stop leave fade-outs running, as a "down" button may be held.

    This follows a time in which a `dim` could have been missed. `before` is the board
    that ran until now, if any. A fade that goes on from there unchanged is left to
    finish only if it already was.
    """
    earlier = before.by_key if before else {}
    for light in board.channel_map.lights:
        transitions = board.channel_map.transitions(light)
        if not any(transition.running(now) for transition in transitions):
            continue
        previous = earlier.get(light.key)
        if (
            before
            and previous
            and set(before.channel_map.transitions(previous)) == set(transitions)
        ):
            light.fade_out_to_finish = previous.fade_out_to_finish
        elif _is_going_out(board, light, now):
            light.fade_out_to_finish = transitions


def _is_going_out(board: Board, light: Light, now: float) -> bool:
    """Tell whether a light reports off, or is on the last step of a fade to off."""
    return not board.state_of(light, now).on or (
        board.state_of(light, now, exact=True).brightness == 1
        and board.channel_map.ends_off(light, now)
    )
