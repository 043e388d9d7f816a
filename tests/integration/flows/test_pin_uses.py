"""The pin form shows what concerns this pin, and says what another use would cost."""

import pytest

from ..bench import pin
from ..forms import Form
from .editing import edit, only_part

OF_ONE_USE = {"kick_start", "off_delay", "debounce"}


def in_sight(form):
    """Return the settings of a single use that are not folded."""
    return OF_ONE_USE.intersection(form.result["data_schema"].schema)


@pytest.mark.parametrize(
    ("model", "mode", "own"),
    [
        ("pca9685", "output", set()),
        ("pca9685", "fan", {"kick_start"}),
        ("pca9532", "supply", {"off_delay"}),
        ("pca9532", "input", {"debounce"}),
    ],
)
async def test_the_settings_of_other_uses_are_folded(bench, model, mode, own):
    board = await bench.add(model, pin(1, mode))
    assert in_sight(await Form.subentry(bench, board, "pin")) == set()
    assert in_sight(await edit(bench, board)) == own


async def test_a_folded_setting_is_checked_and_stored(bench):
    board = await bench.add("pca9685")
    form = await Form.subentry(bench, board, "pin")
    await form.send(
        name="Power", channel="1", mode="supply", advanced={"off_delay": -1}
    )
    assert "Off delay" in form.error
    assert list(form.result["errors"]) == list(form.sections)
    await form.send(advanced={"off_delay": 3})
    assert only_part(board).data["off_delay"] == 3


async def test_a_folded_off_delay_beside_a_pump_comes_out_with_its_error(bench):
    form = await Form.subentry(bench, await bench.add("pca9685"), "pin")
    await form.send(name="Pump", channel="1", mode="output", advanced={"off_delay": 9})
    assert set(form.result["errors"]) == in_sight(form) == {"off_delay"}
    assert (await form.send(off_delay=None)).step is None


@pytest.mark.parametrize(("model", "needed"), [("pca9532", True), ("pca9685", False)])
async def test_only_a_chip_that_needs_a_pull_up_is_told_so(bench, model, needed):
    form = await Form.subentry(bench, await bench.add(model), "pin")
    assert ("pull-up" in form.help("mode")) == needed


async def test_an_edit_names_the_entity_that_another_use_deletes(bench, hass):
    board = await bench.add("pca9685", pin(1, "output"))
    form = await edit(bench, board)
    assert "deletes switch.output" in form.help("mode").replace("\\", "")
    assert "highest output" not in form.help("mode")
    await form.send(mode="supply")
    assert hass.states.get("switch.output") is None


@pytest.mark.parametrize("mode", ["fan", "pwm"])
async def test_an_edit_names_the_highest_output_that_a_switch_lacks(bench, mode):
    board = await bench.add("pca9685", pin(1, mode, max_output=40))
    assert "loses its highest output of 40 %" in (await edit(bench, board)).help("mode")
