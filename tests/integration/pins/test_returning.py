"""A pump is off within 3 s of its chip's return, whatever state its entry is in."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
import pytest

from custom_components.nxp_led import DATA_LIFECYCLES

from ..bench import issues, light, pin, writes
from ..forms import Form
from ..texts.test_docs import DOCS
from .pumps import PUMP, pass_time, running_pump
from .wirings import WIRINGS, watch

FAMILIES = pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685"])


async def leave(bench, board, how):
    """Take an entry away from its chip."""
    if how == "disabled":
        await bench.disable_entry(board)
    elif how == "deleted":
        await bench.hass.config_entries.async_remove(board.entry.entry_id)
    else:
        board.adapter.add_chip(board.chip.model, 0x63)
        form = await (await Form.reconfigure(bench, board)).submit(bus="1")
        await form.submit(address="63")
    await bench.settle()


@FAMILIES
@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize("away", [0.1, 41, 700])
async def test_a_waiting_entry_runs_within_3_seconds(bench, model, restart, away):
    board = await running_pump(bench, model, max_on_time=20)
    board.chip.connected = False
    await (bench.restart if restart else bench.reload)(board)
    await pass_time(bench, away)
    assert board.entry.state is ConfigEntryState.SETUP_RETRY
    board.chip.connected = True
    await pass_time(bench, 3)
    assert (board.high(0), bench.state(PUMP)) == (0, "off")
    assert bench.state(board.channel(1)) == "on"


@pytest.mark.parametrize("number", [5, 9])
async def test_it_notices_an_adapter_that_returns(bench, hass, number):
    adapter = bench.adapter("cp2112", 5)
    board = await running_pump(bench, chip={"adapter": adapter}, max_on_time=20)
    adapter.unplug()
    await bench.reload(board)
    await pass_time(bench, 100)
    assert issues(hass) == ["bus_missing"]
    bench.kernel.renumber(adapter, number)
    adapter.plug()
    await pass_time(bench, 3)
    assert (board.high(0), bench.state(PUMP), issues(hass)) == (0, "off", [])


async def test_its_message_and_its_repair_follow_the_cause(bench, hass):
    board = bench.wire("pca9633", adapter=bench.adapter("cp2112"))
    board.chip.powered = False
    await bench.start(board)
    board.adapter.unplug()
    await pass_time(bench, 3)
    assert issues(hass) == ["bus_missing"]
    board.adapter.plug()
    await pass_time(bench, 3)
    assert (issues(hass), "Nothing answers" in board.entry.reason) == ([], True)


@pytest.mark.parametrize("how", ["disabled", "deleted"])
async def test_nothing_looks_for_a_lamp_that_is_no_longer_wanted(bench, how):
    board = bench.wire("pca9633")
    board.chip.powered = False
    await bench.start(board)
    await leave(bench, board, how)
    board.adapter.transfers.clear()
    await pass_time(bench, 20)
    assert board.adapter.transfers == []


@FAMILIES
@pytest.mark.parametrize("how", ["disabled", "deleted", "moved"])
@pytest.mark.parametrize("state", ["unnoticed", "unavailable", "waiting"])
async def test_an_entry_that_has_left_its_chip_meanwhile(bench, model, how, state):
    board = await running_pump(bench, model)
    board.chip.connected = False
    if state != "unnoticed":
        await (bench.reload(board) if state == "waiting" else bench.wait(15))
    await leave(bench, board, how)
    await pass_time(bench, 30)
    board.chip.connected = True
    await pass_time(bench, 3)
    assert (board.high(0), 1 in board.lit()) == (0, True)

    board.adapter.transfers.clear()
    await pass_time(bench, 10)
    assert not any(t.messages[0].address == 0x62 for t in board.adapter.transfers)


async def test_a_stop_makes_a_last_try_for_a_disabled_entry(bench, hass):
    board = await running_pump(bench)
    board.chip.connected = False
    await bench.disable_entry(board)
    board.chip.connected = True
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert board.high(0) == 0


@pytest.mark.parametrize("how", ["deleted", "moved"])
async def test_a_fresh_chip_in_a_place_that_was_left_is_not_written_to(bench, how):
    board = await running_pump(bench, "pca9633")
    board.adapter.remove(0x62)
    await leave(bench, board, how)
    fresh = board.adapter.add_chip("pca9633", 0x62)
    await pass_time(bench, 10)
    assert (fresh.asleep, fresh.registers[0x08]) == (True, 0)


@pytest.mark.parametrize("new_entry", [False, True])
async def test_an_entry_that_has_the_chip_by_then_is_not_disturbed(bench, new_entry):
    board = await running_pump(bench)
    board.chip.connected = False
    await leave(bench, board, "deleted" if new_entry else "disabled")
    if new_entry:
        board.adapter.remove(0x62)
        board = await bench.add("pca9685", light(0))
        await bench.on("light.lamp")
    else:
        board.chip.connected = True
        await bench.disable_entry(board, False)
        await bench.call("switch.turn_on", PUMP)
    board.adapter.transfers.clear()
    await pass_time(bench, 20)
    assert (board.high(0), writes(board.adapter)) == (1, [])


@pytest.mark.parametrize(("model", "options"), WIRINGS)
@pytest.mark.parametrize("invert", [False, True])
@pytest.mark.parametrize("how", ["disabled", "deleted", "stopped"])
async def test_a_chip_that_has_just_lost_power_is_not_left_with_a_pin_on(
    bench, hass, model, options, invert, how
):
    board = await running_pump(bench, model, options, invert=invert, on_start="off")
    await bench.wait(2)
    board.chip.power_cycle()
    lit = board.lit()
    if how == "stopped":
        hass.bus.async_fire("homeassistant_stop")
        await bench.settle()
    else:
        await leave(bench, board, how)
    assert board.high(0) == invert
    assert board.lit() <= lit | {0, 1}


async def test_a_halted_pca9685_is_woken_for_a_pin_that_is_off_when_high(bench, hass):
    board = await bench.add("pca9685", pin(0, "output", True))
    await bench.on(board.channel(1))
    await hass.config_entries.async_unload(board.entry.entry_id)
    await bench.settle()
    board.chip.poke(0x00, 0x30)
    await bench.wait(1)
    assert board.high(0) == 0
    seen = watch(board, 1)
    await leave(bench, board, "deleted")
    assert (board.high(0), seen) == (1, {0})


async def test_the_saved_state_can_be_changed_only_while_nothing_runs(bench, hass):
    board = await running_pump(bench)
    lifecycle = hass.data[DATA_LIFECYCLES][board.entry.entry_id]
    assert not await lifecycle.async_change_saved(pytest.fail)
    board.chip.connected = False
    await bench.reload(board)
    assert await lifecycle.async_change_saved(lambda saved: saved | {"master": 40.0})
    board.chip.connected = True
    await bench.restart(board)
    assert float(bench.state("number.chip_master_dimmer")) == 40


async def test_the_manuals_pump(bench, hass):
    example = (DOCS / "pins.md").read_text().split("```yaml")[1].split("```")[0]
    pump = pin(0, "output", name="Pump", on_start="off", max_on_time=120)
    board = await bench.add("pca9685", pump)
    automation = parse_yaml(example) | {"alias": "Water"}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await bench.call("automation.trigger", "automation.water")
    await bench.wait(119)
    assert board.high(0) == 1
    await bench.wait(2)
    assert board.high(0) == 0
    await bench.call("automation.turn_off", "automation.water")
