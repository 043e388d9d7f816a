"""A scene that was made from the lights brings back just what they showed."""

from itertools import permutations

from homeassistant.setup import async_setup_component
import pytest

from ..bench import group
from .rooms import reported


@pytest.fixture(autouse=True)
async def scenes(hass):
    """Set scenes up."""
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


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


async def test_a_scene_of_the_chips_device_leaves_its_groups_alone(bench):
    board = await bench.add("pca9633", group("RGB"))
    await bench.on(board.channel(3))
    await snapshot(bench, [board.all, board.channel(3)])
    await bench.off(board.channel(3))
    await bench.call("scene.turn_on", "scene.saved")
    assert board.lit() == {3}
