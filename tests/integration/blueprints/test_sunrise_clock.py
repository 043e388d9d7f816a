"""The sunrise on a host whose clock is put right, as a Pi's is once it is online."""

import pytest
from pytest import approx

from .sunrise_alarm.bedroom import FRIDAY, Bedroom

MONDAY = "2027-01-18"
both_kinds = pytest.mark.parametrize("alarm", [False, True])


@pytest.fixture
async def room(bench, automate, set_time):
    """Return a bedroom without an automation."""
    return Bedroom(bench, await bench.add("pca9633"), automate, set_time)


async def start(room, time, alarm=False, **inputs):
    """Make a sunrise from 06:30 to 07:00, at some time on Friday."""
    room.set_time(f"{FRIDAY} {time}")
    await room.automate(
        [await room.add_helper("07:00:00")] if alarm else [], minutes=30, **inputs
    )


async def boot(room, really):
    """Cut the power, start with the old time, and then put the clock right."""
    await room.automation.restart(room.board, meanwhile=room.board.chip.power_cycle)
    await room.bench.wait(20)
    room.set_time(really)


@both_kinds
@pytest.mark.parametrize(
    ("really", "time"), [("06:55", "07:00:01"), ("07:30", "07:32")]
)
async def test_a_resumed_sunrise_ends_on_time(room, alarm, really, time):
    await start(room, "06:29", alarm)
    await room.at("06:35")
    await boot(room, f"{FRIDAY} {really}")
    assert await room.at(time) == 1
    assert room.automation.runs == 0


@pytest.mark.parametrize("brightness", [10, 20])
async def test_a_dim_sunrise_ends_on_time_too(room, brightness):
    await start(room, "06:29", brightness=brightness)
    await room.at("06:35")
    await boot(room, f"{FRIDAY} 06:55")
    assert await room.at("07:00:01") == approx(brightness / 100, abs=0.005)


@pytest.mark.parametrize("by_hand", [0, 20])
@pytest.mark.parametrize("after_the_jump", [False, True])
async def test_a_light_that_was_set_by_hand_stays_so(room, by_hand, after_the_jump):
    await start(room, "06:29")
    await room.at("06:35")
    if not after_the_jump:
        await room.bench.on(room.lamp, brightness=by_hand)
    await boot(room, f"{FRIDAY} 06:55")
    await room.at("06:55:30")
    if after_the_jump:
        await room.bench.on(room.lamp, brightness=by_hand)
    assert await room.at("07:01") == by_hand / 255


@both_kinds
async def test_no_sunrise_comes_by_the_old_clock(room, alarm):
    await start(room, "06:25", alarm)
    await boot(room, f"{MONDAY} 02:00")
    assert await room.at("02:15") == 0


@both_kinds
async def test_a_start_that_the_clock_jumps_over(room, alarm):
    await start(room, "06:20", alarm)
    await boot(room, f"{FRIDAY} 06:39:30")
    assert await room.at("06:45") == approx(0.25, abs=0.05)
    # The start time of the old clock is still to come.
    await room.bench.off(room.lamp)
    assert await room.at("06:55") == 0


async def test_a_lamp_that_returns_after_the_jump_stays_off(room):
    await start(room, "06:29")
    room.board.chip.connected = False
    await room.at("06:31")
    room.set_time(f"{MONDAY} 02:00")
    room.board.chip.connected = True
    assert await room.at("02:03") == 0


async def test_making_the_automation_after_the_start_time_lights_nothing(room):
    await start(room, "06:40")
    assert await room.at("06:43") == 0


@both_kinds
async def test_a_jump_before_the_start_counts_too(room, alarm):
    await start(room, "06:29", alarm)
    await room.at("06:35")
    await room.automation.restart(
        room.board,
        meanwhile=room.board.chip.power_cycle,
        starting=lambda: room.set_time(f"{FRIDAY} 06:55"),
    )
    assert await room.at("07:00:01") == 1
