"""The forms for a light's or a group's settings."""

from homeassistant.data_entry_flow import InvalidData
import pytest
from pytest import approx

from ..bench import group, light, pin
from ..forms import Form
from .editing import edit, only_part

SETTINGS = {"curve", "min_output", "max_output", "transition", "channel_current"}
SETTINGS |= {"identify", "in_chip_light", "night_light"}
RGB = {"red", "green", "blue", "amber", "white", "cold_white"}
WHITES = {"white_kelvin", "cold_white_kelvin", "constant_brightness"}


async def test_a_light_is_added_and_edited(bench):
    board = await bench.add("pca9685", max_output=80)
    form = await Form.subentry(bench, board, "light")
    unfolded = {"name", "channel", "identify", "area", "id_from_name", "advanced"}
    unfolded.add("night_light")
    assert set(form.result["data_schema"].schema) == unfolded
    await form.submit(name="Kitchen", channel="LED 3", advanced={"max_output": "50"})
    await bench.on(board.channel(3))
    assert board.chip.duties[3] == 0.5

    form = await edit(bench, board)
    assert form.suggested == {"name": "Kitchen", "channel": "3", "max_output": 50}
    await form.submit(name="Pantry", channel="3")
    assert board.chip.duties[3] == 0.5
    await (await edit(bench, board)).submit(name="Pantry", channel="3", advanced={})
    assert board.chip.duties[3] == approx(0.8, abs=1 / 4096)


@pytest.mark.parametrize(
    ("part", "fields"),
    [
        (group("RGB"), {"white_balance"}),
        (
            group("RGB", constant_brightness=False),
            {"white_balance", "constant_brightness"},
        ),
        (group("RGBW"), {"white_balance", "white_kelvin", "constant_brightness"}),
        (group("CW"), WHITES),
        (group("RGBCW"), WHITES | {"white_balance"}),
    ],
)
async def test_editing_a_group_shows_what_its_kind_has(bench, part, fields):
    form = await edit(bench, await bench.add("pca9685", part))
    outputs = {f"{color}_max_output" for color in RGB & set(part["data"])}
    assert set(form.fields) == {"name"} | RGB | SETTINGS | fields | outputs


async def test_two_channels_can_only_be_two_whites(bench):
    board = await bench.add("pca9530")
    form = await Form.subentry(bench, board, "group")
    assert (
        set(form.fields) == {"name", "area", "white", "cold_white"} | SETTINGS | WHITES
    )
    await form.submit(name="Lamp", white="0", cold_white="1", white_balance=[9, 9, 9])
    assert only_part(board).data == {"white": 0, "cold_white": 1}


async def test_a_group_keeps_only_the_whites_that_it_has(bench):
    board = await bench.add("pca9685")
    whites = {"white_kelvin": 2700, "cold_white_kelvin": 2000}
    form = await Form.subentry(bench, board, "group")
    await form.submit(
        name="Lamp", red="0", green="1", blue="2", white="3", advanced=whites
    )
    assert "cold_white_kelvin" not in only_part(board).data
    await bench.on("light.lamp", color_temp_kelvin=2700)
    assert board.lit() == {3}


NEW = {"name": "New", "channel": "5"}
CW = {"name": "New", "white": "5", "cold_white": "6"}


@pytest.mark.parametrize(
    ("kind", "fields", "folded", "message"),
    [
        ("light", NEW | {"channel": "0"}, {}, "Channel 0 already belongs to Kitchen"),
        ("light", NEW | {"channel": "1"}, {}, "Channel 1 already belongs to Relay"),
        ("light", NEW | {"channel": "2"}, {}, "Channel 2 already belongs to Lamp"),
        ("group", CW | {"white": "0"}, {}, "Channel 0 already belongs to Kitchen"),
        ("light", NEW, {"min_output": 9, "max_output": 9}, "from 9 % to 9 %"),
        ("light", NEW, {"max_output": 4}, "New would go from 5 % to 4 %"),
        ("group", CW, {"max_output": 4}, "must be below the highest"),
        ("group", CW, {"white_kelvin": 7000}, "6500 K is not above 7000 K"),
        ("group", CW, {"cold_white_kelvin": 2700}, "2700 K is not above 2700 K"),
    ],
)
async def test_each_mistake_has_its_message_and_keeps_what_was_typed(
    bench, kind, fields, folded, message
):
    parts = light(0, "Kitchen"), pin(1, "output", name="Relay"), group("CW", 2)
    board = await bench.add("pca9685", *parts, min_output=5)
    form = await Form.subentry(bench, board, kind)
    await form.submit(**fields, advanced=folded)
    assert message in form.error
    assert (fields | folded).items() <= form.suggested.items()
    assert len(board.entry.subentries) == 3


async def test_the_chips_options_must_suit_each_light(bench):
    board = await bench.add("pca9685", light(0, "Kitchen", max_output=20))
    form = await (await Form.options(bench, board)).submit(min_output=20)
    assert "Kitchen would go from 20 % to 20 %" in form.error
    with pytest.raises(InvalidData):
        await form.submit(min_output="nan")
    assert board.entry.options == {}


@pytest.mark.parametrize("part", [light(0), group("CW")])
async def test_leaving_the_chip_light_is_stored_until_it_is_undone(bench, part):
    board = await bench.add("pca9633", part)
    for folded in ({"in_chip_light": False}, {}):
        await (await edit(bench, board)).submit(
            name="Lamp", **{k: str(v) for k, v in part["data"].items()}, advanced=folded
        )
        assert only_part(board).data == part["data"] | {"in_chip_light": False}
    await (await edit(bench, board)).send(advanced={"in_chip_light": True})
    assert only_part(board).data == part["data"]


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ({}, [255, 255, 255]),
        ({"advanced": {"white_balance": [9, 8, 7]}}, [9, 8, 7]),
        ({"white_balance": [9, 8, 7]}, [9, 8, 7]),
        ({"white_balance": [9, 8, 7], "advanced": {}}, [9, 8, 7]),
    ],
)
async def test_white_balance_is_folded_but_also_taken_unfolded(bench, given, stored):
    board = await bench.add("pca9633")
    form = await Form.subentry(bench, board, "group")
    assert "white_balance" not in form.result["data_schema"].schema
    await form.submit(name="Lamp", red="0", green="1", blue="2", **given)
    assert only_part(board).data["white_balance"] == stored


@pytest.mark.parametrize(("kind", "fields"), [("light", NEW), ("group", CW)])
async def test_a_limit_that_is_sent_outside_its_section_is_kept(bench, kind, fields):
    board = await bench.add("pca9685")
    await (await Form.subentry(bench, board, kind)).submit(**fields, max_output=50)
    assert only_part(board).data["max_output"] == 50
