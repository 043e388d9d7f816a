"""A colour lamp on a chip, made of the product's library alone."""

import asyncio

from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.chip import Settings
from custom_components.nxp_led.lib.chips.frame import Frame
from custom_components.nxp_led.lib.color.curves import LinearCurve
from custom_components.nxp_led.lib.color.mixer import Leds, Mixer
from custom_components.nxp_led.lib.color.values import Color, Kind, Mode
from custom_components.nxp_led.lib.i2c.device import I2cDevice
from custom_components.nxp_led.lib.i2c.pacing import Pacer
from custom_components.nxp_led.lib.i2c.schedule import Schedule
from custom_components.nxp_led.lib.lights.effects import EffectClock
from custom_components.nxp_led.lib.lights.light import Light
from custom_components.nxp_led.lib.lights.painting import Layer, paint
from custom_components.nxp_led.lib.lights.state import Command


def encoder(model):
    """Return the product's encoder for a model, with its default wiring."""
    return MODELS[model].chip(Settings(driver=MODELS[model].family.default_driver))


class Lamp:
    """Red, green and blue on the first three channels, with duties in proportion."""

    def __init__(self, bus, model, address):
        """Join the bus, and write nothing yet."""
        self.masked = 0
        """The channels that a chase has dark."""
        self._bus = bus
        self._encoder = encoder(model)
        mixer = Mixer(Leds(Kind.RGB), LinearCurve(), lambda _kelvin: (255, 255, 255))
        self._light = Light(
            "lamp",
            range(3),
            mixer,
            EffectClock(),
            led_scales=(1.0, 1.0, 1.0),
            transition=0.0,
            subentry_id=None,
            settings=None,
        )
        self.schedule = Schedule(
            I2cDevice(bus.adapter.path, address, self._encoder),
            Pacer(self._render, self._encoder.encode),
            self,
        )
        bus.attach(self.schedule)

    async def redraw(self):
        """Wait until the chip shows the lamp as it is."""
        await self._bus.update(self.schedule)

    async def turn_on(self, rgb, brightness=255, transition=0):
        """Set a colour, or start a fade to it."""
        now = asyncio.get_running_loop().time()
        command = Command(True, brightness, Color(Mode.RGB, rgb), transition=transition)
        self._light.obey(command, now, now, False)
        await self.redraw()

    def _render(self, now):
        frame = Frame([0.0] * self._encoder.model.channels, masked=self.masked)
        paint(frame, Layer(self._light, self._light.bits), 1.0, now)
        return frame

    def needs_check_first(self, update):
        """Ask for no extra checks."""
        return False

    def power_cut_changes_frame(self):
        """Return False: after a power cut, the lamp shows the same frame again."""
        return False

    def fault_changed(self):
        """Do nothing: the tests read `schedule.fault`."""

    was_reset = found_dark = fault_changed
