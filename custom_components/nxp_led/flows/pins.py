"""Adding and editing pins."""

from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_MAXIMUM, CONF_MINIMUM, CONF_MODE, PERCENTAGE
from homeassistant.helpers.selector import (
    BooleanSelector,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)
import voluptuous as vol

from ..chip_config import PIN_DEFAULTS
from ..const import (
    CONF_CHANNEL,
    CONF_DISPLAY,
    CONF_INVERT,
    CONF_MAX_OUTPUT,
    CONF_MIN_OUTPUT,
    CONF_STEP,
)
from ..lib.chips.chip import Feature
from ..lib.lighting.pins import PinMode
from ..messages import FormError
from .forms import Feedback, Fields, NumberBox
from .subentries import ChannelsFlow

_NEEDS = {
    PinMode.OUTPUT: Feature.NONE,
    PinMode.INPUT: Feature.GPIO,
    PinMode.PWM: Feature.CHANNEL_PWM,
    PinMode.FAN: Feature.CHANNEL_PWM,
}
_LARGEST_NUMBER = 1e9


class _ModeSelector(SelectSelector):
    """Offers a model's modes, but lets the others through to get a message of ours."""

    @override
    def __call__(self, data: Any) -> Any:
        """Accept any mode that some model has."""
        return vol.In([mode.value for mode in PinMode])(data)


class PinFlow(ChannelsFlow):
    """A channel that is no light. A second form asks a number or a fan its range."""

    @property
    def _modes(self) -> list[str]:
        features = self._config.model.features
        return [mode.value for mode, needed in _NEEDS.items() if needed in features]

    @override
    def _fields(self, channel: object) -> Fields:
        modes = SelectSelectorConfig(
            options=self._modes,
            translation_key="pin_mode",
            mode=SelectSelectorMode.LIST,
        )
        return {
            vol.Required(CONF_CHANNEL): channel,
            vol.Required(CONF_MODE): _ModeSelector(modes),
            vol.Required(CONF_INVERT, default=False): BooleanSelector(),
        }

    @override
    def _check(self, name: str, data: dict[str, Any]) -> None:
        if data[CONF_MODE] not in self._modes:
            raise FormError(
                "mode_missing",
                model=self._config.model.name,
                mode=data[CONF_MODE],
                modes=", ".join(self._modes),
            )

    @override
    def _second_form(
        self, name: str, data: dict[str, Any]
    ) -> SubentryFlowResult | None:
        if data[CONF_MODE] in (PinMode.PWM, PinMode.FAN):
            return self._range_step(None)
        return None

    async def async_step_pwm(self, user_input: dict[str, Any]) -> SubentryFlowResult:
        """Take a number's range, and the duties at its ends."""
        return self._range_step(user_input)

    async def async_step_fan(self, user_input: dict[str, Any]) -> SubentryFlowResult:
        """Take the duties at the ends of a fan's range."""
        return self._range_step(user_input)

    def _range_step(self, user_input: dict[str, Any] | None) -> SubentryFlowResult:
        feedback, mode, edited = Feedback(), self._typed[CONF_MODE], self._edited
        if user_input is not None:
            with feedback.on("base"):
                _check_range({**PIN_DEFAULTS, **user_input})
                # No form asks for this. Only a number that was taken over has it.
                if edited and CONF_DISPLAY in edited.data:
                    user_input = {**user_input, CONF_DISPLAY: edited.data[CONF_DISPLAY]}
                return self._step(self._typed, more=user_input)

        values = {**PIN_DEFAULTS, **(edited.data if edited else {})}
        # A number that was taken over can have ends beyond 0 to 100 %.
        lowest = min(0, values[CONF_MIN_OUTPUT])
        duty = NumberBox(lowest, max(100, values[CONF_MAX_OUTPUT]), PERCENTAGE)
        selectors = {CONF_MIN_OUTPUT: duty, CONF_MAX_OUTPUT: duty}
        if mode == PinMode.PWM:
            number = NumberBox(-_LARGEST_NUMBER, _LARGEST_NUMBER)
            selectors = {
                **dict.fromkeys((CONF_MINIMUM, CONF_MAXIMUM, CONF_STEP), number),
                **selectors,
            }
        schema = {
            vol.Required(key, default=values[key]): selector
            for key, selector in selectors.items()
        }
        return self.async_show_form(
            step_id=mode,
            data_schema=self.add_suggested_values_to_schema(
                vol.Schema(schema), user_input
            ),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
            last_step=True,
        )


def _check_range(values: dict[str, float]) -> None:
    if values[CONF_MIN_OUTPUT] >= values[CONF_MAX_OUTPUT]:
        raise FormError("duties_crossed")
    if values[CONF_MINIMUM] >= values[CONF_MAXIMUM]:
        raise FormError("range_crossed")
    if not 0 < values[CONF_STEP] <= values[CONF_MAXIMUM] - values[CONF_MINIMUM]:
        raise FormError("invalid_step")
