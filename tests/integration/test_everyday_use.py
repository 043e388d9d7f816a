"""Scenes, areas and voice, each through Home Assistant itself."""

from itertools import permutations

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from .bench import group, groups, perceptual


@pytest.fixture(autouse=True)
async def scenes(hass):
    """Set scenes up."""
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


def reported(bench):
    """Return all that the lights report."""
    return {
        s.entity_id: (s.state, s.attributes)
        for s in bench.hass.states.async_all("light")
    }


async def snapshot(bench, entities):
    """Make scene.saved from some entities."""
    await bench.call("scene.create", scene_id="saved", snapshot_entities=list(entities))


@pytest.mark.parametrize(
    ("letters", "fields"),
    [
        ("RGB", {"rgb_color": (12, 200, 99)}),
        ("RGBA", {"color_temp_kelvin": 2345}),
        ("RGBW", {"rgbw_color": (1, 2, 3, 200), "effect": "blink_slow"}),
        ("RGBCW", {"rgbww_color": (9, 0, 255, 4, 70)}),
        ("CW", {"color_temp_kelvin": 5000, "effect": "blink"}),
    ],
)
@pytest.mark.parametrize("everything", [False, True])
async def test_a_scene_restores_a_light_exactly(bench, letters, fields, everything):
    board = await bench.add("pca9634", group(letters))
    await bench.on("light.lamp", brightness=77, **fields)
    states, pins = reported(bench), board.chip.pins
    await snapshot(bench, states if everything else ["light.lamp"])
    await bench.on(
        "light.lamp", brightness=255, color_temp_kelvin=4000, effect="candle"
    )
    await bench.call("scene.turn_on", "scene.saved")
    assert board.chip.pins == pins
    assert reported(bench) == states


async def test_a_scene_restores_a_channel_that_had_taken_over(bench):
    board = await bench.add("pca9685", group("RGBA"))
    await bench.on("light.lamp", color_name="blue", brightness=90)
    await bench.on(board.channel(3), brightness=33)
    pins = board.chip.pins
    await snapshot(bench, reported(bench))
    await bench.on("light.lamp", color_name="green")
    await bench.call("scene.turn_on", "scene.saved")
    assert board.chip.pins == pins


@pytest.mark.parametrize("order", list(permutations(range(3))))
async def test_in_a_scene_of_a_whole_device_the_members_win(bench, order):
    board = await bench.add("pca9633")
    await bench.on(board.channel(0), brightness=50)
    await bench.on(board.channel(1), brightness=200, effect="blink")
    states, pins = reported(bench), board.chip.pins
    first = [board.all, board.channel(0), board.channel(1)]
    await snapshot(
        bench, [*(first[n] for n in order), board.channel(2), board.channel(3)]
    )

    for change in (
        {"target": board.channel(0), "brightness": 255},
        {"target": board.all, "brightness": 9, "effect": "off"},
        {"target": board.channel(3)},
    ):
        await bench.on(**change)
        await bench.call("scene.turn_on", "scene.saved")
        assert board.chip.pins == pins
        assert reported(bench) == states


async def test_a_scene_that_differs_only_in_its_chase_keeps_the_members(bench):
    board = await bench.add("pca9633")
    await bench.on(board.all, effect="chase")
    await bench.on(board.channel(0), brightness=50)
    await bench.off(board.channel(3))
    states = reported(bench)
    await snapshot(bench, states)
    await bench.on(board.all, effect="wipe")
    await bench.off(board.channel(3))
    await bench.call("scene.turn_on", "scene.saved")
    assert reported(bench) == states


async def test_the_chip_light_fills_in_for_members_that_a_scene_lacks(bench):
    board = await bench.add("pca9633")
    entities = {board.all: {"state": "on", "brightness": 100}, board.channel(1): "off"}
    await bench.call("scene.apply", entities=entities)
    assert board.lit() == {0, 2, 3}


