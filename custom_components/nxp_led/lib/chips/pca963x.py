"""The PCA963x family: 8 bits of PWM a channel, and one group dimmer or blinker."""

from collections.abc import Mapping
import math
from typing import override

from ..i2c.bursts import Limits, Plan, Read, Step, changed_bursts
from . import modes
from .chase import CHANNELS as CHASE_CHANNELS, CHASE_CODES
from .chip import Chip, Feature, Model, Settings, lit_code, period_code
from .frame import Blink, Frame
from .modes import MODE1, MODE2, SLEEP

INCREMENT = 0x80
INCREMENT_RANGE = 0x60
PWM0 = 2
DMBLNK = 0x20
# A channel's selector: its two bits in LEDOUT. Lights never use FULLY_ON: with PWM
# alone a colour changes in one short burst, at the cost of 0.4 % of full brightness.
FULLY_ON, OWN_PWM, GROUPED = 0b01, 0b10, 0b11

# GRPFREQ counts a blink's period in this many ticks a second.
BLINK_TICKS = 24
# Fine dimming puts channels below this duty under the group dimmer, for finer steps.
DIM_BELOW = 1 / 16
# GRPPWM is kept low while unused. A channel then cannot flash if its selector is
# written a moment before the new GRPPWM.
IDLE_GRPPWM = 0x10

# The number of channels, by the number of registers that a chip has.
CHANNELS_BY_SIZE = {13: 4, 18: 8, 28: 16}


