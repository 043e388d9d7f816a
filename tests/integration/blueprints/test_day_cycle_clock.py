"""The day cycle on a host whose clock is put right, as a Pi's is once it is online."""

import pytest

from .house import AUTOMATION
from .tank import percent

LONG_DAY = {"dawn_minutes": 120, "dusk": "19:00:00", "dusk_minutes": 120}


@pytest.mark.parametrize("online_after", [2, 100, 400])
@pytest.mark.parametrize(
    ("cut", "really", "time", "expected"),
    [
        ("19:10", "16 02:00", "02:02", 0),
        ("19:10", "15 19:58", "20:00", 40),
        ("19:10", "16 08:28", "08:30", 20),
        ("08:10", "15 12:00", "12:02", 80),
        ("08:10", "16 02:00", "02:02", 0),
    ],
)
async def test_a_boot_with_the_old_time(
    bench, tank, set_time, online_after, cut, really, time, expected
):
    await tank.start(cut, **LONG_DAY)
    await tank.automation.restart(tank.board, meanwhile=tank.board.chip.power_cycle)
    await bench.wait(online_after)
    frames = bench.film(tank.board)
    set_time(f"2027-01-{really}")
    assert await tank.at(time) == percent(expected)
    if not expected:
        assert max(duties[0] for _, duties in frames) < frames[0][1][0] + 0.02


@pytest.mark.parametrize("other_chip_away", [False, True])
@pytest.mark.parametrize(
    ("really", "time", "expected"),
    [("16 02:00", "02:02", 0), ("15 19:58", "20:00", 40)],
)
async def test_a_correction_during_a_dusk(
    bench, tank, set_time, other_chip_away, really, time, expected
):
    other = await bench.add("pca9633", address=0x63, name="Other")
    other.chip.connected = not other_chip_away
    await bench.wait(15)
    await tank.start("19:28", lights=[tank.light, other.channel(0)], **LONG_DAY)
    await tank.at("19:34")
    set_time(f"2027-01-{really}")
    assert await tank.at(time) == percent(expected)


async def test_a_correction_by_day_leaves_a_light_that_was_set_by_hand(
    bench, tank, set_time
):
    await tank.start("09:55", **LONG_DAY)
    await bench.on(tank.light, brightness_pct=20)
    await tank.at("10:04")
    last_run = bench.attributes(AUTOMATION)["last_triggered"]
    set_time("2027-01-15 14:00")
    assert await tank.at("14:05") == percent(20)
    assert bench.attributes(AUTOMATION)["last_triggered"] == last_run


async def test_running_the_actions_by_hand_catches_up(bench, tank):
    await tank.start("08:12")
    await bench.off(tank.light)
    data = {"entity_id": AUTOMATION}
    await bench.hass.services.async_call("automation", "trigger", data)
    assert await tank.at("08:13:30") == percent(80)
