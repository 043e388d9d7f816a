"""A new pin starts out off, and no pin loses a safeguard without a word."""

import pytest

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import pin
from ..forms import Form
from .editing import edit, only_part

LIMIT = {"max_on_time": 60}
OFF = {"on_start": "off"}


@pytest.mark.parametrize("model", MODELS)
async def test_with_the_defaults_off_is_the_level_at_power_on(bench, model):
    board = bench.wire(model)
    off = board.high(1)
    assert await bench.start(board)
    form = await Form.subentry(bench, board, "pin")
    assert f"**{'high' if off else 'low'}** at power-on" in form.help("invert")
    frames = bench.film(board)
    await form.send(name="Pump", channel="1", mode="output", max_on_time=5)
    assert (board.high(1), len(frames)) == (off, 1)

    await bench.call("switch.turn_on", "switch.pump")
    assert board.high(1) == 1 - off
    await bench.wait(5.1)
    assert board.high(1) == off


@pytest.mark.parametrize(
    ("model", "invert", "driver"),
    [
        ("pca9633", True, "direct"),
        ("pca9633", True, "p_type"),
        ("pca9685", False, "n_type"),
        ("pca9685", False, "n_type_pull_up"),
    ],
)
async def test_invert_is_filled_in_if_the_driver_is_off_at_power_on(
    bench, model, invert, driver
):
    form = await Form.subentry(bench, await bench.add(model, driver=driver), "pin")
    assert form.suggested["invert"] is invert


async def test_invert_stays_off_through_an_error_and_an_edit(bench):
    board = await bench.add("pca9633")
    form = await Form.subentry(bench, board, "pin")
    await form.send(name=" ", channel="1", mode="output", invert=False)
    await form.send(name="Pump")
    await (await edit(bench, board)).send()
    assert only_part(board).data["invert"] is False


@pytest.mark.parametrize("sent_along", [True, False])
@pytest.mark.parametrize(
    ("model", "safeguards", "mode", "warnings"),
    [
        ("pca9685", LIMIT, "pwm", ["time limit of 60 s"]),
        ("pca9685", LIMIT | OFF, "pwm", ["time limit of 60 s"]),
        ("pca9685", LIMIT | OFF, "supply", ["time limit of 60 s", "Assistant stops"]),
        ("pca9685", OFF, "supply", ["Assistant stops"]),
        ("pca9532", LIMIT, "input", ["time limit of 60 s"]),
    ],
)
async def test_a_mode_that_costs_a_safeguard_is_saved_only_if_the_user_agrees(
    bench, model, safeguards, mode, warnings, sent_along
):
    pump = pin(1, "output", **safeguards)
    board = await bench.add(model, pump)
    form = await edit(bench, board)
    # A release that hides fields leaves their values out.
    settings = safeguards if sent_along else {}
    await form.submit(name="Pump", channel="1", mode=mode, **settings)
    # A user who has not seen the error submits again.
    assert list((await form.send()).result["errors"]) == ["drop_safeguard"]
    assert [text for text in warnings if text not in form.error] == []
    assert only_part(board).data == pump["data"]

    await form.send(drop_safeguard=True)
    if mode == "pwm":
        await form.send()
    assert only_part(board).data["mode"] == mode
    assert not {"max_on_time", "drop_safeguard"} & set(only_part(board).data)


async def test_each_mode_has_its_own_warning_and_going_back_loses_nothing(bench):
    pump = pin(1, "output", **LIMIT | OFF)
    board = await bench.add("pca9685", pump)
    form = await edit(bench, board)
    assert "Assistant stops" not in (await form.send(mode="pwm")).error
    await form.send(mode="supply", drop_safeguard=True)
    assert "Assistant stops" in form.error
    assert "drop_safeguard" not in form.suggested
    assert (await form.send(mode="output")).step is None
    assert only_part(board).data == pump["data"]


async def test_a_mode_that_keeps_the_safeguards_needs_no_warning(bench):
    board = await bench.add("pca9685", pin(1, "output", **LIMIT | OFF))
    await (await (await edit(bench, board)).send(mode="fan")).send()
    assert (LIMIT | OFF | {"mode": "fan"}).items() <= only_part(board).data.items()


@pytest.mark.parametrize("mode", ["output", "fan", "pwm"])
async def test_an_off_delay_is_refused_for_all_but_a_supply(bench, mode):
    board = await bench.add("pca9685")
    form = await Form.subentry(bench, board, "pin")
    await form.send(name="Pump", channel="1", mode=mode, off_delay=30)
    assert list((await form.send()).result["errors"]) == ["off_delay"]
    assert 'fill in "Longest time on"' in form.error
    assert not board.entry.subentries


async def test_a_supply_that_becomes_a_pump_must_give_up_its_off_delay(bench):
    board = await bench.add("pca9685", pin(1, "supply", off_delay=30))
    form = await (await edit(bench, board)).send(mode="output")
    assert "only for a power supply" in form.error
    await form.send(name=" ", off_delay=None)
    await form.send(name="Pump")
    assert only_part(board).data == pin(1, "output")["data"]


@pytest.mark.parametrize(
    ("interval", "before", "mode", "expected"),
    [
        (0.1, "output", "input", None),
        (0.2, "output", "input", 0.2),
        (0.1, "input", "input", 0.1),
        (0.1, "input", "output", 0.1),
    ],
)
async def test_a_new_input_ends_the_slow_polling_of_earlier_releases(
    bench, interval, before, mode, expected
):
    board = await bench.add("pca9532", pin(1, before), input_interval=interval)
    await (await edit(bench, board)).send(mode=mode)
    assert only_part(board).data["mode"] == mode
    assert board.entry.options.get("input_interval") == expected


async def test_a_switch_that_starts_off_becomes_an_input_without_a_question(bench):
    board = await bench.add("pca9532", pin(1, "output", on_start="off"))
    await (await edit(bench, board)).submit(name="Button", channel="1", mode="input")
    assert board.part("Button").data["mode"] == "input"
