"""What the field `lights` takes."""

from homeassistant.exceptions import ServiceValidationError
import pytest

from custom_components.nxp_led import light_groups

from ..bench import group
from .row import add_helpers


def channels(*numbers):
    return [f"light.chip_channel_{number}" for number in numbers]


@pytest.fixture
async def board(bench, hass):
    await add_helpers(
        hass,
        Pair=channels(7, 5),
        Stairs=["light.chip_channel_6", "light.pair", "light.lamp"],
        Mixed=["light.lamp", "light.stranger"],
        Loop=["light.loop", "light.chip_channel_4"],
        Long=channels(*range(257)),
    )
    hass.states.async_set("light.stranger", "off")
    return await bench.add("pca9634", group("RGB"))


@pytest.mark.parametrize(
    ("lights", "places"),
    [
        (["light.lamp", "light.pair"], [{0, 1, 2}, {5, 7}]),
        (["light.pair"], [{7}, {5}]),
        ("light.stairs", [{6}, {5, 7}, {0, 1, 2}]),
        (["light.chip"], [{0, 1, 2}, {3}, {4}, {5}, {6}, {7}]),
        (" Light.Chip_Channel_2, light.chip_channel_0,", [{2}, {0}]),
        (["light.lamp", "light.loop"], [{0, 1, 2}, {4}]),
    ],
)
async def test_the_places_of_a_row(bench, board, lights, places):
    await bench.call("nxp_led.chase", lights=lights, pattern="chase")
    for place in places * 2:
        assert board.lit() == place
        await bench.wait(0.1)


async def test_a_disabled_light_keeps_its_place_and_stays_dark(bench, board):
    await bench.disable(board.channel(4))
    await bench.call("nxp_led.fill", lights=channels(3, 4, 5, 6), percent=75)
    assert board.lit() == {3, 5}


@pytest.mark.parametrize(
    ("lights", "message"),
    [
        (["light.lamp", "light.stranger"], "light.stranger is not a light of"),
        (["light.lamp", "light.typo"], "There is no light light.typo"),
        (["light.mixed", "light.pair"], "light.stranger is not a light of"),
        (["light.lamp", "number.chip_master_dimmer"], "number.chip_master_dimmer is"),
        (["light.pair", *channels(5)], "light.chip_channel_5 is in the row twice"),
        (["light.chip", "light.lamp"], "light.lamp is in the row twice"),
        (["light.lamp", *channels(1)], "light.chip_channel_1 and light.lamp share"),
        (channels(*range(257)), "up to 256 lights, and this one has 257"),
        (["light.long"], "up to 256 lights, and this one has 257"),
        ([], "Give the lights of the row"),
        ({"entity_id": "light.lamp"}, "Give the lights of the row"),
    ],
)
async def test_a_bad_row_is_named_and_changes_nothing(bench, board, lights, message):
    with pytest.raises(ServiceValidationError, match=message):
        await bench.call("nxp_led.fill", lights=lights)
    assert board.adapter.transfers == []


async def test_the_ids_of_the_entity_registry(bench, board):
    ids = [bench.registered(light).id for light in channels(5, 4)]
    await bench.call("nxp_led.fill", lights=ids, percent=50)
    assert board.lit() == {5}


async def test_helpers_that_all_hold_each_other_are_each_read_once(
    bench, hass, monkeypatch
):
    ring = [f"light.h{n}" for n in range(9)]
    await add_helpers(hass, **{f"h{n}": [*ring, *channels(n)] for n in range(9)})
    board = await bench.add("pca9685")
    asked, members_of = [], light_groups.async_members_of
    monkeypatch.setattr(
        light_groups,
        "async_members_of",
        lambda hass, entity_id: asked.append(entity_id) or members_of(hass, entity_id),
    )
    await bench.call("nxp_led.fill", lights=[ring[0], *channels(9)], percent=50)
    assert board.lit() == set(range(9))
    assert [asked.count(helper) for helper in ring] == [1] * 9
