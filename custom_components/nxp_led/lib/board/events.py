"""What a start, a reload, an outage, a power cut or a stop does to lights and pins.

A pump stands here for any fail-safe pin: one whose own `on_start` is off, or that has a
time limit. A long fade is one of over 10 s. Each case names its events, in order, and
`RULES` below gives every event's steps. What no step changes stays as it is. Before
STARTED, RELOADED and RESUMED, `restoring.py` gives the board its saved state and fades.

Start-up: STARTED, then FOUND_DARK if the chip has been without power.
    A pump is off. Other pins and the lights are as saved, unless `on_start` says on or
    off. A short fade is at its target. A long one goes on, and ends at its original
    time, or in 3 s if that has passed. After a crash it jumps to where it would be.
Reload: UNLOADED, then RELOADED. If the chip was unavailable, RESUMED instead.
    A pump stays on, and its time limit runs on. A fade runs on, though a short one
    jumps to its target if its light's settings were edited. With RESUMED, a pump is
    off, and fades are as at start-up. If the entry has moved to another chip, the old
    one gets a stop and its pins go off, and the new one gets RESUMED.
Outage: CONTACT_LOST.
    The chip holds its outputs, so a pump runs until the chip is back, and then goes
    off. A fade runs on unseen, and the LEDs catch up when the chip is back.
Power cut of the chip: RESET, then FOUND_DARK. A long cut is an outage first.
    A pump with a time limit stays off, and so does any pump after an outage. Other pins
    come back, fans with their kick start. A fade goes on by the clock, but a light that
    already reports off stays dark. On a write-only chip the cut goes unnoticed, so even
    a pump comes back.
Stop: UNLOADED, then STOPPED. The lights are saved between the two.
    A pump goes off, and other pins stay. A long fade holds where it is, a short one
    jumps to its target, and effects end. The LEDs stay lit.
Entry disabled or deleted: DISABLED, then as for a stop.
    Every pin goes off, and is saved as off. `lifecycle.py` also turns the supplies off.
    Enabling the entry again is RESUMED, or STARTED if it has not run since start-up.

A held button's ramp is the one fade that does not run on: UNLOADED and CONTACT_LOST end
it where it is.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from .board import Board
from .held_button import let_fade_outs_finish


class Event(Enum):
    """Something other than a command that happens to a chip or to its entry."""

    STARTED = auto()
    """The entry runs for the first time since start-up, with its state restored."""
    UNLOADED = auto()
    """The entry takes no more commands. A reload and a stop both begin with this."""
    RELOADED = auto()
    """The entry is set up again, and the chip has been driven without a gap."""
    RESUMED = auto()
    """The entry is set up again after a time in which nothing drove the chip."""
    CONTACT_LOST = auto()
    """An outage has begun: the chip cannot be reached."""
    RESET = auto()
    """The chip has lost its registers, as in a power cut. They are written again."""
    FOUND_DARK = auto()
    """The chip drives nothing, as after a power cut: LEDs are dark and fans still.

    This is applied only if `power_cut_changes_frame` is true. A write-only chip is
    assumed to be dark at STARTED and at RESUMED.
    """
    STOPPED = auto()
    """Nothing will write to the chip any more, as when Home Assistant stops."""
    DISABLED = auto()
    """The entry is disabled or deleted."""


def _lights_follow_on_start(board: Board, now: float) -> None:
    """Turn all lights on or off, if the chip's `on_start` option asks for that."""
    if board.lights_on_start is not None:
        board.switch_all(board.lights_on_start, now)


def _end_dimming(board: Board, now: float) -> None:
    """Stop the ramps of `nxp_led.dim`, since no stop action could reach them."""
    board.begin_change(now)
    for light in board.channel_map.lights:
        light.end_dimming(now)


def _end_wire_finding(board: Board, now: float) -> None:
    """Stop the blinking with which a form helps the user to find a wire."""
    board.identify(None, now)


def _skip_fades_down(board: Board, now: float) -> None:
    """Do not light a dark LED only in order to fade it down.

    A fade down that a restart had paused jumps to where it would be by now. A light
    that already reports off skips the rest of its fade.
    """
    board.begin_change(now)
    for light in board.channel_map.lights:
        if light.level_by_clock:
            light.put(light.state, now, light.level_by_clock, light.color)
        light.end_fade_out(now)


