"""Chases over a row, and the chip light's own."""

import colorsys
from itertools import pairwise

from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx
from pytest_homeassistant_custom_component.common import async_capture_events

from ..bench import group, groups, perceptual, writes
from .row import Row


def hues(board, count):
    """Return the hues of the first RGB groups, on a chip with a linear curve."""
    duties = board.chip.duties
    return [colorsys.rgb_to_hsv(*duties[3 * n : 3 * n + 3])[0] for n in range(count)]


def turned(before, after):
    """Return how far a hue has moved, from -0.5 to 0.5."""
    return (after - before + 0.5) % 1 - 0.5


def gaps(hues):
    """Return how far each hue is from the one before it."""
    return [turned(*pair) for pair in pairwise(hues)]


@pytest.mark.parametrize(
    ("pattern", "fields", "steps"),
    [
        ("chase", {}, [{n} for n in range(10)]),
        ("chase", {"reverse": True, "step_time": 60}, [{9 - n} for n in range(10)]),
        ("Marquee", {"step_time": "20 ms"}, [{0, 3, 6, 9}, {1, 4, 7}, {2, 5, 8}]),
        ("wipe", {}, [set(range(n + 1)) for n in range(10)]),
        ("chase_6", {}, [{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}]),
    ],
)
async def test_it_runs_from_the_first_light(bench, row, pattern, fields, steps):
    await bench.call("number.set_value", "number.chip_1_effect_speed", value=3)
    await bench.wait(0.437)
    await row.chase(pattern, **fields)
    step_time = {"20 ms": 0.02}.get(time := fields.get("step_time", 0.1), time)
    assert await row.watch(2 * len(steps), step_time) == steps * 2


async def test_it_shows_in_the_state_and_writes_none_as_it_runs(bench, hass, row):
    await bench.on(row.lights[0], brightness=50)
    await row.chase("alternate")
    assert row.duties[:3] == approx([perceptual(50), 0, 1], abs=1 / 4096)
    assert {bench.attributes(light)["effect"] for light in row.lights} == {"alternate"}
    events = async_capture_events(hass, "state_changed")
    row.boards[0].adapter.transfers.clear()
    await bench.wait(2)
    assert (events, len(writes(row.boards[0].adapter))) == ([], 20)


async def test_the_action_can_give_a_colour_and_a_brightness(bench):
    board = await bench.add("pca9685", *groups("RGB", 2), layout="none")
    fields = {"lights": board.all, "pattern": "chase", "color_name": "Blue"}
    await bench.call("nxp_led.chase", brightness_pct=20, **fields)
    assert board.chip.duties[:6] == approx([0, 0, perceptual(51), 0, 0, 0], abs=0.001)
    assert bench.attributes("light.lamp_1")["effect"] == "chase"
    await bench.call("nxp_led.chase", brightness_pct=0, **fields)
    assert (board.lit(), bench.state(board.all)) == (set(), "off")


@pytest.mark.parametrize("how", ["off and on", "effect off", "blink", "brightness"])
async def test_one_light_leaves_and_the_others_go_on(bench, row, how):
    await row.chase()
    light = row.lights[7]
    if how == "off and on":
        await bench.off(light)
        await bench.on(light)
    elif how == "blink":
        await bench.call("nxp_led.blink", light, period=60)
    else:
        await bench.on(light, **{"effect": "off"} if how == "effect off" else {how: 9})
    steady = set() if how == "brightness" else {7}
    assert await row.watch(10, 0.1) == [{n} | steady for n in range(10)]


async def test_a_dark_light_does_not_light_up_to_fade_out(bench, row):
    await row.chase()
    await bench.off(row.lights, transition=1)
    assert await row.watch(3, 0.4) == [{0}] * 3


async def test_a_scene_leaves_it_running(bench, hass):
    assert await async_setup_component(hass, "scene", {})
    board = await bench.add("pca9633")
    row = Row(bench, [(board, n) for n in (3, 1, 2, 0)])
    await row.chase()
    lights = [*row.lights, board.all]
    await bench.call("scene.create", scene_id="saved", snapshot_entities=lights)
    await bench.on(row.lights, brightness=9)
    await bench.call("scene.turn_on", "scene.saved")
    assert row.duties[0] > 0.99
    assert await row.watch(4, 0.1) == [{0}, {1}, {2}, {3}]


async def test_a_row_and_the_chip_lights_chase_replace_each_other(bench):
    board = await bench.add("pca9633")
    row = Row(bench, [(board, n) for n in (3, 1, 2, 0)])
    await row.chase("wipe")
    await bench.on(board.all, effect="wipe")
    assert board.lit() == {0}
    await row.chase("wipe")
    assert board.lit() == {3}
    await bench.on(row.lights[1], effect="off")
    assert board.lit() == {1, 3}


@pytest.mark.parametrize("trouble", ["reload", "edit", "outage", "restart", "crash"])
async def test_it_goes_on_in_step(bench, hass_storage, wall_clock, row, trouble):
    board = row.boards[1]
    await row.chase(step_time=0.25)
    await bench.wait(4.1)
    match trouble:
        case "edit":
            await bench.set_options(board, curve="linear")
        case "restart":
            await row.restart(between=1.3)
        case "crash":
            wall_clock.ahead = -1234.56
            await bench.crash(board, hass_storage, after=1.3)
        case _:
            await getattr(bench, trouble)(board)
    seen = await row.watch(10, 0.25)
    (at,) = seen[0]
    assert seen == [{(at + n) % 10} for n in range(10)]
    assert bench.attributes(row.lights[9])["effect"] == "chase"


