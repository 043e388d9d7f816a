"""Input pins."""

import pytest

from ..bench import pin


@pytest.mark.parametrize("kind", ["bcm2835", "cp2112", "i801"])
@pytest.mark.parametrize(
    ("model", "channel"), [("pca9532", 0), ("pca9532", 15), ("pca9530", 1)]
)
@pytest.mark.parametrize(
    ("invert", "states"), [(False, ["on", "off"]), (True, ["off", "on"])]
)
async def test_an_input_follows_its_pin(bench, kind, model, channel, invert, states):
    board = await bench.add(
        model, pin(channel, "input", invert), adapter=bench.adapter(kind)
    )
    assert bench.state("binary_sensor.input") == states[0]
    board.chip.drive(channel, False)
    await bench.wait(0.1)
    assert bench.state("binary_sensor.input") == states[1]


async def test_inputs_are_polled_at_their_interval_and_written_on_change(bench, hass):
    board = await bench.add("pca9532", pin(3, "input"), input_interval=0.5)
    reported = hass.states.get("binary_sensor.input").last_reported
    board.chip.drive(4, False)
    await bench.wait(5)
    assert len(board.adapter.transfers) == 10
    assert hass.states.get("binary_sensor.input").last_reported == reported

    board.chip.powered = False
    await bench.wait(1)
    assert bench.state("binary_sensor.input") == "unavailable"


async def test_outputs_alone_are_not_polled(bench):
    board = await bench.add("pca9532", pin(3, "output"))
    await bench.wait(9)
    assert board.adapter.transfers == []
