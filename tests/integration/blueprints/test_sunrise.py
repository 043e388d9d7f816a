"""The sunrise blueprint."""

from itertools import pairwise

import pytest
from pytest import approx

from ..bench import group, perceptual
from .house import AUTOMATION, Bulb, add_helper, outage, reload

FRIDAY, SATURDAY = "2027-01-15 06:29", "2027-01-16 06:29"
# A PCA9633's highest duty.
FULL = 255 / 256


async def test_the_sun_rises_from_warm_to_cold(bench, automate, set_time):
    board = await bench.add("pca9685", group("CW"))
    set_time(FRIDAY)
    await automate("sunrise", lights=["light.lamp"])
    await bench.wait(59)
    assert board.lit() == set()

    frames = bench.film(board)
    await bench.wait(2)
    assert board.lit() == {1}
    assert board.chip.duties[1] < 0.001
    await bench.wait(899)
    assert sum(board.chip.duties) == approx(perceptual(128), abs=0.005)
    assert 2700 < bench.attributes("light.lamp")["color_temp_kelvin"] < 3600
    await bench.wait(901)
    assert sum(board.chip.duties) == approx(1, abs=0.001)
    assert bench.attributes("light.lamp")["color_temp_kelvin"] == 4000
    totals = [sum(duties) for _, duties in frames]
    assert max(abs(b - a) for a, b in pairwise(totals)) < 0.005


async def test_no_sunrise_on_other_days(bench, automate, set_time):
    board = await bench.add("pca9633")
    set_time(SATURDAY)
    await automate("sunrise", lights=[board.channel(0)])
    await bench.wait(120)
    assert board.lit() == set()


async def test_a_custom_sunrise_on_a_group_and_a_plain_light(bench, automate, set_time):
    board = await bench.add("pca9685", group("RGB"))
    set_time(SATURDAY)
    await automate(
        "sunrise",
        lights=["light.lamp", board.channel(5)],
        start="06:31:00",
        days=["sat"],
        minutes=1,
        brightness=40,
        start_kelvin=1500,
        end_kelvin=3000,
    )
    await bench.wait(119)
    assert board.lit() == set()
    await bench.wait(62)
    red, green, blue, _, _, white = board.chip.duties[:6]
    assert [red, white] == approx([perceptual(102)] * 2, abs=0.001)
    assert red > green > blue > 0


@pytest.mark.parametrize("channels", [[0], [0, 1]])
async def test_a_sunrise_leaves_a_lit_light_alone(bench, automate, channels):
    board = await bench.add("pca9685")
    await automate("sunrise", lights=[board.channel(n) for n in channels], minutes=1)
    await bench.on(board.channel(0), brightness=100)
    before = board.chip.duties[0]
    frames = bench.film(board)
    await bench.call("automation.trigger", AUTOMATION)
    await bench.wait(61)
    assert {duties[0] for _, duties in frames} == {before}
    assert board.lit() == set(channels)


async def test_turning_off_ends_a_sunrise(bench, automate):
    board = await bench.add("pca9685")
    await automate("sunrise", lights=[board.channel(0)], minutes=1)
    await bench.call("automation.trigger", AUTOMATION)
    await bench.wait(20)
    assert board.lit() == {0}
    await bench.off(board.channel(0))
    await bench.wait(60)
    assert board.lit() == set()


async def test_a_failing_chip_does_not_cancel_the_sunrise(bench, automate):
    bad, good = await bench.add_several(2, "pca9633")
    await automate("sunrise", lights=[bad.channel(0), good.channel(0)], minutes=1)
    bad.chip.connected = False
    await bench.call("automation.trigger", AUTOMATION)
    await bench.wait(62)
    assert good.chip.duties[0] == approx(1, abs=1 / 256)


@pytest.fixture
async def bedroom(bench, automate, set_time):
    """Return a chip and the automation, a minute before a sunrise of five minutes."""
    board = await bench.add("pca9633")
    # Keep the chip's health checks away from the start of the sunrise, or a check
    # would notice an outage before the automation does.
    await bench.wait(3)
    set_time(FRIDAY)
    return board, await automate("sunrise", lights=[board.channel(0)], minutes=5)


