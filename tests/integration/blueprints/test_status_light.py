"""The blueprint "Status light"."""

from unittest.mock import patch

from homeassistant.helpers import entity_registry as er
import pytest
from pytest import approx

from ..bench import group, perceptual
from .house import AUTOMATION, add_helper

HALL, LEAK = "light.hall", "binary_sensor.leak"
DOOR, WASHER, BELL = "binary_sensor.door", "sensor.washer", "binary_sensor.bell"
RED, GREEN, BLUE = {0}, {1}, {2}


@pytest.fixture
async def board(bench):
    return await bench.add("pca9634", group("RGBA", name="Hall"))


@pytest.fixture
def report(bench, hass):
    async def report(entity_id, state, **attributes):
        hass.states.async_set(entity_id, state, attributes)
        await bench.drain()

    return report


@pytest.fixture
async def alarm(automate, board, report):
    await report(LEAK, "off")
    return await automate("status_light", entity=LEAK, light=HALL)


@pytest.fixture
def load(bench, alarm):
    """Return a function that replaces the automations."""

    async def load(*automations):
        config = {"automation": list(automations)}
        with patch("homeassistant.config.async_hass_config_yaml", return_value=config):
            await bench.call("automation.reload")
        await bench.drain()

    return load


def status(alias, entity, unique_id=None, **inputs):
    inputs = {"entity": entity, "light": HALL} | inputs
    blueprint = {"path": "nxp_led/status_light.yaml", "input": inputs}
    config = {"alias": alias, "use_blueprint": blueprint}
    return config | {"id": unique_id} if unique_id else config


async def test_the_hall_light_needs_only_the_doorbells_action(
    bench, board, load, report
):
    ring = {"color_name": "lime", "count": 3, "priority": 70}
    await load(
        status("Door", DOOR, "1766000000001", color=[0, 255, 0]),
        status("Washing", WASHER, "1766000000002", state="done", color=[0, 0, 255]),
        status("Leak", LEAK, "1766000000003", effect="blink_fast", priority=90),
        {
            "triggers": {"trigger": "state", "entity_id": BELL, "to": "on"},
            "actions": {"action": "nxp_led.notify", "entity_id": HALL, "data": ring},
        },
    )
    await bench.on(HALL, rgb_color=(255, 140, 20), brightness=60)
    night_light = board.chip.duties

    await report(DOOR, "on")
    assert board.lit() == GREEN
    await report(WASHER, "done")
    assert board.lit() == BLUE
    await report(BELL, "on")
    assert board.lit() == GREEN
    await bench.wait(3.1)
    assert board.lit() == BLUE

    await report(LEAK, "on")
    await bench.off("all")
    assert board.lit() == RED
    assert board.chip.pins[0].blink

    # The causes end in another order than they began.
    await report(WASHER, "idle")
    assert board.lit() == RED
    await report(LEAK, "off")
    assert board.lit() == GREEN
    await report(DOOR, "off")
    assert board.lit() == set()
    await bench.on(HALL)
    assert board.chip.duties == night_light


@pytest.mark.parametrize("silence", ["unavailable", "unknown", "removed"])
@pytest.mark.parametrize(("state", "lit"), [("on", RED), ("off", set())])
async def test_a_silent_sensor_changes_nothing(
    hass, board, alarm, report, silence, state, lit
):
    await report(LEAK, state)
    if silence == "removed":
        hass.states.async_remove(LEAK)
    else:
        await report(LEAK, silence)
    await alarm.edit(priority=60)
    assert board.lit() == lit
    await alarm.restart(board)
    assert board.lit() == lit
    await report(LEAK, "off")
    assert board.lit() == set()


async def test_it_can_show_that_a_sensor_is_unavailable(board, alarm, report):
    await alarm.edit(state="unavailable")
    await report(LEAK, "unavailable")
    assert board.lit() == RED
    await report(LEAK, "unknown")
    assert board.lit() == set()


@pytest.mark.parametrize(
    ("typed", "state"), [(" On ", "on"), (True, "on"), (False, "off"), (1, "1")]
)
async def test_ways_to_type_the_state(board, alarm, report, typed, state):
    await report(LEAK, "other")
    await alarm.edit(state=typed)
    assert board.lit() == set()
    await report(LEAK, state)
    assert board.lit() == RED


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on")])
async def test_a_cause_that_changed_during_a_restart(
    bench, hass, board, alarm, report, before, after, late
):
    def meanwhile():
        hass.states.async_set(LEAK, after)
        board.chip.powered = not late

    await report(LEAK, before)
    await alarm.restart(board, after=60, meanwhile=meanwhile)
    await bench.wait(30)
    board.chip.powered = True
    frames = bench.film(board)
    await bench.wait(3)
    await bench.settle()
    assert bench.state(HALL) == "off"
    assert board.lit() == (RED if after == "on" else set())
    assert after == "on" or not any(any(duties) for _, duties in frames)


