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
    """Blink a channel, and stop the previous one. With None, no channel blinks."""
    for light in board.channel_map.channels:
        board.dismiss(light, lambda each: each.priority == PRIORITY, now)
        if channel in light.channels:
            blinks = notifications.flash(LightState(), BLINK, COUNT, now, PRIORITY)
            board.notify(light, blinks, now)


def is_blinking(board: Board, now: float) -> bool:
    """Tell whether a channel is still blinking for `blink_only`."""
    return any(
        notification and notification.priority == PRIORITY
        for _, _, notification in board.layers.showing(now)
    )
