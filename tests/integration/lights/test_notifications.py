"""What a notification shows, and what goes on underneath it."""

import asyncio

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import group, perceptual, pin, writes
from .test_blink import rhythm

LAMP = "light.lamp"
RED, GREEN, BLUE = ({"color_name": name} for name in ("red", "lime", "blue"))


@pytest.fixture
async def board(bench):
    return await bench.add("pca9685", group("RGB"))


async def notify(bench, name=None, target=LAMP, **fields):
    named = {} if name is None else {"notification_id": name}
    await bench.call("nxp_led.notify", target, **named, **fields)


async def dismiss(bench, name=None, target=LAMP):
    named = {} if name is None else {"notification_id": name}
    await bench.call("nxp_led.dismiss", target, **named)


def listed(bench, light=LAMP):
    return bench.attributes(light)["notifications"]


@pytest.mark.parametrize("model", MODELS)
async def test_it_covers_a_light_that_is_off_in_one_transfer(bench, model):
    board = await bench.add(model)
    light = board.channel(1)
    await notify(bench, target=light)
    assert board.chip.duties[:2] == approx([0, 1], abs=1 / 256)
    assert len(writes(board.adapter)) == 1
    assert (bench.state(light), listed(bench, light)) == ("off", ["default"])
    await dismiss(bench, "default", light)
    assert (board.lit(), listed(bench, light)) == (set(), [])


@pytest.mark.parametrize("model", MODELS)
async def test_a_blinking_one_takes_one_transfer_too(bench, model):
    board = await bench.add(model)
    await notify(bench, target=board.channel(1), effect="blink_slow")
    assert len(writes(board.adapter)) == 1
    frames = bench.film(board)
    await bench.wait(3)
    assert board.chip.pins[1].blink or len(frames) > 2


async def test_the_highest_shows_and_among_equals_the_newest(bench, board):
    await notify(bench, "door", **GREEN)
    await notify(bench, "leak", priority=90, **RED)
    await notify(bench, "washing", **BLUE)
    assert (board.lit(), listed(bench)) == ({0}, ["leak", "washing", "door"])
    await dismiss(bench, "washing")
    await dismiss(bench, "never sent")
    assert board.lit() == {0}
    await dismiss(bench, "leak")
    assert board.lit() == {1}
    await notify(bench, "door", **BLUE)
    assert (board.lit(), listed(bench)) == ({2}, ["door"])
    await notify(bench, "leak", **RED)
    await dismiss(bench)
    assert (board.lit(), listed(bench)) == (set(), [])


async def test_the_lights_own_state_goes_on_underneath(bench, hass, board):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.on(LAMP, brightness=10, **BLUE)
    await notify(bench, **RED)
    frames = bench.film(board)
    await bench.call("scene.create", scene_id="before", snapshot_entities=[LAMP])
    await bench.off("all")
    await bench.on(board.channel(1))
    await bench.call("scene.turn_on", "scene.before")
    await bench.on(LAMP, brightness=210, transition=20)
    await bench.wait(10)
    assert len(frames) == 1
    await dismiss(bench)
    assert board.chip.duties[:3] == approx([0, 0, perceptual(110)], abs=0.002)


async def test_without_a_colour_it_follows_the_lights_own(bench, board):
    await bench.on(LAMP, brightness=5, **BLUE)
    await notify(bench)
    assert board.chip.duties[:3] == [0, 0, 1]
    await bench.on(LAMP, transition=2, **RED)
    await bench.wait(1)
    assert board.lit() == {0, 2}
    await bench.wait(1.1)
    assert board.chip.duties[:3] == [1, 0, 0]
    await bench.on(board.channel(1), brightness=5)
    assert board.chip.duties[:3] == approx([1, 1, 0], abs=0.01)


@pytest.mark.parametrize("change", [{"transition": 5}, {"effect": "colorloop"}])
async def test_a_light_that_has_faded_out_lends_the_colour_that_it_keeps(
    bench, board, change
):
    await bench.on(LAMP, **RED)
    await bench.on(LAMP, **BLUE, **change)
    await bench.wait(2)
    await bench.off(LAMP, transition=1)
    await bench.wait(9)
    await notify(bench)
    assert board.chip.duties[:3] == [0, 0, 1]


