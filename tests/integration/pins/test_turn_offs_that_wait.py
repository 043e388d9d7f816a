"""A turn-off that waits for its chip is never lost on the way."""

from dataclasses import replace

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..bench import light, pin
from ..lifecycle.saving.house import stop
from .pumps import PUMP, pass_time, running_pump


async def new_entry_for(bench, old, *parts):
    """Delete an entry whose chip is away, and add another for the same chip."""
    old.chip.connected = False
    await bench.hass.config_entries.async_remove(old.entry.entry_id)
    entry = MockConfigEntry(
        domain="nxp_led", data=old.entry.data, subentries_data=parts
    )
    entry.add_to_hass(bench.hass)
    new = replace(old, entry=entry)
    assert not await bench.start(new)
    return new


@pytest.mark.parametrize("then", ["disabled", "stopped"])
async def test_an_entry_that_never_reaches_the_chip_gives_it_back(bench, then):
    old = await running_pump(bench)
    new = await new_entry_for(bench, old)
    if then == "disabled":
        await bench.disable_entry(new)
    old.chip.connected = True
    await (pass_time(bench, 3) if then == "disabled" else stop(bench))
    assert old.lit() == {1}


async def test_a_stop_turns_off_a_pump_that_was_removed_while_its_chip_was_away(bench):
    board = await running_pump(bench)
    board.chip.connected = False
    await bench.remove_part(board, board.part("output"))
    board.chip.connected = True
    await stop(bench)
    assert board.lit() == {1}


async def test_an_entry_that_moves_on_gives_it_back(bench, hass):
    old = await running_pump(bench)
    entry = (await new_entry_for(bench, old)).entry
    old.adapter.add_chip("pca9685", 0x41, None)
    hass.config_entries.async_update_entry(entry, data={**entry.data, "address": 0x41})
    await pass_time(bench, 5)
    old.chip.connected = True
    await pass_time(bench, 3)
    assert old.lit() == {1}


@pytest.mark.parametrize("then", ["disabled", "stopped"])
async def test_a_new_entry_has_the_last_word_on_which_level_is_off(bench, then):
    old = await bench.add("pca9685", pin(0, "output", invert=True))
    new = await new_entry_for(bench, old, pin(0, "output", max_on_time=10))
    old.chip.connected = True
    await (bench.disable_entry(new) if then == "disabled" else stop(bench))
    await pass_time(bench, 10)
    assert old.high(0) == 0


@pytest.mark.parametrize("model", ["pca9633", "pca9685"])
@pytest.mark.parametrize("then", ["disabled", "deleted", "stopped"])
async def test_an_invert_that_was_corrected_meanwhile_counts(bench, hass, model, then):
    board = await bench.add(model, pin(0, "output", max_on_time=10))
    board.chip.connected = False
    await bench.disable_entry(board)
    await bench.disable_entry(board, False)
    await bench.edit_part(board, "output", invert=True)
    if then == "disabled":
        await bench.disable_entry(board)
    elif then == "deleted":
        await hass.config_entries.async_remove(board.entry.entry_id)
    board.chip.connected = True
    await (stop(bench) if then == "stopped" else pass_time(bench, 10))
    assert board.high(0) > 0.99


@pytest.mark.parametrize("pause", [4, 4.5, 5, 5.5])
async def test_the_old_level_is_not_written_before_the_set_up(bench, pause):
    adapter = bench.adapter("cp2112", 5)
    pump = pin(0, "output", invert=True, max_on_time=10)
    board = await bench.add("pca9685", pump, adapter=adapter)
    adapter.unplug()
    await bench.disable_entry(board)
    await pass_time(bench, pause)
    await bench.disable_entry(board, False)
    await bench.edit_part(board, "output", invert=False)
    board.chip.power_cycle()
    frames = bench.film(board)
    adapter.plug()
    await pass_time(bench, 10)
    assert bench.state(PUMP) == "off"
    assert not any(duties[0] for _, duties in frames)


@pytest.mark.parametrize("model", ["pca9633", "pca9532"])
async def test_a_stop_does_not_light_a_lamp_that_replaced_a_pin(bench, model):
    board = await bench.add(model, pin(0, "output", max_on_time=10))
    board.chip.connected = False
    await bench.remove_part(board, board.part("output"))
    await bench.add_part(board, light(0))
    board.chip.power_cycle()
    board.chip.connected = True
    await stop(bench)
    assert board.lit() == set()
