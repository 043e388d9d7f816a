"""The sensor that names a device's notification, and the button that ends it."""

import asyncio

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar, entity_registry as er, intent
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from ..bench import group, light
from ..forms import Form
from .test_notifications import BLUE, GREEN, LAMP, RED, notify

SENSOR, BUTTON = "sensor.lamp_notification", "button.lamp_dismiss_notification"
CHIP_SENSOR = "sensor.chip_notification"


@pytest.fixture
async def board(bench, wall_clock):
    return await bench.add("pca9685", group("RGB"))


async def named(bench, sensor=SENSOR):
    await bench.settle()
    names = bench.attributes(sensor)["notifications"]
    assert bench.state(sensor) == (names[0] if names else "none")
    return names


async def test_a_device_gets_both_with_its_first_notification(bench, hass, board):
    await bench.on(LAMP, flash="short")
    assert hass.states.async_entity_ids(("sensor", "button")) == []
    changes, cause = async_capture_events(hass, EVENT_STATE_CHANGED), Context()
    data = {"entity_id": LAMP, "title": "<b>Kitchen</b> leak"}
    await hass.services.async_call("nxp_led", "notify", data, True, cause)
    await bench.settle()
    assert set(hass.states.async_entity_ids(("sensor", "button"))) == {SENSOR, BUTTON}
    states = [e.data["new_state"] for e in changes if e.data["entity_id"] == SENSOR]
    assert [state.state for state in states] == ["none", data["title"]]
    assert states[1].context is cause
    part, device = board.part("Lamp").subentry_id, bench.registered(LAMP).device_id
    assert [
        (entity.unique_id, entity.device_id)
        for entity in map(bench.registered, (SENSOR, BUTTON))
    ] == [(f"{part}_notification", device), (f"{part}_dismiss", device)]


@pytest.mark.parametrize("away", [False, True])
async def test_the_button_ends_one_at_a_time(bench, board, away):
    board.chip.connected = not away
    await bench.wait(11)
    await notify(bench, "door", **GREEN)
    await notify(bench, "leak", title="Kitchen leak", priority=90, **RED)
    await notify(bench, "bell", duration=60, **BLUE)
    assert await named(bench) == ["Kitchen leak", "bell", "door"]
    await bench.call("button.press", BUTTON)
    assert await named(bench) == ["bell", "door"]
    await bench.wait(60)
    assert await named(bench) == ["door"]
    await bench.outage(board, 0)
    assert board.lit() == {1}
    for _ in range(2):
        await bench.call("button.press", BUTTON)
    await bench.restart(board)
    assert (await named(bench), board.lit()) == ([], set())


@pytest.mark.parametrize("trouble", ["reload", "restart", "edit"])
async def test_among_several_lights_the_newest_counts(bench, board, trouble):
    await notify(bench, "first", board.channel(4))
    await notify(bench, "third", board.channel(8), priority=10)
    await notify(bench, "second", [board.channel(5), board.channel(6)], title="Door")
    await notify(bench, "first", board.channel(4))
    if trouble == "edit":
        await bench.set_options(board, curve="linear")
    else:
        await getattr(bench, trouble)(board)
    assert await named(bench, CHIP_SENSOR) == ["Door", "first", "third"]
    unique_id = bench.registered(CHIP_SENSOR).unique_id
    assert unique_id == f"{board.entry.entry_id}_notification"
    await bench.call("button.press", "button.chip_dismiss_notification")
    assert board.lit() == {4, 8}


@pytest.mark.parametrize("fields", [{}, {"duration": 600}])
async def test_a_new_title_keeps_the_beat(bench, board, fields):
    await notify(bench, title="One door", period=60, **fields)
    await bench.wait(40)
    await notify(bench, title="Two doors", period=60, **fields)
    assert (await named(bench), board.lit()) == (["Two doors"], set())
    await bench.wait(21)
    assert board.lit()


async def test_a_blink_writes_no_states(bench, hass, board):
    await notify(bench, effect="blink")
    await bench.settle()
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    await bench.wait(30)
    assert changes == []


async def test_one_that_was_raised_during_a_wait_is_named_afterwards(bench, board):
    board.chip.connected = False
    await bench.restart(board)
    await notify(bench, title="Leak")
    await bench.outage(board, 0)
    assert await named(bench) == ["Leak"]


async def test_a_deleted_one_stays_away_until_it_is_needed(bench, hass, board):
    await notify(bench)
    await bench.call("nxp_led.dismiss", LAMP)
    er.async_get(hass).async_remove(SENSOR)
    await bench.reload(board)
    assert hass.states.get(SENSOR) is None
    await notify(bench, "again")
    assert await named(bench) == ["again"]


async def test_what_is_done_to_the_sensor_is_not_done_to_the_light(bench, hass):
    board = await bench.add("pca9685", light(0))
    await notify(bench)
    await bench.settle()
    area = ar.async_get(hass).async_create("Cellar").id
    er.async_get(hass).async_update_entity(SENSOR, name="Alarm")
    er.async_get(hass).async_update_entity(BUTTON, area_id=area)
    await bench.disable(SENSOR)
    form = await Form.subentry(bench, board, "light", board.part("Lamp").subentry_id)
    assert form.suggested["name"] == "Lamp"
    await form.send(name="Desk", channel="5")
    lamp = bench.registered(LAMP)
    assert (lamp.disabled, er.async_get_effective_area_id(hass, lamp)) == (False, None)
    assert (bench.registered(SENSOR).name, board.lit()) == ("Alarm", {5})


async def test_assist_presses_the_button_once_it_is_exposed(bench, hass):
    for component in ("homeassistant", "intent"):
        assert await async_setup_component(hass, component, {})
    board = await bench.add("pca9633", group("RGB"))
    await notify(bench)
    await bench.settle()
    async_expose_entity(hass, "conversation", BUTTON, True)
    # Only newer releases have a sentence for this: "press …".
    name = {"name": {"value": "Lamp Dismiss notification"}}
    await intent.async_handle(
        hass, "test", "HassTurnOn", name, assistant="conversation"
    )
    assert board.lit() == set()


@pytest.mark.parametrize("turns", range(8))
async def test_the_first_notification_can_come_during_a_reload(
    bench, hass, board, turns
):
    reload = hass.async_create_task(
        hass.config_entries.async_reload(board.entry.entry_id)
    )
    for _ in range(turns):
        await asyncio.sleep(0)
    await notify(bench, "leak", **RED)
    await reload
    assert await named(bench) == ["leak"]
    await bench.call("button.press", BUTTON)
    assert (await named(bench), board.lit()) == ([], set())
