"""Switches, numbers, fans and supplies.

No brightness curve, master dimmer, effect or current budget applies to them.
"""

from dataclasses import dataclass, field
from enum import StrEnum
import math
from typing import NamedTuple

from ..timing import EPSILON


class PinMode(StrEnum):
    """What a pin is used as."""

    INPUT = "input"
    OUTPUT = "output"
    PWM = "pwm"
    FAN = "fan"
    SUPPLY = "supply"


class PinState(NamedTuple):
    """What a pin was last asked for. A fan that is off keeps its speed."""

    on: bool
    value: float
    asked_at: float = -math.inf
    """When the pin was last told to be on. Its time limit counts from then."""
    started_at: float = -math.inf
    """When the pin went from off to on. A kick start counts from then."""


def _lowest(*states: PinState) -> PinState:
    return min(states, key=lambda state: state.value if state.on else -math.inf)


@dataclass(kw_only=True, eq=False)
class Output:
    """A switch, a number or a fan, as a function of time.

    While the output is on, its duty is linear in its value. A switch always has the
    highest value. No action turns a number off: it is off only when an event has turned
    it off, or if it starts off and has not been set yet.
    """

    channel: int
    mode: PinMode
    inverted: bool
    values: tuple[float, float]
    duties: tuple[float, float]
    """The duties at the two ends of the range of values."""
    state: PinState
    max_on_time: float = math.inf
    kick_start: float = 0.0
    _before: list[PinState] = field(default_factory=list)
    """The state before each command that has yet to reach the chip."""

    @property
    def off_at(self) -> float:
        """When the time limit turns the output off."""
        if self.max_on_time == math.inf:
            return math.inf
        return self.state.asked_at + self.max_on_time

    @property
    def pending(self) -> bool:
        """Whether a command has yet to reach the chip."""
        return bool(self._before)

    @property
    def confirmed(self) -> PinState:
        """The state that is left if all pending commands fail."""
        return _lowest(*self._before, self.state)

    @property
    def is_off_or_at_minimum(self) -> bool:
        """Whether the output is off, or is a number at its minimum."""
        at_minimum = self.mode is PinMode.PWM and self.state.value == self.values[0]
        return at_minimum or not self.state.on

    @property
    def steady_duty(self) -> float:
        """The duty that was asked for, leaving out a kick start and a time limit."""
        return self.duty_for(self.state.value) if self.state.on else 0.0

    def is_on(self, now: float) -> bool:
        """Tell whether the output is on at a time, given its time limit."""
        return self.state.on and now + EPSILON < self.off_at

    def duty_at(self, now: float) -> tuple[float, float]:
        """Return the duty at a time, and when that next changes."""
        if not self.is_on(now):
            return 0.0, math.inf
        kick_end = self.state.started_at + self.kick_start
        if now + EPSILON < kick_end:
            return self.duty_for(self.values[1]), min(kick_end, self.off_at)
        return self.duty_for(self.state.value), self.off_at

    def duty_for(self, value: float) -> float:
        """Return the duty for a value."""
        (minimum, maximum), (lowest, highest) = self.values, self.duties
        part = (value - minimum) / (maximum - minimum)
        return min(max(lowest + (highest - lowest) * part, 0), 1)

    def value_for(self, duty: float, tolerance: float = 1e-9) -> float:
        """Return the roundest value that gives a duty, or else the nearest end."""
        (minimum, maximum), (lowest, highest) = self.values, self.duties
        exact = minimum + (maximum - minimum) * (duty - lowest) / (highest - lowest)
        for value in (*(round(exact, digits) for digits in range(6)), exact):
            if abs(self.duty_for(value) - duty) <= tolerance:
                break
        return self.within_range(value)

    def within_range(self, value: float) -> float:
        """Return the nearest value in the output's range."""
        return float(min(max(value, self.values[0]), self.values[1]))

    def turn_on(self, now: float, value: float | None = None) -> None:
        """Turn on at `value`, or else at the last value, and restart the time limit."""
        started_at = self.state.started_at if self.is_on(now) else now
        value = self.state.value if value is None else self.within_range(value)
        self.state = PinState(True, value, now, started_at)

    def turn_off(self) -> None:
        """Turn off. A number's value goes to its minimum."""
        is_number = self.mode is PinMode.PWM
        self.state = PinState(False, self.values[0] if is_number else self.state.value)

    def obey(self, on: bool, value: float | None, now: float) -> None:
        """Carry out a command. Call `settle` once its write has worked or failed."""
        self._before.append(self.state._replace(on=self.is_on(now)))
        if on:
            self.turn_on(now, value)
        else:
            self.turn_off()

    def settle(self, written: bool) -> None:
        """Conclude the oldest pending command.

        If its write failed, the command is undone, unless it turned the output off or
        down.
        """
        before = self._before.pop(0)
        if written:
            return
        if self._before:
            self._before[0] = _lowest(before, self._before[0])
        else:
            self.state = _lowest(before, self.state)

    def kick(self, now: float) -> None:
        """Begin the kick start again. An output that is off stays off."""
        self.state = self.state._replace(started_at=now)

    def end_kick(self) -> None:
        """End the kick start, so that the fan runs at the speed asked for."""
        self.state = self.state._replace(started_at=-math.inf)


class Supply(NamedTuple):
    """The relay of a power supply, which is on while any of the chip's LEDs is lit."""

    channel: int
    inverted: bool
    off_delay: float
