"""Restarts and edits, which make the automation forget how the steps were."""

from homeassistant.core import Context
import pytest

from ..house import AUTOMATION, outage, reload
from .stairs import BEFORE, BOTTOM, showing


async def test_a_restart_turns_off_only_what_motion_may_have_lit(bench, stairs):
    automation = await stairs.automate(stay_time=10)
    await bench.on(stairs.step(2), brightness=255)
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    await bench.on(stairs.step(3), brightness=20)
    await automation.restart(stairs.board, after=20)
    assert await stairs.duties_after(5) == showing(204, 204, 255, 20, 204, 204)
    assert await stairs.duties_after(10) == showing(0, 0, 255, 20, 0, 0)

    await bench.on(stairs.step(0))
    await stairs.pass_by(BOTTOM)
    assert await stairs.duties_after(15) == showing(204, 0, 255, 20, 0, 0)


async def test_a_restart_in_an_outage(bench, stairs):
    automation = await stairs.automate(stay_time=10)
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    stairs.board.chip.connected = False
    await automation.restart(stairs.board)
    await outage(bench, stairs.board, 20)
    await reload(bench, stairs.board)
    assert await stairs.after(5) == "......"


async def test_a_restart_lights_nothing(bench, stairs):
    automation = await stairs.automate(stay_time=10)
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(15) == "......"
    frames = bench.film(stairs.board)
    await automation.restart(stairs.board)
    assert automation.runs == 1
    await reload(bench, stairs.board)
    await bench.wait(15)
    assert len(frames) == 1
    assert automation.runs == 0


async def test_stairs_that_an_edit_left_lit_go_dark(bench, stairs):
    automation = await stairs.automate()
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    await automation.edit(stay_time=5)
    assert await stairs.after(4) == "######"
    assert await stairs.after(4) == "......"


async def test_a_reload_of_other_automations_changes_nothing(bench, stairs, mixed):
    await stairs.pass_by(BOTTOM)
    for _ in range(2):
        await bench.wait(5)
        await mixed.edit()
    assert await stairs.duties_after(5) == showing(*BEFORE)
    await mixed.edit()
    assert await stairs.duties_after(15) == showing(*BEFORE)


async def test_stairs_left_lit_by_a_disabled_automation_go_dark_after_the_next_use(
    bench, stairs
):
    await stairs.automate(stay_time=5)
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    await bench.call("automation.turn_off", AUTOMATION)
    await bench.call("automation.turn_on", AUTOMATION)
    await bench.wait(60)
    await bench.off(stairs.step(0))
    await bench.on(stairs.step(0))
    assert await stairs.after(0) == "######"
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(10) == "#....."


async def test_a_new_automation_leaves_lit_steps_alone(bench, stairs):
    await bench.on(stairs.step(0), brightness=204)
    await bench.wait(1)
    await stairs.automate(stay_time=5)
    for _ in range(2):
        await stairs.pass_by(BOTTOM)
        assert await stairs.after(10) == "#....."


@pytest.mark.parametrize("motion_since", [False, True])
@pytest.mark.parametrize("by_button", [False, True])
@pytest.mark.parametrize("loss", ["restart", "edit", "off and on"])
async def test_steps_that_were_lit_by_hand_stay_lit(
    bench, hass, stairs, loss, by_button, motion_since
):
    automation = await stairs.automate(stay_time=10)
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(15) == "......"
    # A wall button works through another automation, whose commands have a parent.
    context = Context(parent_id="press" if by_button else None)
    steps = {"entity_id": [stairs.step(number) for number in range(6)]}
    await hass.services.async_call("light", "turn_on", steps, True, context)
    if motion_since:
        await stairs.pass_by(BOTTOM)
    # In these cases, only the time since the last motion tells who lit them.
    await bench.wait(400 if loss == "restart" or (by_button and motion_since) else 15)

    if loss == "restart":
        await automation.restart(stairs.board)
    elif loss == "edit":
        await automation.edit(stay_time=60)
    else:
        await bench.call("automation.turn_off", AUTOMATION)
        await bench.call("automation.turn_on", AUTOMATION)
    assert await stairs.duties_after(90) == showing(*[204] * 6)
    await stairs.pass_by(BOTTOM)
    assert await stairs.duties_after(90) == showing(*[204] * 6)


@pytest.mark.parametrize("at", [0.5, 3, 100])
@pytest.mark.parametrize("fade_time", [0, 5])
async def test_an_edit_turns_off_only_what_motion_lit(bench, stairs, at, fade_time):
    automation = await stairs.automate(stay_time=120, fade_time=fade_time)
    await bench.on(stairs.step(4), brightness=204)
    await stairs.pass_by(BOTTOM)
    await bench.wait(at)
    await automation.edit(stay_time=10)
    assert await stairs.after(30) == "....#."


async def test_a_slow_restart_still_turns_off_what_motion_lit(bench, stairs):
    automation = await stairs.automate()
    await stairs.pass_by(BOTTOM)
    await bench.wait(29)
    await automation.restart(stairs.board, after=290)
    assert await stairs.after(1) == "######"
    assert await stairs.after(35) == "......"
