"""The form's section with a highest output for each of a group's LEDs."""

from homeassistant.data_entry_flow import InvalidData
import pytest

from ..bench import group
from ..forms import Form
from .editing import edit, only_part

RGBW = {"name": "Lamp", "red": "0", "green": "1", "blue": "2", "white": "3"}
STORED = {"red_max_output": 80, "white_max_output": 40}


def outputs(board):
    """Return the stored outputs of the LEDs."""
    return {k: v for k, v in only_part(board).data.items() if k.endswith("_max_output")}


async def test_an_edit_offers_them_folded_and_filled_in(bench):
    board = await bench.add("pca9685", group("RGBW", **STORED))
    form = await edit(bench, board)
    assert form.sections["led_outputs"].options["collapsed"]
    assert STORED.items() <= form.suggested.items()
    await form.send()
    assert outputs(board) == STORED


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        ({}, STORED),
        ({"advanced": {}}, STORED),
        ({"led_outputs": {}}, {}),
        ({"led_outputs": {"blue_max_output": "12.5"}}, {"blue_max_output": 12.5}),
        ({"led_outputs": STORED | {"red_max_output": 100}}, {"white_max_output": 40}),
        ({"white_max_output": 1}, STORED | {"white_max_output": 1}),
        ({"red_max_output": 100}, {"white_max_output": 40}),
        ({"white_max_output": 9, "led_outputs": {}}, {"white_max_output": 9}),
        ({"amber_max_output": 50}, STORED),
        ({"white": ""}, {"red_max_output": 80}),
        (
            {"cold_white": "4", "cold_white_max_output": 5},
            STORED | {"cold_white_max_output": 5},
        ),
    ],
    ids=str,
)
async def test_what_is_stored(bench, sent, expected):
    board = await bench.add("pca9685", group("RGBW", **STORED))
    form = await (await edit(bench, board)).submit(**RGBW | sent)
    assert (form.step, outputs(board)) == (None, expected)


async def test_a_new_group_does_not_show_them_but_takes_them(bench):
    board = await bench.add("pca9685")
    form = await Form.subentry(bench, board, "group")
    assert list(form.sections) == ["advanced"]
    await form.submit(**RGBW | STORED)
    assert outputs(board) == STORED


async def test_they_outlast_an_error_and_the_blinking(bench):
    board = await bench.add("pca9685", group("RGBW"))
    form = await edit(bench, board)
    assert (await form.send(name=" ", led_outputs=STORED)).error
    await (await form.send(name="Lamp", identify=True)).submit()
    await (await form.send(blinking="stop")).send()
    assert outputs(board) == STORED


@pytest.mark.parametrize("value", [0, 0.5, 101, "nan", "inf"])
async def test_a_value_out_of_range_is_refused(bench, value):
    board = await bench.add("pca9685", group("RGBW", **STORED))
    form = await edit(bench, board)
    with pytest.raises(InvalidData):
        await form.submit(**RGBW, red_max_output=value)
    await form.send(led_outputs={"red_max_output": value})
    assert list(form.result["errors"]) == ["led_outputs"]
    assert (
        form.error
        == f'"Highest output of the red" takes a number from 1 to 100 %, not {value}.'
    )
    assert outputs(board) == STORED
