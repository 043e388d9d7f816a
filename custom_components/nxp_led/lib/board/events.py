"""What a start, a reload, an outage, a power cut or a stop does to lights and fans.

Each `Event` has its steps in `STEPS`, below. What no step changes stays as it is. Which
pins go off is decided in `pin_safety/`.

| Trouble           | Events                 | A fade of over 10 s | A notification    |
|-------------------|------------------------|---------------------|-------------------|
| start-up          | STARTED                | ends on time        | is back           |
| reload            | UNLOADED, RELOADED     | runs on             | stays             |
| ...in an outage   | UNLOADED, RESUMED      | as at start-up      | is back           |
| outage            | CONTACT_LOST           | runs on unseen      | runs on unseen    |
| chip's power cut  | RESET, FOUND_DARK      | runs on             | is back           |
| stop              | UNLOADED, STOPPED      | holds               | steady if endless |
| move to a chip    | a stop with MOVED      | holds on the old    | moves             |
| disable or delete | DISABLED, then a stop  | holds               | ends              |

A shorter fade, or a fill, runs on through a reload and an outage, and is at its end
after a stop. A stop also ends effects, and leaves the LEDs lit. The state is saved
before STOPPED, and `restoring.py` brings it back before STARTED, RELOADED and RESUMED.
"""

from collections.abc import Callable
from enum import Enum, auto

from .board import Board
from .held_button import let_fade_outs_finish
from .wire_finding import blink_only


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

    A write-only chip is assumed to be dark at STARTED and at RESUMED.
    """
    STOPPED = auto()
    """Nothing will write to the chip any more, as when Home Assistant stops."""
    MOVED = auto()
    """The entry has moved to another chip, and this is the one that it leaves."""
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
    blink_only(board, None, now)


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


def _end_off_delays(board: Board, _now: float) -> None:
    """Let the supplies go off at once, unless an LED is lit."""
    board.end_off_delays()


def _kick_start_fans(board: Board, now: float) -> None:
    """Give the fans that are on their kick start again."""
    for output in board.pins.outputs.values():
        output.kick(now)


def _end_kick_starts(board: Board, _now: float) -> None:
    """Let the fans run at the speeds that were asked for."""
    for output in board.pins.outputs.values():
        output.end_kick()


STEPS: dict[Event, tuple[Callable[[Board, float], None], ...]] = {
    Event.STARTED: (_lights_follow_on_start,),
    Event.UNLOADED: (_end_dimming, _end_wire_finding),
    Event.RELOADED: (),
    Event.RESUMED: (),
    Event.CONTACT_LOST: (_end_dimming, let_fade_outs_finish, _end_wire_finding),
    Event.RESET: (),
    Event.FOUND_DARK: (_kick_start_fans, _skip_fades_down, _end_off_delays),
    Event.STOPPED: (
        _end_kick_starts,
        _freeze_fades,
        _end_effects,
        _steady_notifications,
        _end_off_delays,
    ),
    Event.MOVED: (_end_notifications,),
    Event.DISABLED: (_end_notifications,),
}


def apply_event(board: Board, event: Event, now: float) -> None:
    """Take an event's steps, in order. The caller writes the board to the chip."""
    for step in STEPS[event]:
        step(board, now)


def power_cut_changes_frame(board: Board, now: float) -> bool:
    """Tell whether a power cut would change a fade or a fan.

    If so, a chip that has lost power must get no frame until FOUND_DARK is applied.
    """
    return any(
        output.is_on(now) and output.kick_start
        for output in board.pins.outputs.values()
    ) or any(
        light.level.running(now) and (light.level_by_clock or not light.is_on(now))
        for light in board.channel_map.lights
    )
