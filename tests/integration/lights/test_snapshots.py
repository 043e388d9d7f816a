"""A scene that was made from the lights brings back just what they showed."""

import asyncio
from itertools import permutations
from types import SimpleNamespace

from homeassistant.components.light import reproduce_state
from homeassistant.setup import async_setup_component
import pytest

from ..bench import group
from ..blueprints.house import add_helper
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


@pytest.fixture(params=["as it is", 2, 50, "eager"])
def any_timing(request, hass, monkeypatch):
    """Make scenes reach their lights some turns of the event loop later, or sooner."""
    reproduce = reproduce_state.async_reproduce_states

    async def later(*args, **kwargs):
        for _ in range(request.param):
            await asyncio.sleep(0)
        await reproduce(*args, **kwargs)

    def gather_eagerly(*calls):
        return asyncio.gather(*map(hass.async_create_task, calls))

    if request.param == "eager":
        eager = SimpleNamespace(gather=gather_eagerly)
        monkeypatch.setattr(reproduce_state, "asyncio", eager)
    elif request.param != "as it is":
        monkeypatch.setattr(reproduce_state, "async_reproduce_states", later)


async def run_script(bench, *sequence):
    """Run some steps, which share one context."""
    config = {"script": {"steps": {"sequence": list(sequence)}}}
    assert await async_setup_component(bench.hass, "script", config)
    await bench.call("script.steps")


def apply(entities):
    """Return a script's step that applies a scene."""
    return {"action": "scene.apply", "data": {"entities": entities}}


@pytest.mark.usefixtures("any_timing")
async def test_dark_channels_stay_dark_whenever_a_scene_arrives(bench):
    board = await bench.add("pca9685")
    await bench.on([board.channel(n) for n in range(3)], brightness=50)
    pins = board.chip.pins
    await snapshot(bench, reported(bench))
    await bench.on(board.channel(0), brightness=255)
    frames = bench.film(board)
    await bench.call("scene.turn_on", "scene.saved")
    assert board.chip.pins == pins
    assert not any(any(duties[3:]) for _, duties in frames)


@pytest.mark.usefixtures("any_timing")
async def test_dark_channels_stay_dark_if_a_helper_passes_the_scene_on(bench):
    board = await bench.add("pca9633")
    other = await bench.add("pca9633", address=0x63, name="Other")
    helper = await add_helper(bench, board.all, other.channel(0))
    dark = {board.channel(n): "off" for n in (1, 2, 3)}
    await bench.call("scene.apply", entities={helper: "on", board.all: "on"} | dark)
    assert (board.lit(), other.lit()) == ({0}, {0})


@pytest.mark.usefixtures("any_timing")
@pytest.mark.parametrize("changed", [False, True])
async def test_the_step_after_a_scene_is_its_own_whenever_it_comes(bench, changed):
    board = await bench.add("pca9633")
    await snapshot(bench, reported(bench))
    if changed:
        await bench.on(board.channel(0))
    # With its target in `data`, this call looks just like one of the scene's.
    turn_on = {"action": "light.turn_on", "data": {"entity_id": board.all}}
    await run_script(bench, {"scene": "scene.saved"}, turn_on)
    assert board.lit() == {0, 1, 2, 3}


async def test_a_scripts_second_scene_does_not_hold_what_the_first_did(bench):
    board = await bench.add("pca9633")
    await snapshot(bench, reported(bench))
    await run_script(bench, {"scene": "scene.saved"}, apply({board.all: "on"}))
    assert board.lit() == {0, 1, 2, 3}


async def test_parallel_scenes_both_keep_their_dark_channels(bench):
    board = await bench.add("pca9633")
    steps = [apply({board.all: "on", board.channel(n): "off"}) for n in (0, 1)]
    await run_script(bench, {"parallel": steps})
    assert board.lit() == {2, 3}


async def test_a_scene_works_again_after_it_was_forgotten(bench):
    board = await bench.add("pca9633")
    for dark in (0, 1):
        await bench.off(board.all)
        entities = {board.all: "on", board.channel(dark): "off"}
        await bench.call("scene.apply", entities=entities)
        assert board.lit() == {0, 1, 2, 3} - {dark}
        await bench.wait(100)