@pytest.mark.parametrize(
    ("letters", "fields", "duties"),
    [
        ("CW", {"color_name": "orange"}, [0, 1]),
        ("CW", {"color_temp_kelvin": 9000, "effect": "colorloop"}, [1, 0]),
        ("RGBW", {"rgb_color": "#ffffff", "brightness_pct": "50 %"}, [0, 0, 0, 0.186]),
    ],
)
async def test_a_light_does_its_best(bench, letters, fields, duties):
    board = await bench.add("pca9685", group(letters))
    await notify(bench, target=[LAMP, board.channel(9)], **fields)
    await bench.wait(1)
    assert board.chip.duties[: len(letters)] == approx(duties, abs=0.001)
    assert board.chip.duties[9] == approx(max(duties), abs=0.001)


@pytest.mark.parametrize("dark", [{"brightness_pct": 0}, {"color_name": "black"}])
async def test_it_can_keep_a_light_dark(bench, board, dark):
    await bench.on(LAMP)
    await notify(bench, duration=60, **dark)
    await bench.wait(59)
    assert (board.lit(), bench.state(LAMP)) == (set(), "on")
    await bench.wait(1)
    assert board.lit() == {0, 1, 2}


@pytest.mark.parametrize(
    ("fields", "lit", "count"),
    [
        ({"count": 3}, 0.5, 3),
        ({"count": 4, "effect": "Blink fast"}, 1 / 6, 4),
        ({"period": 2, "duty": 10, "duration": "6 s"}, 0.2, 3),
        ({"count": 100, "duration": 2}, 0.5, 2),
    ],
)
async def test_a_count_or_a_duration_ends_it(bench, fields, lit, count):
    board = await bench.add("pca9633")
    frames = bench.film(board)
    await notify(bench, target=board.channel(0), **fields)
    await bench.wait(10)
    assert rhythm(frames, 0)[0] == approx([lit] * count, abs=0.001)
    assert (board.lit(), listed(bench, board.channel(0))) == (set(), [])


async def test_its_time_runs_while_it_is_covered(bench, board):
    await notify(bench, "long", duration=10, **GREEN)
    await notify(bench, "short", duration=2, **BLUE)
    await notify(bench, "top", priority=51, duration=5, **RED)
    await bench.wait(3)
    assert (board.lit(), listed(bench)) == ({0}, ["top", "long"])
    await bench.wait(3)
    assert (board.lit(), listed(bench, board.all)) == ({1}, ["long"])
    await bench.wait(4)
    assert (board.lit(), listed(bench)) == (set(), [])


async def test_the_same_endless_one_again_changes_nothing(bench, hass, board):
    await notify(bench, "old", **GREEN)
    await notify(bench, "slow", period=20, **RED)
    await bench.wait(11)
    state = hass.states.get(LAMP)
    await notify(bench, "slow", period=20, **RED)
    await notify(bench, "old", **GREEN)
    assert board.lit() == set()
    assert hass.states.get(LAMP) is state


@pytest.mark.parametrize("model", ["pca9632", "pca9626", "pca9532"])
async def test_an_endless_blink_runs_in_the_chip(bench, model):
    board = await bench.add(model)
    await bench.on(board.channel(0), effect="blink_slow")
    await notify(bench, target=board.channel(0), effect="blink_fast")
    assert board.chip.pins[0].blink.period == approx(1 / 3, rel=0.01)
    board.adapter.transfers.clear()
    await bench.wait(30)
    assert writes(board.adapter) == []


@pytest.mark.parametrize("underneath", ["candle", "chase", "blink"])
async def test_a_steady_one_needs_no_frames(bench, underneath):
    board = await bench.add("pca9685")
    await bench.on(board.all, effect=underneath, transition=60)
    await notify(bench, target=board.all)
    assert board.lit() == set(range(16))
    assert board.entry.runtime_data.schedule.pacer.due == float("inf")


async def test_its_effect_runs(bench, board):
    await notify(bench, effect="breathe", **RED)
    frames = bench.film(board)
    await bench.wait(4)
    reds = [duties[0] for _, duties in frames]
    assert (min(reds), max(reds)) == approx((perceptual(0.15 * 255), 1), abs=0.002)


async def test_a_flash_ranks_as_one_of_the_default_priority(bench, board):
    await notify(bench, "door", **GREEN)
    await bench.on(LAMP, flash="short", **BLUE)
    assert (board.lit(), listed(bench)) == ({2}, ["door"])
    await notify(bench, "leak", priority=51, **RED)
    await bench.on(LAMP, flash="short", **BLUE)
    assert board.lit() == {0}


async def test_a_wire_is_found_even_under_an_alarm(bench, board):
    await notify(bench, priority=100, **RED)
    await board.entry.runtime_data.async_identify(2)
    assert board.lit() == {2}
    board.entry.runtime_data.async_end_identify()
    await bench.settle()
    assert board.lit() == {0}


