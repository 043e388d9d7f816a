"""Home Assistant saves a blueprint's number even if it is quoted, or out of range."""

import pytest
from pytest import approx

from ..bench import perceptual
from .tank import percent

BUTTON = "binary_sensor.button"


@pytest.mark.parametrize("alarm", [[], ["sensor.alarm"]])
@pytest.mark.parametrize(
    ("inputs", "brightness"),
    [
        ({"minutes": 0}, 255),
        ({"minutes": -5}, 255),
        ({"brightness": 0}, 3),
        ({"brightness": 255}, 255),
        ({"minutes": "1", "brightness": "100"}, 255),
        ({"start_kelvin": "2000", "end_kelvin": "4000"}, 255),
    ],
)
async def test_a_sunrise(bench, hass, automate, set_time, alarm, inputs, brightness):
    board = await bench.add("pca9685")
    set_time("2027-01-15 06:29:30")
    hass.states.async_set("sensor.alarm", "06:31:00")
    inputs = {"minutes": 1} | inputs
    await automate("sunrise", lights=[board.channel(0)], alarm=alarm, **inputs)
    await bench.wait(60)
    assert 0 < board.chip.duties[0] < 0.5
    await bench.wait(32)
    assert board.chip.duties[0] == approx(perceptual(brightness), abs=0.001)


@pytest.mark.parametrize(
    ("start", "inputs", "time", "expected"),
    [
        ("08:12", {"dawn_minutes": 0}, "08:14", 80),
        ("08:32", {"dusk_minutes": 0, "night_brightness": 10}, "08:34", 10),
        ("08:12", {"day_brightness": 255}, "08:14", 100),
        ("08:23", {"night_brightness": -50}, "08:25", 40),
        ("08:02", {"dawn_minutes": "10", "day_brightness": "50"}, "08:05", 25),
        ("08:22", {"dusk_minutes": "05", "night_brightness": "10"}, "08:26", 10),
    ],
)
async def test_a_day_cycle(tank, start, inputs, time, expected):
    await tank.start(start, **inputs)
    assert await tank.at(time) == percent(expected)


@pytest.mark.parametrize(("hold_time", "dim_time"), [(0, 0), ("0.2", "1")])
async def test_a_dimmer_button(bench, hass, automate, hold_time, dim_time):
    board = await bench.add("pca9685")
    hass.states.async_set(BUTTON, "off")
    inputs = {"hold_time": hold_time, "dim_time": dim_time, "direction": "down"}
    await automate("hold_to_dim", button=BUTTON, light=board.channel(0), **inputs)
    for seconds, brightness in (0.1, 255), (0.7, 128):
        hass.states.async_set(BUTTON, "on")
        await bench.wait(seconds)
        hass.states.async_set(BUTTON, "off")
        await bench.wait(1)
        reported = bench.attributes(board.channel(0))["brightness"]
        assert reported == approx(brightness, abs=3)
