"""The options of a chip."""

from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, OptionsFlow
from homeassistant.const import UnitOfElectricCurrent, UnitOfFrequency, UnitOfTime
from homeassistant.helpers.selector import BooleanSelector, TextSelector
import voluptuous as vol

from ..chip_config import ChipConfig, options_of
from ..const import (
    CONF_CALLS,
    CONF_CHANGE_ON_ACK,
    CONF_CHANNEL_CURRENT,
    CONF_CURVE,
    CONF_DISABLED_OUTPUTS,
    CONF_DRIVER,
    CONF_FINE_DIMMING,
    CONF_INPUT_INTERVAL,
    CONF_MAX_CURRENT,
    CONF_MAX_OUTPUT,
    CONF_MIN_OUTPUT,
    CONF_ON_START,
    CONF_PWM_FREQUENCY,
    CONF_SLEEP_WHEN_DARK,
    CONF_TRANSITION,
    PWM_FREQUENCY_RANGE,
)
from ..lib.chips.chip import DisabledOutputs, Feature
from ..messages import as_markdown, async_notes, chip_placeholders, hex_address
from ..ownership.claims import async_locate_own
from ..registry import async_disabled_keys
from ..registry.names import async_subentries_as_called
from .forms import (
    DRIVER_CHOICE,
    Feedback,
    Fields,
    NumberBox,
    known_entry,
    translated_choice,
)
from .light_settings import LIGHT_FIELDS, check_lights, current_form, current_to_confirm
from .parsing import parse_address
from .sections import ADVANCED, FormSchema, async_check_ranges, folded
from .survey import Survey

# For each option: what a model needs in order to have it, and its selector.
type Options = dict[str, tuple[Feature, Any]]


def _for_lights(*keys: str) -> Options:
    return {key: (Feature.NONE, LIGHT_FIELDS[key]) for key in keys}


MAIN_OPTIONS: Options = {
    CONF_DRIVER: (Feature.DRIVER, DRIVER_CHOICE),
    **_for_lights(CONF_CURVE),
    CONF_FINE_DIMMING: (Feature.FINE_DIMMING, BooleanSelector()),
    CONF_PWM_FREQUENCY: (
        Feature.PWM_FREQUENCY,
        NumberBox(*PWM_FREQUENCY_RANGE, UnitOfFrequency.HERTZ),
    ),
    CONF_ON_START: (
        Feature.NONE,
        translated_choice(CONF_ON_START, ["restore", "off", "on"]),
    ),
}
ADVANCED_OPTIONS: Options = {
    **_for_lights(
        CONF_MIN_OUTPUT, CONF_MAX_OUTPUT, CONF_TRANSITION, CONF_CHANNEL_CURRENT
    ),
    CONF_MAX_CURRENT: (
        Feature.NONE,
        NumberBox(0, 1_000_000, UnitOfElectricCurrent.MILLIAMPERE),
    ),
    CONF_SLEEP_WHEN_DARK: (Feature.SLEEP, BooleanSelector()),
    **dict.fromkeys(CONF_CALLS, (Feature.CALL_ADDRESSES, TextSelector())),
    CONF_DISABLED_OUTPUTS: (
        Feature.OUTPUT_ENABLE,
        translated_choice(CONF_DISABLED_OUTPUTS, DisabledOutputs),
    ),
    CONF_CHANGE_ON_ACK: (Feature.CHANGE_ON_ACK, BooleanSelector()),
    CONF_INPUT_INTERVAL: (Feature.GPIO, NumberBox(0.02, 60, UnitOfTime.SECONDS)),
}
# These fields have no default. With one, a user could never empty them again.
MAY_BE_EMPTY = (*CONF_CALLS, CONF_CHANNEL_CURRENT, CONF_MAX_CURRENT)
# The advanced options that are also accepted outside their section. See `FormSchema`.
ALSO_UNFOLDED: Fields = {vol.Optional(CONF_MIN_OUTPUT): LIGHT_FIELDS[CONF_MIN_OUTPUT]}


