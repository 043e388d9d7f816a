"""Input pins."""

from random import Random

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from ..bench import pin
from ..forms import Form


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


async def drive(bench, board, *levels):
    """Give pin 3 one level after another, each for some seconds."""
    for level, seconds in levels:
        board.chip.drive(3, level)
        await bench.wait(seconds)


def bounce(random, level):
    """Return 40 ms of bounce on the way to a level."""
    return [(random.random() < 0.5, 0.002) for _ in range(20)] + [(level, 0.25)]


@pytest.mark.parametrize("interval", [0.02, 0.1])
async def test_debounce_gives_one_change_for_a_press_and_none_for_a_spike(
    bench, hass, interval
):
    button = pin(3, "input", invert=True, debounce=0.05)
    board = await bench.add("pca9532", button, input_interval=interval)
    events, random = async_capture_events(hass, "state_changed"), Random(1)
    for _ in range(100):
        await drive(bench, board, (False, 0.002), (True, random.uniform(0.03, 0.07)))
    assert events == []
    for _ in range(20):
        await drive(bench, board, *bounce(random, False), *bounce(random, True))
    assert [event.data["new_state"].state for event in events] == ["on", "off"] * 20

    board.adapter.transfers.clear()
    await bench.wait(1)
    assert len(board.adapter.transfers) == pytest.approx(1 / interval, abs=1)


async def test_a_change_while_the_chip_was_away_is_no_press(bench, hass):
    board = await bench.add("pca9532", pin(3, "input", invert=True, debounce=1))
    events = async_capture_events(hass, "state_changed")
    await drive(bench, board, (False, 0.5))
    await bench.outage(board)
    states = [e.data["new_state"] for e in events if "input" in e.data["entity_id"]]
    assert [state.state for state in states] == ["unavailable", "on"]


async def count_presses(bench, board, entity_id):
    """Press for 80 ms, 40 times, and return the states that the sensor reported."""
    events, random = async_capture_events(bench.hass, "state_changed"), Random(2)
    for _ in range(40):
        for level, seconds in (False, 0.075), (True, random.uniform(0.075, 0.2)):
            chatter = [(random.random() < 0.5, 0.001) for _ in range(5)]
            await drive(bench, board, *chatter, (level, seconds))
    return [
        e.data["new_state"].state for e in events if e.data["entity_id"] == entity_id
    ]


@pytest.mark.parametrize("debounce", [0.02, 0.05, 0.053])
async def test_a_press_counts_as_soon_as_it_has_lasted_the_debounce(bench, debounce):
    button = pin(3, "input", invert=True, debounce=debounce)
    board = await bench.add("pca9532", button, input_interval=0.02)
    assert (
        await count_presses(bench, board, "binary_sensor.input") == ["on", "off"] * 40
    )


@pytest.mark.parametrize("fades", [0, 2], ids=["quiet bus", "busy bus"])
@pytest.mark.parametrize(
    "options", [{}, {"input_interval": 0.1}], ids=["new chip", "the old default stored"]
)
async def test_with_the_defaults_every_press_counts_once(bench, options, fades):
    board = await bench.add("pca9532", **options)
    form = await Form.subentry(bench, board, "pin")
    await form.send(name="Button", channel="3", mode="input", invert=True)
    for other in await bench.add_several(fades, "pca9685", address_from=0x40):
        await bench.on(other.all, effect="breathe")
    board.adapter.speed = 100_000
    assert (
        await count_presses(bench, board, "binary_sensor.button") == ["on", "off"] * 40
    )


async def test_a_new_input_leaves_an_interval_that_the_user_chose(bench):
    board = await bench.add("pca9532", input_interval=0.5)
    form = await Form.subentry(bench, board, "pin")
    await form.send(name="Door", channel="3", mode="input")
    board.adapter.transfers.clear()
    await bench.wait(5)
    assert len(board.adapter.transfers) == pytest.approx(10, abs=1)


async def test_a_disabled_input_is_not_polled(bench):
    board = await bench.add("pca9532", pin(3, "input"))
    await bench.disable("binary_sensor.input")
    await bench.reload(board)
    board.adapter.transfers.clear()
    await bench.wait(5)
    assert len(board.adapter.transfers) < 10
