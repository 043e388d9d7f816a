"""To other software, the chip light is a light group."""

import asyncio

from homeassistant.components.light import DATA_PROFILES, Profile
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx
from pytest_homeassistant_custom_component.common import async_capture_events

from ..bench import group, perceptual, writes
from ..forms import Form

MEMBERS = ["light.chip_channel_3", "light.lamp"]


@pytest.fixture
async def board(bench, hass):
    """Return a chip with a group and a channel, which are also in light.helper."""
    helper = {"platform": "group", "name": "Helper", "entities": MEMBERS}
    assert await async_setup_component(hass, "light", {"light": helper})
    return await bench.add("pca9633", group("RGB"))


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("turn_on", {}),
        ("turn_on", {"brightness_step": 20, "transition": 1}),
        ("turn_on", {"hs_color": (100, 50)}),
        ("turn_on", {"color_temp_kelvin": 3000, "effect": "colorloop"}),
        ("turn_on", {"flash": "short"}),
        ("turn_off", {"transition": 2}),
        ("toggle", {}),
    ],
)
async def test_the_members_get_the_call_that_a_group_helper_gives(
    bench, hass, board, action, fields
):
    # If a light comes on without such a call, Adaptive Lighting stops adapting it.
    events, seen = async_capture_events(hass, "call_service"), []
    for light in ("light.helper", board.all):
        await bench.on(MEMBERS, brightness=100, color_name="red", effect="off")
        await bench.settle()
        events.clear()
        context, data = Context(), {"entity_id": light, **fields}
        await hass.services.async_call("light", action, data, True, context)
        _, passed_on = events
        assert passed_on.context is context
        seen.append(passed_on.data)
    assert seen[0] == seen[1]


async def test_the_chip_light_lists_its_members_as_a_group_helper_does(
    bench, hass, board
):
    assert bench.attributes(board.all)["entity_id"] == MEMBERS
    er.async_get(hass).async_update_entity("light.lamp", new_entity_id="light.desk")
    await bench.settle()
    assert bench.attributes(board.all)["entity_id"] == [MEMBERS[0], "light.desk"]
    await bench.on(board.all)
    assert board.lit() == {0, 1, 2, 3}


async def test_a_members_default_profile_applies(bench, hass, board):
    name = f"{board.channel(3)}.default"
    hass.data[DATA_PROFILES].data[name] = Profile(name, None, None, 100)
    await bench.on(board.all)
    assert board.chip.duties == approx([1, 1, 1, perceptual(100)], abs=1 / 256)


@pytest.mark.parametrize("lit_before", [False, True])
@pytest.mark.parametrize("black", [{"rgb_color": (0, 0, 0)}, {"color_name": "black"}])
async def test_black_lights_nothing(bench, board, black, lit_before):
    if lit_before:
        await bench.on(board.all)
    await bench.on(board.all, brightness=200, **black)
    assert (bench.state(board.all), board.lit()) == ("off", set())


@pytest.mark.parametrize("effect", ["colorloop", "chase", "Implode 4"])
async def test_an_effect_that_a_light_cannot_run_turns_it_on_steady(
    bench, board, effect
):
    await bench.on(board.channel(3), effect="breathe")
    await bench.on("light.helper", effect=effect, brightness=100)
    frames = bench.film(board)
    await bench.wait(1)
    assert {duties[3] for _, duties in frames} == {28 / 256}
    assert bench.attributes(board.channel(3))["effect"] == "off"
    assert (len(frames) > 1) == (effect == "colorloop")


async def test_an_unknown_effect_changes_nothing(bench, board):
    with pytest.raises(ServiceValidationError, match='no effect called "disco"'):
        await bench.on([board.all, "light.lamp"], effect="disco")
    assert writes(board.adapter) == []


@pytest.mark.parametrize("kind", ["bcm2835", "i801"])
@pytest.mark.parametrize("also", [[], ["light.chip_channel_5"]])
async def test_the_members_and_the_chase_share_a_write(bench, kind, also):
    board = await bench.add("pca9626", adapter=bench.adapter(kind))
    await bench.on([board.all, *also], brightness=5)
    assert len(board.adapter.transfers) <= 2
    await bench.off(board.all)
    frames = bench.film(board)
    await bench.on([board.all, *also], effect="chase")
    assert max(sum(map(bool, duties)) for _, duties in frames) == 1


async def test_a_chase_starts_even_if_the_members_calls_are_held_up(bench, hass, board):
    # Adaptive Lighting wraps the action like this.
    service = hass.services.async_services_internal()["light"]["turn_on"]

    async def intercept(call):
        for _ in range(10):
            await asyncio.sleep(0)
        await service.job.target(call)

    hass.services.async_register("light", "turn_on", intercept, service.schema)
    await bench.on(board.all, effect="chase")
    assert bench.attributes(board.all)["effect"] == "chase"
    assert board.lit() in ({0, 1, 2}, {3})


async def test_disabling_the_chip_light_ends_its_chase(bench):
    board = await bench.add("pca9633")
    await bench.on(board.all, effect="chase")
    await bench.disable(board.all)
    await bench.reload(board)
    frames = bench.film(board)
    await bench.wait(1)
    assert [duties for _, duties in frames] == [[255 / 256] * 4]


