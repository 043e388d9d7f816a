"""Pins go off even if that is asked for during a save, a set-up or a retry."""

import asyncio
import time

from homeassistant.helpers import entity_registry as er
import pytest

from ..bench import pin
from .wirings import watch

PUMP = "switch.output"


async def running_pump(bench, *others, **settings):
    """Return a board whose pump is on."""
    board = await bench.add("pca9685", pin(0, "output", **settings), *others)
    await bench.call("switch.turn_on", PUMP)
    return board


async def test_off_is_saved_while_on_is_still_being_saved(bench, hass_storage, disk):
    board = await bench.add("pca9685", pin(0, "output"))
    await bench.wait(5)
    await bench.call("switch.turn_on", PUMP)
    disk.ready.clear()
    await bench.wait(3.05)
    off = asyncio.create_task(bench.call("switch.turn_off", PUMP))
    await bench.wait(0.05)
    disk.ready.set()
    await off
    await bench.crash(board, hass_storage)
    assert board.high(0) == 0


async def test_disabling_the_chip_does_not_wait_for_the_disk(bench, disk):
    board = await running_pump(bench)
    await bench.wait(5)
    disk.ready.clear()
    disabling = asyncio.create_task(bench.disable_entry(board))
    await bench.wait(1)
    assert board.high(0) == 0
    disk.ready.set()
    await disabling


async def test_an_entity_that_is_disabled_during_a_reload(bench, hass):
    board = await running_pump(bench)
    await bench.wait(1)
    board.adapter.hang()
    reload = asyncio.create_task(hass.config_entries.async_reload(board.entry.entry_id))
    await bench.until(lambda: board.adapter.blocked)
    user = er.RegistryEntryDisabler.USER
    er.async_get(hass).async_update_entity(PUMP, disabled_by=user)
    board.adapter.release()
    await reload
    await bench.settle()
    assert board.high(0) == 0


async def test_an_entity_that_is_disabled_only_while_the_chip_is_away(bench):
    board = await running_pump(bench)
    board.chip.connected = False
    await bench.reload(board)
    await bench.disable(PUMP)
    await bench.disable(PUMP, False)
    board.chip.connected = True
    await bench.reload(board)
    assert (board.high(0), bench.state(PUMP)) == (0, "off")


async def test_an_entity_that_is_deleted(bench, hass):
    board = await running_pump(bench)
    er.async_get(hass).async_remove(PUMP)
    await bench.settle()
    assert board.high(0) == 0


async def test_a_stop_before_the_next_try_at_setting_up(bench, hass):
    board = await running_pump(bench, pin(1, "output", name="Filter"), max_on_time=60)
    await bench.call("switch.turn_on", "switch.filter")
    board.chip.connected = False
    await bench.reload(board)
    board.chip.connected = True
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert (board.high(0), board.high(1)) == (0, 1)


async def test_a_stop_during_a_reload(bench, hass):
    board = await running_pump(bench, max_on_time=60)
    await bench.wait(1)
    board.adapter.hang()
    hass.config_entries.async_schedule_reload(board.entry.entry_id)
    await bench.until(lambda: board.adapter.blocked)
    stop = asyncio.create_task(hass.async_stop(force=True))
    # Long enough for a stop that waits for nothing to get through its stages.
    await hass.loop.run_in_executor(None, time.sleep, 0.05)
    board.adapter.release()
    await stop
    assert board.high(0) == 0


@pytest.mark.parametrize("model", ["pca9532", "pca9632", "pca9633", "pca9685"])
@pytest.mark.parametrize("then", ["command", "fade", "reload"])
async def test_no_write_restarts_a_timed_pin_after_a_power_cut(bench, model, then):
    invert = model != "pca9685"
    board = await bench.add(model, pin(0, "output", invert, max_on_time=600))
    await bench.call("switch.turn_on", PUMP)
    if then == "fade":
        await bench.on(board.channel(1), transition=3)
    await bench.wait(2)
    board.chip.power_cycle()
    seen = watch(board, 0)
    if then == "command":
        await bench.on(board.channel(1), brightness=20)
    elif then == "reload":
        await bench.reload(board)
    await bench.wait(15)
    assert (seen, bench.state(PUMP)) == ({invert}, "off")


async def test_a_timed_run_that_is_asked_for_after_a_power_cut_takes_place(bench):
    board = await bench.add("pca9685", pin(0, "output", max_on_time=60))
    await bench.wait(1)
    board.chip.power_cycle()
    await bench.call("switch.turn_on", PUMP)
    await bench.wait(30)
    assert (board.high(0), bench.state(PUMP)) == (1, "on")
