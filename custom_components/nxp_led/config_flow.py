"""Adding a chip, and moving it to another bus or address."""

from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntryState,
    ConfigFlowResult,
    ConfigSubentryData,
    ConfigSubentryFlow,
)
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.core import callback
from homeassistant.helpers.selector import BooleanSelector
import voluptuous as vol

from .chip_config import ChipConfig, group_kind, hex_address, letters_of
from .const import (
    CONF_BUS,
    CONF_CHIP_LIGHT,
    CONF_DRIVER,
    CONF_LAYOUT,
    DOMAIN,
    LAYOUT_NONE,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_PIN,
)
from .coordinator import NxpLedConfigEntry
from .flows.bus_list import BusList
from .flows.forms import DRIVER_CHOICE, UNANSWERED, Feedback, choice, offer
from .flows.lamps import GroupFlow, LightFlow
from .flows.options import NxpLedOptionsFlow
from .flows.parsing import (
    NO_GROUPS,
    is_layout_none,
    parse_address,
    parse_bus,
    parse_layout,
)
from .flows.pins import PinFlow
from .flows.skip_check import SkipCheck
from .flows.survey import Survey
from .flows.take_over import TakeOverFlow
from .lib.chips import MODELS
from .lib.chips.chip import Feature, Model
from .messages import chip_placeholders
from .runtime.call_addresses import async_stop_listening

LAYOUTS = ("rgb", "bgr", "rgba", "rgbw", "cw", "rgbcw")
MODEL_LABELS = {
    key: f"{model.name} ({model.channels} channels, {model.family.summary}"
    f"{'' if model.readable else ', write-only'})"
    for key, model in sorted(MODELS.items())
}


