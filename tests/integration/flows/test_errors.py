"""Where a form shows its errors, and how it ends if its subject is deleted."""

from homeassistant.data_entry_flow import InvalidData
from homeassistant.helpers.selector import NumberSelector
import pytest

from ..bench import group, light, pin
from ..forms import Form
from .adding import add_form
from .editing import edit, only_part

RGB = {"red": "0", "green": "1", "blue": "2"}
PUMP = {"channel": "0", "mode": "output"}
TOO_MUCH = {"advanced": {"channel_current": 300}}


def errors_at(form):
    """Return the fields and sections that have an error."""
    # Above a long section that is open, an error would be out of sight.
    assert all(section.options["collapsed"] for section in form.sections.values())
    return list(form.result["errors"])


@pytest.mark.parametrize(
    ("kind", "answers", "field"),
    [
        ("group", RGB | {"green": ""}, "green"),
        ("group", RGB | {"blue": "", "white": "3"}, "blue"),
        ("group", {"white": "3"}, "cold_white"),
        ("group", RGB | {"advanced": {"white_balance": [0, 9, 9]}}, "advanced"),
        ("light", {"advanced": {"min_output": 9, "max_output": 9}}, "advanced"),
        ("pin", PUMP | {"mode": "input"}, "mode"),
        ("pin", PUMP | {"mode": "pwm", "max_on_time": 5}, "max_on_time"),
        ("pin", PUMP | {"mode": "supply", "on_start": "on"}, "on_start"),
        ("pin", PUMP | {"max_on_time": 5, "on_start": "on"}, "on_start"),
    ],
)
async def test_an_error_is_at_its_field_or_section(bench, kind, answers, field):
    form = await Form.subentry(bench, await bench.add("pca9685"), kind)
    assert "message below" not in form.description
    await form.send(name="New", **answers)
    assert "message below" in form.description
    assert errors_at(form) == [field]


async def test_errors_in_a_numbers_range(bench):
    form = await Form.subentry(bench, await bench.add("pca9685"), "pin")
    await form.send(name="New", channel="0", mode="pwm")
    for field, value in {"min_output": 100, "minimum": 100, "step": 0}.items():
        assert errors_at(await form.submit(**{field: value})) == [field]


async def test_errors_in_adding_a_chip_and_in_its_options(bench):
    board = await bench.add("pca9633")
    board.adapter.add_chip("pca9633", 0x10)
    form = await add_form(bench, bus="7")
    assert errors_at(form) == ["bus"]
    await form.submit(model="pca9633", bus="1")
    assert errors_at(await form.submit(address="11")) == ["address"]
    await form.submit(address="10")
    for field in ("layout", "other_layout"):
        assert errors_at(await form.submit(**{field: "xyz"})) == [field]
    form = await (await Form.options(bench, board)).send(advanced={"all_call": "3"})
    assert errors_at(form) == ["advanced"]


@pytest.mark.parametrize("kind", ["options", "light", "group"])
async def test_a_folded_number_out_of_range_is_told_its_range(bench, kind):
    board = await bench.add("pca9685")
    if kind == "options":
        form = await (await Form.options(bench, board)).send(
            advanced={"min_output": 80}
        )
    else:
        form = await Form.subentry(bench, board, kind)
        await form.send(name="New", **RGB, advanced={"min_output": 80})
    assert form.error == '"Lowest output" takes a number from 0 to 50 %, not 80.'
    assert errors_at(form) == ["advanced"]
    assert "message below" in form.description
    assert form.suggested["min_output"] == 80
    assert (board.entry.options, board.entry.subentries) == ({}, {})


async def test_another_number_out_of_range_is_told_its_range(bench):
    form = await edit(bench, await bench.add("pca9685", pin(0, "fan")))
    with pytest.raises(InvalidData) as refusal:
        await form.send(max_on_time=0)
    assert refusal.value.schema_errors == {
        "max_on_time": "Enter a number from 0.1 to 86400 s."
    }


@pytest.mark.parametrize("model", ["pca9685", "pca9532"])
async def test_the_help_of_each_number_names_its_range(bench, model):
    parts = group("RGBCW"), group("RGBA", 5, "Amber"), light(9), pin(10, "output")
    board = await bench.add(model, *parts)
    forms = [await Form.options(bench, board)]
    for part_id, part in board.entry.subentries.items():
        forms.append(await Form.subentry(bench, board, part.subentry_type))
        forms.append(await Form.subentry(bench, board, part.subentry_type, part_id))
    ranges = [
        (f"from {box.config['min']:.10g} to {box.config['max']:.10g} ", form.help(key))
        for form in forms
        for key, box in form.fields.items()
        if isinstance(box, NumberSelector)
    ]
    assert len(ranges) > 40
    assert [t for span, t in ranges if span not in t.lower().replace(",", "")] == []


@pytest.mark.parametrize("chip_too", [False, True])
@pytest.mark.parametrize(
    ("part", "answered", "last"),
    [
        (group("CW"), [], {}),
        (group("CW"), [{"identify": True}], {}),
        (group("CW"), [{"identify": True}, {}], {"blinking": "white"}),
        (light(0), [], {}),
        (light(0), [TOO_MUCH], {}),
        (pin(0, "output", invert=True), [], {}),
        (pin(0, "fan", invert=True), [{}], {}),
    ],
)
async def test_editing_what_was_deleted_meanwhile(
    bench, hass, part, answered, last, chip_too
):
    board = await bench.add("pca9633", part)
    form = await edit(bench, board)
    for answers in answered:
        await form.send(**answers)
    await bench.remove_part(board, only_part(board))
    if chip_too:
        await hass.config_entries.async_remove(board.entry.entry_id)
    await form.send(**last)
    assert "has been deleted" in form.ending
    assert form.ending.startswith("The chip") == chip_too
    assert not board.entry.subentries
    assert board.lit() == set()


async def test_opening_what_was_deleted(bench):
    board = await bench.add("pca9633")
    form = await Form.subentry(bench, board, "group", "gone")
    assert "This color group has been deleted" in form.ending


async def test_the_other_forms_of_a_deleted_chip(bench, hass):
    board = await bench.add("pca9633")
    forms = [
        (await Form.subentry(bench, board, "light"), {"name": "New"}),
        (await Form.options(bench, board), {}),
        (await (await Form.options(bench, board)).send(**TOO_MUCH), {}),
        (await Form.reconfigure(bench, board), {}),
        (await (await Form.reconfigure(bench, board)).send(), {"address": "62"}),
    ]
    await hass.config_entries.async_remove(board.entry.entry_id)
    for form, answers in forms:
        assert "The chip has been deleted" in (await form.send(**answers)).ending
