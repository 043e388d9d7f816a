"""A light's entity, as it is named, moved, enabled and removed."""

from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..bench import Board, group, light
from ..forms import Form

LAMP = "light.lamp"


async def test_a_named_light_is_its_channels_light(bench, hass):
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
