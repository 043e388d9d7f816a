"""The pin form's side of conditional fields, which the pinned release lacks.

`tests/e2e/newest/test_pin_form.py` has Home Assistant's side.
"""

from homeassistant import data_entry_flow
import pytest
import voluptuous as vol

from ..bench import pin
from ..forms import Form


@pytest.fixture
def conditions(monkeypatch):
    """Fake the `Optional` of newer releases, and return each field's condition."""
    given = {}

    def optional(key, visible):
        given[key] = visible
        return vol.Optional(key)

    monkeypatch.setattr(data_entry_flow, "Optional", optional, raising=False)
    return given


async def test_each_setting_is_shown_for_its_modes(bench, conditions):
    for model, address in (("pca9685", 0x40), ("pca9532", 0x60)):
        board = await bench.add(model, address=address, name=model)
        await Form.subentry(bench, board, "pin")
    assert {key: condition["value"] for key, condition in conditions.items()} == {
        "on_start": ["fan", "output", "pwm"],
        "kick_start": ["fan"],
        "debounce": ["input"],
    }


@pytest.mark.usefixtures("conditions")
async def test_hidden_safeguards_outlast_an_error(bench):
    pump = pin(1, "output", on_start="off", max_on_time=60)
    board = await bench.add("pca9685", pump)
    form = await Form.subentry(bench, board, "pin", *board.entry.subentries)

    await form.submit(name=" ", channel="1", mode="supply")
    assert form.error
    await form.send(name="Pump", mode="output")

    assert board.part("Pump").data == pump["data"]


@pytest.mark.usefixtures("conditions")
async def test_a_setting_that_is_shown_can_be_emptied(bench):
    board = await bench.add("pca9685", pin(1, "output", max_on_time=60))
    form = await Form.subentry(bench, board, "pin", *board.entry.subentries)
    await form.send(max_on_time=None)
    assert board.part("output").data == pin(1, "output")["data"]
