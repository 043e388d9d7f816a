"""The options of a chip."""

from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.const import PERCENTAGE, UnitOfFrequency, UnitOfTime
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    TextSelector,
)
import voluptuous as vol

from ..chips.chip import DisabledOutputs, Feature
from ..config import ChipConfig, hex_address, options_of
from ..const import (
    CONF_CALLS,
    CONF_CHANGE_ON_ACK,
    CONF_CURVE,
    CONF_DISABLED_OUTPUTS,
    CONF_DRIVER,
    CONF_FINE_DIMMING,
    CONF_INPUT_INTERVAL,
    CONF_MIN_OUTPUT,
    CONF_ON_START,
    CONF_PWM_FREQUENCY,
    CONF_SLEEP_WHEN_DARK,
)
from ..lighting.curves import CURVES
from ..messages import as_markdown, chip_placeholders
from .forms import DRIVER_CHOICE, Feedback, choice
from .parsing import parse_address
from .survey import Survey

ADVANCED = "advanced"

# For each field: what a model needs in order to have it, and its selector.
type Fields = dict[str, tuple[Feature, Any]]


def _number(lowest: float, highest: float, unit: str) -> NumberSelector:
    return NumberSelector(
        NumberSelectorConfig(
            min=lowest,
            max=highest,
            step="any",
            unit_of_measurement=unit,
            mode=NumberSelectorMode.BOX,
        )
    )


MAIN_FIELDS: Fields = {
    CONF_DRIVER: (Feature.DRIVER, DRIVER_CHOICE),
    CONF_CURVE: (Feature.NONE, choice(CONF_CURVE, CURVES)),
    CONF_FINE_DIMMING: (Feature.FINE_DIMMING, BooleanSelector()),
    CONF_MIN_OUTPUT: (Feature.NONE, _number(0, 50, PERCENTAGE)),
    CONF_PWM_FREQUENCY: (
        Feature.PWM_FREQUENCY,
        _number(24, 1526, UnitOfFrequency.HERTZ),
    ),
    CONF_ON_START: (Feature.NONE, choice(CONF_ON_START, ["restore", "off", "on"])),
}
ADVANCED_FIELDS: Fields = {
    CONF_SLEEP_WHEN_DARK: (Feature.SLEEP, BooleanSelector()),
    **dict.fromkeys(CONF_CALLS, (Feature.CALL_ADDRESSES, TextSelector())),
    CONF_DISABLED_OUTPUTS: (
        Feature.OUTPUT_ENABLE,
        choice(CONF_DISABLED_OUTPUTS, DisabledOutputs),
    ),
    CONF_CHANGE_ON_ACK: (Feature.CHANGE_ON_ACK, BooleanSelector()),
    CONF_INPUT_INTERVAL: (Feature.GPIO, _number(0.02, 60, UnitOfTime.SECONDS)),
}


class NxpLedOptionsFlow(OptionsFlow):
    """Shows the options that the model has, with the rare ones folded away."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the options."""
        config = ChipConfig.of(self.config_entry)
        feedback = Feedback(
            **chip_placeholders(config.model, config.bus),
            place=as_markdown(f"{hex_address(config.address)}, {config.bus}"),
        )
        if user_input is not None:
            options = {**self.config_entry.options, **user_input}
            if (advanced := options.pop(ADVANCED, None)) is not None:
                options = {
                    k: v for k, v in (options | advanced).items() if k not in CONF_CALLS
                }
                # A field inside a section cannot show an error of its own.
                with feedback.on("base"):
                    options |= await self._async_parse_calls(config, advanced, feedback)
            if not feedback.errors:
                return self.async_create_entry(data=options)

        schema = self._schema(MAIN_FIELDS, config)
        schema[vol.Optional(ADVANCED)] = section(
            vol.Schema(self._schema(ADVANCED_FIELDS, config)),
            {"collapsed": not feedback.errors},
        )
        calls = {
            key: hex_address(call)
            for key, call in self.config_entry.options.items()
            if key in CONF_CALLS
        }
        return self.async_show_form(
            data_schema=self.add_suggested_values_to_schema(
                vol.Schema(schema), user_input or {ADVANCED: calls}
            ),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
        )

    def _schema(self, fields: Fields, config: ChipConfig) -> dict[vol.Marker, Any]:
        current = options_of(self.config_entry)
        return {
            # With a default, a call address could never be emptied again.
            vol.Optional(key)
            if key in CONF_CALLS
            else vol.Required(key, default=current[key]): selector
            for key, (feature, selector) in fields.items()
            if feature in config.model.features
        }

    async def _async_parse_calls(
        self, config: ChipConfig, typed: dict[str, Any], feedback: Feedback
    ) -> dict[str, int]:
        survey = await Survey.async_begin(
            self.hass, config.bus, config.model, self.config_entry.entry_id
        )
        calls = {}
        for key in CONF_CALLS:
            if text := typed.get(key, "").strip():
                calls[key] = parse_address(text).value
                feedback.placeholders["address"] = hex_address(calls[key])
                await survey.async_check_call(calls[key], config.address)
        return calls
