"""Adding a chip, and moving it to another bus or address."""

from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryFlow,
)
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.core import callback
import voluptuous as vol

from .buses import async_locate
from .call_addresses import async_stop_listening
from .chip_config import ChipConfig
from .const import (
    CONF_BUS,
    CONF_TAKE_OVER,
    DOMAIN,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_PIN,
    SUBENTRY_ROW,
)
from .coordinator import NxpLedConfigEntry
from .flows.address_list import AddressList
from .flows.bus_list import BusList
from .flows.forms import UNANSWERED, Feedback, known_entry, labelled_choice
from .flows.groups import GroupFlow
from .flows.lights import LightFlow
from .flows.options import NxpLedOptionsFlow
from .flows.outputs import Outputs, output_fields
from .flows.parsing import parse_address
from .flows.pins import PinFlow
from .flows.rows import RowFlow
from .flows.skip_check import SkipCheck
from .flows.survey import Survey
from .flows.take_over import TAKE_OVER_FIELDS, TakeOverOffer
from .lib.adapter_recognition.location import Location
from .lib.chips import MODELS
from .lib.chips.chip import Model
from .lib.errors import BusError
from .lib.parsing import parse_bus
from .messages import chip_placeholders, hex_address
from .ownership.adapter_memory import with_location

MODEL_LABELS = {
    key: f"{model.name} ({model.channels} channels, {model.family.summary}"
    f"{'' if model.readable else ', write-only'})"
    for key, model in sorted(MODELS.items())
}


