"""Transfers that take a second to fail keep no pump running."""

import asyncio
import errno

import pytest

from ..bench import pin
from ..bus.test_stuck_bus import seconds_taken
from .pumps import running_pump


def fail_slowly(bench, adapter):
    """Make each failed transfer take a second, as a time-out does."""
    adapter.on_transfer = lambda transfer: transfer.ok or bench.clock.sleep(1)


async def eight_pumps(bench):
    """Return eight boards with running pumps, and a healthy one beside them."""
    pump = pin(0, "output", max_on_time=600)
    boards = await bench.add_several(8, "pca9685", pump, address_from=0x40)
    await bench.call("switch.turn_on", "all")
    healthy = await bench.add("pca9685", pin(0, "output", name="Valve", max_on_time=2))
    await bench.wait(1)
    fail_slowly(bench, healthy.adapter)
    for board in boards:
        board.chip.connected = False
    return boards, healthy


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685", "pcu9656"])
@pytest.mark.parametrize("timeouts", [1, 2, 10])
async def test_timeouts_at_the_limit(bench, model, timeouts):
    board = await running_pump(bench, model, max_on_time=2)
    await bench.wait(1.9)
    board.adapter.transfers.clear()
    board.adapter.fail_next(timeouts, error=errno.ETIMEDOUT)
    fail_slowly(bench, board.adapter)
    while len(board.adapter.transfers) < timeouts:
        await bench.wait(0.1)
    assert board.high(0) == 1
    await bench.wait(2)
    assert board.high(0) == 0


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685", "pcu9656"])
async def test_one_timeout_at_a_stop(bench, hass, model):
    board = await running_pump(bench, model, max_on_time=600)
    board.adapter.fail_next(error=errno.ETIMEDOUT)
    fail_slowly(bench, board.adapter)
    hass.bus.async_fire("homeassistant_stop")
    assert await seconds_taken(bench, hass.async_block_till_done()) < 3
    assert (board.high(0), 1 in board.lit()) == (0, True)


async def test_a_lamp_is_soon_back_after_one_timeout(bench):
    board = await bench.add("pca9633")
    board.adapter.fail_next(error=errno.ETIMEDOUT)
    fail_slowly(bench, board.adapter)
    await asyncio.gather(bench.on(board.all), return_exceptions=True)
    await bench.wait(3)
    assert len(board.lit()) == 4


@pytest.mark.parametrize("waiting", [False, True])
async def test_a_healthy_chip_is_served_beside_eight_slow_ones(bench, hass, waiting):
    boards, healthy = await eight_pumps(bench)
    if waiting:
        reloads = [hass.config_entries.async_reload(b.entry.entry_id) for b in boards]
        await seconds_taken(bench, asyncio.gather(*reloads))
    await bench.wait(30)
    for _ in range(5):
        assert await seconds_taken(bench, bench.on(healthy.channel(1))) < 1.1
        await bench.wait(0.7)
    await seconds_taken(bench, bench.call("switch.turn_on", "switch.valve"))
    await bench.wait(2 + 1.1)
    assert healthy.high(0) == 0

    frames = bench.film(healthy)
    await seconds_taken(bench, bench.off(healthy.channel(1), transition=10))
    await bench.wait(12)
    assert (len(frames) > 150, healthy.lit()) == (True, set())

    hass.bus.async_fire("homeassistant_stop")
    assert await seconds_taken(bench, hass.async_block_till_done()) < 20


async def test_eight_pumps_are_off_within_3_seconds_of_their_return(bench):
    boards, _ = await eight_pumps(bench)
    await bench.wait(60)
    for board in boards:
        board.chip.connected = True
    await bench.wait(2)
    assert [board.high(0) for board in boards] == [0] * 8


async def test_one_call_to_eight_slow_chips_does_not_hold_a_time_limit_up(bench):
    boards, healthy = await eight_pumps(bench)
    await bench.call("switch.turn_on", "switch.valve")
    began, frames = bench.clock.now, bench.film(healthy)
    call = asyncio.gather(bench.on([b.all for b in boards]), return_exceptions=True)
    await seconds_taken(bench, call)
    await bench.wait(3)
    assert healthy.high(0) == 0
    assert frames[1][0] - began < 2 + 3
