"""A row's patterns and wipes."""

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.nxp_led.rows.edits import async_setup_rows

from ..bench import group, perceptual, row, sent, writes
from ..lights.rooms import put_in_area
from .sign import ALL, MARQUEE, REVERSE, SIGN, SPEED


def effect(bench):
    return bench.attributes(SIGN)["effect"]


async def test_it_is_a_group_of_its_lights(bench, sign):
    assert bench.attributes(SIGN)["entity_id"] == sign.lights
    await bench.on(SIGN, brightness=100)
    assert sign.duties == approx([perceptual(100)] * 8, abs=1 / 256)
    assert (bench.state(SIGN), bench.attributes(SIGN)["brightness"]) == ("on", 100)
    await bench.call("light.toggle", SIGN)
    assert (sign.lit(), bench.state(SIGN)) == (set(), "off")
    offered = set(bench.attributes(SIGN)["effect_list"])
    assert offered & {"blink", "chase_4", "chase_5", "rainbow"} == {"blink", "chase_4"}


async def test_a_pattern_takes_one_transfer_and_then_writes_no_states(
    bench, hass, sign
):
    adapter = sign.boards[0].adapter
    adapter.transfers.clear()
    await bench.on(SIGN, effect="Marquee", brightness=200)
    assert (len(writes(adapter)), effect(bench)) == (1, "marquee")
    await bench.settle()
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    assert await sign.watch(6, 0.1) == MARQUEE * 2
    assert changes == []


async def test_a_step_is_one_write_to_the_chase_register(bench):
    board = await bench.add("pcu9656")
    await bench.add_part(board, row(board.all))
    await bench.on(SIGN, effect="marquee")
    await bench.wait(1.05)
    board.adapter.transfers.clear()
    await bench.wait(1)
    assert [len(data) for data in sent(board.adapter)] == [2] * 10


@pytest.mark.parametrize("reverse", [False, True])
async def test_it_keeps_the_actions_pattern_through_a_change(bench, sign, reverse):
    fields = {"pattern": "chase", "step_time": 1, "reverse": reverse}
    await bench.call("nxp_led.chase", lights=[SIGN], **fields)
    await bench.off(sign.lights[4])
    await bench.wait(2.5)
    assert effect(bench) == "chase"
    await bench.on(SIGN, brightness=50)
    steps = [{7 - n if reverse else n} for n in (2, 3, 4, 5)]
    assert await sign.watch(4, 1) == steps
    assert max(sign.duties) == approx(perceptual(50), abs=1 / 256)


async def test_colours_are_converted_and_only_a_rainbow_ends_with_one(bench):
    parts = group("RGB"), group("RGBW", 3, "Other"), row("light.lamp", "light.other")
    board = await bench.add("pca9685", *parts)
    await bench.on(SIGN, effect="alternate")
    await bench.on(SIGN, hs_color=[120, 100])
    assert (board.lit(), effect(bench)) == ({1}, "alternate")
    await bench.on(SIGN, effect="rainbow")
    await bench.on(SIGN, brightness=200)
    assert effect(bench) == "rainbow"
    await bench.on(SIGN, color_name="blue")
    assert (board.lit(), effect(bench)) == ({2, 5}, "off")
    with pytest.raises(ServiceValidationError, match="needs more lights"):
        await bench.on(SIGN, effect="marquee")


@pytest.mark.parametrize("turned_off", [SIGN, "all", "light.chip_0, light.chip_1"])
@pytest.mark.parametrize("restart", [False, True])
async def test_a_plain_turn_on_resumes_it(bench, hass, sign, turned_off, restart):
    await bench.on(SIGN, effect="marquee")
    await bench.off(turned_off)
    assert sign.lit() == set()
    if restart:
        await bench.wait(11)
        await async_setup_rows(hass)
        await sign.restart()
    await bench.on(SIGN)
    assert await sign.watch(3, 0.1) == MARQUEE


@pytest.mark.parametrize("how", ["effect", "fill"])
async def test_a_row_that_was_made_steady_comes_back_steady(bench, sign, how):
    await bench.on(SIGN, effect="marquee")
    await (bench.on(SIGN, effect="off") if how == "effect" else sign.fill())
    await bench.off(SIGN)
    await bench.on(SIGN)
    assert await sign.watch(3, 0.1) == [ALL] * 3


