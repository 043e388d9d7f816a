"""Where no default for Invert is safe, the pin form asks which level is on."""

import pytest
import voluptuous as vol

from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.chip import Driver, Feature

from ..bench import pin
from ..forms import Form
from .editing import edit, only_part

PUMP = {"name": "Pump", "channel": "1", "mode": "output"}
IN_DOUBT = [("pca9633", "n_type"), ("pca9685", "direct")]


def must_be_answered(form):
    """Tell whether the frontend refuses to submit the form without a level."""
    required = [k for k in form.fields if isinstance(k, vol.Required)]
    return "on_level" in required and form.suggested["on_level"] == ""


@pytest.mark.parametrize("driver", list(map(str, Driver)))
@pytest.mark.parametrize(
    "model", [key for key, model in MODELS.items() if Feature.DRIVER in model.features]
)
async def test_it_asks_if_the_driver_is_on_at_power_on(bench, model, driver):
    board = await bench.add(model, driver=driver)
    # A PCA9632's pins float, and so count as high.
    at_power_on = model != "pca9685"
    disagree = board.high(1) != at_power_on
    form = await Form.subentry(bench, board, "pin")
    assert must_be_answered(form) == disagree
    assert ("invert" in form.fields) != disagree
    if disagree:
        level = "high" if at_power_on else "low"
        assert f"the pin is {level} **runs from power-on" in form.help("on_level")


@pytest.mark.parametrize("mode", ["output", "fan", "pwm", "supply"])
@pytest.mark.parametrize(("level", "off"), [("high", 0), ("low", 1)])
@pytest.mark.parametrize(("model", "driver"), IN_DOUBT)
async def test_every_load_starts_off(bench, model, driver, level, off, mode):
    board = await bench.add(model, driver=driver)
    form = await Form.subentry(bench, board, "pin")
    await form.send(**PUMP | {"mode": mode}, on_level=level)
    if mode in ("fan", "pwm"):
        await form.send()
    assert "on_level" not in only_part(board).data
    assert board.high(1) == off


async def test_a_pump_on_a_transistor_runs_only_for_its_time(bench):
    board = await bench.add("pca9633", driver="n_type")
    form = await Form.subentry(bench, board, "pin")
    frames = bench.film(board)
    await form.send(**PUMP, on_level="high", max_on_time=10)
    assert (board.high(1), len(frames)) == (0, 1)
    await bench.call("switch.turn_on", "switch.pump")
    assert board.high(1) == 1
    await bench.wait(10.1)
    assert board.high(1) == 0


@pytest.mark.parametrize(
    ("given", "off"), [({}, 0), ({"invert": False}, 0), ({"invert": True}, 1)]
)
@pytest.mark.parametrize(("model", "driver"), IN_DOUBT)
async def test_a_caller_needs_no_level(bench, model, driver, given, off):
    board = await bench.add(model, driver=driver)
    form = await Form.subentry(bench, board, "pin")
    assert (await form.submit(**PUMP, **given)).step is None
    assert only_part(board).data == pin(1, "output", invert=bool(off))["data"]
    assert board.high(1) == off


async def test_an_error_neither_answers_the_question_nor_loses_the_answer(bench):
    board = await bench.add("pca9633", driver="n_type")
    form = await Form.subentry(bench, board, "pin")
    assert must_be_answered(await form.send(**PUMP | {"name": " "}))
    assert (await form.send(on_level="low")).error
    await form.send(name="Pump")
    assert board.high(1) == 1


@pytest.mark.parametrize("invert", [False, True])
async def test_an_edit_keeps_the_level_unless_it_is_changed(bench, invert):
    board = await bench.add("pca9633", pin(1, "output", invert=invert), driver="n_type")
    await (await edit(bench, board)).send(name="Pump")
    assert board.high(1) == invert
    await (await edit(bench, board)).send(invert=not invert)
    assert board.high(1) != invert
    await (await edit(bench, board)).send(on_level="low" if invert else "high")
    assert board.high(1) == invert


@pytest.mark.parametrize("invert", [False, True])
async def test_an_input_does_not_pass_an_unsafe_invert_on_to_a_load(bench, invert):
    board = await bench.add("pca9532", pin(1, "input", invert=invert))
    form = await edit(bench, board)
    assert must_be_answered(form) != invert
    await form.send(mode="output", **{} if invert else {"on_level": "low"})
    assert only_part(board).data["mode"] == "output"
    assert board.high(1) == 1
