"""Two houses with night lights, built from blueprints and plain automations alone."""

from pathlib import Path
import shutil

from homeassistant.components import automation
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from ..bench import group, light, perceptual

GLOW = perceptual(26)


def on_press(*lights):
    toggle = {"action": "light.toggle", "target": {"entity_id": list(lights)}}
    return {"triggers": {"trigger": "event", "event_type": "press"}, "actions": toggle}


def made_of(path, **inputs):
    return {"use_blueprint": {"path": path, "input": inputs}}


@pytest.fixture
async def house(bench, hass, automate):
    """Return a function that loads automations."""
    core = Path(automation.__file__).parent / "blueprints"
    shutil.copytree(core, hass.config.path("blueprints/automation/homeassistant"))

    async def load(*automations):
        config = {"automation": list(automations)}
        assert await async_setup_component(hass, "automation", config)
        await bench.settle()

    yield load
    await bench.call("automation.turn_off", "all")


async def trip(bench, sensor):
    for state in ("on", "off"):
        bench.hass.states.async_set(sensor, state)
        await bench.wait(0.1)


async def press(bench):
    bench.hass.bus.async_fire("press")
    await bench.wait(0.1)


async def test_stairs(bench, hass, house):
    parts = [light(n, f"Step {n}", night_light=n in (0, 3)) for n in range(4)]
    board = await bench.add("pca9685", *parts)
    steps = [f"light.step_{n}" for n in range(4)]
    for entity_id in ("binary_sensor.bottom", "binary_sensor.top"):
        hass.states.async_set(entity_id, "off")
    hass.states.async_set("sun.sun", "above_horizon")
    glow = ["light.step_0_night_light", "light.step_3_night_light"]
    await house(
        {
            "triggers": {
                "trigger": "state",
                "entity_id": "sun.sun",
                "to": "below_horizon",
            },
            "actions": {"action": "light.turn_on", "target": {"entity_id": glow}},
        },
        made_of(
            "nxp_led/staircase.yaml",
            steps=steps,
            bottom_sensor="binary_sensor.bottom",
            top_sensor="binary_sensor.top",
            stay_time=10,
        ),
        on_press(*steps),
    )
    at_night = approx([GLOW, 0, 0, GLOW], abs=1e-3)
    hass.states.async_set("sun.sun", "below_horizon")
    await bench.wait(1)
    assert board.chip.duties[:4] == at_night

    frames = bench.film(board)
    await trip(bench, "binary_sensor.bottom")
    await bench.wait(5)
    assert board.chip.duties[:4] == approx([perceptual(204)] * 4, abs=1e-3)
    await bench.wait(20)
    assert board.chip.duties[:4] == at_night
    assert min(duties[n] for _, duties in frames for n in (0, 3)) >= GLOW - 1e-3

    await press(bench)
    assert min(board.chip.duties[:4]) > 0.5
    await press(bench)
    assert board.chip.duties[:4] == at_night


async def test_kitchen(bench, hass, house):
    board = await bench.add("pca9685", group("CW", name="Strip", night_light=True))
    await bench.on("light.strip", brightness=180, color_temp_kelvin=4000)
    by_day = board.chip.duties
    await bench.off("light.strip")
    hass.states.async_set("binary_sensor.motion", "off")
    await house(
        made_of(
            "homeassistant/motion_light.yaml",
            motion_entity="binary_sensor.motion",
            light_target={"entity_id": "light.strip_night_light"},
            no_motion_wait=30,
        ),
        on_press("light.strip"),
    )
    await trip(bench, "binary_sensor.motion")
    assert sum(board.chip.duties) == approx(GLOW, abs=1e-3)
    await press(bench)
    assert board.chip.duties == by_day
    await bench.wait(40)
    assert board.chip.duties == by_day
    await press(bench)
    assert board.lit() == set()
