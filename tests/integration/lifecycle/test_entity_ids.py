"""A light's entity, as it is named, moved, enabled and removed."""

import asyncio

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
import pytest

from ..bench import Board, group, light, pin
from ..forms import Form

LAMP = "light.lamp"


async def test_naming_a_channel_keeps_its_entity(bench, hass):
    board = await bench.add("pca9633")
    er.async_get(hass).async_update_entity(board.channel(2), new_entity_id="light.mine")
    await bench.settle()
    await bench.on("light.mine", brightness=99)
    before, frames = bench.registered("light.mine"), bench.film(board)

    subentry = await bench.add_part(board, light(2, "Kitchen"))
    named = bench.registered("light.mine")
    assert (named.id, named.unique_id) == (before.id, before.unique_id)
    assert dr.async_get(hass).async_get(named.device_id).name == "Kitchen"
    assert bench.attributes("light.mine")["friendly_name"] == "Kitchen"

    await bench.remove_part(board, subentry)
    after = bench.registered("light.mine")
    assert (after.id, after.device_id) == (before.id, before.device_id)
    assert bench.attributes("light.mine")["friendly_name"] == "Chip Channel 2"
    assert (bench.attributes("light.mine")["brightness"], len(frames)) == (99, 1)


async def test_with_layout_none_only_named_lights_are_enabled(bench, hass):
    chip = bench.adapter().add_chip("pca9685", 0x40)
    form = await (await Form.config(bench)).submit(model="pca9685", bus="1")
    await (await form.submit(address="40")).submit(layout=" None")
    board = Board(form.result["result"], chip, bench.adapter(), "pca9685_0x40")

    def lights():
        return set(hass.states.async_entity_ids("light"))

    assert lights() == set()
    subentry = await bench.add_part(board, light(3, "Kitchen"))
    assert lights() == {board.channel(3)}
    state = hass.states.get(board.channel(3))
    await bench.wait(60)
    await bench.settle()
    assert hass.states.get(board.channel(3)) is state
    await bench.add_part(board, group("CW"))
    assert lights() == {board.channel(3), LAMP, board.all}
    await bench.on(board.all)
    assert board.lit() == {0, 1, 3}

    form = await Form.subentry(bench, board, "light", subentry.subentry_id)
    await form.submit(name="Kitchen", channel="4")
    assert lights() == {board.channel(4), LAMP, board.all}
    await bench.remove_part(board, subentry)
    assert (lights(), board.lit()) == ({LAMP}, {0, 1})
    await bench.add_part(board, light(4, "Again"))
    assert board.channel(4) in lights()


async def test_what_the_user_enabled_or_disabled_stays_that_way(bench, hass):
    board = await bench.add("pca9633", light(0), layout="none")
    registry = er.async_get(hass)
    registry.async_update_entity(board.channel(1), disabled_by=None)
    registry.async_update_entity(LAMP, disabled_by=er.RegistryEntryDisabler.USER)
    await bench.reload(board)
    await bench.reload(board)
    assert hass.states.async_entity_ids("light") == [board.channel(1)]


async def rename(bench, entity_id, new_id):
    """Give an entity another ID, as a user would."""
    er.async_get(bench.hass).async_update_entity(entity_id, new_entity_id=new_id)
    await bench.settle()


async def lights_up(bench, board, entity_id):
    """Return the channels that a light switches."""
    await bench.off("all")
    await bench.on(entity_id)
    return board.lit()


@pytest.mark.parametrize("layout", [{}, {"layout": "none"}])
@pytest.mark.parametrize("title", ["Chip", "PCA9633 0x62"])
async def test_a_name_gives_an_id_and_an_area_once(bench, hass, layout, title):
    hall = ar.async_get(hass).async_create("Hall").id
    board = await bench.add("pca9633", name=title, **layout)
    if title != "Chip":
        hass.config_entries.async_update_entry(board.entry, title="Renamed")
    await bench.add_part(board, light(0, "Step 1", id_from_name=True, area=hall))
    await bench.add_part(board, pin(1, "output", True, name="Pump", area=hall))
    await bench.add_part(board, group("CW", 2, area="since_deleted"))
    devices = dr.async_get(hass)
    device_ids = [
        bench.registered(e).device_id for e in ("light.step_1", "switch.pump", LAMP)
    ]
    assert [devices.async_get(each).area_id for each in device_ids] == [
        hall,
        hall,
        None,
    ]
    assert hass.states.get(board.channel(0)) is None

    devices.async_update_device(device_ids[0], area_id=None)
    await rename(bench, "light.step_1", board.channel(0))
    await bench.restart(board)
    assert devices.async_get(device_ids[0]).area_id is None
    assert await lights_up(bench, board, board.channel(0)) == {0}


