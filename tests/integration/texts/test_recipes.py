"""What the manual says of status lights and rows is true, and its examples work."""

from pathlib import Path
import re

from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.util.yaml import parse_yaml
import pytest

from custom_components.nxp_led.lib.lights.chases import offered

from ..bench import group, light
from ..rows.row import add_helpers


def examples(page):
    text = (Path(__file__).parents[3] / "docs" / page).read_text()
    return [*map(parse_yaml, re.findall(r"```yaml\n(.*?)```", text, re.DOTALL))]


LEAK, DOORBELL = examples("status-lights.md")
STAIRS, TANK, MARQUEE = examples("rows.md")


async def run(hass, *steps):
    script = Script(hass, cv.SCRIPT_SCHEMA(list(steps)), "Example", "script")
    await script.async_run(context=Context())


async def test_the_leak_and_the_doorbell(bench, hass):
    board = await bench.add("pca9633", group("RGB", name="Hall"))
    await run(hass, LEAK[0], *DOORBELL)
    assert board.lit() == {0}
    await run(hass, LEAK[1])
    assert board.lit() == {2}
    await bench.wait(5.1)
    assert board.lit() == set()


async def test_the_stairs(bench, hass):
    steps = (light(4 - n, f"Step {n}") for n in (1, 2, 3, 4))
    board = await bench.add("pca9633", *steps)
    await run(hass, STAIRS[0])
    await bench.wait(0.5)
    assert board.lit() == {3, 2}
    await bench.wait(STAIRS[1]["delay"])
    await run(hass, STAIRS[2])
    await bench.wait(0.4)
    assert board.lit() == {1, 0}


async def test_the_tank_and_the_marquee(bench, hass):
    lights = [f"light.chip_{chip}_channel_{n}" for chip in (0, 1) for n in range(4)]
    await add_helpers(hass, Bar=lights, Sign=lights)
    one, other = await bench.add_several(2, "pca9633")
    hass.states.async_set("sensor.tank", "62.5")
    await run(hass, *TANK)
    assert (one.lit(), other.lit()) == ({0, 1, 2, 3}, {0})
    await run(hass, *MARQUEE)
    assert (one.lit(), other.lit()) == ({0, 3}, {2})


@pytest.mark.parametrize("reverse", [False, True])
async def test_the_rows_whose_step_is_3_bytes(bench, reverse):
    board = await bench.add("pcu9656")
    lights, longer = [board.channel(n) for n in range(24)], []
    for pattern in offered(24):
        await bench.call(
            "nxp_led.chase", lights=lights, pattern=pattern, reverse=reverse
        )
        await bench.wait(1.05)
        board.adapter.transfers.clear()
        await bench.wait(2.4)
        if {transfer.size for transfer in board.adapter.transfers} != {3}:
            longer.append(pattern)
    assert longer == (["chase_5"] if reverse else [])
