"""A take-over that is interrupted or fails leaves nothing half done."""

import asyncio
from datetime import timedelta
from unittest.mock import AsyncMock, patch

from homeassistant.components.light import DATA_COMPONENT
from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import UnknownFlow
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError
import pytest
from pytest import approx

from custom_components.nxp_led.lib.errors import BusError, Cause

from ..bench import sent
from .entries import disable, everything
from .house import DESK, HOUSE, SAME, light_the_house
from .old_integration import Old

OURS = "custom_components.nxp_led"


async def test_closing_the_dialog_changes_nothing(bench, hass):
    old = await Old(bench, *HOUSE).load()
    before, form = everything(hass), await old.offer()
    submitting = asyncio.create_task(form.submit())
    await asyncio.sleep(0)
    hass.config_entries.flow.async_abort(form.result["flow_id"])
    with pytest.raises(UnknownFlow):
        await submitting
    assert everything(hass) == before
    assert sent(old.adapter) == []
    assert (await old.take()).state is ConfigEntryState.LOADED


async def test_a_browser_that_goes_away_leaves_nothing_half_done(bench, hass):
    old = await Old(bench, *HOUSE).load()
    await light_the_house(bench)
    before, form = old.chip.duties, await old.offer()
    submitting = asyncio.create_task(form.submit())
    await bench.until(lambda: old.entry.state is not ConfigEntryState.LOADED)
    submitting.cancel()
    await asyncio.wait([submitting])
    await bench.settle()
    ours = hass.config_entries.async_entries("nxp_led")
    assert bool(old.entry.disabled_by) == bool(ours)
    assert old.chip.duties == approx(before, abs=SAME)
    await bench.off(DESK)
    assert old.chip.duties[0] == 0


async def test_a_change_while_the_form_is_open_is_shown_first(bench, hass):
    old = await Old(bench, *HOUSE).load()
    form = await old.offer()
    hass.config_entries.async_remove_subentry(
        old.entry, next(iter(old.entry.subentries))
    )
    assert "has changed" in (await form.submit()).error
    assert "Desk" not in form.description
    await hass.config_entries.async_remove(old.entry.entry_id)
    assert (await form.submit()).step == "outputs"


async def test_a_second_dialog_cannot_take_the_chip_again(bench):
    old = await Old(bench, *HOUSE).load()
    form = await old.offer()
    await old.take()
    assert "has already been added" in (await form.submit()).error


async def test_a_fade_is_waited_for(bench, hass, wall_clock):
    old = await Old(bench, *HOUSE).load()
    vars(hass.data[DATA_COMPONENT].get_entity(DESK)).update(
        _transition_lister=lambda: None,
        _transition_end=dt_util.utcnow() + timedelta(seconds=9),
    )
    form = await (await old.offer()).submit()
    assert f"{DESK} is fading" in form.error
    assert "in 10 s" in form.error
    assert old.entry.state is ConfigEntryState.LOADED
    await bench.wait(10)
    assert (await form.submit()).result["type"] == "create_entry"


async def test_an_entry_that_cannot_be_stopped_is_left_alone(bench, hass):
    old = await Old(bench, *HOUSE).load(
        async_unload_entry=AsyncMock(return_value=False)
    )
    form = await old.offer()
    for _ in range(2):
        assert "cannot be stopped" in (await form.submit()).error
    assert not hass.config_entries.async_entries("nxp_led")
    assert sent(old.adapter) == []
    await bench.on(DESK)
    assert old.chip.duties[0] == 4080 / 4096


@pytest.mark.parametrize("disabled", [False, True])
@pytest.mark.parametrize(
    ("target", "error", "message"),
    [
        (
            f"{OURS}.take_over.registers.allow_bursts",
            BusError(Cause.NO_ANSWER),
            "Nothing answers",
        ),
        (
            "homeassistant.helpers.storage.Store._async_write_data",
            WriteError,
            "not be saved",
        ),
        (f"{OURS}.take_over.entities.async_take", ValueError, "given back"),
        (
            f"{OURS}.coordinator.NxpLedCoordinator.async_open",
            BusError(Cause.NO_ANSWER),
            "given back",
        ),
        (f"{OURS}.number.async_setup_entry", RuntimeError, "given back"),
        (f"{OURS}.take_over.entities.async_settle_in", RuntimeError, "given back"),
    ],
)
async def test_a_failure_leaves_all_as_it_was(
    bench, hass, hass_storage, target, error, message, disabled
):
    old = await Old(bench, *HOUSE).load()
    await light_the_house(bench)
    if disabled:
        await disable(old)
    form = await old.offer()
    before, duties = everything(hass), old.chip.duties

    with patch(target, side_effect=error):
        await form.submit()

    assert message in form.error
    assert old.chip.duties == approx(duties, abs=SAME)
    assert not [key for key in hass_storage if key.startswith("nxp_led")]
    await disable(old, None)
    await bench.on(DESK, brightness=64)
    assert old.chip.duties[0] == 0.25
    if disabled:
        await disable(old)
    assert everything(hass) == before
    assert (await form.submit()).result["type"] == "create_entry"