def _freeze_fades(board: Board, now: float) -> None:
    """Hold long fades where they are, and finish short ones."""
    for light in board.channel_map.lights:
        light.freeze(now)


def _end_effects(board: Board, now: float) -> None:
    board.chip_row.run(None)
    for light in board.channel_map.lights:
        light.end_effect(now)


def _steady_notifications(board: Board, _now: float) -> None:
    """End those that nothing could end in time, and leave the others lit and steady."""
    for light in board.channel_map.lights:
        light.notifications = tuple(
            each._replace(state=each.state.steady)
            for each in light.notifications
            if each.endless
        )


def _end_notifications(board: Board, now: float) -> None:
    """End them all, since no action could dismiss them."""
    for light in board.channel_map.lights:
        board.dismiss(light, lambda _: True, now)


def _pins_follow_on_start(board: Board, now: float) -> None:
    """Turn pins on or off as their settings say. A fail-safe pin starts off."""
    for output in board.pins.outputs.values():
        if output.on_start is False:
            output.turn_off()
        elif output.on_start:
            output.turn_on(now)


def _all_off(board: Board, _now: float) -> None:
    for output in board.pins.outputs.values():
        output.turn_off()


def _fail_safe_off(board: Board, _now: float) -> None:
    for output in board.pins.outputs.values():
        if output.fail_safe:
            output.turn_off()


def _time_limited_off(board: Board, _now: float) -> None:
    for output in board.pins.timed:
        # A command that has not been written yet counts as given after the power cut.
        if not output.pending:
            output.turn_off()


def _kick_start_fans(board: Board, now: float) -> None:
    for output in board.pins.outputs.values():
        output.kick(now)


def _end_kick_starts(board: Board, _now: float) -> None:
    for output in board.pins.outputs.values():
        output.end_kick()


def _end_off_delays(board: Board, _now: float) -> None:
    """Let the supplies go off at once, unless an LED is lit."""
    board.end_off_delays()


class Rule(NamedTuple):
    """An event's steps, which run in order. Each takes the board and the time."""

    lights: tuple[Callable[[Board, float], None], ...] = ()
    pins: tuple[Callable[[Board, float], None], ...] = ()


RULES = {
    Event.STARTED: Rule(
        lights=(_lights_follow_on_start,),
        pins=(_pins_follow_on_start,),
    ),
    Event.UNLOADED: Rule(
        lights=(_end_dimming, _end_wire_finding),
    ),
    Event.RELOADED: Rule(),
    Event.RESUMED: Rule(
        pins=(_fail_safe_off,),
    ),
    Event.CONTACT_LOST: Rule(
        lights=(_end_dimming, let_fade_outs_finish, _end_wire_finding),
        pins=(_fail_safe_off,),
    ),
    Event.RESET: Rule(
        pins=(_time_limited_off,),
    ),
    Event.FOUND_DARK: Rule(
        lights=(_skip_fades_down,),
        pins=(_end_off_delays, _kick_start_fans),
    ),
    Event.STOPPED: Rule(
        lights=(_freeze_fades, _end_effects, _steady_notifications),
        pins=(_fail_safe_off, _end_off_delays, _end_kick_starts),
    ),
    Event.DISABLED: Rule(
        lights=(_end_notifications,),
        pins=(_all_off,),
    ),
}


def apply_event(board: Board, event: Event, now: float) -> None:
    """Change a board as an event's rule says. The caller writes it to the chip."""
    rule = RULES[event]
    try:
        for step in rule.lights:
            step(board, now)
    finally:
        # A fault in a light's step must not leave a pump on.
        for step in rule.pins:
            step(board, now)


def power_cut_changes_frame(board: Board, now: float) -> bool:
    """Tell whether a power cut would change a fade, a fan or a time-limited pin.

    If so, a chip that has lost power must get no frame until RESET and FOUND_DARK have
    been applied.
    """
    return any(
        output.is_on(now) and (output.kick_start or output in board.pins.timed)
        for output in board.pins.outputs.values()
    ) or any(
        light.level.running(now) and (light.level_by_clock or not light.is_on(now))
        for light in board.channel_map.lights
    )