async def test_a_groups_covers_its_channels_only_with_a_higher_priority(bench, board):
    await notify(bench, "green", board.channel(1))
    await notify(bench, "red", **RED)
    assert board.lit() == {0, 1}
    await notify(bench, "red", priority=60, **RED)
    assert board.lit() == {0}
    await bench.off(LAMP)
    await dismiss(bench, "red")
    assert board.lit() == {1}


async def test_the_limits_apply_and_the_sensor_counts_it(bench):
    lamp = group("RGB", max_output=50, channel_current=100)
    board = await bench.add("pca9685", lamp, layout="none", max_current=75)
    await notify(bench, **RED)
    assert board.chip.duties[0] == 0.5
    await notify(bench, color_name="white", duration=5)
    assert board.chip.duties[:3] == [0.25] * 3
    assert bench.state("sensor.chip_led_current") == "75.0"
    await bench.call("number.set_value", "number.chip_master_dimmer", value=50)
    assert board.chip.duties[0] == approx(perceptual(127.5) / 2, abs=0.001)
    await bench.wait(5)
    assert bench.state("sensor.chip_led_current") == "0.0"


async def test_a_supply_goes_on_for_it(bench):
    board = await bench.add("pca9685", group("RGB"), pin(15, "supply", off_delay=3))
    await notify(bench, duration=5)
    await bench.wait(7.9)
    assert (board.high(15), bench.state("binary_sensor.supply")) == (1, "on")
    await bench.wait(0.2)
    assert (board.high(15), bench.state("binary_sensor.supply")) == (0, "off")


async def test_a_sleeping_chip_wakes(bench):
    board = await bench.add("pca9633", group("RGB"), sleep_when_dark=True)
    await bench.wait(6)
    assert board.chip.registers[0] & 0x10
    await notify(bench, **RED)
    await bench.wait(60)
    assert board.lit() == {0}
    await dismiss(bench)
    await bench.wait(6)
    assert board.chip.registers[0] & 0x10


async def test_the_state_carries_the_calls_context(bench, hass, board):
    context = Context()
    await hass.services.async_call(
        "nxp_led", "notify", {"entity_id": LAMP}, True, context
    )
    assert hass.states.get(LAMP).context is context


@pytest.mark.parametrize(
    ("typed", "kept"), [(7, "7"), (" Leak ", "Leak"), ("<b>{x}" + "é" * 58,) * 2]
)
async def test_an_id_stays_text(bench, board, typed, kept):
    await notify(bench, typed)
    assert listed(bench) == [kept]
    await dismiss(bench, kept)
    assert board.lit() == set()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"notification_id": "x" * 65}, "a text of 1 to 64 characters"),
        ({"notification_id": " "}, "a text of 1 to 64 characters"),
        ({"notification_id": ["a"]}, "a text of 1 to 64 characters"),
        ({"notification_id": "\ud800"}, "a text of 1 to 64 characters"),
        ({"priority": 101}, "priority must be a whole number from 0 to 100"),
        ({"effect": "chase"}, 'effect must be one of off, blink, .*, not "chase"'),
        ({"color_name": "blurple"}, 'no color called "blurple"'),
        ({"color_name": "red", "rgb_color": [1, 2, 3]}, "in one way only"),
        ({"duration": 0}, "duration must be"),
        ({"count": 0}, "count must be"),
    ],
)
async def test_bad_input_changes_nothing(bench, board, fields, message):
    with pytest.raises(ServiceValidationError, match=message):
        await bench.call("nxp_led.notify", LAMP, **fields)
    assert (board.adapter.transfers, listed(bench)) == ([], [])


async def test_an_empty_id_does_not_dismiss_all(bench, board):
    await notify(bench, "leak")
    with pytest.raises(ServiceValidationError):
        await dismiss(bench, "")
    assert listed(bench) == ["leak"]


async def test_a_light_holds_32(bench, board):
    outcomes = await asyncio.gather(
        *(notify(bench, f"cause {n}", **RED) for n in range(33)), return_exceptions=True
    )
    assert outcomes.count(None) == len(listed(bench)) == 32
    with pytest.raises(ServiceValidationError, match=r"light\.lamp already has 32"):
        await notify(bench, "one more", [board.channel(5), LAMP])
    await notify(bench, "cause 0", **BLUE)
    assert board.lit() == {2}


async def test_a_notification_makes_no_neighbour_brighter(bench):
    board = await bench.add("pca9533")
    await bench.on(board.channel(0), brightness=60)
    await bench.on(board.channel(1), brightness=150)
    before = board.chip.duties[1]
    await notify(bench, target=board.channel(2), brightness_pct=80)
    assert board.chip.duties[1] <= before
