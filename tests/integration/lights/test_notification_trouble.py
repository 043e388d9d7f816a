"""Notifications through restarts, edits, outages and power cuts."""

import pytest
from pytest import approx

from ..bench import group, light
from ..pins.pumps import pass_time
from .test_notifications import BLUE, GREEN, LAMP, RED, dismiss, listed, notify


@pytest.fixture
async def board(bench, wall_clock):
    return await bench.add("pca9633", group("RGB"))


async def stop(bench):
    bench.hass.bus.async_fire("homeassistant_stop")
    await bench.settle()


@pytest.mark.parametrize(
    "trouble", ["reload", "restart", "crash", "edit", "power cut", "on_start"]
)
async def test_endless_ones_outlast_it(bench, board, hass_storage, trouble):
    await notify(bench, "door", **GREEN)
    await notify(bench, "washing", **BLUE)
    await notify(bench, "leak", priority=90, period=2, duty=25, **RED)
    await bench.wait(4)
    match trouble:
        case "crash":
            board.chip.power_cycle()
            await bench.crash(board, hass_storage)
        case "edit":
            await bench.edit_part(board, "Lamp", curve="linear")
        case "power cut":
            board.chip.power_cycle()
            await bench.wait(11)
        case "on_start":
            await bench.set_options(board, on_start="off")
            await bench.restart(board)
        case _:
            await getattr(bench, trouble)(board)
    assert (board.lit(), listed(bench)) == ({0}, ["leak", "washing", "door"])
    blink = board.chip.pins[0].blink
    assert (blink.period, blink.duty) == (2, 0.25)
    await dismiss(bench, "leak")
    assert (board.lit(), bench.state(LAMP)) == ({2}, "off")


@pytest.mark.parametrize(("down_for", "lit"), [(20, {0}), (51, set())])
async def test_a_timed_one_runs_on_by_the_clock(bench, board, down_for, lit):
    await notify(bench, duration=60, **RED)
    await bench.wait(10)
    await bench.restart(board, after=down_for)
    assert board.lit() == lit
    await bench.wait(30.1)
    assert (board.lit(), listed(bench)) == (set(), [])


async def test_one_that_has_ended_stays_away_if_the_clock_starts_behind(
    bench, board, hass_storage, wall_clock
):
    await notify(bench, duration=60, **RED)
    await bench.wait(65)
    wall_clock.ahead = -3600
    await bench.crash(board, hass_storage)
    assert board.lit() == set()


async def test_a_stop_leaves_only_an_endless_one_and_leaves_it_lit(bench, board):
    await notify(bench, "door", period=60, **GREEN)
    await notify(bench, "bell", priority=99, duration=600, **RED)
    await notify(bench, "bell", board.channel(3), count=1000)
    await bench.wait(45.1)
    await stop(bench)
    assert board.lit() == {1}


async def test_a_reload_keeps_the_phase(bench, board):
    await notify(bench, period=60, **RED)
    await bench.wait(40)
    frames = bench.film(board)
    await bench.reload(board)
    await bench.wait(19)
    assert [any(duties) for _, duties in frames] == [False]


@pytest.mark.parametrize("waiting", [False, True])
async def test_one_that_ended_in_an_outage_never_shows(bench, board, waiting):
    await notify(bench, "leak", **RED)
    board.chip.powered = False
    await bench.wait(11)
    if waiting:
        await bench.restart(board)
    await dismiss(bench, "leak")
    await notify(bench, "bell", duration=5, **GREEN)
    await notify(bench, "door", priority=10, **BLUE)
    await bench.wait(6)
    board.chip.powered = True
    frames = bench.film(board)
    await bench.wait(3)
    await bench.settle()
    assert (board.lit(), listed(bench)) == ({2}, ["door"])
    assert not any(duties[0] or duties[1] for _, duties in frames)


