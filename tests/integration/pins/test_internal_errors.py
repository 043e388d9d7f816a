"""A fault in our own code fails one call or one chip, and leaves no pump on."""

import asyncio
import errno
import math

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
import pytest

from custom_components import nxp_led
from custom_components.nxp_led import coordinator
from custom_components.nxp_led.rows import edits

from ..bench import issues, pin
from .pumps import PUMP, pass_time, running_pump

UNEXPECTED = "An unexpected error occurred"


def crash(*_args, **_kwargs):
    """Stand in for any of our functions."""
    raise ZeroDivisionError


async def neighbour(bench):
    """Return a second board on the bus, whose valve is open for 5 s."""
    valve = pin(0, "output", name="Valve", max_on_time=5)
    board = await bench.add("pca9685", valve, address=0x41, name="Other")
    await bench.call("switch.turn_on", "switch.valve")
    return board


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685", "pcu9656"])
async def test_a_chip_that_cannot_be_rendered_fails_alone_with_its_pump_off(
    bench, monkeypatch, caplog, model
):
    board = await running_pump(bench, model, max_on_time=600)
    other = await neighbour(bench)
    with monkeypatch.context() as patched:
        patched.setattr(board.entry.runtime_data.schedule.pacer, "_render", crash)
        with pytest.raises(HomeAssistantError, match=UNEXPECTED):
            await bench.on(board.channel(1), brightness=9)
        assert (board.high(0), 1 in board.lit()) == (0, True)
        await bench.wait(9)
        assert other.high(0) == 0
    assert caplog.text.count("while rendering") == 1
    await bench.wait(3)
    assert bench.state(PUMP) == "off"


async def test_a_chip_whose_write_cannot_be_planned_fails_alone(
    bench, hass, monkeypatch
):
    board, other = await running_pump(bench), await neighbour(bench)
    reported = []
    hass.loop.set_exception_handler(lambda _, context: reported.append(context))
    with monkeypatch.context() as patched:
        patched.setattr(board.entry.runtime_data.board.chip, "plan", crash)
        with pytest.raises(HomeAssistantError, match=UNEXPECTED):
            await bench.on([board.channel(2), other.channel(2)])
        await bench.wait(9)
    assert (other.lit(), bench.state(other.channel(2))) == ({2}, "on")
    assert len(reported) == 1


async def test_a_fan_that_is_saved_as_nan_holds_nothing_up(bench, hass):
    board = await bench.add("pca9685", pin(0, "output", max_on_time=99), pin(1, "fan"))
    await bench.call("fan.turn_on", "fan.fan")
    await bench.call("switch.turn_on", PUMP)
    other = await neighbour(bench)
    board.chip.connected = False
    await bench.reload(board)
    saved = hass.data[nxp_led.DATA_LIFECYCLES][board.entry.entry_id].saved
    saved["pins"][board.part("fan").subentry_id]["value"] = math.nan
    board.chip.connected = True
    await pass_time(bench, 5.1)
    assert board.entry.state is ConfigEntryState.SETUP_ERROR
    assert UNEXPECTED in board.entry.reason
    assert (board.high(0), other.high(0)) == (0, 0)


@pytest.mark.parametrize(
    ("module", "name"), [(nxp_led, "async_follow_subentries"), (coordinator, "restore")]
)
async def test_a_set_up_that_fails_leaves_no_pump_on(bench, monkeypatch, module, name):
    board = await running_pump(bench, max_on_time=600)
    monkeypatch.setattr(module, name, crash)
    await bench.reload(board)
    assert (UNEXPECTED in board.entry.reason, board.high(0)) == (True, 0)


async def test_nor_does_it_if_the_chip_is_away(bench, monkeypatch):
    board = await running_pump(bench, max_on_time=600)
    monkeypatch.setattr(coordinator, "restore", crash)
    board.chip.connected = False
    await bench.reload(board)
    await pass_time(bench, 9)
    board.chip.connected = True
    await pass_time(bench, 3)
    assert board.high(0) == 0


async def test_nor_does_it_leave_on_a_switch_whose_turn_off_had_failed(
    bench, monkeypatch
):
    board = await bench.add("pca9685", pin(0, "output"), pin(1, "output", name="Kept"))
    await bench.call("switch.turn_on", [PUMP, "switch.kept"])
    board.chip.connected = False
    with pytest.raises(HomeAssistantError):
        await bench.call("switch.turn_off", PUMP)
    monkeypatch.setattr(coordinator, "restore", crash)
    await bench.reload(board)
    board.chip.connected = True
    await pass_time(bench, 3)
    assert (board.high(0), board.high(1)) == (0, 1)


@pytest.mark.parametrize("name", ["apply_event", "save"])
async def test_a_stop_that_fails_leaves_no_pump_on(bench, hass, monkeypatch, name):
    board = await running_pump(bench, max_on_time=600)
    monkeypatch.setattr(coordinator, name, crash)
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert (board.high(0), bench.kernel.open_files) == (0, 0)


async def test_a_light_that_fails_does_not_strand_its_batch(bench, monkeypatch):
    board = await running_pump(bench)
    carry_out = coordinator.carry_out

    def fail_for_channel_2(lights, request, now):
        if any(2 in light.channels for light, _ in request.commands):
            crash()
        return carry_out(lights, request, now)

    monkeypatch.setattr(coordinator, "carry_out", fail_for_channel_2)
    failed, *others = await asyncio.gather(
        bench.on(board.channel(2)),
        bench.call("switch.turn_off", PUMP),
        bench.on(board.channel(3)),
        return_exceptions=True,
    )
    assert (UNEXPECTED in str(failed), others) == (True, [None, None])
    assert (board.lit(), bench.state(PUMP)) == ({1, 3}, "off")


async def test_nor_does_a_request_that_cannot_be_made(bench):
    board = await running_pump(bench)
    running = board.entry.runtime_data
    call, done = running.async_join(None)
    call.deferred.append(crash)
    (pump,) = running.board.pins.outputs.values()
    await running.async_command_pin(pump, False, None, None)
    with pytest.raises(HomeAssistantError, match=UNEXPECTED):
        await done
    assert board.high(0) == 0


async def test_a_truncated_file_on_a_read_only_disk(
    bench, hass, hass_storage, disk, monkeypatch
):
    board = await running_pump(bench)
    await bench.wait(5)
    load = Store._async_load  # noqa: SLF001

    async def fail_to_move_it_aside(store):
        # Store renames a file that is not JSON, and lets the error of that through.
        if store.key.startswith("nxp_led"):
            raise OSError(errno.EROFS, "Read-only file system")
        return await load(store)

    disk.full = True
    with monkeypatch.context() as patched:
        patched.setattr(Store, "_async_load", fail_to_move_it_aside)
        assert await bench.crash(board, hass_storage)
        assert (board.lit(), issues(hass)) == (set(), ["not_saved"])
        await bench.reload(board)
        assert bench.state(PUMP) == "off"


@pytest.mark.parametrize("way", ["disabled", "removed", "restarted"])
async def test_a_fault_in_the_rows_leaves_no_pump_on(bench, hass, monkeypatch, way):
    board = await running_pump(bench, on_start="off")
    board.chip.connected = False
    await bench.reload(board)
    monkeypatch.setattr(edits, "rows_of", crash)
    if way == "disabled":
        await bench.disable_entry(board)
    elif way == "removed":
        await hass.config_entries.async_remove(board.entry.entry_id)
    else:
        await bench.restart(board)
    assert board.high(0) == 1
    board.chip.connected = True
    await pass_time(bench, 3)
    assert board.high(0) == 0
