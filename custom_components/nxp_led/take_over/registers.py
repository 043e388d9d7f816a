"""The chip as the other integration leaves it, and as it needs to find it.

That integration never turns auto-increment on, and writes nothing but OFF counts.
Every function here blocks.
"""

from functools import partial
import struct
from typing import NamedTuple

from ..chip_config import ChipConfig
from ..lib.chips.modes import INVRT, MODE1, MODE2, OUTDRV, SLEEP, steps_with
from ..lib.chips.pca9685 import (
    AUTO_INCREMENT,
    LEDS,
    OSCILLATOR_HZ,
    PRE_SCALE,
    RESTART,
    STEPS,
    widths_in,
    with_other_polarity,
)
from ..lib.i2c.adapter import Adapter, Message
from ..lib.i2c.bursts import Plan, changed_bursts
from ..lib.i2c.device import I2cDevice


class ChipOutputs(NamedTuple):
    """What a chip's pins do."""

    duties: list[float]
    """The share of time that each is high."""
    divider: int
    """What the prescaler divides the oscillator by."""

    @property
    def frequency(self) -> float:
        """The PWM frequency in Hz."""
        return OSCILLATOR_HZ / STEPS / self.divider

    def runs_at(self, frequency: float) -> bool:
        """Tell whether asking for a frequency would leave the prescaler as it is."""
        return round(OSCILLATOR_HZ / STEPS / frequency) == self.divider


def read_outputs(address: int, adapter: Adapter) -> ChipOutputs:
    """Read the pins' duties, a byte at a time."""
    read = partial(adapter.read, address, length=1)
    (mode1,), (mode2,), (prescale,) = read(MODE1), read(MODE2), read(PRE_SCALE)
    counts = b"".join(read(register) for register in range(LEDS.start, LEDS.stop))
    running = not mode1 & (SLEEP | RESTART)
    duties = [
        running * width / STEPS for width in widths_in(bytes(LEDS.start) + counts)
    ]
    if mode2 & INVRT:
        duties = [1 - duty for duty in duties]
    return ChipOutputs(duties, prescale + 1)


def allow_bursts(address: int, adapter: Adapter) -> None:
    """Turn auto-increment on, which changes no output.

    Our start-up takes a chip without it for one that was reset, and stops its
    oscillator to set the prescaler. The LEDs would blink.
    """
    (mode1,) = adapter.read(address, MODE1, 1)
    burst = bytes((MODE1, mode1 & ~RESTART | AUTO_INCREMENT))
    adapter.write([Message(address, burst, ignore_nak=False)])


def hand_back(config: ChipConfig, adapter: Adapter) -> None:
    """Undo what the other integration never writes: MODE2, and channels forced on.

    Every pin keeps its level.
    """
    device = I2cDevice(adapter.path, config.address, config.model.chip(config.settings))
    device.check(adapter)
    if (image := device.shadow) is None:
        return
    if (mode2 := image[MODE2]) & INVRT:
        awake = bytes([image[MODE1] & ~SLEEP]) + image[1:]
        device.write(adapter, device.plan(adapter, awake))
        image = with_other_polarity(image)
    wanted = bytearray(image)
    for register, width in zip(LEDS, widths_in(image), strict=True):
        if width == STEPS:
            struct.pack_into("<HH", wanted, register, 0, STEPS - 1)
    bursts = changed_bursts(device.shadow, bytes(wanted), LEDS, 0, adapter.limits)
    if mode2 != OUTDRV:
        # MODE2 takes effect at once and the counts at the STOP, so MODE2 goes last.
        bursts.append(bytes((MODE2, OUTDRV)))
    device.write(adapter, Plan(steps_with(bursts), bytes(wanted)))
