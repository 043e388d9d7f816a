"""A model, its settings, and what the encoder of every register family provides."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import Flag, StrEnum, auto

from ..errors import BusError, Cause
from ..i2c.bursts import Limits, Plan, Read
from .frame import Blink, Frame

# A hardware blink's period may differ by this share from the one asked for.
PERIOD_TOLERANCE = 0.05


class Feature(Flag):
    """Something that a model can do, and that users can see or set."""

    NONE = 0
    DRIVER = auto()
    OUTPUT_ENABLE = auto()
    FINE_DIMMING = auto()
    SLEEP = auto()
    CALL_ADDRESSES = auto()
    CHANGE_ON_ACK = auto()
    SOFTWARE_RESET = auto()
    PWM_FREQUENCY = auto()
    GPIO = auto()
    CHANNEL_PWM = auto()


class Driver(StrEnum):
    """What stands between the chip's pins and the LEDs."""

    DIRECT = "direct"
    N_TYPE = "n_type"
    N_TYPE_PULL_UP = "n_type_pull_up"
    P_TYPE = "p_type"

    @property
    def lit_when_high(self) -> bool:
        """Whether a high pin lights the LED."""
        return self in (Driver.N_TYPE, Driver.N_TYPE_PULL_UP)

    @property
    def totem_pole(self) -> bool:
        """Whether the chip must drive the pin high as well as low."""
        return self in (Driver.N_TYPE, Driver.P_TYPE)


