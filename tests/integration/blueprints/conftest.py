"""Fixtures: the blueprints, installed as the manual says, and a clock to set."""

from datetime import datetime
import logging
import shutil
from types import SimpleNamespace

from homeassistant import core
from homeassistant.helpers import entity, event, script
from homeassistant.util import dt as dt_util
import pytest

from .house import AUTOMATION, ROOT, Automation
from .tank import Tank


@pytest.fixture
def set_time(clock, wall_clock, monkeypatch):
    """Put an automation's clocks on virtual time, and return a function to set them."""

    def timestamp():
        return dt_util.utcnow().timestamp()

    def now(time_zone=None):
        return dt_util.utcnow().astimezone(time_zone or dt_util.get_default_time_zone())

    for module in (core, entity, event):
        monkeypatch.setattr(module, "time", SimpleNamespace(time=timestamp))
    monkeypatch.setattr(entity, "timer", timestamp)
    monkeypatch.setattr(event, "time_tracker_timestamp", timestamp)
    monkeypatch.setattr(event, "time_tracker_utcnow", dt_util.utcnow)
    monkeypatch.setattr(script, "utcnow", dt_util.utcnow)
    monkeypatch.setattr(dt_util, "now", now)

    def set_time(text):
        local = dt_util.as_local(datetime.fromisoformat(text))
        wall_clock.ahead += local.timestamp() - timestamp()

    return set_time


@pytest.fixture
async def automate(bench, hass, set_time, tmp_path, caplog):
    """Install the blueprints, and return a function that makes an automation of one."""
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")

    async def automate(name, **inputs):
        automation = Automation(bench, name, inputs)
        await automation.set_up()
        return automation

    yield automate
    if hass.states.get(AUTOMATION):
        await bench.call("automation.turn_off", AUTOMATION)
    # A blueprint may log only failed actions, which an unreachable chip causes.
    assert [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING
        and (".template" in record.name or ".automation" in record.name)
        and "Error for call_service" not in record.getMessage()
    ] == []


@pytest.fixture
async def tank(bench, automate, set_time):
    """Return a tank without an automation."""
    return Tank(bench, await bench.add("pca9633"), automate, set_time)
