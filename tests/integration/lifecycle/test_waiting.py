"""An entry that waits for its chip takes actions as one in an outage does."""

import pytest

from ..bench import group
from ..pins.pumps import pass_time
from .saving.house import stop

LAMP = "light.lamp"


async def begin_to_wait(bench, board):
    board.chip.connected = False
    assert not await bench.restart(board)


@pytest.mark.parametrize("effect", ["marquee", "rainbow", "blink", "breathe"])
async def test_a_fill_ends_what_ran_on_both_chips(bench, effect):
    boards = await bench.add_several(2, "pca9633", group("RGB"))
    row = [LAMP, boards[0].channel(3), "light.lamp_2", boards[1].channel(3)]
    if effect in ("marquee", "rainbow"):
        await bench.call("nxp_led.chase", lights=row, pattern=effect)
    else:
        await bench.on(row, effect=effect)
    await bench.hass.config_entries.async_unload(boards[0].entry.entry_id)
    await begin_to_wait(bench, boards[1])
    await bench.start(boards[0])
    await bench.call("nxp_led.fill", lights=row, percent=0)
    boards[1].chip.connected = True
    await pass_time(bench, 3)
    assert [board.lit() for board in boards] == [set(), set()]
    assert {bench.state(light) for light in row} == {"off"}


async def test_a_stream_of_notifications_is_saved_twice_a_minute(bench, saves):
    board = await bench.add("pca9633", group("RGB"))
    await begin_to_wait(bench, board)
    saves.clear()
    for _ in range(300):
        await bench.call("nxp_led.notify", LAMP, duration=60)
        await bench.wait(1)
    assert 10 <= len(saves) <= 5 + 10


@pytest.mark.parametrize("waiting", [False, True])
@pytest.mark.parametrize("fields", [{}, {"duration": 600}])
async def test_an_alarm_outlasts_a_clean_stop(
    bench, hass_storage, wall_clock, waiting, fields
):
    board = await bench.add("pca9633", group("RGB"))
    if waiting:
        await begin_to_wait(bench, board)
    await bench.call("nxp_led.notify", LAMP, notification_id="leak", **fields)
    await stop(bench)
    saved = hass_storage[f"nxp_led.{board.entry.entry_id}"]["data"]["lights"]
    (notification,) = saved[board.part("Lamp").subentry_id]["notifications"]
    assert notification["id"] == "leak"


async def test_an_edit_during_the_wait_keeps_what_was_asked_before_and_after(bench):
    board = await bench.add("pca9685", group("RGB"))
    await begin_to_wait(bench, board)
    await bench.call("nxp_led.notify", LAMP, color_name="red")
    await bench.edit_part(board, "Lamp", red=7)
    await bench.call("nxp_led.notify", board.channel(9))
    board.chip.connected = True
    await pass_time(bench, 3)
    assert board.lit() == {7, 9}


@pytest.mark.parametrize("hours", [5, -5])
async def test_a_crash_after_a_clock_jump_keeps_the_time_that_was_left(
    bench, hass_storage, wall_clock, hours
):
    board = await bench.add("pca9685")
    await bench.call("nxp_led.notify", board.channel(0), duration=600)
    await bench.call("nxp_led.fade", board.channel(1), duration=600, brightness_pct=50)
    await bench.wait(100)
    wall_clock.ahead = hours * 3600
    await bench.wait(40)
    await bench.crash(board, hass_storage)
    assert bench.attributes(board.channel(1))["brightness"] == pytest.approx(30, abs=2)
    await bench.wait(430)
    assert 0 in board.lit()
    await bench.wait(60)
    assert 0 not in board.lit()
