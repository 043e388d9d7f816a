"""The day cycle blueprint."""

from itertools import pairwise

from homeassistant.util import dt as dt_util
import pytest

from .house import AUTOMATION, add_helper, outage, reload
from .tank import percent


@pytest.mark.parametrize("night", [0, 10])
async def test_up_hold_and_down(bench, tank, night):
    await tank.start(night_brightness=night)
    frames = bench.film(tank.board)
    half = (80 + night) / 2
    for time, expected in {
        "07:59:59": night,
        "08:05": half,
        "08:10:01": 80,
        "08:19:59": 80,
        "08:25": half,
        "08:30:01": night,
        "08:40": night,
    }.items():
        assert await tank.at(time) == percent(expected), time
    assert bench.state(tank.light) == ("on" if night else "off")
    assert max(abs(b[0] - a[0]) for (_, a), (_, b) in pairwise(frames)) < 0.005


async def test_the_defaults(bench, automate, set_time):
    board = await bench.add("pca9633")
    set_time("2027-01-15 19:28")
    await automate("day_cycle", lights=[board.channel(0)])
    await bench.wait(120)
    assert board.chip.duties[0] == percent(50)


@pytest.mark.parametrize(
    ("start", "time", "expected"),
    [("08:01", "08:05", 40), ("08:12", "08:14", 80), ("08:23", "08:25", 40)],
)
async def test_starting_late(tank, start, time, expected):
    await tank.start(start)
    assert await tank.at(time) == percent(expected)


# When an interruption begins, its seconds, a later time, and the percentage by then.
INTERRUPTIONS = [
    ("07:59:59", 2, "08:05", 40),
    ("07:59:30", 180, "08:05", 40),
    ("08:01", 120, "08:05", 40),
    ("07:59:30", 720, "08:13", 80),
    ("08:12", 60, "08:14", 80),
    ("08:19", 240, "08:25", 40),
    ("08:05", 1080, "08:25", 40),
    ("08:19", 720, "08:32", 0),
]


@pytest.mark.parametrize(("begin", "seconds", "time", "expected"), INTERRUPTIONS)
async def test_an_outage(bench, tank, begin, seconds, time, expected):
    await tank.start()
    await tank.at(begin)
    await outage(bench, tank.board, seconds)
    assert await tank.at(time) == percent(expected)
    assert tank.automation.runs == 0


@pytest.mark.parametrize(("begin", "seconds", "time", "expected"), INTERRUPTIONS)
async def test_a_power_cut(bench, tank, begin, seconds, time, expected):
    # With this option the integration resumes no fade, so it is all up to the cycle.
    await bench.set_options(tank.board, on_start="off" if expected else "on")
    await tank.start()
    await tank.at(begin)
    await tank.automation.restart(tank.board, seconds, tank.board.chip.power_cycle)
    assert await tank.at(time) == percent(expected)


async def test_an_outage_while_catching_up(bench, tank):
    await tank.start()
    await tank.automation.restart(tank.board, after=180)
    await bench.wait(1)
    await outage(bench, tank.board, 30)
    assert await tank.at("08:05") == percent(40)


async def test_a_chip_that_is_away_at_a_restart(bench, tank):
    await tank.start()
    tank.board.chip.connected = False
    await tank.automation.restart(tank.board, after=180)
    await outage(bench, tank.board, 20)
    await reload(bench, tank.board)
    assert await tank.at("08:05") == percent(40)


async def test_a_reload_of_the_chip(bench, tank):
    await tank.start()
    await tank.at("08:02")
    await reload(bench, tank.board)
    assert await tank.at("08:05") == percent(40)


async def test_an_edit_shows_at_once(tank):
    await tank.start("08:12")
    await tank.automation.edit(day_brightness=30)
    assert await tank.at("08:13:20") == percent(30)


async def test_turning_the_automation_on_again_catches_up(bench, tank):
    await tank.start("08:11")
    await bench.call("automation.turn_off", AUTOMATION)
    await bench.off(tank.light)
    assert await tank.at("08:14:30") == 0
    await bench.call("automation.turn_on", AUTOMATION)
    assert await tank.at("08:15:10") == percent(80)


