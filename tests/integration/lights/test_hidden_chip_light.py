"""A hidden chip light switches nothing when a call also targets other lights."""

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from ..bench import group, light
from ..blueprints.house import add_helper
from .rooms import put_in_area

ROOMS = light(0, "Desk"), light(1, "Night"), light(2, "Hall")


@pytest.fixture
async def board(bench, hass):
    """Return a chip with three lights, whose chip light is hidden."""
    assert await async_setup_component(hass, "homeassistant", {})
    return await bench.add("pca9633", *ROOMS, layout="none", chip_light=False)


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.turn_off", {}),
        ("light.toggle", {}),
        ("light.turn_on", {"effect": "chase"}),
        ("nxp_led.fade", {"duration": 0, "brightness_pct": 0}),
        ("nxp_led.dim", {"direction": "down"}),
        ("nxp_led.blink", {}),
    ],
)
async def test_every_light_but_one(bench, hass, board, action, fields):
    await bench.on(board.all)
    frames = bench.film(board)
    others = set(hass.states.async_entity_ids("light")) - {"light.night"}
    await bench.call(action, list(others), **fields)
    await bench.wait(2)
    assert {duties[1] for _, duties in frames} == {255 / 256}
    assert board.chip.pins[1].blink is None


async def test_voice_keeps_to_its_room_once_the_light_is_hidden(bench, hass):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    board = await bench.add("pca9633", *ROOMS, layout="none")
    put_in_area(bench, "Office", board.all, "light.desk")
    for verb in ("off", "on"):
        text = f"turn {verb} the office lights"
        await conversation.async_converse(hass, text, None, Context())
        await bench.settle()
        hider = er.RegistryEntryHider.USER
        er.async_get(hass).async_update_entity(board.all, hidden_by=hider)
    assert board.lit() == {0}


async def test_toggling_every_light_but_the_one_that_is_on(bench, hass, board):
    await bench.on("light.night")
    await bench.call("light.toggle", [board.all, "light.desk", "light.hall"])
    assert board.lit() == {0, 1, 2}


@pytest.mark.parametrize("on", [False, True])
async def test_every_light_but_a_group(bench, hass, on):
    groups = group("RGB", 0, "Night"), group("RGB", 3, "Desk")
    board = await bench.add("pca9634", *groups, chip_light=False)
    if not on:
        await bench.on(board.all)
    others = set(hass.states.async_entity_ids("light")) - {"light.night"}
    await (bench.on if on else bench.off)(list(others))
    assert board.lit() == ({3, 4, 5, 6, 7} if on else {0, 1, 2})


async def test_every_light_includes_the_channels_of_a_disabled_group(bench):
    board = await bench.add("pca9634", group("RGB"), chip_light=False)
    await bench.disable("light.lamp")
    await bench.on(board.channel(0))
    await bench.off("all")
    assert board.lit() == set()


@pytest.mark.parametrize("order", [1, -1])
async def test_the_other_lights_may_be_in_a_helper(bench, board, order):
    helper = await add_helper(bench, "light.desk", "light.hall")
    await bench.on([board.all, helper][::order])
    assert board.lit() == {0, 2}


@pytest.mark.parametrize(
    "step",
    [
        {"action": "scene.apply", "data": {"entities": {"light.desk": "on"}}},
        {"action": "light.turn_on", "target": {"entity_id": "light.desk"}},
    ],
    ids=lambda step: step["action"],
)
@pytest.mark.parametrize("hidden", [False, True])
async def test_a_script_that_starts_another_and_then_turns_the_chip_light_off(
    bench, hass, hidden, step
):
    board = await bench.add("pca9633", *ROOMS, layout="none", chip_light=not hidden)
    put_in_area(bench, "Bedroom", "light.night")
    scripts = {
        "desk": {"sequence": [step]},
        "both": {
            "sequence": [
                {"action": "script.turn_on", "target": {"entity_id": "script.desk"}},
                {"action": "light.turn_off", "target": {"entity_id": board.all}},
            ]
        },
    }
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    assert await async_setup_component(hass, "script", {"script": scripts})
    await bench.on(["light.night", "light.hall"])
    await bench.call("script.both")
    await bench.settle()
    assert board.lit() <= {0}


async def test_the_other_lights_may_be_deep_in_helpers(bench, hass):
    names = ["light.desk", *(f"light.helper_{n}" for n in range(6))]
    helpers = [
        {"platform": "group", "name": f"Helper {n}", "entities": [member]}
        for n, member in enumerate(names[:-1])
    ]
    for helper in helpers:
        # With a second member, each helper takes a turn of the event loop.
        helper["entities"].append("light.helper_of_others")
    others = {"platform": "group", "name": "Helper of others", "entities": ["light.x"]}
    hass.states.async_set("light.x", "off")
    assert await async_setup_component(hass, "light", {"light": [*helpers, others]})
    board = await bench.add("pca9633", *ROOMS, layout="none", chip_light=False)
    await bench.on([board.all, names[-1]])
    assert board.lit() == {0}


async def test_a_light_that_is_called_without_an_action(bench, hass, board):
    await hass.data["light"].get_entity(board.all).async_turn_on()
    assert board.lit() == {0, 1, 2}
