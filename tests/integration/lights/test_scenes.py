"""A scene that holds the chip light restores each member, however it is started."""

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er, label_registry as lr
from homeassistant.setup import async_setup_component
import pytest

from ..bench import group

ACTIVATE = {"action": "scene.turn_on", "target": {"entity_id": "scene.saved"}}
STEPS = {
    "action": ACTIVATE,
    "scene step": {"scene": "scene.saved"},
    "generic": ACTIVATE | {"action": "homeassistant.turn_on"},
    "two scenes": ACTIVATE | {"target": {"entity_id": ["scene.saved", "scene.other"]}},
    "all": ACTIVATE | {"target": {"entity_id": "all"}},
    "label": ACTIVATE | {"target": {"label_id": "evening"}},
    "script": {"action": "script.activate"},
    "parallel": {"parallel": [ACTIVATE]},
    "apply": {"action": "scene.apply", "data": {"entities": "{{ levels }}"}},
}
TRIGGERS = {
    "state": {"trigger": "state", "entity_id": "sensor.door"},
    "numeric": {"trigger": "numeric_state", "entity_id": "sensor.door", "above": 0},
    "template": {
        "trigger": "template",
        "value_template": "{{has_value('sensor.door')}}",
    },
    "event": {"trigger": "event", "event_type": "state_changed"}
    | {"event_data": {"entity_id": "sensor.door"}},
}
LEVELS = {
    "light.chip": {"state": "on", "brightness": 125},
    "light.chip_channel_0": {"state": "on", "brightness": 50},
    "light.chip_channel_1": {"state": "on", "brightness": 200},
    "light.chip_channel_2": "off",
    "light.chip_channel_3": "off",
}


@pytest.fixture
async def board(bench, hass):
    """Return a chip whose levels are those of scene.saved."""
    scenes = [
        {"id": "saved", "name": "Saved", "entities": LEVELS},
        {"name": "Other", "entities": {"light.chip_channel_3": "off"}},
    ]
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "scene", {"scene": scenes})
    scripts = {"script": {"activate": {"sequence": [ACTIVATE]}}}
    assert await async_setup_component(hass, "script", scripts)
    board = await bench.add("pca9633")
    label = lr.async_get(hass).async_create("Evening").label_id
    er.async_get(hass).async_update_entity("scene.saved", labels={label})
    await bench.on(board.channel(0), brightness=50)
    await bench.on(board.channel(1), brightness=200)
    return board


async def run_automation(bench, trigger, *actions):
    """Set an automation up, and open the door that triggers it."""
    bench.hass.states.async_set("sensor.door", "unknown")
    automation = {
        "triggers": [trigger],
        "variables": {"levels": LEVELS},
        "actions": list(actions),
    }
    assert await async_setup_component(
        bench.hass, "automation", {"automation": automation}
    )
    bench.hass.states.async_set("sensor.door", "1")
    await bench.settle()


@pytest.mark.parametrize("trigger", TRIGGERS)
@pytest.mark.parametrize("step", STEPS)
async def test_from_an_automation(bench, board, trigger, step):
    saved = board.chip.duties
    await bench.on(board.channel(0), brightness=255)
    await run_automation(bench, TRIGGERS[trigger], STEPS[step])
    assert board.chip.duties == saved


@pytest.mark.parametrize("way", ["user", "not blocking", "voice", "script.turn_on"])
async def test_from_elsewhere(bench, hass, hass_admin_user, board, way):
    saved = board.chip.duties
    await bench.on(board.channel(0), brightness=255)
    if way == "voice":
        assert await async_setup_component(hass, "conversation", {})
        await conversation.async_converse(hass, "turn on saved", None, Context())
    elif way == "script.turn_on":
        await bench.call(way, "script.activate")
    else:
        await hass.services.async_call(
            "scene",
            "turn_on",
            {"entity_id": "scene.saved"},
            blocking=way == "user",
            context=Context(user_id=hass_admin_user.id),
        )
    await bench.settle()
    assert board.chip.duties == saved


@pytest.mark.parametrize("changed", [False, True])
@pytest.mark.parametrize("step", STEPS)
async def test_the_next_step_is_not_taken_for_the_scene(bench, board, step, changed):
    if changed:
        await bench.on(board.channel(0), brightness=255)
    everything = {"action": "light.turn_on", "target": {"entity_id": board.all}}
    await run_automation(bench, TRIGGERS["state"], STEPS[step], everything)
    assert board.lit() == {0, 1, 2, 3}


async def test_a_slow_scene_leaves_a_group_in_charge_of_its_channels(bench, board):
    await bench.add_part(board, group("RGB"))
    await bench.on("light.lamp", color_temp_kelvin=3000, brightness=200)
    saved, lights = board.chip.duties, bench.hass.states.async_entity_ids("light")
    await bench.call("scene.create", scene_id="warm", snapshot_entities=lights)
    await bench.on("light.lamp", color_name="blue", brightness=20)
    await bench.call("scene.turn_on", "scene.warm", transition=20)
    await bench.wait(20)
    assert bench.attributes("light.lamp")["color_temp_kelvin"] == 3000
    assert board.chip.duties == saved
