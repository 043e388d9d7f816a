"""A scene that holds the chip light restores each member, however it is started."""

import asyncio
import sys

from homeassistant.components import conversation
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import Context, callback
from homeassistant.helpers import entity_registry as er, label_registry as lr
from homeassistant.setup import async_setup_component
import pytest

from custom_components.nxp_led.light import scenes as our_scenes

from ..bench import group
from ..blueprints.house import add_helper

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


async def test_other_integrations_tasks_add_no_work(bench, board):
    helper = await add_helper(bench, board.channel(0), board.channel(1))
    levels = dict.fromkeys([helper, board.channel(0), board.channel(1)], "on")

    async def calls_made_among(tasks):
        calls, over = [], asyncio.Event()

        def count(frame, event, _arg):
            if frame.f_globals is vars(our_scenes):
                calls.append(event)

        await bench.off(board.all)
        others = asyncio.gather(*(over.wait() for _ in range(tasks)))
        sys.setprofile(count)
        try:
            await bench.call("scene.apply", entities=levels)
        finally:
            sys.setprofile(None)
            over.set()
        await others
        assert board.lit() == {0, 1}
        return len(calls)

    # The first scene has no earlier one to forget, and so does a little less.
    await calls_made_among(1)
    assert await calls_made_among(1) == await calls_made_among(1000) > 0


async def test_what_a_scene_sets_off_is_not_taken_for_it(bench, hass, board):
    """A task that a scene's call starts can outlast the scene, in the same context."""
    context, scene_is_over, started = Context(), asyncio.Event(), []

    async def turn_on_later():
        await scene_is_over.wait()
        await hass.services.async_call(
            "light", "turn_on", {"entity_id": board.all}, blocking=True, context=context
        )

    @callback
    def start_once(event):
        if event.data["domain"] == "light" and not started:
            started.append(asyncio.create_task(turn_on_later()))

    await bench.on(board.channel(0), brightness=255)
    hass.bus.async_listen(EVENT_CALL_SERVICE, start_once)
    await hass.services.async_call(
        "scene", "apply", {"entities": LEVELS}, blocking=True, context=context
    )
    assert board.lit() == {0, 1}
    scene_is_over.set()
    await started[0]
    assert board.lit() == {0, 1, 2, 3}
