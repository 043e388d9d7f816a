"""What the forms for lights and groups share: settings, and finding the channels."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.config_entries import ConfigSubentry, SubentryFlowResult
from homeassistant.core import callback
from homeassistant.helpers.selector import BooleanSelector
import voluptuous as vol

from ..const import CONF_IN_CHIP_LIGHT, CONF_NIGHT_LIGHT
from ..messages import FormError
from ..registry import async_disabled_keys
from .forms import NO_FIELDS, Feedback, Fields, about
from .light_settings import LIGHT_FIELDS, check_lights, current_form, current_to_confirm
from .sections import ADVANCED, Sections
from .subentries import CHANNEL_FIELDS, ChannelsFlow
from .wires import CONF_BLINKING, CONF_COMPLETE, CONF_IDENTIFY, WireSearch

IDENTIFY_FIELD: Fields = {vol.Optional(CONF_IDENTIFY, default=False): BooleanSelector()}


class NamedLightFlow(ChannelsFlow):
    """Adds or edits a light or a group."""

    _warning: dict[str, str]
    _search: WireSearch | None = None

    @property
    @abstractmethod
    def _led_fields(self) -> list[str]:
        """The fields that take an LED's channel."""

    @abstractmethod
    def _is_complete(self, led_fields: set[str]) -> bool:
        """Tell whether no further LED could be added to a light with these LEDs."""

    def _channels_to_blink(self) -> list[int]:
        """Return the free channels and the light's own, in the order to try them."""
        return sorted([*self._config.free_channels, *self._own_channels])

    @property
    def _own_channels(self) -> list[int]:
        return sorted(v for key, v in self._stored.items() if key in CHANNEL_FIELDS)

    @override
    def _sections(self) -> Sections:
        return {ADVANCED: self._advanced_fields()}

    def _night_light_field(self) -> Fields:
        has_one = self._stored.get(CONF_NIGHT_LIGHT, False)
        return {vol.Optional(CONF_NIGHT_LIGHT, default=has_one): BooleanSelector()}

    def _advanced_fields(self) -> Fields:
        included = self._stored.get(CONF_IN_CHIP_LIGHT, True)
        return {
            vol.Optional(CONF_IN_CHIP_LIGHT, default=included): BooleanSelector(),
            # These have no defaults, so that an empty field means the chip's value.
            **{vol.Optional(key): selector for key, selector in LIGHT_FIELDS.items()},
        }

    @staticmethod
    def _drop_defaults(data: dict[str, Any]) -> None:
        """Remove the answers that are not stored: `identify`, and defaults."""
        data.pop(CONF_IDENTIFY, None)
        if data.get(CONF_IN_CHIP_LIGHT):
            del data[CONF_IN_CHIP_LIGHT]
        if not data.get(CONF_NIGHT_LIGHT):
            data.pop(CONF_NIGHT_LIGHT, None)

    @override
    def _check(self) -> list[ConfigSubentry]:
        changes = super()._check()
        config = self._config_with(changes)
        with about(ADVANCED):
            check_lights(config, async_disabled_keys(self.hass, self._entry, config))
        return changes

    @override
    def _after_first_form(self) -> SubentryFlowResult:
        if self._values[CONF_IDENTIFY]:
            with about(CONF_IDENTIFY):
                self._search = WireSearch(
                    self.hass, self._entry, self._led_fields, self._channels_to_blink
                )
            return self._consent_form(self._search)
        changes = self._check()
        if warning := current_to_confirm(self._config, self._config_with(changes)):
            self._warning = warning
            return current_form(self, warning)
        return self._save(changes)

    async def async_step_confirm_current(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask whether to accept a current that a pin cannot carry by itself."""
        if user_input is None:
            return current_form(self, self._warning)
        feedback = Feedback()
        with feedback.catching():
            return self._save(self._check())
        return self._first_form(feedback)

    async def async_step_identify(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for consent to blink the channels."""
        assert self._search
        if user_input is None:
            return self._consent_form(self._search)
        return await self._async_blink_next(self._search, Feedback())

    async def async_step_blinking(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask what is blinking."""
        search, feedback = self._search, Feedback()
        assert search
        if user_input is None:
            return self._question_form(search, feedback)
        with feedback.catching(CONF_BLINKING):
            search.record_answer(user_input[CONF_BLINKING])
            if user_input.get(CONF_COMPLETE) or self._is_complete(set(search.found)):
                search.stopped = True
        return await self._async_blink_next(search, feedback)

    @callback
    @override
    def async_remove(self) -> None:
        """Stop the blinking when the dialog is closed."""
        if self._search:
            self._search.async_end()

    async def _async_blink_next(
        self, search: WireSearch, feedback: Feedback
    ) -> SubentryFlowResult:
        """Ask about the next channel, or show the first form with what was found."""
        first_form_feedback = Feedback()
        with first_form_feedback.catching(CONF_IDENTIFY):
            if await search.async_blink():
                return self._question_form(search, feedback)
            if not (search.found or search.stopped):
                raise FormError("nothing_found")
        search.async_end()
        found = {field: str(channel) for field, channel in search.found.items()}
        # What the user saw blinking overrules what the first form held for the same
        # channel, whether that was typed or suggested.
        answered = list(map(str, search.answered))
        kept = {
            key: value
            for key, value in self._values.items()
            if key not in CHANNEL_FIELDS or value not in answered
        }
        self._answers = kept | found | {CONF_IDENTIFY: False}
        return self._first_form(first_form_feedback)

    def _consent_form(self, search: WireSearch) -> SubentryFlowResult:
        return self.async_show_form(
            step_id="identify",
            data_schema=NO_FIELDS,
            errors={},
            description_placeholders={"channels": ", ".join(map(str, search.channels))},
            last_step=False,
        )

    def _question_form(
        self, search: WireSearch, feedback: Feedback
    ) -> SubentryFlowResult:
        return self.async_show_form(
            step_id="blinking",
            data_schema=search.question,
            errors=feedback.errors,
            description_placeholders={"channel": str(search.channel)},
            last_step=False,
        )