@pytest.mark.parametrize("by_hand", [0, 20])
async def test_a_light_set_by_hand_stays_so_until_dusk(bench, tank, by_hand):
    await tank.start()
    await tank.at("08:03")
    await bench.on(tank.light, brightness_pct=by_hand)
    await outage(bench, tank.board, 30)
    await tank.at("08:12")
    await reload(bench, tank.board)
    await tank.automation.edit()
    tank.board.chip.power_cycle()
    assert await tank.at("08:19:50") == percent(by_hand)
    await outage(bench, tank.board, 15)
    assert await tank.at("08:25") == percent(by_hand / 2)
    assert await tank.at("08:31") == 0


async def test_dawn_takes_over_a_light_that_was_set_by_hand(bench, tank):
    await tank.start()
    await bench.on(tank.light, brightness_pct=40)
    assert await tank.at("08:05") == percent(60)


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize(
    ("dawn", "dusk", "expected"),
    [("23:57:00", "08:00:00", 64), ("16:00:00", "23:57:00", 16)],
)
async def test_across_midnight(tank, dawn, dusk, expected, restart):
    await tank.start("23:55", dawn=dawn, dusk=dusk)
    if restart:
        await tank.automation.restart(tank.board, after=300)
    assert await tank.at("00:05") == percent(expected)


async def test_a_dawn_that_is_too_long_ends_at_dusk(tank):
    await tank.start(dawn_minutes=600)
    assert await tank.at("08:10") == percent(40)
    assert await tank.at("08:25") == percent(40)


# In the tests' time zone, 02:00 becomes 03:00 on SPRING, and 01:00 on AUTUMN.
SPRING, AUTUMN = "2027-03-14", "2027-11-07"


async def test_a_dawn_that_the_clocks_skip_comes_an_hour_later(tank):
    await tank.start("01:58", SPRING, dawn="02:05:00")
    assert await tank.at("03:04") == 0
    assert await tank.at("03:10") == percent(40)


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize("day", [SPRING, AUTUMN])
async def test_a_dawn_keeps_its_length_when_the_clocks_change(
    bench, tank, day, restart
):
    await tank.start("01:55", day, dawn="01:57:00")
    if restart:
        await tank.automation.restart(tank.board, after=290)
    else:
        await bench.wait(290)
    await bench.wait(60)
    assert tank.board.chip.duties[0] == percent(40)


async def test_an_hour_that_comes_twice_has_one_dawn(bench, tank):
    await tank.start("01:50", AUTUMN, dawn="01:05:00")
    await bench.off(tank.light)
    await bench.wait(1200)
    assert (dt_util.now().hour, dt_util.now().minute) == (1, 11)
    assert tank.board.lit() == set()


async def test_a_clock_that_was_behind_is_put_right(bench, tank, set_time):
    await tank.start("07:00")
    set_time("2027-01-15 08:12")
    await bench.wait(70)
    assert tank.board.chip.duties[0] == percent(80)


async def test_an_edit_after_the_clock_was_put_back(bench, tank, set_time):
    await tank.start("08:12")
    set_time("2027-01-15 07:00")
    await tank.automation.edit(night_brightness=10)
    assert await tank.at("07:00:10") == percent(10)


@pytest.mark.parametrize("away", [[1], [0, 1]])
async def test_each_chip_of_a_helper_catches_up_by_itself(bench, tank, away):
    boards = [tank.board, await bench.add("pca9633", address=0x63, name="Other")]
    helper = await add_helper(bench, *(board.channel(0) for board in boards))
    await tank.start(lights=[helper])
    for number in away:
        boards[number].chip.connected = False
    await tank.at("08:02")
    tank.board.chip.connected = True
    assert await tank.at("08:03") == percent(24)
    await bench.off(tank.light)
    boards[1].chip.connected = True
    assert await tank.at("08:05") == 0
    assert boards[1].chip.duties[0] == percent(40)