@pytest.mark.parametrize("with_lights", [False, True])
async def test_a_scene_brings_it_back(bench, hass, sign, with_lights):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.on(SIGN, effect="marquee")
    held = [SIGN, *sign.lights * with_lights]
    await bench.call("scene.create", scene_id="open", snapshot_entities=held)
    await bench.on(SIGN, effect="blink")
    await bench.call("scene.turn_on", "scene.open")
    assert await sign.watch(3, 0.1) == MARQUEE


async def test_a_change_of_speed_carries_on_from_the_present_step(bench, sign):
    await bench.on(SIGN, effect="chase")
    await bench.wait(0.35)
    await bench.call("number.set_value", SPEED, value=0.1)
    assert await sign.watch(3, 1) == [{3}, {4}, {5}]
    await bench.call("switch.turn_on", REVERSE)
    assert await sign.watch(2, 1) == [{2}, {1}]


@pytest.mark.parametrize("speed", [0.1, 10])
async def test_speed_and_direction_are_restored(bench, hass, sign, speed):
    await bench.call("number.set_value", SPEED, value=speed)
    await bench.call("switch.turn_on", REVERSE)
    assert sign.lit() == set()
    await bench.on(SIGN, effect="chase")
    await bench.wait(11)
    await async_setup_rows(hass)
    await sign.restart()
    assert (float(bench.state(SPEED)), bench.state(REVERSE)) == (speed, "on")
    assert (len(sign.lit()), effect(bench)) == (1, "chase")
    await bench.call("nxp_led.fill", lights=SIGN, percent=25)
    assert sign.lit() == {6, 7}


@pytest.mark.parametrize("by_area", [False, True])
async def test_it_wipes_on_and_off_in_one_direction(bench, sign, by_area):
    await bench.edit_part(sign.boards[0], "Sign", step_time=1)
    area = put_in_area(bench, "Hall", SIGN, *sign.lights)
    target = {"area_id": area} if by_area else {"entity_id": SIGN}
    await bench.call("light.turn_on", **target)
    assert await sign.watch(8, 1) == [set(range(n + 1)) for n in range(8)]
    await bench.on(SIGN, brightness=50)
    assert len(set(sign.duties)) == 1
    await bench.call("light.turn_off", **target)
    assert await sign.watch(8, 1) == [set(range(n + 1, 8)) for n in range(8)]


async def test_a_wipe_that_is_turned_back_lights_nothing_more(bench, sign):
    await bench.edit_part(sign.boards[0], "Sign", step_time=1)
    await bench.call("light.toggle", SIGN)
    await bench.wait(2.5)
    await bench.call("light.toggle", SIGN)
    assert await sign.watch(4, 1) == [{1, 2}, {2}, set(), set()]


async def test_our_actions_take_it_as_a_helper(bench, sign):
    await bench.call("nxp_led.notify", SIGN)
    assert (sign.lit(), bench.state(SIGN)) == (ALL, "off")
    await bench.call("nxp_led.dismiss", SIGN)
    await bench.call("nxp_led.fade", SIGN, brightness_pct=50, duration=0)
    assert sign.duties == approx([perceptual(128)] * 8, abs=1 / 256)
    await bench.call("nxp_led.blink", "all")
    await bench.settle()
    assert effect(bench) == "blink"


@pytest.mark.parametrize("setting", [{SPEED: "2"}, {REVERSE: "on"}])
@pytest.mark.parametrize("off_first", [True, False])
async def test_a_setting_does_not_undo_a_turn_off(
    bench, hass, sign, setting, off_first
):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.on(SIGN, effect="marquee")
    entities = {SIGN: "off"} | setting if off_first else setting | {SIGN: "off"}
    await bench.call("scene.apply", entities=entities)
    await bench.wait(1)
    assert (bench.state(SIGN), sign.lit()) == ("off", set())


@pytest.mark.parametrize("effect_before", ["off", "marquee", "chase"])
async def test_one_scene_sets_pattern_speed_and_direction(
    bench, hass, sign, effect_before
):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.on(SIGN, effect=effect_before)
    entities = {SIGN: {"state": "on", "effect": "chase"}, SPEED: "0.1", REVERSE: "on"}
    await bench.call("scene.apply", entities=entities)
    assert await sign.watch(3, 1) == [{7}, {6}, {5}]


async def test_one_light_that_is_left_in_a_pattern_does_not_bring_it_back(bench, sign):
    await bench.on(SIGN, effect="marquee")
    await bench.on(sign.lights[1:], effect="off")
    await bench.on(SIGN, brightness=100)
    assert (effect(bench), sign.lit() >= ALL - {0}) == ("off", True)
