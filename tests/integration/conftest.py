"""Fixtures: the simulated machine, its clock, and the bench that joins them."""

import asyncio
from datetime import UTC, datetime
import logging

from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError
import pytest

from custom_components.nxp_led.lib.i2c import adapter, device
from nxp_led_sim import Kernel

from .bench import Bench, Clock
from .expected_errors import is_expected


@pytest.fixture
def clock(hass, monkeypatch):
    """Put the event loop and the driver on virtual time."""
    # A fixed start makes runs repeatable. The extra 4 ms keeps tests from sampling
    # at the very instant at which a blink, a chase step or a frame changes.
    clock = Clock(6000.004)
    monkeypatch.setattr(hass.loop, "time", clock.monotonic)
    monkeypatch.setattr(adapter, "time", clock)
    monkeypatch.setattr(device, "time", clock)
    return clock


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Replace the plugin's fixture, which records a stack for each callback.

    That makes frames far too slow.
    """


@pytest.fixture
def wall_clock(clock, monkeypatch):
    """Let the wall clock follow virtual time. Change `ahead` to set it wrong."""

    class WallClock:
        ahead = 0.0

    def utcnow():
        return datetime.fromtimestamp(1.8e9 + clock.now + WallClock.ahead, UTC)

    monkeypatch.setattr(dt_util, "utcnow", utcnow)
    return WallClock


@pytest.fixture
def disk(hass, monkeypatch):
    """Return controls for the writes of the integration's saved state.

    A write waits until the event `ready` is set, and then fails if `full` is true.
    """

    class Disk:
        full = False
        ready = asyncio.Event()

    Disk.ready.set()
    write = Store._async_write_data  # noqa: SLF001

    async def write_unless_full(store, data):
        if store.key.startswith("nxp_led"):
            if "data_func" in data:
                data["data"] = data.pop("data_func")()
            await Disk.ready.wait()
            if Disk.full:
                raise WriteError("No space left on device")
        await write(store, data)

    with monkeypatch.context() as patched:
        patched.setattr(Store, "_async_write_data", write_unless_full)
        yield Disk
        Disk.ready.set()


@pytest.fixture
def executor_jobs(hass, monkeypatch):
    """Return the jobs that are in the executor, which virtual time must wait for."""
    jobs, run_in_executor = set(), hass.loop.run_in_executor

    def run_and_note(*arguments):
        jobs.add(job := run_in_executor(*arguments))
        job.add_done_callback(jobs.discard)
        return job

    monkeypatch.setattr(hass.loop, "run_in_executor", run_and_note)
    return jobs


@pytest.fixture
async def bench(hass, clock, executor_jobs, enable_custom_integrations):
    """Return the bench.

    Afterwards, fail if a chip was used in a way that its datasheet forbids, if smbus2
    tried to open a real file, or if an adapter was left open.
    """
    kernel = Kernel(clock.monotonic, clock.sleep)
    with kernel.installed():
        bench = Bench(hass, kernel, clock, executor_jobs)
        yield bench
        for simulated in kernel.adapters.values():
            simulated.release()
            simulated.speed = simulated.on_transfer = None
        await bench.drain()
        # A bus may be resting between rounds. Skip that rest, since nothing moves the
        # clock from here on and unloading would wait for ever.
        clock.sleep(1)
        for entry in hass.config_entries.async_entries("nxp_led"):
            await hass.config_entries.async_unload(entry.entry_id)
        await bench.settle()
    assert kernel.violations == []
    assert kernel.stray_opens == []
    assert kernel.open_files == 0


@pytest.fixture(autouse=True)
def no_unexpected_errors(request):
    """Fail a test that logs an error, unless `expected_errors.py` lists that."""
    errors = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: errors.append(handler.format(record))
    logging.root.addHandler(handler)
    yield
    logging.root.removeHandler(handler)
    assert [error for error in errors if not is_expected(request.node, error)] == []


@pytest.fixture(autouse=True)
def _quiet_home_assistant(caplog):
    """Leave out Home Assistant's own chatter, which takes long to put into words."""
    caplog.set_level(logging.WARNING, "homeassistant")
    caplog.set_level(logging.WARNING, "pytest_homeassistant_custom_component")