@pytest.mark.parametrize(
    ("at", "seconds"), [(-30, 31), (-30, 90), (-0.1, 1), (-0.1, 90), (20, 60)]
)
async def test_an_outage_does_not_delay_the_end(bench, bedroom, at, seconds):
    board, automation = bedroom
    await bench.wait(60 + at)
    await outage(bench, board, seconds)
    await bench.wait(240 - at - seconds)
    assert perceptual(170) < board.chip.duties[0] < perceptual(210)
    assert automation.runs == 0
    await bench.wait(62)
    assert board.chip.duties[0] == FULL


async def test_an_outage_just_after_the_first_glow(bench, bedroom):
    board, _ = bedroom

    def unplug():
        if board.lit():
            board.chip.connected, board.chip.on_change = False, None

    board.chip.on_change = unplug
    await bench.wait(70)
    assert bench.state(board.channel(0)) == "unavailable"
    board.chip.connected = True
    await bench.wait(292)
    assert board.chip.duties[0] == FULL


@pytest.mark.parametrize(("at", "duty"), [(-30, 0), (-0.1, FULL), (20, FULL)])
async def test_after_a_long_outage_only_a_sunrise_that_began_is_finished(
    bench, bedroom, at, duty
):
    board, automation = bedroom
    await bench.wait(60 + at)
    await outage(bench, board, 900)
    await bench.wait(10)
    assert board.chip.duties[0] == duty
    assert automation.runs == 0


async def test_a_lit_light_that_comes_back_is_left_alone(bench, bedroom):
    board, _ = bedroom
    await bench.on(board.channel(0), brightness=1)
    frames = bench.film(board)
    await outage(bench, board, 90)
    await bench.wait(300)
    assert len(frames) == 1


async def test_a_sunrise_that_was_ended_does_not_return(bench, bedroom):
    board, automation = bedroom
    await bench.wait(90)
    await bench.off(board.channel(0))
    frames = bench.film(board)
    await outage(bench, board, 20)
    await bench.wait(5)
    await reload(bench, board)
    await automation.restart(board, after=20)
    await bench.wait(300)
    assert len(frames) == 1


@pytest.mark.parametrize(
    ("at", "seconds", "duty"), [(0, 120, FULL), (90, 60, FULL), (0, 400, 0)]
)
async def test_a_restart(bench, bedroom, at, seconds, duty):
    board, automation = bedroom
    await bench.wait(at)
    await automation.restart(board, after=seconds)
    await bench.wait(10)
    assert board.chip.duties[0] < 0.5
    await bench.wait(max(352 - at - seconds, 0))
    assert board.chip.duties[0] == duty


@pytest.mark.parametrize(("day", "lit"), [("fri", {0}), ("sat", set())])
async def test_a_restart_after_midnight_goes_by_the_day_of_the_start(
    bench, automate, set_time, day, lit
):
    board = await bench.add("pca9685")
    set_time("2027-01-15 23:58")
    automation = await automate(
        "sunrise", lights=[board.channel(0)], start="23:59:00", days=[day]
    )
    await automation.restart(board, after=300)
    await bench.wait(60)
    assert board.lit() == lit


@pytest.mark.parametrize("away", [[], [1], [0, 1]])
async def test_each_light_of_a_helper_has_its_own_sunrise(
    bench, hass, automate, set_time, away
):
    one, two = boards = await bench.add_several(2, "pca9685", address_from=0x40)
    bulb = await Bulb().add(hass) if not away else one.channel(0)
    helper = await add_helper(
        bench, one.channel(0), one.channel(1), two.channel(0), bulb
    )
    await bench.on(one.channel(1), brightness=50)
    set_time(FRIDAY)
    await automate("sunrise", lights=[helper], minutes=2)
    for number in away:
        boards[number].chip.connected = False
    await bench.wait(90)
    for board in boards:
        board.chip.connected = True
        await bench.wait(5)
    await bench.wait(82)
    assert one.chip.duties[:2] == approx([1, perceptual(50)], abs=0.001)
    assert two.chip.duties[0] == 1
    assert not hass.states.is_state("light.bulb", "on")
