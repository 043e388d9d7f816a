"""A turn-off that waits for its chip is never lost on the way."""

from dataclasses import replace

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..lifecycle.saving.house import stop
from .pumps import pass_time, running_pump


@pytest.mark.parametrize("then", ["disabled", "stopped"])
async def test_an_entry_that_never_reaches_the_chip_gives_it_back(bench, hass, then):
    old = await running_pump(bench)
    old.chip.connected = False
    await hass.config_entries.async_remove(old.entry.entry_id)
    entry = MockConfigEntry(domain="nxp_led", data=old.entry.data)
    entry.add_to_hass(hass)
    new = replace(old, entry=entry)
    assert not await bench.start(new)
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