class NxpLedConfigFlow(ConfigFlow, domain=DOMAIN):
    """Asks for the model and the bus, then the address, then the wiring."""

    VERSION = 1

    _model: Model
    _location: Location
    _addresses: AddressList
    _address: int
    _take_over: TakeOverOffer

    def __init__(self) -> None:
        """Start a flow."""
        self._skip_check = SkipCheck()

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: NxpLedConfigEntry) -> NxpLedOptionsFlow:
        """Return the flow for a chip's options."""
        return NxpLedOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: NxpLedConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        """Offer lights, groups, pins and rows."""
        return {
            SUBENTRY_LIGHT: LightFlow,
            SUBENTRY_GROUP: GroupFlow,
            SUBENTRY_PIN: PinFlow,
            SUBENTRY_ROW: RowFlow,
        }

    @property
    def _moving(self) -> NxpLedConfigEntry | None:
        """The entry that is being reconfigured. If that is deleted, the flow ends."""
        if self.source != SOURCE_RECONFIGURE:
            return None
        return known_entry(self.hass, self.context["entry_id"])

    @property
    def _bus(self) -> str:
        """The path of the bus that the user picked."""
        return self._location.path

    @property
    def _title(self) -> str:
        """What the entry is to be called."""
        return _title_of(self._model, self._address)

    @property
    def _data(self) -> dict[str, Any]:
        """What the entry is to hold."""
        return {
            CONF_MODEL: self._model.name.lower(),
            CONF_BUS: self._bus,
            CONF_ADDRESS: self._address,
            **self._skip_check.data,
        }

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the model and the bus."""
        if user_input is not None:
            self._model = MODELS[user_input[CONF_MODEL]]
        return await self._async_ask_for_bus(user_input, {CONF_MODEL: UNANSWERED})

    async def async_step_no_bus(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the first form, under an explanation of how to switch I²C on."""
        if self._moving:
            return await self.async_step_reconfigure(user_input)
        return await self.async_step_user(user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the bus that a chip is on now."""
        config = ChipConfig.of(known_entry(self.hass, self.context["entry_id"]))
        self._model = config.model
        path = config.bus
        with suppress(BusError):
            path = (await async_locate(self.hass, path, config.adapter)).path
        return await self._async_ask_for_bus(user_input, {CONF_BUS: path})

    async def _async_ask_for_bus(
        self, user_input: dict[str, Any] | None, suggested: dict[str, str]
    ) -> ConfigFlowResult:
        feedback = Feedback()
        if user_input is not None:
            path = parse_bus(user_input[CONF_BUS])
            feedback.placeholders = chip_placeholders(self._model, path)
            with feedback.catching(CONF_BUS):
                self._location = await async_locate(self.hass, path, None)
                scan = await (await self._async_survey()).async_scan()
                self._addresses = await AddressList.async_make(
                    self.hass, self._model, self._bus, scan
                )
                return await self.async_step_address()

        model = self._model if self._moving or user_input else None
        buses = await BusList.async_find(self.hass, model)
        suggested = {CONF_BUS: buses.suggestion} | suggested
        schema = {vol.Required(CONF_BUS): labelled_choice(buses.labels)}
        step_id = SOURCE_RECONFIGURE
        if not self._moving:
            schema = {
                vol.Required(CONF_MODEL): labelled_choice(
                    MODEL_LABELS, custom_value=False
                ),
                **schema,
            }
            step_id = "user"
        if not buses.likely:
            step_id = "no_bus"
        return self._form(step_id, schema, user_input or suggested, feedback)

    async def async_step_address(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the address, and check what is there."""
        addresses = self._addresses
        feedback = Feedback(
            **chip_placeholders(self._model, self._bus), advice=addresses.advice
        )
        typed = addresses.suggestion
        if user_input is not None:
            typed = user_input[CONF_ADDRESS]
            with feedback.catching(CONF_ADDRESS):
                address = parse_address(typed)
                self._address = address.value
                feedback.placeholders["address"] = hex_address(address.value)
                survey = await self._async_survey()
                await self._skip_check.async_check_chip(survey, address, user_input)
                self._take_over = offer = TakeOverOffer(
                    self.hass, self._model, self._bus, self._address
                )
                if not self._moving and (plan := await offer.async_plan()):
                    await offer.async_describe(plan)
                    return await self.async_step_take_over()
                await offer.async_check_not_driven()
                if entry := self._moving:
                    for call in ChipConfig.of(entry).settings.call_addresses:
                        feedback.placeholders["address"] = hex_address(call)
                        await survey.async_check_call(call, address.value)
                    return await self._async_move(entry)
                return await self.async_step_outputs()

        schema = {
            vol.Required(CONF_ADDRESS): labelled_choice(addresses.labels),
            **self._skip_check.fields,
        }
        return self._form("address", schema, {CONF_ADDRESS: typed}, feedback)

    async def async_step_take_over(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Offer to take the chip over from another integration."""
        feedback, offer = Feedback(), self._take_over
        if user_input is not None:
            with feedback.catching():
                if not user_input[CONF_TAKE_OVER] or not (
                    plan := await offer.async_plan()
                ):
                    await offer.async_check_not_driven()
                    return await self.async_step_outputs()
                await (await self._async_survey()).async_check_still_free(self._address)
                await offer.async_describe(plan)
                # This raises if the user has closed the dialog. No entry would then be
                # made, so the take-over must not be announced.
                self.hass.config_entries.flow.async_get(self.flow_id)
                offer.async_accept(plan)
                return self.async_create_entry(
                    title=self._title,
                    data=self._data,
                    options=plan.options,
                    subentries=plan.subentries,
                    description="taken_over",
                )
        return self._take_over_form(user_input, feedback)

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Show the offer again, with the reason, if taking over had to be undone."""
        feedback = Feedback()
        with feedback.catching():
            await self._take_over.async_result(result["result"])
            return result
        return self._take_over_form(None, feedback)

    def _take_over_form(
        self, answer: dict[str, Any] | None, feedback: Feedback
    ) -> ConfigFlowResult:
        chip = chip_placeholders(self._model, self._bus, self._address)
        feedback.placeholders = (
            chip | self._take_over.description | feedback.placeholders
        )
        return self._form("take_over", TAKE_OVER_FIELDS, answer, feedback)

    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask how the LEDs are wired."""
        model = self._model
        feedback = Feedback(**chip_placeholders(model, self._bus, self._address))
        if user_input is not None:
            with feedback.catching():
                outputs = Outputs.read(user_input, model, self._title)
                await (await self._async_survey()).async_check_still_free(self._address)
                await self._take_over.async_check_not_driven()
                return self.async_create_entry(
                    title=self._title,
                    data=self._data,
                    options=outputs.options,
                    subentries=outputs.subentries,
                )
        return self._form("outputs", output_fields(model), user_input, feedback)

    async def _async_move(self, entry: NxpLedConfigEntry) -> ConfigFlowResult:
        # A loaded entry reloads by its update listener. One that failed has none.
        waiting = entry.state is not ConfigEntryState.LOADED
        old = ChipConfig.of(entry)
        if (
            not waiting
            and entry.runtime_data.available
            and (old.bus, old.address) != (self._bus, self._address)
        ):
            await async_stop_listening(self.hass, entry, old)
        renamed = entry.title != _title_of(self._model, old.address)
        result = self.async_update_and_abort(
            entry,
            title=entry.title if renamed else self._title,
            data=with_location(self._data, self._location),
        )
        if waiting:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        return result

    async def _async_survey(self) -> Survey:
        """Survey the picked bus, which may have another number since the last form."""
        location = await async_locate(self.hass, self._bus, self._location.identity)
        self._location = location
        entry_id = self._moving.entry_id if self._moving else None
        return await Survey.async_begin(self.hass, location, self._model, entry_id)

    def _form(
        self,
        step_id: str,
        schema: dict[Any, Any],
        values: dict[str, Any] | None,
        feedback: Feedback,
    ) -> ConfigFlowResult:
        last_steps = ("address",) if self._moving else ("take_over", "outputs")
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(vol.Schema(schema), values),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
            last_step=step_id in last_steps,
        )


def _title_of(model: Model, address: int) -> str:
    return f"{model.name} {hex_address(address)}"
