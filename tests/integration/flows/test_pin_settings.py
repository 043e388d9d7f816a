"""The settings that keep a pin's load safe, as its form takes them."""

from homeassistant.data_entry_flow import InvalidData
import pytest

from ..bench import pin
from ..forms import Form

PLAIN = {"channel": 1, "invert": False}
RANGE = {"min_output": 0, "max_output": 100}
NUMBER = RANGE | {"minimum": 0, "maximum": 100, "step": 1}
TIMED = {"on_start": "off", "max_on_time": 60}


def stored(board):
    """Return the data of the entry's one subentry."""
    (subentry,) = board.entry.subentries.values()
    return subentry.data


async def edit(bench, part):
    """Add a chip with one pin, and open that pin's form."""
    board = await bench.add("pca9685", part)
    return board, await Form.subentry(bench, board, "pin", *board.entry.subentries)


@pytest.mark.parametrize(
    ("model", "mode", "typed", "expected"),
    [
        ("pca9532", "output", {}, {"on_start": "off"}),
        ("pca9532", "output", {"on_start": "chip"}, {}),
        ("pca9532", "output", {"max_on_time": 60}, TIMED),
        ("pca9532", "input", {}, {"debounce": 0.02}),
        ("pca9532", "input", {"debounce": None}, {}),
        ("pca9532", "supply", {}, {}),
        ("pcu9656", "supply", {"off_delay": 0}, {"off_delay": 0}),
        ("pca9685", "pwm", {"kick_start": 1}, NUMBER | {"on_start": "off"}),
        ("pca9685", "pwm", {"on_start": "chip"}, NUMBER),
        (
            "pca9685",
            "fan",
            {"on_start": "on", "kick_start": 1},
            RANGE | {"on_start": "on", "kick_start": 1},
        ),
    ],
)
async def test_a_mode_keeps_only_its_own_settings(bench, model, mode, typed, expected):
    board = await bench.add(model)
    form = await Form.subentry(bench, board, "pin")
    await form.send(name="New", channel="1", mode=mode, invert=False, **typed)
    if mode in ("pwm", "fan"):
        await form.send()
    assert stored(board) == PLAIN | {"mode": mode} | expected


@pytest.mark.parametrize("mode", ["output", "input"])
async def test_a_caller_that_leaves_the_settings_out_stores_none(bench, mode):
    board = await bench.add("pca9532")
    form = await Form.subentry(bench, board, "pin")
    await form.submit(name="New", channel="1", mode=mode)
    assert stored(board) == PLAIN | {"mode": mode}


@pytest.mark.parametrize(
    ("model", "has", "lacks"),
    [("pca9532", "debounce", "kick_start"), ("pca9685", "kick_start", "debounce")],
)
async def test_a_model_is_asked_only_about_its_modes(bench, model, has, lacks):
    form = await Form.subentry(bench, await bench.add(model), "pin")
    assert {"on_start", has} <= set(form.fields)
    assert lacks not in form.fields


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"mode": "output", "on_start": "on", "max_on_time": 5}, "never comes on by"),
        ({"mode": "fan", "on_start": "on", "max_on_time": 5}, "never comes on by"),
        ({"mode": "supply", "on_start": "on"}, "also for a number"),
        ({"mode": "pwm", "max_on_time": 5}, "only for a switch or a fan"),
        ({"mode": "supply", "max_on_time": 5}, "only for a switch or a fan"),
    ],
)
async def test_settings_that_conflict_with_the_mode_or_each_other_are_refused(
    bench, typed, message
):
    board = await bench.add("pca9685")
    form = await Form.subentry(bench, board, "pin")
    assert message in (await form.send(name="New", channel="1", **typed)).error
    assert typed.items() <= form.suggested.items()
    assert not board.entry.subentries


@pytest.mark.parametrize(
    "typed",
    [
        *({"max_on_time": seconds} for seconds in (0, -1, 86_401, "nan", "inf")),
        {"kick_start": 31},
        {"off_delay": -1},
        {"on_start": "maybe"},
        {"mode": "servo"},
    ],
    ids=str,
)
async def test_a_value_out_of_range_is_refused(bench, typed):
    board, form = await edit(bench, pin(1, "fan", **TIMED))
    with pytest.raises(InvalidData) as refusal:
        await form.send(**typed)
    assert list(refusal.value.schema_errors) == list(typed)
    assert TIMED.items() <= stored(board).items()


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ({}, {}, {}),
        (TIMED, {}, TIMED),
        (TIMED, {"max_on_time": None}, {"on_start": "off"}),
        (TIMED, {"on_start": "chip"}, {"max_on_time": 60}),
        (TIMED, {"on_start": None}, {"max_on_time": 60}),
        ({"max_on_time": 60}, {"max_on_time": None}, {}),
    ],
)
async def test_a_user_can_empty_the_settings_again(bench, before, changes, after):
    board, form = await edit(bench, pin(1, "output", **before))
    await form.send(**changes)
    assert stored(board) == PLAIN | {"mode": "output"} | after