class NxpLedConfigFlow(TakeOverFlow, domain=DOMAIN):
    """Asks for the model and the bus, then the address, then the wiring."""

    VERSION = 1

    _answering: list[int]

    def __init__(self) -> None:
        """Start with no refusal."""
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
        """Offer lights, groups and pins."""
        return {
            SUBENTRY_LIGHT: LightFlow,
            SUBENTRY_GROUP: GroupFlow,
            SUBENTRY_PIN: PinFlow,
        }

    @property
    def _moving(self) -> NxpLedConfigEntry | None:
        """The entry that is being reconfigured."""
        return (
            self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        )

    @property
    @override
    def _title(self) -> str:
        """What the entry is to be called."""
        return _title_of(self._model, self._address)

    @property
    @override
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
        """Ask the same, under an explanation of how to switch I²C on."""
        if self._moving:
            return await self.async_step_reconfigure(user_input)
        return await self.async_step_user(user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the bus that a chip is on now."""
        config = ChipConfig.of(self._get_reconfigure_entry())
        self._model = config.model
        return await self._async_ask_for_bus(user_input, {CONF_BUS: config.bus})

    async def _async_ask_for_bus(
        self, user_input: dict[str, Any] | None, suggested: dict[str, str]
    ) -> ConfigFlowResult:
        feedback = Feedback()
        if user_input is not None:
            self._bus = parse_bus(user_input[CONF_BUS])
            feedback.placeholders = chip_placeholders(self._model, self._bus)
            # Not beside the field: some of these messages need more room than that has.
            with feedback.on("base"):
                self._answering = await (await self._async_survey()).async_scan()
                return await self.async_step_address()

        model = self._model if self._moving or user_input else None
        buses = await BusList.async_find(self.hass, model)
        suggested = {CONF_BUS: buses.suggestion} | suggested
        schema = {vol.Required(CONF_BUS): offer(buses.labels)}
        step_id = SOURCE_RECONFIGURE
        if not self._moving:
            schema = {
                vol.Required(CONF_MODEL): offer(MODEL_LABELS, custom_value=False),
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
        feedback = Feedback(**chip_placeholders(self._model, self._bus))
        found = [hex_address(address) for address in self._answering]
        typed = found[0] if len(found) == 1 else UNANSWERED
        if user_input is not None:
            typed = user_input[CONF_ADDRESS]
            with feedback.on("base"):
                address = parse_address(typed)
                self._address = address.value
                feedback.placeholders["address"] = hex_address(address.value)
                survey = await self._async_survey()
                await self._skip_check.async_check_chip(survey, address, user_input)
                if entry := self._moving:
                    await self._async_check_not_driven()
                    for call in ChipConfig.of(entry).settings.call_addresses:
                        feedback.placeholders["address"] = hex_address(call)
                        await survey.async_check_call(call, address.value)
                    return await self._async_move(entry)
                return await self._async_offer_or_ask_for_outputs()

        schema = {
            vol.Required(CONF_ADDRESS): offer({address: address for address in found}),
            **self._skip_check.fields,
        }
        return self._form("address", schema, {CONF_ADDRESS: typed}, feedback)

    @override
    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask how the LEDs are wired."""
        model = self._model
        feedback = Feedback(**chip_placeholders(model, self._bus, self._address))
        if user_input is not None:
            with feedback.on("base"):
                groups = parse_layout(user_input[CONF_LAYOUT], model.channels)
                survey = await self._async_survey()
                await survey.async_check_still_free(self._address)
                await self._async_check_not_driven()
                return self._create(groups, user_input)

        layouts = [
            NO_GROUPS,
            *(layout for layout in LAYOUTS if len(layout) <= model.channels),
            LAYOUT_NONE,
        ]
        schema: dict[Any, Any] = {
            vol.Required(CONF_LAYOUT, default=NO_GROUPS): choice(
                CONF_LAYOUT, layouts, True
            )
        }
        if Feature.DRIVER in model.features:
            default = model.family.default_driver.value
            schema[vol.Required(CONF_DRIVER, default=default)] = DRIVER_CHOICE
        schema[vol.Required(CONF_CHIP_LIGHT, default=False)] = BooleanSelector()
        return self._form("outputs", schema, user_input, feedback)

    def _create(
        self, groups: list[dict[str, int]], user_input: dict[str, Any]
    ) -> ConfigFlowResult:
        title = self._title
        options = dict(user_input)
        if is_layout_none(options.pop(CONF_LAYOUT)):
            options[CONF_LAYOUT] = LAYOUT_NONE
        return self.async_create_entry(
            title=title,
            data=self._data,
            options=options,
            subentries=[
                ConfigSubentryData(
                    subentry_type=SUBENTRY_GROUP,
                    title=f"{title} {group_kind(letters_of(group))}"
                    + (f" {number}" if len(groups) > 1 else ""),
                    data=group,
                    unique_id=None,
                )
                for number, group in enumerate(groups, 1)
            ],
        )

    async def _async_move(self, entry: NxpLedConfigEntry) -> ConfigFlowResult:
        # A loaded entry reloads by its update listener. One that failed has none.
        waiting = entry.state is not ConfigEntryState.LOADED
        old = ChipConfig.of(entry)
        if (
            not waiting
            and entry.runtime_data.available
            and (old.bus, old.address) != (self._bus, self._address)
        ):
            await async_stop_listening(self.hass, old)
        renamed = entry.title != _title_of(self._model, old.address)
        result = self.async_update_and_abort(
            entry,
            title=entry.title if renamed else self._title,
            data=self._data,
        )
        if waiting:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        return result

    @override
    async def _async_survey(self) -> Survey:
        entry_id = self._moving.entry_id if self._moving else None
        return await Survey.async_begin(self.hass, self._bus, self._model, entry_id)

    def _form(
        self,
        step_id: str,
        schema: dict[Any, Any],
        values: dict[str, Any] | None,
        feedback: Feedback,
    ) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(vol.Schema(schema), values),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
            last_step=step_id == ("address" if self._moving else "outputs"),
        )


def _title_of(model: Model, address: int) -> str:
    return f"{model.name} {hex_address(address)}"
