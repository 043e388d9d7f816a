"""Sleeping while dark."""

import pytest

from ..bench import writes


@pytest.mark.parametrize("model", ["pca9632", "pca9633", "pcu9656", "pca9685"])
async def test_a_dark_chip_sleeps_and_wakes_for_a_command(bench, model):
    board = await bench.add(model, sleep_when_dark=True)
    await bench.on(board.channel(0))
    await bench.off(board.channel(0), transition=3)
    await bench.wait(7.9)
    assert not board.chip.asleep
    await bench.wait(0.2)
    assert board.chip.asleep

    await bench.wait(60)
    await bench.reload(board)
    assert board.chip.asleep
    await bench.on(board.channel(1))
    assert board.lit() == {1}


async def test_sleep_is_not_taken_for_a_reset(bench):
    board = await bench.add("pca9633", sleep_when_dark=True)
    await bench.wait(60)
    await bench.reload(board)
    await bench.restart(board)
    assert board.chip.asleep
    assert writes(board.adapter) == []


async def test_a_chip_stays_awake_by_default_and_between_slow_blinks(bench):
    default = await bench.add("pca9633")
    blinking = await bench.add(
        "pca9633", address=0x63, name="Other", sleep_when_dark=True
    )
    await bench.call("nxp_led.blink", blinking.channel(0), period=60, duty=1)
    await bench.wait(30)
    assert not default.chip.asleep
    assert not blinking.chip.asleep