class Pca963x(Chip):
    """The encoder for the PCA9633 and all that have its registers."""

    summary = "8-bit PWM"
    features = (
        Feature.FINE_DIMMING
        | Feature.SLEEP
        | Feature.CALL_ADDRESSES
        | Feature.CHANGE_ON_ACK
        | Feature.SOFTWARE_RESET
        | Feature.CHANNEL_PWM
    )

    def __init__(self, model: Model, settings: Settings) -> None:
        """Work out the register map, which follows from the number of channels."""
        super().__init__(model, settings)
        channels = model.channels
        self._has_chase = channels == CHASE_CHANNELS
        self.register_names = (
            "MODE1",
            "MODE2",
            *(f"PWM{channel}" for channel in range(channels)),
            "GRPPWM",
            "GRPFREQ",
            *(["CHASE"] if self._has_chase else []),
            *(f"LEDOUT{index}" for index in range(channels // 4)),
            *modes.CALL_ADDRESS_NAMES,
        )
        size = len(self.register_names)
        self._chase = PWM0 + channels + 2
        self._call_addresses = self.quiet_registers = range(size - 4, size)
        self._selectors = range(
            self._call_addresses.start - channels // 4, self._call_addresses.start
        )
        # Bytes that follow CHASE may be taken for patterns, so no burst crosses it.
        self._outputs = (
            (range(PWM0, self._chase), self._selectors)
            if self._has_chase
            else (range(PWM0, self._selectors.stop),)
        )
        self._all_own_pwm = _spread(2**channels - 1) * OWN_PWM
        self._call_address_registers = modes.call_address_registers(settings)
        # Bit 7 cannot be programmed, and is to be written as 1.
        self._mode1 = 0x80 | modes.call_address_bits(settings)
        self._mode2 = self._fixed_mode2()
        if settings.off_levels and self._mode2 & modes.INVRT:
            # After a power cut that has gone unnoticed, INVRT would flip every pin.
            self.guarded = PWM0

    def _fixed_mode2(self) -> int:
        settings, features = self.settings, self.model.features
        mode2 = modes.OCH * settings.change_on_ack
        # Where a model lacks a setting, its bits are reserved and keep these values.
        if Feature.DRIVER in features:
            mode2 |= modes.INVRT * settings.driver.lit_when_high
            mode2 |= modes.OUTDRV * settings.driver.totem_pole
        else:
            mode2 |= modes.OUTDRV
        return mode2 | (
            modes.outne_bits(settings) if Feature.OUTPUT_ENABLE in features else 1
        )

    @override
    def accept_blinks(
        self, frame: Frame, blinks: Mapping[Blink, int]
    ) -> dict[Blink, int]:
        """Take the first rhythm that GRPFREQ can hold."""
        for blink, channels in blinks.items():
            if period_code(blink.period, BLINK_TICKS) is not None:
                return {blink: channels}
        return {}

    @override
    def shown(self, frame: Frame) -> list[float]:
        """Round to 8 bits, or to the finer steps under the group dimmer."""
        pwm, grppwm, dim = self._pwm(frame)
        return [
            value / 256 * (grppwm / 256 if dim >> channel & 1 else 1)
            for channel, value in enumerate(pwm)
        ]

    @override
    def encode(self, frame: Frame) -> bytes:
        """Use the group PWM for a blink or, if there is none, for the dim channels."""
        pwm, grppwm, grouped = self._pwm(frame)
        mode2, grpfreq = self._mode2, 0
        if frame.blinks:
            ((blink, grouped),) = frame.blinks.items()
            mode2 |= DMBLNK
            grpfreq = round(blink.period * BLINK_TICKS) - 1
            grppwm = self._blink_duty(blink.duty, grpfreq)
        selectors = self._all_own_pwm | (grouped and _spread(grouped))
        if frame.pins:
            # Switching a pin changes only its selector, so a relay gets no moment of
            # PWM. The PWM value then means nothing, and `plan` leaves it alone.
            for channel, duty in enumerate(frame.duties):
                if duty == 1 and frame.pins >> channel & 1:
                    pwm[channel] = 0
                    selectors ^= (OWN_PWM ^ FULLY_ON) << 2 * channel

        chase = CHASE_CODES.get(frame.masked, 0) if self._has_chase else 0
        if frame.masked and not chase:
            selectors &= ~(_spread(frame.masked) * GROUPED)

        asleep = frame.resting and self.settings.sleep_when_dark
        return b"".join(
            (
                bytes((self._mode1 | SLEEP * asleep, mode2, *pwm, grppwm, grpfreq)),
                bytes([chase]) * self._has_chase,
                selectors.to_bytes(len(self._selectors), "little"),
                self._call_address_registers,
            )
        )

    def _pwm(self, frame: Frame) -> tuple[list[int], int, int]:
        """Return the PWM values, GRPPWM, and the channels under the group dimmer."""
        pwm, duties = frame.codes(256, 255), frame.duties
        if frame.blinks or not self.settings.fine_dimming:
            return pwm, IDLE_GRPPWM, 0
        dim = [
            n
            for n, duty in enumerate(duties)
            if 0 < duty < DIM_BELOW and not frame.pins >> n & 1
        ]
        if not dim:
            return pwm, IDLE_GRPPWM, 0
        grppwm, fine = self._dim(frame, max(duties[channel] for channel in dim))
        for channel in dim:
            pwm[channel] = fine[channel]
        return pwm, grppwm, sum(1 << channel for channel in dim)

    def _dim(self, frame: Frame, brightest: float) -> tuple[int, list[int]]:
        """Return the lowest GRPPWM that reaches a duty, and the PWM values under it."""
        grppwm = math.ceil(brightest * 256)
        return grppwm, frame.codes(65536 / grppwm, 255)

    def _blink_duty(self, duty: float, grpfreq: int) -> int:
        """Return GRPPWM for a blink, never all dark and never all lit."""
        return lit_code(duty * 256, 255)

    @override
    def plan(self, old: bytes | None, new: bytes, limits: Limits) -> Plan:
        """Change the outputs, after polarity and oscillator where those need it."""
        if old is not None and self.settings.off_levels:
            new = self._keeping_unused_pwm(old, new)
        outputs = self._output_bursts(old, new, limits)
        tail = self._call_addresses.start
        if old is not None and (
            old[MODE1] == new[MODE1]
            and old[tail:] == new[tail:]
            and (old[MODE2] ^ new[MODE2]) & ~DMBLNK == 0
            and not (outputs and old[MODE1] & SLEEP)
        ):
            if old[MODE2] == new[MODE2]:
                return Plan(modes.steps_with(outputs), new)
            # MODE2 acts at once, and the rest at STOP. A channel whose PWM is meant
            # for the group dimmer would flash if it came under the blinker.
            mode2, before = [_single(MODE2, new[MODE2])], self._selected(old)
            may_flash = new[MODE2] & DMBLNK and before & before << 1 & self._all_own_pwm
            steps = (outputs, mode2) if may_flash else (mode2 + outputs,)
            return Plan(modes.steps_with(*steps), new)
        return Plan(self._set_up(old, new, limits), new)

    def _keeping_unused_pwm(self, old: bytes, new: bytes) -> bytes:
        """Keep the old PWM value of pins that go fully on.

        The new value could take effect before the selector does, and glitch the pin.
        """
        image, selected = bytearray(new), self._selected(new)
        for channel in self.settings.off_levels:
            if selected >> 2 * channel & 0b11 == FULLY_ON:
                image[PWM0 + channel] = old[PWM0 + channel]
        return bytes(image)

    def _set_up(self, old: bytes | None, new: bytes, limits: Limits) -> list[Step]:
        """Return the steps for when modes or call addresses change, or are unknown."""
        steps = []
        if old is not None and old[MODE1] & INCREMENT_RANGE:
            # Auto-increment was limited to some registers, so what was read is wrong.
            old = None
        # Behind an N-type driver the LEDs are lit until the polarity is written, so
        # that normally comes first. But by itself it would flip every pin, so on a chip
        # with pins it is written together with the outputs.
        flip = (old[MODE2] ^ new[MODE2]) & modes.INVRT if old else 0
        late_flip = flip and self.settings.off_levels
        mode2 = (new[MODE2] ^ flip) & ~modes.OCH if late_flip else new[MODE2]
        bursts = [_single(MODE2, mode2)]
        if old is not None and old[MODE1] & SLEEP and self._would_light(old):
            # Waking must not show what other software left in the registers.
            # A pin that is rightly fully on stays so: some models hold that in sleep.
            pins = _spread(sum(1 << channel for channel in self.settings.off_levels))
            kept = self._selected(old) & self._selected(new) & pins * FULLY_ON
            dark = _replaced(old, self._selectors, 0 if flip else kept)
            bursts += changed_bursts(old, dark, self._selectors, INCREMENT, limits)
            steps.append(Step(bursts))
            old, bursts = dark, []
        bursts += changed_bursts(old, new, self._call_addresses, INCREMENT, limits)

        if late_flip:
            outputs = self._outputs_with_polarity(new, limits)
        else:
            outputs = self._output_bursts(old, new, limits)
        sleep = [_single(MODE1, new[MODE1])] if new[MODE1] & SLEEP else []
        if sleep and not outputs:
            return [*steps, Step(bursts + sleep)]
        wake = _single(MODE1, new[MODE1] & ~SLEEP)
        steps.append(Step([*bursts, wake], modes.OSCILLATOR_START))
        return steps + modes.steps_with(outputs, sleep)

    def _outputs_with_polarity(self, new: bytes, limits: Limits) -> list[bytes]:
        """Return the outputs and MODE2 as one transfer.

        MODE2 takes effect at once, so it goes last if the adapter can join messages.
        """
        if limits.one_stop:
            return [*self._output_bursts(None, new, limits), _single(MODE2, new[MODE2])]
        registers = range(MODE2, self._selectors.stop)
        return changed_bursts(None, new, registers, INCREMENT, limits)

    def _output_bursts(
        self, old: bytes | None, new: bytes, limits: Limits
    ) -> list[bytes]:
        bursts = []
        for registers in self._outputs:
            bursts += changed_bursts(old, new, registers, INCREMENT, limits)

        one_stop = limits.one_stop or len(bursts) == 1
        if old is not None and (self.settings.change_on_ack or not one_stop):
            # A channel that moves under the group dimmer gets a far higher PWM value.
            # If that took effect before its selector, the channel would flash, so the
            # selector is written first.
            before, after = self._selected(old), self._selected(new)
            joining = after & (after & before) >> 1 & self._all_own_pwm >> 1
            if joining & ~before:
                early = _replaced(old, self._selectors, before | joining)
                return [
                    *changed_bursts(old, early, self._selectors, INCREMENT, limits),
                    *self._output_bursts(early, new, limits),
                ]

        if self._has_chase and (old is None or old[self._chase] != new[self._chase]):
            # CHASE acts at its own byte: mask before the other changes, unmask after.
            chase = _single(self._chase, new[self._chase])
            bursts.insert(0 if new[self._chase] else len(bursts), chase)
        return bursts

    def _would_light(self, image: bytes) -> bool:
        selected = self._selected(image)
        return any(
            selector == FULLY_ON or (selector and image[PWM0 + channel])
            for channel in range(self.model.channels)
            for selector in [selected >> 2 * channel & 0b11]
        )

    def _selected(self, image: bytes) -> int:
        return int.from_bytes(
            image[self._selectors.start : self._call_addresses.start], "little"
        )

    @override
    def with_pins_off(self, image: bytes, off_levels: Mapping[int, bool]) -> bytes:
        """Set each pin's selector, for the polarity that the image has."""
        open_drain = self._mode2 & ~image[MODE2] & modes.OUTDRV
        if open_drain and image[MODE1] & SLEEP and any(off_levels.values()):
            # A PCA9632 powers on unable to drive a pin high. Changing that alone would
            # light the LEDs, so the chip is set up afresh, dark and with its pins off.
            image = self.encode(Frame([0.0] * self.model.channels))
            off_levels = self.settings.off_levels
        selected, inverted = self._selected(image), bool(image[MODE2] & modes.INVRT)
        if image[MODE1] & SLEEP:
            # In its sleep a chip holds no channel on, though some hold one fully on.
            held = any(selected >> 2 * pin & 0b11 == FULLY_ON for pin in off_levels)
            if not held and inverted not in off_levels.values():
                # The pins are off, and a write would wake all else for a moment.
                return image
            # Its selectors may have been written for a polarity that it has lost in a
            # power cut. So it wakes with its LEDs dark and all of its pins off.
            image = bytes([image[MODE1] & ~SLEEP]) + image[1:]
            selected, off_levels = 0, self.settings.off_levels
        for channel, high in off_levels.items():
            selected &= ~(0b11 << 2 * channel)
            selected |= FULLY_ON * (high == inverted) << 2 * channel
        return _replaced(image, self._selectors, selected)

    @override
    def drives_nothing(self, image: bytes | None) -> bool:
        """Tell whether the chip is asleep."""
        return image is None or bool(image[MODE1] & SLEEP)

    @override
    def count_channels(self, read: Read) -> int | None:
        """Tell the chip's size from where auto-increment rolls over."""
        data = read(INCREMENT, 32)
        if not data[MODE1] & 0x80 or data[MODE2] & 0xC0:
            return None
        channels = self._channels_by_roll_over(data, read)
        # Where an adapter reports no NAK, a chip that refuses the control byte reads on
        # from where it was, and so does not come back to MODE1 each time.
        if channels and read(INCREMENT, 1) + read(INCREMENT, 1) != data[:1] * 2:
            return None
        return channels

    def _channels_by_roll_over(self, data: bytes, read: Read) -> int | None:
        for size, channels in CHANNELS_BY_SIZE.items():
            if data[size:] == data[:-size]:
                return (
                    channels
                    if modes.look_like_call_addresses(data[size - 4 : size])
                    else None
                )
        # One read cannot span the largest chips, so look at their last registers.
        end = read(INCREMENT | 0x23, 6)
        if modes.look_like_call_addresses(end[:4]) and end[4:] == data[:2]:
            return CHASE_CHANNELS
        return None

    @override
    def read_image(self, read: Read) -> bytes:
        """Read every register, with no burst running on past CHASE."""
        size = len(self.register_names)
        if not self._has_chase:
            return read(INCREMENT, size)
        rest = self._selectors.start
        return read(INCREMENT, rest) + read(INCREMENT | rest, size - rest)


class Pca9632(Pca963x):
    """The low-power PCA9633, which loses bits of resolution in its group modes."""

    @override
    def _dim(self, frame: Frame, brightest: float) -> tuple[int, list[int]]:
        """Use the lowest of GRPPWM's 16 steps, under which PWM has 64."""
        return 0x10, [code << 2 for code in frame.codes(1024, 63)]

    @override
    def _blink_duty(self, duty: float, grpfreq: int) -> int:
        """From 6 Hz up, GRPPWM has 64 steps."""
        if grpfreq > 3:
            return super()._blink_duty(duty, grpfreq)
        return lit_code(duty * 64, 63) << 2


def _single(register: int, value: int) -> bytes:
    return bytes((INCREMENT | register, value))


def _spread(channels: int) -> int:
    """Move each channel's bit to the low bit of its selector."""
    return int(f"{channels:b}", 4)


def _replaced(image: bytes, registers: range, value: int) -> bytes:
    return (
        image[: registers.start]
        + value.to_bytes(len(registers), "little")
        + image[registers.stop :]
    )
