"""Channels that are no lights. No curve, dimmer, effect or budget touches them."""

from dataclasses import dataclass
from enum import StrEnum


class PinMode(StrEnum):
    """What a pin is used as."""

    INPUT = "input"
    OUTPUT = "output"
    PWM = "pwm"
    FAN = "fan"
    SUPPLY = "supply"


@dataclass(kw_only=True)
class Output:
    """A pin whose duty follows a value in a straight line, or is 0 while it is off.

    A switch is the case whose value stays at the top. A number is never off.
    """

    channel: int
    mode: PinMode
    inverted: bool
    values: tuple[float, float]
    duties: tuple[float, float]
    """The duties at the two ends of the range of values."""
    on: bool
    value: float

    @property
    def high(self) -> float:
        """The share of time that the pin is high."""
        (minimum, maximum), (lowest, highest) = self.values, self.duties
        part = (self.value - minimum) / (maximum - minimum)
        duty = min(max(lowest + (highest - lowest) * part, 0), 1) if self.on else 0.0
        return 1 - duty if self.inverted else duty

    def switch(self, on: bool) -> None:
        """Turn a switch or a fan on or off."""
        self.on = on or self.mode is PinMode.PWM

    def set_value(self, value: float) -> None:
        """Take the nearest value within the range."""
        self.value = min(max(value, self.values[0]), self.values[1])
