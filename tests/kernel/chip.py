"""The least that a bus needs above it, for a chip that is plain memory."""

import asyncio

from custom_components.nxp_led.lib.chips.frame import Frame
from custom_components.nxp_led.lib.i2c.bursts import Plan, Step, changed_bursts
from custom_components.nxp_led.lib.i2c.device import I2cDevice
from custom_components.nxp_led.lib.i2c.pacing import Pacer
from custom_components.nxp_led.lib.i2c.schedule import Schedule

BLOCK = 32
# More than one SMBus block, so that a whole image needs two transfers.
SIZE = 2 * BLOCK


class Memory:
    """Registers with no meaning. The real chips' control bytes confuse the stub."""

    readable = True
    has_pins = False
    guarded = 0
    register_names = tuple(f"R{number}" for number in range(SIZE))

    def recognises(self, read):
        """Accept whatever answers."""
        return True

    def read_image(self, read):
        """Read every register."""
        return read(0, BLOCK) + read(BLOCK, BLOCK)

    def drives_nothing(self, image):
        """Drive something always."""
        return False

    def plan(self, old, new, limits):
        """Write what differs."""
        bursts = changed_bursts(old, new, range(SIZE), 0, limits)
        return Plan([Step(bursts)] if bursts else [], new)


class Chip:
    """A client of a bus that shows images that do not change by themselves."""

    def __init__(self, bus, address):
        """Join the bus."""
        pacer = Pacer(lambda now: Frame([]), lambda frame: self._image)
        self.schedule = Schedule(
            I2cDevice(bus.adapter.path, address, Memory()), pacer, self
        )
        self.mended = asyncio.Event()
        self._bus = bus
        self._image = bytes(SIZE)
        bus.attach(self.schedule)

    async def show(self, image):
        """Wait until the chip holds an image."""
        self._image = image
        await self._bus.update(self.schedule)

    def fault_changed(self):
        """Note a recovery."""
        if self.schedule.fault is None:
            self.mended.set()

    def needs_check_first(self, update):
        """Ask for no extra checks."""
        return False

    def power_cut_changes_frame(self):
        """Return False: after a power cut, the chip gets the same image again."""
        return False

    def was_reset(self):
        """Note a repair."""
        self.mended.set()
