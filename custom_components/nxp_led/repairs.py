"""The repair that asks which bus a chip is on, when its entry cannot tell."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations
import voluptuous as vol

from .buses import async_locate
from .chip_config import ChipConfig
from .const import CONF_BUS, DOMAIN
from .flows.bus_list import BusList
from .flows.forms import UNANSWERED, Feedback, labelled_choice
from .flows.parsing import Address
from .flows.survey import Survey
from .lib.adapter_recognition.location import Location
from .lib.parsing import parse_bus
from .messages import as_markdown, chip_placeholders, hex_address
from .ownership.adapter_memory import async_store_picked


class PickBusFlow(RepairsFlow):
    """Asks for the bus, and checks it as Reconfigure does. The address stays."""

    def __init__(self, entry_id: str) -> None:
        """Take the entry that is waiting."""
        self._entry_id = entry_id

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Start. Home Assistant passes the issue's id in here, which is no answer."""
        return await self.async_step_bus()

    async def async_step_bus(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask for the bus."""
        entry = self.hass.config_entries.async_get_entry(self._entry_id)
        if not entry or entry.disabled_by or entry.state is ConfigEntryState.LOADED:
            return self.async_abort(reason="not_waiting")
        config, feedback = ChipConfig.of(entry), Feedback()
        # Nothing is suggested. If there were a likely bus, the entry would be on it.
        path = parse_bus(user_input[CONF_BUS]) if user_input else UNANSWERED
        if path:
            feedback.placeholders = chip_placeholders(
                config.model, path, config.address
            )
            with feedback.catching():
                location = await async_locate(self.hass, path, None)
                await self._async_check(config, location, feedback)
                async_store_picked(self.hass, entry, location)
                self.hass.config_entries.async_schedule_reload(entry.entry_id)
                return self.async_create_entry(data={})

        buses = await BusList.async_find(self.hass, config.model)
        schema = vol.Schema({vol.Required(CONF_BUS): labelled_choice(buses.labels)})
        old_bus = as_markdown(config.bus)
        return self.async_show_form(
            step_id="bus",
            data_schema=self.add_suggested_values_to_schema(schema, {CONF_BUS: path}),
            errors={CONF_BUS: "refused"} if feedback.errors else {},
            description_placeholders={
                **chip_placeholders(config.model, old_bus, config.address),
                "entry": as_markdown(entry.title),
                "reason": await self._async_reason(feedback),
            },
        )

    async def _async_check(
        self, config: ChipConfig, location: Location, feedback: Feedback
    ) -> None:
        """Raise FormError or BusError unless a bus has the chip, and that is free."""
        survey = await Survey.async_begin(
            self.hass, location, config.model, self._entry_id
        )
        if not config.model.readable:
            # For such a chip this only checks that the adapter will do.
            await survey.async_scan()
        address = Address(config.address)
        await survey.async_check_chip(address, config.settings.skip_check)
        for call in config.settings.call_addresses:
            feedback.placeholders["address"] = hex_address(call)
            await survey.async_check_call(call, config.address)

    async def _async_reason(self, feedback: Feedback) -> str:
        """Return why a bus was refused, in the words of the form that adds a chip."""
        if not feedback.errors:
            return ""
        texts = await async_get_translations(
            self.hass, self.hass.config.language, "config", [DOMAIN]
        )
        text = texts[f"component.{DOMAIN}.config.error.{feedback.errors['base']}"]
        return text.format(**feedback.placeholders)


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for any of our issues that can be fixed."""
    assert data is not None
    return PickBusFlow(str(data["entry_id"]))
