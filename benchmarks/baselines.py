"""What the integration is compared with: the floor, and a bare library."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
import time
from typing import Any, override

from homeassistant.components.light import DATA_COMPONENT, ColorMode, LightEntity
from pca9632.controller import Controller
from smbus2 import SMBus

from custom_components.nxp_led.i2c.pacing import FRAME

from .rig import Rig

PWM0_ONWARD = 0x82


class FloorLight(LightEntity):
    """The least that a light can do: one block write in the executor."""

    _attr_color_mode = ColorMode.RGBW
    _attr_should_poll = False

    def __init__(self, smbus: SMBus, address: int) -> None:
        """Be light.floor."""
        self.entity_id = "light.floor"
        self._attr_supported_color_modes = {ColorMode.RGBW}
        self._smbus = smbus
        self._address = address

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Write the colour as it is."""
        color = kwargs["rgbw_color"]
        await self.hass.async_add_executor_job(
            self._smbus.write_i2c_block_data, self._address, PWM0_ONWARD, color
        )
        self._attr_is_on, self._attr_rgbw_color = True, color
        self.async_write_ha_state()


def spare_chip(rig: Rig, model: str) -> int:
    """Connect a chip that the integration does not know, and return its address."""
    return rig.adapter.add_chip(model, 0x10 + len(rig.adapter.devices)).address


async def add_floor_light(rig: Rig, smbus: SMBus) -> None:
    """Add light.floor, on a chip of its own."""
    light = FloorLight(smbus, spare_chip(rig, "pca9633"))
    await rig.hass.data[DATA_COMPONENT].async_add_entities([light])


@contextmanager
def library(rig: Rig) -> Iterator[Any]:
    """Yield the pca9632 package's controller, on a chip of its own."""
    controller = Controller(spare_chip(rig, "pca9632"), rig.adapter.number)
    # It does not wait for the oscillator by itself.
    time.sleep(0.001)
    yield controller
    controller.bus.close()


async def floor_frames(
    rig: Rig, smbus: SMBus, addresses: list[int], channels: int, count: int
) -> float:
    """Push ready-made frames, an executor job a chip, and return the CPU a frame."""
    frames = [[number] * channels for number in range(count)]
    start, cpu = time.monotonic(), rig.cpu()
    for number, frame in enumerate(frames, 1):
        await asyncio.sleep(start + number * FRAME - time.monotonic())
        for address in addresses:
            await rig.hass.async_add_executor_job(
                smbus.write_i2c_block_data, address, PWM0_ONWARD, frame
            )
    return (rig.cpu() - cpu) / count


def library_frames(rig: Rig, controller: Any, count: int) -> float:
    """Push ready-made frames from a plain loop, and return the CPU a frame."""
    frames = [[number] * 4 for number in range(count)]
    cpu = rig.cpu()
    for frame in frames:
        time.sleep(FRAME)
        controller.set_leds(frame)
    return (rig.cpu() - cpu) / count
