"""What a pump does through trouble. `board/events.py` says when each step here runs.

A pump stands for any fail-safe pin: one whose own `on_start` is off, or that has a time
limit.

| Trouble                    | A pump                   | Any other pin             |
|----------------------------|--------------------------|---------------------------|
| start-up                   | is off                   | follows `on_start`        |
| reload                     | stays, and its time runs | stays                     |
| outage, even with a reload | goes off                 | stays                     |
| brief power cut            | is off if it has a limit | is back, with kick start  |
| stop, or a fault of ours   | goes off                 | stays                     |
| entry disabled or deleted  | goes off                 | goes off                  |
| entry moved                | is off on both chips     | moves to the new chip     |

A chip that is away holds its outputs, so "goes off" means within 3 s of its return.
`i2c/schedule.py` sees to that, whatever state the entry is in. A write-only chip cannot
report a power cut, so there even a pump comes back.
"""

from .all_pins import Pins


def follow_on_start(pins: Pins, now: float) -> None:
    """Turn pins on or off as their settings say. A fail-safe pin starts off."""
    for output in pins.outputs.values():
        if output.on_start is False:
            output.turn_off()
        elif output.on_start:
            output.turn_on(now)


def all_off(pins: Pins, _now: float) -> None:
    """Turn every switch, fan and number off."""
    for output in pins.outputs.values():
        output.turn_off()


def fail_safe_off(pins: Pins, _now: float) -> None:
    """Turn off the pins that may be on only while they could be turned off."""
    for output in pins.outputs.values():
        if output.fail_safe:
            output.turn_off()


def time_limited_off(pins: Pins, _now: float) -> None:
    """Turn off the pins that have a time limit."""
    for output in pins.timed:
        # A command that has not been written yet counts as given after the power cut.
        if not output.pending:
            output.turn_off()


def kick_start_fans(pins: Pins, now: float) -> None:
    """Give the fans that are on their kick start again."""
    for output in pins.outputs.values():
        output.kick(now)


def end_kick_starts(pins: Pins, _now: float) -> None:
    """Let the fans run at the speeds that were asked for."""
    for output in pins.outputs.values():
        output.end_kick()