@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on")])
async def test_a_cause_that_changed_in_an_outage(
    bench, board, alarm, report, before, after
):
    await report(LEAK, before)
    board.chip.connected = False
    await bench.wait(15)
    await report(LEAK, after)
    await bench.outage(board)
    assert board.lit() == (RED if after == "on" else set())


async def test_a_chip_that_is_enabled_again_shows_it(bench, board, alarm, report):
    await report(LEAK, "on")
    await bench.disable_entry(board)
    await bench.disable_entry(board, False)
    assert board.lit() == RED


@pytest.mark.parametrize("unique_id", [None, "1766000000001"])
async def test_an_edit_shows_at_once(bench, board, load, report, unique_id):
    await report(DOOR, "on")
    for inputs, lit in [
        ({}, RED),
        ({"color": [0, 0, 255]}, BLUE),
        ({"light": board.channel(7)}, {7}),
        ({"state": "off"}, set()),
    ]:
        await bench.wait(1)
        await load(status("Door", DOOR, unique_id, **inputs))
        assert board.lit() == lit


async def test_saving_another_automation_changes_nothing(bench, board, load, report):
    door, leak = status("Door", DOOR, "1", color=[0, 255, 0]), status("Leak", LEAK, "2")
    await load(door, leak)
    await bench.wait(1)
    await report(LEAK, "on")
    await report(DOOR, "on")
    await bench.wait(1)
    frames = bench.film(board)
    await load(door, leak, status("Washing", WASHER, "3"))
    assert (board.lit(), len(frames)) == (GREEN, 1)


async def test_a_renamed_automation_still_ends_its_notification(
    bench, hass, board, load, report
):
    await load(status("Door", DOOR, "1"))
    await report(DOOR, "on")
    er.async_get(hass).async_update_entity(
        "automation.door", new_entity_id="automation.gate"
    )
    await bench.settle()
    assert board.lit() == RED
    await report(DOOR, "off")
    assert board.lit() == set()


async def test_long_names_that_begin_alike_are_told_apart(board, load, report):
    name = "A very long name " * 5
    await load(status(name + "1", LEAK), status(name + "2", DOOR, color=[0, 255, 0]))
    await report(LEAK, "on")
    await report(DOOR, "on")
    assert board.lit() == GREEN
    await report(DOOR, "off")
    assert board.lit() == RED


@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on")])
async def test_it_catches_up_when_turned_on(bench, board, alarm, report, before, after):
    await report(LEAK, before)
    await bench.call("automation.turn_off", AUTOMATION)
    await report(LEAK, after)
    await bench.call("automation.turn_on", AUTOMATION)
    await bench.drain()
    assert board.lit() == (RED if after == "on" else set())


@pytest.mark.parametrize("changes", [30, 31])
async def test_a_chattering_sensor_ends_right(bench, hass, board, alarm, changes):
    for number in range(changes):
        hass.states.async_set(LEAK, "off" if number % 2 else "on")
    await bench.settle()
    assert board.lit() == (RED if changes % 2 else set())


async def test_a_dismissed_one_stays_away_when_only_attributes_change(
    bench, board, alarm, report
):
    await report(LEAK, "on")
    await bench.call("nxp_led.dismiss", HALL)
    await report(LEAK, "on", battery=80)
    await bench.on(HALL, color_name="blue")
    await bench.drain()
    assert board.lit() == BLUE


async def test_a_helper_shows_it_on_each_light(bench, board, alarm, report):
    helper = await add_helper(bench, board.channel(5), board.channel(6))
    await alarm.edit(light=helper, brightness=40)
    await report(LEAK, "on")
    assert board.chip.duties[5:7] == approx([perceptual(102)] * 2, abs=1 / 256)
    await report(LEAK, "off")
    assert board.lit() == set()


async def test_saving_another_automation_leaves_it_dismissed(
    bench, board, alarm, report
):
    await bench.wait(1)
    await report(LEAK, "on")
    await bench.call("nxp_led.dismiss", HALL)
    await alarm.save_another()
    assert board.lit() == set()


@pytest.mark.parametrize(
    "inputs",
    [{"priority": 150}, {"priority": -1}, {"priority": 50.5}, {"brightness": 255}],
    ids=str,
)
async def test_a_number_out_of_range_still_shows(automate, board, report, inputs):
    await automate("status_light", entity=LEAK, light=HALL, **inputs)
    await report(LEAK, "on")
    assert board.lit() == RED


@pytest.mark.parametrize(
    "name", ["Kitchen leak", "1,2", "None", "[1]", "{{ 1 + 1 }}", "Long " * 30 + "name"]
)
async def test_the_title_is_the_automations_name(bench, board, load, report, name):
    await load(status(name, LEAK, "1"))
    await report(LEAK, "on")
    assert board.lit() == RED
    await bench.settle()
    assert bench.state("sensor.hall_notification") == name[:100].strip()
