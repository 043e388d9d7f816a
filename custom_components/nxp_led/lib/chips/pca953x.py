"""The PCA953x family: each channel is off, fully on, or on one of two PWM engines."""

from collections.abc import Mapping
from typing import override

from ..errors import BusError, Cause
from ..i2c.bursts import Limits, Plan, Read, Step, changed_bursts
from .chip import Chip, Feature, Model, Settings, lit_code, period_code
from .engines import ENGINES, FULL, share_engines
from .frame import Blink, Frame

INCREMENT = 0x10
# A prescaler counts a blink's period in this many ticks a second.
BLINK_TICKS = 152
# A channel's selector: its two bits in LS. The second engine is ENGINE + 1.
ON, ENGINE = 0b01, 0b10
IDLE_ENGINE = (0, 0x80)
PCA955X_PRESCALERS = b"\xff\xff"

# For each number of channels: how many INPUT registers, and how many in all.
SIZES = {16: (2, 10), 8: (1, 7), 4: (1, 6), 2: (1, 6)}


class Pca953x(Chip):
    """The encoder for the PCA9532 and its smaller siblings.

    In an image, the INPUT registers are always 0.
    """

    summary = "2 shared dimmers"
    features = Feature.GPIO

    def __init__(self, model: Model, settings: Settings) -> None:
        """Work out the register map, which follows from the number of channels."""
        super().__init__(model, settings)
        self._psc0, self._size = SIZES[model.channels]
        self._ls0 = self._psc0 + 2 * ENGINES
        self.quiet_registers = range(self._psc0, self._ls0)
        self.register_names = (
            *(f"INPUT{index}" for index in range(self._psc0)),
            *("PSC0", "PWM0", "PSC1", "PWM1"),
            *(f"LS{index}" for index in range(self._size - self._ls0)),
        )
        self._low_bits = (4**model.channels - 1) // 3

    @override
    def accept_blinks(
        self, frame: Frame, blinks: Mapping[Blink, int]
    ) -> dict[Blink, int]:
        """Give the engines that no level needs to blinks at full brightness."""
        dimmed = {
            channel: code
            for channel, code in enumerate(frame.codes(FULL, FULL))
            if frame.duties[channel] and code < FULL
        }
        spare = max(0, ENGINES - len(set(dimmed.values())))
        possible = [
            (blink, channels)
            for blink, channels in blinks.items()
            if period_code(blink.period, BLINK_TICKS) is not None
            and not any(channels >> channel & 1 for channel in dimmed)
        ]
        return dict(possible[:spare])

    @override
    def shown(self, frame: Frame) -> list[float]:
        """Round to off, full and the levels of the two engines."""
        return [code / FULL for code in share_engines(frame)]

    @override
    def encode(self, frame: Frame) -> bytes:
        """Give the engines to the levels, then to the blinks that were accepted."""
        codes = share_engines(frame)
        levels = sorted(set(codes) - {0, FULL})
        engines = [(0, level) for level in levels]
        sources = {0: 0, FULL: ON} | {
            level: ENGINE + n for n, level in enumerate(levels)
        }
        selectors = [sources[code] for code in codes]
        for blink, channels in frame.blinks.items():
            for channel, code in enumerate(codes):
                if code and channels >> channel & 1:
                    selectors[channel] = ENGINE + len(engines)
            ticks = round(blink.period * BLINK_TICKS)
            engines.append((ticks - 1, lit_code(blink.duty * 256, 255)))
        engines += [IDLE_ENGINE] * (ENGINES - len(engines))

        selected = sum(
            selector << 2 * channel
            for channel, selector in enumerate(selectors)
            if not frame.masked >> channel & 1
        )
        return self._image(bytes((*engines[0], *engines[1])), selected)

    @override
    def plan(self, old: bytes | None, new: bytes, limits: Limits) -> Plan:
        """Write the changes, engines first, keeping each level on the engine it has."""
        if old is not None:
            new = self._closest(old, new)
        registers = range(self._psc0, self._size)
        bursts = changed_bursts(old, new, registers, INCREMENT, limits)
        return Plan([Step(bursts)] if bursts else [], new)

    def _closest(self, old: bytes, new: bytes) -> bytes:
        """Return the image that shows the same as `new` and differs least from `old`.

        These chips act on each byte as it arrives, so a level that moved to the
        other engine would flicker, and a blink would lose its beat.
        """
        engines, selected = self._parts(new)
        old_engines, old_selected = self._parts(old)
        on_engines = selected >> 1 & self._low_bits
        choices = []
        for values, chosen in (
            (engines, selected),
            (engines[2:] + engines[:2], selected ^ on_engines),
        ):
            # An engine that no channel uses may stay as it is.
            first = values[:2] if on_engines & ~chosen else old_engines[:2]
            second = values[2:] if on_engines & chosen else old_engines[2:]
            moved = (
                on_engines & old_selected >> 1 & (chosen ^ old_selected)
            ).bit_count()
            changed = (first != old_engines[:2]) + (second != old_engines[2:])
            choices.append((moved, changed, first + second, chosen))
        *_, engines, selected = min(choices, key=lambda choice: choice[:2])
        return self._image(engines, selected)

    @override
    def with_pins_off(self, image: bytes, off_levels: Mapping[int, bool]) -> bytes:
        """Let each pin float high, or pull it low."""
        engines, selected = self._parts(image)
        for channel, high in off_levels.items():
            selected &= ~(0b11 << 2 * channel)
            selected |= ON * (not high) << 2 * channel
        return self._image(engines, selected)

    @override
    def drives_nothing(self, image: bytes | None) -> bool:
        """Tell whether every channel's selector is off."""
        return image is None or not self._parts(image)[1]

    def _image(self, engines: bytes, selected: int) -> bytes:
        selectors = selected.to_bytes(self._size - self._ls0, "little")
        return bytes(self._psc0) + engines + selectors

    def _parts(self, image: bytes) -> tuple[bytes, int]:
        selected = int.from_bytes(image[self._ls0 :], "little")
        return image[self._psc0 : self._ls0], selected & self._low_bits * 3

    @override
    def count_channels(self, read: Read) -> int | None:
        """Tell the chip's size from where auto-increment rolls over."""
        # An auto-increment read must not start at register 0, so a filler stands in.
        data = b"\0" + read(INCREMENT | 1, 31)
        # Unlike most devices, these chips repeat one register without auto-increment.
        if len(set(data[1:])) == 1 or read(3, 2) != data[3:4] * 2:
            return None
        channels = self._channels_by_roll_over(data)
        if _is_fresh_pca955x(data, channels or self.model.channels):
            raise BusError(Cause.PCA955X)
        return channels

    def _channels_by_roll_over(self, data: bytes) -> int | None:
        # The two smallest have the same registers, and differ in their addresses.
        for channels in (self.model.channels, *SIZES):
            inputs, size = SIZES[channels]
            if all(
                data[index] == data[index % size]
                for index in range(size, len(data))
                if index % size >= inputs
            ):
                return channels
        return None

    @override
    def read_image(self, read: Read) -> bytes:
        """Read the engines and selectors, without the bits that no channel has."""
        data = read(INCREMENT | self._psc0, self._size - self._psc0)
        return self._image(*self._parts(bytes(self._psc0) + data))

    @override
    def read_inputs(self, read: Read) -> int:
        """Read each INPUT in use singly, as auto-increment must not start at 0."""
        registers = {channel // 8 for channel in self.settings.input_channels}
        return sum(read(register, 1)[0] << 8 * register for register in registers)


def _is_fresh_pca955x(data: bytes, channels: int) -> bool:
    """Tell whether registers hold what a PCA9550 to PCA9553 powers on with.

    Those chips have the same registers, but the selector that is off here lights an LED
    there.
    """
    psc0, size = SIZES[channels]
    ls0 = psc0 + 2 * ENGINES
    used = 4**channels - 1
    selected = int.from_bytes(data[ls0:size], "little") & used
    return data[psc0:ls0:2] == PCA955X_PRESCALERS and selected == used // 3 * ON