@pytest.mark.parametrize("chosen", ["light.mine", "light.my_channel_0"])
async def test_a_name_never_replaces_an_id_that_the_user_chose(bench, chosen):
    board = await bench.add("pca9633")
    await rename(bench, board.channel(0), chosen)
    await bench.add_part(board, light(0, id_from_name=True))
    assert bench.attributes(chosen)["friendly_name"] == "Lamp"


@pytest.mark.parametrize(("channel", "name"), [(0, "Other"), (1, "Lamp")])
async def test_a_removed_light_leaves_its_id_free_for_the_next(bench, channel, name):
    board = await bench.add("pca9633", layout="none")
    await bench.remove_part(
        board, await bench.add_part(board, light(0, id_from_name=True))
    )
    await bench.add_part(board, light(channel, name, id_from_name=True))
    assert await lights_up(bench, board, f"light.{name.lower()}") == {channel}


@pytest.mark.parametrize("layout", [{}, {"layout": "none"}])
async def test_a_light_with_an_id_of_its_own_keeps_it_when_it_moves(
    bench, hass, layout
):
    board = await bench.add("pca9633", **layout)
    await bench.add_part(board, light(0))
    await rename(bench, board.channel(0), "light.desk")
    before = er.async_get(hass).async_update_entity("light.desk", icon="mdi:desk")
    await bench.edit_part(board, "Lamp", channel=2)
    after = bench.registered("light.desk")
    assert (after.id, after.icon, after.device_id) == (
        before.id,
        before.icon,
        before.device_id,
    )
    assert after.unique_id == f"{board.entry.entry_id}_channel_2"
    assert await lights_up(bench, board, "light.desk") == {2}
    assert bench.registered(board.channel(0)).disabled == bool(layout)
    assert hass.states.get(board.channel(2)) is None

    await bench.edit_part(board, "Lamp", channel=0)
    assert await lights_up(bench, board, "light.desk") == {0}
    assert bench.registered(board.channel(2)).unique_id.endswith("_channel_2")


@pytest.mark.parametrize("second", [{"id_from_name": True}, {}])
async def test_lights_that_swap_keep_their_own_ids(bench, second):
    board = await bench.add("pca9633", layout="none")
    await bench.add_part(board, light(0, "One", id_from_name=True))
    await bench.add_part(board, light(1, "Two", **second))
    await asyncio.gather(
        bench.edit_part(board, "One", channel=1),
        bench.edit_part(board, "Two", channel=0),
    )
    two = "light.two" if second else board.channel(0)
    assert bench.attributes(two)["friendly_name"] == "Two"
    assert await lights_up(bench, board, two) == {0}
    assert await lights_up(bench, board, "light.one") == {1}


async def test_an_id_in_the_way_of_a_move_is_kept_and_switches_nothing(bench):
    board = await bench.add("pca9633", light(0))
    await rename(bench, board.channel(1), "light.mine")
    await bench.edit_part(board, "Lamp", channel=1)
    assert bench.registered("light.mine").disabled
    assert await lights_up(bench, board, LAMP) == {1}


async def test_the_chip_light_follows_a_renamed_member(bench, hass):
    board = await bench.add("pca9633")
    for old, new in (board.channel(2), "light.mine"), (board.all, "light.whole"):
        er.async_get(hass).async_update_entity(old, new_entity_id=new)
        await bench.settle()
    members = [board.channel(0), board.channel(1), "light.mine", board.channel(3)]
    assert bench.attributes("light.whole")["entity_id"] == members
    await bench.on("light.whole")
    assert (board.lit(), bench.state("light.mine")) == ({0, 1, 2, 3}, "on")


async def test_any_assistant_loses_a_channel_while_it_is_grouped(bench, hass):
    board = await bench.add("pca9633")
    options = {"new.voice": {"should_expose": True}, "light": {"favorite_colors": []}}
    for name, values in options.items():
        er.async_get(hass).async_update_entity_options(board.channel(0), name, values)
    subentry = await bench.add_part(board, group("RGB"))
    assert bench.registered(board.channel(0)).options.keys() & options == {"light"}
    await bench.remove_part(board, subentry)
    after = bench.registered(board.channel(0)).options
    assert {name: after[name] for name in options} == options
