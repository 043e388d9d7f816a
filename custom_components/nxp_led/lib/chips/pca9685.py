"""The PCA9685: 12 bits of PWM a channel, and no group dimmer or blinker."""

from collections.abc import Mapping
import struct
from typing import override

from ..errors import BusError, Cause
from ..i2c.bursts import Limits, Plan, Read, Step, changed_bursts
from . import modes
from .chip import Chip, Driver, Feature, Model, Settings
from .frame import Frame
from .modes import INVRT, MODE1, MODE2, SLEEP

CHANNELS = 16
STEPS = 4096
OSCILLATOR_HZ = 25_000_000
RESTART, EXTCLK, AUTO_INCREMENT = 0x80, 0x40, 0x20
# In a channel's ON or OFF count, this forces it on or off.
FULL = 0x1000
ON_COUNTS, OFF_COUNTS = (FULL, 0), (0, FULL)

CALL_ADDRESSES = range(0x02, 0x06)
LEDS = range(0x06, 0x46, 4)
PRE_SCALE = 0xFE
# Real oscillators are some percent off, so a cycle is given this much longer.
CYCLE_MARGIN = 1.15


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
    quiet_registers = CALL_ADDRESSES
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
        # On this chip "on" drives a channel high, the reverse of the PCA963x. While it
        # sleeps, its outputs are low, or high with INVRT. So INVRT keeps LEDs that
        # light when low dark during sleep, but would turn on a pin that is off when
        # low. If there is such a pin, the counts are inverted instead.
        lit_when_low = not settings.driver.lit_when_high
        self._inverts_counts = lit_when_low and not all(settings.off_levels.values())
        mode2 = (
            INVRT * (lit_when_low and not self._inverts_counts)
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
        invert = self._inverts_counts
        for channel, width in enumerate(frame.codes(STEPS, STEPS)):
            if frame.masked >> channel & 1 or not width:
                counts += ON_COUNTS if invert else OFF_COUNTS
            else:
                counts += _counts(STEPS - width if invert else width)
        asleep = frame.resting and self.settings.sleep_when_dark and not invert
        mode1 = self._mode1 | SLEEP * asleep
        return struct.pack("<B5s32HB", mode1, self._setup, *counts, self._prescale)

    @override
    def plan(self, old: bytes | None, new: bytes, limits: Limits) -> Plan:
        """Change the outputs, after polarity and oscillator where those need it.

        A chip whose image is unknown is asleep: see `read_image`.
        """
        retune = old is None or old[-1] != new[-1] or not old[MODE1] & AUTO_INCREMENT
        outputs = changed_bursts(old, new, LEDS, 0, limits)
        if old is not None and not retune:
            if outputs and (old[MODE2] ^ new[MODE2]) & INVRT:
                # Polarity and counts cannot change at one instant, so the outputs would
                # flip in between. So keep the old polarity, and invert the counts.
                new = with_other_polarity(new)
                outputs = changed_bursts(old, new, LEDS, 0, limits)
            if old[: LEDS.start] == new[: LEDS.start] and not (
                outputs and old[MODE1] & SLEEP
            ):
                return Plan(modes.steps_with(outputs), new)

        if old is None or retune or old[MODE1] & (SLEEP | RESTART):
            # Stopping the oscillator can invalidate counts that still read back right.
            outputs = changed_bursts(None, new, LEDS, 0, limits)
        steps, first = [], [bytes((MODE2, new[MODE2]))]
        if retune:
            # The prescaler takes a value only while the oscillator is stopped.
            first.append(bytes((MODE1, AUTO_INCREMENT | SLEEP)))
            if old is not None and not old[MODE1] & SLEEP:
                # The chip sets RESTART at the end of its cycle. If that came after we
                # had cleared the bit, the channels could stay halted.
                cycle = STEPS * (old[-1] + 1) / OSCILLATOR_HZ
                steps, first = [Step(first, cycle * CYCLE_MARGIN)], []
            first.append(bytes((PRE_SCALE, new[-1])))
        first += changed_bursts(old, new, CALL_ADDRESSES, 0, limits)
        awake = new[MODE1] & ~SLEEP
        steps.append(Step([*first, bytes((MODE1, awake))], modes.OSCILLATOR_START))
        # Channels that were lit when the oscillator stopped wait for RESTART.
        last = new[MODE1] if new[MODE1] & SLEEP else awake | RESTART
        return Plan(steps + modes.steps_with(outputs, [bytes((MODE1, last))]), new)

    @override
    def with_pins_off(self, image: bytes, off_levels: Mapping[int, bool]) -> bytes:
        """Set each pin's counts, for the polarity that the image has."""
        changed, inverted = bytearray(image), bool(image[MODE2] & INVRT)
        for channel, high in off_levels.items():
            counts = ON_COUNTS if high != inverted else OFF_COUNTS
            struct.pack_into("<HH", changed, LEDS[channel], *counts)
        halted = self.drives_nothing(image)
        # A chip that is halted holds no channel on, whatever its counts say.
        if halted and (not inverted) not in off_levels.values():
            return image
        if halted:
            for channel in range(CHANNELS) - self.settings.off_levels.keys():
                struct.pack_into("<HH", changed, LEDS[channel], *OFF_COUNTS)
        if halted or changed != image:
            changed[MODE1] = image[MODE1] & ~(SLEEP | RESTART) | AUTO_INCREMENT
        return bytes(changed)

    @override
    def drives_nothing(self, image: bytes | None) -> bool:
        """Tell whether the chip is asleep, or halted until RESTART is written."""
        return image is None or bool(image[MODE1] & (SLEEP | RESTART))

    @override
    def count_channels(self, read: Read) -> int | None:
        """Look for the reserved bits, a byte at a time as auto-increment may be off."""
        seen: dict[int, int] = {}

        def byte(register: int) -> int:
            (seen[register],) = read(register, 1)
            return seen[register]

        def exists(register: int) -> bool:
            # On an adapter that reports no NAK, a register that the chip lacks returns
            # the value of the previous read. So read a register with another value, and
            # then this one again.
            read(next((r for r in seen if seen[r] != seen[register]), MODE2), 1)
            return read(register, 1)[0] == seen[register]

        if byte(MODE2) & 0xE0:
            return None
        addresses = bytes(map(byte, CALL_ADDRESSES))
        highs = range(LEDS.start + 1, LEDS.start + 8, 2)
        # PRE_SCALE comes last: to some sensors at these addresses FEh means reset.
        is_pca9685 = (
            any(addresses)
            and modes.look_like_call_addresses(addresses)
            and not any(byte(high) & 0xE0 for high in highs)
            and byte(PRE_SCALE) >= 3
            and all(map(exists, (*highs, PRE_SCALE)))
        )
        return CHANNELS if is_pca9685 else None

    @override
    def check_usable(self, read: Read) -> None:
        """Refuse a chip that waits for an external clock, which no write can undo."""
        if read(MODE1, 1)[0] & EXTCLK:
            raise BusError(Cause.EXTERNAL_CLOCK)

    @override
    def read_image(self, read: Read) -> bytes | None:
        """Read every register, unless the chip is asleep as it is after power-on."""
        head = read(MODE1, LEDS.start)
        if not head[MODE1] & AUTO_INCREMENT:
            if head[MODE1] & SLEEP:
                return None
            registers = (*range(LEDS.stop), PRE_SCALE)
            return b"".join(read(register, 1) for register in registers)
        leds = read(LEDS.start, 32) + read(LEDS.start + 32, 32)
        # RESTART means nothing during sleep. Awake, it means that the LEDs are halted.
        mode1 = head[MODE1] & ~RESTART if head[MODE1] & SLEEP else head[MODE1]
        return bytes([mode1]) + head[1:] + leds + read(PRE_SCALE, 1)


def widths_in(image: bytes) -> list[int]:
    """Return for how many steps of a cycle each channel is on, before INVRT."""
    return [
        0 if off & FULL else STEPS if on & FULL else (off - on) % STEPS
        for on, off in struct.iter_unpack("<HH", image[LEDS.start : LEDS.stop])
    ]


def with_other_polarity(image: bytes) -> bytes:
    """Return the image that gives the same outputs with INVRT the other way round.

    The image has SLEEP cleared, since asleep the outputs would be at the other level.
    """
    counts = [part for width in widths_in(image) for part in _counts(STEPS - width)]
    head = bytes((image[MODE1] & ~SLEEP, image[MODE2] ^ INVRT))
    calls = image[CALL_ADDRESSES.start : CALL_ADDRESSES.stop]
    return head + calls + struct.pack("<32H", *counts) + image[-1:]


def _counts(width: int) -> tuple[int, int]:
    if width == STEPS:
        return ON_COUNTS
    return (0, width) if width else OFF_COUNTS