async def test_a_script_can_use_the_chip_light_after_a_scene(bench, hass):
    board = await bench.add("pca9633")
    await snapshot(bench, reported(bench))
    sequence = [
        {"action": "scene.turn_on", "target": {"entity_id": "scene.saved"}},
        {"action": "light.turn_on", "target": {"entity_id": board.all}},
    ]
    assert await async_setup_component(
        hass, "script", {"script": {"both": {"sequence": sequence}}}
    )
    await bench.call("script.both")
    assert board.lit() == {0, 1, 2, 3}


def put_in_area(bench, name, *entities):
    """Put the devices of some entities in a new area."""
    area = ar.async_get(bench.hass).async_create(name)
    for entity_id in entities:
        device_id = er.async_get(bench.hass).async_get(entity_id).device_id
        dr.async_get(bench.hass).async_update_device(device_id, area_id=area.id)
    return area.id


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.toggle", {}),
        ("light.turn_on", {"brightness_step": 20}),
        ("light.turn_on", {"color_name": "green"}),
        ("light.turn_off", {}),
        ("light.turn_on", {"effect": "blink"}),
        ("nxp_led.blink", {"period": 2}),
    ],
)
async def test_an_area_call_is_the_same_as_one_to_the_members_alone(
    bench, action, fields
):
    board = await bench.add("pca9634", *groups("RGB", 2))
    members = ["light.lamp_0", board.channel(6), board.channel(7)]
    area = put_in_area(bench, "Hall", board.all, "light.lamp_0")
    results = []
    for target in ({"entity_id": members}, {"area_id": area}):
        await bench.on(board.all, brightness=10, color_name="red", effect="wipe")
        await bench.on("light.lamp_0", brightness=200)
        await bench.off(board.channel(7))
        await bench.call(action, **target, **fields)
        results.append((board.chip.pins, reported(bench)))
    assert results[0] == results[1]


async def test_assist(bench, hass):
    assert await async_setup_component(hass, "conversation", {})
    board = await bench.add("pca9633", group("RGBA", name="Desk lamp"))

    async def say(text):
        result = await conversation.async_converse(hass, text, None, Context())
        assert result.response.error_code is None, result.response.speech
        await bench.settle()

    await say("turn on the desk lamp")
    assert board.lit() == {0, 1, 2}
    await say("set the desk lamp to blue")
    assert board.lit() == {2}
    await say("set the desk lamp brightness to 40%")
    assert board.chip.duties[2] == approx(perceptual(102), abs=1 / 512)
    await say("set the desk lamp color temperature to 2700 kelvin")
    assert bench.attributes("light.desk_lamp")["color_temp_kelvin"] == 2700
    assert 3 in board.lit()
    await say("turn off the desk lamp")
    assert board.lit() == set()


@pytest.mark.parametrize("grouped_later", [False, True])
async def test_voice_reaches_a_group_and_not_its_channels(bench, hass, grouped_later):
    assert await async_setup_component(hass, "conversation", {})

    async def say(text):
        await conversation.async_converse(hass, text, None, Context())
        await bench.settle()

    board = await bench.add("pca9633", *([] if grouped_later else [group("RGB")]))
    put_in_area(bench, "Hall", board.all)
    await say("turn off the lights in the hall")
    if grouped_later:
        await bench.add_part(board, group("RGB"))
    put_in_area(bench, "Bedroom", "light.lamp")
    await say("turn on the lights in the hall")
    assert board.lit() == {3}

    hass.config_entries.async_remove_subentry(board.entry, *board.entry.subentries)
    await bench.settle()
    await say("turn on chip channel 1")
    assert board.lit() == {1, 3}


async def test_a_chase_can_be_sent_to_an_area(bench):
    board = await bench.add("pca9633")
    area = put_in_area(bench, "Hall", board.all)
    frames = bench.film(board)
    await bench.call("light.turn_on", area_id=area, effect="chase")
    assert bench.attributes(board.all)["effect"] == "chase"
    assert [sum(map(bool, duties)) for _, duties in frames] == [0, 1]


async def test_a_scene_of_the_chips_device_leaves_its_groups_alone(bench):
    board = await bench.add("pca9633", group("RGB"))
    await bench.on(board.channel(3))
    await snapshot(bench, [board.all, board.channel(3)])
    await bench.off(board.channel(3))
    await bench.call("scene.turn_on", "scene.saved")
    assert board.lit() == {3}
