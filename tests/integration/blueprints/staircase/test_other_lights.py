"""Steps that are group helpers, or lights of other integrations."""

from homeassistant.components.light import ColorMode
import pytest

from ..house import Bulb, add_helper, add_row, outage
from .stairs import BEFORE, BOTTOM, LIT, TOP, showing


@pytest.mark.parametrize("seconds", [0, 30])
async def test_each_light_of_a_helper_goes_back(bench, stairs, mixed, seconds):
    helper = await add_helper(bench, *map(stairs.step, range(3)))
    await mixed.edit(steps=[helper, *map(stairs.step, range(3, 6))])
    await stairs.pass_by(BOTTOM)
    assert await stairs.duties_after(5) == showing(*LIT)
    await outage(bench, stairs.board, seconds)
    assert await stairs.duties_after(10) == showing(*BEFORE)


@pytest.mark.parametrize("was_on", [False, True])
@pytest.mark.parametrize(
    "kind",
    [{"mode": ColorMode.ONOFF}, {}, {"error": -3}],
    ids=["plain", "dim", "vague"],
)
async def test_a_light_of_another_integration(bench, hass, stairs, kind, was_on):
    bulb = Bulb(**kind)
    automation = await stairs.automate(steps=[await bulb.add(hass)], stay_time=5)
    if was_on:
        await bench.on(bulb.entity_id)
    await stairs.pass_by(BOTTOM)
    assert bulb.is_on
    await bench.wait(10)
    assert bulb.is_on == was_on
    assert automation.runs == 0


async def test_a_light_that_drops_a_command_is_asked_again(bench, hass, stairs):
    bulb = Bulb()
    automation = await stairs.automate(steps=[await bulb.add(hass)], stay_time=5)
    await stairs.pass_by(BOTTOM)
    bulb.failing = True
    await bench.wait(10)
    assert bulb.is_on
    bulb.failing = False
    await bench.wait(10)
    assert not bulb.is_on
    assert automation.runs == 0


@pytest.mark.parametrize("kind", ["helper", "row"])
async def test_an_only_step_stands_for_its_members(bench, stairs, kind):
    lights = [stairs.step(number) for number in range(6)]
    only = await (add_helper if kind == "helper" else add_row)(bench, *lights)
    await stairs.automate(steps=[only], fade_time=0, stay_time=5)
    await bench.on(lights[0], brightness=10)
    await stairs.pass_by(TOP)
    assert await stairs.watch(3) == ["#....#", "#...##", "#..###"]
    assert await stairs.duties_after(10) == showing(10, 0, 0, 0, 0, 0)
