"""The whole layer, from the pool down, with real threads and a real clock."""

import asyncio

import pytest

from custom_components.nxp_led.lib.errors import Cause
from custom_components.nxp_led.lib.i2c.adapter import Adapter
from custom_components.nxp_led.lib.i2c.pool import BusPool

from . import stub
from .chip import SIZE, Chip
from .helpers import PATIENCE, fails_with
from .stub import CHIP, NO_CHIP, OTHER_CHIP

pytestmark = pytest.mark.usefixtures("stub_adapter")

RISING = bytes(range(1, SIZE + 1))
FALLING = RISING[::-1]


@pytest.fixture
async def bus():
    bus = await BusPool().acquire(stub.PATH)
    yield bus
    for schedule in bus._schedules:  # noqa: SLF001
        bus.detach(schedule)
    await bus.release()


async def test_symlink_shares_the_bus_and_the_last_user_closes_it(tmp_path):
    symlink = tmp_path / "leds"
    symlink.symlink_to(stub.PATH)
    pool = BusPool()
    bus = await pool.acquire(str(symlink))
    assert await pool.acquire(stub.PATH) is bus
    assert await bus.run(lambda adapter: adapter.answers(CHIP))
    assert bus.adapter.name == stub.NAME

    await bus.release()
    assert bus.adapter.is_open
    await bus.release()
    assert not bus.adapter.is_open


async def test_images_longer_than_a_block_reach_two_chips(bus):
    first, second = Chip(bus, CHIP), Chip(bus, OTHER_CHIP)
    await asyncio.gather(first.show(RISING), second.show(FALLING))
    assert stub.peek(CHIP, 0, SIZE) == RISING
    assert stub.peek(OTHER_CHIP, 0, SIZE) == FALLING


async def test_changed_register_is_put_right(bus):
    chip = Chip(bus, CHIP)
    await chip.show(RISING)
    stub.poke(CHIP, 40, 0)
    await asyncio.wait_for(chip.mended.wait(), PATIENCE)
    assert stub.peek(CHIP, 0, SIZE) == RISING


async def test_missing_chip_does_not_stop_its_neighbour(bus):
    missing, present = Chip(bus, NO_CHIP), Chip(bus, CHIP)
    failure, success = await asyncio.gather(
        missing.show(FALLING), present.show(RISING), return_exceptions=True
    )
    assert failure.cause is Cause.NO_ANSWER
    assert success is None
    assert stub.peek(CHIP, 0, SIZE) == RISING


async def test_chip_is_left_alone_until_its_kernel_driver_goes(bus):
    chip = Chip(bus, CHIP)
    stub.bind_driver(CHIP)
    with fails_with(Cause.KERNEL_DRIVER):
        await chip.show(RISING)
    assert stub.peek(CHIP, 0, SIZE) == bytes(SIZE)

    stub.unbind_driver(CHIP)
    await asyncio.wait_for(chip.mended.wait(), PATIENCE)
    assert stub.peek(CHIP, 0, SIZE) == RISING


async def test_adapter_that_comes_back_gets_what_was_last_asked_for(bus):
    chip = Chip(bus, CHIP)
    await chip.show(RISING)
    # Unlike a USB adapter, the stub cannot be removed while it is open.
    await bus.run(Adapter.close)
    stub.unplug()
    with fails_with(Cause.BUS_MISSING):
        await chip.show(FALLING)

    stub.plug()
    await asyncio.wait_for(chip.mended.wait(), PATIENCE)
    assert stub.peek(CHIP, 0, SIZE) == FALLING
