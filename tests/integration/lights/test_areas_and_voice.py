"""Lights that are reached through their room, by an action or by voice."""

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from ..bench import group, groups, perceptual
from .rooms import put_in_area, reported


@pytest.fixture(autouse=True)
async def exposure(hass):
    """Set up what decides which lights voice reaches."""
    assert await async_setup_component(hass, "homeassistant", {})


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
