"""What the sensors report, and when an entity's next state is due."""

from collections.abc import Iterable
import math
from statistics import fmean

from ..lights import notifications
from ..lights.effects import ANIMATED, COLORLOOP_SECONDS
from ..lights.light import Light
from ..lights.notifications import Notification
from ..lights.transitions import next_report
from ..timing import EPSILON
from . import blinks
from .board import Board

# Moments that are spread evenly over a colour loop, and so over a breath too.
EFFECT_SAMPLES = [COLORLOOP_SECONDS * (n + 0.5) / 24 for n in range(24)]
# This long after its start, a fade from off has switched the supply on.
FIRST_LIGHT = 0.001


def notifications_of(lights: Iterable[Light], now: float) -> list[Notification]:
    """Return some lights' notifications, each id once: by priority, then the newest."""
    held = [
        notification
        for light in lights
        if light.notifications
        for notification in notifications.listed(light.notifications, now)
    ]
    held.sort(key=lambda each: (-each.priority, -each.order))
    by_id: dict[str | None, Notification] = {}
    for each in held:
        by_id.setdefault(each.id, each)
    return list(by_id.values())


def next_notification_end(lights: Iterable[Light], now: float) -> float:
    """Return when the next of some lights' notifications runs out."""
    ends = [
        notification.end
        for light in lights
        if light.notifications
        for notification in notifications.listed(light.notifications, now)
    ]
    return min(ends, default=math.inf)


def next_light_report(board: Board, light: Light, now: float, hidden: bool) -> float:
    """Return when a light's next state is due.

    A hidden channel that its group drives reports only the end of a fade.
    """
    on_the_way = not (hidden and board.channel_map.follows(light))
    transitions = board.channel_map.reported_transitions(light, now)
    return min(
        next_report(transitions, now, on_the_way), next_notification_end([light], now)
    )


def next_chip_report(board: Board, now: float) -> float:
    """Return when the chip light's next state is due."""
    transitions = (
        transition
        for light in board.channel_map.lights
        if now < light.fading_until and light.is_on(now)
        for transition in light.transitions
    )
    return min(next_report(transitions, now), next_notification_end(board.members, now))


def next_current_report(board: Board, now: float) -> float:
    """Return when the current sensor's next state is due."""
    lights = board.channel_map.lights
    transitions = (transition for light in lights for transition in light.transitions)
    return min(next_report(transitions, now), next_notification_end(lights, now))


def supply_state(board: Board, off_delay: float, now: float) -> tuple[bool, float]:
    """Tell whether a supply is on, and when that may next change by itself."""
    changes = board.ends() | {
        light.level.start
        for light in board.channel_map.lights
        if light.level.waiting(now)
    }
    lit_until = max(board.lit_until(now), board.lit_until(now + FIRST_LIGHT))
    changes.add(off_at := lit_until + off_delay)
    return now + EPSILON < off_at, min(
        (time for time in changes if time > now + EPSILON), default=math.inf
    )


def knows_current(board: Board) -> bool:
    """Tell whether the current of any light is known."""
    return any(board.budget.currents)


def mean_current(board: Board, now: float) -> float:
    """Return the lights' current in mA, averaged over effects, blinks and chases.

    Short fades and counted blinks count as finished.
    """
    layers = board.layers.lasting(now)
    shares_lit = [
        *((layer.bits, blink.duty) for layer, blink in blinks.blinking(layers)),
        *((bits, place.share_lit) for _, place, bits in board.layers.chasing(layers)),
    ]

    def current_at(effect_time: float) -> float:
        frame = board.layers.settled_frame(
            layers,
            board.master_factor,
            now,
            lambda _: effect_time,
            with_night_lights=True,
        )
        weights = [
            current
            * math.prod(
                share for bits, share in shares_lit if (bits & ~frame.glowing) >> n & 1
            )
            for n, current in enumerate(board.budget.currents)
        ]
        return math.sumprod(weights, board.chip.shown(frame))

    animated = any(
        (notification or light).state.effect in ANIMATED
        for light, _, notification in layers
    )
    return fmean(map(current_at, EFFECT_SAMPLES if animated else [0.0]))
