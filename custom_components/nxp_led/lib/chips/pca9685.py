"""The PCA9685: 12 bits of PWM a channel, and no group dimmer or blinker."""

import struct
from typing import override

from ..i2c.bursts import Limits, Plan, Read, Step, changed_bursts
from ..i2c.errors import BusError, Cause
from . import modes
from .chip import Chip, Driver, Feature, Model, Settings
from .frame import Frame
from .modes import MODE1, MODE2, SLEEP

CHANNELS = 16
STEPS = 4096
OSCILLATOR_HZ = 25_000_000
RESTART, EXTCLK, AUTO_INCREMENT = 0x80, 0x40, 0x20
# In a channel's ON or OFF count, this forces it on or off.
FULL = 0x1000

CALL_ADDRESSES = range(0x02, 0x06)
LEDS = range(0x06, 0x46, 4)
PRE_SCALE = 0xFE


class Pca9685(Chip):
    """The encoder for the PCA9685. An image ends with PRE_SCALE, after the channels."""

    summary = "12-bit PWM"
    # No software reset: this chip's is a general call, which other devices obey too.
    features = (
        Feature.DRIVER
        | Feature.OUTPUT_ENABLE
        | Feature.SLEEP
        | Feature.CALL_ADDRESSES
        | Feature.CHANGE_ON_ACK
        | Feature.PWM_FREQUENCY
        | Feature.CHANNEL_PWM
    )
    step = 1 / STEPS
    default_driver = Driver.N_TYPE
    register_names = (
        "MODE1",
        "MODE2",
        *modes.CALL_ADDRESS_NAMES,
        *(
            f"LED{channel}_{part}"
            for channel in range(CHANNELS)
            for part in ("ON_L", "ON_H", "OFF_L", "OFF_H")
        ),
        "PRE_SCALE",
    )

    def __init__(self, model: Model, settings: Settings) -> None:
        """Work out the registers that no frame changes."""
        super().__init__(model, settings)
        self._mode1 = AUTO_INCREMENT | modes.call_address_bits(settings)
        mode2 = (
            # Here "on" drives the pin high, the reverse of the PCA963x.
            modes.INVRT * (not settings.driver.lit_when_high)
            | modes.OCH * settings.change_on_ack
            | modes.OUTDRV * settings.driver.totem_pole
            | modes.outne_bits(settings)
        )
        self._setup = bytes([mode2]) + modes.call_address_registers(settings)
        self._prescale = round(OSCILLATOR_HZ / STEPS / settings.pwm_frequency) - 1

    @override
    def shown(self, frame: Frame) -> list[float]:
        """Round to 12 bits."""
        return [width / STEPS for width in frame.codes(STEPS, STEPS)]

    @override
    def encode(self, frame: Frame) -> bytes:
        """Turn every channel on at count 0.

        A pulse that began later could wrap past the end of the cycle, and the chip
        drops a cycle at each update of such a pulse.
        """
        counts: list[int] = []
        for channel, width in enumerate(frame.codes(STEPS, STEPS)):
            if not width or frame.masked >> channel & 1:
                counts += (0, FULL)
            elif width == STEPS:
                counts += (FULL, 0)
            else:
                counts += (0, width)
        asleep = frame.resting and self.settings.sleep_when_dark
        mode1 = self._mode1 | SLEEP * asleep
        return struct.pack("<B5s32HB", mode1, self._setup, *counts, self._prescale)

    @override
    def plan(self, old: bytes | None, new: bytes, limits: Limits) -> Plan:
        """Change the outputs, after polarity and oscillator where those need it."""
        outputs = changed_bursts(old, new, LEDS, 0, limits)
        retune = old is None or old[-1] != new[-1]
        if (
            old is not None
            and not retune
            and old[: LEDS.start] == new[: LEDS.start]
            and not (outputs and old[MODE1] & SLEEP)
        ):
            return Plan(modes.steps_with(outputs), new)

        if old is None or retune or old[MODE1] & (SLEEP | RESTART):
            # Stopping the oscillator can invalidate counts that still read back right.
            outputs = changed_bursts(None, new, LEDS, 0, limits)
        first = [bytes((MODE2, new[MODE2]))]
        if retune:
            # The prescaler takes a value only while the oscillator is stopped.
            first += bytes((MODE1, AUTO_INCREMENT | SLEEP)), bytes((PRE_SCALE, new[-1]))
        first += changed_bursts(old, new, CALL_ADDRESSES, 0, limits)
        awake = new[MODE1] & ~SLEEP
        # Channels that were lit when the oscillator stopped wait for RESTART.
        last = new[MODE1] if new[MODE1] & SLEEP else awake | RESTART
        return Plan(
            [
                Step([*first, bytes((MODE1, awake))], modes.OSCILLATOR_START),
                *modes.steps_with(outputs, [bytes((MODE1, last))]),
            ],
            new,
        )

    @override
    def count_channels(self, read: Read) -> int | None:
        """Look for the reserved bits, a byte at a time as auto-increment may be off."""
        if read(MODE2, 1)[0] & 0xE0:
            return None
        addresses = b"".join(read(register, 1) for register in CALL_ADDRESSES)
        # PRE_SCALE comes last: to some sensors at these addresses FEh means reset.
        is_one = (
            any(addresses)
            and modes.look_like_call_addresses(addresses)
            and not any(read(LEDS.start + high, 1)[0] & 0xE0 for high in (1, 3, 5, 7))
            and read(PRE_SCALE, 1)[0] >= 3
        )
        return CHANNELS if is_one else None

    @override
    def check_usable(self, read: Read) -> None:
        """Refuse a chip that waits for an external clock, which no write can undo."""
        if read(MODE1, 1)[0] & EXTCLK:
            raise BusError(Cause.EXTERNAL_CLOCK)

    @override
    def read_image(self, read: Read) -> bytes | None:
        """Read every register, which takes auto-increment to be on."""
        head = read(MODE1, LEDS.start)
        if not head[MODE1] & AUTO_INCREMENT:
            return None
        leds = read(LEDS.start, 32) + read(LEDS.start + 32, 32)
        # RESTART means nothing during sleep. Awake, it means that the LEDs are halted.
        mode1 = head[MODE1] & ~RESTART if head[MODE1] & SLEEP else head[MODE1]
        return bytes([mode1]) + head[1:] + leds + read(PRE_SCALE, 1)