class NxpLedOptionsFlow(OptionsFlow):
    """Shows the options that the model has, with the rare ones folded away."""

    _given: dict[str, Any]
    """The options that the user has submitted."""
    _emptied: tuple[str, ...]
    """The stored options to delete, unless the user has submitted a value for them."""
    _warning: dict[str, str]

    @property
    def _entry(self) -> ConfigEntry:
        return known_entry(self.hass, self.handler)

    @property
    def _options(self) -> dict[str, Any]:
        """The options to save: the answers, laid over the entry's present options.

        The entry also holds options that this form does not show, and those must be
        kept.
        """
        stored = self._entry.options
        return {k: v for k, v in stored.items() if k not in self._emptied} | self._given

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the options."""
        entry = self._entry
        config = ChipConfig.of(entry)
        feedback = Feedback(
            **chip_placeholders(config.model, config.bus),
            place=as_markdown(f"{hex_address(config.address)}, {config.bus}"),
        )
        sections = {ADVANCED: self._schema(ADVANCED_OPTIONS, config)}
        if user_input is not None:
            # Only the advanced options can be refused.
            with feedback.catching(ADVANCED):
                await async_check_ranges(
                    self.hass, "options.step.init", sections, user_input
                )
                self._given = await self._async_read(config, user_input, feedback)
                self._emptied = MAY_BE_EMPTY if ADVANCED in user_input else ()
                return self._check_and_save(config)

        schema = self._schema(MAIN_OPTIONS, config) | folded(sections)
        filled_in = {
            key: hex_address(value) if key in CONF_CALLS else value
            for key, value in entry.options.items()
            if key in MAY_BE_EMPTY
        }
        shown = self.add_suggested_values_to_schema(
            vol.Schema(schema), user_input or {ADVANCED: filled_in}
        )
        pointer = feedback.pointer(await async_notes(self.hass))
        return self.async_show_form(
            step_id="init",
            data_schema=FormSchema(shown, ALSO_UNFOLDED),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders | pointer,
        )

    async def async_step_confirm_current(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask whether to accept a current that a pin cannot carry by itself."""
        if user_input is None:
            return current_form(self, self._warning)
        return self.async_create_entry(data=self._options)

    def _check_and_save(self, old: ChipConfig) -> ConfigFlowResult:
        entry = self._entry
        subentries = async_subentries_as_called(self.hass, entry).values()
        new = ChipConfig.from_parts(entry.data, self._options, subentries)
        check_lights(new, async_disabled_keys(self.hass, entry, new))
        if warning := current_to_confirm(old, new):
            self._warning = warning
            return current_form(self, warning)
        return self.async_create_entry(data=self._options)

    def _schema(self, options: Options, config: ChipConfig) -> Fields:
        current = options_of(self._entry)
        return {
            vol.Optional(key)
            if key in MAY_BE_EMPTY
            else vol.Required(key, default=current[key]): selector
            for key, (feature, selector) in options.items()
            if feature in config.model.features
        }

    async def _async_read(
        self, config: ChipConfig, user_input: dict[str, Any], feedback: Feedback
    ) -> dict[str, Any]:
        """Return the submitted options, with the advanced section merged in."""
        main = dict(user_input)
        if (advanced := main.pop(ADVANCED, None)) is None:
            return main
        calls = await self._async_parse_calls(config, advanced, feedback)
        given = {k: v for k, v in advanced.items() if k not in CONF_CALLS}
        return given | calls | main

    async def _async_parse_calls(
        self, config: ChipConfig, typed: dict[str, Any], feedback: Feedback
    ) -> dict[str, int]:
        entry, calls = self._entry, {}
        for key in CONF_CALLS:
            if text := typed.get(key, "").strip():
                call = calls[key] = parse_address(text).value
                feedback.placeholders["address"] = hex_address(call)
                # Only a new call address is checked on the bus, so that the other
                # options can be changed while the bus is missing.
                if call not in config.settings.call_addresses:
                    location = await async_locate_own(self.hass, entry, config)
                    survey = await Survey.async_begin(
                        self.hass, location, config.model, entry.entry_id
                    )
                    await survey.async_check_call(call, config.address)
        return calls