async def test_a_stop_leaves_no_light_masked(bench, hass, row):
    await row.chase()
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert row.duties == [1] * 10


async def test_a_notification_covers_one_place(bench, row):
    await row.chase()
    await bench.call("nxp_led.notify", row.lights[4], duration=0.25)
    assert await row.watch(6, 0.1) == [{0, 4}, {1, 4}, {2, 4}, {3}, {4}, {5}]


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("pattern", ["chase", "marquee", "wipe", "implode_2"])
async def test_a_step_is_3_bytes_for_each_chip_with_chase(bench, pattern, reverse):
    boards = await bench.add_several(2, "pcu9656")
    row = Row(bench, [(board, n) for board in boards for n in range(24)])
    await row.chase(pattern, reverse=reverse)
    await bench.wait(1.05)
    boards[0].adapter.transfers.clear()
    await bench.wait(4.8)
    transfers = boards[0].adapter.transfers
    assert len(transfers) == 48
    assert {transfer.size for transfer in transfers} <= {3, 6}


async def test_the_sensor_gives_the_mean(bench):
    board = await bench.add("pca9685", channel_current=100)
    await Row(bench, [(board, n) for n in range(4)]).chase("wipe")
    assert bench.state("sensor.chip_led_current") == "250.0"


async def test_a_rainbow_spreads_the_hues_and_moves_them_along(bench):
    board = await bench.add("pca9685", *groups("RGB", 4), curve="linear")
    lights = [*(f"light.lamp_{n}" for n in range(4)), board.channel(15)]
    await bench.call("nxp_led.chase", lights=lights, pattern="rainbow", step_time=2)
    await bench.wait(0.5)
    before = hues(board, 4)
    assert gaps(before) == approx([-1 / 5] * 3, abs=0.01)
    await bench.restart(board, after=2)
    assert hues(board, 4)[1:] == approx(before[:3], abs=0.01)
    assert board.chip.duties[15] == 1
    await bench.on("light.lamp_1", color_name="blue")
    effects = [bench.attributes(light)["effect"] for light in lights]
    assert effects == ["rainbow", "off", "rainbow", "rainbow", "off"]


async def test_the_chip_light_has_a_rainbow_over_its_colour_members(bench):
    board = await bench.add("pca9685", *groups("RGB", 4), curve="linear")
    lights = ["light.lamp_3", "light.lamp_0"]
    await bench.call("nxp_led.chase", lights=lights, pattern="rainbow")
    await bench.on(board.all, effect="rainbow")
    assert bench.attributes(board.all)["effect"] == "rainbow"
    before = hues(board, 4)
    assert gaps(before) == approx([-1 / 4] * 3, abs=0.01)
    await bench.wait(1)
    assert turned(before[0], hues(board, 1)[0]) == approx(1 / 12, abs=0.01)

    await bench.edit_part(board, "Lamp 3", in_chip_light=False)
    after = hues(board, 3)
    assert gaps(after) == approx([-1 / 3] * 2, abs=0.01)
    assert bench.attributes("light.lamp_3")["effect"] == "off"
    await bench.on(board.all, color_name="red")
    assert (hues(board, 3), bench.attributes(board.all)["effect"]) == ([0] * 3, "off")


async def test_a_chip_of_whites_has_no_rainbow(bench):
    board = await bench.add("pca9633", group("CW"))
    assert "rainbow" not in bench.attributes(board.all)["effect_list"]


@pytest.mark.parametrize(
    ("effect", "steps"),
    [("wipe", [{0}, {0, 1}, {0, 1, 2}]), ("wipe_reverse", [{3}, {2, 3}, {1, 2, 3}])],
)
async def test_the_chip_lights_wipes_start_at_their_first_step(bench, effect, steps):
    board = await bench.add("pca9633")
    row = Row(bench, [(board, n) for n in range(4)])
    for pause in (0.17, 0.08):
        await bench.wait(pause)
        await bench.on(board.all, effect=effect)
        await bench.wait(0.09)
        await bench.reload(board)
        assert await row.watch(3, 0.1) == steps


@pytest.mark.parametrize("effect", ["chase", "wipe", "breathe"])
async def test_picking_the_effect_again_puts_two_chips_in_step(bench, effect):
    boards = await bench.add_several(2, "pca9635")
    both = [board.all for board in boards]
    await bench.on(both, effect=effect)
    for board in boards:
        await bench.call(
            "number.set_value", f"number.{board.slug}_effect_speed", value=2
        )
        await bench.wait(0.72)
    assert boards[0].chip.duties != boards[1].chip.duties
    await bench.on(both, effect=effect)
    for _ in range(5):
        await bench.wait(0.13)
        assert boards[0].chip.duties == boards[1].chip.duties


@pytest.mark.parametrize(
    ("count", "fields", "message"),
    [
        (2, {"pattern": "marquee"}, "marquee needs more lights than the 2"),
        (5, {"pattern": "candle"}, "pattern must be one of alternate, .*rainbow"),
        (5, {}, "pattern must be one of"),
        (5, {"pattern": "chase", "step_time": 0.01}, "from 0.02 to 60"),
        (5, {"pattern": "chase", "reverse": "maybe"}, "one of true, false"),
    ],
)
async def test_bad_input_changes_nothing(bench, row, count, fields, message):
    with pytest.raises(ServiceValidationError, match=message):
        await bench.call("nxp_led.chase", lights=row.lights[:count], **fields)
    assert row.lit() == set()
