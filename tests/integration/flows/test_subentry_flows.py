"""Adding, editing and removing groups and pins."""

from homeassistant.helpers import entity_registry as er
import pytest

from ..bench import group, pin
from ..forms import Form


def hidden(bench, board):
    """Return the channels whose lights are hidden."""
    return {
        n
        for n in range(board.chip.channels)
        if bench.registered(board.channel(n)).hidden
    }


async def test_a_group_is_added_edited_and_removed(bench, hass):
    board = await bench.add("pca9634")
    form = await Form.subentry(bench, board, "group")
    await form.submit(
        name=" Shelf ", red="7", green=" LED0", blue="channel 4", amber=""
    )
    await bench.on("light.shelf", color_name="red")
    assert board.lit() == {7}
    assert hidden(bench, board) == {0, 4, 7}

    (subentry_id,) = board.entry.subentries
    form = await Form.subentry(bench, board, "group", subentry_id)
    assert form.suggested == {
        "name": "Shelf",
        "red": "7",
        "green": "0",
        "blue": "4",
        "white_balance": [255, 255, 255],
    }
    await form.submit(name="Case", red="0", green="7", blue="5", amber="6")
    assert bench.attributes("light.shelf")["friendly_name"] == "Case"
    assert board.lit() == {0}
    assert hidden(bench, board) == {0, 5, 6, 7}

    hass.config_entries.async_remove_subentry(board.entry, subentry_id)
    await bench.settle()
    assert hass.states.get("light.shelf") is None
    assert hidden(bench, board) == set()


async def test_what_the_user_hid_or_showed_stays_that_way(bench, hass):
    board = await bench.add("pca9633")
    registry = er.async_get(hass)
    registry.async_update_entity(board.channel(0), hidden_by=er.RegistryEntryHider.USER)
    subentry = await bench.add_part(board, group("RGB"))
    registry.async_update_entity(board.channel(1), hidden_by=None)
    await bench.reload(board)
    assert hidden(bench, board) == {0, 2}
    hass.config_entries.async_remove_subentry(board.entry, subentry.subentry_id)
    await bench.settle()
    assert hidden(bench, board) == {0}


RGB = {"name": "New", "red": "4", "green": "5", "blue": "6"}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (RGB | {"blue": "2"}, "Channel 2 already belongs to Lamp"),
        (RGB | {"blue": "15"}, "Channel 15 already belongs to Button"),
        (RGB | {"blue": "4"}, "Each color needs a channel of its own"),
        (RGB | {"blue": "16"}, "from 0 to 15"),
        (RGB | {"blue": "-1"}, "from 0 to 15"),
        (RGB | {"blue": "six"}, "from 0 to 15"),
        (RGB | {"blue": ""}, "make no light"),
        (RGB | {"amber": "7", "white": "8"}, "make no light"),
        (RGB | {"cold_white": "7"}, "make no light"),
        ({"name": "New", "white": "7"}, "make no light"),
        ({"name": "New"}, "make no light"),
        (RGB | {"white_balance": [255, 0, 255]}, "Raise the one that is 0"),
        (RGB | {"name": "  "}, "Give it a name"),
    ],
)
async def test_a_senseless_group_is_refused_and_nothing_typed_is_lost(
    bench, fields, message
):
    board = await bench.add("pca9532", group("RGB"), pin(15, "input", name="Button"))
    form = await Form.subentry(bench, board, "group")
    await form.submit(**fields)
    assert message in form.error
    assert fields.items() <= form.suggested.items()
    assert len(board.entry.subentries) == 2


async def test_a_pin_is_added_and_edited(bench):
    board = await bench.add("pca9532", group("RGB"))
    form = await Form.subentry(bench, board, "pin")
    assert form.labels("channel")[2:4] == ["2 (Lamp)", "3"]
    for channel, message in [("1", "already belongs to Lamp"), ("", "from 0 to 15")]:
        assert (
            message
            in (await form.submit(name="Fan", channel=channel, mode="output")).error
        )
    await form.submit(name="Fan", channel="9", mode="output", invert=True)
    await bench.call("switch.turn_on", "switch.fan")
    assert not board.chip.level(9)

    form = await Form.subentry(
        bench, board, "pin", bench.registered("switch.fan").unique_id
    )
    await form.submit(**form.suggested | {"channel": "10"})
    assert (board.chip.level(9), board.chip.level(10)) == (True, False)
