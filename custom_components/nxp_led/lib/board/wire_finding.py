"""The blink with which a form helps the user to find a channel's wire."""

from ..chips.frame import Blink
from ..lights import notifications
from ..lights.state import LightState
from .board import Board

BLINK = Blink(0.5, 0.5)
# This many blinks take two minutes.
COUNT = 240
# It must show on any LED, even under an alarm.
PRIORITY = notifications.HIGHEST_PRIORITY + 1


def blink_only(board: Board, channel: int | None, now: float) -> None:
    """Blink a channel, and stop the previous one. With None, no channel blinks.

    The other LEDs of its group are dark meanwhile. Beside them it would seem to be
    another colour: white that loses its red looks cyan.
    """
    blinks = notifications.flash(LightState(), BLINK, COUNT, now, PRIORITY)
    dark = blinks._replace(state=LightState())
    group_of = board.channel_map.group_of
    for light in board.channel_map.channels:
        board.dismiss(light, lambda each: each.priority == PRIORITY, now)
        if channel in light.channels:
            board.notify(light, blinks, now)
        elif board.in_enabled_group(light) and channel in group_of[light].channels:
            board.notify(light, dark, now)


def is_blinking(board: Board, now: float) -> bool:
    """Tell whether a channel is still blinking for `blink_only`."""
    return any(
        notification and notification.priority == PRIORITY and notification.state.on
        for _, _, notification in board.layers.showing(now)
    )