async def test_a_chip_that_was_never_reached_keeps_it_through_a_restart(
    bench, board, hass_storage
):
    board.chip.connected = False
    await bench.hass.config_entries.async_unload(board.entry.entry_id)
    await bench.settle()
    hass_storage.clear()
    await bench.restart(board)
    await notify(bench, "leak", **RED)
    board.chip.connected = True
    await bench.restart(board)
    assert board.lit() == {0}


async def test_one_that_is_sent_during_a_reload_shows(bench, hass, board):
    hass.config_entries.async_schedule_reload(board.entry.entry_id)
    await notify(bench, **RED)
    await bench.settle()
    assert board.lit() == {0}


@pytest.mark.parametrize("what", ["light", "entry", "group"])
async def test_none_stays_that_nobody_could_dismiss(bench, board, what):
    await notify(bench, **RED)
    if what == "light":
        await bench.disable(LAMP)
    elif what == "entry":
        await bench.disable_entry(board)
    else:
        await bench.remove_part(board, board.part("Lamp"))
    assert board.lit() == set()


async def test_it_moves_with_its_light_and_gets_no_brighter_without_it(bench):
    board = await bench.add("pca9685", light(0, max_output=30))
    await notify(bench)
    await bench.edit_part(board, "Lamp", channel=5)
    assert board.lit() == {5}
    await bench.remove_part(board, board.part("Lamp"))
    assert board.chip.duties[5] == approx(0.3, abs=0.005)
    assert board.chip.duties[5] <= 0.3


async def test_no_notification_stays_on_the_chip_that_an_entry_has_left(bench, hass):
    board = await bench.add("pca9633", group("RGB"))
    new = board.adapter.add_chip("pca9633", 0x63, None)
    await notify(bench, **RED)
    hass.config_entries.async_update_entry(
        board.entry, data={**board.entry.data, "address": 0x63}
    )
    await bench.settle()
    assert new.duties[0]
    await bench.call("nxp_led.dismiss", LAMP)
    assert board.lit() == set()


async def test_an_ended_notification_leaves_the_file_during_a_long_fade(
    bench, hass_storage, wall_clock
):
    board = await bench.add("pca9633", group("RGB"))
    await bench.call("nxp_led.fade", board.channel(3), brightness_pct=50, duration=7200)
    await notify(bench, "bell", color_name="red", duration=300)
    await bench.wait(900)
    wall_clock.ahead = -3600
    board.chip.power_cycle()
    await bench.crash(board, hass_storage)
    assert 0 not in board.lit()


async def test_an_entry_that_was_disabled_while_it_waited_comes_back_without_any(bench):
    board = await bench.add("pca9633", group("RGB"))
    await notify(bench, **RED)
    board.chip.connected = False
    await bench.restart(board)
    board.chip.connected = True
    await bench.disable_entry(board)
    await bench.disable_entry(board, False)
    assert (board.lit(), listed(bench)) == (set(), [])


async def test_dismissing_a_new_group_reaches_its_hidden_channel(bench):
    board = await bench.add("pca9633")
    await notify(bench, target=board.channel(1))
    await bench.add_part(board, group("RGB"))
    await bench.call("nxp_led.dismiss", [LAMP, board.all])
    assert board.lit() == set()


async def test_a_doorbell_is_not_written_to_disk(bench, hass_storage, wall_clock):
    board = await bench.add("pca9633", group("RGB"))
    await notify(bench, "bell", count=5)
    await bench.wait(3.5)
    await bench.settle()
    assert "bell" not in str(hass_storage[f"nxp_led.{board.entry.entry_id}"])


@pytest.mark.parametrize("raised", ["before the wait", "during the wait"])
async def test_a_clock_that_is_put_forward_in_a_wait_ends_nothing(
    bench, wall_clock, raised
):
    board = await bench.add("pca9633", group("RGB"))
    if raised == "before the wait":
        await notify(bench, **RED, duration=600)
    board.chip.connected = False
    await bench.reload(board)
    if raised == "during the wait":
        await notify(bench, **RED, duration=600)
    wall_clock.ahead += 5 * 3600
    await pass_time(bench, 40)
    board.chip.connected = True
    await pass_time(bench, 4)
    assert board.lit() == {0}
