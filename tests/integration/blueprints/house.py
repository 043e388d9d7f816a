"""An automation made of a blueprint, and what can happen around it."""

from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from homeassistant.components.light import ColorMode, LightEntity
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.nxp_led import DATA_LIFECYCLES

from ..bench import row

ROOT = Path(__file__).parents[3]
AUTOMATION = "automation.under_test"


class Automation:
    """The one automation of a test."""

    def __init__(self, bench, blueprint, inputs):
        """Take a blueprint's name and its inputs."""
        self.bench, self.hass = bench, bench.hass
        self.blueprint = {"path": f"nxp_led/{blueprint}.yaml", "input": inputs}

    @property
    def _config(self):
        return {"automation": {"alias": "Under test", "use_blueprint": self.blueprint}}

    @property
    def runs(self):
        """How many runs of the automation are in progress."""
        return self.bench.attributes(AUTOMATION)["current"]

    async def set_up(self):
        """Load the automation."""
        assert await async_setup_component(self.hass, "automation", self._config)
        await self.bench.settle()
        assert self.bench.state(AUTOMATION) == "on"

    async def edit(self, **inputs):
        """Change any inputs, and reload the automations."""
        self.blueprint = self.blueprint | {"input": self.blueprint["input"] | inputs}
        await self._reload(self._config)

    async def restart(self, board, after=0, meanwhile=None, starting=None):
        """Take the automation and a chip through a restart that lasts `after` seconds.

        `meanwhile` is called while Home Assistant is down, and `starting` when all is
        set up but has yet to start.
        """
        hass = self.hass
        await self._reload({})
        await hass.config_entries.async_unload(board.entry.entry_id)
        hass.data[DATA_LIFECYCLES].clear()
        await self.bench.wait(after)
        if meanwhile:
            meanwhile()
        hass.set_state(CoreState.not_running)
        await self.bench.start(board)
        await self._reload(self._config)
        if starting:
            starting()
        await hass.async_start()
        await self.bench.drain()

    async def save_another(self):
        """Add an automation, which has Home Assistant reload them all."""
        trigger = {"trigger": "event", "event_type": "never"}
        other = {"alias": "Other", "triggers": trigger, "actions": []}
        await self._reload({"automation": [self._config["automation"], other]})

    async def _reload(self, config):
        with patch("homeassistant.config.async_hass_config_yaml", return_value=config):
            await self.bench.call("automation.reload")
        await self.bench.drain()


async def add_helper(bench, *lights):
    """Make a light group helper, and return its entity id."""
    options = {"group_type": "light", "entities": list(lights), "hide_members": False}
    entry = MockConfigEntry(domain="group", title="Helper", options=options)
    entry.add_to_hass(bench.hass)
    assert await bench.hass.config_entries.async_setup(entry.entry_id)
    await bench.settle()
    return "light.helper"


async def add_row(bench, *lights):
    """Make a row on the first chip, and return its entity id."""
    entry = bench.hass.config_entries.async_entries("nxp_led")[0]
    await bench.add_part(SimpleNamespace(entry=entry), row(*lights, name="Row"))
    return "light.row"


async def outage(bench, board, seconds):
    """Disconnect a chip for some seconds, without waiting for it to be available."""
    board.chip.connected = False
    await bench.wait(seconds)
    board.chip.connected = True


async def reload(bench, board):
    """Reload a chip, without waiting for an automation's runs to end."""
    await bench.hass.config_entries.async_reload(board.entry.entry_id)
    await bench.drain()


class Bulb(LightEntity):
    """A light of another integration, which forgets a command that fails."""

    _attr_name = "Bulb"
    _attr_should_poll = False
    _attr_is_on = False
    failing = False

    def __init__(self, mode=ColorMode.BRIGHTNESS, error=0):
        """Take its colour mode, and how far off it reports a brightness."""
        self._attr_color_mode, self._attr_supported_color_modes = mode, {mode}
        self._error = error

    async def add(self, hass):
        """Add it to Home Assistant, and return its entity id."""
        await hass.data["light"].async_add_entities([self])
        return self.entity_id

    async def async_turn_on(self, brightness=255, **_kwargs):
        """Turn on."""
        self._show(True, brightness + self._error)

    async def async_turn_off(self, **_kwargs):
        """Turn off."""
        self._show(False, None)

    def _show(self, on, brightness):
        if self.failing:
            raise HomeAssistantError("No answer")
        self._attr_is_on, self._attr_brightness = on, brightness
        self.async_write_ha_state()
