"""Things that happen just when something else is under way."""

import asyncio
import errno
import threading

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.core import CoreState

from ..bench import group, issues, pin
from ..forms import Form


def fail_slowly(bench, adapter):
    """Make each failed transfer take a second, as a time-out does."""
    adapter.on_transfer = lambda transfer: transfer.ok or bench.clock.sleep(1)


async def test_a_stalled_event_loop_is_no_hung_adapter(bench):
    board = await bench.add("pca9633")
    written = threading.Event()
    board.adapter.on_transfer = lambda _: written.set()
    bus = board.entry.runtime_data.bus
    call = asyncio.create_task(bench.on(board.channel(0)))
    await bench.until(lambda: bus.busy)
    written.wait()
    while bus.adapter.busy_since <= bench.clock.now:
        pass
    bench.clock.sleep(5)
    await call
    assert bench.state(board.channel(0)) == "on"


async def test_chips_that_are_slow_to_fail_leave_the_others_their_fades(bench):
    healthy, *dead = await bench.add_several(3, "pca9633")
    fail_slowly(bench, healthy.adapter)
    for board in dead:
        board.chip.powered = False
    await asyncio.gather(
        bench.on([b.all for b in (healthy, *dead)]), return_exceptions=True
    )
    assert bench.state(healthy.all) == "on"

    healthy.adapter.transfers.clear()
    await bench.wait(120)
    assert 0 < sum(not transfer.ok for transfer in healthy.adapter.transfers) <= 12


async def test_a_slow_scan_is_cut_short(bench):
    adapter = bench.adapter()
    adapter.fail_next(200, error=errno.ETIMEDOUT)
    fail_slowly(bench, adapter)
    began = bench.clock.now
    form = await (await Form.config(bench)).submit(model="pca9633", bus="1")
    assert form.step == "address"
    assert bench.clock.now - began <= 6.1


async def test_a_stream_of_commands_starves_nobody(bench):
    busy = await bench.add("pca9685", address=0x40, name="Busy")
    other = await bench.add("pca9532", pin(15, "input"))
    adapter = other.adapter
    adapter.speed = 100_000
    began = bench.clock.now

    async def stream():
        while bench.clock.now < began + 2:
            await bench.on(busy.all, brightness=100 + len(adapter.transfers) % 150)

    commands = asyncio.create_task(stream())
    while not commands.done():
        await bench.wait(0.001)
    polls = [
        t
        for t in adapter.transfers
        if t.messages[-1].read and t.messages[0].address == 0x62
    ]
    assert len(polls) >= 15
    assert sum(transfer.duration for transfer in adapter.transfers) < 0.82 * (
        bench.clock.now - began
    )


async def test_a_change_made_during_a_reload_is_not_missed(bench):
    board = await bench.add("pca9635")
    first = asyncio.create_task(bench.add_part(board, group("RGB", 0, "One")))
    await bench.until(lambda: board.entry.state is ConfigEntryState.SETUP_IN_PROGRESS)
    await bench.add_part(board, group("RGB", 3, "Two"))
    await first
    await bench.on(["light.one", "light.two"])
    assert board.lit() == set(range(6))


async def test_stopping_during_a_reload_still_closes_the_adapter(bench, hass):
    board = await bench.add("pca9633")
    hass.config_entries.async_schedule_reload(board.entry.entry_id)
    await bench.until(lambda: board.entry.state is ConfigEntryState.SETUP_IN_PROGRESS)
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    hass.set_state(CoreState.running)
    assert bench.kernel.open_files == 0


async def test_a_reload_waits_for_a_save_that_has_begun(bench, hass, disk):
    board = await bench.add("pca9633")
    await bench.wait(5)
    disk.ready.clear()
    await bench.on(board.channel(0))
    await bench.wait(3.1)
    reload = asyncio.create_task(hass.config_entries.async_reload(board.entry.entry_id))
    for _ in range(50):
        await bench.drain()
    assert not reload.done()
    disk.ready.set()
    await reload
    assert board.lit() == {0}


async def test_a_reset_that_is_cancelled_still_restores_the_chips(bench):
    board = await bench.add("pca9633", driver="n_type")
    call = asyncio.create_task(
        bench.call("nxp_led.reset_bus", config_entry_id=board.entry.entry_id)
    )
    await bench.until(lambda: board.entry.runtime_data.bus.busy)
    call.cancel()
    await bench.settle()
    assert board.adapter.transfers[0].messages[0].data == b"\xa5\x5a"
    assert board.lit() == set()


async def test_disabling_an_entry_that_never_loaded_withdraws_its_issue(bench, hass):
    board = bench.wire("pca9633")
    board.adapter.unplug()
    assert not await bench.start(board)
    assert issues(hass) == ["bus_missing"]
    await hass.config_entries.async_set_disabled_by(
        board.entry.entry_id, ConfigEntryDisabler.USER
    )
    assert issues(hass) == []