@pytest.mark.parametrize(
    "fields", [{}, {"effect": "blink"}, {"flash": "long"}, {"transition": 600}]
)
@pytest.mark.parametrize("light", ["light.chip_channel_0", *MEMBERS])
async def test_what_a_disabled_light_was_showing_ends(bench, board, light, fields):
    await bench.on(light, **fields)
    await bench.wait(5.1)
    assert board.lit()
    await bench.disable(light)
    frames = bench.film(board)
    await bench.wait(60)
    assert [duties for _, duties in frames] == [[0, 0, 0, 0]]


@pytest.mark.parametrize("turns_apart", [0, 2])
async def test_a_change_is_credited_to_the_call_that_caused_it(
    bench, hass, board, turns_apart
):
    async def together(*calls):
        contexts, tasks = [Context() for _ in calls], []
        for (action, data), context in zip(calls, contexts, strict=True):
            call = hass.services.async_call(*action.split("."), data, True, context)
            tasks.append(hass.async_create_task(call))
            for _ in range(turns_apart):
                await asyncio.sleep(0)
        await asyncio.gather(*tasks)
        return contexts

    first, *_ = await together(
        ("light.turn_on", {"entity_id": "light.lamp", "brightness": 9}),
        ("light.turn_on", {"entity_id": "light.lamp"}),
        ("light.turn_off", {"entity_id": board.channel(3)}),
        ("switch.turn_on", {"entity_id": "switch.chip_reverse_effects"}),
    )
    for light in ("light.lamp", board.channel(0), board.all):
        assert hass.states.get(light).context is first

    one, other = await together(
        ("light.turn_off", {"entity_id": "light.lamp"}),
        ("light.turn_on", {"entity_id": board.channel(3)}),
    )
    assert hass.states.get("light.lamp").context is one
    assert hass.states.get(board.channel(3)).context is other
    assert hass.states.get(board.all).context is other


@pytest.mark.parametrize(
    ("fields", "hidden"), [({}, True), ({"chip_light": True}, False)]
)
async def test_a_new_chip_light_is_hidden_unless_it_is_asked_for(bench, fields, hidden):
    chip = bench.adapter().add_chip("pca9634", 0x62)
    form = await (await Form.config(bench)).submit(model="pca9634", bus="1")
    await (await form.submit(address="62")).submit(layout="rgbw", **fields)
    assert bench.registered("light.pca9634_0x62").hidden is hidden
    await bench.on("light.pca9634_0x62")
    assert [n for n, duty in enumerate(chip.duties) if duty] == [3, 7]


async def test_a_hidden_chip_light_keeps_rooms_apart(bench, hass):
    lamps = group("RGBW", 0, "Desk"), group("RGBW", 4, "Bed")
    board = await bench.add("pca9634", *lamps, chip_light=False)
    office = ar.async_get(hass).async_create("Office").id
    for light in (board.all, "light.desk"):
        device_id = bench.registered(light).device_id
        dr.async_get(hass).async_update_device(device_id, area_id=office)
    await bench.call("light.turn_on", area_id=office)
    assert board.lit() == {3}
    await bench.on([board.all, "light.desk"])
    assert board.lit() == {3}
    await bench.on(board.all)
    assert board.lit() == {3, 7}


async def test_an_older_entrys_chip_light_stays_visible(bench, board):
    await (await Form.options(bench, board)).submit(advanced={})
    assert not bench.registered(board.all).hidden


async def test_disabling_a_group_ends_the_mix_that_it_was_reporting(bench, board):
    await bench.on(board.channel(1))
    await bench.disable("light.lamp")
    assert board.lit() == set()
    await bench.on(board.channel(1))
    await bench.reload(board)
    assert board.lit() == {1}
    await bench.set_options(board, on_start="off")
    await bench.restart(board)
    assert board.lit() == set()


async def test_a_chip_of_whites_takes_any_colour(bench):
    board = await bench.add("pca9633", group("CW"))
    # Home Assistant converts this one to a negative colour temperature.
    await bench.on(board.all, rgb_color=(0, 140, 255))
    assert board.lit() == {1, 2, 3}


@pytest.mark.parametrize(
    ("action", "fields"), [("stop", {}), ("dim", {"direction": "down"})]
)
async def test_a_room_with_nothing_to_dim_leaves_other_rooms_alone(
    bench, hass, board, action, fields
):
    office = ar.async_get(hass).async_create("Office").id
    device_id = bench.registered(board.all).device_id
    dr.async_get(hass).async_update_device(device_id, area_id=office)
    await bench.on("light.lamp", transition=2)
    await bench.wait(1)
    await bench.call(f"nxp_led.{action}", area_id=office, **fields)
    await bench.wait(1)
    assert board.chip.duties == [255 / 256] * 3 + [0]


async def test_a_flash_that_turns_all_off_ends_the_chase(bench):
    board = await bench.add("pca9633", group("RGB"))
    await bench.on(board.all, effect="alternate")
    await bench.off("all", flash="short")
    await bench.wait(2)
    await bench.on(board.channel(3))
    frames = bench.film(board)
    await bench.wait(1)
    assert (len(frames), board.lit()) == (1, {3})


async def test_its_lists_of_members_are_kept_from_the_recorder(bench, hass):
    board = await bench.add("pca9633")
    state = hass.states.get(board.all)
    lists = {key for key, value in state.attributes.items() if "light." in str(value)}
    assert "group_entities" in lists
    assert lists <= state.state_info["unrecorded_attributes"]