class DisabledOutputs(StrEnum):
    """What the pins do while the OE pin is high."""

    DARK = "dark"
    LOW = "low"
    HIGH = "high"
    HIGH_IMPEDANCE = "high_impedance"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a chip is set up. A model ignores what it does not have."""

    driver: Driver = Driver.DIRECT
    fine_dimming: bool = True
    sleep_when_dark: bool = False
    all_call: int | None = None
    sub_calls: tuple[int | None, ...] = (None, None, None)
    disabled_outputs: DisabledOutputs = DisabledOutputs.DARK
    change_on_ack: bool = False
    pwm_frequency: float = 1000
    skip_check: bool = False
    """Whether to trust the configured model, and not identify the chip."""
    input_channels: frozenset[int] = frozenset()
    off_levels: Mapping[int, bool] = field(default_factory=dict)
    """Whether off is high, for each pin that is no input and each former pin."""

    @property
    def call_address_slots(self) -> tuple[int | None, ...]:
        """The call addresses in the order of their registers; None if switched off."""
        return (*self.sub_calls, self.all_call)

    @property
    def call_addresses(self) -> set[int]:
        """The addresses that the chip listens on besides its own."""
        return {address for address in self.call_address_slots if address is not None}


@dataclass(frozen=True)
class Model:
    """One kind of chip: an item of `MODELS`."""

    name: str
    family: type[Chip]
    channels: int
    addresses: Collection[int]
    extras: Feature = Feature.NONE
    """What this model has beyond the rest of its family."""
    readable: bool = True
    pin_current: int = 25
    """The most that one pin may sink, in mA."""
    usual_address: int | None = None
    """Its address with all address pins low, or that of its version with no such pins.

    None for a model that would then be at 0x00.
    """

    @property
    def features(self) -> Feature:
        """All that the model can do."""
        return self.family.features | self.extras

    def chip(self, settings: Settings) -> Chip:
        """Return an encoder for one such chip."""
        return self.family(self, settings)


class Chip(ABC):
    """Turns frames into register images, and images into writes.

    It keeps no state and does no I/O of its own.
    """

    summary: str
    """The kind of dimming, in a few words, for the list of models."""
    features: Feature
    step = 1 / 256
    """The size of a step of duty, without fine dimming."""
    default_driver = Driver.DIRECT
    register_names: tuple[str, ...]
    quiet_registers: range
    """Four registers that seldom change, by which a garbled read can be told."""
    guarded = 0
    """How many leading registers may change only right after the chip is checked."""

    def __init__(self, model: Model, settings: Settings) -> None:
        """Set the encoder up for one chip."""
        self.model = model
        self.settings = settings
        self.readable = model.readable

    @property
    def driver(self) -> Driver:
        """What the pins drive. A model without that setting can only sink current."""
        has_setting = Feature.DRIVER in self.model.features
        return self.settings.driver if has_setting else Driver.DIRECT

    @property
    def has_pins(self) -> bool:
        """Whether it switches anything but LEDs, which must not be left on."""
        return bool(self.settings.off_levels)

    def accept_blinks(
        self, frame: Frame, blinks: Mapping[Blink, int]
    ) -> dict[Blink, int]:
        """Return those of the blinks that the chip can run by itself."""
        return {}

    @abstractmethod
    def shown(self, frame: Frame) -> list[float]:
        """Return the duties that the channels really get, as if none were masked."""

    @abstractmethod
    def encode(self, frame: Frame) -> bytes:
        """Return the whole register image that shows a frame."""

    @abstractmethod
    def plan(self, old: bytes | None, new: bytes, limits: Limits) -> Plan:
        """Return a safe way from one image, or from an unknown one, to another."""

    @abstractmethod
    def with_pins_off(self, image: bytes, off_levels: Mapping[int, bool]) -> bytes:
        """Return an image with some pins at their off levels, and all else as it is.

        A chip that sleeps is woken if a pin needs that, and its LEDs do not change. Its
        other pins may then go off too.
        """

    def turning_off(
        self, pins: Collection[int], read: bytes | None, written: bytes | None
    ) -> tuple[bytes | None, bytes] | None:
        """Return the image to start from and the one to write, to turn some pins off.

        `read` is what the chip has just given, and `written` what it was last sent.
        Without either, all of the chip's pins go off and its LEDs go dark. Raises
        BusError for a garbled read that would have to be relied on.
        """
        all_levels = self.settings.off_levels
        levels = {pin: all_levels[pin] for pin in pins}
        dark = self.encode(Frame([0.0] * self.model.channels))
        if read is None:
            if not self.readable and written:
                return None, self.with_pins_off(written, levels)
            if self.readable and not any(all_levels.values()):
                # The chip is in its power-on state. Its pins are low, which is off.
                return None
            return None, self.with_pins_off(dark, all_levels)

        # Only a power cut changes what was written, and then the chip drives nothing.
        lost_power = self.drives_nothing(read)
        known = written if written and not lost_power else read
        if known is read and any(
            self._is_garbled(read, k) for k in (written or dark, dark)
        ):
            raise BusError(Cause.NO_ANSWER)
        if not (lost_power or read == written):
            # Noise may show a pin as off already, so start from the pins being on.
            known = self.with_pins_off(
                known, {pin: not off for pin, off in levels.items()}
            )
        return known, self.with_pins_off(known, levels)

    def _is_garbled(self, read: bytes, known: bytes) -> bool:
        """Look for the noise that two reads agree on: the same flips in every byte."""
        flips = {read[register] ^ known[register] for register in self.quiet_registers}
        return len(flips) == 1 and flips != {0}

    @abstractmethod
    def drives_nothing(self, image: bytes | None) -> bool:
        """Tell whether a chip with this image drives no output, as at power-on."""

    @abstractmethod
    def count_channels(self, read: Read) -> int | None:
        """Return a device's number of channels, or None if it is of another family.

        This only reads. Raises BusError for a similar chip that is known not to work.
        """

    def recognises(self, read: Read) -> bool:
        """Tell, by reads alone, whether a device is this model.

        Raises BusError if the device is unusable for a known reason.
        """
        if (
            not self.settings.skip_check
            and self.count_channels(read) != self.model.channels
        ):
            return False
        self.check_usable(read)
        return True

    def check_usable(self, read: Read) -> None:  # noqa: B027
        """Raise BusError if the chip is in a state that no write gets it out of."""

    @abstractmethod
    def read_image(self, read: Read) -> bytes | None:
        """Read the registers, or return None if the chip is in no state for that."""

    def read_inputs(self, read: Read) -> int:
        """Read the input channels' levels, one bit for each, on a model with GPIO."""
        raise NotImplementedError


def lit_code(steps: float, highest: int) -> int:
    """Round a number of steps to a register value, which is 0 only for exactly 0."""
    return min(highest, round(steps) or 1) if steps else 0


def period_code(period: float, ticks_per_second: int) -> int | None:
    """Return the prescaler value for a blink period, if one comes close enough."""
    ticks = period * ticks_per_second
    nearest = round(ticks)
    if 1 <= nearest <= 256 and abs(nearest - ticks) <= ticks * PERIOD_TOLERANCE:
        return nearest - 1
    return None
